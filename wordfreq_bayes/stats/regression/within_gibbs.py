"""The paper's sampler: t_i ~ Beta(ρ_i + 1, k_i), then a random-walk Metropolis step on β."""

import numpy as np

from ...counts import Floats
from ...settings import RunLength
from .mode import Laplace
from .target import Advance, Target, unwatched

WANTED_ACCEPTANCE = 0.3
# The best step for a normal target is this over the root of its dimension.
BEST_STEP = 2.4
# The chains start so many times as far apart as the posterior is wide.
OVERDISPERSION = 2
LARGEST_LOG_RHO = 600


def sample(
    target: Target,
    laplace: Laplace,
    run: RunLength,
    rng: np.random.Generator,
    advance: Advance = unwatched,
) -> Floats:
    """Kept draws of θ, as (chains, draws, coefficients).

    Given w_i = −log t_i, the log density of θ is Σ log ρ_i + log prior − Σ ρ_i w_i. It has about
    unit covariance, so the walk needs only a step size. That is tuned during the burn-in.
    """
    # Every row has its own t_i, so merged rows are taken apart again.
    repeats = target.rows.weights.astype(int)
    likelihood = target.rows.likelihood
    factors = np.repeat(target.rows.counts - likelihood.least + 1, repeats)
    design = np.repeat(target.design, repeats, axis=0).T
    design_total = design.sum(axis=1)

    def rho_at(theta: Floats) -> Floats:
        return np.exp(np.minimum(theta @ design, LARGEST_LOG_RHO))

    def part_without_w(theta: Floats) -> Floats:
        return theta @ design_total + target.log_prior(theta)

    scatter = OVERDISPERSION * rng.standard_normal((run.chains, target.dimension))
    theta = laplace.mode + scatter @ laplace.root.T
    rho = rho_at(theta)
    without_w = part_without_w(theta)
    step_size = np.full((run.chains, 1), BEST_STEP / np.sqrt(target.dimension))
    draws = np.empty((run.chains, run.kept, target.dimension))
    for iteration in range(run.iterations):
        # The Gibbs step. w comes from two gamma variates: at a large ρ, t itself would round to 1.
        of_count = rng.standard_gamma(factors, rho.shape)
        of_rho = rng.standard_gamma(rho + (likelihood.least + likelihood.shift))
        w = np.log1p(of_count / of_rho)

        # The Metropolis step.
        proposed = theta + step_size * rng.standard_normal(theta.shape)
        proposed_rho = rho_at(proposed)
        proposed_without_w = part_without_w(proposed)
        log_ratio = proposed_without_w - without_w - ((proposed_rho - rho) * w).sum(axis=1)
        log_uniform = -rng.standard_exponential(run.chains)
        accepted = log_ratio > log_uniform
        theta[accepted] = proposed[accepted]
        rho[accepted] = proposed_rho[accepted]
        without_w[accepted] = proposed_without_w[accepted]

        if iteration < run.burn_in:
            # Robbins and Monro's rule: follow the acceptance, by ever smaller amounts.
            excess = accepted[:, None].astype(float) - WANTED_ACCEPTANCE
            step_size *= np.exp(excess / (iteration + 10) ** 0.6)
        else:
            draws[:, iteration - run.burn_in] = theta
        advance(run.chains)
    return draws
