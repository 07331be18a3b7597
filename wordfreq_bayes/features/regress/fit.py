"""Fitting one formula to its rows: the posterior and the MLE, with a hurdle where one is asked."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ... import limits
from ...counts import Floats
from ...errors import UsageError, WordfreqError
from ...settings import Stream, generator
from ...sources.tables.columns import Columns
from ...stats.regression.mode import RegressionMle, maximum_likelihood
from ...stats.regression.posterior import Sampled, sample_posterior
from ...stats.regression.rows import Rows, indicators
from ...stats.regression.target import standardiser
from ...system.progress import progress
from ..common.design import Design, build
from ..common.formula import Formula
from .options import SCALED_PRIOR_SD, RegressOptions


@dataclass(frozen=True)
class Part:
    """One linear predictor, fitted: that of the counts, or a hurdle's for being above zero."""

    design: Design
    rows: Rows
    sampled: Sampled
    mle: RegressionMle | None  # None with a random intercept

    @property
    def loglik(self) -> float | None:
        """The log-likelihood at the MLE, if every coefficient has one."""
        if self.mle is None or not np.isfinite(self.mle.se).all():
            return None
        return self.mle.loglik

    @property
    def joint_draws(self) -> Floats:
        """Draws of all that `with_groups` has a column for."""
        if self.sampled.intercepts is None:
            return self.sampled.draws
        return self.sampled.intercepts.joint

    def with_groups(self, matrix: Floats, groups: Floats | None) -> Any:
        """With a random intercept, add a column for each group and one for any new group."""
        if groups is None:
            return matrix
        group_columns = indicators(groups, len(self.design.group_names) + 1)
        return sparse.hstack([sparse.csr_array(matrix), group_columns], format="csr")

    def matrix_for(self, new: Columns) -> Any:
        """New rows, with the columns of `joint_draws`."""
        return self.with_groups(self.design.matrix_for(new), self.design.groups_of(new))

    def group_intercepts(self) -> pd.DataFrame | None:
        """Each group's random intercept, with its 95% interval."""
        if not self.design.group_names:
            return None
        draws = self.joint_draws[..., len(self.design.names) : -1]
        lower, upper = np.quantile(draws, [0.025, 0.975], axis=(0, 1))
        return pd.DataFrame(
            {
                "group": self.design.group_names,
                "mean": draws.mean(axis=(0, 1)),
                "lower": lower,
                "upper": upper,
            }
        )


@dataclass(frozen=True)
class Fitted:
    """The model is of the user's count plus ``shift``, given that this is at least ``least``."""

    counts: Part
    hurdle: Part | None
    shift: int
    least: int
    rows_left_out: int

    @property
    def lowest_count(self) -> int:
        """The least count of the model, on the scale of the user's counts."""
        return self.least - self.shift

    @property
    def all_rows(self) -> Design:
        """The rows that either part was fitted to."""
        return (self.hurdle or self.counts).design


def fit(data: Columns, formula: Formula, options: RegressOptions) -> Fitted:
    given = build(data, formula)
    weighted = given.only(given.weights > 0, "has a weight above 0")
    _require_suitable(weighted, options)

    shift = 1 if options.zeros == "shift" else 0
    least = options.min_count
    reaches_least = weighted.counts + shift >= least
    design = weighted.only(reaches_least, f"has a count of {least:,} or more")
    rows = Rows.merge(design.counts + shift, design.matrix, design.weights, least, design.groups)
    counts = _fit_part(design, rows, options, generator(options.seed, Stream.SAMPLER))

    hurdle = None
    rows_used = len(design.counts)
    if options.zeros == "hurdle":
        rows = Rows.logistic(reaches_least, weighted.matrix, weighted.weights, weighted.groups)
        hurdle = _fit_part(weighted, rows, options, generator(options.seed, Stream.SAMPLER, 1))
        rows_used = len(weighted.counts)
    return Fitted(
        counts=counts,
        hurdle=hurdle,
        shift=shift,
        least=least,
        rows_left_out=len(given.counts) - rows_used,
    )


def full_prior_sd(prior: str, prior_sd: float) -> float:
    """The prior's SD on each coefficient, or for the scaled prior on each standardised one."""
    return SCALED_PRIOR_SD * prior_sd if prior == "scaled" else prior_sd


def _fit_part(
    design: Design, rows: Rows, options: RegressOptions, rng: np.random.Generator
) -> Part:
    is_scaled = options.prior == "scaled"
    sampled = sample_posterior(
        rows,
        prior_sd=full_prior_sd(options.prior, options.prior_sd),
        sampler=options.sampler,
        run=options.run(len(rows.counts)),
        rng=rng,
        may_extend=options.iterations is None,
        progress=progress,
        standardiser=standardiser(design.matrix, design.weights) if is_scaled else None,
    )
    mle = None if sampled.intercepts else maximum_likelihood(rows)
    return Part(design=design, rows=rows, sampled=sampled, mle=mle)


def _require_suitable(design: Design, options: RegressOptions) -> None:
    """Refuse options that do not go with these rows or this formula."""
    is_zero = design.counts == 0
    if is_zero.any() and options.zeros is None and options.min_count == 1:
        raise design.data.fault(
            int(is_zero.argmax()),
            f"the count is 0, as in {is_zero.sum():,} of the {len(is_zero):,} rows, but the model "
            "starts at 1. Use --zeros shift to fit the count plus 1, or --zeros hurdle to model "
            "the zeros apart.",
        )
    if options.zeros == "hurdle" and not is_zero.any():
        raise WordfreqError(f"{design.data.shown} has no count of 0. Leave out --zeros.")
    if options.sampler != "paper":
        return
    if design.formula.group:
        raise UsageError("The paper's sampler has no random intercept. Leave out --sampler.")
    if design.weights.sum() > limits.LISTED_ITEMS / options.chains:
        raise UsageError("These rows are too many for the paper's sampler. Leave out --sampler.")
