"""How a vocabulary grows, and how it would go on.

On logarithmic axes the curve has a slope between 0 and 1 that falls with the length. That slope is
taken to be logistic in the log of the length, so a forecast flattens but never turns.
The "bend" is the rate at which the logit of the slope falls.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.special import comb, logit

from ...counts import Floats, Spectrum
from ...stats.text.windows import RunningText
from . import drift
from .calibration import Z_95, Calibration

FEWEST_TOKENS = 200
STRETCHES = 16
FITTED_FROM = 4  # stretches; the curve's start says little of its end
REPLICATES = 200
FURTHEST = 100  # times the length
LEAST_BEND = -1e-3

_TINY = 1e-9  # keeps logarithms finite
_FITTED_LENGTHS = np.arange(FITTED_FROM, STRETCHES + 1)  # in stretches
_LOG_SHARES = np.log(_FITTED_LENGTHS / STRETCHES)
# The multiples of the known length at which a forecast is worked out. Others are interpolated.
_TIMES = np.exp([0, *np.geomspace(1e-7, np.log(FURTHEST), 600)])


@dataclass(frozen=True)
class Evidence:
    """What is known of a vocabulary, with its words in classes that are equally widespread.

    Class i has ``sizes[i]`` words. Row i of ``chances`` has the chance that one of them lies in
    a random choice of `FITTED_FROM` stretches, of one more, and so on up to all.
    """

    tokens: int
    sizes: Floats
    chances: Floats
    unseen_share: float  # of the tokens of one stretch, those whose word is in no other
    drifts: bool = False

    @classmethod
    def of_text(
        cls, text: RunningText, tokens: int | None = None, documents: int = 1
    ) -> "Evidence":
        """From the first ``tokens`` of a text, or from all, which join so many ``documents``."""
        tokens = tokens or text.tokens
        edges = [tokens * index // STRETCHES for index in range(STRETCHES + 1)]
        is_in_stretch = np.array([text.counts(start, stop) > 0 for start, stop in pairwise(edges)])
        spread = np.sum(is_in_stretch, axis=0)  # for each word, the stretches that hold it
        spreads = np.arange(1, STRETCHES + 1)[:, None]
        missed = comb(STRETCHES - spreads, _FITTED_LENGTHS) / comb(STRETCHES, _FITTED_LENGTHS)
        confined_tokens = text.counts(0, tokens)[spread == 1].sum()
        return cls(
            tokens=tokens,
            sizes=np.bincount(spread, minlength=STRETCHES + 1)[1:].astype(float),
            chances=1 - missed,
            unseen_share=float(confined_tokens / tokens),
            drifts=drift.drifts(is_in_stretch, documents),
        )

    @classmethod
    def of_counts(cls, spectrum: Spectrum) -> "Evidence":
        """As if the tokens were in a random order. The unseen share is Good and Turing's."""
        hapaxes = spectrum.sizes[spectrum.counts == 1].sum()
        return cls(
            tokens=spectrum.tokens,
            sizes=spectrum.sizes,
            chances=chances_in_random_parts(spectrum, _FITTED_LENGTHS / STRETCHES),
            unseen_share=float(hapaxes / spectrum.tokens),
        )

    @property
    def types(self) -> int:
        return int(self.sizes.sum())

    @property
    def curve(self) -> Floats:
        """The average vocabulary at each of the fitted lengths."""
        return self.sizes @ self.chances

    def new_words(self, times: Floats, bend: Floats | None) -> Floats:
        """At so many ``times`` the length, before any correction for bias."""
        return extended(self.curve[None], times, bend)[0]

    def chance_variance(
        self, times: Floats, bend: Floats | None, rng: np.random.Generator
    ) -> Floats:
        """Of the log of the forecast's error, from chance in the counts alone."""
        sizes = rng.poisson(self.sizes, (REPLICATES, len(self.sizes))).astype(float)
        forecasts = extended(sizes @ self.chances, times, bend)
        # Where few new words are due, their number is itself a matter of chance.
        return np.log(forecasts + 0.5).var(axis=0) + 1 / (self.new_words(times, bend) + 1)


def chances_in_random_parts(spectrum: Spectrum, shares: Floats) -> Floats:
    """For each count, the chance that such a word lies in a random share of the tokens."""
    return 1 - (1 - shares) ** spectrum.counts[:, None]


def extended(curves: Floats, times: Floats, bend: Floats | None) -> Floats:
    """The new words at ``times``, for each row of vocabularies at the fitted lengths.

    With no ``bend``, each row keeps its own.
    """
    curves = np.maximum(curves, _TINY)
    slopes = np.diff(np.log(curves)) / np.diff(_LOG_SHARES)
    logits = logit(slopes.clip(_TINY, 1 - _TINY))
    midpoints = (_LOG_SHARES[1:] + _LOG_SHARES[:-1]) / 2

    if bend is None:
        bend = np.polyfit(midpoints, logits.T, 1)[0][:, None]
    bend = np.minimum(bend, LEAST_BEND)

    last_logit = logits.mean(axis=1, keepdims=True) - bend * midpoints.mean()
    later_logits = last_logit + bend * np.log(times)
    # The integral of the logistic slope is the rise in the log of the vocabulary.
    rise = (np.logaddexp(0, later_logits) - np.logaddexp(0, last_logit)) / bend
    return curves[:, -1:] * np.expm1(rise)


def types_ahead(
    evidence: Evidence, lengths: Floats, calibration: Calibration, rng: np.random.Generator
) -> Floats:
    """The vocabulary at total ``lengths``, in three rows: lower limit, figure and upper limit."""
    more_tokens = lengths - evidence.tokens
    times = 1 + more_tokens / evidence.tokens
    band = _band_of_new_words(evidence, calibration, rng)
    new_words = np.array([np.interp(times, _TIMES, row) for row in band])
    return evidence.types + np.minimum(new_words, more_tokens)


def _band_of_new_words(
    evidence: Evidence, calibration: Calibration, rng: np.random.Generator
) -> Floats:
    bend = calibration.bend_at(np.array(evidence.tokens))
    new_words = evidence.new_words(_TIMES, bend) * np.exp(calibration.bias)
    by_chance = Z_95 * np.sqrt(evidence.chance_variance(_TIMES, bend, rng))
    sd = calibration.sd_at(_TIMES)
    lower = (new_words + 1) * np.exp(-np.hypot(calibration.below * sd, by_chance)) - 1
    upper = (new_words + 1) * np.exp(np.hypot(calibration.above * sd, by_chance)) - 1
    band = np.array([lower, new_words, upper]).clip(0)
    return np.maximum.accumulate(band, axis=1)  # a vocabulary never shrinks
