"""Sampling the coefficients: the fastest method that mixes, and stronger ones where it does not."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from functools import cache, cached_property

import numpy as np

from ...counts import Floats
from ...settings import RunLength
from ..diagnostics import FEWEST_EFFECTIVE_DRAWS, RHAT_LIMIT, ChainSummary, summarise
from . import hamiltonian, independence, levels, within_gibbs
from .mode import Laplace, RegressionMle, find_mode
from .rows import Rows
from .target import Target

Advance = Callable[[int], object]
Progress = Callable[[str, int], AbstractContextManager[Advance]]

MANY_LEVELS = 25


@dataclass(frozen=True)
class Intercepts:
    """What a random intercept adds."""

    spread: Floats  # (chains, draws) of their SD
    joint: Floats  # some draws of β, followed by each group's intercept and by a new group's
    unpulled: RegressionMle  # about what the data alone say of β


@dataclass(frozen=True)
class Sampled:
    method: str
    run: RunLength
    mode: Floats
    draws: Floats = field(repr=False)  # (chains, draws, coefficients)
    divergences: int | None = None
    intercepts: Intercepts | None = None

    @cached_property
    def summaries(self) -> tuple[ChainSummary, ...]:
        """Of each coefficient, and then of the random intercepts' SD."""
        spread = [self.intercepts.spread] if self.intercepts else []
        return tuple(map(summarise, [*np.moveaxis(self.draws, -1, 0), *spread]))

    @property
    def converged(self) -> bool:
        return all(s.rhat < RHAT_LIMIT and s.ess >= FEWEST_EFFECTIVE_DRAWS for s in self.summaries)


def sample_posterior(
    rows: Rows,
    prior_sd: float,
    sampler: str,
    run: RunLength,
    rng: np.random.Generator,
    may_extend: bool = False,
    progress: Progress = lambda label, total: nullcontext(lambda _: None),
    standardiser: Floats | None = None,
) -> Sampled:
    """With ``may_extend``, a run that has not converged is followed by a stronger one.

    The prior is on β, or on ``standardiser`` β.
    """
    prior = (np.eye(rows.design.shape[1]) if standardiser is None else standardiser) / prior_sd
    factor = _widest_factor(rows.design)

    @cache
    def dense() -> tuple[Target, Laplace]:
        target = Target.of(rows, prior)
        return target, find_mode(target)

    def attempt(method: str, length: RunLength, advance: Advance) -> Sampled | None:
        if method == "levels" and rows.groups is not None:
            return _with_intercepts(
                levels.Levels.random(rows, prior, prior_sd), length, rng, advance
            )
        if method == "levels":
            return _by_level(levels.Levels.fixed(rows, prior, factor), factor, length, rng, advance)
        (target, laplace), divergences = dense(), None
        theta: Floats | None
        if method == "hamiltonian":
            theta, divergences = hamiltonian.sample(target, laplace, length, rng, advance)
        else:
            sample = within_gibbs.sample if method == "paper" else independence.sample
            theta = sample(target, laplace, length, rng, advance)
        if theta is None:
            return None
        mode, draws = target.to_beta @ laplace.mode, theta @ target.to_beta.T
        return Sampled(method, length, mode, draws, divergences)

    def plan() -> Iterator[tuple[str, RunLength]]:
        if sampler == "paper":
            yield "paper", run
            return
        by_level = rows.groups is not None or factor.sum() >= MANY_LEVELS
        if by_level:
            yield from (
                ("levels", each) for each in _lengths(run, levels.WARM_UP, 1000, may_extend)
            )
        else:
            yield "independence", run
        if rows.groups is None:
            lengths = _lengths(run, hamiltonian.WARM_UP, 2000, may_extend)
            yield from (("hamiltonian", each) for each in lengths)

    for method, length in plan():
        with progress(f"Sampling ({method})", length.chains * length.iterations) as advance:
            sampled = attempt(method, length, advance)
        if sampled and (not may_extend or sampled.converged):
            break
    assert sampled
    return sampled


def _lengths(run: RunLength, least_warm_up: int, most: int, may_extend: bool) -> list[RunLength]:
    """These samplers' draws cost more, so fewer are tried first."""
    warm_up = max(run.burn_in, least_warm_up)
    lengths = [min(run.kept, most), 4 * min(run.kept, most)] if may_extend else [run.kept]
    return [RunLength(run.chains, warm_up + kept, warm_up) for kept in lengths]


def _widest_factor(design: Floats) -> np.ndarray:
    """Marks the longest run of columns that share no row. The first column is never among them."""
    best, start, taken = slice(0), 1, np.zeros(len(design), dtype=bool)
    for at, used in enumerate(np.ascontiguousarray(design.T != 0)[1:], 1):
        start, taken = (at, used) if (taken & used).any() else (start, taken | used)
        best = max(best, slice(start, at + 1), key=lambda run: run.stop - (run.start or 0))
    marked = np.zeros(design.shape[1], dtype=bool)
    marked[best] = True
    return marked


def _by_level(
    factor: levels.Levels,
    own: np.ndarray,
    run: RunLength,
    rng: np.random.Generator,
    advance: Advance,
) -> Sampled:
    def in_order(theta: Floats, u: Floats, _: Floats) -> Floats:
        beta = np.empty((*u.shape[:-1], len(own)))
        beta[..., ~own], beta[..., own] = theta @ factor.others.to_beta.T, u
        return beta

    normal = levels.Normal.of(factor)
    (mode,) = in_order(*normal.place(factor.sd[None], 0, 0))
    return Sampled("levels", run, mode, in_order(*levels.sample(factor, normal, run, rng, advance)))


def _with_intercepts(
    groups: levels.Levels, run: RunLength, rng: np.random.Generator, advance: Advance
) -> Sampled:
    normal, to_beta = levels.Normal.of(groups), groups.others.to_beta
    theta, u, spread = levels.sample(groups, normal, run, rng, advance)
    draws, every = theta @ to_beta.T, levels.thinning(run, u.shape[-1])
    of_new_group = (spread * rng.standard_normal(spread.shape))[:, ::every, None]
    joint = np.concatenate([draws[:, ::every], u, of_new_group], axis=-1)
    mode = to_beta @ normal.place(normal.spread * groups.sd[None], 0, 0)[0][0]
    intercepts = Intercepts(spread, joint, normal.without_prior(groups))
    return Sampled("levels", run, mode, draws, None, intercepts)
