"""The pure power law, ∝ k^−s."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ...counts import Floats
from .model import Family


@dataclass(frozen=True)
class Zeta(Family):
    name = "zeta"
    label = "zeta"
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


def log_hurwitz_zeta(s: float | Floats, q: Floats) -> Floats:
    """log Σ_{j ≥ 0} (q + j)^−s. SciPy's zeta underflows at the large s of light-tailed data."""
    terms = 24
    logs = np.log1p(np.arange(terms) / q[..., None])
    head = np.exp(-np.asarray(s)[..., None] * logs).sum(axis=-1)
    end = q + terms
    # Euler–Maclaurin for the rest. Where s is too large for it, the rest is negligible.
    rest = end / (s - 1) + 0.5 + s / end / 12 * (1 - (s + 1) / end * (s + 2) / end / 60)
    return np.log(head + rest * np.exp(-s * np.log1p(terms / q))) - s * np.log(q)
