"""Does ρ hold still along a text? The model treats words as independent draws; they are not."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from ...counts import Spectrum
from ..models.yule_simon.mle import fixed_point_mle

FEWEST_STRETCHES, MOST_STRETCHES = 3, 20
SHORTEST_STRETCH, LONGEST_STRETCH = 500, 50_000


@dataclass(frozen=True)
class Stability:
    """The MLE in consecutive stretches of equal length, and the spread that the model implies."""

    stretch_tokens: int
    rho: tuple[float, ...]
    observed_sd: float
    model_sd: float
    p_value: float  # of Cochran's Q: that the stretches share one ρ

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


def across(stretches: Sequence[Spectrum], min_count: int = 1) -> Stability | None:
    """None where the stretches are too few, or one of them has no MLE."""
    if len(stretches) < FEWEST_STRETCHES or any(s.counts[-1] <= min_count for s in stretches):
        return None
    fits = [fixed_point_mle(stretch.at_least(min_count), min_count) for stretch in stretches]
    rho, se = np.array([(fit.rho, fit.se) for fit in fits]).T
    q = np.sum(((rho - np.average(rho, weights=se**-2)) / se) ** 2)
    return Stability(
        stretch_tokens=stretches[0].tokens,
        rho=tuple(rho.tolist()),
        observed_sd=float(rho.std(ddof=1)),
        model_sd=float(np.sqrt(np.mean(se**2))),
        p_value=float(chdtrc(len(rho) - 1, q)),
    )
