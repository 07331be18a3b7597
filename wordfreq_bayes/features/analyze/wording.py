"""The findings of an analysis in plain words. ``items`` is what was counted, in the plural."""

from collections.abc import Sequence
from statistics import median

import numpy as np

from ...counts import Spectrum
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
from ...report.table import shortened
from ...settings import RunLength
from ...stats.checks.goodness import FEWEST_TYPES, KsTest, Predictive, too_few_to_tell
from ...stats.checks.rivals import SIGNIFICANCE, FittedModel
from ...stats.checks.stability import Stability
from ...stats.checks.tail import TailScan
from ...stats.diagnostics import ChainSummary
from ...stats.models.model import Model, least_count
from ...stats.models.yule_simon.exact import Posterior
from .cautions import may_be_geometric
from .result import AnalysisRecord, FitCheck, OwnSpread, Standing

CLEARLY_LOWER_AIC = 10
# A power law is a claim about several sizes of count.
SHORTEST_TAIL_RATIO = 10
_NUMBER_WORDS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def size(spectrum: Spectrum, items: str, min_count: int = 1) -> str:
    types, tokens = number(spectrum.types, 0), number(spectrum.tokens, 0)
    cut = f" with a count of at least {min_count:,}" if min_count > 1 else ""
    if items == "words":
        return f"{types} distinct words{cut}, {tokens} tokens"
    return f"{types} {items}{cut}, whose counts add up to {tokens}"


def headline(result: AnalysisRecord) -> str:
    """ρ + 1 is called the tail exponent only where the checks bear that out."""
    posterior, fit = result.exact, result.fit
    estimates = "; ".join(
        _estimate("ρ" if name == "rho" else name, p) for name, p in result.parameters.items()
    )
    exponent = number(posterior.mean + 1, decimals_for(posterior.sd))
    has_tail = result.settings.model != "waring" or not may_be_geometric(result.mle)
    is_supported = bool(fit and fit.holds_in_the_tail and has_tail)
    return estimates + f"; tail exponent ρ + 1 = {exponent}" * is_supported


def _estimate(symbol: str, posterior: Posterior) -> str:
    # A wide interval's lower end must not round to 0.
    decimals = max(decimals_for(posterior.sd), decimals_for(posterior.interval[0]))
    return (
        f"{symbol} = {number(posterior.mean, decimals)} (95% interval "
        f"{span(posterior.interval, decimals)})"
    )


def own_exponent(result: AnalysisRecord) -> str | None:
    if not (result.tail and result.fit) or result.fit.holds_in_the_tail:
        return None
    zeta = result.tail.zeta
    failed = " It does not fit even there." * ((zeta.p_value or 1) <= SIGNIFICANCE)
    return (
        f"So ρ + 1 need not be the exponent of the tail. The power law that comes closest to the "
        f"counts from {zeta.min_count:,} up has the exponent {zeta.exponent:.2f} "
        f"({span(zeta.interval, 2)}).{failed}"
    )


def meaning(model: Model, items: str) -> str:
    least, of_words = model.min_count, items == "words"
    if model.name == "waring":
        what = (
            "In Waring's distribution ρ (rho) sets how fast large counts thin out, and c shifts "
            "the smallest."
        )
    else:
        subject = (
            "vocabulary leans towards rare words"
            if of_words
            else "counts lean towards small values"
        )
        what = (
            "ρ (rho) is the one parameter of the Yule–Simon distribution: the larger it is, the "
            f"more the {subject}."
        )
    one_in_100 = float(
        least_count(lambda k: model.sf(k) <= 0.01, np.array(least - 1.0), np.array(1e300))
    )
    above = (
        f"occur more than {number(one_in_100, 0)} times"
        if of_words and one_in_100 > 1
        else f"have a count above {number(one_in_100, 0)}"
    )
    length = " ρ falls as a text grows, so compare texts only at equal length." * of_words
    share = percent(1 - float(model.sf(np.array(float(least)))), 0)
    return (
        f"{what} Here the model expects {share} of the {'distinct ' * of_words}{items} to "
        f"{_at_most(least, items, least)}, and at most 1 in 100 to {above}.{length}"
    )


def _at_most(count: int, items: str, min_count: int) -> str:
    if items != "words":
        return f"have a count of {'' if count == min_count else 'at most '}{number(count, 0)}"
    times = {1: "once", 2: "twice"}.get(count) or f"{number(count, 0)} times"
    return f"occur {'only' if count == min_count else 'at most'} {times}"


def verdict(
    spectrum: Spectrum, test: FitCheck, models: Sequence[FittedModel], items: str, min_count: int,
    model: str = "yule-simon", largest: Sequence[str] = (),
) -> str:  # fmt: skip
    """The size and place of the misfit, and only then its p-value. ``largest`` are their names."""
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
    others = _against_waring(models) if model == "waring" else _rivals(models)
    rest = _extremes(spectrum, test, largest) + others
    if test.p_value is None or test.ks_by_chance is None:
        return f"{gap} The counts are too many to simulate, so there is no p-value.{rest}"
    at_its_floor = test.p_value <= 1 / (test.replicates + 1)
    chance = f"Chance alone seldom gives more than {_points(test.ks_by_chance)} points"
    p = f"p {'≤' if at_its_floor else '='} {p_value(test.p_value)}"
    if test.p_value > SIGNIFICANCE:
        weak = ", though so small a sample could hide one" if test.ks_by_chance > 0.03 else ""
        where = " among the common counts" * bool(test.unexplained)
        return f"{gap} {chance}, so this test finds no misfit{where} ({p}){weak}.{rest}"
    if test.p_value > 0.01:
        judgement = "there is some sign of a misfit"
    elif test.ks < 0.1 and test.unexplained:
        judgement = "the misfit is real"
    elif test.ks < 0.01:
        judgement = "the misfit is real but slight"
    elif test.ks < 0.1:
        judgement = "the misfit is real, and ρ is a useful summary rather than an exact law"
    else:
        judgement = "the misfit is real and large, and ρ describes these counts poorly"
    return f"{gap} {chance}, so {judgement} ({p}).{rest}"


def _extremes(spectrum: Spectrum, test: FitCheck, names: Sequence[str]) -> str:
    if test.stops_short:
        return (
            " The model would also give a count far above the largest, "
            f"{number(spectrum.counts[-1], 0)}."
        )
    if not test.unexplained:
        return ""
    labels = [f" ({shortened(name)})" for name in names] or [""] * len(test.unexplained)
    counts = [
        number(count, 0) + label for count, label in zip(test.unexplained, labels, strict=True)
    ]
    return (
        f" The model cannot explain the largest count{'s' * bool(counts[1:])}, {some_of(counts)}: "
        "look for errors or another cause, and do not rely on ρ for the tail."
    )


def _against_waring(models: Sequence[FittedModel]) -> str:
    own = next(model for model in models if model.name == "waring")
    gain = "clearly better" if own.outcome == "better" else "no better"
    ahead = [m.distribution.label for m in models if m.aic < own.aic - CLEARLY_LOWER_AIC]
    others = f" By AIC, {listed(ahead)} would fit better still." * bool(ahead)
    return f" At its MLE it fits {gain} than Yule–Simon, which has c = 1.{others}"


def _points(share: float) -> str:
    return significant(100 * share, 2)


def _rivals(models: Sequence[FittedModel]) -> str:
    better = sorted((model for model in models if model.outcome == "better"), key=lambda m: m.aic)
    names = [model.distribution.label for model in better]
    if not names:
        count = len(models) - 1
        rivals = _NUMBER_WORDS[count] if count < len(_NUMBER_WORDS) else count
        return f" None of {rivals} rival models does clearly better."
    flag = "For Waring's, use --model waring." * any(model.name == "waring" for model in better)
    if len(names) == 1:
        return f" The {names[0]} distribution fits better. {flag}".rstrip()
    best = f", {names[0]} best" if better[1].aic - better[0].aic > 2 else ""
    return f" The {listed(names)} distributions fit better{best}. {flag}".rstrip()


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


def tail(scan: TailScan, items: str, largest: float) -> str:
    best, zeta = scan.best, scan.zeta

    def fits(p: float | None, cut: int) -> str:
        if p is None:
            return ""
        if p <= SIGNIFICANCE:
            return f" Even there it does not fit (p = {p_value(p)})."
        if largest < SHORTEST_TAIL_RATIO * cut:
            return f" That tail is too short to tell a power law from others (p = {p_value(p)})."
        return f" There it fits (p = {p_value(p)})."

    better = [model.distribution.label for model in scan.models if model.outcome == "better"]
    rivals = f" Above that cut, {listed(better)} fit{'s' * (not better[1:])} better." * bool(better)
    untested = " Closest need not be close: --tail-test tells." * (best.p_value is None)
    places = decimals_for(best.se)
    return (
        f"Yule–Simon comes closest to the data from a count of {best.min_count:,} up "
        f"({best.types:,} {items}), where ρ = {number(best.rho, places)} "
        f"({span(best.interval or (), places)}).{fits(best.p_value, best.min_count)}{rivals} "
        f"A pure power law (zeta) comes closest from {zeta.min_count:,} up ({zeta.types:,} "
        f"{items}), with the exponent {zeta.exponent:.2f} ({span(zeta.interval, 2)})."
        f"{fits(zeta.p_value, zeta.min_count)}{untested}"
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


SURE_TOKENS = 3000


def standing(result: Standing) -> str:
    """The outer tenths are called rich and plain, unless chance could have put the text there."""
    novels, above, (lower, upper) = result.novels, result.above, result.interval
    # One short stretch of any novel strays further from the middle than whole novels do.
    is_uncertain = lower < median(result.their_rho) < upper or result.tokens < SURE_TOKENS
    if is_uncertain and not 0.1 * novels <= above <= 0.9 * novels:
        side = "richer" if above > novels / 2 else "plainer"
        return f"Perhaps {side} than most English novels, but too short or uneven to be sure."
    if above > 0.9 * novels:
        verdict = f"A rich vocabulary: richer than {'all' if above == novels else f'{above} of'}"
    elif above < 0.1 * novels:
        verdict = f"A plain vocabulary: plainer than {f'{novels - above} of' if above else 'all'}"
    else:
        verdict = f"A vocabulary of usual richness: richer than {above} of"
    return f"{verdict} {novels} English novels, at equal length."


def yardstick(result: Standing) -> str:
    ranked = sorted(result.their_rho)
    rough = " At so short a length the place is rough." * (result.tokens < SURE_TOKENS)
    return (
        "The measure is ρ, explained below, which falls as a text grows. In windows of "
        f"{result.tokens:,} tokens it is {number(result.rho, 2)}. In those novels, of 1840 to "
        f"1920, it runs from {span((ranked[0], ranked[-1]), 2)}, with a median of "
        f"{number(ranked[len(ranked) // 2], 2)}.{rough}"
    )
