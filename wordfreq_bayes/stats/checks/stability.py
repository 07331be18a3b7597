"""Does ρ hold still along a text? The yardstick is the same text with its tokens shuffled."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import fdtrc

from ...counts import Spectrum
from ..models.yule_simon.mle import fixed_point_mle
from ..models.yule_simon.together import Spectra
from ..text.subsample import subsample
from ..text.windows import RunningText

FEWEST_STRETCHES, MOST_STRETCHES = 3, 20
SHORTEST_STRETCH, LONGEST_STRETCH = 500, 50_000
# The shuffles give the yardstick at least this many degrees of freedom.
FREEDOM = 100


@dataclass(frozen=True)
class Stability:
    """The MLE in consecutive stretches of equal length, and how much it varies."""

    stretch_tokens: int
    rho: tuple[float, ...]
    observed_sd: float
    shuffled_sd: float
    model_sd: float  # the standard error of one stretch, given the model
    p_value: float  # that shuffled tokens would vary as much

    @property
    def varies(self) -> bool:
        return self.p_value < 0.05


def usual_stretch(tokens: int) -> int:
    """A round length that gives a text of ``tokens`` at least five stretches."""
    fifth = min(tokens // 5, LONGEST_STRETCH)
    return max(fifth - fifth % 10 ** (len(str(fifth)) - 1), SHORTEST_STRETCH)


def tokens_needed(stretch_tokens: int | None = None) -> int:
    """How much of a text's order is looked at."""
    return MOST_STRETCHES * (stretch_tokens or LONGEST_STRETCH)


def along(
    text: RunningText, tokens: int, min_count: int, rng: np.random.Generator
) -> Stability | None:
    """None where the stretches of ``tokens`` are too few, or one of them has no MLE."""
    count = min(text.tokens // tokens, MOST_STRETCHES)
    stretches = [text.counts(at * tokens, (at + 1) * tokens) for at in range(count)]
    if count < FEWEST_STRETCHES or any(counts.max() <= min_count for counts in stretches):
        return None
    spectra = (Spectrum.from_counts(counts).at_least(min_count) for counts in stretches)
    fits = [fixed_point_mle(spectrum, min_count) for spectrum in spectra]
    rho, se = np.array([(fit.rho, fit.se) for fit in fits]).T

    pooled, shuffles = np.sort(np.sum(stretches, axis=0)), math.ceil(FREEDOM / (count - 1))
    dealt = (hand for _ in range(shuffles) for hand in _dealt(pooled[pooled > 0], tokens, rng))
    shuffled = Spectra.of(dealt, min_count).mles().reshape(shuffles, count)
    if np.isnan(shuffled).any():
        return None
    # In a shuffled text log ρ is as good as normal, so the ratio of the variances has an F law.
    observed, by_chance = np.log(rho).var(), np.log(shuffled).var(axis=1).mean()
    ratio = observed / max(by_chance, 1e-12)
    return Stability(
        stretch_tokens=tokens,
        rho=tuple(rho.tolist()),
        observed_sd=float(rho.std(ddof=1)),
        shuffled_sd=float(np.sqrt(shuffled.var(axis=1, ddof=1).mean())),
        model_sd=float(np.sqrt(np.mean(se**2))),
        p_value=float(fdtrc(count - 1, shuffles * (count - 1), ratio)),
    )


def _dealt(
    counts: NDArray[np.int64], tokens: int, rng: np.random.Generator
) -> Iterator[NDArray[np.int64]]:
    """The stretches of a shuffled text, drawn from its counts alone."""
    while counts.any():
        yield (hand := subsample(counts, tokens, rng))
        counts = counts - hand
