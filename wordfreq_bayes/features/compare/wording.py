"""What a comparison says of its texts and their groups."""

from statistics import median
from typing import TYPE_CHECKING

from ...report.numbers import decimals_for, number, significant, some_of, span
from ..common.richness import MEASURES
from ..common.wording import capitalised, nouns, of_no_repeats
from . import richness_wording

if TYPE_CHECKING:
    from .answers import Trend
    from .result import Comparison

LEFT_OUT_EXPLAINED = 3


def symbol(result: "Comparison") -> str:
    return MEASURES[result.measure].name


def meaning(result: "Comparison") -> str:
    if result.measure == "rho" and len(result.measures) == 1:
        return nouns(result.items).higher_rho
    return richness_wording.meanings(result)


def text_decimals(result: "Comparison") -> int:
    return min(decimals_for(median(text.se for text in result.texts)), 4)


def group_decimals(result: "Comparison") -> int:
    return max(decimals_within(group.interval) for group in result.groups)


def as_reported(result: "Comparison") -> "Comparison":
    """With the model that the headline rests on, which every table and figure must share."""
    author = result.likely_author
    return author.allowed_for if author and author.changes_finding else result


def findings(result: "Comparison") -> list[str]:
    """The first is the headline: the answer for the column that was asked about, if any."""
    author = result.likely_author
    if author and author.changes_finding:
        headline, *more = _answers(author.allowed_for)
        return [
            f"{headline} This allows for texts that share their {author.column}.",
            *more,
            "Counting every text as independent gives another finding, which cannot be trusted. "
            f"The JSON has that one, unless you run again with --author {author.column!r}.",
        ]
    headline, *more = _answers(result)
    if author:
        headline += f" Allowing for texts that share their {author.column} does not change this."
    return [headline, *more]


def _answers(result: "Comparison") -> list[str]:
    """The measures together lead if they disagree, unless one of them was asked for by name."""
    setting = _setting(result)
    if author := result.confounded_with:
        return [
            f"{setting}, a difference by {result.by} cannot be told from one by {author}, because "
            f"each {result.by} has only one {author}."
        ]
    alone, *details = _by_one_measure(result)
    together = richness_wording.together(result)
    reservation = richness_wording.reservation(result)
    if not together:
        return [f"{setting}, {alone}", *details]
    if result.measure != "rho":
        return [f"{setting}, {alone}", f"{capitalised(together)} {reservation}".strip(), *details]
    if result.agreement and result.agreement.verdict == "disagree":
        return [f"{setting}, {together}", reservation, *details]
    return [f"{setting}, {alone} {capitalised(together)}", reservation, *details]


def _by_one_measure(result: "Comparison") -> list[str]:
    """The first is a sentence that can follow the setting."""
    if not result.by:
        return [_ranking(result)]
    sentences = []
    if result.groups:
        sentences.append(_answer(result))
    if result.groups_differ is False and result.group_differences:
        sentences.append(_reservation(result))
    for trend in sorted(result.trends, key=lambda trend: trend.column != result.by):
        finding = _trend(result, trend)
        if sentences:
            sentences.append(f"{capitalised(finding)} {_change(result, trend)}".strip())
        else:
            sentences += [finding, _change(result, trend)]
    if not sentences:
        sentences.append(f"the formula gives no groups and no trend of {result.by}.")
    if result.other_effects:
        sentences.append(_other_effects(result))
    if len(result.effects) > max(len(result.groups), 2):
        sentences.append("The formula's other terms are held equal in this.")
    return sentences


def model(result: "Comparison") -> str:
    noun = nouns(result.items).source
    spread = "a spread of each group's own" if result.groups else "one spread"
    return (
        f"Each {noun}'s figure is normal around its prediction, with {spread}, and no {noun} is "
        "weighted by its own error. The prior is flat on the coefficients."
    )


def spread(result: "Comparison") -> str:
    (_, between_texts), *clusters = (result.spread or {}).items()
    noun = nouns(result.items).source
    between_clusters = "".join(
        f" from one {name} to another by {significant(sd, 2)}, and" for name, sd in clusters
    )
    return (
        f"Each {noun} counts as one observation. Beyond what the formula explains, "
        f"{symbol(result)} varies{between_clusters} from one {noun} to another by "
        f"{significant(between_texts, 2)} (standard deviations)."
    )


def left_out(result: "Comparison") -> str:
    if len(result.left_out) > LEFT_OUT_EXPLAINED:
        names = some_of([text.name for text in result.left_out], LEFT_OUT_EXPLAINED)
        return f"Left out: {names}. The report and the JSON give the reasons."
    return "\n".join(f"Left out {text.name}: {text.reason}" for text in result.left_out)


def unrepeated(result: "Comparison") -> str | None:
    """Of the texts whose windows have as many types as tokens."""
    names = [
        text.title
        for text in result.texts
        if "mtld" in text.measures and text.types == result.tokens
    ]
    return of_no_repeats(names) if names else None


def _setting(result: "Comparison") -> str:
    """How a headline opens."""
    if result.tokens is None:
        return "Taken whole"
    if result.items == "words":
        return f"At {result.tokens:,} tokens each"
    return f"At a total of {result.tokens:,} each"


def _ranking(result: "Comparison") -> str:
    ranked = sorted(result.texts, key=lambda text: text.mean)
    decimals = text_decimals(result)
    low = f"{ranked[0].title} ({number(ranked[0].mean, decimals)})"
    high = f"{ranked[-1].title} ({number(ranked[-1].mean, decimals)})"
    measure = symbol(result)
    verdicts = [pair.clear for pair in result.differences]
    if not verdicts:
        middle = number(median(text.mean for text in ranked), decimals)
        return f"{measure} runs from {low} to {high}, with a median of {middle}."
    if set(verdicts) == {None}:
        return (
            f"{measure} runs from {low} to {high}, but this method cannot tell whether they differ."
        )

    if True not in verdicts:
        sentence = f"there is no clear difference in {measure}, which runs from {low} to {high}."
    elif len(ranked) == 2:
        sentence = f"{measure} is clearly higher in {high} than in {low}."
    else:
        clear = verdicts.count(True)
        differ = "differs" if clear == 1 else "differ"
        sentence = (
            f"{measure} is highest in {high} and lowest in {low}. "
            f"Of the {len(verdicts):,} pairs, {clear:,} {differ} clearly."
        )
    if None in verdicts:
        sentence += f" For {verdicts.count(None)} the method cannot tell."
    return sentence


def _answer(result: "Comparison") -> str:
    ranked = sorted(result.groups, key=lambda group: group.mean)
    decimals = group_decimals(result)
    low = f"{ranked[0].name} ({number(ranked[0].mean, decimals)})"
    high = f"{ranked[-1].name} ({number(ranked[-1].mean, decimals)})"
    measure = symbol(result)
    if result.groups_differ is None:
        return f"this method cannot tell whether {measure} differs by {result.by}."
    if not result.groups_differ:
        extent = f"The {len(ranked):,} groups run from {low} to {high}."
        if len(ranked) == 2:
            extent = f"The groups are {low} and {high}."
        return f"there is no clear difference in {measure} by {result.by}. {extent}"
    if len(ranked) == 2:
        return f"{measure} differs by {result.by}: it is clearly higher in {high} than in {low}."
    return f"{measure} clearly differs by {result.by}. It is highest in {high} and lowest in {low}."


def _reservation(result: "Comparison") -> str:
    """No clear difference is not the same as none."""
    pairs = result.group_differences
    largest = max(abs(end) for pair in pairs for end in pair.interval)
    sentence = f"A difference of up to {number(largest, group_decimals(result))} is still possible."
    if clear := [pair for pair in pairs if pair.clear]:
        sentence += (
            f" Of the {len(pairs):,} pairs, {len(clear)} would be clear if it alone had been "
            "asked about, but among so many that can be chance."
        )
    return sentence


def _trend(result: "Comparison", trend: "Trend") -> str:
    measure = symbol(result)
    if trend.direction == "curves":
        _, mean, _ = trend.band
        return (
            f"{measure} clearly changes with {trend.column}, along a curve that is highest near "
            f"{trend.values[mean.argmax()]:.4g} and lowest near {trend.values[mean.argmin()]:.4g}."
        )
    finding = {
        "rises": f"{measure} clearly rises",
        "falls": f"{measure} clearly falls",
        "unclear": f"there is no clear trend in {measure}",
        "cannot tell": f"this method cannot tell whether {measure} changes",
    }[trend.direction]
    return f"{finding} with {trend.column}."


def _change(result: "Comparison", trend: "Trend") -> str:
    if trend.direction == "curves":
        return ""
    change = trend.change
    decimals = decimals_within(change.interval)
    sentence = (
        f"From {change.b} to {change.a}, {symbol(result)} changes by "
        f"{number(change.mean, decimals)} (95% interval {span(change.interval, decimals)})."
    )
    if trend.may_be_groups:
        codes = len(set(trend.texts.tolist()))
        sentence += (
            f" If the {codes} numbers stand for groups, write the column in C( ) in --formula."
        )
    return sentence


def _other_effects(result: "Comparison") -> str:
    shown = [
        f"{effect.name} ({number(effect.mean, decimals_for(effect.sd))})"
        for effect in result.other_effects
    ]
    sentence = f"Of the other coefficients, these are clear: {some_of(shown)}."
    if result.depends_on_others:
        sentence += (
            f" So the effect of {result.by} depends on another column, and its average says little."
        )
    return sentence


def decimals_within(interval: tuple[float, float]) -> int:
    """A 95% interval is about four standard errors wide."""
    lower, upper = interval
    return decimals_for((upper - lower) / 4)
