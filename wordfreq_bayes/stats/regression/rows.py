"""The rows of a regression, and each one's likelihood as a function of its log ρ.

With a least count m, the likelihood of a count k is ρ / ((ρ + m) ⋯ (ρ + k)) times a constant.
The terms of that product are called the row's factors.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.special import betaln, digamma, zeta

from ...counts import Floats

# So many factors are multiplied out. Past them Stirling's series is good to 1e-11.
SHORT = 12
# Past this log ρ the product would overflow, and the log-likelihood is a straight line.
STRAIGHT = 50
# Past this log ρ, ρ itself would overflow.
LARGEST_LOG_RHO = 700
# Past this argument a difference of digammas is mostly rounding error.
LARGEST_FOR_DIGAMMA = 1e5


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
        cls,
        counts: Floats,
        design: Floats,
        weights: Floats | None = None,
        min_count: int = 1,
        groups: Floats | None = None,
    ) -> "Rows":
        columns = design if groups is None else np.column_stack([design, groups])
        firsts, kind_of_row = _distinct_rows(counts, columns)
        order = np.argsort(-counts[firsts], kind="stable")
        rank = np.empty_like(order)
        rank[order] = np.arange(len(order))
        kept = firsts[order]
        return cls(
            counts=counts[kept],
            design=design[kept],
            weights=np.bincount(kind_of_row, weights)[order].astype(float),
            position=rank[kind_of_row],
            min_count=min_count,
            groups=None if groups is None else groups[kept],
        )

    @classmethod
    def logistic(
        cls, holds: NDArray[np.bool_], design: Floats, weights: Floats, groups: Floats | None
    ) -> "Rows":
        """The rows of a logistic regression for whether something holds.

        A count of 1 has the chance ρ / (1 + ρ), and with the row's sign turned 1 / (1 + ρ).
        """
        signs = np.where(holds, 1.0, -1.0)
        return cls.merge(
            counts=np.ones(len(signs)),
            design=signs[:, None] * design,
            weights=weights,
            groups=None if groups is None else signs * groups,
        )

    @cached_property
    def factors(self) -> Floats:
        """How many factors each row has."""
        return self.counts - (self.min_count - 1)

    @cached_property
    def _rows_with_more_than(self) -> list[int]:
        """Entry j is the number of rows, all at the top, that have more than j factors."""
        return np.searchsorted(-self.factors, -np.arange(SHORT + 1)).tolist()

    def log_products(self, log_rho: Floats) -> Floats:
        """The log of each row's product of factors, but for a constant.

        ``log_rho`` is (rows, points). The samplers spend their time here, so it is overwritten.
        """
        if log_rho.max() <= STRAIGHT:
            return self._moderate_log_products(log_rho)
        straight_part = self.factors[:, None] * np.maximum(log_rho - STRAIGHT, 0)
        np.minimum(log_rho, STRAIGHT, out=log_rho)
        return self._moderate_log_products(log_rho) + straight_part

    def _moderate_log_products(self, log_rho: Floats) -> Floats:
        rho = np.exp(log_rho, out=log_rho)
        products = rho + self.min_count
        for j in range(1, SHORT):
            top = self._rows_with_more_than[j]
            products[:top] *= rho[:top] + (self.min_count + j)
        logs = np.log(products, out=products)
        if top := self._rows_with_more_than[SHORT]:
            next_factor = rho[:top] + (SHORT + self.min_count)
            logs[:top] += _log_rising(next_factor, self.factors[:top, None] - SHORT)
        return logs

    def slopes(self, log_rho: Floats) -> Floats:
        """The derivative of the log-likelihood, 1 − Σ_{m ≤ j ≤ k} ρ / (ρ + j).

        The rows are the last axis.
        """
        least = self.min_count
        all_rho = np.exp(np.minimum(log_rho, STRAIGHT))
        slopes = least / (all_rho + least)

        # The rows above the least count have further terms, whose 1 / (ρ + j) are summed here.
        top = self._rows_with_more_than[1]
        rho = all_rho[..., :top]
        counts = self.counts[:top]
        sums = digamma(rho + (counts + 1)) - digamma(rho + (least + 1))
        if top > 0 and rho.max() + least > LARGEST_FOR_DIGAMMA:
            integrals = np.log1p((counts - least) / (rho + (least + 0.5)))
            sums = np.where(rho + least > LARGEST_FOR_DIGAMMA, integrals, sums)
        slopes[..., :top] -= rho * sums
        return slopes

    def curvatures(self, log_rho: Floats) -> Floats:
        """Minus the second derivative of the log-likelihood, Σ_{m ≤ j ≤ k} ρ j / (ρ + j)²."""
        all_rho = np.exp(np.minimum(log_rho, STRAIGHT))
        sums = np.zeros_like(all_rho)
        for j, top in enumerate(self._rows_with_more_than[:SHORT], self.min_count):
            sums[:top] += j / (all_rho[:top] + j) ** 2

        top = self._rows_with_more_than[SHORT]
        rho = all_rho[:top]
        counts = self.counts[:top]
        start = rho + (SHORT + self.min_count)
        stop = rho + counts + 1
        rest = digamma(stop) - digamma(start) - rho * (zeta(2, start) - zeta(2, stop))
        # Where ρ dwarfs the count, the rest is far smaller than its rounding error.
        sums[:top] += np.where(rho < 1e6 * counts, np.maximum(rest, 0), 0)
        return all_rho * sums


def row_loglik(counts: Floats, log_rho: Floats, min_count: int = 1) -> Floats:
    """Each row's log-likelihood, constant included."""
    rho = np.exp(np.minimum(log_rho, LARGEST_LOG_RHO))
    overflow = np.maximum(log_rho - LARGEST_LOG_RHO, 0) * (counts - min_count + 1)
    loglik = log_rho + betaln(counts, rho + 1) - overflow
    if min_count > 1:
        # The chance of reaching the least count, ρ B(m, ρ), written so that ρ may underflow.
        loglik -= betaln(min_count, rho + 1) + np.log(min_count + rho)
    return loglik


def indicators(groups: Floats, size: int | None = None) -> Any:
    """A sparse matrix with a column for each group. They are numbered as in `Rows.groups`."""
    rows = np.arange(len(groups))
    columns = np.abs(groups).astype(int) - 1
    if size is None:
        size = columns.max() + 1
    return sparse.csr_array((np.sign(groups), (rows, columns)), shape=(len(groups), size))


def _distinct_rows(counts: Floats, columns: Floats) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The first row of each kind, and the kind of each row."""
    # Sorting one number a row is far cheaper than sorting rows.
    mixing = np.sqrt(np.arange(columns.shape[1]) + np.pi)
    keys = np.einsum("ij,j->i", columns, mixing) + np.log(counts)
    _, firsts, kind_of_row = np.unique(keys, return_index=True, return_inverse=True)
    if len(firsts) < len(counts):
        # Two rows may share a key and yet differ. Then none are merged.
        twins = firsts[kind_of_row]
        if np.array_equal(counts[twins], counts) and np.array_equal(columns[twins], columns):
            return firsts, kind_of_row
    every_row = np.arange(len(counts))
    return every_row, every_row


def _log_rising(x: Floats, terms: Floats) -> Floats:
    """log Γ(x + terms) − log Γ(x), less the part without x, which would drown the rest."""
    ratio = x / terms
    return (
        (x - 0.5) * np.log1p(1 / ratio)
        + terms * np.log1p(ratio)
        + _stirling_correction(x + terms)
        - _stirling_correction(x)
    )


def _stirling_correction(z: Floats) -> Floats:
    inverse = 1 / z
    square = inverse * inverse
    return inverse * (1 / 12 - square * (1 / 360 - square / 1260))
