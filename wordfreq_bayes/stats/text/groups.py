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
GRID_POINTS = 32
ZOOMS = 3
NEGLIGIBLE = 12  # how far the log density is below its peak where the next zoom ends
WIDEST_SPREAD = 5  # where the first grid ends, in units of the prior's scale
LEAST_SCALE = 1e-6  # for figures that are all alike
LEAST_RELATIVE_ERROR = 1e-4


@dataclass(frozen=True)
class Draws:
    beta: Floats  # (draws, coefficients)
    tau: Floats
    sigma: Floats  # all 0 without clusters


@dataclass(frozen=True)
class _Multilevel:
    columns: Floats  # the design, with y as its last column
    variances: Floats
    members: csr_array  # (clusters, texts)
    scale: float

    def given(self, tau: float, sigmas: Floats) -> tuple[Floats, Floats]:
        """For each σ: the log posterior, and the Cholesky factor of [X y]′ V⁻¹ [X y]."""
        weights = 1 / (tau**2 + self.variances)
        weighted = self.columns * weights[:, None]
        cluster_sums = self.members @ weighted
        inflation = 1 + np.outer(sigmas**2, self.members @ weights)
        # Woodbury's identity takes each cluster's share out of the weighted products.
        shares = sigmas[:, None] ** 2 / inflation
        shared = np.array([cluster_sums.T * row @ cluster_sums for row in shares])
        products = weighted.T @ self.columns - shared
        products[:, -1, -1] += 1  # so that it has a root when the fit is perfect
        roots = np.linalg.cholesky(products)

        diagonal = np.diagonal(roots, axis1=1, axis2=2)
        log_det_covariance = np.log(inflation).sum(axis=1) - np.log(weights).sum()
        log_det_precision = 2 * np.log(diagonal[:, :-1]).sum(axis=1)
        residual = diagonal[:, -1] ** 2
        penalty = (tau**2 + sigmas**2) / self.scale**2
        return -(log_det_covariance + log_det_precision + residual + penalty) / 2, roots

    def on_grid(self, has_clusters: bool) -> tuple[Floats, Floats, Floats]:
        """Values of τ and of σ that cover the posterior, and the chance of each pair."""
        tau_span = (0.0, WIDEST_SPREAD * self.scale)
        sigma_span = tau_span if has_clusters else (0.0, 0.0)
        for _ in range(ZOOMS):
            taus = _midpoints(*tau_span)
            sigmas = _midpoints(*sigma_span)
            heights = np.array([self.given(tau, sigmas)[0] for tau in taus])
            is_likely = heights > heights.max() - NEGLIGIBLE
            tau_span = _around(taus, is_likely.any(axis=1))
            sigma_span = _around(sigmas, is_likely.any(axis=0))
        weights = np.exp(heights - heights.max())
        return taus, sigmas, weights / weights.sum()

    def coefficients(
        self, tau: float, sigmas: Floats, sizes: NDArray[np.int64], rng: np.random.Generator
    ) -> Floats:
        """Draws of the coefficients, a column each: for each σ, as many as ``sizes`` says."""
        _, roots = self.given(tau, sigmas)
        draws = []
        for root, size in zip(roots, sizes, strict=True):
            noise = rng.standard_normal((len(root) - 1, size))
            draws.append(np.linalg.solve(root[:-1, :-1].T, root[-1, :-1, None] + noise))
        return np.hstack(draws)


def posterior(
    y: Floats,
    se: Floats,
    design: Floats,
    clusters: NDArray[np.intp] | None,
    rng: np.random.Generator,
) -> Draws:
    """``clusters`` numbers each text's author, or the like, from 0."""
    # The model is fitted to the residuals of least squares, on an orthonormal basis of the
    # design. A raw year would cost half of the digits.
    basis, triangle = np.linalg.qr(design)
    least_squares = basis.T @ y
    scale = float(np.sqrt(y.var(ddof=1) + np.mean(se**2))) or LEAST_SCALE
    texts = np.arange(len(y))
    cluster_of_text = np.zeros_like(texts) if clusters is None else clusters
    model = _Multilevel(
        columns=np.column_stack([basis, y - basis @ least_squares]),
        variances=np.maximum(se, LEAST_RELATIVE_ERROR * scale) ** 2,
        members=csr_array((np.ones(len(y)), (cluster_of_text, texts))),
        scale=scale,
    )

    taus, sigmas, chances = model.on_grid(has_clusters=clusters is not None)
    times_drawn = rng.multinomial(DRAWS, chances.ravel()).reshape(chances.shape)
    departures = [
        model.coefficients(tau, sigmas[times > 0], times[times > 0], rng)
        for tau, times in zip(taus, times_drawn, strict=True)
        if times.any()
    ]
    return Draws(
        beta=np.linalg.solve(triangle, least_squares[:, None] + np.hstack(departures)).T,
        tau=np.repeat(taus, times_drawn.sum(axis=1)),
        sigma=np.repeat(sigmas, times_drawn.sum(axis=0)),
    )


def _midpoints(low: float, high: float) -> Floats:
    """Of the grid's cells. An empty span has only one."""
    return np.unique(low + (high - low) * (np.arange(GRID_POINTS) + 0.5) / GRID_POINTS)


def _around(grid: Floats, is_likely: NDArray[np.bool_]) -> tuple[float, float]:
    """The span of the likely points, and a step more on each side."""
    step = np.ptp(grid) / GRID_POINTS
    likely = grid[is_likely]
    return max(likely[0] - step, 0), likely[-1] + step


def chance_of_no_difference(means: Floats) -> float:
    """Of (draws, groups): the share of draws that lie further out than "all are equal" does."""
    contrasts = means[:, 1:] - means[:, :1]
    centre = contrasts.mean(axis=0)
    precision = np.linalg.pinv(np.atleast_2d(np.cov(contrasts.T)), rtol=1e-9, hermitian=True)
    distances = ((contrasts - centre) @ precision * (contrasts - centre)).sum(axis=1)
    return float(np.mean(distances >= centre @ precision @ centre))
