"""The checks of the fit in plain words. ``items`` is what was counted, in the plural."""

from collections.abc import Sequence

from ...counts import WordCounts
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
from ...stats.checks.goodness import FEWEST_TYPES, Predictive
from ...stats.checks.rivals import FittedModel
from ...stats.checks.tail import RULED_OUT, Cut, TailScan, ZetaTail
from ...stats.models.model import Model
from ...stats.models.registry import MODELS, RIVALS
from ..common.wording import distinct
from .decisions import TAIL_BEGINS, Rivalry
from .result import AnalysisRecord, FitCheck
from .wording import occur_at_most

_NUMBER_WORDS = {4: "four", 5: "five", 6: "six", 7: "seven", 8: "eight", 9: "nine"}
_MISFITS = {
    "some sign": "there is some sign of a misfit",
    "real": "the misfit is real",
    "slight": "the misfit is real but slight",
    "moderate": "the misfit is real, and ρ is a useful summary rather than an exact law",
    "large": "the misfit is real and large, and ρ describes these counts poorly",
}
_TAIL_FITS = {
    "fails": "Even there it does not fit",
    "too short": "That tail is too short to tell a power law from others",
    "fits": "There it fits",
}


def verdict(fit: FitCheck, model: Model, items: str, counts: WordCounts | None = None) -> str:
    """The size and place of the misfit, and only then its p-value. ``counts`` names the items."""
    if fit.misfit == "too few to tell":
        return (
            f"These counts are too few to tell whether the model fits. That takes at least "
            f"{FEWEST_TYPES} {distinct(items)}, with some counts above {model.min_count:,}."
        )
    sentences = [_widest_gap(fit, items, model.min_count), _against_chance(fit)]
    if fit.stops_short:
        largest = number(model.spectrum.counts[-1], 0)
        sentences.append(f"The model would also give a count far above the largest, {largest}.")
    elif fit.unexplained:
        sentences.append(_outliers(fit.unexplained, counts))
    if fit.rivalry.beats_yule_simon is None:
        sentences += _better_rivals(fit.rivalry)
    else:
        sentences += _against_yule_simon(fit.rivalry, model)
    return " ".join(sentences)


def in_one_sentence(fit: FitCheck) -> str:
    if fit.misfit == "too few to tell":
        return "These counts are too few to tell whether the model fits."
    flaws = [f"is off by up to {_points(fit.ks)} percentage points"]
    if fit.stops_short:
        flaws.append("expects a far higher top count")
    elif fit.unexplained:
        flaws.append("cannot explain the top count")
    if fit.misfit == "untested":
        return f"The model {listed(flaws)}; the counts are too many for a p-value."
    return f"The model {listed(flaws)}: {_finding(fit)}."


def p_relation(fit: FitCheck) -> str:
    return "≤" if fit.p_is_a_bound else "="


def _widest_gap(fit: FitCheck, items: str, min_count: int) -> str:
    assert fit.at_count is not None
    return (
        f"At its worst the model is off by {_points(fit.ks)} percentage points: "
        f"{percent(fit.observed_share)} of the {distinct(items)} "
        f"{occur_at_most(fit.at_count, items, min_count)}, where it expects "
        f"{percent(fit.predicted_share)}."
    )


def _against_chance(fit: FitCheck) -> str:
    if fit.misfit == "untested":
        return "The counts are too many to simulate, so there is no p-value."
    chance = f"Chance alone seldom gives more than {_points(fit.ks_by_chance)} points"
    return f"{chance}, so {_finding(fit)}."


def _finding(fit: FitCheck) -> str:
    p = f"(p {p_relation(fit)} {p_value(fit.p_value)})"
    if fit.misfit != "none":
        return f"{_MISFITS[fit.misfit]} {p}"

    finding = "the test finds no misfit"
    if fit.unexplained or fit.stops_short:
        finding += " among the common counts"
    if fit.could_hide_a_misfit:
        return f"{finding} {p}, though so small a sample could hide one"
    return f"{finding} {p}"


def _points(share: float | None) -> str:
    assert share is not None
    return significant(100 * share, 2)


def _outliers(unexplained: Sequence[int], counts: WordCounts | None) -> str:
    if counts:
        named = counts.most_common(len(unexplained))
        outliers = [f"{number(count, 0)} ({shortened(name)})" for name, count in named]
    else:
        outliers = [number(count, 0) for count in unexplained]
    noun = "count" if len(outliers) == 1 else "counts"
    return (
        f"The model cannot explain the largest {noun}, {some_of(outliers)}: "
        "look for errors or another cause, and do not rely on ρ for the tail."
    )


def _labels(models: Sequence[FittedModel]) -> list[str]:
    return [model.distribution.label for model in models]


def _better_rivals(rivalry: Rivalry) -> list[str]:
    labels = _labels(rivalry.better)
    if not labels:
        rivals = _NUMBER_WORDS.get(len(RIVALS), len(RIVALS))
        return [f"None of {rivals} rival models does clearly better."]
    if len(labels) == 1:
        sentences = [f"The {labels[0]} distribution fits better."]
    elif rivalry.has_clear_best:
        sentences = [f"The {listed(labels)} distributions fit better, {labels[0]} best."]
    else:
        sentences = [f"The {listed(labels)} distributions fit better."]
    for rival in rivalry.better:
        if rival.name in MODELS:
            sentences.append(f"For {rival.distribution.label}'s, use --model {rival.name}.")
    return sentences


def _against_yule_simon(rivalry: Rivalry, model: Model) -> list[str]:
    gain = "clearly better" if rivalry.beats_yule_simon else "no better"
    fixed = listed([f"{name} = {value}" for name, value in model.extra_parameters.items()])
    sentences = [f"At its MLE it fits {gain} than Yule–Simon, which has {fixed}."]
    if rivalry.better:
        sentences.append(f"By AIC, {listed(_labels(rivalry.better))} would fit better still.")
    return sentences


def once_only(bands: Predictive, fit: FitCheck, items: str, min_count: int) -> str:
    lower, upper = bands.interval
    shares = (
        f"Of the {items}, {percent(bands.observed_share)} have a count of {min_count:,}. The "
        f"model predicts {percent(bands.predicted_share)} ({percent(lower)} to {percent(upper)})."
    )
    if fit.p_value is None:
        return shares
    return (
        f"{shares} The Kolmogorov–Smirnov distance is {number(fit.ks, 4)}. Its p-value comes from "
        f"{fit.replicates} samples simulated from the model, each fitted afresh."
    )


def own_exponent(result: AnalysisRecord) -> str | None:
    """What can be said of the tail's exponent, where ρ + 1 may not be called that."""
    if not result.fit or result.gives_tail_exponent:
        return None
    if not result.tail or result.tail_support == "too short":
        return (
            f"Too few {result.source['items']} have a count of {TAIL_BEGINS} or more, or their "
            "counts are too alike, to tell the exponent of the tail."
        )
    zeta = result.tail.zeta
    text = (
        f"Here ρ + 1 need not be the exponent of the tail. The power law that comes closest to the "
        f"counts from {zeta.min_count:,} up has the exponent {zeta.exponent:.2f} "
        f"({span(zeta.interval, 2)})."
    )
    if zeta.outcome == "fails":
        text += " It does not fit even there."
    return text


def tail(scan: TailScan, items: str) -> str:
    best = scan.best
    assert best.interval is not None
    places = decimals_for(best.se)
    sentences = [
        f"Yule–Simon comes closest to the data from a count of {best.min_count:,} up "
        f"({best.types:,} {items}), where ρ = {number(best.rho, places)} "
        f"({span(best.interval, places)}).",
        *_whether_it_fits(best),
    ]
    if better := _labels([model for model in scan.models if model.outcome == "better"]):
        verb = "fits" if len(better) == 1 else "fit"
        sentences.append(f"Above that cut, {listed(better)} {verb} better.")

    zeta = scan.zeta
    sentences.append(
        f"A pure power law (zeta) comes closest from {zeta.min_count:,} up ({zeta.types:,} "
        f"{items}), with the exponent {zeta.exponent:.2f} ({span(zeta.interval, 2)})."
    )
    sentences += _whether_it_fits(zeta)
    if best.outcome == "untested":
        sentences.append("The closest fit may still be a poor one: --tail-test tests it.")
    else:
        sentences.append(f"As in Clauset, Shalizi and Newman, a fit fails at p ≤ {RULED_OUT}.")
    return " ".join(sentences)


def _whether_it_fits(tail: Cut | ZetaTail) -> list[str]:
    if tail.outcome == "untested":
        return []
    return [f"{_TAIL_FITS[tail.outcome]} (p = {p_value(tail.p_value)})."]
