"""A text at a shorter length: tokens drawn without replacement, from the counts alone."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ...counts import Spectrum
from ...settings import Settings
from ..models.yule_simon.fit import fit
from .estimate import AtLength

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
    pool = np.cumsum(kept if surplus > 0 else counts - kept)
    moved = np.searchsorted(pool, rng.choice(pool[-1], abs(surplus), replace=False), side="right")
    return kept - np.sign(surplus) * np.bincount(moved, minlength=len(counts))


def at_length(
    spectrum: Spectrum, tokens: int, subsamples: int, settings: Settings, rng: np.random.Generator
) -> AtLength | None:
    """The posterior pooled over subsamples. None if in one no word reaches the least count."""
    subsamples = 1 if tokens == spectrum.tokens else subsamples
    types, means, mles, draws = [], [], [], []
    each = POOLED_DRAWS // subsamples
    for shorter in _spectra(spectrum, tokens, subsamples, rng):
        if shorter.counts[-1] < settings.min_count:
            return None
        fitted, posterior, estimate = fit(shorter, settings.prior, settings.min_count)
        types.append(fitted.types)
        means.append(posterior.mean)
        mles.append(estimate.rho or np.nan)
        draws.append(posterior.quantile((np.arange(each) + rng.random(each)) / each))
    pooled, mle = np.resize(draws, POOLED_DRAWS), float(np.mean(mles))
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
