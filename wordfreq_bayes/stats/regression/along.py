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


class PValues(NamedTuple):
    """By two estimates of the scores' variance. Each alone raises false alarms."""

    own: float  # by each bin's own, which a small bin without its rare large count lacks
    pooled: float  # by the model's, scaled to all rows, which a wrong distribution makes wrong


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


def steps_p_values(rows: Rows, at_fit: AtFit, bins: np.ndarray, weights: Floats) -> PValues | None:
    """None if the formula has those steps. ``bins`` and ``weights`` are of the original rows."""
    slopes = at_fit.slopes[rows.position]
    steps = _unexplained_steps(rows, at_fit, bins, weights)
    total_scores = (weights * slopes) @ steps
    own_variances = weights * slopes**2
    information = weights * np.abs(at_fit.curvatures[rows.position])
    pooled_variances = information * own_variances.sum() / information.sum()

    p_values = []
    for by_row in (own_variances, pooled_variances):
        variances, directions = np.linalg.eigh((steps.T * by_row) @ steps)
        is_free = variances > NEGLIGIBLE_VARIANCE * by_row.sum()
        if not is_free.any():
            return None
        statistic = np.sum((total_scores @ directions[:, is_free]) ** 2 / variances[is_free])
        p_values.append(float(chdtrc(is_free.sum(), statistic)))
    return PValues(*p_values)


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
