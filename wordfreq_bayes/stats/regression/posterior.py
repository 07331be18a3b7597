"""Sampling the coefficients: the fastest method that mixes, and stronger ones where it does not."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...counts import Floats
from ...settings import RunLength
from ..diagnostics import FEWEST_EFFECTIVE_DRAWS, RHAT_LIMIT, ChainSummary, summarise
from . import by_level, hamiltonian, independence, within_gibbs
from .levels import Approximation, Levels
from .mode import Laplace, RegressionMle, find_mode
from .rows import Rows
from .target import Advance, Prior, Target, unwatched

# Opens a progress bar, from its label and its number of steps.
Progress = Callable[[str, int], AbstractContextManager[Advance]]

# From so many levels on, a factor is sampled level by level.
MANY_LEVELS = 25
# These two samplers' draws cost more, so only so many a chain are tried first.
FIRST_TRY_BY_LEVEL = 1000
FIRST_TRY_HAMILTONIAN = 2000
# A second try keeps so many times the draws of the first.
EXTENSION = 4


@dataclass(frozen=True)
class Intercepts:
    """What a random intercept adds."""

    spread: Floats  # (chains, draws) of their SD
    u: Floats  # each group's intercept and last a new group's, at every `thinning`-th draw
    thinning: int
    without_prior: RegressionMle  # about what the data alone say of β


@dataclass(frozen=True)
class Sampled:
    method: str
    run: RunLength
    mode: Floats
    draws: Floats = field(repr=False)  # (chains, draws, coefficients), and last any log shape
    divergences: int | None = None
    intercepts: Intercepts | None = None

    @cached_property
    def summaries(self) -> tuple[ChainSummary, ...]:
        """A summary of each coefficient."""
        return tuple(summarise(draws) for draws in np.moveaxis(self.draws, -1, 0))

    @cached_property
    def spread_summary(self) -> ChainSummary | None:
        """A summary of the random intercepts' SD."""
        return summarise(self.intercepts.spread) if self.intercepts else None

    @property
    def converged(self) -> bool:
        summaries = list(self.summaries)
        if self.spread_summary:
            summaries.append(self.spread_summary)
        return all(s.rhat < RHAT_LIMIT and s.ess >= FEWEST_EFFECTIVE_DRAWS for s in summaries)


def _no_progress(label: str, total: int) -> AbstractContextManager[Advance]:
    return nullcontext(unwatched)


def sample_posterior(
    rows: Rows,
    prior_sd: float,
    sampler: str,
    run: RunLength,
    rng: np.random.Generator,
    may_extend: bool = False,
    progress: Progress = _no_progress,
    standardiser: Floats | None = None,
    shape_sd: float | None = None,
) -> Sampled:
    """Sample β under a normal prior on it, or on ``standardiser`` β.

    With ``may_extend``, a run that has not converged is followed by a stronger one.
    """
    if standardiser is None:
        standardiser = np.eye(rows.design.shape[1])
    if shape_sd is None:
        shape_sd = rows.likelihood.shape_sd
    prior = Prior(standardiser / prior_sd, shape_sd)
    problem = _Problem(rows=rows, prior=prior, prior_sd=prior_sd, rng=rng)
    for method, length in _plan(problem, sampler, run, may_extend):
        with progress(f"Sampling ({method})", length.chains * length.iterations) as advance:
            sampled = problem.sample(method, length, advance)
        if sampled is None:
            continue
        if not may_extend or sampled.converged:
            break
    assert sampled is not None  # only the independence sampler gives up, and it is never the last
    return sampled


def _plan(
    problem: "_Problem", sampler: str, run: RunLength, may_extend: bool
) -> list[tuple[str, RunLength]]:
    """The methods to try in turn, each with the length of its run."""

    def tries(method: str, least_warm_up: int, first_try: int) -> list[tuple[str, RunLength]]:
        warm_up = max(run.burn_in, least_warm_up)
        if may_extend:
            first = min(run.kept, first_try)
            lengths = [first, EXTENSION * first]
        else:
            lengths = [run.kept]
        return [(method, RunLength(run.chains, warm_up + kept, warm_up)) for kept in lengths]

    if sampler == "paper":
        return [("paper", run)]
    level_by_level = tries("levels", by_level.WARM_UP, FIRST_TRY_BY_LEVEL)
    by_gradients = tries("hamiltonian", hamiltonian.WARM_UP, FIRST_TRY_HAMILTONIAN)
    if problem.rows.groups is not None:
        return level_by_level
    if problem.is_level.sum() >= MANY_LEVELS:
        return [*level_by_level, *by_gradients]
    return [("independence", run), *by_gradients]


@dataclass(frozen=True)
class _Problem:
    """One posterior, which any of the methods can be set to sample."""

    rows: Rows
    prior: Prior
    prior_sd: float
    rng: np.random.Generator

    @cached_property
    def is_level(self) -> np.ndarray:
        return _widest_factor(self.rows.design)

    @cached_property
    def target(self) -> Target:
        return Target.of(self.rows, self.prior)

    @cached_property
    def laplace(self) -> Laplace:
        return find_mode(self.target)

    def sample(self, method: str, run: RunLength, advance: Advance) -> Sampled | None:
        """The draws, or None if the method has given up."""
        if method != "levels":
            return self._sample_all_at_once(method, run, advance)
        if self.rows.groups is None:
            return self._sample_with_factor(run, advance)
        return self._sample_with_intercepts(run, advance)

    def _sample_all_at_once(self, method: str, run: RunLength, advance: Advance) -> Sampled | None:
        theta: Floats | None
        divergences = None
        if method == "independence":
            theta = independence.sample(self.target, self.laplace, run, self.rng, advance)
        elif method == "paper":
            theta = within_gibbs.sample(self.target, self.laplace, run, self.rng, advance)
        else:
            theta, divergences = hamiltonian.sample(
                self.target, self.laplace, run, self.rng, advance
            )
        if theta is None:
            return None
        return Sampled(
            method=method,
            run=run,
            mode=self.target.to_beta @ self.laplace.mode,
            draws=theta @ self.target.to_beta.T,
            divergences=divergences,
        )

    def _sample_with_factor(self, run: RunLength, advance: Advance) -> Sampled:
        levels = Levels.fixed(self.rows, self.prior, self.is_level)
        approximation = Approximation.of(levels)
        draws = by_level.sample(levels, approximation, run, self.rng, advance)

        is_level = np.append(self.is_level, False) if self.rows.has_shape else self.is_level

        def as_beta(theta: Floats, u: Floats) -> Floats:
            beta = np.empty((*u.shape[:-1], len(is_level)))
            beta[..., ~is_level] = theta @ levels.others.to_beta.T
            beta[..., is_level] = u
            return beta

        return Sampled(
            method="levels",
            run=run,
            mode=as_beta(*approximation.peak(levels)),
            draws=as_beta(draws.theta, draws.u),
        )

    def _sample_with_intercepts(self, run: RunLength, advance: Advance) -> Sampled:
        levels = Levels.random(self.rows, self.prior, self.prior_sd)
        approximation = Approximation.of(levels)
        draws = by_level.sample(levels, approximation, run, self.rng, advance)

        beta = draws.theta @ levels.others.to_beta.T
        new_group = draws.sd * self.rng.standard_normal(draws.sd.shape)
        intercepts = Intercepts(
            spread=draws.sd,
            u=np.concatenate([draws.u, new_group[:, :: draws.thinning, None]], axis=-1),
            thinning=draws.thinning,
            without_prior=approximation.without_prior(levels),
        )
        peak_theta, _ = approximation.peak(levels)
        return Sampled(
            method="levels",
            run=run,
            mode=levels.others.to_beta @ peak_theta,
            draws=beta,
            intercepts=intercepts,
        )


def _widest_factor(design: Floats) -> np.ndarray:
    """Mark the longest run of columns that share no row. The first column is never among them."""
    rows_of_column = np.ascontiguousarray(design.T != 0)
    widest = range(0)
    start = 1
    taken = np.zeros(len(design), dtype=bool)
    for column in range(1, design.shape[1]):
        if (taken & rows_of_column[column]).any():
            start = column
            taken[:] = False
        taken |= rows_of_column[column]
        widest = max(widest, range(start, column + 1), key=len)
    is_level = np.zeros(design.shape[1], dtype=bool)
    is_level[widest.start : widest.stop] = True
    return is_level
