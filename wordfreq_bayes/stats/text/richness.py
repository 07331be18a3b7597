"""The usual measures of lexical richness."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...counts import Floats, Spectrum

MATTR_WINDOW, MTLD_THRESHOLD, HDD_DRAWS = 100, 0.72, 42

Tokens = NDArray[np.integer]


@dataclass(frozen=True)
class Richness:
    """None stands where a text is too short to tell, or the measure needs its order."""

    ttr: float
    hapax_share: float
    mattr: float | None
    mtld: float | None
    hdd: float | None
    yule_k: float


def of(spectrum: Spectrum, tokens: Tokens | None) -> Richness:
    counts, sizes = spectrum.counts, spectrum.sizes
    earlier = None if tokens is None else last_seen(tokens)
    return Richness(
        ttr=spectrum.types / spectrum.tokens,
        hapax_share=float(sizes[counts == 1].sum() / spectrum.types),
        mattr=None if earlier is None else mattr(earlier),
        mtld=None if earlier is None else mtld(earlier),
        hdd=float(hdd(counts, sizes)) if spectrum.tokens >= HDD_DRAWS else None,
        yule_k=float(yule_k(counts, sizes)),
    )


def yule_k(counts: Floats, sizes: Floats) -> Floats:
    """About 10,000 times the chance that two tokens are one word (Yule, 1944)."""
    tokens = (sizes @ counts)[..., None]
    return 1e4 * (sizes * (counts / tokens) * ((counts - 1) / tokens)).sum(axis=-1)


def hdd(counts: Floats, sizes: Floats) -> Floats:
    """The expected type–token ratio of 42 tokens drawn at random (McCarthy and Jarvis, 2007)."""
    left = np.max(sizes @ counts) - np.arange(HDD_DRAWS)
    with np.errstate(divide="ignore"):
        missed = np.log1p(-np.minimum(counts[:, None] / left, 1)).sum(axis=1)
    return sizes @ -np.expm1(missed) / HDD_DRAWS


def last_seen(tokens: Tokens) -> NDArray[np.int64]:
    """For each token, where its word last stood; −1 if it is new."""
    places = np.sort(tokens.astype(np.int64) << 32 | np.arange(len(tokens))) & 0xFFFFFFFF
    earlier = np.full(len(tokens), -1)
    repeats = tokens[places[1:]] == tokens[places[:-1]]
    earlier[places[1:][repeats]] = places[:-1][repeats]
    return earlier


def mattr(earlier: NDArray[np.int64]) -> float | None:
    """The average type–token ratio of every 100 running tokens (Covington and McFall, 2010)."""
    places, last_start = np.arange(len(earlier)), len(earlier) - MATTR_WINDOW
    if last_start < 0:
        return None
    # A token is its word's first in the windows that hold it and start after its last use.
    windows = np.minimum(places, last_start) - np.maximum(earlier, places - MATTR_WINDOW)
    return float(windows.clip(0).sum() / MATTR_WINDOW / (last_start + 1))


def mtld(earlier: NDArray[np.int64]) -> float | None:
    """How many tokens it takes for the type–token ratio to fall to 0.72, read in both directions.

    McCarthy and Jarvis (2010). None if it never falls that far.
    """
    size, repeats = len(earlier), np.flatnonzero(earlier >= 0)
    backwards = np.full(size, -1)
    backwards[size - 1 - earlier[repeats]] = size - 1 - repeats
    factors = [_factors(each) for each in (earlier, backwards)]
    return float(np.mean([size / each for each in factors])) if min(factors) >= 1 else None


def _factors(earlier: NDArray[np.int64]) -> float:
    # The ratio falls only at a repeat.
    near = np.flatnonzero(earlier >= 0)
    start = repeats = factors = 0
    for place, before in zip(near.tolist(), earlier[near].tolist(), strict=True):
        if before >= start:
            repeats += 1
            if (place + 1 - start - repeats) / (place + 1 - start) <= MTLD_THRESHOLD:
                start, repeats, factors = place + 1, 0, factors + 1
    return factors + repeats / max(len(earlier) - start, 1) / (1 - MTLD_THRESHOLD)
