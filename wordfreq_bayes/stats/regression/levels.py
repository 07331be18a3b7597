"""A factor of many levels, or a random intercept: log ρ = x′β + u, with one u a level.

Given β the levels are independent, so one pass over the rows updates them all. The chain moves in
the coordinates of a normal approximation, in which β, the u and their SD hardly depend on each
other. The approximation only steers: every step is corrected to the exact posterior.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ...counts import Floats
from ...settings import RunLength
from .mode import RegressionMle
from .rows import Rows
from .target import Target

WARM_UP = 300
FREEDOM = 7  # of a level's t proposal
ACCEPTANCE = 0.44
MOST_STORED = 20_000_000  # draws of random intercepts; beyond it they are thinned


def indicators(groups: Floats, size: int = 0) -> Any:
    """A sparse matrix with a column for each group. See `Rows.groups`."""
    columns = np.abs(groups).astype(int) - 1
    shape = len(groups), size or columns.max() + 1
    return sparse.csr_array((np.sign(groups), (np.arange(len(groups)), columns)), shape=shape)


@dataclass(frozen=True)
class Levels:
    others: Target  # the coefficients that are not levels
    columns: Any  # sparse, with at most one entry in a row
    sd: Floats  # of each level's prior; for a random intercept, the scale of its SD's half-normal
    coupling: Floats | None  # the levels' part in the others' prior rows; None if they are random

    @classmethod
    def random(cls, rows: Rows, prior: Floats, scale: float) -> "Levels":
        assert rows.groups is not None
        columns = indicators(rows.groups)
        return cls(Target.of(rows, prior), columns, np.full(columns.shape[1], scale), None)

    @classmethod
    def fixed(cls, rows: Rows, prior: Floats, own: np.ndarray) -> "Levels":
        """``own`` marks the factor's columns."""
        others = Target.of(replace(rows, design=rows.design[:, ~own]), prior[~own][:, ~own])
        columns = sparse.csr_array(rows.design[:, own])
        return cls(others, columns, 1 / np.diag(prior)[own], prior[~own][:, own])

    @cached_property
    def _totals(self) -> Any:
        """Sums the rows of each level, and last all rows."""
        weights = self.others.rows.weights
        return sparse.vstack([(self.columns != 0).T * weights, weights[None]]).tocsr()

    def logliks(self, theta: Floats, u: Floats) -> Floats:
        """For each chain, that of each level and last that of all rows."""
        log_rho = self.others.design @ theta.T + self.columns @ u.T
        return (self._totals @ (log_rho - self.others.rows.log_products(log_rho.copy()))).T

    def others_prior(self, theta: Floats, u: Floats) -> Floats:
        shared = 0 if self.coupling is None else u @ self.coupling.T
        return -np.square(theta @ self.others.prior_rows.T + shared).sum(axis=1) / 2


@dataclass(frozen=True)
class Normal:
    """The likelihood and the others' prior as a quadratic, whose matrix has an arrow's shape."""

    corner: Floats
    cross: Floats
    diagonal: Floats
    pull: Floats
    level_pull: Floats
    spread: float  # about the likeliest SD of the levels, as a multiple of `Levels.sd`

    @classmethod
    def of(cls, levels: Levels) -> "Normal":
        others, columns, spread = levels.others, levels.columns, 1.0
        design, rows, log_rho = others.design, others.rows, np.zeros(columns.shape[0])
        for _ in range(100):
            bends = rows.weights * rows.curvatures(log_rho)
            pulls = rows.weights * rows.slopes(log_rho) + bends * log_rho
            weighted = bends[:, None] * design
            corner = weighted.T @ design + others.prior_rows.T @ others.prior_rows
            parts = columns.T @ weighted, columns.power(2).T @ bends, pulls @ design
            normal = cls(corner, *parts, columns.T @ pulls, spread)
            (theta,), (u,), _ = normal.place(spread * levels.sd[None], 0, 0)
            step = design @ theta + columns @ u - log_rho
            if (longest := np.abs(step).max()) < 1e-3:
                break
            log_rho += step / max(longest / 2, 1)
            if levels.coupling is None:  # a step of EM
                unsure = 1 / (normal.diagonal + (spread * levels.sd) ** -2)
                spread = min(math.sqrt(np.mean((u * u + unsure) / levels.sd**2)), 10)
        return normal

    def _marginal(self, sd: Floats) -> tuple[Floats, Floats, Floats]:
        """The levels' precisions, and with the levels integrated out the others' quadratic."""
        precisions = self.diagonal + sd**-2
        corner = self.corner - self.cross.T @ (self.cross / precisions[..., None])
        return precisions, corner, self.pull - (self.level_pull / precisions) @ self.cross

    def place(self, sd: Floats, w: Floats | int, z: Floats | int) -> tuple[Floats, Floats, Floats]:
        """Each chain's θ and u from its standard coordinates w and z, and the log Jacobian."""
        precisions, corner, pull = self._marginal(sd)
        root = np.linalg.cholesky(corner)
        whitened = np.linalg.solve(root, pull[..., None])[..., 0] + w
        theta = np.linalg.solve(root.mT, whitened[..., None])[..., 0]
        u = (self.level_pull - theta @ self.cross.T + z * np.sqrt(precisions)) / precisions
        volume = np.log(precisions).sum(axis=1) / 2 + np.log(root.diagonal(0, 1, 2)).sum(axis=1)
        return theta, u, -volume

    def without_prior(self, levels: Levels) -> RegressionMle:
        """About what the data alone say of the other coefficients."""
        _, (corner,), (pull,) = self._marginal(self.spread * levels.sd[None])
        prior, to_beta = levels.others.prior_rows, levels.others.to_beta
        values, vectors = np.linalg.eigh(corner - prior.T @ prior)
        root = vectors / np.sqrt(np.maximum(values, 1e-12))
        se = np.linalg.norm(to_beta @ root, axis=1)
        return RegressionMle(to_beta @ root @ (root.T @ pull), se, math.nan)


def thinning(run: RunLength, groups: int) -> int:
    return math.ceil(run.chains * run.kept * groups / MOST_STORED)


class _State(NamedTuple):
    """A row for each chain."""

    spread: Floats  # its sign is ignored, so that a walk has no wall at 0
    w: Floats
    z: Floats
    theta: Floats
    u: Floats
    own: Floats  # each level's log-likelihood and log prior
    height: Floats


def sample(
    levels: Levels, normal: Normal, run: RunLength, rng: np.random.Generator,
    advance: Callable[[int], object] = lambda _: None,
) -> tuple[Floats, Floats, Floats]:  # fmt: skip
    """Kept draws of θ, of the u and of their SD. Many random u are kept only at even steps."""
    chains, size, is_random = run.chains, len(levels.sd), levels.coupling is None

    def at(spread: Floats, w: Floats, z: Floats) -> _State:
        sd = np.abs(spread) * levels.sd
        theta, u, jacobian = normal.place(sd, w, z)
        logliks, priors = levels.logliks(theta, u), -np.square(u / sd) / 2 - np.log(sd)
        height = logliks[:, -1] + priors.sum(axis=1) + levels.others_prior(theta, u) + jacobian
        height -= spread[:, 0] ** 2 / 2
        return _State(spread, w, z, theta, u, logliks[:, :-1] + priors, height[:, None])

    def either(held: _State, new: _State, bias: Floats | int = 0) -> tuple[_State, float]:
        take = new.height - held.height + bias > -rng.standard_exponential((chains, 1))
        return _State(*map(np.where, [take] * len(new), new, held)), float(take.mean())

    def move_levels(held: _State, centre: Floats, scale: Floats) -> _State:
        def weights(state: _State) -> Floats:
            distances = np.square((state.z - centre) / scale)
            return state.own + (FREEDOM + 1) / 2 * np.log1p(distances / FREEDOM)

        new = at(held.spread, held.w, centre + scale * rng.standard_t(FREEDOM, held.z.shape))
        take = weights(new) - weights(held) > -rng.standard_exponential(held.z.shape)
        z, u = np.where(take, new.z, held.z), np.where(take, new.u, held.u)
        own = np.where(take, new.own, held.own)
        gain = (own - held.own).sum(axis=1, keepdims=True)
        # A centred prior ties the levels to the intercept, which one more step allows for.
        tie = levels.others_prior(held.theta, u) - levels.others_prior(held.theta, held.u)
        moved = held._replace(z=z, u=u, own=own, height=held.height + gain + tie[:, None])
        return either(held, moved, -gain)[0]

    def move_others(
        held: _State, centre: Floats, scale: Floats, angle: float
    ) -> tuple[_State, float]:
        """A turn towards a fresh normal point, which a quarter turn reaches."""
        before, angle = (held.w - centre) / scale, angle * rng.uniform(0.4, 1.2)
        after = math.cos(angle) * before + math.sin(angle) * rng.standard_normal(before.shape)
        bias = (after**2 - before**2).sum(axis=1, keepdims=True) / 2
        return either(held, at(held.spread, centre + scale * after, held.z), bias)

    spread = normal.spread * np.exp(is_random * rng.normal(0, 0.3, (chains, 1)))
    state = at(spread, *(rng.standard_normal((chains, n)) for n in (levels.others.dimension, size)))
    of_w, of_z = _Shape(levels.others.dimension), _Shape(size)
    angle, stride = math.pi / 2, normal.spread / 2
    every = thinning(run, size) if is_random else 1
    thetas, us, spreads = [], [], []
    for iteration in range(run.iterations):
        state = move_levels(state, of_z.centre, of_z.scale)
        state, turned = move_others(state, of_w.centre, of_w.scale, angle)
        walked = ACCEPTANCE
        if is_random:
            proposed = state.spread + stride * rng.standard_normal((chains, 1))
            state, walked = either(state, at(proposed, state.w, state.z))
        if iteration < run.burn_in:
            pace = 2 / (iteration + 5) ** 0.6
            angle = min(angle * math.exp(pace * (turned - ACCEPTANCE)), math.pi / 2)
            stride *= math.exp(pace * (walked - ACCEPTANCE))
            of_w.learn(state.w)
            of_z.learn(state.z)
        else:
            thetas.append(state.theta)
            spreads.append(np.abs(state.spread[:, 0]) * levels.sd[0])
            us += [state.u] * ((iteration - run.burn_in) % every == 0)
        advance(chains)
    return np.stack(thetas, axis=1), np.stack(us, axis=1), np.stack(spreads, axis=1)


class _Shape:
    """Each coordinate's running mean and SD, starting from the approximation's 0 and 1."""

    def __init__(self, size: int) -> None:
        self.centre, self.scale, self.seen = np.zeros(size), np.ones(size), 50

    def learn(self, points: Floats) -> None:
        self.seen += len(points)
        share, gaps = len(points) / self.seen, points - self.centre
        self.centre = self.centre + share * gaps.mean(axis=0)
        self.scale = np.sqrt((1 - share) * self.scale**2 + share * np.square(gaps).mean(axis=0))
