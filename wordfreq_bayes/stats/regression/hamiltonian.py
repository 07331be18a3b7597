"""Hamiltonian Monte Carlo (Neal, 2011), for posteriors that are far from normal.

The chains move side by side and share a step size and a metric, both tuned in the warm-up
only. Each trajectory has a random length, so that none can fall into step with the target.
"""

import math
from collections.abc import Callable

import numpy as np

from ...counts import Floats
from ...settings import RunLength
from .mode import Laplace
from .target import Target

WARM_UP = 1000
# Shares of the warm-up. The metric is estimated afresh after each but the last.
WINDOWS = (0.1, 0.15, 0.25, 0.35, 0.15)
ACCEPTANCE = 0.85
MOST_STEPS = 200
DIVERGENT = 1000  # an error in the energy, as in Stan


def sample(
    target: Target,
    laplace: Laplace,
    run: RunLength,
    rng: np.random.Generator,
    advance: Callable[[int], object] = lambda _: None,
) -> tuple[Floats, int]:
    """Kept draws of θ, as (chains, draws, coefficients), and how many of their paths diverged."""
    root, log_step = laplace.root, math.log(0.3)
    theta = np.tile(laplace.mode, (run.chains, 1))
    for window, share in enumerate(WINDOWS, 1):
        visited, log_steps = [], []
        for iteration in range(math.ceil(share * run.burn_in)):
            theta, gain = _transition(target, theta, root, math.exp(log_step), rng)
            acceptance = np.exp(np.minimum(gain, 0)).mean()
            log_step = min(log_step + 2 * (acceptance - ACCEPTANCE) / (iteration + 5) ** 0.6, 0.3)
            visited.append(theta)
            log_steps.append(log_step)
            advance(run.chains)
        if window < len(WINDOWS):
            root = _metric(np.concatenate(visited), root)
    step = math.exp(np.mean(log_steps[len(log_steps) // 2 :]))

    draws, divergences = np.empty((run.chains, run.kept, target.dimension)), 0
    for iteration in range(run.kept):
        theta, gain = _transition(target, theta, root, step, rng)
        divergences += int(np.sum(gain < -DIVERGENT))
        draws[:, iteration] = theta
        advance(run.chains)
    return draws, divergences


def _transition(
    target: Target, theta: Floats, root: Floats, step: float, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    step *= rng.uniform(0.6, 1.2)
    # A quarter turn, π/2, takes a normal target to an independent point.
    steps = min(math.ceil(rng.uniform(0.5, 2.5) / step), MOST_STEPS)
    scaled = step * root
    momentum = rng.standard_normal(theta.shape)
    before = target.log_density(theta) - (momentum**2).sum(axis=1) / 2

    moved, push = theta, target.gradient(theta) @ scaled
    with np.errstate(all="ignore"):  # a trajectory that diverges is simply rejected
        momentum += push / 2
        for _ in range(steps):
            moved = moved + momentum @ scaled.T
            push = target.gradient(moved) @ scaled
            momentum += push
        momentum -= push / 2
        gain = target.log_density(moved) - (momentum**2).sum(axis=1) / 2 - before
    gain = np.nan_to_num(gain, nan=-np.inf, posinf=-np.inf)
    accepted = rng.random(len(theta)) < np.exp(np.minimum(gain, 0))
    return np.where(accepted[:, None], moved, theta), gain


def _metric(visited: Floats, root: Floats) -> Floats:
    """The window's covariance, shrunk towards the last so that it has full rank."""
    trust = len(visited) / (len(visited) + 2 * len(root))
    covariance = trust * np.atleast_2d(np.cov(visited.T)) + (1 - trust) * root @ root.T
    return np.linalg.cholesky(covariance)
