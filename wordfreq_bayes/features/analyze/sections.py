"""The report of one analysis. Each section is one function, and one entry in `SECTIONS`."""

from collections.abc import Sequence

from ...report import chain_plots, exports
from ...report.numbers import NOTHING, decimals_for, number, p_value, significant, span
from ...report.section import Brief, Paragraph, Plot, Report, Section
from ...report.table import Table
from ...stats.checks.rivals import FittedModel
from ...stats.diagnostics import ChainSummary
from ...stats.models.model import Posterior
from ..common.facts import model_facts, source_facts, translated
from ..common.wording import size
from . import fit_wording, methods, plots, standing_wording, vocabulary, wording
from .result import AnalysisRecord, model_of

_TESTS = {None: NOTHING, "likelihood-ratio": "likelihood ratio", "vuong": "Vuong"}
_ROOM_FOR_A_LEGEND = {"top": 0.35}
_ROOM_FOR_LONG_TICKS = {"left": 1.05}


def describe(result: AnalysisRecord) -> Report:
    source = result.source
    settings = result.settings
    run = settings.run
    its_size = size(result.spectrum, source["items"], settings.min_count)
    algorithm = model_of(result).phrases.algorithm.format(sampler=settings.sampler)
    length = f"{run.chains} × {run.iterations:,} iterations, burn-in {run.burn_in:,}"
    return Report(
        title=source["title"],
        subtitle=its_size,
        opening=f"{source['title']}: {its_size}\nRead as {source['read_as']}.",
        sections=[section(result) for section in SECTIONS],
        document=result.to_dict,
        files=lambda: _files(result),
        methods=methods.paragraph(result),
        facts=[
            *source_facts(source),
            ("Sampler", f"{algorithm}: {length}"),
            *model_facts(settings.prior, settings.min_count, settings.seed),
        ],
        warnings=result.warnings,
    )


def _files(result: AnalysisRecord) -> dict[str, str]:
    files = {
        "draws.csv": exports.draws_csv(result.draws),
        "spectrum.spc": exports.spectrum_file(result.uncut),
    }
    if result.counts:
        files["counts.csv"] = exports.counts_csv(result.counts)
    return files


def _finding(result: AnalysisRecord) -> Section:
    entries: list[Brief | str] = []
    if standing := result.standing:
        entries.append(Brief(Paragraph(standing_wording.headline(standing), "headline")))
        entries.append(Brief(standing_wording.ranks(standing)))
        entries.append(Brief(Paragraph(wording.headline(result), "strong")))
    else:
        entries.append(Brief(Paragraph(wording.headline(result), "headline")))
    certainty = wording.given_the_model(result.exact, result.own_spread)
    entries.append(Brief(f"{certainty} {wording.other_estimates(result)}"))
    if result.fit:
        entries.append(Brief(fit_wording.in_one_sentence(result.fit)))
    entries.append(Brief(vocabulary.coverage(result)))
    entries.append(wording.meaning(result))
    entries.append(Brief(translated([result.source])))
    return Section("", entries)


def _standing(result: AnalysisRecord) -> Section | None:
    standing = result.standing
    if not standing:
        return None
    note = Paragraph(standing_wording.yardstick(standing), "note")
    return Section("Among English novels", [standing_wording.table(standing), note])


def _fit(result: AnalysisRecord) -> Section | None:
    if not result.fit:
        return None
    return Section("Does the model fit?", [result.fit.verdict, fit_wording.own_exponent(result)])


def _certainty(result: AnalysisRecord) -> Section:
    subject = "ρ"
    if result.source["items"] == "words":
        subject = f"the ρ of {wording.whole_length(result)}"
    reading = (
        f"Given the model, {subject} lies in the interval with 95% probability. "
        "Three methods are shown so that each checks the others."
    )
    return Section("How sure is ρ?", [reading, _estimates(result)])


def _draws(result: AnalysisRecord) -> Section:
    draws = result.draws["rho"]
    posterior = Plot(
        "posterior",
        "Histogram of the posterior. These are the values of ρ that the data make plausible: the "
        "higher the curve, the more so. The MLE is the single value that fits best.",
        lambda axes: chain_plots.histogram(axes, draws, "ρ", result.exact, ("MLE", result.mle.rho)),
        height=2.8,
    )
    trace = Plot(
        "trace",
        "Trace of the sampler's chains, thinned, one colour each. They should overlap and show no "
        "trend.",
        lambda axes: chain_plots.trace(axes, draws, "ρ", result.settings.run.burn_in),
        height=2.2,
    )
    others = [_posterior_of(name, result) for name in model_of(result).extra_parameters]
    return Section("Trace and histogram", [trace, posterior, *others])


def _estimates(result: AnalysisRecord) -> Table:
    phrases = model_of(result).phrases
    places = decimals_for(result.exact.sd) + 1

    def cells(posterior: ChainSummary | Posterior) -> list[str]:
        figures = (posterior.mean, posterior.median, posterior.sd)
        return [*(number(figure, places) for figure in figures), span(posterior.interval, places)]

    mle = "none exists" if result.mle.rho is None else number(result.mle.rho, places)
    rows = [
        [phrases.sampler, *cells(result.gibbs)],
        ["Exact posterior", *cells(result.exact)],
        [phrases.mle, mle, NOTHING, number(result.mle.se, places), NOTHING],
    ]
    return Table(["Method", "ρ", "Median", "SD", "95% interval"], rows, name="estimates")


def _posterior_of(parameter: str, result: AnalysisRecord) -> Plot:
    """Of a parameter besides ρ."""
    symbol = wording.symbol(parameter)
    value = model_of(result).extra_parameters[parameter]
    draws = result.draws[parameter]
    exact = result.parameters[parameter]
    return Plot(
        f"posterior-{parameter}",
        f"Histogram of {symbol}. At {symbol} = {value}, {result.distribution.label}'s "
        "distribution is Yule–Simon's.",
        lambda axes: chain_plots.histogram(axes, draws, symbol, exact, ("Yule–Simon", value)),
        height=2.4,
    )


def _stability(result: AnalysisRecord) -> Section | None:
    stability = result.stability
    if not stability:
        return None
    finding = wording.stability(stability)
    plot = Plot(
        "stability",
        "ρ in each stretch by itself. If the order of the words did not matter, nearly all dots "
        "would lie in the band.",
        lambda axes: plots.stretches(axes, stability),
        height=2.6,
        layout=_ROOM_FOR_A_LEGEND,
    )
    title = "Is ρ the same all through the text?"
    return Section(title, [finding, plot])


def _misfit(result: AnalysisRecord) -> Section:
    title = "Where the model fits and where it does not"
    items = result.source["items"]
    counts = Plot(
        "counts",
        f"How many {items} have each count. High counts are rare, so their dots lie on the floor.",
        lambda axes: plots.observed_and_fitted(axes, result.spectrum, result.distribution, items),
    )
    rivals = _rivals(result.models, table_name="models")
    if not result.fit or not result.fit.once_only:
        return Section(title, [counts, *rivals], folded=True)

    bands = result.fit.once_only
    shares = fit_wording.once_only(bands, result.fit, items, result.settings.min_count)
    low_counts = Plot(
        "spectrum",
        "The lowest counts. A dot outside its bar is more than chance would give.",
        lambda axes: plots.low_counts(axes, bands.spectrum, items),
        height=3.2,
        layout=_ROOM_FOR_A_LEGEND,
    )
    all_counts = Plot(
        "survival",
        "All counts. The band holds 95% of the samples that the model would produce.",
        lambda axes: plots.survival(axes, result.spectrum, bands.survival, result.models, items),
        height=3.8,
    )
    return Section(title, [shares, counts, low_counts, all_counts, *rivals], folded=True)


def _rivals(models: Sequence[FittedModel], table_name: str) -> list[str | Table]:
    if not models:
        return []
    header = ["Model", "Parameters", "Log-likelihood", "AIC", "Test", "p", "Fits"]
    rows = [
        [
            model.distribution.label,
            _parameters(model),
            number(model.loglik, 1),
            number(model.aic, 1),
            _TESTS[model.test],
            p_value(model.p_value),
            model.outcome or NOTHING,
        ]
        for model in models
    ]
    note = "A lower AIC is a better fit. Each rival is tested against Yule–Simon at the 5% level."
    return [note, Table(header, rows, text_columns=2, name=table_name)]


def _parameters(model: FittedModel) -> str:
    if model.is_limiting_form:
        return "very large: a limiting form"
    return ", ".join(
        f"{wording.symbol(name)} = {significant(value)}" for name, value in model.parameters.items()
    )


def _tail(result: AnalysisRecord) -> Section | None:
    scan = result.tail
    if not scan:
        return None
    title = "ρ when the lowest counts are left out"
    finding = fit_wording.tail(scan, result.source["items"])
    plot = Plot(
        "tail",
        "If the model held throughout, the line would be level.",
        lambda axes: plots.moving_cut(axes, scan),
        height=2.8,
        layout=_ROOM_FOR_A_LEGEND,
    )
    if not scan.models:
        return Section(title, [finding, plot], folded=True)
    return Section(title, [Brief(finding), plot, *_rivals(scan.models, table_name="tail-models")])


def _convergence(result: AnalysisRecord) -> Section:
    run = result.settings.run
    running_means = Plot(
        "progressive-means",
        "Each chain's mean so far. All should settle on the exact mean.",
        lambda axes: chain_plots.running_means(axes, result.draws["rho"], "ρ", result.exact.mean),
        height=2.4,
        layout=_ROOM_FOR_LONG_TICKS,
    )
    entries: list[str | Plot] = [wording.convergence(result), running_means]
    if run.chains > 1:
        gelman_rubin = Plot(
            "gelman-rubin",
            "How much the chains differ. It should fall below the limit and stay there.",
            lambda axes: chain_plots.gelman_rubin(axes, result.trace, run.burn_in),
            height=2.4,
            layout=_ROOM_FOR_LONG_TICKS,
        )
        entries.append(gelman_rubin)
    return Section("Did the sampler converge?", entries, folded=True)


SECTIONS = (
    _finding,
    _standing,
    vocabulary.ranks,
    vocabulary.growth,
    vocabulary.richness,
    vocabulary.word_list,
    _certainty,
    _draws,
    _stability,
    _fit,
    _misfit,
    _tail,
    _convergence,
)
