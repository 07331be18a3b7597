"""A lognormal variable, rounded to the nearest whole number."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy.special import log_ndtr

from ...counts import Floats
from .distribution import Family

# Above this count a cell is so narrow that the difference across it is all rounding error.
NARROW_CELL = 1e4


@dataclass(frozen=True)
class Lognormal(Family):
    name = "lognormal"
    label = "lognormal"
    starts: ClassVar = [(0.5, 1.0), (-1.0, 0.0)]
    bounds: ClassVar = [(-1e6, 1e3), (-5, 6)]

    mu: float
    sigma: float

    @classmethod
    def at(cls, free: Floats, min_count: int) -> "Lognormal":
        # Power-law data send μ to −∞ and σ to ∞ along a curved ridge. The slope of the
        # log density at the cut stays finite, and in it the ridge is straight.
        slope = float(free[0])
        sigma = float(np.exp(free[1]))
        mu = float(np.log(min_count - 0.5)) - slope * sigma**2
        return cls(min_count=min_count, mu=mu, sigma=sigma)

    def log_weight(self, k: Floats) -> Floats:
        low = self._standardised(k - 0.5)
        high = self._standardised(k + 0.5)
        # Mirror the cell into the lower tail, where log_ndtr keeps its precision.
        near = log_ndtr(np.minimum(high, -low))
        far = log_ndtr(np.minimum(low, -high))
        with np.errstate(divide="ignore"):
            difference = near + np.log(-np.expm1(np.minimum(far - near, 0)))
        density = -(self._standardised(k) ** 2) / 2 - np.log(k * self.sigma * np.sqrt(2 * np.pi))
        return np.where(k > NARROW_CELL, density, difference)

    def log_weight_from(self, k: Floats) -> Floats:
        return log_ndtr(-self._standardised(k - 0.5))

    def _standardised(self, x: Floats) -> Floats:
        return (np.log(x) - self.mu) / self.sigma
