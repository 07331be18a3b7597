"""Fitting one formula to its rows: the posterior and the MLE, with a hurdle where one is asked."""

from dataclasses import dataclass

import numpy as np

from ... import limits
from ...errors import UsageError, WordfreqError
from ...settings import Stream, generator
from ...sources.tables.columns import Columns
from ...stats.regression.likelihoods import MODELS, Likelihood
from ...stats.regression.mode import maximum_likelihood
from ...stats.regression.posterior import sample_posterior
from ...stats.regression.rows import Rows
from ...stats.regression.target import standardiser
from ...system.progress import progress
from ..common.design import Design, build
from ..common.formula import Formula
from .cut import Cut, choose_cut
from .options import SCALED_PRIOR_SD, RegressOptions
from .part import Part


@dataclass(frozen=True)
class Fitted:
    counts: Part
    hurdle: Part | None
    cut: Cut
    rows_left_out: int

    @property
    def likelihood(self) -> Likelihood:
        return self.counts.rows.likelihood

    @property
    def all_rows(self) -> Design:
        """The rows that either part was fitted to."""
        return (self.hurdle or self.counts).design


def fit(
    data: Columns, formula: Formula, options: RegressOptions, of_words: bool, cut: Cut | None
) -> Fitted:
    """A ``cut`` is given where it must be that of another formula."""
    given = build(data, formula)
    weighted = given.only(given.weights > 0, "has a weight above 0")
    if cut is None:
        cut = choose_cut(weighted, options, of_words)
    _require_suitable(weighted, cut, options)

    reaches_least = weighted.counts >= cut.least
    design = weighted.only(reaches_least, f"has a count of {cut.least:,} or more")
    likelihood = MODELS[options.model](cut.least)
    rows = Rows.merge(
        design.counts, design.matrix, design.weights, likelihood, design.groups, design.offset
    )
    counts = _fit_part(design, rows, options, generator(options.seed, Stream.SAMPLER))

    hurdle = None
    rows_used = len(design.counts)
    if cut.reason == "hurdle":
        rows = Rows.logistic(reaches_least, weighted.matrix, weighted.weights, weighted.groups)
        hurdle = _fit_part(weighted, rows, options, generator(options.seed, Stream.SAMPLER, 1))
        rows_used = len(weighted.counts)
    return Fitted(
        counts=counts, hurdle=hurdle, cut=cut, rows_left_out=len(given.counts) - rows_used
    )


def full_prior_sd(prior: str, prior_sd: float) -> float:
    """The prior's SD on each coefficient, or for the scaled prior on each standardised one."""
    return SCALED_PRIOR_SD * prior_sd if prior == "scaled" else prior_sd


def shape_prior_sd(model: str, prior_sd: float) -> float:
    """Of the log of the shape. To narrow the coefficients' prior says nothing of the shape."""
    return MODELS[model].shape_sd * max(prior_sd, 1)


def _fit_part(
    design: Design, rows: Rows, options: RegressOptions, rng: np.random.Generator
) -> Part:
    is_scaled = options.chosen_prior == "scaled"
    sampled = sample_posterior(
        rows,
        prior_sd=full_prior_sd(options.chosen_prior, options.prior_sd),
        sampler=options.sampler,
        run=options.run(len(rows.counts)),
        rng=rng,
        may_extend=options.iterations is None,
        progress=progress,
        standardiser=standardiser(design.matrix, design.weights) if is_scaled else None,
        shape_sd=shape_prior_sd(options.model, options.prior_sd),
    )
    mle = None if sampled.intercepts else maximum_likelihood(rows)
    return Part(design=design, rows=rows, sampled=sampled, mle=mle)


def _require_suitable(design: Design, cut: Cut, options: RegressOptions) -> None:
    """Refuse options that do not go with these rows or this formula."""
    is_zero = design.counts == 0
    if is_zero.any() and cut == Cut(1):
        raise design.data.fault(
            int(is_zero.argmax()),
            f"the count is 0, as in {is_zero.sum():,} of the {len(is_zero):,} rows, but the model "
            "starts at 1. Use --model negative-binomial, which takes zeros; --zeros shift to fit "
            "the count plus 1; or --zeros hurdle to model the zeros apart.",
        )
    if options.zeros == "hurdle" and not is_zero.any():
        raise WordfreqError(f"{design.data.shown} has no count of 0. Leave out --zeros.")
    if options.sampler != "paper":
        return
    if design.formula.group:
        raise UsageError("The paper's sampler has no random intercept. Leave out --sampler.")
    if design.weights.sum() > limits.LISTED_ITEMS / options.chains:
        raise UsageError("These rows are too many for the paper's sampler. Leave out --sampler.")
