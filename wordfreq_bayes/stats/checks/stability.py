"""Does ρ hold still along a text? The yardstick is the same text with its tokens shuffled."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from scipy.special import fdtrc

from ...counts import Floats, Spectrum
from ..models.yule_simon.fit import fixed_point_mle
from ..models.yule_simon.together import Spectra
from ..text.subsample import subsample
from ..text.windows import RunningText
from .goodness import SIGNIFICANCE

FEWEST_STRETCHES = 3
MOST_STRETCHES = 20
SHORTEST_STRETCH = 500
LONGEST_STRETCH = 50_000
# The shuffles give the yardstick at least this many degrees of freedom.
FREEDOM = 100
# Shuffles of a text with very few words can all be alike, and the test divides by their variance.
LEAST_VARIANCE = 1e-12


@dataclass(frozen=True)
class Stability:
    """The MLE in consecutive stretches of equal length, and how much it varies."""

    stretch_tokens: int
    rho: tuple[float, ...]
    observed_sd: float
    shuffled_sd: float
    model_sd: float  # the standard error of one stretch, given the model
    p_value: float  # that shuffled tokens would vary as much
    varies: bool = field(repr=False)  # more than chance would explain


def varies(p_value: float) -> bool:
    return p_value < SIGNIFICANCE


def usual_stretch(tokens: int) -> int:
    """A round length that gives a text of ``tokens`` at least five stretches."""
    fifth = min(tokens // 5, LONGEST_STRETCH)
    leading_unit = 10 ** (len(str(fifth)) - 1)
    return max(fifth - fifth % leading_unit, SHORTEST_STRETCH)


def tokens_needed(stretch_tokens: int | None = None) -> int:
    """How much of a text's order is looked at."""
    longest = stretch_tokens or LONGEST_STRETCH
    return MOST_STRETCHES * longest


def along(
    text: RunningText, tokens: int, min_count: int, rng: np.random.Generator
) -> Stability | None:
    """None where the stretches of ``tokens`` are too few, or one of them has no MLE."""
    number = min(text.tokens // tokens, MOST_STRETCHES)
    if number < FEWEST_STRETCHES:
        return None
    stretches = [text.counts(start, start + tokens) for start in range(0, number * tokens, tokens)]
    if any(counts.max() <= min_count for counts in stretches):
        return None
    spectra = [Spectrum.from_counts(counts).at_least(min_count) for counts in stretches]
    mles = [fixed_point_mle(spectrum, min_count) for spectrum in spectra]
    rho = np.array([mle.rho for mle in mles])
    se = np.array([mle.se for mle in mles])

    shuffled = _shuffled_mles(stretches, tokens, min_count, rng)
    if np.isnan(shuffled).any():
        return None
    # In a shuffled text log ρ is as good as normal, so the ratio of the variances has an F law.
    variance_by_chance = max(np.log(shuffled).var(axis=1).mean(), LEAST_VARIANCE)
    ratio = np.log(rho).var() / variance_by_chance
    p_value = float(fdtrc(number - 1, len(shuffled) * (number - 1), ratio))
    return Stability(
        stretch_tokens=tokens,
        rho=tuple(rho.tolist()),
        observed_sd=float(rho.std(ddof=1)),
        shuffled_sd=float(np.sqrt(shuffled.var(axis=1, ddof=1).mean())),
        model_sd=float(np.sqrt(np.mean(se**2))),
        p_value=p_value,
        varies=varies(p_value),
    )


def _shuffled_mles(
    stretches: Sequence[NDArray[np.int64]], tokens: int, min_count: int, rng: np.random.Generator
) -> Floats:
    """The MLE of each stretch, with a row for each shuffle of their tokens."""
    pooled = np.sort(np.sum(stretches, axis=0))
    pooled = pooled[pooled > 0]
    shuffles = math.ceil(FREEDOM / (len(stretches) - 1))
    dealt = (stretch for _ in range(shuffles) for stretch in _dealt(pooled, tokens, rng))
    return Spectra.of(dealt, min_count).mles().reshape(shuffles, len(stretches))


def _dealt(
    counts: NDArray[np.int64], tokens: int, rng: np.random.Generator
) -> Iterator[NDArray[np.int64]]:
    """The stretches of a shuffled text, drawn from its counts alone."""
    while counts.any():
        stretch = subsample(counts, tokens, rng)
        yield stretch
        counts = counts - stretch
