"""A text at a shorter length: tokens drawn without replacement, from the counts alone."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ...counts import Spectrum
from ...settings import Settings
from ..models.yule_simon.fit import fit
from .windows import AtLength

POOLED_DRAWS = 40_000


def subsample(
    counts: NDArray[np.int64], tokens: int, rng: np.random.Generator
) -> NDArray[np.int64]:
    """A multivariate hypergeometric draw. NumPy's own stops at a text of 10^9 tokens.

    Keep each token with the same chance, then mend the total by dropping or adding a few at
    random. No step favours any token, so every subset of that size is equally likely.
    """
    kept = rng.binomial(counts, tokens / counts.sum())
    surplus = int(kept.sum()) - tokens
    if surplus > 0:
        return kept - _a_few_of(kept, surplus, rng)
    return kept + _a_few_of(counts - kept, -surplus, rng)


def _a_few_of(
    counts: NDArray[np.int64], tokens: int, rng: np.random.Generator
) -> NDArray[np.int64]:
    """The counts of so many tokens, picked one by one."""
    word_ends = np.cumsum(counts)
    places = rng.choice(word_ends[-1], tokens, replace=False)
    words = np.searchsorted(word_ends, places, side="right")
    return np.bincount(words, minlength=len(counts))


def at_length(
    spectrum: Spectrum, tokens: int, subsamples: int, settings: Settings, rng: np.random.Generator
) -> AtLength | None:
    """The posterior pooled over subsamples. None if in one no word reaches the least count."""
    if tokens == spectrum.tokens:
        subsamples = 1
    draws_each = POOLED_DRAWS // subsamples
    types = []
    means = []
    mles = []
    draws = []
    for shorter in _spectra(spectrum, tokens, subsamples, rng):
        if shorter.counts[-1] < settings.min_count:
            return None
        fitted = fit(shorter, settings.prior, settings.min_count)
        types.append(fitted.spectrum.types)
        means.append(fitted.exact.mean)
        mles.append(fitted.mle.rho or np.nan)
        stratified = (np.arange(draws_each) + rng.random(draws_each)) / draws_each
        draws.append(fitted.exact.quantile(stratified))

    pooled = np.resize(draws, POOLED_DRAWS)
    mle = float(np.mean(mles))
    lower, upper = np.quantile(pooled, [0.025, 0.975]).tolist()
    return AtLength(
        tokens=tokens,
        types=float(np.mean(types)),
        mean=float(np.mean(means)),
        interval=(lower, upper),
        se=float(pooled.std()),
        mle=None if np.isnan(mle) else mle,
        subsamples=subsamples,
        draws=pooled,
    )


def _spectra(
    spectrum: Spectrum, tokens: int, subsamples: int, rng: np.random.Generator
) -> Iterator[Spectrum]:
    if tokens == spectrum.tokens:
        yield spectrum
        return
    counts = np.repeat(spectrum.counts, spectrum.sizes.astype(int)).astype(np.int64)
    for _ in range(subsamples):
        yield Spectrum(*np.unique(subsample(counts, tokens, rng), return_counts=True))
