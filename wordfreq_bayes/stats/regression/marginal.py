"""The likelihood with the random intercepts integrated out, by which models can be compared."""

import math

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from scipy.special import logsumexp

from ...counts import Floats
from .levels import NEGLIGIBLE_STEP, Approximation, Levels
from .rows import Rows, indicators
from .target import Prior, standardiser

NODES = 15
MOST_STEPS = 50
# The SD of the priors that steady the search for the peak.
WEAK = 5


def near_peak(rows: Rows) -> float:
    """The marginal log-likelihood at a quick estimate, and so a little below its peak."""
    prior = Prior(standardiser(rows.design, rows.weights) / WEAK, WEAK)
    levels = Levels.random(rows, prior, scale=1)
    approximation = Approximation.of(levels)
    theta, _ = approximation.peak(levels)
    parameters = levels.others.to_beta @ theta
    # Under a model that is hopeless for the counts, the search can run away.
    with np.errstate(all="ignore"):
        loglik = marginal_loglik(rows, parameters, approximation.spread)
    return loglik if math.isfinite(loglik) else -math.inf


def marginal_loglik(rows: Rows, parameters: Floats, sd: float) -> float:
    """By adaptive Gauss–Hermite quadrature. ``parameters`` are β, and last any log shape."""
    assert rows.groups is not None
    linear = (rows.design @ parameters[: rows.design.shape[1]])[:, None]
    log_shape = parameters[-1] if rows.has_shape else 0
    columns = indicators(rows.groups)
    totals = columns.T * rows.weights

    # Each group's nodes lie around the peak of its own integrand.
    u = np.zeros((columns.shape[1], 1))
    for _ in range(MOST_STEPS):
        at = linear + columns @ u
        precision = totals @ np.maximum(rows.curvatures(at, log_shape), 0) + sd**-2
        step = (totals @ rows.slopes(at, log_shape) - u / sd**2) / precision
        u += step.clip(-1, 1)
        if np.abs(step).max() < NEGLIGIBLE_STEP:
            break

    nodes, node_weights = hermegauss(NODES)
    points = u + nodes / np.sqrt(precision)
    logliks = totals @ rows.logpmf(linear + columns @ points, log_shape)
    log_ratio = (nodes**2 - (points / sd) ** 2 - np.log(2 * math.pi * sd**2 * precision)) / 2
    return float(logsumexp(logliks + log_ratio, b=node_weights, axis=1).sum())
