"""A text's figure at some length, and the difference between two."""

import math
from dataclasses import dataclass, field

import numpy as np
from scipy.special import stdtrit

from ...counts import Floats


@dataclass(frozen=True)
class AtLength:
    """ρ at ``tokens``, averaged over ``subsamples`` windows or random subsamples."""

    tokens: int
    types: float  # the average vocabulary
    mean: float
    interval: tuple[float, float]
    se: float
    mle: float | None  # the average; None if a subsample has none
    subsamples: int
    draws: Floats = field(default_factory=lambda: np.empty(0), repr=False, compare=False)


def t_interval(centre: float, se: float, freedom: float) -> tuple[float, float]:
    reach = float(stdtrit(freedom, 0.975)) * se
    return centre - reach, centre + reach


def welch_interval(a: AtLength, b: AtLength, freedom: float) -> tuple[float, float]:
    """Of a − b, where each one's standard error has ``freedom`` degrees of freedom."""
    se, fourths = math.hypot(a.se, b.se), a.se**4 + b.se**4
    return t_interval(a.mean - b.mean, se, freedom * se**4 / fourths if fourths else freedom)
