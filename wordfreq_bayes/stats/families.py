"""The rival distributions, each on the whole numbers from ``min_count`` up."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy.special import betaln, log_ndtr

from ..counts import Floats


@dataclass(frozen=True)
class Family(ABC):
    """A member of a family. Its other fields are its parameters."""

    name: ClassVar[str]
    # Where to start and how far to go, in the free coordinates that `at` takes.
    starts: ClassVar[list[tuple[float, ...]]]
    bounds: ClassVar[list[tuple[float, float]]]

    min_count: int

    @classmethod
    @abstractmethod
    def at(cls, free: Floats, min_count: int) -> "Family":
        """The member at a point of the space in which the likelihood is searched."""

    @abstractmethod
    def log_weight(self, k: Floats) -> Floats:
        """log P(K = k), up to a constant."""

    @abstractmethod
    def log_weight_from(self, k: Floats) -> Floats:
        """log P(K ≥ k), up to the same constant."""

    def logpmf(self, k: Floats) -> Floats:
        return self.log_weight(k) - self.log_weight_from(np.array(float(self.min_count)))

    def sf(self, k: Floats) -> Floats:
        """P(K > k), for k ≥ min_count − 1."""
        total = self.log_weight_from(np.array(float(self.min_count)))
        return np.exp(self.log_weight_from(k + 1) - total)


def log_hurwitz_zeta(s: float, q: Floats) -> Floats:
    """log Σ_{j ≥ 0} (q + j)^−s. SciPy's zeta underflows at the large s of light-tailed data."""
    terms = 24
    head = np.exp(-s * np.log1p(np.arange(terms) / q[..., None])).sum(axis=-1)
    end = q + terms
    # Euler–Maclaurin for the rest. Where s is too large for it, the rest is negligible.
    rest = end / (s - 1) + 0.5 + s / end / 12 * (1 - (s + 1) / end * (s + 2) / end / 60)
    return np.log(head + rest * np.exp(-s * np.log1p(terms / q))) - s * np.log(q)


@dataclass(frozen=True)
class Zeta(Family):
    """The pure power law, ∝ k^−s."""

    name = "zeta"
    starts: ClassVar = [(0.0,)]
    bounds: ClassVar = [(-10, 15)]

    s: float

    @classmethod
    def at(cls, free: Floats, min_count: int) -> "Zeta":
        return cls(min_count, 1 + float(np.exp(free[0])))

    def log_weight(self, k: Floats) -> Floats:
        return -self.s * np.log(k)

    def log_weight_from(self, k: Floats) -> Floats:
        return log_hurwitz_zeta(self.s, k)


@dataclass(frozen=True)
class ZipfMandelbrot(Family):
    """∝ (k + q)^−s with q > −1."""

    name = "zipf-mandelbrot"
    starts: ClassVar = [(0.0, 0.0), (1.5, 3.0)]
    bounds: ClassVar = [(-10, 12), (-15, 35)]

    s: float
    q: float

    @classmethod
    def at(cls, free: Floats, min_count: int) -> "ZipfMandelbrot":
        return cls(min_count, 1 + float(np.exp(free[0])), float(np.expm1(free[1])))

    def log_weight(self, k: Floats) -> Floats:
        return -self.s * np.log(k + self.q)

    def log_weight_from(self, k: Floats) -> Floats:
        return log_hurwitz_zeta(self.s, k + self.q)


@dataclass(frozen=True)
class Waring(Family):
    """B(k − 1 + c, ρ + 1) / B(c, ρ), which is Yule–Simon at c = 1."""

    name = "waring"
    starts: ClassVar = [(0.0, 0.0), (1.5, 3.0)]
    bounds: ClassVar = [(-10, 12), (-15, 35)]

    rho: float
    c: float

    @classmethod
    def at(cls, free: Floats, min_count: int) -> "Waring":
        return cls(min_count, *np.exp(free).tolist())

    def log_weight(self, k: Floats) -> Floats:
        return betaln(k - 1 + self.c, self.rho + 1)

    def log_weight_from(self, k: Floats) -> Floats:
        return betaln(k - 1 + self.c, self.rho)


@dataclass(frozen=True)
class Lognormal(Family):
    """A lognormal variable, rounded to the nearest whole number."""

    name = "lognormal"
    starts: ClassVar = [(0.5, 1.0), (-1.0, 0.0)]
    bounds: ClassVar = [(-1e6, 1e3), (-5, 6)]

    mu: float
    sigma: float

    @classmethod
    def at(cls, free: Floats, min_count: int) -> "Lognormal":
        # Power-law data send μ to −∞ and σ to ∞ along a curved ridge. The slope of the
        # log density at the cut stays finite, and in it the ridge is straight.
        slope, sigma = float(free[0]), float(np.exp(free[1]))
        return cls(min_count, float(np.log(min_count - 0.5)) - slope * sigma**2, sigma)

    def log_weight(self, k: Floats) -> Floats:
        low, high = self._standard(k - 0.5), self._standard(k + 0.5)
        # Mirror into the lower tail, where log_ndtr keeps its precision.
        near, far = log_ndtr(np.minimum(high, -low)), log_ndtr(np.minimum(low, -high))
        with np.errstate(divide="ignore"):
            difference = near + np.log(-np.expm1(np.minimum(far - near, 0)))
        # A narrow cell's difference is all rounding, but its density is as good as constant.
        density = -(self._standard(k) ** 2) / 2 - np.log(k * self.sigma * np.sqrt(2 * np.pi))
        return np.where(k > 1e4, density, difference)

    def log_weight_from(self, k: Floats) -> Floats:
        return log_ndtr(-self._standard(k - 0.5))

    def _standard(self, x: Floats) -> Floats:
        return (np.log(x) - self.mu) / self.sigma


RIVALS: tuple[type[Family], ...] = (Zeta, ZipfMandelbrot, Waring, Lognormal)
