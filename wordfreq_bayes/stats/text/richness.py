"""The usual measures of lexical richness, for many passages at once.

A measure is NaN for a passage that is shorter than its window.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ...counts import Floats, Spectrum
from ..models.yule_simon.together import Spectra
from .passages import Passages, Tokens

MATTR_WINDOW = 100
MTLD_THRESHOLD = 0.72
HDD_DRAWS = 42


@dataclass(frozen=True)
class Richness:
    """None stands where a text is too short to tell, or the measure needs its order."""

    ttr: float
    hapax_share: float
    mattr: float | None
    mtld: float | None
    hdd: float | None
    yule_k: float


def of(spectrum: Spectrum, tokens: Tokens | None, window: int = MATTR_WINDOW) -> Richness:
    """The measures of a text. ``tokens`` are its words in order, if that is known."""
    spectra = Spectra(spectrum.counts, spectrum.sizes[None], min_count=1)
    (measures,) = of_each(spectra, None if tokens is None else Passages.of([tokens]), window)
    return measures


def of_each(spectra: Spectra, passages: Passages | None, window: int) -> list[Richness]:
    unknown = np.full(len(spectra.sizes), np.nan)
    hapaxes = spectra.sizes[:, spectra.counts == 1].sum(axis=1)
    rows = zip(
        (spectra.types / spectra.tokens).tolist(),
        (hapaxes / spectra.types).tolist(),
        _known(mattr(passages, window) if passages else unknown),
        _known(mtld(passages) if passages else unknown),
        _known(hdd(spectra)),
        yule_k(spectra).tolist(),
        strict=True,
    )
    return [Richness(*row) for row in rows]


def _known(values: Floats) -> Sequence[float | None]:
    return [None if math.isnan(value) else value for value in values.tolist()]


def types_covering(spectrum: Spectrum, share: float) -> int:
    """The fewest words that make up that share of the tokens."""
    counts = spectrum.counts[::-1]
    sizes = spectrum.sizes[::-1]
    tokens = counts * sizes
    wanted = math.ceil(round(share * tokens.sum(), 6))
    still_wanted = wanted - np.concatenate([[0], np.cumsum(tokens)[:-1]])
    return int(np.clip(np.ceil(still_wanted / counts), 0, sizes).sum())


def yule_k(spectra: Spectra) -> Floats:
    """About 10,000 times the chance that two tokens are one word (Yule, 1944)."""
    counts = spectra.counts
    tokens = spectra.tokens[:, None]
    return 1e4 * (spectra.sizes * (counts / tokens) * ((counts - 1) / tokens)).sum(axis=1)


def hdd(spectra: Spectra) -> Floats:
    """The expected type–token ratio of 42 tokens drawn at random (McCarthy and Jarvis, 2007)."""
    tokens = np.where(spectra.tokens >= HDD_DRAWS, spectra.tokens, np.nan)
    rows, columns = np.nonzero(spectra.sizes)
    tokens_left = tokens[rows, None] - np.arange(HDD_DRAWS)
    chances = np.minimum(spectra.counts[columns, None] / tokens_left, 1)
    with np.errstate(divide="ignore"):
        log_missed = np.log1p(-chances).sum(axis=1)
    drawn = spectra.sizes[rows, columns] * -np.expm1(log_missed)
    return np.bincount(rows, drawn, minlength=len(tokens)) / HDD_DRAWS


def mattr(passages: Passages, window: int = MATTR_WINDOW) -> Floats:
    """The average type–token ratio of every ``window`` running tokens.

    Covington and McFall (2010).
    """
    places = np.arange(len(passages.tokens))
    owners = passages.owners
    # A token is its word's first in the windows that hold it and start after its last use.
    first_start = np.maximum(passages.last_seen(), places - window) + 1
    first_start = np.maximum(first_start, passages.starts[owners])
    last_start = np.minimum(places, passages.stops[owners] - window)
    types = np.bincount(owners, (last_start - first_start + 1).clip(0), len(passages.lengths))
    windows = np.where(passages.lengths >= window, passages.lengths - window + 1, np.nan)
    return types / window / windows


def mtld(passages: Passages) -> Floats:
    """How many tokens it takes for the type–token ratio to fall to 0.72, read in both directions.

    McCarthy and Jarvis (2010).
    """
    forwards = _factor_lengths(passages)
    backwards = _factor_lengths(passages.backwards())[::-1]
    return (forwards + backwards) / 2


def _factor_lengths(passages: Passages) -> Floats:
    earlier = passages.last_seen()
    # The ratio falls only at a repeat, so no other token needs a look.
    places = np.flatnonzero(earlier >= passages.starts[passages.owners])
    repeats_by_passage = np.split(places, np.searchsorted(places, passages.starts[1:]))
    factors = [
        _factors(zip(repeats.tolist(), earlier[repeats].tolist(), strict=True), start, stop)
        for repeats, start, stop in zip(
            repeats_by_passage, passages.starts.tolist(), passages.stops.tolist(), strict=True
        )
    ]
    return passages.lengths / np.array(factors)


def _factors(repeats: Iterable[tuple[int, int]], start: int, stop: int) -> float:
    """How many times the ratio falls to the threshold. The last stretch counts as a fraction.

    Each repeat is its place, and the last place of the same word.
    """
    factors = 0
    repeated = 0  # within the stretch that is being read
    for place, last_place in repeats:
        if last_place < start:
            continue
        repeated += 1
        length = place + 1 - start
        if (length - repeated) / length <= MTLD_THRESHOLD:
            factors += 1
            start = place + 1
            repeated = 0
    last_fall = repeated / max(stop - start, 1)
    # A passage with no repeat is one factor, as the LexicalRichness package has it.
    return factors + last_fall / (1 - MTLD_THRESHOLD) or 1
