"""The paper's sampler: t_i ~ Beta(ρ_i + 1, k_i), then a random-walk Metropolis step on β."""

from collections.abc import Callable

import numpy as np

from ...counts import Floats
from ...settings import RunLength
from .mode import Laplace
from .target import Target

ACCEPTANCE = 0.3


def sample(
    target: Target,
    laplace: Laplace,
    run: RunLength,
    rng: np.random.Generator,
    advance: Callable[[int], object] = lambda _: None,
) -> Floats:
    """Kept draws of θ, as (chains, draws, coefficients).

    Given the t_i, θ has about unit covariance, so the walk needs only a length. That is tuned
    during the burn-in and then fixed.
    """
    repeats, least = target.rows.weights.astype(int), target.rows.min_count
    counts = np.repeat(target.rows.factors, repeats)
    design = np.repeat(target.design, repeats, axis=0).T
    design_total = design.sum(axis=1)

    def at(theta: Floats) -> tuple[Floats, Floats]:
        """Each row's ρ, and the part of the log conditional that is free of the t_i."""
        prior = np.square(theta @ target.prior_rows.T).sum(axis=1) / 2
        return np.exp(np.minimum(theta @ design, 600)), theta @ design_total - prior

    theta = laplace.mode + 2 * rng.standard_normal((run.chains, target.dimension)) @ laplace.root.T
    rho, height = at(theta)
    length = np.full((run.chains, 1), 2.4 / np.sqrt(target.dimension))
    draws = np.empty((run.chains, run.kept, target.dimension))
    for iteration in range(run.iterations):
        # w = −log t, from two gamma variates: at a large ρ, t itself would round to 1.
        w = np.log1p(rng.standard_gamma(counts, rho.shape) / rng.standard_gamma(rho + least))
        proposed = theta + length * rng.standard_normal(theta.shape)
        new_rho, new_height = at(proposed)
        gain = new_height - height - ((new_rho - rho) * w).sum(axis=1)
        move = gain > -rng.standard_exponential(run.chains)
        theta[move], rho[move], height[move] = proposed[move], new_rho[move], new_height[move]
        if iteration < run.burn_in:
            length *= np.exp((move[:, None] - ACCEPTANCE) / (iteration + 10) ** 0.6)
        else:
            draws[:, iteration - run.burn_in] = theta
        advance(run.chains)
    return draws
