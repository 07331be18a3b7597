"""Other regressions for the same counts, by maximum likelihood. Each adds one shape parameter."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.special import betainc, betaln

from ...counts import Floats
from .mode import RegressionMle
from .target import Target

# Each row's log-likelihood, from its count, x′β, the shape and the least count.
Loglik = Callable[[Floats, Floats, float, int], Floats]

# The step of the finite differences.
STEP = 1e-3
# Neither x′β nor the log of the shape is followed further out than this.
LARGEST_LOG = 200


def waring(counts: Floats, log_rho: Floats, c: float, least: int) -> Floats:
    rho = np.exp(log_rho)
    return betaln(counts - 1 + c, rho + 1) - betaln(least - 1 + c, rho)


def negative_binomial(counts: Floats, log_mean: Floats, size: float, least: int) -> Floats:
    """The negative binomial, given that the count is at least ``least``.

    With q = mean / (mean + size) and p = 1 − q, a count k has the chance q^k p^size / k B(k, size).
    """
    log_odds = log_mean - np.log(size)
    log_p = -np.logaddexp(0, log_odds)
    log_q = -np.logaddexp(0, -log_odds)
    reached = -np.expm1(size * log_p) if least == 1 else betainc(least, size, np.exp(log_q))
    return counts * log_q + size * log_p - betaln(counts, size) - np.log(counts * reached)


def most_likely(loglik: Loglik, target: Target, start: Floats, log_shape: float) -> RegressionMle:
    """The coefficients and last the log of the shape, from a ``start`` for each row's x′β.

    These likelihoods are not concave, so the search keeps to a trust region.
    """
    from scipy.optimize import minimize

    surface = _Surface(loglik, target)
    unit = surface.shape_unit

    @lru_cache(maxsize=1)  # the search asks for the gradient and the Hessian apart
    def derivatives(*point: float) -> tuple[Floats, Floats]:
        return surface.derivatives(np.array(point))

    with np.errstate(all="ignore"):
        # The design is orthonormal, so this is the least-squares fit to the start.
        first_theta = target.rows.weights * start @ target.design
        best = minimize(
            surface.loss,
            np.append(first_theta, log_shape / unit),
            jac=lambda point: derivatives(*point)[0],
            hess=lambda point: derivatives(*point)[1],
            method="trust-exact",
            options={
                "gtol": 1e-4,
                "maxiter": 60,
                "initial_trust_radius": 1 / unit,
                "max_trust_radius": 4 / unit,
            },
        )

    # Where the shape has run to its limit, a curvature can come out just below 0.
    curvatures, directions = np.linalg.eigh(best.hess)
    root = directions / np.sqrt(np.maximum(np.abs(curvatures), 1e-12))
    return RegressionMle(
        coefficients=surface.to_parameters @ best.x,
        se=np.linalg.norm(surface.to_parameters @ root, axis=1),
        loglik=-float(best.fun),
    )


@dataclass(frozen=True)
class _Surface:
    """Minus the log-likelihood. A point on it is θ, followed by the scaled log of the shape."""

    loglik: Loglik
    target: Target

    @cached_property
    def shape_unit(self) -> float:
        """The unit of the log of the shape, in which it is about as well known as θ is."""
        return self.target.rows.weights.sum() ** -0.5

    @cached_property
    def to_parameters(self) -> Floats:
        """The matrix that takes a point to β and the log of the shape."""
        matrix = np.pad(self.target.to_beta, (0, 1))
        matrix[-1, -1] = self.shape_unit
        return matrix

    def loss(self, point: Floats) -> float:
        total = self.target.rows.weights @ self._row_logliks(point)
        return float(-total) if np.isfinite(total) else np.inf

    def derivatives(self, point: Floats) -> tuple[Floats, Floats]:
        """The gradient and the Hessian of the loss.

        A row depends on the point only through its x′β and the shape. So seven evaluations give
        central differences in those two, however many coefficients there are.
        """
        design = self.target.design
        unit = self.shape_unit

        def moved(linear_steps: int, shape_steps: int) -> Floats:
            return self.target.rows.weights * self._row_logliks(point, linear_steps, shape_steps)

        centre = moved(0, 0)
        linear_up = moved(1, 0)
        linear_down = moved(-1, 0)
        shape_up = moved(0, 1)
        shape_down = moved(0, -1)
        both_up = moved(1, 1)
        both_down = moved(-1, -1)

        theta_slope = (linear_up - linear_down) @ design
        shape_slope = unit * (shape_up - shape_down).sum()
        gradient = np.append(theta_slope, shape_slope) / (2 * STEP)

        linear_bend = linear_up + linear_down - 2 * centre
        shape_bend = shape_up + shape_down - 2 * centre
        diagonal_bend = both_up + both_down - 2 * centre
        mixed_bend = unit * (diagonal_bend - linear_bend - shape_bend) @ design / 2
        hessian = np.block(
            [
                [design.T * linear_bend @ design, mixed_bend[:, None]],
                [mixed_bend, unit**2 * shape_bend.sum()],
            ]
        )
        return -np.nan_to_num(gradient), -np.nan_to_num(hessian / STEP**2)

    def _row_logliks(self, point: Floats, linear_steps: int = 0, shape_steps: int = 0) -> Floats:
        linear = self.target.design @ point[:-1] + STEP * linear_steps
        log_shape = self.shape_unit * point[-1] + STEP * shape_steps
        return self.loglik(
            self.target.rows.counts,
            np.clip(linear, -LARGEST_LOG, LARGEST_LOG),
            np.exp(np.clip(log_shape, -LARGEST_LOG, LARGEST_LOG)),
            self.target.rows.min_count,
        )
