"""Can a fit be trusted: overall, along each covariate, and under its prior?

The decisions come first, as pure functions. The work that feeds them follows.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from ...counts import Floats
from ...stats.regression import along
from ...stats.regression.mode import RegressionMle
from ...stats.regression.predictive import class_edges, class_shares
from ..common.design import Design, is_numbers
from .curves import MOST_LEVELS_DRAWN
from .effects import Z_95
from .part import Part
from .result import Along, Coefficient, PredictiveCheck, PriorInfluence

# A gap in the share of a class is gross when it is this large, and so many standard deviations.
GROSS_GAP = 0.05
GROSS_DEVIATIONS = 4
# So often is a sound formula said to miss a trend along any of its covariates.
FALSE_ALARMS = 0.01
# The prior pulls when it moves the mode so many standard errors from the MLE.
PULL = 1.0
# It narrows when it gives over half of the precision, so that SD / SE falls below this.
NARROWED = math.sqrt(0.5)
MOST_COVARIATES = 30


def is_gross_misfit(observed: Floats, predicted: Floats, sd: Floats) -> bool:
    """Whether the share of some class of counts is far off, both in size and beyond chance."""
    gaps = np.abs(observed - predicted)
    return bool((gaps > np.maximum(GROSS_GAP, GROSS_DEVIATIONS * sd)).any())


def missed_trends(p_values: Sequence[float | None]) -> list[bool]:
    """For each covariate, whether the formula misses a trend. Those tested share the alarms."""
    tested = [p for p in p_values if p is not None]
    return [p is not None and p < FALSE_ALARMS / len(tested) for p in p_values]


def prior_influence(
    coefficients: Sequence[Coefficient], mode: Floats, without_prior: RegressionMle
) -> tuple[PriorInfluence, ...]:
    """The coefficients that the prior pulls away from the data, or whose interval it narrows."""
    influences = []
    for coefficient, peak, estimate, se in zip(
        coefficients, mode, without_prior.coefficients, without_prior.se, strict=False
    ):
        # The mode, not the mean: a skewed posterior is no sign of the prior.
        pulls = bool(abs(peak - estimate) > PULL * se)
        narrows = bool(math.isfinite(se) and coefficient.sd < NARROWED * se)
        if pulls or narrows:
            influence = PriorInfluence(
                coefficient=coefficient.name,
                pulls=pulls,
                narrows=narrows,
                estimate_without=float(estimate),
                se_without=float(se),
            )
            influences.append(influence)
    return tuple(influences)


def unconverged(parameters: Sequence[Coefficient]) -> list[Coefficient]:
    return [parameter for parameter in parameters if parameter.faults(len(parameters))]


def check_fit(part: Part, rng: np.random.Generator) -> PredictiveCheck:
    """Set the counts against counts simulated from the fit. The sentences are left empty."""
    design = part.design
    edges = class_edges(part.rows)
    observed, replicates = class_shares(
        counts=design.counts,
        weights=design.weights,
        design=part.columns(design.matrix, design.offset, design.groups),
        edges=edges,
        posterior=part.posterior,
        rng=rng,
    )
    lower, predicted, upper = np.quantile(replicates, [0.025, 0.5, 0.975], axis=0)
    return PredictiveCheck(
        classes=_class_names([int(edge) for edge in edges]),
        observed=observed,
        predicted=predicted,
        lower=lower,
        upper=upper,
        classes_outside=int(np.sum((observed < lower) | (observed > upper))),
        gross_misfit=is_gross_misfit(observed, predicted, replicates.std(axis=0)),
        along=_check_along(part),
    )


def _class_names(edges: Sequence[int]) -> tuple[str, ...]:
    names = []
    for first, next_first in pairwise(edges):
        last = next_first - 1
        names.append(str(first) if first == last else f"{first}–{last}")
    return (*names, f"over {edges[-1] - 1}")


def _check_along(part: Part) -> tuple[Along, ...]:
    design = part.design
    rows = part.rows
    linear, log_shape = _at_estimate(part)
    at_fit = along.AtFit.of(rows, linear, log_shape)
    threshold = along.threshold_count(rows)
    chances = rows.likelihood.sf(threshold, linear, log_shape)[rows.position]

    binned = list(_binned_covariates(design))
    tests = [along.steps_p_values(rows, at_fit, bins, design.weights) for _, bins, _ in binned]
    are_missed = missed_trends([max(test) if test else None for test in tests])
    checks = []
    for (name, bins, places), test, is_missed in zip(binned, tests, are_missed, strict=True):
        predicted = _bin_means(chances, bins, design.weights)
        variance = _bin_means(chances * (1 - chances), bins, design.weights)
        margin = Z_95 * np.sqrt(variance / np.bincount(bins, design.weights))
        check = Along(
            covariate=name,
            p_value=test.own if test else None,
            pooled_p_value=test.pooled if test else None,
            places=places,
            above=int(threshold),
            observed=_bin_means(design.counts > threshold, bins, design.weights),
            predicted=predicted,
            lower=(predicted - margin).clip(0, 1),
            upper=(predicted + margin).clip(0, 1),
            missed_trend=is_missed,
        )
        checks.append(check)
    return tuple(checks)


def _binned_covariates(design: Design) -> Iterator[tuple[str, np.ndarray, list[str] | Floats]]:
    """Each covariate that can be checked, with each row's bin and each bin's level or mean."""
    for name in design.regressors[:MOST_COVARIATES]:
        column = design.data.frame[name]
        if name in design.levels:
            levels = design.levels[name]
            if len(levels) <= MOST_LEVELS_DRAWN:
                bins = pd.Index(levels).get_indexer(pd.Index(column))
                yield name, bins, [str(level) for level in levels]
        elif is_numbers(column):
            values = column.to_numpy(float)
            bins = along.bins_of(values, design.weights)
            yield name, bins, _bin_means(values, bins, design.weights)


def _bin_means(values: np.ndarray, bins: np.ndarray, weights: Floats) -> Floats:
    return np.bincount(bins, weights * values) / np.bincount(bins, weights)


def _at_estimate(part: Part) -> tuple[Floats, float]:
    """Each merged row's predictor, and the log of the shape: at the MLE, or the posterior mean."""
    rows = part.rows
    if part.mle is None:
        linear = part.columns_of_merged() @ part.posterior.coefficients.mean(axis=(0, 1))
        return linear, float(part.posterior.log_shape.mean())
    linear = rows.design @ part.mle.coefficients[: len(part.design.names)]
    if rows.offset is not None:
        linear += rows.offset
    return linear, part.mle.coefficients[-1] if rows.has_shape else 0
