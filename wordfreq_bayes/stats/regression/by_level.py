"""Metropolis–Hastings for the models of `levels`.

Given θ the levels are independent, so one pass over the rows updates them all. The chain moves in
the standard coordinates of a normal approximation, in which θ, the u and their SD hardly depend
on each other. The approximation only steers: every step is corrected to the exact posterior.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...counts import Floats
from ...settings import RunLength
from .levels import Approximation, Levels
from .target import Advance, unwatched

WARM_UP = 300
WANTED_ACCEPTANCE = 0.44
FREEDOM = 7  # of a level's t proposal
QUARTER_TURN = math.pi / 2
# The SD, in logs, with which the chains' first spreads scatter around the likeliest.
FIRST_SCATTER = 0.3
# The approximation counts as so many points when the warm-up corrects it.
TRUST_IN_APPROXIMATION = 50
# Beyond so many numbers, the draws of random intercepts are thinned.
MOST_STORED = 20_000_000


class Draws(NamedTuple):
    """Kept draws, each as (chains, draws, ...)."""

    theta: Floats
    u: Floats  # only at every `thinning`-th draw
    sd: Floats  # of a random intercept
    thinning: int


class State(NamedTuple):
    """Where the chains are. Each field has a row for each chain."""

    spread: Floats  # the levels' SD over `Levels.sd`; its sign is ignored, so that 0 is no wall
    standard_theta: Floats
    standard_u: Floats
    theta: Floats
    u: Floats
    level_log_densities: Floats  # each level's log-likelihood and log prior
    log_density: Floats  # of the whole, in the standard coordinates


class RunningMoments:
    """Each standard coordinate's mean and SD, starting from the approximation's 0 and 1."""

    def __init__(self, size: int) -> None:
        self.mean = np.zeros(size)
        self.sd = np.ones(size)
        self.points_seen = TRUST_IN_APPROXIMATION

    def learn(self, points: Floats) -> None:
        self.points_seen += len(points)
        share = len(points) / self.points_seen
        gaps = points - self.mean
        self.mean = self.mean + share * gaps.mean(axis=0)
        self.sd = np.sqrt((1 - share) * self.sd**2 + share * np.square(gaps).mean(axis=0))


def sample(
    levels: Levels,
    approximation: Approximation,
    run: RunLength,
    rng: np.random.Generator,
    advance: Advance = unwatched,
) -> Draws:
    kernel = Kernel(levels, approximation, rng)
    state = kernel.start(run.chains)

    # What the warm-up tunes.
    theta_moments = RunningMoments(levels.others.dimension)
    u_moments = RunningMoments(len(levels.sd))
    angle = QUARTER_TURN
    stride = approximation.spread / 2

    thinning = 1
    if levels.is_random:
        thinning = math.ceil(run.chains * run.kept * len(levels.sd) / MOST_STORED)
    kept_theta = []
    kept_u = []
    kept_sd = []
    for iteration in range(run.iterations):
        warming_up = iteration < run.burn_in
        # Robbins and Monro's rule: follow the acceptance, by ever smaller amounts.
        pace = 2 / (iteration + 5) ** 0.6

        state = kernel.move_levels(state, u_moments)
        state, acceptance = kernel.move_others(state, theta_moments, angle)
        if warming_up:
            angle = min(angle * math.exp(pace * (acceptance - WANTED_ACCEPTANCE)), QUARTER_TURN)
        if levels.is_random:
            state, acceptance = kernel.move_spread(state, stride)
            if warming_up:
                stride *= math.exp(pace * (acceptance - WANTED_ACCEPTANCE))

        if warming_up:
            theta_moments.learn(state.standard_theta)
            u_moments.learn(state.standard_u)
        else:
            kept_theta.append(state.theta)
            kept_sd.append(np.abs(state.spread[:, 0]) * levels.sd[0])
            if (iteration - run.burn_in) % thinning == 0:
                kept_u.append(state.u)
        advance(run.chains)
    return Draws(
        theta=np.stack(kept_theta, axis=1),
        u=np.stack(kept_u, axis=1),
        sd=np.stack(kept_sd, axis=1),
        thinning=thinning,
    )


@dataclass(frozen=True)
class Kernel:
    """The three moves. Each leaves the posterior as it is."""

    levels: Levels
    approximation: Approximation
    rng: np.random.Generator

    def start(self, chains: int) -> State:
        scatter = self.rng.normal(0, FIRST_SCATTER, (chains, 1))
        spread = np.full((chains, 1), self.approximation.spread)
        if self.levels.is_random:
            spread *= np.exp(scatter)
        standard_theta = self.rng.standard_normal((chains, self.levels.others.dimension))
        standard_u = self.rng.standard_normal((chains, len(self.levels.sd)))
        return self._state_at(spread, standard_theta, standard_u)

    def move_levels(self, state: State, moments: RunningMoments) -> State:
        """An independence step for each level, from a t distribution."""

        def log_weights(candidate: State) -> Floats:
            square_distances = np.square((candidate.standard_u - moments.mean) / moments.sd)
            log_proposal = -(FREEDOM + 1) / 2 * np.log1p(square_distances / FREEDOM)
            return candidate.level_log_densities - log_proposal

        student = self.rng.standard_t(FREEDOM, state.u.shape)
        standard_u = moments.mean + moments.sd * student
        proposed = self._state_at(state.spread, state.standard_theta, standard_u)
        accepted = self._accepts(log_weights(proposed) - log_weights(state))

        u = np.where(accepted, proposed.u, state.u)
        densities = np.where(accepted, proposed.level_log_densities, state.level_log_densities)
        levels_gain = (densities - state.level_log_densities).sum(axis=1, keepdims=True)
        prior_before = self.levels.others_log_prior(state.theta, state.u)
        prior_gain = self.levels.others_log_prior(state.theta, u) - prior_before
        moved = state._replace(
            standard_u=np.where(accepted, proposed.standard_u, state.standard_u),
            u=u,
            level_log_densities=densities,
            log_density=state.log_density + levels_gain + prior_gain[:, None],
        )
        # A centred prior ties the levels to the intercept. The steps above did not allow for that,
        # so the whole move is accepted or rejected on the change in that prior alone.
        state, _ = self._metropolis(state, moved, log_correction=-levels_gain)
        return state

    def move_others(
        self, state: State, moments: RunningMoments, angle: float
    ) -> tuple[State, float]:
        """A Crank–Nicolson step for θ: a turn towards a fresh normal point.

        A quarter turn reaches that point.
        """
        angle *= self.rng.uniform(0.4, 1.2)
        before = (state.standard_theta - moments.mean) / moments.sd
        fresh = self.rng.standard_normal(before.shape)
        after = math.cos(angle) * before + math.sin(angle) * fresh
        standard_theta = moments.mean + moments.sd * after
        proposed = self._state_at(state.spread, standard_theta, state.standard_u)
        log_correction = (after**2 - before**2).sum(axis=1, keepdims=True) / 2
        return self._metropolis(state, proposed, log_correction)

    def move_spread(self, state: State, stride: float) -> tuple[State, float]:
        """A random-walk step for the SD of a random intercept."""
        spread = state.spread + stride * self.rng.standard_normal(state.spread.shape)
        proposed = self._state_at(spread, state.standard_theta, state.standard_u)
        return self._metropolis(state, proposed)

    def _state_at(self, spread: Floats, standard_theta: Floats, standard_u: Floats) -> State:
        sd = np.abs(spread) * self.levels.sd
        theta, u, log_jacobian = self.approximation.point(sd, standard_theta, standard_u)
        level_logliks, loglik = self.levels.logliks(theta, u)
        level_log_priors = -np.square(u / sd) / 2 - np.log(sd)
        spread_log_prior = -(spread[:, 0] ** 2) / 2
        log_density = (
            loglik
            + level_log_priors.sum(axis=1)
            + self.levels.others_log_prior(theta, u)
            + log_jacobian
            + spread_log_prior
        )
        return State(
            spread=spread,
            standard_theta=standard_theta,
            standard_u=standard_u,
            theta=theta,
            u=u,
            level_log_densities=level_logliks + level_log_priors,
            log_density=log_density[:, None],
        )

    def _metropolis(
        self, state: State, proposed: State, log_correction: Floats | float = 0.0
    ) -> tuple[State, float]:
        """Each chain's next state, and the share of the chains that accepted.

        ``log_correction`` is Hastings' term, for a proposal that is not symmetric.
        """
        accepted = self._accepts(proposed.log_density - state.log_density + log_correction)
        fields = [np.where(accepted, new, old) for new, old in zip(proposed, state, strict=True)]
        return State(*fields), float(accepted.mean())

    def _accepts(self, log_ratio: Floats) -> np.ndarray:
        log_uniform = -self.rng.standard_exponential(log_ratio.shape)
        return log_ratio > log_uniform
