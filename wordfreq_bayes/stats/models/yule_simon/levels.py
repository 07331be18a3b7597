"""The likelihood by levels: ρ^n ∏_j (ρ + j)^−N_j, where N_j words occur at least j times.

Low levels are shared by many words and are kept one by one. The few words that rise above
the cut are kept word by word. The split changes the cost and never the value.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import digamma, zeta

from ....counts import Floats, Spectrum


@dataclass(frozen=True)
class Levels:
    levels: Floats  # j, from the least count up to the cut
    reaching: Floats  # N_j
    tail_counts: Floats  # the distinct counts above the cut
    tail_sizes: Floats  # and how many words have each

    @classmethod
    def of(cls, spectrum: Spectrum, min_count: int, tail_cost: Floats) -> "Levels":
        """Split where it is cheapest. A level costs 1; distinct count i costs ``tail_cost[i]``."""
        cuts = np.append(min_count, spectrum.counts)
        left_in_tail = np.append(np.cumsum(tail_cost[::-1])[::-1], 0)
        cut = cuts[np.argmin(cuts + left_in_tail)]
        levels = np.arange(min_count, cut + 1)
        tail = spectrum.counts > cut
        return cls(levels, spectrum.reaching(levels), spectrum.counts[tail], spectrum.sizes[tail])

    @classmethod
    def for_sums(cls, spectrum: Spectrum, min_count: int) -> "Levels":
        """The split for sums, in which a special function costs as much as twenty divisions."""
        return cls.of(spectrum, min_count, np.full(len(spectrum.counts), 20.0))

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
        return float(rho * (low + max(self._tail_sum(rho) - rho * self.tail_sizes @ squares, 0)))

    def _tail_sum(self, rho: float) -> float:
        steps = digamma(self.tail_counts + (rho + 1)) - digamma(rho + self.cut + 1)
        return float(self.tail_sizes @ steps)

    def peak(self, shape: float = 0, rate: float = 0, start: float = 1) -> float:
        """The ρ that maximises likelihood × ρ^shape e^(−rate ρ), by Newton's method in log ρ.

        The function is concave there, so the sign of the slope brackets the answer.
        """
        low, at, high = -np.inf, np.log(start), np.inf
        for _ in range(200):
            rho = float(np.exp(at))
            step = (self.score(rho) + shape - rate * rho) / (self.information(rho) + rate * rho)
            if abs(step) < 1e-10:
                break
            low, high = (at, high) if step > 0 else (low, at)
            at += min(max(step, -2), 2)
            if not low < at < high:
                at = (low + high) / 2
        return rho
