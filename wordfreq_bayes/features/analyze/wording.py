"""The estimates of an analysis in plain words. ``items`` is what was counted, in the plural."""

import numpy as np

from ...report.numbers import decimals_for, number, percent, span
from ...stats.checks.stability import Stability
from ...stats.models.distribution import LARGEST_DRAW, least_count
from ...stats.models.model import Posterior
from ..common.wording import distinct
from .result import AnalysisRecord, OwnSpread, model_of

_SYMBOLS = {"rho": "ρ", "mu": "μ", "sigma": "σ"}
_TIMES = {1: "once", 2: "twice"}


def symbol(parameter: str) -> str:
    return _SYMBOLS.get(parameter, parameter)


def occur_at_most(count: int, items: str, min_count: int) -> str:
    """Such as "occur only once" or "have a count of at most 5"."""
    amount = number(count, 0)
    if items == "words":
        limit = "only" if count == min_count else "at most"
        return f"occur {limit} {_TIMES.get(count, f'{amount} times')}"
    if count == min_count:
        return f"have a count of {amount}"
    return f"have a count of at most {amount}"


def headline(result: AnalysisRecord) -> str:
    parts = [_estimate(name, posterior) for name, posterior in result.parameters.items()]
    if result.gives_tail_exponent:
        exponent = number(result.exact.mean + 1, decimals_for(result.exact.sd))
        parts.append(f"tail exponent ρ + 1 = {exponent}")
    estimates = "; ".join(parts)
    if result.source["items"] == "words":
        return f"Over {whole_length(result)}, {estimates}"
    return estimates


def whole_length(result: AnalysisRecord) -> str:
    return f"all {number(result.uncut.tokens, 0)} tokens"


def other_estimates(result: AnalysisRecord) -> str:
    phrases = model_of(result).phrases
    places = decimals_for(result.exact.sd) + 1
    mle = "none exists" if result.mle.rho is None else number(result.mle.rho, places)
    return f"{phrases.sampler}: {number(result.gibbs.mean, places)}. {phrases.mle}: {mle}."


def _estimate(parameter: str, posterior: Posterior) -> str:
    # A wide interval's lower end must not round to 0.
    decimals = max(decimals_for(posterior.sd), decimals_for(posterior.interval[0]))
    return (
        f"{symbol(parameter)} = {number(posterior.mean, decimals)} (95% interval "
        f"{span(posterior.interval, decimals)})"
    )


def meaning(result: AnalysisRecord) -> str:
    """What the parameters stand for, and what the fitted model expects."""
    items = result.source["items"]
    explanation = model_of(result).phrases.parameters
    if items != "words":
        explanation = explanation.format(leaning="counts lean towards small values")
        return f"{explanation} {_expectation(result)}"
    explanation = explanation.format(leaning="vocabulary leans towards rare words")
    return (
        f"{explanation} {_expectation(result)} "
        "ρ falls as a text grows, so compare texts only at equal length."
    )


def _expectation(result: AnalysisRecord) -> str:
    items = result.source["items"]
    fitted = result.distribution
    least = fitted.min_count
    lowest_share = 1 - float(fitted.sf(np.array(float(least))))
    top_percentile = float(
        least_count(lambda k: fitted.sf(k) <= 0.01, np.array(least - 1.0), np.array(LARGEST_DRAW))
    )
    if items == "words" and top_percentile > 1:
        exceed = f"occur more than {number(top_percentile, 0)} times"
    else:
        exceed = f"have a count above {number(top_percentile, 0)}"
    return (
        f"Here the model expects {percent(lowest_share, 0)} of the {distinct(items)} to "
        f"{occur_at_most(least, items, least)}, and at most 1 in 100 to {exceed}."
    )


def given_the_model(posterior: Posterior, own_spread: OwnSpread | None) -> str:
    if not own_spread:
        return "That interval holds given the model, which takes the counts to be independent."
    decimals = decimals_for(min(posterior.sd, own_spread.se or posterior.sd))
    return (
        "That interval holds given the model. By the text's own variation it is "
        f"{span(own_spread.interval, decimals)}."
    )


def stability(result: Stability) -> str:
    decimals = decimals_for(result.shuffled_sd)
    extremes = span((min(result.rho), max(result.rho)), decimals)
    spread = (
        f"Over the first {len(result.rho)} stretches of {result.stretch_tokens:,} tokens, ρ runs "
        f"from {extremes} (shorter texts have a higher ρ), with a standard deviation of "
        f"{number(result.observed_sd, decimals)} where the same words shuffled give "
        f"{number(result.shuffled_sd, decimals)}."
    )
    if not result.varies:
        return f"{spread} The text varies no more than chance would explain."
    return (
        f"{spread} So the text varies more than chance would explain: ρ differs from one part of "
        "the text to another."
    )


def convergence(result: AnalysisRecord) -> str:
    summary = result.gibbs
    run = result.settings.run
    outcome = "Converged" if result.converged else "Poor convergence"
    geweke = ", ".join(number(z, 1) for z in summary.geweke)
    return (
        f"{outcome}: R-hat {number(summary.rhat)}, {number(summary.ess, 0)} effective draws of "
        f"{run.chains * run.kept:,}, Monte Carlo error {summary.mcse:.2g}, Geweke's z {geweke}."
    )
