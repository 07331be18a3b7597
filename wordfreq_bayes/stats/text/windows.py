"""Running texts at a shorter length: the average over their continuous windows.

The error is a jackknife over a text's fifths, and so comes from the text's own variation.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from ...counts import Floats
from ...settings import Settings
from ..models.yule_simon.together import Spectra
from . import richness
from .passages import Passages, Places

PARTS = 5
FREEDOM = PARTS - 1
# Past this many, windows no longer overlap by half.
MOST_WINDOWS = 400
# In a shorter window so few words repeat that the fifths say little of the error.
FEWEST_TOKENS = 50
# A longer window is counted where it lies, so that memory follows the vocabulary alone.
LONGEST_HELD = 5_000
TOKENS_AT_A_TIME = 2**20
WINDOWS_AT_A_TIME = 2**12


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
    draws: Floats | None = field(default=None, repr=False, compare=False)  # only of subsamples


def at_length(
    text: RunningText, tokens: int, settings: Settings, measure: str = "rho"
) -> AtLength | None:
    """None where a window is too short for the measure, or for the least count."""
    (estimate,) = Windows(text, np.array([[0, text.tokens]]), tokens, settings).estimates(measure)
    return estimate


@dataclass(frozen=True)
class Windows:
    """Those of ``tokens`` tokens, over several texts that lie one after another."""

    text: RunningText
    spans: Places  # a row for each text: its start and its stop
    tokens: int
    settings: Settings
    mattr_window: int = richness.MATTR_WINDOW

    def estimates(self, measure: str) -> list[AtLength | None]:
        """Of each text. None where a window is too short for the measure or the least count."""
        whole = self._series()
        means, types, mles, empty = self._averages(whole, measure, "types", "mle", "is empty")
        errors = self._errors(measure, means)
        lowers, uppers = t_interval(means, errors, FREEDOM)
        is_measured = (empty == 0) & ~np.isnan(errors)
        windows = np.bincount(whole.owners)

        def estimate(text: int) -> AtLength:
            return AtLength(
                tokens=self.tokens,
                types=types.item(text),
                mean=means.item(text),
                interval=(max(lowers.item(text), 0.0), uppers.item(text)),
                se=errors.item(text),
                mle=None if math.isnan(mles[text]) else mles.item(text),
                subsamples=windows.item(text),
            )

        return [estimate(text) if is_measured[text] else None for text in range(len(means))]

    def means(self, measure: str) -> Floats:
        """Each text's figure without its error, for a sixth of the work."""
        (means,) = self._averages(self._series(), measure)
        return means

    def _errors(self, measure: str, means: Floats) -> Floats:
        without_a_part = np.vstack(
            [self._averages(self._series(left_out=part), measure) for part in range(PARTS)]
        )
        errors = np.sqrt(FREEDOM * without_a_part.var(axis=0))
        if measure == "types":  # a count, which is smaller in the shorter windows, as is its error
            errors *= means / without_a_part.mean(axis=0)
        return errors

    def _series(self, left_out: int | None = None) -> "_Series":
        """The windows of each text, or the shorter ones of what remains without one part."""
        firsts, stops = self.spans.T
        lengths = stops - firsts
        if left_out is None:
            return _Series.over(firsts, lengths, self.tokens, stops, np.zeros_like(stops))
        seams = firsts + lengths * left_out // PARTS
        gaps = firsts + lengths * (left_out + 1) // PARTS - seams
        gaps[gaps == lengths] = 0  # a text of one token has none to spare
        shorter = max(self.tokens * (PARTS - 1) // PARTS, 1)
        return _Series.over(firsts, lengths - gaps, shorter, seams, gaps)

    def _averages(self, series: "_Series", *measures: str) -> Floats:
        """A row for each measure, with its average over the windows of each text."""
        values = np.hstack([self._values(some, measures) for some in series.in_lots()])
        totals = [np.bincount(series.owners, row) for row in values]
        return np.array(totals) / np.bincount(series.owners)

    def _values(self, series: "_Series", measures: tuple[str, ...]) -> list[Floats]:
        of_order = {"mattr": self._mattr, "mtld": richness.mtld}
        spectra = None
        values = []
        for measure in measures:
            if measure in of_order:
                held = series.passages(self.text)
                values.append(np.concatenate([of_order[measure](some) for some in held]))
            else:
                spectra = spectra or series.spectra(self.text).at_least(self.settings.min_count)
                values.append(self._of_counts(spectra, measure))
        return values

    def _mattr(self, passages: Passages) -> Floats:
        window = self.mattr_window
        if window <= self.tokens:  # it shrinks to fit the shorter windows of the jackknife
            window = min(window, passages.lengths.item(0))
        return richness.mattr(passages, window)

    def _of_counts(self, spectra: Spectra, measure: str) -> Floats:
        match measure:
            case "rho":
                return spectra.posterior_means(self.settings.prior)
            case "mle":
                return spectra.mles()
            case "types":
                return spectra.types
            case "is empty":
                return (spectra.types == 0).astype(float)
            case "hdd":
                return richness.hdd(spectra)
        return richness.yule_k(spectra)


@dataclass(frozen=True)
class _Series:
    """Windows of one length."""

    tokens: int
    owners: Places  # the text of each
    stretches: Places  # for each, its start and stop before the gap, and then after it

    @classmethod
    def over(
        cls, firsts: Places, lengths: Places, tokens: int, seams: Places, gaps: Places
    ) -> "_Series":
        """Each text has a gap at its seam, which its length does not count."""
        owners, offsets = spread_over(lengths, tokens)
        ends = (firsts[owners] + offsets)[:, None] + [0, tokens]
        before = np.minimum(ends, seams[owners, None])
        after = np.maximum(ends, seams[owners, None]) + gaps[owners, None]
        return cls(tokens, owners, np.stack([before, after], axis=1))

    def in_lots(self) -> Iterator["_Series"]:
        if self.tokens > LONGEST_HELD:
            return self._split(WINDOWS_AT_A_TIME)
        return self._split(min(WINDOWS_AT_A_TIME, TOKENS_AT_A_TIME // self.tokens))

    def passages(self, text: RunningText) -> Iterator[Passages]:
        """The windows' tokens, so many at a time as memory easily holds."""
        for some in self._split(max(TOKENS_AT_A_TIME // self.tokens, 1)):
            stretches = some.stretches.reshape(-1, 2).tolist()
            pieces = [text.between(start, stop) for start, stop in stretches if start < stop]
            yield Passages(np.concatenate(pieces), np.full(len(some.owners), self.tokens))

    def spectra(self, text: RunningText) -> Spectra:
        """Of one lot."""
        if self.tokens <= LONGEST_HELD:
            (passages,) = self.passages(text)
            return passages.spectra()
        stretches = self.stretches.tolist()
        counts = (text.counts(*before) + text.counts(*after) for before, after in stretches)
        return Spectra.of(counts, min_count=1)

    def _split(self, size: int) -> Iterator["_Series"]:
        for first in range(0, len(self.owners), size):
            some = slice(first, first + size)
            yield _Series(self.tokens, self.owners[some], self.stretches[some])


def spread_over(lengths: Places, tokens: int) -> tuple[Places, Places]:
    """Windows that run evenly from end to end of each text, and overlap by at least half.

    Gives the text of each window, and where in that text it starts.
    """
    room = lengths - tokens
    counts = np.minimum(np.ceil(2 * room / tokens).astype(int) + 1, MOST_WINDOWS)
    steps = room / np.maximum(counts - 1, 1)
    owners = np.repeat(np.arange(len(lengths)), counts)
    ranks = np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]
    return owners, np.round(ranks * steps[owners]).astype(np.int64)


def t_interval(centre: Floats, se: Floats, freedom: float) -> tuple[Floats, Floats]:
    """The 95% interval from Student's t."""
    reach = stdtrit(freedom, 0.975) * se
    return centre - reach, centre + reach


class Estimate(Protocol):
    @property
    def mean(self) -> float: ...

    @property
    def se(self) -> float: ...


def welch_interval(a: Estimate, b: Estimate, freedom: float) -> tuple[float, float]:
    """Of a − b, where each one's standard error has ``freedom`` degrees of freedom."""
    se = math.hypot(a.se, b.se)
    fourth_powers = a.se**4 + b.se**4
    if fourth_powers > 0:
        freedom *= se**4 / fourth_powers
    lower, upper = t_interval(np.array(a.mean - b.mean), np.array(se), freedom)
    return float(lower), float(upper)
