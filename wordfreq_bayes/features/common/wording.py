"""What a comparison or a batch says of its texts, or of its samples of other things."""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from ...report.numbers import decimals_for, number, some_of, span
from ...stats.text.windows import FEWEST_TOKENS
from ..batch.result import BatchRecord
from ..compare.result import ComparisonRecord
from .richness import MEASURES

# ρ falls by about 0.05 for each doubling of a novel, which is several times its uncertainty.
VERY_DIFFERENT_LENGTHS = 1.5
CUT_LISTS = (
    "A cut list does not tell the length of its text, so the lengths compared are only those of "
    "the listed words."
)


class Nouns(NamedTuple):
    source: str
    total: str
    distinct: str
    higher_rho: str


def nouns(items: str) -> Nouns:
    if items == "words":
        leaning = "A higher ρ means a vocabulary that leans more towards rare words."
        return Nouns("text", "Tokens", "Types", leaning)
    leaning = "A higher ρ means counts that lean more towards small values."
    return Nouns("sample", "Total count", items.capitalize(), leaning)


def symbol(comparison: ComparisonRecord) -> str:
    return MEASURES[comparison.measure].name


def meaning(comparison: ComparisonRecord) -> str:
    if comparison.measure == "rho":
        return nouns(comparison.items).higher_rho
    return f"{MEASURES[comparison.measure].meaning}."


def counted(items: Sequence[str]) -> str:
    """What several sources count. A list that does not say goes with those that do."""
    named = set(items) - {"items"}
    return "words" if "words" in named or not items else named.pop() if len(named) == 1 else "items"


def are_unequal(lengths: Sequence[int]) -> bool:
    return bool(lengths) and max(lengths) > VERY_DIFFERENT_LENGTHS * min(lengths)


def can_tell(method: str, tokens: int | None, lengths: Sequence[int], items: str) -> bool:
    """Whether a difference that the method finds would be one of the sources themselves."""
    if method == "windows":
        return (tokens or 0) >= FEWEST_TOKENS
    return not are_unequal(lengths) or (method == "whole" and items != "words")


def method_warnings(
    method: str, tokens: int | None, lengths: Sequence[int], items: str
) -> list[str]:
    if method == "thinning" and items != "words":
        return [
            f"Thinning is for words. Drawn from counts of independent {items}, it raises ρ for no "
            "real reason. Leave out --tokens, or if these are words, say --items words."
        ]
    if can_tell(method, tokens, lengths, items):
        return []
    if method == "windows":
        return [f"Windows of under {FEWEST_TOKENS} tokens are too short to tell texts apart."]
    bias = "Thinning favours the longer list" if tokens else "ρ falls as a text grows"
    return [
        f"{bias}, so no difference is called clear where the lengths differ by more than half. "
        "Running texts can be compared fairly, by windows."
    ]


def how(method: str, items: str) -> str:
    if method == "windows":
        return (
            "Each figure is the average over continuous windows of that length, and its interval "
            "comes from how much the text varies."
        )
    if method == "thinning":
        return (
            "With no order to go by, the longer lists were thinned by drawing at random. That "
            "favours the longer list, because its draws span more subjects."
        )
    hint = " If the counts are of words, say --items words." * (items == "items")
    return f"Each is taken whole, and its interval holds given the model.{hint}"


def too_short(length: int, tokens: int) -> str:
    return f"It has only {length:,} tokens, fewer than {tokens:,}."


def coarse_order(title: str, grain: int, tokens: int) -> list[str]:
    if grain == 1 or tokens >= 10 * grain:
        return []
    return [
        f"The bundled counts of {title} keep its order only to within {grain} tokens, which makes "
        "windows this short look richer than they are. Use its text, or more --tokens."
    ]


def unmatched(table: str, names: Sequence[str]) -> list[str]:
    return [f"{table} has rows that name no text: {some_of(names)}."] if names else []


def without_rows(names: Sequence[str]) -> list[str]:
    return [f"The metadata has no row for {some_of(names)}."] if names else []


def decimals(comparison: ComparisonRecord) -> int:
    return min(decimals_for(median(text.se for text in comparison.texts)), 4)


def setting(comparison: ComparisonRecord) -> str:
    """How a headline opens."""
    if comparison.tokens is None:
        return "Taken whole"
    unit = f"{comparison.tokens:,} tokens" if comparison.items == "words" else None
    return f"At {unit or f'a total of {comparison.tokens:,}'} each"


def ranking(comparison: ComparisonRecord) -> str:
    ranked, at = sorted(comparison.texts, key=lambda text: text.mean), setting(comparison)
    places, pairs = decimals(comparison), [pair.clear for pair in comparison.differences]
    low, high = (f"{t.title} ({number(t.mean, places)})" for t in (ranked[0], ranked[-1]))
    if not pairs:
        middle = number(median(text.mean for text in ranked), places)
        return f"{at}, {symbol(comparison)} runs from {low} to {high}, with a median of {middle}."
    if set(pairs) == {None}:
        return (
            f"{at}, {symbol(comparison)} runs from {low} to {high}, but this method cannot tell "
            "whether they differ."
        )
    unknown = f" For {pairs.count(None)} the method cannot tell." if None in pairs else ""
    if not any(pairs):
        return (
            f"{at}, there is no clear difference in {symbol(comparison)}, which runs from {low} "
            f"to {high}.{unknown}"
        )
    if len(ranked) == 2:
        return f"{at}, {symbol(comparison)} is clearly higher in {high} than in {low}."
    clear = pairs.count(True)
    return (
        f"{at}, {symbol(comparison)} is highest in {high} and lowest in {low}. "
        f"Of the {len(pairs):,} pairs, {clear:,} differ{'s' * (clear == 1)} clearly.{unknown}"
    )


def left_out(comparison: ComparisonRecord) -> str | None:
    names = [each.name for each in comparison.left_out]
    if len(names) > 3:
        return f"Left out: {some_of(names, 3)}. The report and the JSON give the reasons."
    return "\n".join(f"Left out {each.name}: {each.reason}" for each in comparison.left_out) or None


def extremes(batch: BatchRecord) -> str:
    """Texts are ranked only at equal length: whole, they would be ranked by length."""
    done, noun = [row for row in batch.rows if row["status"] == "ok"], nouns(batch.items).source
    failures = f" Of {len(batch.rows):,} {noun}s, {batch.failed:,} failed." if batch.failed else ""
    if not done:
        return f"No {noun} could be analysed.{failures}"
    figure = "equal_mean" if batch.equal_tokens else "mean"
    ranked = sorted((row for row in done if row[figure] is not None), key=lambda row: row[figure])
    is_fair = batch.equal_tokens or can_tell(
        "whole", None, [r["tokens"] for r in done], batch.items
    )
    low, high = (
        number(row[figure]) + f" ({row['title'] or row['name']})" * bool(is_fair)
        for row in (ranked[0], ranked[-1])
    )
    at = f"At {batch.equal_tokens:,} tokens each, " if batch.equal_tokens else ""
    at = at if is_fair else "Over whole texts, "
    if len(ranked) == 1:
        return f"{at}ρ is {low}.{failures}"
    middle = number(median(row[figure] for row in ranked))
    return f"{at}ρ runs from {low} to {high}, with a median of {middle}.{failures}"


def differing_lengths(lengths: Sequence[int], advice: str = "") -> str | None:
    """What a table must say when it sets texts of very different length side by side."""
    if not are_unequal(lengths):
        return None
    return (
        f"These texts run from {span((min(lengths), max(lengths)), 0)} tokens. ρ falls as a text "
        f"grows, so their whole-text values partly rank them by length. {advice}"
    ).strip()
