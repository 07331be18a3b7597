"""Does the fit hold all along a covariate? A score test for a step at each of its bins."""

import numpy as np
from scipy.special import chdtrc

from ...counts import Floats
from .levels import indicators
from .rows import Rows

BINS, FEWEST_IN_A_BIN = 10, 15


def bins_of(values: Floats, weights: Floats) -> np.ndarray:
    """Each row's bin, numbered from 0. They hold about equally many rows; ties stay together."""
    count = int(np.clip(weights.sum() // FEWEST_IN_A_BIN, 1, BINS))
    levels = np.arange(1, count) / count
    edges = np.quantile(values, levels, weights=weights, method="inverted_cdf")
    return np.unique(np.searchsorted(edges, values), return_inverse=True)[1]


def steps_p_value(
    rows: Rows, basis: Floats, log_rho: Floats, bins: np.ndarray, weights: Floats
) -> float | None:
    """None if the formula has those steps already.

    ``bins`` and ``weights`` are of the original rows; ``basis`` spans the design of the merged.
    The variance is the scores' own, so that a wrong distribution does not pass for a trend.
    """
    slopes, curvatures = rows.slopes(log_rho), rows.curvatures(log_rho)
    members, merged = indicators(bins + 1.0), rows.position
    by_merged_row = indicators(merged + 1.0).T @ (members * weights[:, None])
    weighted = basis * curvatures[:, None]
    information = (weighted.T * rows.weights) @ basis
    explained = np.linalg.lstsq(information, (by_merged_row.T @ weighted).T, rcond=1e-10)[0]
    scores = (members - (basis @ explained)[merged]) * slopes[merged, None]
    values, vectors = np.linalg.eigh((scores.T * weights) @ scores)
    free = values > 1e-7 * (weights @ slopes[merged] ** 2)
    statistic = np.sum((weights @ scores @ vectors[:, free]) ** 2 / values[free])
    return float(chdtrc(free.sum(), statistic)) if free.any() else None
