"""Does the model fit, does a rival do better, where does the tail begin, and is ρ stable?

Each public function takes what `analyze` takes, and gives what `analyze` finds with that seed.
Anything doubtful about the source is raised as a Python warning.
"""

import warnings
from dataclasses import dataclass
from itertools import islice
from typing import Any

from . import prose
from .cautions import data_warnings
from .counts import Spectrum
from .errors import WordfreqError
from .settings import DEFAULT_SEED, Settings, Stream, require_whole
from .sources.corpus import Corpus
from .sources.options import ReadOptions
from .sources.read import read
from .stats.checks import goodness, rivals, stability, tail
from .stats.models.yule_simon.exact import Posterior, exact_posterior

LONGEST_STRETCH, SHORTEST_STRETCH = 50_000, 500
MOST_STRETCHES = 20


@dataclass(frozen=True)
class FitCheck(goodness.KsTest):
    """The Kolmogorov–Smirnov test, the share of once-only words, and a verdict in words."""

    verdict: str = ""
    once_only: goodness.Predictive | None = None


@dataclass(frozen=True)
class Checks:
    fit: FitCheck
    models: tuple[rivals.Model, ...]
    tail: tail.TailScan | None
    stability: stability.Stability | None


def run_checks(corpus: Corpus, posterior: Posterior, settings: Settings) -> Checks:
    least = settings.min_count
    spectrum = corpus.spectrum.at_least(least)
    models = rivals.fit_models(spectrum, least)
    return Checks(
        fit=_fit(spectrum, posterior, models, corpus.items, settings),
        models=models,
        tail=tail.scan(spectrum, least, settings.rng(Stream.TAIL)),
        stability=_stability(corpus, least),
    )


def check_fit(
    data: Any, *, min_count: int = 1, seed: int = DEFAULT_SEED, **reading: Any
) -> FitCheck:
    """Test the model by a parametric bootstrap. The result has ``ks`` and ``p_value``."""
    settings = Settings(min_count=min_count, seed=seed)
    corpus = _read(data, reading, settings)
    spectrum = corpus.spectrum.at_least(min_count)
    posterior = exact_posterior(spectrum, settings.prior, min_count)
    return _fit(spectrum, posterior, rivals.fit_models(spectrum, min_count), corpus.items, settings)


def fit_rivals(data: Any, *, min_count: int = 1, **reading: Any) -> tuple[rivals.Model, ...]:
    """Yule–Simon and its four rivals, each tested against it. Empty if too few to tell."""
    corpus = _read(data, reading, Settings(min_count=min_count))
    return rivals.fit_models(corpus.spectrum.at_least(min_count), min_count)


def scan_tail(
    data: Any, *, min_count: int = 1, seed: int = DEFAULT_SEED, **reading: Any
) -> tail.TailScan | None:
    """ρ as the least count rises, and the count from which the tail fits best. None if too few."""
    settings = Settings(min_count=min_count, seed=seed)
    corpus = _read(data, reading, settings)
    return tail.scan(corpus.spectrum.at_least(min_count), min_count, settings.rng(Stream.TAIL))


def measure_stability(
    source: Any, *, stretch_tokens: int | None = None, min_count: int = 1, **reading: Any
) -> stability.Stability | None:
    """ρ over consecutive stretches of a running text. None if the text is too short."""
    if stretch_tokens is not None:
        require_whole("stretch_tokens", stretch_tokens, 2)
    corpus = _read(source, reading, Settings(min_count=min_count), keep_opening=True)
    if not corpus.opening:
        raise WordfreqError(f"Stability needs the running text, and {corpus.name} has only counts.")
    return _stability(corpus, min_count, stretch_tokens)


def _read(
    data: Any, reading: dict[str, Any], settings: Settings, keep_opening: bool = False
) -> Corpus:
    corpus = read(data, ReadOptions.from_keywords(reading), keep_opening)
    for warning in data_warnings(corpus, settings.min_count):
        warnings.warn(warning, stacklevel=3)
    return corpus


def _fit(
    spectrum: Spectrum,
    posterior: Posterior,
    models: tuple[rivals.Model, ...],
    items: str,
    settings: Settings,
) -> FitCheck:
    rng, least = settings.rng(Stream.FIT), settings.min_count
    test = goodness.ks_test(spectrum, least, rng)
    return FitCheck(
        **vars(test),
        verdict=prose.verdict(spectrum, test, models, items, least),
        once_only=goodness.predictive_bands(spectrum, posterior, least, rng),
    )


def _stability(
    corpus: Corpus, min_count: int, tokens: int | None = None
) -> stability.Stability | None:
    if tokens is None:
        # A round length that gives at least five stretches.
        fifth = min(corpus.spectrum.tokens // 5, LONGEST_STRETCH)
        tokens = max(fifth - fifth % 10 ** (len(str(fifth)) - 1), SHORTEST_STRETCH)
    return stability.across(list(islice(corpus.stretches(tokens), MOST_STRETCHES)), min_count)
