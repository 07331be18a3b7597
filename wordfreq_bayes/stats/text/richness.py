"""The usual measures of lexical richness."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...counts import Floats, Spectrum

MATTR_WINDOW = 100
MTLD_THRESHOLD = 0.72
HDD_DRAWS = 42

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
    """The measures of a text. ``tokens`` are its words in order, if that is known."""
    counts = spectrum.counts
    sizes = spectrum.sizes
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
    tokens_left = np.max(sizes @ counts) - np.arange(HDD_DRAWS)
    with np.errstate(divide="ignore"):
        log_missed = np.log1p(-np.minimum(counts[:, None] / tokens_left, 1)).sum(axis=1)
    return sizes @ -np.expm1(log_missed) / HDD_DRAWS


def last_seen(tokens: Tokens) -> NDArray[np.int64]:
    """For each token, where its word last stood; −1 if it is new."""
    # Sorting the word and the place as one number is many times quicker than a stable argsort.
    keys = (tokens.astype(np.int64) << 32) | np.arange(len(tokens))
    places = np.sort(keys) & 0xFFFFFFFF
    previous = places[:-1]
    following = places[1:]
    is_same_word = tokens[following] == tokens[previous]
    earlier = np.full(len(tokens), -1)
    earlier[following[is_same_word]] = previous[is_same_word]
    return earlier


def mattr(earlier: NDArray[np.int64]) -> float | None:
    """The average type–token ratio of every 100 running tokens (Covington and McFall, 2010)."""
    places = np.arange(len(earlier))
    last_start = len(earlier) - MATTR_WINDOW
    if last_start < 0:
        return None
    # A token is its word's first in the windows that hold it and start after its last use.
    windows = np.minimum(places, last_start) - np.maximum(earlier, places - MATTR_WINDOW)
    return float(windows.clip(0).sum() / MATTR_WINDOW / (last_start + 1))


def mtld(earlier: NDArray[np.int64]) -> float:
    """How many tokens it takes for the type–token ratio to fall to 0.72, read in both directions.

    McCarthy and Jarvis (2010). A text with no repeat counts as one factor, as in LexicalRichness.
    """
    size = len(earlier)
    repeats = np.flatnonzero(earlier >= 0)
    earlier_backwards = np.full(size, -1)
    earlier_backwards[size - 1 - earlier[repeats]] = size - 1 - repeats
    forwards = _factors(earlier) or 1
    backwards = _factors(earlier_backwards) or 1
    return (size / forwards + size / backwards) / 2


def _factors(earlier: NDArray[np.int64]) -> float:
    """How many times the ratio falls to the threshold. The last stretch counts as a fraction."""
    factors = 0
    start = 0  # of the stretch that is being read
    repeats = 0  # within it
    # The ratio falls only at a repeat, so no other token needs a look.
    places = np.flatnonzero(earlier >= 0)
    for place, last_place in zip(places.tolist(), earlier[places].tolist(), strict=True):
        if last_place < start:
            continue
        repeats += 1
        length = place + 1 - start
        if (length - repeats) / length <= MTLD_THRESHOLD:
            factors += 1
            start = place + 1
            repeats = 0
    last_fall = repeats / max(len(earlier) - start, 1)
    return factors + last_fall / (1 - MTLD_THRESHOLD)
