"""Each check of `analyze` by itself, with the same result for the same seed.

Anything doubtful about the source is raised as a Python warning.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...counts import Spectrum
from ...errors import WordfreqError
from ...options import group
from ...settings import Settings, Stream, generator, require_whole
from ...sources.corpus import Corpus
from ...sources.options import ReadOptions
from ...sources.read import read
from ...sources.resolve import Source, resolve
from ...stats.checks import extremes, goodness, rivals, stability, tail
from ...stats.models.model import Model
from ...stats.models.yule_simon.distribution import YuleSimon
from ...stats.models.yule_simon.fit import Fit
from ...system.progress import progress
from ..common.fitting import fit_corpus
from ..common.library import takes, warn
from .options import AnalyzeOptions
from .result import FitCheck
from .wording import verdict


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
        which is None if the counts are too few to tell.

    Examples
    --------
    >>> wb.check_fit("moby-dick").p_value
    0.001
    """
    settings = options.settings
    corpus, fitted = _fitted(resolve(data, text, tokens), reading, settings)
    models = rivals.fit_models(fitted.spectrum, options.min_count)
    return goodness_of_fit(fitted, models, corpus, settings)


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
    _, fitted = _fitted(resolve(data, text, tokens), reading, options.settings)
    return rivals.fit_models(fitted.spectrum, options.min_count)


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
    _, fitted = _fitted(resolve(data, text, tokens), reading, settings)
    return tail_of(fitted.spectrum, settings)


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
    corpus, _ = _fitted(resolve(source, text, tokens), reading, settings, needed)
    if not corpus.order:
        raise WordfreqError(f"Stability needs the running text, and {corpus.name} has only counts.")
    return stability_of(corpus, settings, stretch_tokens)


def _fitted(
    sources: Sequence[Source], reading: ReadOptions, settings: Settings, order_tokens: int = 0
) -> tuple[Corpus, Fit]:
    corpus = read(sources, reading, order_tokens)
    fitted, warnings = fit_corpus(corpus, settings)
    warn(warnings, AnalyzeOptions, ReadOptions, depth=2)
    return corpus, fitted


def goodness_of_fit(
    fitted: Fit, models: Sequence[rivals.FittedModel], corpus: Corpus, settings: Settings
) -> FitCheck:
    spectrum, min_count = fitted.spectrum, settings.min_count
    rng = generator(settings.seed, Stream.FIT)
    test = goodness.ks_test(spectrum, min_count, rng)
    bands = goodness.predictive_bands(spectrum, fitted.exact, min_count, rng)
    drawn = [
        YuleSimon(rho, min_count) for rho in fitted.exact.quantile((np.arange(100) + 0.5) / 100)
    ]
    return judged(spectrum, FitCheck(**vars(test), once_only=bands), drawn, models, corpus)


def judged(
    spectrum: Spectrum, fit: FitCheck, drawn: Sequence[Model], models: Sequence[rivals.FittedModel],
    corpus: Corpus,
) -> FitCheck:  # fmt: skip
    """With a verdict, and the largest counts set against members ``drawn`` from the posterior."""
    min_count = drawn[0].min_count
    if not goodness.too_few_to_tell(spectrum, min_count):
        unexplained, stops_short = (
            extremes.unexplained(spectrum, drawn),
            extremes.stops_short(spectrum, drawn),
        )
        fit = replace(fit, unexplained=unexplained, stops_short=stops_short)
    names = (
        [name for name, _ in corpus.counts.most_common(len(fit.unexplained))]
        if corpus.counts and fit.unexplained
        else []
    )
    return replace(
        fit, verdict=verdict(spectrum, fit, models, corpus.items, min_count, drawn[0].name, names)
    )


def tail_of(spectrum: Spectrum, settings: Settings) -> tail.TailScan | None:
    rng = generator(settings.seed, Stream.TAIL)
    found = tail.scan(spectrum, settings.min_count, rng)
    if not (found and settings.tail_test):
        return found
    with progress("Testing the tail", 2 * goodness.SEARCHED_REPLICATES) as advance:
        return tail.tested(found, spectrum, settings.min_count, rng, advance)


def stability_of(
    corpus: Corpus, settings: Settings, stretch_tokens: int | None = None
) -> stability.Stability | None:
    tokens = stretch_tokens or stability.usual_stretch(corpus.spectrum.tokens)
    rng = generator(settings.seed, Stream.SHUFFLE)
    return stability.along(corpus.order, tokens, settings.min_count, rng) if corpus.order else None
