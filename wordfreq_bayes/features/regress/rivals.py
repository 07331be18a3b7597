"""The other models, fitted to the same rows by maximum likelihood: does one fit clearly better?"""

import math
from collections.abc import Sequence

from ...stats.regression.likelihoods import MODELS
from ...stats.regression.mode import RegressionMle, maximum_likelihood
from ...system.progress import progress
from .effects import Z_95, direction_of
from .estimates import estimates
from .part import Part
from .result import BetterRival, Coefficient, Direction, Rival

# With a rival's one more parameter, this gain in log-likelihood is an AIC that is lower by 10.
CLEAR_GAIN = 6


def better_rival(
    rivals: Sequence[Rival], coefficients: Sequence[Coefficient]
) -> BetterRival | None:
    """The best rival, if it fits clearly better, and the effects on which the two disagree."""
    best = max(rivals, key=lambda rival: rival.gain, default=None)
    if best is None or best.gain < CLEAR_GAIN:
        return None
    theirs = directions_in(best)
    missed = []
    doubted = []
    for ours in coefficients:
        if ours.name == "Intercept" or ours.name not in theirs:
            continue
        we_find_it = direction_of(ours.interval) != "unclear"
        they_find_it = theirs[ours.name] != "unclear"
        if they_find_it and not we_find_it:
            missed.append(ours.name)
        if we_find_it and not they_find_it:
            doubted.append(ours.name)
    return BetterRival(name=best.name, gain=best.gain, missed=tuple(missed), doubted=tuple(doubted))


def directions_in(rival: Rival) -> dict[str, Direction]:
    """Which way each coefficient that has an MLE moves the counts."""
    raises_counts = MODELS[rival.name].raises_counts
    return {
        each.name: direction_of(
            (each.mle - Z_95 * each.se, each.mle + Z_95 * each.se), raises_counts
        )
        for each in rival.coefficients
        if each.mle is not None and each.se is not None
    }


def fit_rivals(part: Part) -> tuple[Rival, ...]:
    """They leave out any random intercept. With an offset there are none."""
    rows = part.rows
    if rows.offset is not None:
        return ()
    ours = part.mle or maximum_likelihood(rows)
    others = [model for model in MODELS.values() if model.name != rows.likelihood.name]
    rivals = []
    with progress("Rival models", len(others)) as advance:
        for model in others:
            theirs = maximum_likelihood(rows.under(model))
            rivals.append(_rival(model.name, part.design.names, theirs, ours))
            advance(1)
    return tuple(rival for rival in rivals if math.isfinite(rival.loglik))


def _rival(model: str, names: Sequence[str], theirs: RegressionMle, ours: RegressionMle) -> Rival:
    shape_name = MODELS[model].shape_name
    parameters = [*names, f"log {shape_name}"] if shape_name else names
    found = estimates(parameters, theirs)
    return Rival(
        name=model,
        loglik=theirs.loglik,
        aic=2 * (len(parameters) - theirs.loglik),
        gain=theirs.loglik - ours.loglik,
        coefficients=tuple(found[: len(names)]),
        shape=found[-1] if shape_name else None,
    )
