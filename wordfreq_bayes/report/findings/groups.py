"""Whether groups of texts differ, in plain words."""

import re
from collections.abc import Sequence

from ...results.comparison import ComparisonRecord, Text, Trend
from ..numbers import decimals_for, number, significant, some_of, span
from .texts import nouns, setting

_AUTHOR = re.compile(r"(?i)author|autor|auteur|writer|speaker|poet|creator|artist|user|student")
_OF_AN_AUTHOR = re.compile(r"(?i)gender|sex|birth|death|born|died|age\b|year|nation|countr|class")


def decimals(result: ComparisonRecord) -> int:
    return decimals_for(min(group.interval[1] - group.interval[0] for group in result.groups) / 4)


def answer(result: ComparisonRecord) -> str:
    at, places = setting(result), decimals(result)
    ranked = sorted(result.groups, key=lambda group: group.mean)
    low, high = (f"{g.name} ({number(g.mean, places)})" for g in (ranked[0], ranked[-1]))
    if result.groups_differ is None:
        return f"{at}, this method cannot tell whether ρ differs by {result.by}."
    if not result.groups_differ:
        return (
            f"{at}, there is no clear difference in ρ by {result.by}. The {len(ranked):,} groups "
            f"run from {low} to {high}."
        )
    if len(ranked) == 2:
        return f"{at}, ρ differs by {result.by}: it is clearly higher in {high} than in {low}."
    return f"{at}, ρ clearly differs by {result.by}. It is highest in {high} and lowest in {low}."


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
    if change.clear is None:
        finding = "this method cannot tell whether ρ changes"
    elif change.clear:
        finding = f"ρ clearly {'rises' if change.mean > 0 else 'falls'}"
    else:
        finding = "there is no clear trend in ρ"
    return f"{setting(result)}, {finding} with {along.column}. {size}"


def spread(result: ComparisonRecord) -> str:
    (_, own), *clusters = (result.spread or {}).items()
    noun = nouns(result.items).source
    between = "".join(
        f" from one {name} to another by {significant(sd, 2)}, and" for name, sd in clusters
    )
    return (
        f"Each {noun} counts as one observation. Beyond what the formula explains, ρ varies"
        f"{between} from one {noun} to another by {significant(own, 2)} (standard deviations)."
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
