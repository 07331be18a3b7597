"""Whether groups of texts differ, in plain words."""

import re
from collections.abc import Collection, Mapping, Sequence

from ...report.numbers import decimals_for, number, significant, some_of, span
from ..common.wording import nouns, setting, symbol
from .result import ComparisonRecord, Text, Trend

_AUTHOR = re.compile(r"(?i)author|autor|auteur|writer|speaker|poet|creator|artist|user|student")
_OF_AN_AUTHOR = re.compile(r"(?i)gender|sex|birth|death|born|died|age\b|year|nation|countr|class")


def decimals(result: ComparisonRecord) -> int:
    return decimals_for(min(group.interval[1] - group.interval[0] for group in result.groups) / 4)


def answer(result: ComparisonRecord) -> str:
    at, places = setting(result), decimals(result)
    ranked = sorted(result.groups, key=lambda group: group.mean)
    low, high = (f"{g.name} ({number(g.mean, places)})" for g in (ranked[0], ranked[-1]))
    if result.groups_differ is None:
        return f"{at}, this method cannot tell whether {symbol(result)} differs by {result.by}."
    if not result.groups_differ:
        return (
            f"{at}, there is no clear difference in {symbol(result)} by {result.by}. The "
            f"{len(ranked):,} groups run from {low} to {high}."
        )
    if len(ranked) == 2:
        return (
            f"{at}, {symbol(result)} differs by {result.by}: it is clearly higher in {high} than "
            f"in {low}."
        )
    return (
        f"{at}, {symbol(result)} clearly differs by {result.by}. It is highest in {high} and "
        f"lowest in {low}."
    )


def reservation(result: ComparisonRecord) -> str | None:
    """No clear difference is not the same as none."""
    pairs = result.group_differences
    if result.groups_differ is not False or not pairs:
        return None
    largest = max(abs(end) for pair in pairs for end in pair.interval)
    possible = f"A difference of up to {number(largest, decimals(result))} is still possible."
    if clear := sum(bool(pair.clear) for pair in pairs):
        return (
            f"{possible} Of the {len(pairs):,} pairs, {clear} would be clear if it alone had been "
            "asked about, but among so many that can be chance."
        )
    return possible


def trend(result: ComparisonRecord, along: Trend) -> str:
    change = along.change
    places = decimals_for((change.interval[1] - change.interval[0]) / 4)
    size = (
        f"From {change.b} to {change.a} it changes by {number(change.mean, places)} "
        f"(95% interval {span(change.interval, places)})."
    )
    if along.curve_differs:
        high, low = along.values[along.band[1].argmax()], along.values[along.band[1].argmin()]
        return (
            f"{setting(result)}, {symbol(result)} clearly changes with {along.column}, along a "
            f"curve that is highest near {high:.4g} and lowest near {low:.4g}."
        )
    codes = set(along.texts.tolist())
    if (
        len(codes) <= 12
        and len(codes) < len(along.texts)
        and all(code.is_integer() for code in codes)
    ):
        size += f" If its {len(codes)} numbers stand for groups, write it in C( ) in --formula."
    if change.clear is None:
        finding = f"this method cannot tell whether {symbol(result)} changes"
    elif change.clear:
        finding = f"{symbol(result)} clearly {'rises' if change.mean > 0 else 'falls'}"
    else:
        finding = f"there is no clear trend in {symbol(result)}"
    return f"{setting(result)}, {finding} with {along.column}. {size}"


def other_effects(result: ComparisonRecord) -> str | None:
    """What is clear in the formula's other terms, which the headline does not speak of."""
    told = {trend.column for trend in result.trends}
    clear = [e for e in result.effects if e.clear and e.name != "Intercept" and e.name not in told]
    joint = [e for e in clear if ":" in re.sub(r"\[.*?\]", "", e.name)]
    others = [e for e in clear if e in joint or str(result.by) not in e.name]
    if not others:
        return None
    shown = [f"{e.name} ({number(e.mean, decimals_for(e.sd))})" for e in others]
    depends = any(str(result.by) in effect.name for effect in joint)
    caution = (
        f" So the effect of {result.by} depends on another column, and its average says little."
    )
    return f"Of the other coefficients, these are clear: {some_of(shown)}.{caution * depends}"


def lost_groups(column: str, levels: Mapping[str, str], kept: Collection[str]) -> list[str]:
    lost = sorted(set(levels.values()) - {levels[name] for name in kept} - {""})
    are_numbers = all(level.replace(".", "").isdecimal() for level in lost)
    return [] if are_numbers else [f"No text is left whose {column} is {some_of(lost)}."]


def spread(result: ComparisonRecord) -> str:
    (_, own), *clusters = (result.spread or {}).items()
    noun = nouns(result.items).source
    between = "".join(
        f" from one {name} to another by {significant(sd, 2)}, and" for name, sd in clusters
    )
    return (
        f"Each {noun} counts as one observation. Beyond what the formula explains, "
        f"{symbol(result)} varies{between} from one {noun} to another by {significant(own, 2)} "
        "(standard deviations)."
    )


def anonymous(names: Sequence[str], column: str | None) -> list[str]:
    each = f"'{column}' is empty for {some_of(names)}, so each such row was taken to have its own."
    return [each] if names else []


def ignored_authors(texts: Sequence[Text], used: Sequence[str], formula: str) -> list[str]:
    """Several books by one hand are not independent evidence about its group."""
    columns = [c for c in texts[0].metadata if _AUTHOR.search(c) and not _OF_AN_AUTHOR.search(c)]
    if set(columns) & set(used) or "|" in formula:
        return []
    for column in columns:
        authors = [
            name for text in texts if (name := text.metadata.get(column, "")) not in ("", "NA")
        ]
        if 1 < len(set(authors)) < len(authors):
            term = column if column.isidentifier() else f"`{column}`"
            return [
                f"The column '{column}' has {len(set(authors)):,} names for {len(authors):,} rows, "
                "and the formula ignores it, so the intervals may be too narrow. "
                f"Use --formula '{formula} + (1 | {term})'."
            ]
    return []
