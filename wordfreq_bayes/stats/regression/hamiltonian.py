"""Hamiltonian Monte Carlo (Neal, 2011), for posteriors that are far from normal.

The chains move side by side and share a step size and a metric, both tuned in the warm-up
only. Each trajectory has a random length, so that none can fall into step with the target.
"""

import math

import numpy as np

from ...counts import Floats
from ...settings import RunLength
from .mode import Laplace
from .target import Advance, Target, unwatched

WARM_UP = 1000
# Shares of the warm-up. The metric is estimated afresh after each but the last.
WINDOWS = (0.1, 0.15, 0.25, 0.35, 0.15)
WANTED_ACCEPTANCE = 0.85
FIRST_STEP_SIZE = 0.3
LARGEST_LOG_STEP_SIZE = 0.3
MOST_LEAPFROG_STEPS = 200
# A trajectory has diverged when its energy rises by more than this, as in Stan.
DIVERGENT = 1000


def sample(
    target: Target,
    laplace: Laplace,
    run: RunLength,
    rng: np.random.Generator,
    advance: Advance = unwatched,
) -> tuple[Floats, int]:
    """Kept draws of θ, as (chains, draws, coefficients), and how many of their paths diverged."""
    theta, root, step_size = _warm_up(target, laplace, run, rng, advance)
    draws = np.empty((run.chains, run.kept, target.dimension))
    divergences = 0
    for iteration in range(run.kept):
        theta, log_ratio = _transition(target, theta, root, step_size, rng)
        divergences += int(np.sum(log_ratio < -DIVERGENT))
        draws[:, iteration] = theta
        advance(run.chains)
    return draws, divergences


def _warm_up(
    target: Target, laplace: Laplace, run: RunLength, rng: np.random.Generator, advance: Advance
) -> tuple[Floats, Floats, float]:
    """Where the chains have got to, the root of the tuned covariance, and the tuned step size."""
    theta = np.tile(laplace.mode, (run.chains, 1))
    root = laplace.root
    log_step_size = math.log(FIRST_STEP_SIZE)
    for window, share in enumerate(WINDOWS, 1):
        visited = []
        log_step_sizes = []
        for iteration in range(math.ceil(share * run.burn_in)):
            theta, log_ratio = _transition(target, theta, root, math.exp(log_step_size), rng)
            # Robbins and Monro's rule: follow the acceptance, by ever smaller amounts.
            excess = _acceptance(log_ratio).mean() - WANTED_ACCEPTANCE
            log_step_size += 2 * excess / (iteration + 5) ** 0.6
            log_step_size = min(log_step_size, LARGEST_LOG_STEP_SIZE)
            visited.append(theta)
            log_step_sizes.append(log_step_size)
            advance(run.chains)
        if window < len(WINDOWS):
            root = _updated_root(np.concatenate(visited), root)
    settled = log_step_sizes[len(log_step_sizes) // 2 :]
    return theta, root, math.exp(np.mean(settled))


def _transition(
    target: Target, theta: Floats, root: Floats, step_size: float, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """Each chain's next point, and the log of its acceptance ratio."""
    step_size *= rng.uniform(0.6, 1.2)
    # A duration of π/2, a quarter turn, takes a normal target to an independent point.
    duration = rng.uniform(0.5, 2.5)
    steps = min(math.ceil(duration / step_size), MOST_LEAPFROG_STEPS)
    momentum: Floats = rng.standard_normal(theta.shape)
    energy = _energy(target, theta, momentum)

    with np.errstate(all="ignore"):  # a trajectory that diverges is simply rejected
        proposed, momentum = _leapfrog(target, theta, momentum, step_size * root, steps)
        log_ratio = energy - _energy(target, proposed, momentum)
    log_ratio = np.nan_to_num(log_ratio, nan=-np.inf, posinf=-np.inf)
    accepted = rng.random(len(theta)) < _acceptance(log_ratio)
    return np.where(accepted[:, None], proposed, theta), log_ratio


def _leapfrog(
    target: Target, theta: Floats, momentum: Floats, scaled_root: Floats, steps: int
) -> tuple[Floats, Floats]:
    """The trajectory's end. The half kicks between two steps are taken as one whole."""
    kick = target.gradient(theta) @ scaled_root
    momentum = momentum + kick / 2
    for _ in range(steps):
        theta = theta + momentum @ scaled_root.T
        kick = target.gradient(theta) @ scaled_root
        momentum += kick
    return theta, momentum - kick / 2


def _energy(target: Target, theta: Floats, momentum: Floats) -> Floats:
    kinetic = (momentum**2).sum(axis=1) / 2
    return kinetic - target.log_density(theta)


def _acceptance(log_ratio: Floats) -> Floats:
    return np.exp(np.minimum(log_ratio, 0))


def _updated_root(visited: Floats, root: Floats) -> Floats:
    """The root of the window's covariance, shrunk towards the last so that it has full rank."""
    trust = len(visited) / (len(visited) + 2 * len(root))
    covariance = trust * np.atleast_2d(np.cov(visited.T)) + (1 - trust) * root @ root.T
    return np.linalg.cholesky(covariance)
