"""The runs behind the paper's Figures 1 to 4, and the five novels of its Table 3."""

from ...counts import Floats, Spectrum
from ...settings import Prior, RunLength, Settings, Stream, generator
from ...sources.options import ReadOptions
from ...sources.resolve import resolve
from ...stats.diagnostics import summarise
from ...stats.models.yule_simon import gibbs
from ...stats.models.yule_simon.distribution import YuleSimon
from ...system.progress import progress
from ..analyze.task import Analysis, analyze_sources
from . import published
from .result import Panel
from .studies import Effort, paper_regression, simulate_regression


def table3(options: ReadOptions, settings: Settings) -> list[Analysis]:
    analyses = []
    with progress("Table 3", len(published.TABLE_3), " novels") as advance:
        for name in published.TABLE_3:
            analyses.append(analyze_sources(resolve(name), options, settings))
            advance(1)
    return analyses


def figures(effort: Effort, options: ReadOptions, seed: int) -> tuple[list[Panel], list[str]]:
    """The panels, and any warnings. The paper gives no seeds, so these samples are our own."""
    run = RunLength(1, effort.protocol.iterations, effort.protocol.burn_in)
    panels: list[Panel] = []
    warnings: list[str] = []

    def add(
        figure: int, label: str, name: str, truth: float | None, printed: dict, draws: Floats
    ) -> None:
        numbers = {key: printed[key] for key in ("mean", "lower", "upper")}
        burn_in = RunLength.burn_in if figure == 4 else run.burn_in
        panels.append(Panel(figure, label, name, truth, numbers, summarise(draws), burn_in, draws))

    with progress("Figures", 4, " figures") as advance:
        for n, example in published.FIGURE_1.items():
            rng = generator(seed, Stream.STUDY, 3, n)
            spectrum = Spectrum.from_counts(YuleSimon(example.truth).sample(n, rng))
            chain = gibbs.run_chains(
                gibbs.literal, spectrum, Prior(), rng, chains=1, iterations=run.iterations
            )
            add(1, f"n = {n}", "ρ", example.truth, example._asdict(), chain[:, run.burn_in :])
        advance(1)
        for figure, examples in ((2, published.FIGURE_2), (3, published.FIGURE_3)):
            rng, n = generator(seed, Stream.STUDY, 3, figure), published.REGRESSION_FIGURE_ROWS
            rows = simulate_regression([example.truth for example in examples], n, rng)
            for name, example, draws in zip(
                ("β₀", "β₁", "β₂"), examples, paper_regression(rows, run, rng), strict=False
            ):
                add(figure, f"n = {n}", name, example.truth, example._asdict(), draws)
            advance(1)
        for novel in published.FIGURE_4:
            analysis = analyze_sources(resolve(novel), options, Settings(checks=False, seed=seed))
            printed = published.TABLE_3[novel]._asdict()
            add(4, analysis.source["title"], "ρ", None, printed, analysis.draws["rho"])
            warnings += analysis.warnings
        advance(1)
    return panels, warnings
