"""Where the model's counts start, and why there."""

from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from ...stats.regression.likelihoods import NegativeBinomial
from ...stats.regression.mode import maximum_likelihood
from ...stats.regression.rows import Rows
from ..common.design import Design
from .options import NEGATIVE_BINOMIAL, RegressOptions

# Where so many zeros are expected, the chance of seeing none is below 1%.
MISSED_ZEROS = 4.6

Reason = Literal["min-count", "hurdle", "words", "no-zeros"]


class Cut(NamedTuple):
    """The model is of a count, given that this is at least ``least``."""

    least: int
    reason: Reason | None = None  # None where the model starts there of itself


def choose_cut(design: Design, options: RegressOptions, of_words: bool) -> Cut:
    """``of_words`` says that the rows are the words of a text, each of which occurs."""
    takes_zeros = options.model == NEGATIVE_BINOMIAL
    if options.zeros == "hurdle":
        return Cut(1, "hurdle")
    if (options.zeros == "shift" and not takes_zeros) or options.min_count == 0:
        return Cut(0)
    if options.min_count:
        return Cut(options.min_count, "min-count")
    if not takes_zeros:
        return Cut(1)
    if of_words:
        return Cut(1, "words")
    if design.counts.min() > 0 and _expected_zeros(design) > MISSED_ZEROS:
        return Cut(1, "no-zeros")
    return Cut(0)


def with_model(options: RegressOptions, model: str, cut: Cut, is_plain: bool) -> RegressOptions:
    """The options that fit another model to the same counts.

    ``is_plain`` says that the data show where to cut: they hold a zero, or are a text's words.
    """
    zeros = "hurdle" if cut.reason == "hurdle" else None
    min_count = cut.least if cut.reason == "min-count" else None
    if model != NEGATIVE_BINOMIAL:
        if cut.least == 0:
            zeros = "shift"
    elif cut.reason is None and not is_plain:
        min_count = cut.least
    return replace(options, model=model, zeros=zeros, min_count=min_count, sampler="auto")


def _expected_zeros(design: Design) -> float:
    """By the ordinary negative binomial."""
    uncut = NegativeBinomial(least=0)
    offset = np.zeros(len(design.counts)) if design.offset is None else design.offset
    if design.groups is not None:  # or their spread would pass for that of the counts
        _, groups = np.unique(design.groups, return_inverse=True)
        seen = np.bincount(groups, design.weights * design.counts)
        exposure = np.bincount(groups, design.weights * np.exp(offset))
        offset = offset + np.log(seen / exposure)[groups]
    rows = Rows.merge(design.counts, design.matrix, design.weights, uncut, offset=offset)
    *beta, log_size = maximum_likelihood(rows).coefficients
    return float(design.weights @ (1 - uncut.sf(0, design.matrix @ beta + offset, log_size)))
