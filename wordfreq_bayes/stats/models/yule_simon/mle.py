"""The maximum-likelihood estimate of ρ, by the fixed-point iteration of Garcia Garcia (2011)."""

import math
from dataclasses import dataclass

from ....counts import Spectrum
from .levels import Levels

MOST_ITERATIONS = 500
TOLERANCE = 1e-10


@dataclass(frozen=True)
class Mle:
    """``rho`` is None where every count is the least possible: the likelihood then has no peak."""

    rho: float | None
    se: float | None
    iterations: int


def fixed_point_mle(spectrum: Spectrum, min_count: int = 1) -> Mle:
    """Iterate ρ ← n / Σ_i [ψ(ρ + k_i + 1) − ψ(ρ + m)]. The error is the observed one."""
    if spectrum.counts[-1] == min_count:
        return Mle(None, None, 0)
    levels = Levels.for_sums(spectrum, min_count)
    rho, change, iterations = 1.0, math.inf, 0
    while change > TOLERANCE and iterations < MOST_ITERATIONS:
        previous, rho = rho, levels.types / levels.harmonic_sum(rho)
        change = abs(rho / previous - 1)
        iterations += 1
    if change > TOLERANCE:
        # The iteration needs some 20 ρ steps, so at a large ρ Newton's method finishes it.
        rho = levels.peak(start=rho)
    return Mle(rho, rho / math.sqrt(levels.information(rho)), iterations)
