"""The findings of an analysis in plain words. ``items`` is what was counted, in the plural."""

from collections.abc import Sequence

from ...counts import Spectrum
from ...results.analysis import OwnSpread
from ...settings import RunLength
from ...stats.checks.goodness import FEWEST_TYPES, KsTest, Predictive, too_few_to_tell
from ...stats.checks.rivals import SIGNIFICANCE, FittedModel
from ...stats.checks.stability import Stability
from ...stats.checks.tail import TailScan
from ...stats.diagnostics import ChainSummary
from ...stats.models.yule_simon.distribution import YuleSimon
from ...stats.models.yule_simon.exact import Posterior
from ..numbers import decimals_for, listed, number, p_value, percent, significant, span

_NUMBER_WORDS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def size(spectrum: Spectrum, items: str, min_count: int = 1) -> str:
    types, tokens = number(spectrum.types, 0), number(spectrum.tokens, 0)
    cut = f" with a count of at least {min_count:,}" if min_count > 1 else ""
    if items == "words":
        return f"{types} distinct words{cut}, {tokens} tokens"
    return f"{types} {items}{cut}, whose counts add up to {tokens}"


def headline(posterior: Posterior) -> str:
    # A wide interval's lower end must not round to 0.
    decimals = max(decimals_for(posterior.sd), decimals_for(posterior.interval[0]))
    mean, interval = number(posterior.mean, decimals), span(posterior.interval, decimals)
    exponent = number(posterior.mean + 1, decimals_for(posterior.sd))
    return f"ρ = {mean} (95% interval {interval}); tail exponent ρ + 1 = {exponent}"


def meaning(posterior: Posterior, items: str, min_count: int) -> str:
    model = YuleSimon(posterior.mean, min_count)
    one_in_100 = float(model.quantile(0.99))
    of_words = items == "words"
    subject = (
        "vocabulary leans towards rare words" if of_words else "counts lean towards small values"
    )
    above = (
        f"occur more than {number(one_in_100, 0)} times"
        if of_words and one_in_100 > 1
        else f"have a count above {number(one_in_100, 0)}"
    )
    length = " ρ falls as a text grows, so compare texts only at equal length." * of_words
    return (
        f"ρ (rho) is the one parameter of the Yule–Simon distribution: the larger it is, the more "
        f"the {subject}. At this value the model expects {percent(model.pmf(min_count).item(), 0)} "
        f"of the {'distinct ' * of_words}{items} to {_at_most(min_count, items, min_count)}, and "
        f"at most 1 in 100 to {above}. Large counts thin out as a power law with the tail exponent "
        f"ρ + 1 = {number(posterior.mean + 1, decimals_for(posterior.sd))}.{length}"
    )


def _at_most(count: int, items: str, min_count: int) -> str:
    if items != "words":
        return f"have a count of {'' if count == min_count else 'at most '}{number(count, 0)}"
    times = {1: "once", 2: "twice"}.get(count) or f"{number(count, 0)} times"
    return f"occur {'only' if count == min_count else 'at most'} {times}"


def verdict(
    spectrum: Spectrum, test: KsTest, models: Sequence[FittedModel], items: str, min_count: int
) -> str:
    """The size and the place of the misfit, and only then its p-value."""
    if too_few_to_tell(spectrum, min_count) or test.ks is None or test.at_count is None:
        return (
            f"These counts are too few to tell whether the model fits. That takes at least "
            f"{FEWEST_TYPES} {'distinct ' * (items == 'words')}{items}, with some counts above "
            f"{min_count:,}."
        )
    gap = (
        f"At its worst the model is off by {_points(test.ks)} percentage points: "
        f"{percent(test.observed_share)} of the {'distinct ' * (items == 'words')}{items} "
        f"{_at_most(test.at_count, items, min_count)}, where it expects "
        f"{percent(test.predicted_share)}."
    )
    if test.p_value is None or test.ks_by_chance is None:
        return (
            f"{gap} The counts are too many to simulate, so there is no p-value.{_rivals(models)}"
        )
    at_its_floor = test.p_value <= 1 / (test.replicates + 1)
    chance = f"Chance alone seldom gives more than {_points(test.ks_by_chance)} points"
    p = f"p {'≤' if at_its_floor else '='} {p_value(test.p_value)}"
    if test.p_value > SIGNIFICANCE:
        weak = ", though so small a sample could hide one" if test.ks_by_chance > 0.03 else ""
        return f"{gap} {chance}, so this test finds no misfit ({p}){weak}.{_rivals(models)}"
    if test.p_value > 0.01:
        judgement = "there is some sign of a misfit"
    elif test.ks < 0.01:
        judgement = "the misfit is real but slight"
    elif test.ks < 0.1:
        judgement = "the misfit is real, and ρ is a useful summary rather than an exact law"
    else:
        judgement = "the misfit is real and large, and ρ describes these counts poorly"
    return f"{gap} {chance}, so {judgement} ({p}).{_rivals(models)}"


def _points(share: float) -> str:
    return significant(100 * share, 2)


def _rivals(models: Sequence[FittedModel]) -> str:
    better = sorted((model for model in models if model.outcome == "better"), key=lambda m: m.aic)
    names = [model.distribution.label for model in better]
    if not names:
        count = len(models) - 1
        rivals = _NUMBER_WORDS[count] if count < len(_NUMBER_WORDS) else count
        return f" None of {rivals} rival models does clearly better."
    if len(names) == 1:
        return f" The {names[0]} distribution fits better."
    best = f", {names[0]} best" if better[1].aic - better[0].aic > 2 else ""
    return f" The {listed(names)} distributions fit better{best}."


def once_only(bands: Predictive, test: KsTest, items: str, min_count: int) -> str:
    low, high = map(percent, bands.interval)
    shares = (
        f"Of the {items}, {percent(bands.observed_share)} have a count of {min_count:,}. "
        f"The model predicts {percent(bands.predicted_share)} ({low} to {high})."
    )
    if not test.p_value:
        return shares
    return (
        f"{shares} The Kolmogorov–Smirnov distance is {number(test.ks, 4)}. Its p-value comes from "
        f"{test.replicates} samples simulated from the model, each fitted afresh."
    )


def tail(scan: TailScan, items: str) -> str:
    best, zeta = scan.best, scan.zeta
    if scan.p_value is None:
        fits = ""
    elif scan.p_value > SIGNIFICANCE:
        fits = f" There it fits (p = {p_value(scan.p_value)}, flattered by the choice of cut)."
    else:
        fits = f" Even there it does not fit (p = {p_value(scan.p_value)})."
    return (
        f"The model comes closest to the data from a count of {best.min_count:,} up "
        f"({best.types:,} {items}), where ρ = {number(best.rho, decimals_for(best.se))}.{fits} "
        f"A pure power law (zeta) comes closest from {zeta.min_count:,} up ({zeta.types:,} "
        f"{items}), with the exponent {zeta.exponent:.2f}."
    )


def given_the_model(posterior: Posterior, own: OwnSpread | None) -> str:
    if not own:
        return "That interval holds given the model, which takes the counts to be independent."
    decimals = decimals_for(min(posterior.sd, own.se or posterior.sd))
    return (
        "That interval holds given the model. By the text's own variation it is "
        f"{span(own.interval, decimals)}."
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
        f"{spread} So the text varies more than chance would explain: ρ is an average of its parts."
    )


def convergence(summary: ChainSummary, run: RunLength) -> str:
    return (
        f"{'Poor convergence' if summary.faults() else 'Converged'}: R-hat "
        f"{number(summary.rhat)}, {number(summary.ess, 0)} effective draws of "
        f"{run.chains * run.kept:,}, Monte Carlo error {summary.mcse:.2g}, Geweke's z "
        f"{', '.join(number(z, 1) for z in summary.geweke)}."
    )
