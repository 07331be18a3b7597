"""The rows of a regression, and each one's likelihood as a function of its log ρ."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.special import betaln, digamma, zeta

from ...counts import Floats

# With a least count m, a row's likelihood is ρ / ((ρ + m) ⋯ (ρ + k)) times a constant. So many
# factors are multiplied out; past them Stirling's series is good to 1e-11.
SHORT = 12
# Past this log ρ the product would overflow, and the log-likelihood is a straight line.
STRAIGHT = 50


@dataclass(frozen=True)
class Rows:
    """The data with equal rows merged, in falling order of count."""

    counts: Floats
    design: Floats
    weights: Floats
    position: NDArray[np.intp]  # of each original row among the merged
    min_count: int = 1
    groups: Floats | None = None  # numbered from 1; a minus turns the group's intercept round

    @classmethod
    def merge(
        cls, counts: Floats, design: Floats, weights: Floats | None = None, min_count: int = 1,
        groups: Floats | None = None,
    ) -> "Rows":  # fmt: skip
        whole = design if groups is None else np.column_stack([design, groups])
        # Sorting one number a row is far cheaper than sorting rows; a clash is checked for.
        mixing = np.sqrt(np.arange(whole.shape[1]) + np.pi)
        key = np.einsum("ij,j->i", whole, mixing) + np.log(counts)
        _, first, position = np.unique(key, return_index=True, return_inverse=True)
        twin = first[position]
        all_differ = len(first) == len(counts)
        if all_differ or (counts[twin] != counts).any() or (whole[twin] != whole).any():
            first = position = np.arange(len(counts))
        order = np.argsort(-counts[first], kind="stable")
        rank = np.empty_like(order)
        rank[order] = np.arange(len(order))
        kept, totals = first[order], np.bincount(position, weights)[order].astype(float)
        groups = None if groups is None else groups[kept]
        return cls(counts[kept], design[kept], totals, rank[position], min_count, groups)

    @classmethod
    def logistic(
        cls, holds: NDArray[np.bool_], design: Floats, weights: Floats, groups: Floats | None
    ) -> "Rows":
        """A count of 1 has the chance ρ / (1 + ρ), so such rows make a logistic regression."""
        signs = np.where(holds, 1.0, -1.0)
        groups = None if groups is None else signs * groups
        return cls.merge(np.ones(len(signs)), signs[:, None] * design, weights, groups=groups)

    @cached_property
    def factors(self) -> Floats:
        return self.counts - (self.min_count - 1)

    @cached_property
    def _having(self) -> list[int]:
        """Entry j is the number of rows, all at the top, that have more than j factors."""
        return np.searchsorted(-self.factors, -np.arange(SHORT + 1)).tolist()

    def log_products(self, log_rho: Floats) -> Floats:
        """log ρ less the log-likelihood, but for a constant. It overwrites the (rows, points)."""
        least, excess = self.min_count, None
        if not log_rho.max() <= STRAIGHT:
            excess = self.factors[:, None] * np.maximum(log_rho - STRAIGHT, 0)
            np.minimum(log_rho, STRAIGHT, out=log_rho)
        rho = np.exp(log_rho, out=log_rho)
        product = rho + least
        for level, top in enumerate(self._having[1:SHORT], least + 1):
            product[:top] *= rho[:top] + level
        logs = np.log(product, out=product)
        if top := self._having[SHORT]:
            logs[:top] += _log_rising(rho[:top] + (SHORT + least), self.factors[:top, None] - SHORT)
        return logs if excess is None else logs + excess

    def slopes(self, log_rho: Floats) -> Floats:
        """Of the log-likelihood. The rows are the last axis."""
        rho, least, top = np.exp(np.minimum(log_rho, STRAIGHT)), self.min_count, self._having[1]
        slopes, high, counts = least / (rho + least), rho[..., :top], self.counts[:top]
        steps = digamma(high + (counts + 1)) - digamma(high + (least + 1))
        if top and high.max() + least > 1e5:  # where that difference is mostly rounding
            nearly = np.log1p((counts - least) / (high + (least + 0.5)))
            steps = np.where(high + least > 1e5, nearly, steps)
        slopes[..., :top] -= high * steps
        return slopes

    def curvatures(self, log_rho: Floats) -> Floats:
        """Minus the second derivative, Σ_{m ≤ j ≤ k} ρ j / (ρ + j)²."""
        rho = np.exp(np.minimum(log_rho, STRAIGHT))
        sums = np.zeros_like(rho)
        for level, top in enumerate(self._having[:SHORT], self.min_count):
            sums[:top] += level / (rho[:top] + level) ** 2
        top = self._having[SHORT]
        low, high = rho[:top] + (SHORT + self.min_count), rho[:top] + self.counts[:top] + 1
        rest = digamma(high) - digamma(low) - rho[:top] * (zeta(2, low) - zeta(2, high))
        sums[:top] += np.where(rho[:top] < 1e6 * self.counts[:top], np.maximum(rest, 0), 0)
        return rho * sums


def row_loglik(counts: Floats, log_rho: Floats, min_count: int = 1) -> Floats:
    rho = np.exp(np.minimum(log_rho, 700))
    overflow = np.maximum(log_rho - 700, 0) * (counts - min_count + 1)
    # The chance of reaching the least count, ρ B(m, ρ), written so that ρ may underflow.
    reached = betaln(min_count, rho + 1) + np.log(min_count + rho) if min_count > 1 else 0
    return log_rho + betaln(counts, rho + 1) - overflow - reached


def _log_rising(x: Floats, terms: Floats) -> Floats:
    """log Γ(x + terms) − log Γ(x), less the part without x, which would drown the rest."""

    def correction(z: Floats) -> Floats:
        inverse = 1 / z
        square = inverse * inverse
        return inverse * (1 / 12 - square * (1 / 360 - square / 1260))

    ratio = x / terms
    return (
        (x - 0.5) * np.log1p(1 / ratio)
        + terms * np.log1p(ratio)
        + correction(x + terms)
        - correction(x)
    )
