"""What a regression found, in plain words. Every decision that they report was made elsewhere."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...report.numbers import decimals_for, listed, number, percent, significant, some_of, span
from ...stats.regression.likelihoods import MODELS
from ..common.wording import capitalised
from .left_out import PARETO_LIMIT
from .options import NEGATIVE_BINOMIAL, WARING, YULE_SIMON

if TYPE_CHECKING:
    from .result import (
        BetterRival,
        Coefficient,
        Effect,
        Hurdle,
        LooComparison,
        PredictiveCheck,
        Regression,
        Score,
    )

# As they stand inside a sentence.
MODEL_NAMES = {
    YULE_SIMON: "Yule–Simon",
    WARING: "Waring's regression",
    NEGATIVE_BINOMIAL: "the negative binomial",
}
DIRECTIONS = {"smaller": "smaller counts", "larger": "larger counts", "unclear": "no clear effect"}
HURDLE_DIRECTIONS = {"smaller": "more zeros", "larger": "fewer zeros", "unclear": "no clear effect"}
# The exponential of anything larger overflows.
LARGEST_EXPONENT = 700


def rejection(result: Regression) -> str:
    """Why the model is not one to report."""
    counts = "the counts above 0" if result.hurdle else "these counts"
    model = capitalised(MODEL_NAMES[result.model])
    sentences = [f"{model} is rejected for {counts}, so its effects may mislead."]
    if result.fit.gross_misfit:
        sentences.append(f"{worst_class(result.fit)}.")
    if result.better_rival:
        sentences.append(f"{fits_better(result.better_rival)} Fit it with:")
    return " ".join(sentences)


def fits_better(rival: BetterRival) -> str:
    gain = number(rival.gain, 1)
    model = capitalised(MODEL_NAMES[rival.name])
    return f"{model} fits clearly better, by {gain} in log-likelihood."


def missed_trends(result: Regression) -> str | None:
    names = [check.covariate for check in result.fit.along if check.missed_trend]
    if not names:
        return None
    return (
        f"The formula misses how the counts change along {some_of(names)}. Such an effect is at "
        "best an average, and the other effects may change once the formula is mended."
    )


def effects(result: Regression) -> Iterator[str]:
    """A sentence for each coefficient that means something alone, and one for all the others."""
    by_name = {coefficient.name: coefficient for coefficient in result.coefficients}
    of_hurdle = {e.coefficient: e for e in result.hurdle.effects} if result.hurdle else {}
    for effect in result.effects:
        factor = _factor(by_name[effect.coefficient])
        verdict = _verdict(effect, result)
        other = of_hurdle.get(effect.coefficient)
        if other and effect.direction == "unclear" and other.direction != "unclear":
            verdict += f"; yet {HURDLE_DIRECTIONS[other.direction]}"
        yield f"{_subject(effect)} multiplies {multiplied(result)} by {factor}: {verdict}."
    if result.entangled:
        yield (
            f"The effect of {listed(result.entangled)} is spread over several coefficients, which "
            "mean little one by one; the report's effect plots put them together."
        )


def hurdle_effects(hurdle: Hurdle) -> Iterator[str]:
    by_name = {coefficient.name: coefficient for coefficient in hurdle.coefficients}
    for effect in hurdle.effects:
        factor = _factor(by_name[effect.coefficient])
        verdict = HURDLE_DIRECTIONS[effect.direction]
        if effect.direction == "unclear":
            verdict += " on the zeros"
        yield f"{_subject(effect)} multiplies the odds of a count above 0 by {factor}: {verdict}."
    if hurdle.entangled:
        yield f"The effect of {listed(hurdle.entangled)} is spread over several coefficients."


def multiplied(result: Regression) -> str:
    """What the predictor is the log of."""
    if result.model == NEGATIVE_BINOMIAL and result.settings.cut is None:
        return "the mean"
    return MODELS[result.model].symbol


def meaning_of_signs(result: Regression) -> str:
    if result.model != NEGATIVE_BINOMIAL:
        return "A positive coefficient means a larger ρ, and so smaller counts."
    if result.settings.cut is None:
        return "A positive coefficient means a larger mean, and so larger counts."
    return (
        "μ is the mean that the counts would have without the cut. A positive coefficient means "
        "a larger μ, and so larger counts."
    )


def _verdict(effect: Effect, result: Regression) -> str:
    verdict = DIRECTIONS[effect.direction]
    if result.hurdle:
        verdict += " among those above 0"
    if not result.rejected:
        return verdict
    verdict += " in this rejected model"
    if effect.in_better_model is None:
        return verdict
    if effect.in_better_model == effect.direction:
        return f"{verdict}, as in the better one"
    return f"{verdict}, but {DIRECTIONS[effect.in_better_model]} in the better one"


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


def spread(result: Regression, summary: Coefficient) -> str:
    decimals = decimals_for(summary.sd)
    varying = "the log of the mean" if result.model == NEGATIVE_BINOMIAL else "log ρ"
    sentence = (
        f"From one {summary.name} to another, {varying} varies with an SD of "
        f"{number(summary.median, decimals)} (95% interval {span(summary.interval, decimals)})"
    )
    if result.rejected:
        return f"{sentence}, which means little in this rejected model."
    return f"{sentence}."


def compared_names(scores: Sequence[Score]) -> tuple[str, str]:
    first, second = scores
    if (first.model, first.cut) == (second.model, second.cut):
        return first.formula, second.formula
    return _with_model(first), _with_model(second)


def _with_model(score: Score) -> str:
    if score.cut == "hurdle":
        return f"{score.formula} ({score.model}, with a hurdle)"
    if score.cut and score.model == NEGATIVE_BINOMIAL:
        return f"{score.formula} ({score.model}, cut)"
    return f"{score.formula} ({score.model})"


def comparison_verdict(comparison: LooComparison) -> str:
    first, second = compared_names(comparison.models)
    ahead = first if comparison.difference > 0 else second
    behind = second if comparison.difference > 0 else first
    margin = (
        f"by {number(abs(comparison.difference), 1)} in log density "
        f"(standard error {number(comparison.se, 1)})"
    )
    if comparison.better is None:
        verdict = f"Neither predicts left-out rows clearly better: '{ahead}' leads {margin}."
    else:
        verdict = f"'{ahead}' predicts left-out rows better than '{behind}', {margin}."
    if unreliable := max(score.unreliable_rows for score in comparison.models):
        verdict += f" This is unreliable for {unreliable:,} rows (Pareto k > {PARETO_LIMIT})."
    return verdict


def fit_verdict(check: PredictiveCheck) -> str:
    largest_gap = np.abs(check.observed - check.predicted).max()
    lie = "lies" if check.classes_outside == 1 else "lie"
    return (
        f"At its worst the model is off by {number(100 * largest_gap, 1)} percentage points: "
        f"{worst_class(check)}. Of {len(check.classes)} classes of counts, "
        f"{check.classes_outside} {lie} outside the 95% band; chance alone seldom puts more "
        "than one there."
    )


def worst_class(check: PredictiveCheck) -> str:
    worst = int(np.abs(check.observed - check.predicted).argmax())
    return (
        f"{percent(check.observed[worst])} of the rows have a count of {check.classes[worst]}, "
        f"where the model predicts {percent(check.predicted[worst])}"
    )
