"""Do groups of texts differ? A multilevel model in which the text is the unit.

    y_i ~ N(x_i′β + u_g(i), τ² + s_i²),    u ~ N(0, σ²)

The prior is flat on β, and half-normal on τ and σ with the figures' own SD as its scale. Given τ
and σ all is normal, so those two are integrated on a grid and β is then drawn exactly.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from ...counts import Floats

DRAWS = 20_000
GRID_POINTS, ZOOMS, NEGLIGIBLE = 32, 3, 12


@dataclass(frozen=True)
class Draws:
    beta: Floats  # (draws, coefficients)
    tau: Floats
    sigma: Floats  # all 0 without clusters


@dataclass(frozen=True)
class _Model:
    columns: Floats  # the design, with y as its last column
    variances: Floats
    members: csr_array  # (clusters, texts)
    scale: float

    def given(self, tau: float, sigmas: Floats) -> tuple[Floats, Floats]:
        """For each σ: the log posterior, and the Cholesky factor of [X y]′ V⁻¹ [X y]."""
        weights = 1 / (tau**2 + self.variances)
        weighted = self.columns * weights[:, None]
        sums, inflation = self.members @ weighted, 1 + np.outer(sigmas**2, self.members @ weights)
        # Woodbury's identity takes each cluster's share out of the weighted products.
        shared = [sums.T * shares @ sums for shares in sigmas[:, None] ** 2 / inflation]
        products = weighted.T @ self.columns - np.array(shared)
        products[:, -1, -1] += 1  # so that it has a root when the fit is perfect
        roots = np.linalg.cholesky(products)
        diagonal = np.diagonal(roots, axis1=1, axis2=2)
        determinants = np.log(inflation).sum(axis=1) - np.log(weights).sum()
        deviance = determinants + 2 * np.log(diagonal[:, :-1]).sum(axis=1) + diagonal[:, -1] ** 2
        return -(deviance + (tau**2 + sigmas**2) / self.scale**2) / 2, roots


def posterior(
    y: Floats, se: Floats, design: Floats, clusters: NDArray[np.intp] | None,
    rng: np.random.Generator,
) -> Draws:  # fmt: skip
    """``clusters`` numbers each text's author, or the like, from 0."""
    basis, triangle = np.linalg.qr(design)  # a raw year would cost half of the digits
    scale, rows = float(np.sqrt(y.var(ddof=1) + np.mean(se**2))) or 1e-6, np.arange(len(y))
    members = csr_array((np.ones(len(y)), (rows * 0 if clusters is None else clusters, rows)))
    fitted = basis.T @ y
    variances = np.maximum(se, 1e-4 * scale) ** 2
    model = _Model(np.column_stack([basis, y - basis @ fitted]), variances, members, scale)

    spans = [(0.0, 5 * scale), (0.0, 0.0 if clusters is None else 5 * scale)]
    for _ in range(ZOOMS):
        taus, sigmas = (_midpoints(*span) for span in spans)
        heights = np.array([model.given(tau, sigmas)[0] for tau in taus])
        likely = heights > heights.max() - NEGLIGIBLE
        spans = [_around(taus, likely.any(axis=1)), _around(sigmas, likely.any(axis=0))]
    chances = np.exp(heights - heights.max())
    times = rng.multinomial(DRAWS, chances.ravel() / chances.sum()).reshape(heights.shape)

    theta = []
    for tau, row in zip(taus[times.any(axis=1)], times[times.any(axis=1)], strict=True):
        _, roots = model.given(tau, sigmas[row > 0])
        for root, size in zip(roots, row[row > 0], strict=True):
            noise = rng.standard_normal((len(fitted), size))
            theta.append(np.linalg.solve(root[:-1, :-1].T, root[-1, :-1, None] + noise))
    beta = np.linalg.solve(triangle, fitted[:, None] + np.hstack(theta)).T
    return Draws(beta, np.repeat(taus, times.sum(axis=1)), np.repeat(sigmas, times.sum(axis=0)))


def _midpoints(low: float, high: float) -> Floats:
    return np.unique(low + (high - low) * (np.arange(GRID_POINTS) + 0.5) / GRID_POINTS)


def _around(grid: Floats, likely: NDArray[np.bool_]) -> tuple[float, float]:
    step = np.ptp(grid) / GRID_POINTS
    return max(grid[likely][0] - step, 0), grid[likely][-1] + step


def chance_of_no_difference(means: Floats) -> float:
    """Of (draws, groups): the share of draws that lie further out than "all are equal" does."""
    contrasts = means[:, 1:] - means[:, :1]
    centre = contrasts.mean(axis=0)
    precision = np.linalg.pinv(np.atleast_2d(np.cov(contrasts.T)), rtol=1e-9, hermitian=True)
    distances = ((contrasts - centre) @ precision * (contrasts - centre)).sum(axis=1)
    return float(np.mean(distances >= centre @ precision @ centre))
