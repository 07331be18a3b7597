"""A factor of many levels, or a random intercept: log ρ = x′β + u, with one u a level.

This file holds that model and a normal approximation to its posterior. `by_level` samples it.
As in `Target`, θ stands for the coefficients β that are not levels.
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
from .target import Target

# The approximation is moved to its own peak at most so many times.
MOST_ROUNDS = 100
# The limits of one such move, in any row's log ρ.
NEGLIGIBLE_STEP = 1e-3
LONGEST_STEP = 2
LARGEST_SPREAD = 10


@dataclass(frozen=True)
class Levels:
    others: Target  # the coefficients that are not levels
    columns: Any  # sparse, with at most one entry in a row
    sd: Floats  # of each level's prior; for a random intercept, the scale of its SD's half-normal
    coupling: Floats | None  # the levels' part in the others' prior rows; None if they are random

    @classmethod
    def random(cls, rows: Rows, prior: Floats, scale: float) -> "Levels":
        """A random intercept for the groups of ``rows``."""
        assert rows.groups is not None
        columns = indicators(rows.groups)
        return cls(
            others=Target.of(rows, prior),
            columns=columns,
            sd=np.full(columns.shape[1], scale),
            coupling=None,
        )

    @classmethod
    def fixed(cls, rows: Rows, prior: Floats, is_level: np.ndarray) -> "Levels":
        """A factor, whose columns in the design are marked by ``is_level``."""
        without_factor = replace(rows, design=rows.design[:, ~is_level])
        others_prior = prior[~is_level]
        return cls(
            others=Target.of(without_factor, others_prior[:, ~is_level]),
            columns=sparse.csr_array(rows.design[:, is_level]),
            sd=1 / np.diag(prior)[is_level],
            coupling=others_prior[:, is_level],
        )

    @property
    def is_random(self) -> bool:
        return self.coupling is None

    @cached_property
    def _totals(self) -> Any:
        """A matrix that sums the rows of each level, and last all rows."""
        weights = self.others.rows.weights
        of_each_level = (self.columns != 0).T * weights
        return sparse.vstack([of_each_level, weights[None]]).tocsr()

    def logliks(self, theta: Floats, u: Floats) -> tuple[Floats, Floats]:
        """For each chain, the log-likelihood of each level's rows, and that of all rows."""
        log_rho = self.others.design @ theta.T + self.columns @ u.T
        by_row = log_rho - self.others.rows.log_products(log_rho.copy())
        totals = (self._totals @ by_row).T
        return totals[:, :-1], totals[:, -1]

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
        log_rho = np.zeros(levels.columns.shape[0])
        spread = 1.0
        for _ in range(MOST_ROUNDS):
            approximation = cls._expanded_at(levels, log_rho, spread)
            theta, u = approximation.peak(levels)
            step = levels.others.design @ theta + levels.columns @ u - log_rho
            longest = np.abs(step).max()
            if longest < NEGLIGIBLE_STEP:
                break
            log_rho += step / max(longest / LONGEST_STEP, 1)
            if levels.is_random:
                spread = approximation._likelier_spread(levels, u)
        return approximation

    @classmethod
    def _expanded_at(cls, levels: Levels, log_rho: Floats, spread: float) -> "Approximation":
        """Taylor's expansion around each row's ``log_rho``."""
        rows = levels.others.rows
        design = levels.others.design
        curvatures = rows.weights * rows.curvatures(log_rho)
        linear = rows.weights * rows.slopes(log_rho) + curvatures * log_rho
        curved_design = curvatures[:, None] * design
        return cls(
            corner=curved_design.T @ design + levels.others.prior_precision,
            cross=levels.columns.T @ curved_design,
            diagonal=levels.columns.power(2).T @ curvatures,
            theta_linear=linear @ design,
            u_linear=levels.columns.T @ linear,
            spread=spread,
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
