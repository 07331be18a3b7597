"""A regression in plain words: its effects, and how it was fitted."""

import math
from collections.abc import Iterator, Mapping, Sequence

from ...report.numbers import decimals_for, listed, number, significant, span
from ...stats.diagnostics import ChainSummary
from .options import SCALED_PRIOR_SD
from .records import Coefficient, Effect, RegressionRecord, Sampling, Score

METHOD_NAMES = {
    "independence": "independence Metropolis–Hastings",
    "hamiltonian": "Hamiltonian Monte Carlo",
    "levels": "Metropolis–Hastings, level by level",
    "paper": "the paper's Metropolis within Gibbs",
}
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


def spread(summary: Coefficient) -> str:
    places = decimals_for(summary.sd)
    return (
        f"From one {summary.name} to another, log ρ varies with an SD of "
        f"{number(summary.median, places)} (95% interval {span(summary.interval, places)})."
    )


def rows_fitted(result: RegressionRecord) -> str:
    settings, said = result.settings, [f"{result.rows:,} rows"]
    if settings.min_count > 1:
        said[0] += f" with a count of {settings.min_count:,} or more"
    if result.hurdle:
        said[0] += f" with a count above 0, of {result.hurdle.rows:,}"
    said += [f"{result.rows_left_out:,} left out"] * bool(result.rows_left_out)
    said += [f"weighted by {settings.weights}"] * bool(settings.weights)
    said += ["fitted as the count plus 1"] * (settings.zeros == "shift")
    return "; ".join(said)


def method(settings: Sampling) -> str:
    run, scaled = settings.run, settings.prior == "scaled"
    sd = settings.prior_sd * (SCALED_PRIOR_SD if scaled else 1)
    diverged = "" if settings.divergences is None else f", {settings.divergences:,} divergences"
    return (
        f"Sampled by {METHOD_NAMES[settings.method]}: {run.chains} × {run.iterations:,} "
        f"iterations, burn-in {run.burn_in:,}{diverged}, prior N(0, {sd:g}²)"
        f"{' on standardised columns' * scaled}."
    )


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
