"""The log posterior of the coefficients, in closed form and for many points at once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.special import betaln, digamma, zeta

from ...counts import Floats

# A row's likelihood is ρ / ((ρ + 1) ⋯ (ρ + k)) times a constant. Up to this k the product is
# multiplied out; past it Stirling's series is good to 1e-11.
SHORT = 12
# Past this log ρ the product would overflow, and the log-likelihood is a straight line.
STRAIGHT = 50
# Rows times points scored at a time, chosen to stay in the processor's cache.
BLOCK_CELLS = 65_000


@dataclass(frozen=True)
class Rows:
    """The data with equal rows merged, in falling order of count."""

    counts: Floats
    design: Floats
    weights: Floats
    position: NDArray[np.intp]  # of each original row among the merged

    @classmethod
    def merge(cls, counts: Floats, design: Floats) -> "Rows":
        # Sorting one number a row is far cheaper than sorting rows; a clash is checked for.
        mixing = np.sqrt(np.arange(design.shape[1]) + np.pi)
        key = np.einsum("ij,j->i", design, mixing) + np.log(counts)
        _, first, position = np.unique(key, return_index=True, return_inverse=True)
        twin = first[position]
        all_differ = len(first) == len(counts)
        if all_differ or (counts[twin] != counts).any() or (design[twin] != design).any():
            first = position = np.arange(len(counts))
        order = np.argsort(-counts[first], kind="stable")
        rank = np.empty_like(order)
        rank[order] = np.arange(len(order))
        kept = first[order]
        return cls(
            counts[kept], design[kept], np.bincount(position)[order].astype(float), rank[position]
        )


def row_loglik(counts: Floats, log_rho: Floats) -> Floats:
    overflow = np.maximum(log_rho - 700, 0) * counts
    return log_rho + betaln(counts, np.exp(np.minimum(log_rho, 700)) + 1) - overflow


@dataclass(frozen=True)
class Target:
    """The posterior in coordinates θ in which the design is orthonormal.

    There, a covariate such as the year is as well behaved as any other. The prior is still on
    β = ``to_beta`` θ, and enters as extra rows.
    """

    counts: Floats
    weights: Floats
    design: Floats
    prior_rows: Floats
    to_beta: Floats

    @classmethod
    def of(cls, rows: Rows, prior_sd: float = np.inf) -> "Target":
        """With no ``prior_sd``, the likelihood."""
        identity = np.eye(rows.design.shape[1])
        stacked = np.vstack([rows.design * np.sqrt(rows.weights)[:, None], identity / prior_sd])
        to_beta = np.linalg.solve(np.linalg.qr(stacked, mode="r"), identity)
        return cls(rows.counts, rows.weights, rows.design @ to_beta, to_beta / prior_sd, to_beta)

    @property
    def dimension(self) -> int:
        return len(self.to_beta)

    @cached_property
    def _reaching(self) -> list[int]:
        """Entry j is the number of rows, all at the top, whose count is at least j."""
        return np.searchsorted(-self.counts, -np.arange(SHORT + 2), side="right").tolist()

    @cached_property
    def _design_total(self) -> Floats:
        return self.weights @ self.design

    def log_density(self, theta: Floats) -> Floats:
        """Up to a constant, at each row of ``theta``."""
        step = max(BLOCK_CELLS // len(self.counts), 1)
        products = [self._log_products(theta[at : at + step]) for at in range(0, len(theta), step)]
        prior = np.square(theta @ self.prior_rows.T).sum(axis=1) / 2
        return theta @ self._design_total - np.concatenate(products) - prior

    def _log_products(self, theta: Floats) -> Floats:
        log_rho = self.design @ theta.T
        total = np.zeros(len(theta))
        if not log_rho.max() <= STRAIGHT:
            total += (self.weights * self.counts) @ np.maximum(log_rho - STRAIGHT, 0)
            np.minimum(log_rho, STRAIGHT, out=log_rho)
        rho = np.exp(log_rho, out=log_rho)
        product = rho + 1
        for level, top in enumerate(self._reaching[2 : SHORT + 1], 2):
            product[:top] *= rho[:top] + level
        total += self.weights @ np.log(product, out=product)
        if top := self._reaching[SHORT + 1]:
            rest = _log_rising(rho[:top] + (SHORT + 1), self.counts[:top, None] - SHORT)
            total += self.weights[:top] @ rest
        return total

    def gradient(self, theta: Floats) -> Floats:
        """At each row of ``theta``."""
        rho = np.exp(np.minimum(theta @ self.design.T, STRAIGHT))
        slopes = 1 / (rho + 1)
        top = self._reaching[2]
        high, counts = rho[:, :top], self.counts[:top]
        steps = digamma(high + (counts + 1)) - digamma(high + 2)
        if top and high.max() > 1e5:  # where that difference is mostly rounding
            steps = np.where(high > 1e5, np.log1p((counts - 1) / (high + 1.5)), steps)
        slopes[:, :top] -= high * steps
        return (slopes * self.weights) @ self.design - theta @ self.prior_rows.T @ self.prior_rows

    def precision(self, theta: Floats) -> Floats:
        """Minus the Hessian at one point. A row's share is Σ_{j ≤ k} ρ j / (ρ + j)²."""
        rho = np.exp(np.minimum(self.design @ theta, STRAIGHT))
        curvature = np.zeros_like(rho)
        for level, top in enumerate(self._reaching[1 : SHORT + 1], 1):
            curvature[:top] += level / (rho[:top] + level) ** 2
        top = self._reaching[SHORT + 1]
        low, high = rho[:top] + (SHORT + 1), rho[:top] + self.counts[:top] + 1
        rest = digamma(high) - digamma(low) - rho[:top] * (zeta(2, low) - zeta(2, high))
        curvature[:top] += np.where(rho[:top] < 1e6 * self.counts[:top], np.maximum(rest, 0), 0)
        weighted = self.design * (self.weights * rho * curvature)[:, None]
        return weighted.T @ self.design + self.prior_rows.T @ self.prior_rows


def _log_rising(x: Floats, terms: Floats) -> Floats:
    """log Γ(x + terms) − log Γ(x), less the part without x, which would drown the rest."""

    def correction(z: Floats) -> Floats:
        inverse = 1 / z
        square = inverse * inverse
        return inverse * (1 / 12 - square * (1 / 360 - square / 1260))

    ratio = x / terms
    return (
        (x - 0.5) * np.log1p(1 / ratio)
        + terms * np.log1p(ratio)
        + correction(x + terms)
        - correction(x)
    )
