"""The rows of a regression, and their log-likelihood with its derivatives.

Each method takes the rows' linear predictors, less any offset, as (rows, points).
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ...counts import Floats
from .likelihoods import Likelihood, YuleSimon
from .likelihoods.likelihood import LogShape

# The step in the log of the shape, for its derivatives.
SHAPE_STEP = 2e-3
EVERY_ROW = slice(None)
YULE_SIMON = YuleSimon()


class ShapeCurvatures(NamedTuple):
    """Minus the second derivatives that hold the log of the shape."""

    mixed: Floats  # with each row's predictor, weighted
    own: float


@dataclass(frozen=True)
class Rows:
    """The data with equal rows merged, in falling order of count."""

    counts: Floats
    design: Floats
    weights: Floats
    position: NDArray[np.intp]  # of each original row among the merged
    likelihood: Likelihood = YULE_SIMON
    groups: Floats | None = None  # numbered from 1; a minus turns the group's intercept round
    offset: Floats | None = None

    @classmethod
    def merge(
        cls,
        counts: Floats,
        design: Floats,
        weights: Floats | None = None,
        likelihood: Likelihood = YULE_SIMON,
        groups: Floats | None = None,
        offset: Floats | None = None,
    ) -> "Rows":
        further = [column for column in (groups, offset) if column is not None]
        columns = np.column_stack([design, *further]) if further else design
        firsts, kind_of_row = _distinct_rows(counts + likelihood.shift, columns)
        order = np.argsort(-counts[firsts], kind="stable")
        rank = np.empty_like(order)
        rank[order] = np.arange(len(order))
        kept = firsts[order]
        return cls(
            counts=counts[kept],
            design=design[kept],
            weights=np.bincount(kind_of_row, weights)[order].astype(float),
            position=rank[kind_of_row],
            likelihood=likelihood,
            groups=None if groups is None else groups[kept],
            offset=None if offset is None else offset[kept],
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

    def under(self, model: type[Likelihood]) -> "Rows":
        """The same rows for another model."""
        return replace(self, likelihood=model(self.likelihood.least))

    @property
    def has_shape(self) -> bool:
        return self.likelihood.shape_name is not None

    @property
    def is_least(self) -> NDArray[np.bool_]:
        return self.counts == self.likelihood.least

    def count_quantiles(self, shares: Floats | float) -> Any:
        return np.quantile(self.counts, shares, weights=self.weights, method="inverted_cdf")

    def predictor_terms(
        self, linear: Floats, log_shape: LogShape, some: slice = EVERY_ROW
    ) -> Floats:
        """Of each row, or of ``some``, unweighted."""
        counts = self.counts[some, None]
        return self.likelihood.predictor_terms(counts, self._with_offset(linear, some), log_shape)

    def shape_terms(self, log_shape: LogShape) -> Floats | float:
        """Of all the rows together."""
        if not self.has_shape:
            return 0
        counts, weights = self._spectrum
        return weights @ self.likelihood.shape_terms(counts[:, None], np.atleast_1d(log_shape))

    def logpmf(self, linear: Floats, log_shape: LogShape) -> Floats:
        return self.likelihood.logpmf(self.counts[:, None], self._with_offset(linear), log_shape)

    def slopes(self, linear: Floats, log_shape: LogShape) -> Floats:
        return self.likelihood.slopes(self.counts[:, None], self._with_offset(linear), log_shape)

    def curvatures(self, linear: Floats, log_shape: LogShape) -> Floats:
        counts = self.counts[:, None]
        return self.likelihood.curvatures(counts, self._with_offset(linear), log_shape)

    def shape_slopes(self, linear: Floats, log_shape: LogShape) -> Floats:
        """Of all the rows together."""
        above = self._total(linear, log_shape + SHAPE_STEP)
        below = self._total(linear, log_shape - SHAPE_STEP)
        return (above - below) / (2 * SHAPE_STEP)

    def shape_curvatures(self, linear: Floats, log_shape: LogShape) -> ShapeCurvatures:
        """At one point."""
        steps = [log_shape - SHAPE_STEP, log_shape, log_shape + SHAPE_STEP]
        below, at, above = (self._total(linear, each).item() for each in steps)
        fall = self.slopes(linear, steps[0]) - self.slopes(linear, steps[-1])
        return ShapeCurvatures(
            mixed=self.weights * fall[:, 0] / (2 * SHAPE_STEP),
            own=(2 * at - below - above) / SHAPE_STEP**2,
        )

    def _total(self, linear: Floats, log_shape: LogShape) -> Floats:
        return self.weights @ self.predictor_terms(linear, log_shape) + self.shape_terms(log_shape)

    def _with_offset(self, linear: Floats, some: slice = EVERY_ROW) -> Floats:
        return linear if self.offset is None else linear + self.offset[some, None]

    @cached_property
    def _spectrum(self) -> tuple[Floats, Floats]:
        """The distinct counts in falling order, and the weight of each."""
        negated, kind_of_row = np.unique(-self.counts, return_inverse=True)
        return -negated, np.bincount(kind_of_row, self.weights).astype(float)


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
