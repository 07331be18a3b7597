"""Waring's distribution, B(k − 1 + c, ρ + 1) / B(c, ρ), which is Yule–Simon at c = 1."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy.special import betaln

from ...counts import Floats
from .model import Family


@dataclass(frozen=True)
class Waring(Family):
    name = "waring"
    label = "Waring"
    nests_yule_simon = True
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
