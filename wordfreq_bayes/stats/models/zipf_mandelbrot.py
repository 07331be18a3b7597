"""The Zipf–Mandelbrot law, ∝ (k + q)^−s with q > −1."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ...counts import Floats
from .model import Family
from .zeta import log_hurwitz_zeta


@dataclass(frozen=True)
class ZipfMandelbrot(Family):
    name = "zipf-mandelbrot"
    label = "Zipf–Mandelbrot"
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
