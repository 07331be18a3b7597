"""The report of one analysis. Each section is one function, and one entry in `SECTIONS`."""

from collections.abc import Sequence

from ...report import chain_plots, exports
from ...report.numbers import NOTHING, decimals_for, number, p_value, significant, span
from ...report.section import Brief, Paragraph, Plot, Report, Section
from ...report.table import Table
from ...stats.checks.rivals import FittedModel
from ..common.facts import model_facts, source_facts, translated
from . import methods, plots, vocabulary
from . import wording as words
from .result import AnalysisRecord

UNBOUNDED = 10_000
_SYMBOLS = {"rho": "ρ", "mu": "μ", "sigma": "σ"}
_TESTS = {"likelihood-ratio": "likelihood ratio", "vuong": "Vuong"}


def describe(result: AnalysisRecord) -> Report:
    source, settings, run = result.source, result.settings, result.settings.run
    size = words.size(result.spectrum, source["items"], settings.min_count)
    length = f"{run.chains} × {run.iterations:,} iterations, burn-in {run.burn_in:,}"
    sampler = "Metropolis–Hastings" if result.other_traces else f"Gibbs, {settings.sampler}"
    return Report(
        title=source["title"],
        subtitle=size,
        opening=f"{source['title']}: {size}\nRead as {source['read_as']}.",
        sections=[section(result) for section in SECTIONS],
        document=result.to_dict,
        files=lambda: _files(result),
        facts=[
            *source_facts(source),
            ("Sampler", f"{sampler}: {length}"),
            *model_facts(settings.prior, settings.min_count, settings.seed),
        ],
        warnings=result.warnings,
    )


def _files(result: AnalysisRecord) -> dict[str, str]:
    return {
        "methods.txt": f"{methods.paragraph(result)}\n\n{methods.CITATION}\n",
        "draws.csv": exports.draws_csv(result.draws),
        "spectrum.spc": exports.spectrum_file(result.uncut),
    } | ({"counts.csv": exports.counts_csv(result.counts)} if result.counts else {})


def _finding(result: AnalysisRecord) -> Section:
    standing, source = result.standing, result.source
    opening: list[str | Paragraph] = (
        [Paragraph(words.standing(standing), "headline"), words.yardstick(standing)]
        if standing
        else []
    )
    estimate = Paragraph(words.headline(result), "strong" if standing else "headline")
    given = words.given_the_model(result.exact, result.own_spread)
    meaning = words.meaning(result.distribution, source["items"])
    verdict = Paragraph(result.fit.verdict, lead="Does the model fit?") if result.fit else None
    rest = map(Brief, (verdict, words.own_exponent(result), translated([source])))
    return Section("", [*map(Brief, [*opening, estimate, given]), meaning, *rest])


def _counts(result: AnalysisRecord) -> Plot:
    items = result.source["items"]
    return Plot(
        "counts",
        f"How many {items} have each count. High counts are rare, so their dots lie on the floor.",
        lambda axes: plots.observed_and_fitted(axes, result.spectrum, result.distribution, items),
    )


def _certainty(result: AnalysisRecord) -> Section:
    exact, mle, draws = result.exact, result.mle, result.draws["rho"]
    places, c = decimals_for(exact.sd) + 1, result.parameters.get("c")
    sampler, maximum = ("Sampler", "MLE") if c else ("Gibbs sampler", "Fixed-point MLE")
    rows = [
        [label, *(number(v, places) for v in (s.mean, s.median, s.sd)), span(s.interval, places)]
        for label, s in ((sampler, result.gibbs), ("Exact posterior", exact))
    ]
    best = "none exists" if mle.rho is None else number(mle.rho, places)
    rows.append([maximum, best, NOTHING, number(mle.se, places), NOTHING])
    table = Table(["Method", "ρ", "Median", "SD", "95% interval"], rows, name="estimates")
    plot = Plot(
        "posterior",
        "The values of ρ that the data make plausible: the higher the curve, the more so. "
        "The MLE is the single value that fits best.",
        lambda axes: chain_plots.histogram(axes, draws, "ρ", exact, ("MLE", mle.rho)),
        height=2.8,
    )
    trace = Plot(
        "trace",
        "The sampler's chains, thinned, one colour each. They should overlap and show no trend.",
        lambda axes: chain_plots.trace(axes, draws, "ρ", result.settings.run.burn_in),
        height=2.2,
    )
    of_c = Plot(
        "posterior-c",
        "The same for c. At c = 1, Waring's distribution is Yule–Simon's.",
        lambda axes: chain_plots.histogram(axes, result.draws["c"], "c", c, ("Yule–Simon", 1)),
        height=2.4,
    )
    reading = (
        "Given the model, ρ lies in the interval with 95% probability. "
        "Three methods are shown so that each checks the others."
    )
    return Section("How sure is ρ?", [reading, Brief(table), plot, trace, of_c if c else None])


def _stability(result: AnalysisRecord) -> Section | None:
    if not (stability := result.stability):
        return None
    finding = words.stability(stability)
    plot = Plot(
        "stability",
        "ρ in each stretch by itself. If the order of the words did not matter, nearly all dots "
        "would lie in the band.",
        lambda axes: plots.stretches(axes, stability),
        height=2.6,
    )
    title = "Is ρ the same all through the text?"
    return Section(title, [Brief(finding) if stability.varies else finding, plot])


def _misfit(result: AnalysisRecord) -> Section | None:
    fit = result.fit
    items, rivals = result.source["items"], _rivals(result.models) if result.models else []
    title = "Where the model fits and where it does not"
    if not fit or not (bands := fit.once_only):
        return Section(title, [_counts(result), *rivals], folded=True)
    low_counts = Plot(
        "spectrum",
        "The lowest counts. A dot outside its bar is more than chance would give.",
        lambda axes: plots.low_counts(axes, bands.spectrum, items),
        height=3.0,
    )
    all_counts = Plot(
        "survival",
        "All counts. The band holds 95% of the samples that the model would produce.",
        lambda axes: plots.survival(axes, result.spectrum, bands.survival, result.models, items),
        height=3.8,
    )
    shares = words.once_only(bands, fit, items, result.settings.min_count)
    return Section(title, [shares, _counts(result), low_counts, all_counts, *rivals], folded=True)


def _rivals(models: Sequence[FittedModel], name: str = "models") -> list[str | Table]:
    rows = [
        [m.distribution.label, _parameters(m), number(m.loglik, 1), number(m.aic, 1),
         _TESTS.get(m.test or "", NOTHING), p_value(m.p_value), m.outcome or NOTHING]
        for m in models
    ]  # fmt: skip
    header = ["Model", "Parameters", "Log-likelihood", "AIC", "Test", "p", "Fits"]
    note = "A lower AIC is a better fit. Each rival is tested against Yule–Simon at the 5% level."
    return [note, Table(header, rows, 2, name)]


def _parameters(model: FittedModel) -> str:
    # On light tails, or a pure power law, a rival's parameters run off together and mean nothing.
    if model.test and max(map(abs, model.parameters.values())) > UNBOUNDED:
        return "very large: a limiting form"
    return ", ".join(
        f"{_SYMBOLS.get(name, name)} = {significant(value)}"
        for name, value in model.parameters.items()
    )


def _tail(result: AnalysisRecord) -> Section | None:
    if not (scan := result.tail):
        return None
    caption = "If the model held throughout, the line would be level."
    plot = Plot("tail", caption, lambda axes: plots.moving_cut(axes, scan), height=2.8)
    finding = words.tail(scan, result.source["items"], result.spectrum.counts[-1])
    title = "ρ when the lowest counts are left out"
    if not scan.models:
        return Section(title, [finding, plot], folded=True)
    return Section(title, [Brief(finding), plot, *_rivals(scan.models, "tail-models")])


def _convergence(result: AnalysisRecord) -> Section:
    draws, run = result.draws["rho"], result.settings.run
    drawings = {
        "progressive-means": (
            "Each chain's mean so far. All should settle on the exact mean.",
            lambda axes: chain_plots.running_means(axes, draws, "ρ", result.exact.mean),
        ),
    }
    if run.chains > 1:
        drawings["gelman-rubin"] = (
            "How much the chains differ. It should fall below the limit and stay there.",
            lambda axes: chain_plots.gelman_rubin(axes, result.trace, run.burn_in),
        )
    figures = [Plot(name, *drawing, 2.4, {"left": 1.05}) for name, drawing in drawings.items()]
    finding = Brief(words.convergence(result.gibbs, run))
    return Section("Did the sampler converge?", [finding, *figures], folded=True)


SECTIONS = (
    _finding, vocabulary.ranks, vocabulary.growth, vocabulary.richness, vocabulary.word_list,
    _certainty, _stability, methods.section, _misfit, _tail, _convergence,
)  # fmt: skip
