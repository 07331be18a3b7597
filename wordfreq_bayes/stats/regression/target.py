"""The log posterior of the coefficients, in closed form and for many points at once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...counts import Floats
from .rows import Rows

# Rows times points scored at a time, chosen to stay in the processor's cache.
BLOCK_CELLS = 65_000


def standardiser(design: Floats, weights: Floats) -> Floats:
    """Takes β to the coefficients of standardised columns, centred if there is an intercept."""
    constant = np.flatnonzero(np.ptp(design, axis=0) == 0)[:1]
    means = np.average(design, axis=0, weights=weights)
    squares = np.square(design - means * len(constant))
    matrix = np.diag(np.sqrt(np.average(squares, axis=0, weights=weights)))
    matrix[constant] = means
    return matrix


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
        matrix = prior if isinstance(prior, np.ndarray) else identity / prior
        stacked = np.vstack([rows.design * np.sqrt(rows.weights)[:, None], matrix])
        to_beta = np.linalg.solve(np.linalg.qr(stacked, mode="r"), identity)
        return cls(rows, rows.design @ to_beta, matrix @ to_beta, to_beta)

    @property
    def dimension(self) -> int:
        return len(self.to_beta)

    @cached_property
    def _design_total(self) -> Floats:
        return self.rows.weights @ self.design

    def log_density(self, theta: Floats) -> Floats:
        """Up to a constant, at each row of ``theta``."""
        step = max(BLOCK_CELLS // len(self.design), 1)
        products = [
            self.rows.weights @ self.rows.log_products(self.design @ theta[at : at + step].T)
            for at in range(0, len(theta), step)
        ]
        prior = np.square(theta @ self.prior_rows.T).sum(axis=1) / 2
        return theta @ self._design_total - np.concatenate(products) - prior

    def gradient(self, theta: Floats) -> Floats:
        """At each row of ``theta``."""
        slopes = self.rows.slopes(theta @ self.design.T) * self.rows.weights
        return slopes @ self.design - theta @ self.prior_rows.T @ self.prior_rows

    def precision(self, theta: Floats) -> Floats:
        """Minus the Hessian at one point."""
        curvatures = self.rows.curvatures(self.design @ theta) * self.rows.weights
        weighted = self.design * np.sqrt(curvatures)[:, None]
        return weighted.T @ weighted + self.prior_rows.T @ self.prior_rows
