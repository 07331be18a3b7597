"""Each check of `analyze` by itself, with the same result for the same seed.

Anything doubtful about the source is raised as a Python warning.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...corpus import Corpus
from ...counts import Floats, Spectrum
from ...errors import WordfreqError
from ...options import group
from ...settings import Settings, Stream, generator, require_whole
from ...sources.options import ReadOptions
from ...sources.read import read
from ...sources.resolve import Source, resolve
from ...stats.checks import goodness, rivals, stability, tail
from ...stats.models.distribution import SEARCHED_REPLICATES
from ...stats.models.model import Model
from ...stats.models.yule_simon.model import YuleSimonModel
from ...system.progress import progress
from ..common.fitting import fit_corpus
from ..common.library import takes, warn
from . import decisions
from .fit_wording import verdict
from .options import AnalyzeOptions
from .result import FitCheck


@takes(options=group(AnalyzeOptions, "min_count", "seed"), reading=group(ReadOptions))
def check_fit(
    data: Any = None,
    *,
    text: str | Iterable[str] | None = None,
    tokens: Iterable[str] | None = None,
    options: AnalyzeOptions,
    reading: ReadOptions,
) -> FitCheck:
    """Test whether the Yule–Simon distribution fits, by a parametric bootstrap.

    Parameters
    ----------
    data, text, tokens
        As for `analyze`.

    Returns
    -------
    FitCheck
        The ``verdict`` in words, the Kolmogorov–Smirnov distance ``ks``, and its ``p_value``,
        which is None if the counts are too few to tell. ``misfit`` is the verdict in short:
        "none", "some sign", "slight", "moderate" or "large"; "real" where outliers keep it from
        having a size; or "too few to tell" or "untested".

    Examples
    --------
    >>> wb.check_fit("moby-dick").p_value
    0.001
    """
    corpus, spectrum = _read(resolve(data, text, tokens), reading, options.settings)
    model = YuleSimonModel(spectrum, options.min_count)
    fitted_rivals = rivals.fit_models(spectrum, options.min_count)
    draws: dict[str, Floats] = {}  # Yule–Simon's exact posterior serves without any
    return fit_of(model, draws, fitted_rivals, corpus, options.seed)


@takes(options=group(AnalyzeOptions, "min_count"), reading=group(ReadOptions))
def fit_rivals(
    data: Any = None,
    *,
    text: str | Iterable[str] | None = None,
    tokens: Iterable[str] | None = None,
    options: AnalyzeOptions,
    reading: ReadOptions,
) -> tuple[rivals.FittedModel, ...]:
    """Fit Yule–Simon and its rivals by maximum likelihood, and test each rival against it.

    Parameters
    ----------
    data, text, tokens
        As for `analyze`.

    Returns
    -------
    tuple of FittedModel
        Each has a ``name``, ``parameters``, ``loglik``, ``aic``, ``p_value``, ``outcome`` and
        ``distribution``. Empty if the counts are too few to tell.

    Examples
    --------
    >>> {model.name: model.outcome for model in wb.fit_rivals("moby-dick")}["waring"]
    'better'
    """
    _, spectrum = _read(resolve(data, text, tokens), reading, options.settings)
    return rivals.fit_models(spectrum, options.min_count)


@takes(options=group(AnalyzeOptions, "min_count", "tail_test", "seed"), reading=group(ReadOptions))
def scan_tail(
    data: Any = None,
    *,
    text: str | Iterable[str] | None = None,
    tokens: Iterable[str] | None = None,
    options: AnalyzeOptions,
    reading: ReadOptions,
) -> tail.TailScan | None:
    """Follow ρ as the least count rises, and find the count from which the tail fits best.

    Parameters
    ----------
    data, text, tokens
        As for `analyze`.

    Returns
    -------
    TailScan or None
        All ``cuts``, the ``best`` of them, and the best for a pure power law, ``zeta``.
        None if the counts are too few.

    Examples
    --------
    >>> round(wb.scan_tail("moby-dick").zeta.exponent, 1)
    2.0
    """
    settings = options.settings
    _, spectrum = _read(resolve(data, text, tokens), reading, settings)
    return tail_of(spectrum, settings)


@takes(options=group(AnalyzeOptions, "min_count", "seed"), reading=group(ReadOptions))
def measure_stability(
    source: Any = None,
    *,
    text: str | Iterable[str] | None = None,
    tokens: Iterable[str] | None = None,
    stretch_tokens: int | None = None,
    options: AnalyzeOptions,
    reading: ReadOptions,
) -> stability.Stability | None:
    """Estimate ρ in each of the first 20 stretches of a running text.

    Parameters
    ----------
    source, text, tokens
        As for `analyze`, but counts will not do: they have no order.
    stretch_tokens
        The length of a stretch; by default about a fifth of the text, from 500 to 50,000.

    Returns
    -------
    Stability or None
        Each stretch's ``rho``, their ``observed_sd`` beside the ``shuffled_sd`` of the same
        tokens in a random order, and whether the text ``varies``. None if it is too short for
        three stretches.

    Examples
    --------
    >>> wb.measure_stability("ulysses").varies
    True
    """
    if stretch_tokens is not None:
        require_whole("stretch_tokens", stretch_tokens, 2)
    settings = options.settings
    needed = stability.tokens_needed(stretch_tokens)
    corpus, _ = _read(resolve(source, text, tokens), reading, settings, needed)
    if not corpus.order:
        raise WordfreqError(f"Stability needs the running text, and {corpus.name} has only counts.")
    return stability_of(corpus, settings, stretch_tokens)


def _read(
    sources: Sequence[Source], reading: ReadOptions, settings: Settings, order_tokens: int = 0
) -> tuple[Corpus, Spectrum]:
    """The corpus, and the part of its spectrum that is fitted."""
    corpus = read(sources, reading, order_tokens)
    fitted, warnings = fit_corpus(corpus, settings)
    warn(warnings, AnalyzeOptions, ReadOptions, depth=2)
    return corpus, fitted.spectrum


def fit_of(
    model: Model,
    draws: Mapping[str, Floats],
    fitted_rivals: Sequence[rivals.FittedModel],
    corpus: Corpus,
    seed: int,
) -> FitCheck:
    rng = generator(seed, Stream.FIT)
    members = model.plausible_members(draws, rng)
    test = goodness.ks_test(model, rng)
    bands = goodness.predictive_bands(model, members, rng)

    are_too_few = goodness.too_few_to_tell(model.spectrum, model.min_count)
    unexplained = () if are_too_few else goodness.unexplained(model.spectrum, members)
    stops_short = not are_too_few and goodness.stops_short(model.spectrum, members)
    has_outliers = len(unexplained) > 0
    misfit = decisions.misfit_of(test, are_too_few=are_too_few, has_outliers=has_outliers)
    fit = FitCheck(
        **vars(test),
        once_only=bands,
        unexplained=unexplained,
        stops_short=stops_short,
        misfit=misfit,
        holds_in_the_tail=decisions.holds_in_the_tail(
            misfit, has_outliers=has_outliers, stops_short=stops_short
        ),
        could_hide_a_misfit=decisions.could_hide_a_misfit(test),
        p_is_a_bound=decisions.p_is_a_bound(test),
        rivalry=decisions.rivalry_of(model.family.name, fitted_rivals),
    )
    return replace(fit, verdict=verdict(fit, model, corpus.items, corpus.counts))


def tail_of(spectrum: Spectrum, settings: Settings) -> tail.TailScan | None:
    rng = generator(settings.seed, Stream.TAIL)
    scan = tail.scan(spectrum, settings.min_count, rng)
    if not scan or not settings.tail_test:
        return scan
    # There is one bootstrap for Yule–Simon and one for the pure power law.
    with progress("Testing the tail", 2 * SEARCHED_REPLICATES) as advance:
        return tail.tested(scan, spectrum, settings.min_count, rng, advance)


def stability_of(
    corpus: Corpus, settings: Settings, stretch_tokens: int | None = None
) -> stability.Stability | None:
    if not corpus.order:
        return None
    tokens = stretch_tokens or stability.usual_stretch(corpus.spectrum.tokens)
    rng = generator(settings.seed, Stream.SHUFFLE)
    return stability.along(corpus.order, tokens, settings.min_count, rng)
