"""The other models, fitted to the same rows: does one fit clearly better?"""

import math
from collections.abc import Iterator, Sequence

from ...stats.regression import marginal
from ...stats.regression.likelihoods import MODELS, Likelihood
from ...stats.regression.mode import RegressionMle, maximum_likelihood
from ...system.progress import progress
from .effects import Z_95, direction_of
from .estimates import estimates
from .part import Part
from .result import BetterRival, Coefficient, Direction, Rival

# With a rival's one more parameter, this gain in log-likelihood is an AIC that is lower by 10.
CLEAR_GAIN = 6
# With a z so near its limit, a rival's posterior may well decide otherwise than its MLE.
BORDERLINE = 0.25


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


def directions_in(rival: Rival, margin: float = 0) -> dict[str, Direction]:
    """Which way each coefficient moves the counts, unless its z is within a margin of 1.96."""
    raises_counts = MODELS[rival.name].raises_counts
    return {
        each.name: direction_of(
            (each.mle - Z_95 * each.se, each.mle + Z_95 * each.se), raises_counts
        )
        for each in rival.coefficients
        if each.mle is not None and each.se and abs(abs(each.mle / each.se) - Z_95) >= margin
    }


def fit_rivals(part: Part) -> tuple[Rival, ...]:
    """None has a random intercept, so beside one there are none."""
    if part.mle is None:
        return ()
    rivals = []
    for model in _other_models(part):
        theirs = maximum_likelihood(part.rows.under(model))
        rivals.append(_rival(model.name, part.design.names, theirs, part.mle))
    return tuple(rival for rival in rivals if math.isfinite(rival.loglik))


def better_with_intercepts(part: Part) -> BetterRival | None:
    """By the marginal likelihood. Only we get a second, better estimate, so a doubt favours us."""
    sampled = part.sampled
    assert sampled.intercepts is not None
    theirs = {
        model.name: marginal.near_peak(part.rows.under(model)) for model in _other_models(part)
    }
    if not theirs:
        return None
    means = sampled.draws.mean(axis=(0, 1))
    at_means = marginal.marginal_loglik(part.rows, means, sampled.intercepts.spread.mean())
    best = max(theirs, key=theirs.__getitem__)
    gain = theirs[best] - max(at_means, marginal.near_peak(part.rows))
    return BetterRival(name=best, gain=gain, missed=(), doubted=()) if gain >= CLEAR_GAIN else None


def _other_models(part: Part) -> Iterator[type[Likelihood]]:
    """An offset means nothing in them, so with one there are none."""
    if part.rows.offset is not None:
        return
    with progress("Rival models", len(MODELS) - 1) as advance:
        for name, model in MODELS.items():
            if name != part.rows.likelihood.name:
                yield model
                advance(1)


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
