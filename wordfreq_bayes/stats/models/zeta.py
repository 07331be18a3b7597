"""The pure power law, and Mandelbrot's shifted form of it."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ...counts import Floats
from .distribution import Family

SUMMED_TERMS = 24


@dataclass(frozen=True)
class Zeta(Family):
    """P(K = k) ∝ k^−s."""

    name = "zeta"
    label = "zeta"
    starts: ClassVar = [(0.0,)]
    bounds: ClassVar = [(-10, 15)]

    s: float

    @classmethod
    def at(cls, free: Floats, min_count: int) -> "Zeta":
        return cls(min_count=min_count, s=1 + float(np.exp(free[0])))

    def log_weight(self, k: Floats) -> Floats:
        return -self.s * np.log(k)

    def log_weight_from(self, k: Floats) -> Floats:
        return log_hurwitz_zeta(self.s, k)


@dataclass(frozen=True)
class ZipfMandelbrot(Family):
    """P(K = k) ∝ (k + q)^−s, with q > −1."""

    name = "zipf-mandelbrot"
    label = "Zipf–Mandelbrot"
    starts: ClassVar = [(0.0, 0.0), (1.5, 3.0)]
    bounds: ClassVar = [(-10, 12), (-15, 35)]

    s: float
    q: float

    @classmethod
    def at(cls, free: Floats, min_count: int) -> "ZipfMandelbrot":
        return cls(min_count=min_count, s=1 + float(np.exp(free[0])), q=float(np.expm1(free[1])))

    def log_weight(self, k: Floats) -> Floats:
        return -self.s * np.log(k + self.q)

    def log_weight_from(self, k: Floats) -> Floats:
        return log_hurwitz_zeta(self.s, k + self.q)


def log_hurwitz_zeta(s: float | Floats, q: Floats) -> Floats:
    """log Σ_{j ≥ 0} (q + j)^−s. SciPy's zeta underflows at the large s of light-tailed data."""
    # Every term is taken relative to the first, q^−s.
    log_ratios = np.log1p(np.arange(SUMMED_TERMS) / q[..., None])
    head = np.exp(-np.asarray(s)[..., None] * log_ratios).sum(axis=-1)

    # Euler–Maclaurin gives the rest. Where s is too large for it, the rest is negligible.
    end = q + SUMMED_TERMS
    next_term = np.exp(-s * np.log1p(SUMMED_TERMS / q))
    correction = s / end / 12 * (1 - (s + 1) / end * (s + 2) / end / 60)
    rest = (end / (s - 1) + 0.5 + correction) * next_term
    return np.log(head + rest) - s * np.log(q)
