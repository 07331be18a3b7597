"""The columns of the texts' metadata, and above all the one that stands for the author."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from ...corpus import numbering
from ...counts import Floats
from ...errors import quoted
from ...report.numbers import some_of
from ...sources.choice.metadata import Record, is_empty
from ...stats.text import authors

GAP = -1
COLUMNS_SHOWN = 30
_AUTHOR = re.compile(r"(?i)author|autor|auteur|writer|speaker|poet|creator|artist|user|student")
_OF_AN_AUTHOR = re.compile(r"(?i)gender|sex|birth|death|born|died|age\b|year|nation|countr|class")

Numbers = NDArray[np.intp]


def columns_of(records: Iterable[Record]) -> list[str]:
    return list(dict.fromkeys(column for record in records for column in record))


def for_a_table(records: Sequence[Record], *shown: Sequence[str]) -> dict[str, list[str]]:
    """The columns that tell these texts apart, less those ``shown`` already. The author leads."""
    names = columns_of(records)
    author = next(filter(sounds_like_an_author, names), None)
    columns = {}
    for column in sorted(names, key=lambda column: column != author):
        cells = ["" if is_empty(record, column) else record[column] for record in records]
        is_telling = len(set(cells)) > 1 or (column == author and cells[0])
        if is_telling and cells not in map(list, shown):
            columns[column] = cells
    return dict(islice(columns.items(), COLUMNS_SHOWN))


def numbered(records: Sequence[Record], column: str) -> Numbers:
    """Each text's value as a number from 0, or `GAP`."""
    numbers = numbering()
    return np.array([GAP if is_empty(each, column) else numbers[each[column]] for each in records])


def author_numbers(records: Sequence[Record], column: str) -> Numbers:
    """Each text's author, numbered from 0. A text without one has one of its own."""
    numbers = numbered(records, column)
    is_anonymous = numbers == GAP
    numbers[is_anonymous] = numbers.max() + 1 + np.arange(is_anonymous.sum())
    return numbers


def likely_author(
    ignored: Mapping[str, Numbers], figures: Floats, design: Floats, heeded: Collection[str]
) -> str | None:
    """The column that the design ignores, though its values repeat and their texts are alike.

    A few texts cannot show that they are alike, so failing that a column's name decides.
    """
    if found := authors.likely_column(figures, design, ignored):
        return found
    if any(map(sounds_like_an_author, heeded)):
        return None
    for column, numbers in ignored.items():
        distinct = numbers.max() + 1
        if sounds_like_an_author(column) and 1 < distinct < np.sum(numbers != GAP):
            return column
    return None


def sounds_like_an_author(column: str) -> bool:
    return bool(_AUTHOR.search(column)) and not _OF_AN_AUTHOR.search(column)


def of_an_ignored_column(records: Sequence[Record], column: str) -> str:
    numbers = numbered(records, column)
    return (
        f"The column '{column}' has {numbers.max() + 1:,} values for {np.sum(numbers != GAP):,} "
        "texts, and texts that share one are likely to be alike. Intervals that count them "
        f"as independent may be wrong. Add --author {column!r}."
    )


def of_the_authors(records: Mapping[str, Record], column: str) -> Iterator[str]:
    """Warnings about the column of authors."""
    if anonymous := [name for name, record in records.items() if is_empty(record, column)]:
        yield (
            f"'{column}' is empty for {some_of(anonymous)}, so each such row was taken to have its "
            "own."
        )
    names = {record[column]: None for record in records.values() if not is_empty(record, column)}
    yield from look_alikes(column, names)


def look_alikes(column: str, levels: Iterable[str]) -> Iterator[str]:
    """The warning, if two levels may be one that was typed in two ways."""
    first_spellings: dict[str, str] = {}
    for level in levels:
        words = unicodedata.normalize("NFKC", level).casefold().rstrip(".").split()
        first = first_spellings.setdefault(" ".join(words), level)
        if first != level:
            yield (
                f"'{column}' has the levels {quoted(first)} and {quoted(level)}, which were "
                "kept apart. If they are one, spell them alike."
            )
            return
