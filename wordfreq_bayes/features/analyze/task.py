"""One corpus, from its counts to the posterior of ρ and the checks on it."""

from collections.abc import Iterable, Sequence
from typing import Any

from ...counts import Floats, Spectrum
from ...options import group
from ...report.records import plain
from ...report.section import Report
from ...settings import Settings, Stream, generator
from ...sources.corpus import Corpus
from ...sources.options import ReadOptions
from ...sources.read import read
from ...sources.resolve import Source, resolve
from ...stats.checks import rivals
from ...stats.checks.goodness import ks_test_of_waring, predictive_bands_of
from ...stats.checks.rivals import FittedModel
from ...stats.diagnostics import summarise
from ...stats.models.waring import Waring
from ...stats.models.waring_posterior import WaringPosterior
from ...stats.models.yule_simon import gibbs
from ...stats.models.yule_simon.exact import Posterior
from ...stats.models.yule_simon.fit import Fit
from ...stats.models.yule_simon.mle import Mle
from ...stats.text import windows
from ...system.progress import progress
from ..common.fitting import fit_corpus
from ..common.library import takes
from ..common.result import Presented
from ..common.richness import richness_of
from ..growth.task import cannot_forecast, forecast
from .cautions import prior_warnings, sampler_warnings, untested_tail
from .checks import goodness_of_fit, judged, stability_of, tail_of
from .options import AnalyzeOptions
from .result import AnalysisRecord, FitCheck, OwnSpread
from .sections import describe
from .standing import standing_of

# Keeping the order is slower than counting, so a longer corpus is followed only this far.
ORDER_TOKENS = 3_000_000

# Each parameter's posterior and its chains, the MLE of ρ, and the check of fit.
Estimates = tuple[dict[str, Posterior], dict[str, Floats], Mle, FitCheck | None]


class Analysis(Presented, AnalysisRecord):
    """The result of `analyze`. Its attributes bear the names that its JSON gives them.

    Attributes
    ----------
    exact, gibbs
        The posterior of ρ by quadrature and by the sampler: ``mean``, ``median``, ``sd`` and the
        95% ``interval``.
    parameters, other_traces
        The exact posterior of each parameter, by name; and for Waring's c, its `trace`.
    mle
        The fixed-point estimate ``rho`` and its ``se``. Both are None if every count is 1.
    fit, models, tail, stability
        What `check_fit`, `fit_rivals`, `scan_tail` and `measure_stability` give.
    richness
        ``ttr``, ``hapax_share``, ``mattr``, ``mtld``, ``hdd`` and ``yule_k``. Those that need the
        running text are None without it.
    standing
        For English prose: its ``rho`` at a fixed length, and how many ``novels`` it is ``above``.
    growth
        The curve that the report draws, and its forecast for twice the length.
    own_spread
        The ``se`` and 95% ``interval`` of ρ by the text's own variation, which do not take the
        model for granted. None without the running text, or above three million tokens.
    counts
        Every word's count, as `WordCounts`; None where the items have no names.
    uncut, spectrum
        The `Spectrum` of all counts, and of those that were fitted.
    trace
        The sampler's draws with the burn-in, a row for each chain.
    source, settings, warnings
        How the source was read, how it was fitted, and what is doubtful.

    Examples
    --------
    >>> result = wb.analyze(wb.Spectrum([1, 2, 3, 10], [40, 11, 6, 1]))
    >>> round(result.exact.mean, 1), result.to_frame().index.tolist()
    (2.8, ['gibbs', 'exact', 'mle'])
    """

    _declared = AnalyzeOptions

    def _describe(self) -> Report:
        return describe(self)


@takes(options=group(AnalyzeOptions), reading=group(ReadOptions))
def analyze(
    data: Any = None,
    *,
    text: str | Iterable[str] | None = None,
    tokens: Iterable[str] | None = None,
    options: AnalyzeOptions,
    reading: ReadOptions,
) -> Analysis:
    """Fit the Yule–Simon distribution, as in Leisen, Rossini and Villa's note.

    Parameters
    ----------
    data
        A source: a novel's name, ``"pg:2701"``, or the path of a file or folder. Or a list of
        sources, which make one corpus in that order. Or counts: a `Spectrum`, or one count for
        each item as a list, array, Series or Counter.
    text
        In place of ``data``: the text itself, or a list of texts.
    tokens
        In place of ``data``: words that you have split yourself. They are counted as they are,
        case and all, less any ``stopwords`` and after any ``stem``.

    Returns
    -------
    Analysis

    Examples
    --------
    >>> result = wb.analyze("moby-dick", tokenizer="paper")
    >>> [round(limit, 2) for limit in result.exact.interval]
    [0.86, 0.89]
    >>> wb.analyze(text="The elm and the ash and the oak.").types
    5
    """
    return analyze_sources(resolve(data, text, tokens), reading, options.settings)


def analyze_sources(
    sources: Sequence[Source], reading: ReadOptions, settings: Settings
) -> Analysis:
    return analyze_corpus(read(sources, reading, ORDER_TOKENS), settings)


def analyze_corpus(corpus: Corpus, settings: Settings) -> Analysis:
    fitted, warnings = fit_corpus(corpus, settings)
    spectrum, estimated = fitted.spectrum, _waring if settings.model == "waring" else _yule_simon
    models = rivals.fit_models(spectrum, settings.min_count) if settings.checks else ()
    parameters, traces, mle, fit = estimated(fitted, models, corpus, settings)
    exact, trace = parameters["rho"], traces.pop("rho")
    summary = summarise(trace[:, settings.run.burn_in :])
    parts = _other_parts(corpus, spectrum, settings)
    if settings.tail_test:  # it is long, and only this process can show its progress
        parts["tail"] = tail_of(spectrum, settings)
        warnings += [] if parts["tail"] else [untested_tail()]
    warnings += [*prior_warnings(exact, mle, settings.model), *sampler_warnings(summary, exact)]
    return Analysis(
        plain(corpus.provenance()), corpus.counts, corpus.spectrum, spectrum, trace, summary, exact,
        mle, settings, tuple(warnings), parameters, traces, fit=fit, models=models, **parts,
    )  # fmt: skip


def _other_parts(corpus: Corpus, spectrum: Spectrum, settings: Settings) -> dict[str, Any]:
    """The parts of an analysis that do not wait for the posterior."""
    parts: dict[str, Any] = {"richness": richness_of(corpus)}
    if settings.min_count == 1 and not cannot_forecast(corpus):
        parts["growth"] = forecast(corpus, [2 * corpus.spectrum.tokens], None, settings.seed)
    if settings.checks and not settings.tail_test:
        parts["tail"] = tail_of(spectrum, settings)
    if settings.model == "waring":  # the rest is about the Yule–Simon ρ, not Waring's
        return parts
    parts["standing"] = standing_of(corpus, settings)
    if settings.checks:
        parts["stability"] = stability_of(corpus, settings)
        parts["own_spread"] = _own_spread(corpus, settings)
    return parts


def _yule_simon(
    fitted: Fit, models: Sequence[FittedModel], corpus: Corpus, settings: Settings
) -> Estimates:
    with progress("Sampling", settings.run.iterations) as advance:
        trace = gibbs.run_chains(
            gibbs.SAMPLERS[settings.sampler],
            fitted.spectrum,
            settings.prior,
            generator(settings.seed, Stream.SAMPLER),
            chains=settings.run.chains,
            iterations=settings.run.iterations,
            min_count=settings.min_count,
            advance=advance,
        )
    fit = goodness_of_fit(fitted, models, corpus, settings) if settings.checks else None
    return {"rho": fitted.exact}, {"rho": trace}, fitted.mle, fit


def _waring(
    fitted: Fit, models: Sequence[FittedModel], corpus: Corpus, settings: Settings
) -> Estimates:
    spectrum, min_count, fit = fitted.spectrum, settings.min_count, None
    posterior = WaringPosterior(spectrum, settings.prior, min_count)
    with progress("Fitting Waring's model", 3) as advance:
        parameters, (mle, best) = posterior.marginals(), posterior.mle()
        advance(1)
        traces = posterior.chains(
            parameters, settings.run, generator(settings.seed, Stream.SAMPLER)
        )
        advance(1)
        if settings.checks:
            rng, kept = generator(settings.seed, Stream.FIT), traces[:, :, settings.run.burn_in :]
            drawn = [Waring(min_count, *pair) for pair in rng.choice(kept.reshape(2, -1).T, 200)]
            test, bands = (
                ks_test_of_waring(spectrum, best, rng),
                predictive_bands_of(spectrum, drawn, rng),
            )
            fit = judged(spectrum, FitCheck(**vars(test), once_only=bands), drawn, models, corpus)
    return parameters, dict(zip(parameters, traces, strict=True)), mle, fit


def _own_spread(corpus: Corpus, settings: Settings) -> OwnSpread | None:
    order, tokens = corpus.order, corpus.spectrum.tokens
    if not order or order.tokens < max(tokens, windows.FEWEST_TOKENS):
        return None
    whole = windows.at_length(order, tokens, settings)
    return OwnSpread(whole.se, whole.interval) if whole else None
