"""Other regressions for the same counts, by maximum likelihood. Each adds one shape parameter."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy.special import betainc, betaln

from ...counts import Floats
from .mode import RegressionMle
from .target import Target

# Each row's log-likelihood, from its count, x′β, the shape and the least count.
Loglik = Callable[[Floats, Floats, float, int], Floats]
STEP = 1e-3


def waring(counts: Floats, log_rho: Floats, c: float, least: int) -> Floats:
    rho = np.exp(log_rho)
    return betaln(counts - 1 + c, rho + 1) - betaln(least - 1 + c, rho)


def negative_binomial(counts: Floats, log_mean: Floats, size: float, least: int) -> Floats:
    log_odds = log_mean - np.log(size)
    log_none, log_more = -np.logaddexp(0, log_odds), -np.logaddexp(0, -log_odds)
    reached = -np.expm1(size * log_none) if least == 1 else betainc(least, size, np.exp(log_more))
    return counts * log_more + size * log_none - betaln(counts, size) - np.log(counts * reached)


def most_likely(loglik: Loglik, target: Target, start: Floats, log_shape: float) -> RegressionMle:
    """The coefficients and last the log of the shape, from a ``start`` for each row's x′β."""
    from scipy.optimize import minimize

    rows, design = target.rows, target.design
    weights, unit = rows.weights, rows.weights.sum() ** -0.5  # the shape's unit, to match θ's

    def at(point: Floats, along: int = 0, across: int = 0) -> Floats:
        linear = (design @ point[:-1] + STEP * along).clip(-200, 200)
        shape = np.exp(np.clip(unit * point[-1] + STEP * across, -200, 200))
        return loglik(rows.counts, linear, shape, rows.min_count)

    def loss(point: Floats) -> float:
        total = weights @ at(point)
        return float(-total) if np.isfinite(total) else np.inf

    @lru_cache(1)
    def derivatives(*place: float) -> tuple[Floats, Floats]:
        """Of the loss, from differences in each row's two arguments."""
        steps = (0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1)
        here, up, down, right, left, *corners = (weights * at(np.array(place), *s) for s in steps)
        along, across = up + down - 2 * here, right + left - 2 * here
        mixed = unit * (sum(corners) - 2 * here - along - across) @ design / 2
        gradient = np.append((up - down) @ design, unit * (right - left).sum()) / (2 * STEP)
        hessian = np.block(
            [[design.T * along @ design, mixed[:, None]], [mixed, unit**2 * across.sum()]]
        )
        return -np.nan_to_num(gradient), -np.nan_to_num(hessian / STEP**2)

    with np.errstate(all="ignore"):
        point = np.append(weights * start @ design, log_shape / unit)
        options = {"gtol": 1e-4, "maxiter": 60, "initial_trust_radius": 1 / unit}
        found = minimize(
            loss, point, jac=lambda p: derivatives(*p)[0], hess=lambda p: derivatives(*p)[1],
            method="trust-exact", options=options | {"max_trust_radius": 4 / unit},
        )  # fmt: skip
    values, vectors = np.linalg.eigh(found.hess)
    both = np.column_stack([found.x, vectors / np.sqrt(np.maximum(np.abs(values), 1e-12))])
    both = np.vstack([target.to_beta @ both[:-1], unit * both[-1]])
    return RegressionMle(both[:, 0], np.linalg.norm(both[:, 1:], axis=1), -float(found.fun))
