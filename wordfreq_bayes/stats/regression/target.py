"""What the samplers aim at: the log posterior of the coefficients, for many points at once."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from ...counts import Floats
from .likelihoods.likelihood import LogShape
from .rows import Rows

# Rows times points scored at a time. So few stay in the processor's cache, and need no new memory.
TILE_CELLS = 12_000
POINTS_A_TILE = 60
# No shape is followed further out than this, either way.
LARGEST_LOG_SHAPE = 40

# Long work calls this with the number of steps that it has just done.
Advance = Callable[[int], object]


def unwatched(steps: int) -> None:
    """The `Advance` of work whose progress is not shown."""


def standardiser(design: Floats, weights: Floats) -> Floats:
    """The matrix that takes β to the coefficients of standardised columns.

    The columns are centred only if there is an intercept to take up their means.
    """
    constant_columns = np.flatnonzero(np.ptp(design, axis=0) == 0)
    if constant_columns.size == 0:
        return np.diag(_root_mean_squares(design, weights))
    means = np.average(design, axis=0, weights=weights)
    matrix = np.diag(_root_mean_squares(design - means, weights))
    intercept = constant_columns[0]
    matrix[intercept] = means
    return matrix


def _root_mean_squares(design: Floats, weights: Floats) -> Floats:
    return np.sqrt(np.average(np.square(design), axis=0, weights=weights))


class Prior(NamedTuple):
    """Normal priors about 0."""

    matrix: Floats  # P, for which Pβ is standard normal
    shape_sd: float = np.inf  # of the log of the shape


@dataclass(frozen=True)
class Target:
    """The posterior in coordinates θ in which the design is orthonormal.

    There, a covariate such as the year is as well behaved as any other. The prior is still on
    β = ``to_beta`` θ, and enters as extra rows. The log of any shape comes last in both θ and β,
    and has a column of zeros in the design.
    """

    rows: Rows
    design: Floats
    prior_rows: Floats
    to_beta: Floats

    @classmethod
    def of(cls, rows: Rows, prior: float | Prior = np.inf) -> "Target":
        """A number as the ``prior`` is the SD of each parameter."""
        size = rows.design.shape[1]
        if not isinstance(prior, Prior):
            prior = Prior(np.eye(size) / prior, prior)
        weighted_design = rows.design * np.sqrt(rows.weights)[:, None]
        triangle = np.linalg.qr(np.vstack([weighted_design, prior.matrix]), mode="r")
        to_beta = np.linalg.solve(triangle, np.eye(size))
        prior_rows = prior.matrix @ to_beta
        if rows.has_shape:
            to_beta = block_diag(to_beta, 1)
            prior_rows = block_diag(prior_rows, 1 / prior.shape_sd)
        return cls(rows, rows.design @ to_beta[:size], prior_rows, to_beta)

    @property
    def dimension(self) -> int:
        return len(self.to_beta)

    @cached_property
    def prior_precision(self) -> Floats:
        return self.prior_rows.T @ self.prior_rows

    def log_shape(self, theta: Floats) -> LogShape:
        """At each row of ``theta``."""
        if not self.rows.has_shape:
            return 0.0
        return theta[:, -1].clip(-LARGEST_LOG_SHAPE, LARGEST_LOG_SHAPE)

    def log_prior(self, theta: Floats) -> Floats:
        """The log prior at each row of ``theta``, up to a constant."""
        return -np.square(theta @ self.prior_rows.T).sum(axis=1) / 2

    def log_density(self, theta: Floats) -> Floats:
        """The log posterior at each row of ``theta``, up to a constant."""
        starts = range(0, len(theta), POINTS_A_TILE)
        logliks = [self._loglik(theta[start : start + POINTS_A_TILE]) for start in starts]
        return np.concatenate(logliks) + self.log_prior(theta)

    def _loglik(self, theta: Floats) -> Floats:
        log_shape = self.log_shape(theta)
        points = np.ascontiguousarray(theta.T)
        total = np.zeros(len(theta)) + self.rows.shape_terms(log_shape)
        tile_rows = TILE_CELLS // len(theta)
        for start in range(0, len(self.design), tile_rows):
            some = slice(start, start + tile_rows)
            terms = self.rows.predictor_terms(self.design[some] @ points, log_shape, some)
            total += self.rows.weights[some] @ terms
        return total

    def gradient(self, theta: Floats) -> Floats:
        """The gradient of the log posterior at each row of ``theta``."""
        linear = self.design @ theta.T
        log_shape = self.log_shape(theta)
        gradient = (self.rows.slopes(linear, log_shape).T * self.rows.weights) @ self.design
        if self.rows.has_shape:
            gradient[:, -1] = self.rows.shape_slopes(linear, log_shape)
        return gradient - theta @ self.prior_precision

    def precision(self, theta: Floats) -> Floats:
        """Minus the Hessian of the log posterior at one point."""
        linear = self.design @ theta[:, None]
        log_shape = self.log_shape(theta[None])
        curvatures = self.rows.curvatures(linear, log_shape)[:, 0] * self.rows.weights
        precision = (self.design.T * curvatures) @ self.design
        if self.rows.has_shape:
            mixed, own = self.rows.shape_curvatures(linear, log_shape)
            precision[-1] = precision[:, -1] = mixed @ self.design
            precision[-1, -1] = own
        return precision + self.prior_precision
