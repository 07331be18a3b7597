"""The sections of an analysis that are about its words, and not about the model."""

from collections.abc import Iterator

import numpy as np

from ...report.numbers import number, percent, span
from ...report.section import Brief, Paragraph, Plot, Section
from ...report.table import SortableTable, Table, shortened
from ..common.richness import MEASURES
from ..growth import sections as growth_report
from . import plots
from .result import AnalysisRecord

LISTED_WORDS = 3000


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
    )
    return Section(f"The {items} by rank", [plot])


def growth(result: AnalysisRecord) -> Section | None:
    return growth_report.summary(result.growth) if result.growth else None


def richness(result: AnalysisRecord) -> Section | None:
    if not result.richness or result.source["items"] != "words":
        return None
    theirs, rows, meanings = result.standing.their_richness if result.standing else {}, [], []
    has_order = result.source["origin"] == "text" and result.uncut.tokens < 100_000
    for name, value in vars(result.richness).items():
        measure = MEASURES[name.replace("yule_k", "yule-k")]
        lacking = "too short to tell" if has_order or name == "hdd" else "needs the whole text"
        usual = (
            span(np.quantile(theirs[name], [0.1, 0.9]).tolist(), measure.decimals)
            if name in theirs
            else ""
        )
        shown = lacking if value is None else number(value, measure.decimals)
        rows.append([measure.name, measure.with_length, shown, *[usual] * bool(theirs)])
        meanings.append(measure.meaning)
    header = ["Measure", "As a text grows", "Here", *["8 in 10 novels"] * bool(theirs)]
    caution = (
        "Compare a measure that falls only between texts of equal length; that goes for ρ too. At "
        "equal length ρ says much the same as the number of distinct words: over 99 English novels "
        "their correlation is 0.98. What ρ adds is a model of all the counts, which can be checked."
    )
    table, note = Table(header, rows, 2, "richness"), Paragraph(". ".join(meanings) + ".", "note")
    return Section("Measures of richness", [Brief(table), note, caution])


def word_list(result: AnalysisRecord) -> Section | None:
    if not (counts := result.counts):
        return None
    items, tokens = result.source["items"], result.uncut.tokens

    def table() -> Iterator[Table | Paragraph]:
        listed = list(enumerate(counts.most_common(LISTED_WORDS), 1))
        rows = [
            [shortened(word, 60), f"{rank:,}", number(count, 0), percent(count / tokens, 2)]
            for rank, (word, count) in listed
        ]
        extras = [{"keys": [w, rank, float(count), float(count)]} for rank, (w, count) in listed]
        header = ["Word" if items == "words" else "Name", "Rank", "Count", "Share"]
        yield SortableTable(header, rows, extras=extras, page_rows=10)
        if len(counts) > LISTED_WORDS:
            yield Paragraph(
                f"These are the {LISTED_WORDS:,} commonest. counts.csv has all.", "note"
            )

    return Section(f"The {items}", [table])
