"""A regression in plain words: its effects, its fit, and what the user should beware of."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...counts import Floats
from ...results.regression import Coefficient, Effect, Sampling, Score
from ...stats.diagnostics import ChainSummary
from ...stats.regression.mode import RegressionMle
from ..numbers import decimals_for, listed, number, percent, significant

METHOD_NAMES = {
    "independence": "independence Metropolis–Hastings",
    "hamiltonian": "Hamiltonian Monte Carlo",
    "paper": "the paper's Metropolis within Gibbs",
}
# The prior is said to pull when it moves the mode this many standard errors from the MLE.
PULL = 1.0
# A gap is worth a warning when it is this large, and this many standard deviations.
GROSS_GAP, GROSS_DEVIATIONS = 0.05, 4
# Above this Pareto k a row's estimate is unreliable (Vehtari, Gelman and Gabry, 2017).
PARETO_LIMIT = 0.7


def effects(
    alone: Sequence[Effect], entangled: Sequence[str], summaries: Mapping[str, ChainSummary]
) -> Iterator[str]:
    """Only a coefficient that means something alone gets a sentence."""
    for coefficient, name, is_yes_or_no, level, reference in alone:
        if level is not None:
            subject = f"{name} = {level}, against {reference or 'its reference level'},"
        else:
            subject = f"Where {name} holds, that" if is_yes_or_no else f"One more unit of {name}"
        yield f"{subject} {_multiplies(summaries[coefficient])}."
    if entangled:
        yield (
            f"The effect of {listed(entangled)} is spread over several coefficients, which "
            "mean little one by one; the report's effect plots put them together."
        )


def _multiplies(summary: ChainSummary) -> str:
    (lower, upper), digits = summary.interval, max(decimals_for(summary.sd) + 1, 3)
    low, middle, high = (
        significant(math.exp(min(v, 700)), digits) for v in (lower, summary.median, upper)
    )
    direction = (
        "smaller counts" if lower > 0 else "larger counts" if upper < 0 else "no clear effect"
    )
    return f"multiplies ρ by {middle} (95% interval {low} to {high}): {direction}"


def method(settings: Sampling) -> str:
    run = settings.run
    return (
        f"Sampled by {METHOD_NAMES[settings.method]}: {run.chains} × {run.iterations:,} "
        f"iterations, burn-in {run.burn_in:,}, prior N(0, {settings.prior_sd:g}²)."
    )


def misfit(
    classes: Sequence[str], observed: Floats, band: Floats, spread: Floats
) -> tuple[str, str | None]:
    """The verdict of the predictive check, and a warning if the misfit is gross."""
    lower, predicted, upper = band
    gaps = np.abs(observed - predicted)
    worst = int(gaps.argmax())
    gap = (
        f"{percent(observed[worst])} of the rows have a count of {classes[worst]}, "
        f"where the model predicts {percent(predicted[worst])}"
    )
    outside = int(np.sum((observed < lower) | (observed > upper)))
    verdict = (
        f"At its worst the model is off by {number(100 * gaps[worst], 1)} percentage points: "
        f"{gap}. Of {len(classes)} classes of counts, {outside} "
        f"{'lies' if outside == 1 else 'lie'} outside the 95% band; chance alone seldom puts more "
        "than one there."
    )
    warning = None
    if (gaps > np.maximum(GROSS_GAP, GROSS_DEVIATIONS * spread)).any():
        cut = " No count is 1; a list that was cut cannot be regressed." * (not observed[0])
        warning = f"The model fits poorly, so the coefficients may mislead: {gap}.{cut}"
    return verdict, warning


def contest(scores: Sequence[Score], difference: float, se: float, clear: bool) -> str:
    ahead, behind = (score.formula for score in (scores if difference > 0 else scores[::-1]))
    margin = f"by {number(abs(difference), 1)} in log density (standard error {number(se, 1)})"
    verdict = (
        f"'{ahead}' predicts left-out rows better than '{behind}', {margin}."
        if clear
        else f"Neither formula predicts left-out rows clearly better: '{ahead}' leads {margin}."
    )
    if unreliable := max(score.unreliable_rows for score in scores):
        verdict += f" This is unreliable for {unreliable:,} rows (Pareto k > {PARETO_LIMIT})."
    return verdict


def no_mle(unbounded: list[str]) -> str:
    return (
        f"No maximum-likelihood estimate exists: {listed(unbounded[:8])} can single out rows whose "
        "counts are all 1, so the likelihood rises without end. The posterior exists, but there "
        "it depends on --prior-sd."
    )


def prior_pull(
    coefficients: Sequence[Coefficient],
    mode: Floats,
    mle: RegressionMle,
    matrix: Floats,
    prior_sd: float,
) -> list[str]:
    # The mode, not the mean: a skewed posterior is no sign of the prior.
    pulled = np.flatnonzero(np.abs(mode - mle.coefficients) > PULL * mle.se)
    if not len(pulled):
        return []
    moves = [
        f"{coefficients[at].name} from {significant(mle.coefficients[at])} to "
        f"{significant(coefficients[at].mean)}"
        for at in pulled[:6]
    ]
    wide_enough = 10 ** np.ceil(
        np.log10(max(2 * np.abs(mle.coefficients[pulled]).max(), 2 * prior_sd))
    )
    spread = matrix.std(axis=0)
    off_centre = ((spread > 0) & (np.abs(matrix.mean(axis=0)) > 5 * spread)).any()
    centre = ", or centre the covariates, as in center(year)" if off_centre else ""
    return [
        f"The prior pulls {listed(moves)}, well away from what the data say. "
        f"Unless you mean that, widen it, as in --prior-sd {wide_enough:g}{centre}."
    ]


def poor_convergence(coefficients: tuple[Coefficient, ...]) -> list[str]:
    poor = [c for c in coefficients if c.faults(len(coefficients))]
    if not poor:
        return []
    worst = min(poor, key=lambda coefficient: coefficient.ess)
    others = f" and {len(poor) - 1} more" if poor[1:] else ""
    return [
        f"The sampler has not converged for {worst.name}{others}: "
        f"{listed(worst.faults(len(coefficients)))}. Raise --iterations and --burn-in."
    ]
