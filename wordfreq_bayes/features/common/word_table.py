"""The words with their counts, as a table of a page."""

from collections.abc import Iterator

from ...counts import WordCounts
from ...report.numbers import number, percent
from ...report.section import Paragraph
from ...report.table import SortableTable, shortened

LISTED_WORDS = 60_000  # twice as many as Ulysses has


def word_table(
    counts: WordCounts, items: str, tokens: int, page_rows: int
) -> Iterator[SortableTable | Paragraph]:
    header = ["Word" if items == "words" else "Name", "Rank", "Count", "Share"]
    listed = counts.most_common(LISTED_WORDS)
    figures = {}  # of each count, since most are shared by many words
    rows = []
    for rank, (word, count) in enumerate(listed, 1):
        if count not in figures:
            figures[count] = [number(count, 0), percent(count / tokens, 2)]
        rows.append([shortened(word, 60), f"{rank:,}", *figures[count]])
    words = [word for word, _ in listed]
    yield SortableTable(header, rows, kept_as="counts", words=words, page_rows=page_rows)
    if len(counts) > LISTED_WORDS:
        yield Paragraph(f"These are the {LISTED_WORDS:,} commonest. counts.csv has all.", "note")
