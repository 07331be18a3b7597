"""Does the fit hold all along a covariate? A score test for a step at each of its bins."""

from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from ...counts import Floats
from .mode import boundless_prior
from .rows import Rows, indicators
from .target import Target

MOST_BINS = 10
FEWEST_IN_A_BIN = 15
# A direction with less than this share of the scores' variance is one that the formula has.
NEGLIGIBLE_VARIANCE = 1e-7


class AtFit(NamedTuple):
    """What the test needs to know of each merged row."""

    basis: Floats  # it spans the design
    slopes: Floats
    curvatures: Floats

    @classmethod
    def of(cls, rows: Rows, linear: Floats, log_shape: float) -> "AtFit":
        """``linear`` holds any offset already."""
        at = (rows.counts[:, None], linear[:, None], log_shape)
        return cls(
            basis=Target.of(rows, boundless_prior(rows)).design,
            slopes=rows.likelihood.slopes(*at)[:, 0],
            curvatures=rows.likelihood.curvatures(*at)[:, 0],
        )


def bins_of(values: Floats, weights: Floats) -> np.ndarray:
    """Each row's bin, numbered from 0. They hold about equally many rows; ties stay together."""
    count = int(np.clip(weights.sum() // FEWEST_IN_A_BIN, 1, MOST_BINS))
    shares = np.arange(1, count) / count
    edges = np.quantile(values, shares, weights=weights, method="inverted_cdf")
    # Ties can leave a bin empty, so the bins are numbered afresh.
    _, bins = np.unique(np.searchsorted(edges, values), return_inverse=True)
    return bins


def threshold_count(rows: Rows) -> float:
    """A count above which the share of rows shows a trend well.

    Yule–Simon's likeliest count is always the least. With a shape, no row need be near that.
    """
    median = rows.count_quantiles(0.5)
    if rows.has_shape and median < rows.counts.max():
        return float(median)
    return rows.likelihood.least


def steps_p_value(rows: Rows, at_fit: AtFit, bins: np.ndarray, weights: Floats) -> float | None:
    """The test's p-value, or None if the formula has those steps already.

    ``bins`` and ``weights`` are of the original rows.
    The variance is the scores' own, so that a wrong distribution does not pass for a trend.
    """
    slopes = at_fit.slopes[rows.position]
    steps = _unexplained_steps(rows, at_fit, bins, weights)
    scores = steps * slopes[:, None]

    variances, directions = np.linalg.eigh((scores.T * weights) @ scores)
    is_free = variances > NEGLIGIBLE_VARIANCE * (weights @ slopes**2)
    if not is_free.any():
        return None
    total_scores = weights @ scores @ directions[:, is_free]
    statistic = np.sum(total_scores**2 / variances[is_free])
    return float(chdtrc(is_free.sum(), statistic))


def _unexplained_steps(rows: Rows, at_fit: AtFit, bins: np.ndarray, weights: Floats) -> Floats:
    """Each bin's indicator, less the part that the fitted coefficients can take up."""
    steps = indicators(bins + 1.0)
    steps_by_merged_row = indicators(rows.position + 1.0).T @ (steps * weights[:, None])
    basis = at_fit.basis
    curved_basis = basis * at_fit.curvatures[:, None]
    information = (curved_basis.T * rows.weights) @ basis
    cross_information = (steps_by_merged_row.T @ curved_basis).T
    projection = np.linalg.lstsq(information, cross_information, rcond=1e-10)[0]
    return steps - (basis @ projection)[rows.position]
