"""Each parameter of a fitted part: its posterior, beside its MLE."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...stats.diagnostics import summarise
from ...stats.regression.mode import RegressionMle, unbounded_coefficients
from .part import Part
from .result import Coefficient, Estimate


def estimates(names: Sequence[str], mle: RegressionMle) -> list[Estimate]:
    """For as many of the first parameters as have ``names``."""
    found = []
    for name, value, se in zip(names, mle.coefficients.tolist(), mle.se.tolist(), strict=False):
        if math.isfinite(se):
            found.append(Estimate(name=name, mle=value, se=se))
        else:
            found.append(Estimate(name=name, mle=None, se=None))
    return found


def at_peak(mle: RegressionMle) -> RegressionMle:
    """Without the figures of what has run off, which say only where the search stopped."""
    se = mle.se.copy()
    se[list(mle.runaways)] = np.inf
    return replace(mle, se=se)


def coefficients_of(part: Part) -> tuple[Coefficient, ...]:
    names = part.design.names
    if part.mle is None:
        mles = [Estimate(name=name, mle=None, se=None) for name in names]
    else:
        mles = estimates(names, at_peak(part.mle))
    return tuple(
        Coefficient(**vars(summary), **vars(estimate))
        for summary, estimate in zip(part.sampled.summaries, mles, strict=False)
    )


def shape_of(part: Part) -> Coefficient | None:
    """Waring's c or the negative binomial's size, and not its log."""
    name = part.rows.likelihood.shape_name
    if name is None:
        return None
    summary = summarise(np.exp(part.typical.log_shape))
    if part.mle is None or part.mle.runaways:
        return Coefficient(**vars(summary), name=name, mle=None, se=None)
    mle = math.exp(part.mle.coefficients[-1])
    return Coefficient(**vars(summary), name=name, mle=mle, se=mle * float(part.mle.se[-1]))


def spread_of(part: Part) -> Coefficient | None:
    """The SD of the random intercept, under the name of its column."""
    column = part.design.formula.group
    if column is None:
        return None
    return Coefficient(**vars(part.sampled.spread_summary), name=column, mle=None, se=None)


def singling_out_rows(part: Part) -> list[str]:
    """The coefficients along which the likelihood has no peak, because they single out rows."""
    if part.mle is None:
        return [part.design.names[index] for index in unbounded_coefficients(part.rows)]
    return [e.name for e in estimates(part.design.names, part.mle) if e.mle is None]


def tied_to_shape(part: Part) -> list[str] | None:
    """The coefficients that run off with the shape; None if the shape has a peak."""
    if part.mle is None or not part.mle.runaways:
        return None
    return [name for index, name in enumerate(part.design.names) if index in part.mle.runaways]
