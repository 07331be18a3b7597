"""What a comparison or a batch says of its texts."""

from collections.abc import Sequence
from statistics import median

from ...results.batch import BatchRecord
from ...results.comparison import ComparisonRecord
from ..numbers import decimals_for, number, span

HIGHER_RHO = "A higher ρ means a vocabulary that leans more towards rare words."
# ρ falls by about 0.05 for each doubling of a novel, which is several times its uncertainty.
VERY_DIFFERENT_LENGTHS = 1.5


def decimals(comparison: ComparisonRecord) -> int:
    return decimals_for(min(text.interval[1] - text.interval[0] for text in comparison.texts) / 4)


def ranking(comparison: ComparisonRecord) -> str:
    ranked = sorted(comparison.texts, key=lambda text: text.mean)
    low, high = (
        f"{t.name} ({number(t.mean, decimals(comparison))})" for t in (ranked[0], ranked[-1])
    )
    at, clear = (
        f"At {comparison.tokens:,} tokens each",
        sum(d.clear for d in comparison.differences),
    )
    if not clear:
        return f"{at}, there is no clear difference in ρ, which runs from {low} to {high}."
    if len(ranked) == 2:
        return f"{at}, ρ is clearly higher in {high} than in {low}."
    return (
        f"{at}, ρ is highest in {high} and lowest in {low}. "
        f"Of the {len(comparison.differences)} pairs, {clear} differ clearly."
    )


def extremes(batch: BatchRecord) -> str:
    ranked = sorted((r for r in batch.rows if r["status"] == "ok"), key=lambda row: row["mean"])
    failures = f" Of {len(batch.rows):,} texts, {batch.failed:,} failed." if batch.failed else ""
    if not ranked:
        return f"No text could be analysed.{failures}"
    low, high = (
        f"{number(r['mean'])} ({r['title'] or r['name']})" for r in (ranked[0], ranked[-1])
    )
    if len(ranked) == 1:
        return f"ρ is {low}.{failures}"
    middle = number(median(row["mean"] for row in ranked))
    return f"ρ runs from {low} to {high}, with a median of {middle}.{failures}"


def differing_lengths(lengths: Sequence[int], advice: str = "") -> str | None:
    """What a table must say when it sets texts of very different length side by side."""
    if not lengths or max(lengths) < VERY_DIFFERENT_LENGTHS * min(lengths):
        return None
    return (
        f"These texts run from {span((min(lengths), max(lengths)), 0)} tokens. ρ falls as a text "
        f"grows, so their whole-text values partly rank them by length. {advice}"
    ).strip()
