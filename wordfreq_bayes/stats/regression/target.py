"""What the samplers aim at: the log posterior of the coefficients, for many points at once."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...counts import Floats
from .rows import Rows

# Rows times points scored at a time, chosen to stay in the processor's cache.
BLOCK_CELLS = 65_000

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


@dataclass(frozen=True)
class Target:
    """The posterior in coordinates θ in which the design is orthonormal.

    There, a covariate such as the year is as well behaved as any other. The prior is still on
    β = ``to_beta`` θ, and enters as extra rows.
    """

    rows: Rows
    design: Floats
    prior_rows: Floats
    to_beta: Floats

    @classmethod
    def of(cls, rows: Rows, prior: float | Floats = np.inf) -> "Target":
        """``prior`` is each coefficient's SD, or a matrix P for which Pβ is standard normal."""
        identity = np.eye(rows.design.shape[1])
        prior_matrix = prior if isinstance(prior, np.ndarray) else identity / prior
        weighted_design = rows.design * np.sqrt(rows.weights)[:, None]
        triangle = np.linalg.qr(np.vstack([weighted_design, prior_matrix]), mode="r")
        to_beta = np.linalg.solve(triangle, identity)
        return cls(
            rows=rows,
            design=rows.design @ to_beta,
            prior_rows=prior_matrix @ to_beta,
            to_beta=to_beta,
        )

    @property
    def dimension(self) -> int:
        return len(self.to_beta)

    @cached_property
    def prior_precision(self) -> Floats:
        return self.prior_rows.T @ self.prior_rows

    @cached_property
    def _design_total(self) -> Floats:
        return self.rows.weights @ self.design

    def log_prior(self, theta: Floats) -> Floats:
        """The log prior at each row of ``theta``, up to a constant."""
        return -np.square(theta @ self.prior_rows.T).sum(axis=1) / 2

    def log_density(self, theta: Floats) -> Floats:
        """The log posterior at each row of ``theta``, up to a constant."""
        block_size = max(BLOCK_CELLS // len(self.design), 1)
        log_products = []
        for start in range(0, len(theta), block_size):
            log_rho = self.design @ theta[start : start + block_size].T
            log_products.append(self.rows.weights @ self.rows.log_products(log_rho))
        loglik = theta @ self._design_total - np.concatenate(log_products)
        return loglik + self.log_prior(theta)

    def gradient(self, theta: Floats) -> Floats:
        """The gradient of the log posterior at each row of ``theta``."""
        slopes = self.rows.slopes(theta @ self.design.T) * self.rows.weights
        return slopes @ self.design - theta @ self.prior_rows.T @ self.prior_rows

    def precision(self, theta: Floats) -> Floats:
        """Minus the Hessian of the log posterior at one point."""
        curvatures = self.rows.curvatures(self.design @ theta) * self.rows.weights
        weighted = self.design * np.sqrt(curvatures)[:, None]
        return weighted.T @ weighted + self.prior_precision
