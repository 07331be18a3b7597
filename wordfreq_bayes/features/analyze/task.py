"""One corpus, from its counts to the posterior of ρ and the checks on it."""

from collections.abc import Iterable, Sequence
from typing import Any

from ...corpus import Corpus
from ...counts import Floats
from ...options import group
from ...report.records import plain
from ...report.section import Report
from ...settings import Settings, Stream, generator
from ...sources.options import ReadOptions
from ...sources.read import read
from ...sources.resolve import Source, resolve
from ...stats.checks.rivals import fit_models
from ...stats.diagnostics import summarise
from ...stats.models.model import Model
from ...stats.models.registry import MODELS
from ...stats.text import windows
from ...system.progress import progress
from ..common.fitting import fit_corpus
from ..common.library import takes
from ..common.result import Presented
from ..common.richness import richness_of
from ..growth.result import Growth
from ..growth.task import cannot_forecast, forecast
from . import cautions, decisions
from .checks import fit_of, stability_of, tail_of
from .options import AnalyzeOptions
from .result import AnalysisRecord, OwnSpread, after_burn_in
from .sections import describe
from .standing import standing_of

# Keeping the order is slower than counting, so a longer corpus is followed only this far.
ORDER_TOKENS = 3_000_000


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
    converged, gives_tail_exponent
        Whether the sampler converged, and whether ρ + 1 may be called the exponent of the tail.
    tail_support
        What the tail scan says of that exponent: "agrees", "disagrees" or "too short".
    distribution
        The model at the posterior mean.
    richness
        ``ttr``, ``hapax_share``, ``mattr``, ``mtld``, ``hdd`` and ``yule_k``. Those that need the
        running text are None without it.
    coverage
        How many of the commonest ``types`` cover a ``share`` of 80, 95 and 98% of the tokens.
    standing
        For English prose: the ``value`` of each of the ``measures`` "rho", "types" and "mtld", and
        how many ``novels`` it is ``above``. They give its ``place``: "rich", "usual", "plain",
        "perhaps rich", "perhaps plain", or "mixed" where they disagree.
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
    model = MODELS[settings.model](fitted.spectrum, settings.min_count, settings.prior)
    exact = model.marginals["rho"]
    traces = _sample(model, settings)
    draws = after_burn_in(traces, settings)
    summary = summarise(draws["rho"])

    rivals = fit_models(model.spectrum, settings.min_count) if settings.checks else ()
    fit = fit_of(model, draws, rivals, corpus, settings.seed) if settings.checks else None
    tail = tail_of(model.spectrum, settings) if settings.checks else None
    tail_support = decisions.tail_support(exact.mean, tail, is_of_words=corpus.items == "words")
    richness = richness_of(corpus)
    # The novels and the parts of a text are measured by Yule–Simon's ρ. A further parameter
    # gives ρ another meaning, so they are no yardstick for it.
    has_yardsticks = not model.extra_parameters
    checks_the_parts = has_yardsticks and settings.checks

    if settings.tail_test and not tail:
        warnings.append(cautions.UNTESTED_TAIL)
    warnings += cautions.model_warnings(model)
    warnings += cautions.sampler_warnings(summary, exact)
    return Analysis(
        source=plain(corpus.provenance()),
        counts=corpus.counts,
        uncut=corpus.spectrum,
        spectrum=model.spectrum,
        settings=settings,
        warnings=tuple(warnings),
        parameters=model.marginals,
        exact=exact,
        mle=model.mle,
        distribution=model.at_posterior_mean,
        tail_support=tail_support,
        gives_tail_exponent=decisions.gives_tail_exponent(
            tail_support,
            holds_in_the_tail=fit is not None and fit.holds_in_the_tail,
            may_lack_power_tail=model.may_lack_power_tail,
        ),
        trace=traces["rho"],
        other_traces={name: traces[name] for name in model.extra_parameters},
        gibbs=summary,
        converged=not summary.faults(),
        richness=richness,
        is_short_text=decisions.is_short_text(corpus.origin, corpus.spectrum.tokens),
        standing=standing_of(corpus, richness.mtld, settings) if has_yardsticks else None,
        growth=_growth(corpus, settings),
        fit=fit,
        models=rivals,
        tail=tail,
        stability=stability_of(corpus, settings) if checks_the_parts else None,
        own_spread=_own_spread(corpus, settings) if checks_the_parts else None,
    )


def _sample(model: Model, settings: Settings) -> dict[str, Floats]:
    rng = generator(settings.seed, Stream.SAMPLER)
    with progress("Sampling", settings.run.iterations) as advance:
        return model.chains(settings.run, settings.sampler, rng, advance)


def _growth(corpus: Corpus, settings: Settings) -> Growth | None:
    """The vocabulary's growth, with a forecast for twice the length."""
    if settings.min_count > 1 or cannot_forecast(corpus):
        return None
    return forecast(corpus, [2 * corpus.spectrum.tokens], None, settings.seed)


def _own_spread(corpus: Corpus, settings: Settings) -> OwnSpread | None:
    """Only where the order of the whole text is known."""
    tokens = corpus.spectrum.tokens
    if not corpus.order or corpus.order.tokens < max(tokens, windows.FEWEST_TOKENS):
        return None
    whole = windows.at_length(corpus.order, tokens, settings)
    if not whole:
        return None
    return OwnSpread(se=whole.se, interval=whole.interval)
