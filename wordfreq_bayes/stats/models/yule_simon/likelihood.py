"""The likelihood of ρ, its derivatives in log ρ, and Newton's method for its peak.

If N_j of the n words occur at least j times, the likelihood is ρ^n ∏_j (ρ + j)^−N_j.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaln, digamma, zeta

from ....counts import Floats, Spectrum

MOST_NEWTON_STEPS = 200
LONGEST_NEWTON_STEP = 2  # in log ρ
# A special function costs as much as this many divisions.
SPECIAL_FUNCTION_COST = 20.0
# Fisher's information is summed over this many levels, and integrated over the rest.
INFORMATION_LEVELS = 2000


def log_likelihood(spectrum: Spectrum, rho: ArrayLike, min_count: int = 1) -> Floats:
    """The log-likelihood at each of ``rho``."""
    rho = np.asarray(rho, dtype=float)
    unscaled = betaln(spectrum.counts, rho[..., None] + 1) @ spectrum.sizes
    return unscaled - spectrum.types * betaln(min_count, rho)


def newton_peak(
    step_at: Callable[[Floats], Floats], start: Floats, tolerance: float = 1e-8
) -> Floats:
    """For each of many functions that are concave in log ρ, the ρ at which it peaks.

    ``step_at`` takes a ρ for each, and gives its slope in log ρ over its curvature. The sign of
    the slope brackets the peak, and a step that would leave the bracket halves it instead.
    """
    log_rho = np.log(start)
    low = np.full_like(log_rho, -np.inf)
    high = np.full_like(log_rho, np.inf)
    for _ in range(MOST_NEWTON_STEPS):
        step = step_at(np.exp(log_rho)).clip(-LONGEST_NEWTON_STEP, LONGEST_NEWTON_STEP)
        low = np.where(step > 0, log_rho, low)
        high = np.where(step > 0, high, log_rho)

        proposed = log_rho + step
        is_safe = ((low < proposed) & (proposed < high)) | (np.abs(step) < tolerance)
        previous = log_rho
        log_rho = np.where(is_safe, proposed, (low + high) / 2)
        if (np.abs(log_rho - previous) < tolerance).all():
            break
    return np.exp(log_rho)


def level_sums(rho: Floats, first: ArrayLike, last: Floats) -> tuple[Floats, Floats]:
    """What the levels j from ``first`` to ``last`` of one word add to the likelihood's derivatives.

    Σ ρ / (ρ + j) is what they take from its slope in log ρ, and Σ ρ j / (ρ + j)² is their
    curvature. The curvature only steers Newton's method, so ψ′(x) ≈ 1 / (x − ½) is close enough.
    """
    low = rho + np.asarray(first)
    high = rho + last + 1
    drag = rho * (digamma(high) - digamma(low))
    squares = 1 / (low - 0.5) - 1 / (high - 0.5)
    return drag, np.abs(drag - rho**2 * squares)


def jeffreys_log_density(log_rho: Floats, min_count: int = 1) -> Floats:
    """Jeffreys' prior in log ρ: the root of Fisher's information, Σ_j P(K ≥ j) ρ j / (ρ + j)²."""
    rho = np.exp(log_rho)
    column = rho[..., None]
    levels = np.arange(min_count, min_count + INFORMATION_LEVELS, dtype=float)
    survival = np.cumprod(levels / (levels + column), axis=-1)
    summed = (survival * column / (levels + column)).sum(axis=-1)

    edge = levels[-1] + 0.5
    integrated = survival[..., -1] * (rho * (edge + 1) + edge) / ((rho + 1) * (rho + edge))
    return np.log(summed + integrated) / 2


@dataclass(frozen=True)
class Levels:
    """One spectrum, split at a cut. The split changes the cost of a sum and never its value.

    Low levels are shared by many words and are kept one by one. The few words that rise above
    the cut are kept word by word.
    """

    levels: Floats  # j, from the least count up to the cut
    reaching: Floats  # N_j
    tail_counts: Floats  # the distinct counts above the cut
    tail_sizes: Floats  # and how many words have each

    @classmethod
    def of(cls, spectrum: Spectrum, min_count: int, tail_cost: Floats) -> "Levels":
        """Split where it is cheapest. A level costs 1; distinct count i costs ``tail_cost[i]``."""
        cuts = np.append(min_count, spectrum.counts)
        cost_above = np.append(np.cumsum(tail_cost[::-1])[::-1], 0)
        cut = cuts[np.argmin(cuts + cost_above)]
        levels = np.arange(min_count, cut + 1)
        in_tail = spectrum.counts > cut
        return cls(
            levels=levels,
            reaching=spectrum.reaching(levels),
            tail_counts=spectrum.counts[in_tail],
            tail_sizes=spectrum.sizes[in_tail],
        )

    @classmethod
    def for_sums(cls, spectrum: Spectrum, min_count: int) -> "Levels":
        """The split that makes the sums below cheapest."""
        return cls.of(spectrum, min_count, np.full(len(spectrum.counts), SPECIAL_FUNCTION_COST))

    @property
    def types(self) -> float:
        return float(self.reaching[0])

    @property
    def cut(self) -> float:
        return float(self.levels[-1])

    def harmonic_sum(self, rho: float) -> float:
        """Σ_j N_j / (ρ + j), which is Σ_i ψ(ρ + k_i + 1) − ψ(ρ + m)."""
        return float(self.reaching @ (1 / (rho + self.levels))) + self._tail_sum(rho)

    def score(self, rho: float) -> float:
        """The slope of the log-likelihood in log ρ: n − ρ Σ_j N_j / (ρ + j)."""
        # The first level is taken out of n by hand; at a large ρ the two nearly cancel.
        first = self.types * self.levels[0] / (rho + self.levels[0])
        higher = self.reaching[1:] @ (1 / (rho + self.levels[1:])) + self._tail_sum(rho)
        return float(first - rho * higher)

    def information(self, rho: float) -> float:
        """Minus the second derivative in log ρ: Σ_j N_j ρ j / (ρ + j)², always positive."""
        low = self.reaching @ (self.levels / (rho + self.levels) ** 2)
        squares = zeta(2, rho + self.cut + 1) - zeta(2, rho + self.tail_counts + 1)
        tail = self._tail_sum(rho) - rho * self.tail_sizes @ squares
        return float(rho * (low + max(tail, 0)))

    def _tail_sum(self, rho: float) -> float:
        sums = digamma(self.tail_counts + (rho + 1)) - digamma(rho + self.cut + 1)
        return float(self.tail_sizes @ sums)

    def peak(self, shape: float = 0, rate: float = 0, start: float = 1) -> float:
        """The ρ that maximises the likelihood times ρ^shape e^(−rate ρ)."""

        def step_at(point: Floats) -> Floats:
            rho = float(point)
            slope = self.score(rho) + shape - rate * rho
            curvature = self.information(rho) + rate * rho
            return np.array(slope / curvature)

        return float(newton_peak(step_at, np.array(float(start))))
