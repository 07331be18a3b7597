"""A factor of many levels, or a random intercept: the predictor is x′β + u, with one u a level.

This file holds that model and a normal approximation to its posterior. `by_level` samples it.
As in `Target`, θ stands for the coefficients β that are not levels, and for any shape.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ...counts import Floats
from .mode import RegressionMle, covariance_root
from .rows import Rows, indicators
from .target import Prior, Target

# The approximation is moved to its own peak at most so many times.
MOST_ROUNDS = 100
# The limits of one such move, in any row's predictor or in the log of the shape.
NEGLIGIBLE_STEP = 1e-3
LONGEST_STEP = 2
LARGEST_SPREAD = 10
# A cut negative binomial can curve upwards in a row. The approximation must not.
LEAST_CURVATURE = 1e-100


@dataclass(frozen=True)
class Levels:
    others: Target  # the coefficients that are not levels
    columns: Any  # sparse, with at most one entry in a row
    sd: Floats  # of each level's prior; for a random intercept, the scale of its SD's half-normal
    coupling: Floats | None  # the levels' part in the others' prior rows; None if they are random

    @classmethod
    def random(cls, rows: Rows, prior: Prior, scale: float) -> "Levels":
        """A random intercept for the groups of ``rows``."""
        assert rows.groups is not None
        columns = indicators(rows.groups)
        return cls(
            others=Target.of(rows, prior),
            columns=columns,
            sd=np.full(columns.shape[1], float(scale)),
            coupling=None,
        )

    @classmethod
    def fixed(cls, rows: Rows, prior: Prior, is_level: np.ndarray) -> "Levels":
        """A factor, whose columns in the design are marked by ``is_level``."""
        without_factor = replace(rows, design=rows.design[:, ~is_level])
        others_prior = prior.matrix[~is_level]
        coupling = others_prior[:, is_level]
        if rows.has_shape:
            coupling = np.pad(coupling, [(0, 1), (0, 0)])
        return cls(
            others=Target.of(without_factor, prior._replace(matrix=others_prior[:, ~is_level])),
            columns=sparse.csr_array(rows.design[:, is_level]),
            sd=1 / np.diag(prior.matrix)[is_level],
            coupling=coupling,
        )

    @property
    def is_random(self) -> bool:
        return self.coupling is None

    @property
    def widest_sd(self) -> Floats:
        """A random intercept's half-normal prior never lets it get this far."""
        return 100 * LARGEST_SPREAD * self.sd if self.is_random else self.sd

    @cached_property
    def _totals(self) -> Any:
        """A matrix that sums the rows of each level, and last all rows."""
        weights = self.others.rows.weights
        of_each_level = (self.columns != 0).T * weights
        return sparse.vstack([of_each_level, weights[None]]).tocsr()

    def logliks(self, theta: Floats, u: Floats) -> tuple[Floats, Floats]:
        """For each chain, the log-likelihood of each level's rows, and that of all rows."""
        rows = self.others.rows
        log_shape = self.others.log_shape(theta)
        linear = self.others.design @ theta.T + self.columns @ u.T
        totals = (self._totals @ rows.predictor_terms(linear, log_shape)).T
        return totals[:, :-1], totals[:, -1] + rows.shape_terms(log_shape)

    def others_log_prior(self, theta: Floats, u: Floats) -> Floats:
        standardised = theta @ self.others.prior_rows.T
        if self.coupling is not None:
            standardised += u @ self.coupling.T
        return -np.square(standardised).sum(axis=1) / 2


class Point(NamedTuple):
    """A place in the posterior, with a row for each chain."""

    theta: Floats
    u: Floats
    log_jacobian: Floats  # of the map from the standard coordinates


@dataclass(frozen=True)
class Approximation:
    """The log-likelihood and the others' prior as a quadratic in θ and u.

    No two levels share a row, so the matrix has the shape of an arrow: a full corner for θ, a
    diagonal for u, and the cross terms. It can be solved in time that is linear in the levels.
    """

    corner: Floats
    cross: Floats
    diagonal: Floats
    theta_linear: Floats
    u_linear: Floats
    spread: float  # about the likeliest SD of the levels, as a multiple of `Levels.sd`

    @classmethod
    def of(cls, levels: Levels) -> "Approximation":
        """The approximation at the mode, found by expanding again at each one's own peak."""
        linear = np.zeros(levels.columns.shape[0])
        log_shape = 0.0
        spread = 1.0
        for _ in range(MOST_ROUNDS):
            approximation = cls._expanded_at(levels, linear, log_shape, spread)
            theta, u = approximation.peak(levels)
            step = levels.others.design @ theta + levels.columns @ u - linear
            shape_step = theta[-1] - log_shape if levels.others.rows.has_shape else 0
            longest = max(np.abs(step).max(), abs(shape_step))
            if longest < NEGLIGIBLE_STEP:
                break
            linear += step / max(longest / LONGEST_STEP, 1)
            log_shape += shape_step / max(longest / LONGEST_STEP, 1)
            if levels.is_random:
                spread = approximation._likelier_spread(levels, u)
        return approximation

    @classmethod
    def _expanded_at(
        cls, levels: Levels, linear: Floats, log_shape: float, spread: float
    ) -> "Approximation":
        """Taylor's expansion around each row's predictor."""
        rows = levels.others.rows
        design = levels.others.design
        column = linear[:, None]
        curvatures = np.maximum(rows.curvatures(column, log_shape)[:, 0], LEAST_CURVATURE)
        curvatures *= rows.weights
        pulls = rows.weights * rows.slopes(column, log_shape)[:, 0] + curvatures * linear
        curved_design = curvatures[:, None] * design
        expansion = cls(
            corner=curved_design.T @ design + levels.others.prior_precision,
            cross=levels.columns.T @ curved_design,
            diagonal=levels.columns.power(2).T @ curvatures,
            theta_linear=pulls @ design,
            u_linear=levels.columns.T @ pulls,
            spread=spread,
        )
        return expansion._with_shape(levels, linear, log_shape) if rows.has_shape else expansion

    def _with_shape(self, levels: Levels, linear: Floats, log_shape: float) -> "Approximation":
        """With the terms of the last of θ, which the design leaves empty."""
        rows = levels.others.rows
        mixed, own = rows.shape_curvatures(linear[:, None], log_shape)
        with_theta = mixed @ levels.others.design
        with_u = levels.columns.T @ mixed
        corner = self.corner.copy()
        corner[-1] += with_theta
        corner[:, -1] += with_theta
        cross = np.column_stack([self.cross[:, :-1], with_u])

        # The quadratic must have a peak, however wide the levels' prior is.
        _, precision, _ = replace(self, corner=corner, cross=cross)._marginal(levels.widest_sd)
        tied = precision[-1, :-1] @ np.linalg.solve(precision[:-1, :-1], precision[-1, :-1])
        own = max(own, self.corner[-1, -1] - precision[-1, -1] + tied)
        corner[-1, -1] += own

        slope = rows.shape_slopes(linear[:, None], log_shape).item()
        theta_linear = self.theta_linear + log_shape * with_theta
        theta_linear[-1] = slope + mixed @ linear + own * log_shape
        u_linear = self.u_linear + log_shape * with_u
        return replace(
            self, corner=corner, cross=cross, theta_linear=theta_linear, u_linear=u_linear
        )

    def _likelier_spread(self, levels: Levels, u: Floats) -> float:
        """One step of EM: the root of the levels' expected square."""
        variances = 1 / (self.diagonal + (self.spread * levels.sd) ** -2)
        expected_squares = (u * u + variances) / levels.sd**2
        return min(math.sqrt(np.mean(expected_squares)), LARGEST_SPREAD)

    def _marginal(self, sd: Floats) -> tuple[Floats, Floats, Floats]:
        """The precision of each u, and with the u integrated out θ's precision and linear term."""
        u_precisions = self.diagonal + sd**-2
        theta_precision = self.corner - self.cross.T @ (self.cross / u_precisions[..., None])
        theta_linear = self.theta_linear - (self.u_linear / u_precisions) @ self.cross
        return u_precisions, theta_precision, theta_linear

    def point(self, sd: Floats, standard_theta: Floats, standard_u: Floats) -> Point:
        """Each chain's θ and u, from coordinates in which the approximation is standard normal.

        ``sd`` holds, for each chain, the SD of each level's prior.
        """
        u_precisions, theta_precision, theta_linear = self._marginal(sd)
        root = np.linalg.cholesky(theta_precision)
        whitened = np.linalg.solve(root, theta_linear[..., None])[..., 0] + standard_theta
        theta = np.linalg.solve(root.mT, whitened[..., None])[..., 0]
        u_linear = self.u_linear - theta @ self.cross.T
        u = (u_linear + standard_u * np.sqrt(u_precisions)) / u_precisions

        u_log_scale = np.log(u_precisions).sum(axis=1) / 2
        theta_log_scale = np.log(root.diagonal(axis1=1, axis2=2)).sum(axis=1)
        return Point(theta=theta, u=u, log_jacobian=-(u_log_scale + theta_log_scale))

    def peak(self, levels: Levels) -> tuple[Floats, Floats]:
        """The likeliest θ and u."""
        point = self.point(
            sd=self.spread * levels.sd[None],
            standard_theta=np.zeros_like(self.theta_linear),
            standard_u=np.zeros_like(self.u_linear),
        )
        return point.theta[0], point.u[0]

    def without_prior(self, levels: Levels) -> RegressionMle:
        """About what the data alone say of the other coefficients."""
        _, precision, linear = self._marginal(self.spread * levels.sd)
        root = covariance_root(precision - levels.others.prior_precision, least_curvature=1e-12)
        beta_root = levels.others.to_beta @ root
        return RegressionMle(
            coefficients=beta_root @ (root.T @ linear),
            se=np.linalg.norm(beta_root, axis=1),
            loglik=math.nan,
        )
