"""Texts that are not independent evidence: those of one author, and duplicates."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...counts import Floats
from ...report.numbers import some_of
from ...sources.choice.metadata import Record, is_empty
from ...stats.text import authors
from ..common.design import Design, look_alikes

GAP = -1
_AUTHOR = re.compile(r"(?i)author|autor|auteur|writer|speaker|poet|creator|artist|user|student")
_OF_AN_AUTHOR = re.compile(r"(?i)gender|sex|birth|death|born|died|age\b|year|nation|countr|class")


def clusters(records: Sequence[Record], column: str) -> NDArray[np.intp]:
    """Each text's author, numbered from 0. A text without one has one of its own."""
    numbers = _numbered(records, column)
    is_anonymous = numbers == GAP
    numbers[is_anonymous] = numbers.max() + 1 + np.arange(is_anonymous.sum())
    return numbers


def likely_column(records: Sequence[Record], figures: Floats, design: Design) -> str | None:
    """The column that the design ignores, though its values repeat and their texts are alike.

    A few texts cannot show that they are alike, so failing that a column's name decides.
    """
    ignored = {column: _numbered(records, column) for column in _ignored(records, design)}
    if found := authors.likely_column(figures, design.matrix, ignored):
        return found
    if any(map(_sounds_like_an_author, design.regressors)):
        return None
    for column, numbers in ignored.items():
        distinct = numbers.max() + 1
        if _sounds_like_an_author(column) and 1 < distinct < np.sum(numbers != GAP):
            return column
    return None


def of_an_ignored_column(records: Sequence[Record], column: str) -> str:
    numbers = _numbered(records, column)
    return (
        f"The column '{column}' has {numbers.max() + 1:,} values for {np.sum(numbers != GAP):,} "
        "texts, and texts that share one are likely to be alike. Intervals that count them "
        f"as independent may be wrong. Add --author {column!r}."
    )


def goes_with(records: Sequence[Record], column: str, by: str, design: Design) -> bool:
    """Whether the column only repeats the groups of ``by``, with a value of its own for each."""
    groups, values = pd.factorize(design.data.frame[by])
    # Along a trend of many values, the authors' scatter around the line can still be seen.
    are_groups = len(values) <= len(design.names)
    return are_groups and np.array_equal(groups, clusters(records, column))


def of_one_for_each_group(column: str, by: str) -> str:
    return (
        f"Each {by} has one {column}, so nothing shows how much one {column} differs from the "
        f"next, and the groups' intervals come from the prior. Bring more than one for each {by}."
    )


def of_columns_like_the_groups(records: Sequence[Record], by: str, design: Design) -> Iterator[str]:
    """No test can tell such a column from another name for the groups, so this is a condition."""
    if _sounds_like_an_author(by):
        return
    alike = [name for name in _ignored(records, design) if goes_with(records, name, by, design)]
    if alike:
        yield (
            f"Each {by} has a single value in {some_of([repr(name) for name in alike])}. If that "
            f"stands for an author, what is found is about those authors, and not about {by}. If "
            "it is only another name for the group, all is well."
        )


def of_a_named_column(records: Mapping[str, Record], column: str) -> Iterator[str]:
    """Warnings about the column of authors."""
    if anonymous := [name for name, record in records.items() if is_empty(record, column)]:
        yield (
            f"'{column}' is empty for {some_of(anonymous)}, so each such row was taken to have its "
            "own."
        )
    names = {record[column]: None for record in records.values() if not is_empty(record, column)}
    yield from look_alikes({column: list(names)})


def duplicates(fingerprints: Mapping[str, str | None]) -> tuple[tuple[str, ...], ...]:
    """The names in each set of texts that have one fingerprint."""
    alike = defaultdict(list)
    for name, fingerprint in fingerprints.items():
        if fingerprint:
            alike[fingerprint].append(name)
    return tuple(tuple(names) for names in alike.values() if len(names) > 1)


def of_duplicates(sets: Sequence[Sequence[str]]) -> Iterator[str]:
    if not sets:
        return
    original, copy, *_ = sets[0]
    warning = f"{copy} seems to be a duplicate of {original}: it has the same words and length."
    if others := sum(len(names) - 1 for names in sets) - 1:
        warning += f" The JSON lists it and {others:,} more."
    yield f"{warning} Each copy counts as a text of its own, so remove those that are not meant."


def _ignored(records: Sequence[Record], design: Design) -> list[str]:
    known = dict.fromkeys(column for record in records for column in record)
    return [column for column in known if column not in design.regressors]


def _numbered(records: Sequence[Record], column: str) -> NDArray[np.intp]:
    cells = [None if is_empty(record, column) else record[column] for record in records]
    numbers, _ = pd.factorize(pd.Series(cells, dtype=object))
    return numbers


def _sounds_like_an_author(column: str) -> bool:
    return bool(_AUTHOR.search(column)) and not _OF_AN_AUTHOR.search(column)
