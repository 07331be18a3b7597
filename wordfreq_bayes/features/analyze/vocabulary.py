"""The sections of an analysis that are about its words, and not about the model."""

from functools import partial

import numpy as np

from ...report.numbers import listed, number, span
from ...report.section import Paragraph, Plot, Section
from ...report.table import Table
from ..common.richness import MEASURES
from ..common.word_table import word_table
from ..growth import sections as growth_report
from . import plots
from .result import AnalysisRecord


def ranks(result: AnalysisRecord) -> Section:
    items = result.source["items"]
    plot = Plot(
        "rank-frequency",
        f"The {items} from the commonest to the rarest, on logarithmic axes. Where the two lines "
        "run together, the model describes the counts.",
        lambda axes: plots.rank_frequency(
            axes, result.spectrum, result.counts, result.distribution, items
        ),
        height=3.9,
        layout={"left": 1.05},  # for counts of six or seven digits
    )
    return Section(f"The {items} by rank", [plot])


def coverage(result: AnalysisRecord) -> str | None:
    if result.source["items"] != "words":
        return None
    least, *others = result.coverage
    whole = "the listed tokens" if result.source["origin"] == "table" else "the text"
    commonest = "word covers" if least.types == 1 else f"{least.types:,} words cover"
    parts = [f"The commonest {commonest} {least.share:.0%} of {whole}"]
    parts += [f"{each.types:,} cover {each.share:.0%}" for each in others]
    return f"{listed(parts)}."


def growth(result: AnalysisRecord) -> Section | None:
    return growth_report.summary(result.growth) if result.growth else None


def richness(result: AnalysisRecord) -> Section | None:
    if result.source["items"] != "words":
        return None
    header = ["Measure", "As a text grows", "Here"]
    if result.standing:
        header.append("8 in 10 novels")
    rows = []
    meanings = []
    for name, value in vars(result.richness).items():
        measure = MEASURES[name.replace("yule_k", "yule-k")]
        here = _why_missing(name, result) if value is None else number(value, measure.decimals)
        row = [measure.name, measure.with_length, here]
        if result.standing:
            row.append(_usual_range(result.standing.their_richness.get(name), measure.decimals))
        rows.append(row)
        meanings.append(f"{measure.meaning}.")

    table = Table(header, rows, text_columns=2, name="richness")
    caution = (
        "Compare a measure that falls only between texts of equal length; that goes for ρ too. "
        "Among novels of equal length, ρ says much the same as the number of distinct words, but "
        "in other genres it need not. What ρ adds is a model of all the counts, which can be "
        "checked."
    )
    note = Paragraph(" ".join(meanings), "note")
    return Section("Measures of richness", [table, note, caution])


def _why_missing(measure: str, result: AnalysisRecord) -> str:
    needs_order = measure != "hdd"
    if needs_order and not result.is_short_text:
        return "needs the whole text"
    return "too short to tell"


def _usual_range(values: list[float] | None, decimals: int) -> str:
    """Of the middle eight in ten novels. It is blank for a measure that depends on length."""
    if values is None:
        return ""
    return span(np.quantile(values, [0.1, 0.9]).tolist(), decimals)


def word_list(result: AnalysisRecord) -> Section | None:
    counts = result.counts
    if not counts:
        return None
    items = result.source["items"]
    table = partial(word_table, counts, items, result.uncut.tokens, page_rows=10)
    return Section(f"The {items}", [table])
