"""How a vocabulary grows, and how it would go on.

On logarithmic axes the curve has a slope between 0 and 1 that falls with the length. That slope is
taken to be logistic in the log of the length, so a forecast bends as the text does but never turns.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.special import comb, logit

from ...counts import Floats, Spectrum
from ...stats.text.windows import RunningText

STRETCHES = 16
FITTED_FROM = 4  # stretches; the curve's start says little of its end
REPLICATES = 200
FURTHEST = 100  # times the length
_LENGTHS = np.arange(FITTED_FROM, STRETCHES + 1)
_LOG_SHARES = np.log(_LENGTHS / STRETCHES)
_GRID = np.concatenate([[0], np.geomspace(1e-7, np.log(FURTHEST), 600)])


@dataclass(frozen=True)
class Calibration:
    """Measured on real novels. The errors are those of log(actual / forecast new words)."""

    usual_bend: float | None  # the text's own bend is averaged with it
    bias: float
    sd: float
    sd_rise: float  # for each unit of the log of the length
    unseen_factor: float = 1


@dataclass(frozen=True)
class Evidence:
    """``sizes[i]`` words have the chances ``seen[i]`` of lying in so many random stretches."""

    sizes: Floats
    seen: Floats
    unseen_share: float  # of the tokens of one stretch, those whose word is in no other

    @classmethod
    def of_text(cls, text: RunningText, tokens: int | None = None) -> "Evidence":
        """Of its first ``tokens``; by default all."""
        tokens = tokens or text.tokens
        edges = [tokens * at // STRETCHES for at in range(STRETCHES + 1)]
        spread = np.sum([text.counts(*ends) > 0 for ends in pairwise(edges)], axis=0)
        stretches = np.arange(1, STRETCHES + 1)[:, None]
        seen = 1 - comb(STRETCHES - stretches, _LENGTHS) / comb(STRETCHES, _LENGTHS)
        confined = text.counts(0, tokens)[spread == 1].sum() / tokens
        return cls(np.bincount(spread, minlength=STRETCHES + 1)[1:] * 1.0, seen, float(confined))

    @classmethod
    def of_counts(cls, spectrum: Spectrum) -> "Evidence":
        """As if the tokens were in a random order. The unseen share is Good and Turing's."""
        seen = 1 - (1 - _LENGTHS / STRETCHES) ** spectrum.counts[:, None]
        once = spectrum.sizes[spectrum.counts == 1].sum() / spectrum.tokens
        return cls(spectrum.sizes, seen, float(once))

    def new_words(
        self, times: Floats, usual_bend: float | None, sizes: Floats | None = None
    ) -> Floats:
        """At so many ``times`` the length. Other ``sizes`` may have a row for each replicate."""
        types = np.maximum(np.atleast_2d(self.sizes if sizes is None else sizes) @ self.seen, 1e-9)
        slopes = np.diff(np.log(types)) / np.diff(_LOG_SHARES)
        x, y = (_LOG_SHARES[1:] + _LOG_SHARES[:-1]) / 2, logit(slopes.clip(1e-9, 1 - 1e-9))
        bend = np.polyfit(x, y.T, 1)[0]
        bend = np.minimum(bend if usual_bend is None else (bend + usual_bend) / 2, -1e-3)[:, None]
        start = y.mean(axis=1, keepdims=True) - bend * x.mean()
        rise = (np.logaddexp(0, start + bend * np.log(times)) - np.logaddexp(0, start)) / bend
        return types[:, -1:] * np.expm1(rise)

    def noise(self, times: Floats, usual_bend: float | None, rng: np.random.Generator) -> Floats:
        """The SD of the log of the forecast that chance in the counts alone would give."""
        sizes = rng.poisson(self.sizes, (REPLICATES, len(self.sizes))) * 1.0
        return np.log(self.new_words(times, usual_bend, sizes) + 0.5).std(axis=0)


def forecast(
    evidence: Evidence, times: Floats, calibration: Calibration, rng: np.random.Generator
) -> Floats:
    """The new words at so many ``times`` the length: the lower limit, the figure and the upper."""
    grid, bend = np.exp(_GRID), calibration.usual_bend
    new = evidence.new_words(grid, bend)[0] * np.exp(calibration.bias)
    sd = np.hypot(calibration.sd + calibration.sd_rise * _GRID, evidence.noise(grid, bend, rng))
    # Where few new words are due, their number is itself a matter of chance.
    reach = 1.96 * np.sqrt(sd**2 + 1 / (new + 1))
    band = np.array([(new + 1) * np.exp(-reach) - 1, new, (new + 1) * np.exp(reach) - 1]).clip(0)
    return np.array([np.interp(times, grid, row) for row in np.maximum.accumulate(band, axis=1)])


def expected_types(spectrum: Spectrum, shares: Floats) -> Floats:
    """In random parts of a list, each that share of the whole."""
    return spectrum.sizes @ (1 - (1 - shares) ** spectrum.counts[:, None])
