"""A running text at a shorter length: the average over its continuous windows.

The error is a jackknife over the text's fifths, and so comes from the text's own variation.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain, pairwise
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from ...counts import Floats
from ...settings import Settings
from ..models.model import evenly_spread
from ..models.yule_simon.together import Spectra
from . import richness

PARTS = 5
FREEDOM = PARTS - 1
# Past this many, windows no longer overlap by half.
MOST_WINDOWS = 400
# In a shorter window so few words repeat that the fifths say little of the error.
FEWEST_TOKENS = 50
DRAWS = 200
_MEASURES_OF_ORDER = {"mattr": richness.mattr, "mtld": richness.mtld}


class RunningText(Protocol):
    tokens: int

    def counts(self, start: int, stop: int) -> NDArray[np.int64]:
        """How often each word occurs in that stretch."""

    def between(self, start: int, stop: int) -> NDArray[np.uint32]:
        """Each token of that stretch, as its word's number."""


@dataclass(frozen=True)
class AtLength:
    """A text's figure at ``tokens``, averaged over ``subsamples`` windows or random subsamples."""

    tokens: int
    types: float  # the average vocabulary
    mean: float
    interval: tuple[float, float]
    se: float
    mle: float | None  # the average; None if a subsample has none
    subsamples: int
    draws: Floats = field(default_factory=lambda: np.empty(0), repr=False, compare=False)


@dataclass(frozen=True)
class _Window:
    """The start and stop of its stretches before and after the part that is left out."""

    before: tuple[int, int]
    after: tuple[int, int]

    def counts(self, text: RunningText) -> NDArray[np.int64]:
        return text.counts(*self.before) + text.counts(*self.after)

    def tokens(self, text: RunningText) -> NDArray[np.uint32]:
        return np.concatenate([text.between(*self.before), text.between(*self.after)])


def at_length(
    text: RunningText, tokens: int, settings: Settings, measure: str = "rho"
) -> AtLength | None:
    """None where a window is too short for the measure, or for the least count."""
    # The windows of the whole text come first, then those of the text without each fifth.
    series = [_windows(text.tokens, tokens, left_out=range(0))]
    shorter = max(tokens * (PARTS - 1) // PARTS, 1)
    series += [_windows(text.tokens, shorter, left_out=part) for part in _parts(text.tokens)]
    windows = list(chain(*series))
    series_ends = np.cumsum([len(one_series) for one_series in series])

    spectra = Spectra.of((window.counts(text) for window in windows), settings.min_count)
    of_whole_text = Spectra(spectra.counts, spectra.sizes[: series_ends[0]], settings.min_count)
    if measure in _MEASURES_OF_ORDER:
        values = _measure_order(text, windows, measure)
    else:
        values = _measure_spectra(spectra, measure, settings, full_length=series_ends[0])
    if not of_whole_text.types.all() or np.isnan(values).any():
        return None

    mean, *without_a_part = [float(part.mean()) for part in np.split(values, series_ends[:-1])]
    se = math.sqrt(FREEDOM * np.var(without_a_part))
    if measure == "types":  # a count, which is smaller in the shorter windows, as is its error
        se *= mean / np.mean(without_a_part)
    lower, upper = t_interval(mean, se, FREEDOM)
    mle = float(of_whole_text.mles().mean())
    return AtLength(
        tokens=tokens,
        types=float(of_whole_text.types.mean()),
        mean=mean,
        interval=(max(lower, 0.0), upper),
        se=se,
        mle=None if math.isnan(mle) else mle,
        subsamples=len(series[0]),
        draws=mean + se * stdtrit(FREEDOM, evenly_spread(DRAWS)),
    )


def starts(length: int, tokens: int) -> list[int]:
    """Of windows that run evenly from end to end of a text, and overlap by at least half."""
    count = min(math.ceil(2 * (length - tokens) / tokens) + 1, MOST_WINDOWS)
    return np.linspace(0, length - tokens, count).round().astype(int).tolist()


def _parts(length: int) -> list[range]:
    """The parts to leave out in turn. A text of one token has none to spare."""
    edges = [length * part // PARTS for part in range(PARTS + 1)]
    parts = [range(start, stop) for start, stop in pairwise(edges)]
    return [part if len(part) < length else range(0) for part in parts]


def _windows(length: int, tokens: int, left_out: range) -> list[_Window]:
    """The windows of the text that remains without the part ``left_out``."""
    seam = left_out.start
    gap = len(left_out)
    windows = []
    for start in starts(length - gap, tokens):
        stop = start + tokens
        before = (min(start, seam), min(stop, seam))
        after = (max(start, seam) + gap, max(stop, seam) + gap)
        windows.append(_Window(before, after))
    return windows


def _measure_order(text: RunningText, windows: Sequence[_Window], measure: str) -> Floats:
    """A measure that needs the order of the tokens. It is NaN where a window is too short."""
    measured = _MEASURES_OF_ORDER[measure]
    values = [measured(richness.last_seen(window.tokens(text))) for window in windows]
    return np.array(values, dtype=float)


def _measure_spectra(
    spectra: Spectra, measure: str, settings: Settings, full_length: int
) -> Floats:
    """A measure of the counts alone. The first ``full_length`` windows are the longer ones."""
    if measure == "types":
        return spectra.types
    if measure == "yule-k":
        return richness.yule_k(spectra.counts, spectra.sizes)
    if measure == "hdd":
        if (spectra.sizes @ spectra.counts).min() < richness.HDD_DRAWS:
            return np.full(len(spectra.sizes), np.nan)
        by_length = np.split(spectra.sizes, [full_length])
        return np.concatenate([richness.hdd(spectra.counts, sizes) for sizes in by_length])
    return spectra.posterior_means(settings.prior)


def t_interval(centre: float, se: float, freedom: float) -> tuple[float, float]:
    """The 95% interval from Student's t."""
    reach = float(stdtrit(freedom, 0.975)) * se
    return centre - reach, centre + reach


def welch_interval(a: AtLength, b: AtLength, freedom: float) -> tuple[float, float]:
    """Of a − b, where each one's standard error has ``freedom`` degrees of freedom."""
    se = math.hypot(a.se, b.se)
    fourth_powers = a.se**4 + b.se**4
    if fourth_powers > 0:
        freedom *= se**4 / fourth_powers
    return t_interval(a.mean - b.mean, se, freedom)
