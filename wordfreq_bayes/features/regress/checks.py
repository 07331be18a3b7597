"""Can a fit be trusted: overall, along each covariate, against its rivals, and under its prior?

The decisions come first, as pure functions. The work that feeds them follows.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from ...counts import Floats
from ...stats.regression import along, rivals
from ...stats.regression.mode import RegressionMle, boundless_prior, unbounded_coefficients
from ...stats.regression.predictive import CLASS_EDGES, class_shares, rho_of
from ...stats.regression.target import Target
from ...system.progress import progress
from ..common.design import Design, is_numbers
from .effects import direction_of
from .fit import Fitted, Part
from .prediction import MOST_LEVELS_DRAWN
from .result import (
    Along,
    BetterRival,
    Coefficient,
    Estimate,
    PredictiveCheck,
    PriorInfluence,
    Rival,
)

Z_95 = 1.96
# A gap in the share of a class is gross when it is this large, and so many standard deviations.
GROSS_GAP = 0.05
GROSS_DEVIATIONS = 4
# So often is a sound formula said to miss a trend along any of its covariates.
FALSE_ALARMS = 0.01
# With a rival's one more parameter, this gain in log-likelihood is an AIC that is lower by 10.
CLEAR_GAIN = 6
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


def better_rival(
    fitted_rivals: Sequence[Rival], coefficients: Sequence[Coefficient]
) -> BetterRival | None:
    """The best rival, if it fits clearly better, and the effects on which the two disagree."""
    best = max(fitted_rivals, key=lambda rival: rival.gain, default=None)
    if best is None or best.gain < CLEAR_GAIN:
        return None
    missed = []
    doubted = []
    for ours, theirs in zip(coefficients, best.coefficients, strict=True):
        if ours.name == "Intercept" or theirs.mle is None or theirs.se is None:
            continue
        we_find_it = direction_of(ours.interval) != "unclear"
        they_find_it = abs(theirs.mle) > Z_95 * theirs.se
        if they_find_it and not we_find_it:
            missed.append(ours.name)
        if we_find_it and not they_find_it:
            doubted.append(ours.name)
    return BetterRival(name=best.name, gain=best.gain, missed=tuple(missed), doubted=tuple(doubted))


def prior_influence(
    coefficients: Sequence[Coefficient], mode: Floats, without_prior: RegressionMle
) -> tuple[PriorInfluence, ...]:
    """The coefficients that the prior pulls away from the data, or whose interval it narrows."""
    influences = []
    for coefficient, peak, estimate, se in zip(
        coefficients, mode, without_prior.coefficients, without_prior.se, strict=True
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


def without_mle(part: Part) -> list[str]:
    """The coefficients that single out rows, so that the likelihood has no peak along them."""
    if part.mle is None:
        return [part.design.names[index] for index in unbounded_coefficients(part.rows)]
    return [e.name for e in estimates(part.design.names, part.mle) if e.mle is None]


def estimates(names: Sequence[str], mle: RegressionMle) -> Iterator[Estimate]:
    for name, value, se in zip(names, mle.coefficients.tolist(), mle.se.tolist(), strict=True):
        if math.isfinite(se):
            yield Estimate(name=name, mle=value, se=se)
        else:
            yield Estimate(name=name, mle=None, se=None)


def check_fit(fitted: Fitted, rng: np.random.Generator) -> PredictiveCheck:
    """Set the counts against counts simulated from the fit. The sentences are left empty."""
    part = fitted.counts
    design = part.design
    observed, replicates = class_shares(
        counts=design.counts + fitted.shift,
        weights=design.weights,
        design=part.with_groups(design.matrix, design.groups),
        draws=part.joint_draws,
        least=fitted.least,
        rng=rng,
    )
    lower, predicted, upper = np.quantile(replicates, [0.025, 0.5, 0.975], axis=0)
    return PredictiveCheck(
        classes=_class_names(fitted),
        observed=observed,
        predicted=predicted,
        lower=lower,
        upper=upper,
        classes_outside=int(np.sum((observed < lower) | (observed > upper))),
        gross_misfit=is_gross_misfit(observed, predicted, replicates.std(axis=0)),
        along=_check_along(part),
    )


def _class_names(fitted: Fitted) -> tuple[str, ...]:
    """The classes of counts, on the scale of the user's counts."""
    edges = CLASS_EDGES.astype(int) * fitted.least - fitted.shift
    names = []
    for first, next_first in pairwise(edges):
        last = next_first - 1
        names.append(str(first) if first == last else f"{first}–{last}")
    return (*names, f"over {edges[-1] - 1}")


def _check_along(part: Part) -> tuple[Along, ...]:
    design = part.design
    rows = part.rows
    log_rho = _fitted_log_rho(part)
    basis = Target.of(rows, boundless_prior(rows)).design
    is_above_least = rows.factors[rows.position] > 1
    chances = rows.min_count / (rows.min_count + rho_of(log_rho))[rows.position]

    binned = list(_binned_covariates(design))
    p_values = [
        along.steps_p_value(rows, basis, log_rho, bins, design.weights) for _, bins, _ in binned
    ]
    checks = []
    for (name, bins, places), p_value, is_missed in zip(
        binned, p_values, missed_trends(p_values), strict=True
    ):
        predicted = _bin_means(chances, bins, design.weights)
        variance = _bin_means(chances * (1 - chances), bins, design.weights)
        margin = Z_95 * np.sqrt(variance / np.bincount(bins, design.weights))
        check = Along(
            covariate=name,
            p_value=p_value,
            places=places,
            observed=_bin_means(is_above_least, bins, design.weights),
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


def fit_rivals(part: Part) -> tuple[Rival, ...]:
    """The rivals that could be fitted. None has a random intercept."""
    if part.mle is None:
        return ()
    target = Target.of(part.rows, boundless_prior(part.rows))
    # Waring's starts as Yule–Simon, which it is at c = 1.
    log_rho = _fitted_log_rho(part).clip(-20, 20)
    log_counts = np.log(part.rows.counts)
    with progress("Rival models", 2) as advance:
        waring = rivals.most_likely(rivals.waring, target, log_rho, log_shape=0)
        advance(1)
        binomial = rivals.most_likely(rivals.negative_binomial, target, log_counts, log_shape=-1)
        advance(1)
    names = part.design.names
    both = [
        _rival("waring", [*names, "log c"], waring, part.mle),
        _rival("negative-binomial", [*names, "log size"], binomial, part.mle),
    ]
    return tuple(rival for rival in both if math.isfinite(rival.loglik))


def _rival(
    name: str, parameters: Sequence[str], theirs: RegressionMle, ours: RegressionMle
) -> Rival:
    """The last of the ``parameters`` is the shape."""
    # A coefficient that singles out rows does so in any of these models.
    has_mle = np.append(np.isfinite(ours.se), True)
    theirs = replace(theirs, se=np.where(has_mle, theirs.se, np.inf))
    *coefficients, shape = estimates(parameters, theirs)
    return Rival(
        name=name,
        loglik=theirs.loglik,
        aic=2 * (len(parameters) - theirs.loglik),
        gain=theirs.loglik - ours.loglik,
        coefficients=tuple(coefficients),
        shape=shape,
    )


def _fitted_log_rho(part: Part) -> Floats:
    """Each merged row's log ρ at the MLE, or with a random intercept at the posterior mean."""
    beta = part.mle.coefficients if part.mle else part.joint_draws.mean(axis=(0, 1))
    return part.with_groups(part.rows.design, part.rows.groups) @ beta
