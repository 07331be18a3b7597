"""`reproduce`: one of the paper's tables, or its figures, beside ours."""

from collections.abc import Sequence

from ...counts import Floats, Spectrum
from ...report.section import Report
from ...settings import Prior, RunLength, Settings, Stream, generator
from ...sources.options import ReadOptions
from ...sources.resolve import resolve
from ...stats.diagnostics import summarise
from ...stats.models.yule_simon import gibbs
from ...stats.models.yule_simon.distribution import YuleSimon
from ...system.progress import progress
from ..analyze.task import Analysis, analyze_sources
from . import claims, published, sections, studies
from .options import PaperOptions
from .published import Example, Table3Row
from .result import Panel, Study
from .studies import Effort


def reproduce(part: str, reading: ReadOptions, options: PaperOptions) -> Report:
    effort = studies.QUICK if options.quick else studies.FULL
    if part == "table1":
        return _table1(effort, options.seed, reading.jobs)
    if part == "table2":
        return _table2(effort, options.seed, reading.jobs)
    if part == "table3":
        return _table3(reading, options.seed)
    return _figures(effort, reading, options.seed)


def _table1(effort: Effort, seed: int, jobs: int) -> Report:
    cells = studies.table1(effort, seed, jobs)
    sweep = studies.sweep(effort, seed, jobs)
    study = Study(cells=cells, run=effort.protocol, seed=seed)
    return sections.table1(study, claims.of_rho(cells), sweep, claims.of_rho(sweep))


def _table2(effort: Effort, seed: int, jobs: int) -> Report:
    cells = studies.table2(effort, seed, jobs)
    study = Study(cells=cells, run=effort.protocol, seed=seed)
    return sections.table2(study, claims.of_regression(cells))


def _table3(reading: ReadOptions, seed: int) -> Report:
    analyses = []
    novels = []
    with progress("Table 3", len(published.TABLE_3), " novels") as advance:
        for name, row in published.TABLE_3.items():
            analysis = analyze_sources(resolve(name), reading, Settings(seed=seed))
            analyses.append(analysis)
            novels.append(_novel(analysis, row))
            advance(1)
    return sections.table3(analyses, novels, claims.of_novels(novels))


def _novel(analysis: Analysis, row: Table3Row) -> claims.Novel:
    lower, upper = analysis.exact.interval
    estimates = {
        "mean": analysis.exact.mean,
        "median": analysis.exact.median,
        "lower limit": lower,
        "upper limit": upper,
        "MLE": analysis.mle.rho,
    }
    return claims.Novel(
        title=analysis.source["title"], types=analysis.types, estimates=estimates, published=row
    )


def _figures(effort: Effort, reading: ReadOptions, seed: int) -> Report:
    """The paper gives no seeds, so the samples of Figures 1 to 3 are our own."""
    run = RunLength(
        chains=1, iterations=effort.protocol.iterations, burn_in=effort.protocol.burn_in
    )
    panels = []
    warnings: list[str] = []
    with progress("Figures", 4, " figures") as advance:
        for n, example in published.FIGURE_1.items():
            panels.append(_rho_panel(n, example, run, seed))
        advance(1)
        for figure, examples in ((2, published.FIGURE_2), (3, published.FIGURE_3)):
            panels.extend(_regression_panels(figure, examples, run, seed))
            advance(1)
        for name in published.FIGURE_4:
            analysis = analyze_sources(resolve(name), reading, Settings(checks=False, seed=seed))
            panels.append(_novel_panel(analysis, published.TABLE_3[name]))
            warnings.extend(analysis.warnings)
        advance(1)
    return sections.figures(panels, warnings, effort.protocol, seed)


def _rho_panel(n: int, example: Example, run: RunLength, seed: int) -> Panel:
    rng = generator(seed, Stream.STUDY, studies.FIGURES_KEY, n)
    spectrum = Spectrum.from_counts(YuleSimon(example.truth).sample(n, rng))
    chain = gibbs.run_chains(
        gibbs.literal, spectrum, Prior(), rng, chains=1, iterations=run.iterations
    )
    return _panel(1, f"n = {n}", "ρ", example, chain[:, run.burn_in :], run.burn_in)


def _regression_panels(
    figure: int, examples: Sequence[Example], run: RunLength, seed: int
) -> list[Panel]:
    rng = generator(seed, Stream.STUDY, studies.FIGURES_KEY, figure)
    n = published.REGRESSION_FIGURE_ROWS
    rows = studies.simulate_regression([example.truth for example in examples], n, rng)
    draws = studies.paper_regression(rows, run, rng)
    return [
        _panel(figure, f"n = {n}", studies.COEFFICIENTS[index], example, draws[index], run.burn_in)
        for index, example in enumerate(examples)
    ]


def _novel_panel(analysis: Analysis, row: Table3Row) -> Panel:
    return _panel(4, analysis.source["title"], "ρ", row, analysis.draws["rho"], RunLength.burn_in)


def _panel(
    figure: int,
    label: str,
    parameter: str,
    printed: Example | Table3Row,
    draws: Floats,
    burn_in: int,
) -> Panel:
    return Panel(
        figure=figure,
        label=label,
        parameter=parameter,
        truth=printed.truth if isinstance(printed, Example) else None,
        published={"mean": printed.mean, "lower": printed.lower, "upper": printed.upper},
        ours=summarise(draws),
        burn_in=burn_in,
        draws=draws,
    )
