"""A regression in plain words. Every decision that these sentences report was made elsewhere."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...report.numbers import (
    decimals_for,
    listed,
    number,
    p_value,
    percent,
    significant,
    some_of,
    span,
)
from ...settings import RunLength
from ..common.formula import spelt_in_formula
from .fit import full_prior_sd
from .prediction import PARETO_LIMIT

if TYPE_CHECKING:
    from .result import (
        Along,
        BetterRival,
        Coefficient,
        Effect,
        LooComparison,
        PredictiveCheck,
        PriorInfluence,
        Regression,
        Sampling,
    )

DIRECTIONS = {"smaller": "smaller counts", "larger": "larger counts", "unclear": "no clear effect"}
METHODS = {
    "independence": "independence Metropolis–Hastings",
    "hamiltonian": "Hamiltonian Monte Carlo",
    "levels": "Metropolis–Hastings, level by level",
    "paper": "the paper's Metropolis within Gibbs",
}
RIVALS = {"waring": "Waring's regression", "negative-binomial": "The negative binomial"}
# The exponential of anything larger overflows.
LARGEST_EXPONENT = 700


# What was found.


def effects(result: Regression) -> Iterator[str]:
    """A sentence for each coefficient that means something alone, and one for all the others."""
    by_name = {coefficient.name: coefficient for coefficient in result.coefficients}
    for effect in result.effects:
        factor = _factor(by_name[effect.coefficient])
        yield f"{_subject(effect)} multiplies ρ by {factor}: {DIRECTIONS[effect.direction]}."
    if result.entangled:
        yield (
            f"The effect of {listed(result.entangled)} is spread over several coefficients, which "
            "mean little one by one; the report's effect plots put them together."
        )


def _subject(effect: Effect) -> str:
    if effect.level is not None:
        reference = effect.reference or "its reference level"
        return f"{effect.regressor} = {effect.level}, against {reference},"
    if effect.is_yes_or_no:
        return f"Where {effect.regressor} holds, that"
    return f"One more unit of {effect.regressor}"


def _factor(coefficient: Coefficient) -> str:
    digits = max(decimals_for(coefficient.sd) + 1, 3)

    def as_factor(value: float) -> str:
        return significant(math.exp(min(value, LARGEST_EXPONENT)), digits)

    lower, upper = map(as_factor, coefficient.interval)
    return f"{as_factor(coefficient.median)} (95% interval {lower} to {upper})"


def spread(summary: Coefficient) -> str:
    decimals = decimals_for(summary.sd)
    return (
        f"From one {summary.name} to another, log ρ varies with an SD of "
        f"{number(summary.median, decimals)} (95% interval {span(summary.interval, decimals)})."
    )


def comparison_verdict(comparison: LooComparison) -> str:
    first, second = (score.formula for score in comparison.models)
    ahead = first if comparison.difference > 0 else second
    behind = second if comparison.difference > 0 else first
    margin = (
        f"by {number(abs(comparison.difference), 1)} in log density "
        f"(standard error {number(comparison.se, 1)})"
    )
    if comparison.better is None:
        verdict = (
            f"Neither formula predicts left-out rows clearly better: '{ahead}' leads {margin}."
        )
    else:
        verdict = f"'{ahead}' predicts left-out rows better than '{behind}', {margin}."
    if unreliable := max(score.unreliable_rows for score in comparison.models):
        verdict += f" This is unreliable for {unreliable:,} rows (Pareto k > {PARETO_LIMIT})."
    return verdict


# How it was fitted.


def rows_fitted(result: Regression) -> str:
    settings = result.settings
    rows = f"{result.rows:,} rows"
    if settings.min_count > 1:
        rows += f" with a count of {settings.min_count:,} or more"
    if result.hurdle:
        rows += f" with a count above 0, of {result.hurdle.rows:,}"
    clauses = [rows]
    if result.rows_left_out:
        clauses.append(f"{result.rows_left_out:,} left out")
    if settings.weights:
        clauses.append(f"weighted by {settings.weights}")
    if settings.zeros == "shift":
        clauses.append("fitted as the count plus 1")
    return "; ".join(clauses)


def method(settings: Sampling) -> str:
    run = settings.run
    clauses = [f"{run.chains} × {run.iterations:,} iterations", f"burn-in {run.burn_in:,}"]
    if settings.divergences is not None:
        clauses.append(f"{settings.divergences:,} divergences")
    prior = f"prior N(0, {full_prior_sd(settings.prior, settings.prior_sd):g}²)"
    if settings.prior == "scaled":
        prior += " on standardised columns"
    return f"Sampled by {METHODS[settings.method]}: {', '.join(clauses)}, {prior}."


# Whether the model fits.


def fit_verdict(check: PredictiveCheck) -> str:
    largest_gap = np.abs(check.observed - check.predicted).max()
    lie = "lies" if check.classes_outside == 1 else "lie"
    return (
        f"At its worst the model is off by {number(100 * largest_gap, 1)} percentage points: "
        f"{_worst_class(check)}. Of {len(check.classes)} classes of counts, "
        f"{check.classes_outside} {lie} outside the 95% band; chance alone seldom puts more "
        "than one there."
    )


def gross_misfit(check: PredictiveCheck) -> str:
    warning = f"The model fits poorly, so the coefficients may mislead: {_worst_class(check)}."
    if check.observed[0] == 0:
        warning += " The lowest class is empty: for a list that was cut, use --min-count."
    return warning


def _worst_class(check: PredictiveCheck) -> str:
    worst = int(np.abs(check.observed - check.predicted).argmax())
    return (
        f"{percent(check.observed[worst])} of the rows have a count of {check.classes[worst]}, "
        f"where the model predicts {percent(check.predicted[worst])}"
    )


def missed_trend(check: Along) -> str:
    p = p_value(check.p_value)
    if not p.startswith("<"):
        p = f"= {p}"
    shift = np.ptp(check.observed - check.predicted)
    column = spelt_in_formula(check.covariate)
    is_factor = isinstance(check.places, list)
    term = column if is_factor else f"bs({column}, df=4)"
    return (
        f"The formula misses how the counts change along {check.covariate} (p {p}). The gap "
        f"between the data and the model differs by up to {number(100 * shift, 1)} percentage "
        f"points from one range of it to another. Try the term {term}."
    )


def better_rival(rival: BetterRival) -> str:
    gain = number(rival.gain, 1)
    sentences = [f"{RIVALS[rival.name]} fits clearly better, by {gain} in log-likelihood."]
    if rival.missed:
        sentences.append(f"It finds effects that Yule–Simon misses: {some_of(rival.missed)}.")
    if rival.doubted:
        sentences.append(f"It does not bear out the effect of {some_of(rival.doubted)}.")
    sentences.append("Prefer its coefficients, which are among the rivals.")
    return " ".join(sentences)


# Where the figures come from the prior or the sampler, and not from the data.


def no_mle(coefficients: Sequence[str], which_rows: str, others_have_one: bool) -> str:
    warning = (
        f"No maximum-likelihood estimate exists: {some_of(coefficients)} can single out rows "
        f"{which_rows}, so the likelihood rises without end. The posterior exists, but there "
        "it depends on --prior-sd."
    )
    if others_have_one:
        warning += " Any other coefficient keeps its MLE."
    return warning


def prior_influence(
    influences: Sequence[PriorInfluence], coefficients: Sequence[Coefficient], prior: str
) -> str:
    by_name = {coefficient.name: coefficient for coefficient in coefficients}
    pulled = []
    narrowed = []
    for influence in influences:
        posterior = by_name[influence.coefficient]
        if influence.pulls:
            without = significant(influence.estimate_without)
            pulled.append(f"{posterior.name} from {without} to {significant(posterior.mean)}")
        if influence.narrows:
            without = significant(influence.se_without, 2)
            sd = significant(posterior.sd, 2)
            narrowed.append(f"{posterior.name} (SD {sd}, against {without})")

    sentences = []
    if pulled:
        sentences.append(f"The prior pulls {some_of(pulled)}, well away from what the data say.")
    if narrowed:
        sentences.append(
            f"The prior, not the data, makes these intervals narrow: {some_of(narrowed)}."
        )
    if prior == "scaled":
        sentences.append("Unless you mean that, raise --prior-sd.")
    else:
        sentences.append("Unless you mean that, use --prior scaled, or raise --prior-sd.")
    return " ".join(sentences)


def not_converged(unconverged: Sequence[Coefficient], parameters: int) -> str:
    worst = min(unconverged, key=lambda coefficient: coefficient.ess)
    names = worst.name
    if len(unconverged) > 1:
        names += f" and {len(unconverged) - 1} more"
    return (
        f"The sampler has not converged for {names}: {listed(worst.faults(parameters))}. "
        "Raise --iterations and --burn-in."
    )


def diverged(divergences: int, run: RunLength) -> str:
    return (
        f"{divergences:,} of the sampler's {run.chains * run.kept:,} paths diverged, so it may "
        "have missed a steep edge of the posterior. A smaller --prior-sd makes that edge gentler."
    )


def new_groups(rows_in_new_groups: int, rows: int) -> str:
    return (
        f"{rows_in_new_groups:,} of the {rows:,} rows to predict for are in no group that the fit "
        "has seen, so their intervals allow for the whole spread between groups."
    )
