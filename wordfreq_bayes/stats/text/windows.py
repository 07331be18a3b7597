"""A running text at a shorter length: the average over its continuous windows.

The error is a jackknife over the text's fifths, and so comes from the text's own variation.
"""

import math
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from ...counts import Floats
from ...settings import Settings
from ..models.yule_simon.together import Spectra
from . import richness
from .estimate import AtLength, t_interval

PARTS = 5
FREEDOM = PARTS - 1
# Past this many, windows no longer overlap by half.
MOST_WINDOWS = 400
# In a shorter window so few words repeat that the fifths say little of the error.
FEWEST_TOKENS = 50


class RunningText(Protocol):
    tokens: int

    def counts(self, start: int, stop: int) -> NDArray[np.int64]:
        """How often each word occurs in that stretch."""

    def between(self, start: int, stop: int) -> NDArray[np.uint32]:
        """Each token of that stretch, as its word's number."""


def starts(length: int, tokens: int) -> list[int]:
    """Of windows that run evenly from end to end of a text, and overlap by at least half."""
    count = min(math.ceil(2 * (length - tokens) / tokens) + 1, MOST_WINDOWS)
    return np.linspace(0, length - tokens, count).round().astype(int).tolist()


def _halves(length: int, tokens: int, gap: range) -> Iterator[list[tuple[int, int]]]:
    """Each window's stretches before and after ``gap``, in the text that is left without it."""
    for start in starts(length - len(gap), tokens):
        ends = start, start + tokens
        before, after = ([f(end, gap.start) for end in ends] for f in (min, max))
        yield [(before[0], before[1]), (after[0] + len(gap), after[1] + len(gap))]


def at_length(
    text: RunningText, tokens: int, settings: Settings, measure: str = "rho"
) -> AtLength | None:
    """None where a window is too short for the measure, or for the least count."""
    edges = [text.tokens * part // PARTS for part in range(PARTS + 1)]
    gaps = (range(a, b if b - a < text.tokens else a) for a, b in pairwise(edges))
    designs = [(tokens, range(0)), *((max(tokens * FREEDOM // PARTS, 1), gap) for gap in gaps)]
    each = [list(_halves(text.tokens, *design)) for design in designs]
    windows, ends = list(chain(*each)), np.cumsum(list(map(len, each)))
    counts = (text.counts(*before) + text.counts(*after) for before, after in windows)
    spectra = Spectra.of(counts, settings.min_count)
    whole = Spectra(spectra.counts, spectra.sizes[: ends[0]], settings.min_count)
    if measure in ("mattr", "mtld"):
        running = (np.concatenate([text.between(*half) for half in window]) for window in windows)
        of_one = richness.mattr if measure == "mattr" else richness.mtld
        values = np.array([of_one(richness.last_seen(window)) for window in running], dtype=float)
    else:
        values = _of_spectra(spectra, measure, settings, ends)
    if not whole.types.all() or np.isnan(values).any():
        return None
    mean, *without_a_part = (float(part.mean()) for part in np.split(values, ends[:-1]))
    se, mle = math.sqrt(FREEDOM * np.var(without_a_part)), float(whole.mles().mean())
    if measure == "types":  # a count, which is smaller in the shorter windows
        se *= mean / np.mean(without_a_part)
    lower, upper = t_interval(mean, se, FREEDOM)
    return AtLength(
        tokens=tokens,
        types=float(whole.types.mean()),
        mean=mean,
        interval=(max(lower, 0.0), upper),
        se=se,
        mle=None if math.isnan(mle) else mle,
        subsamples=len(whole.sizes),
        draws=mean + se * stdtrit(FREEDOM, (np.arange(200) + 0.5) / 200),
    )


def _of_spectra(spectra: Spectra, measure: str, settings: Settings, ends: NDArray) -> Floats:
    if measure == "hdd":
        if (spectra.sizes @ spectra.counts).min() < richness.HDD_DRAWS:
            return np.full(len(spectra.sizes), np.nan)
        parts = np.split(spectra.sizes, ends[:1])  # the windows of each length
        return np.concatenate([richness.hdd(spectra.counts, part) for part in parts])
    if measure == "yule-k":
        return richness.yule_k(spectra.counts, spectra.sizes)
    return spectra.types if measure == "types" else spectra.posterior_means(settings.prior)
