"""Texts that are not independent evidence: those of one author, and duplicates."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from ...counts import Floats
from ...report.numbers import some_of
from ...sources.choice.metadata import Record
from ..common.columns import (
    author_numbers,
    columns_of,
    likely_author,
    numbered,
    sounds_like_an_author,
)
from ..common.design import Design


def likely_column(records: Sequence[Record], figures: Floats, design: Design) -> str | None:
    ignored = {column: numbered(records, column) for column in _ignored(records, design)}
    return likely_author(ignored, figures, design.matrix, design.regressors)


def goes_with(records: Sequence[Record], column: str, by: str, design: Design) -> bool:
    """Whether the column only repeats the groups of ``by``, with a value of its own for each."""
    groups, values = pd.factorize(design.data.frame[by])
    # Along a trend of many values, the authors' scatter around the line can still be seen.
    are_groups = len(values) <= len(design.names)
    return are_groups and np.array_equal(groups, author_numbers(records, column))


def of_one_for_each_group(column: str, by: str) -> str:
    return (
        f"Each {by} has one {column}, so nothing shows how much one {column} differs from the "
        f"next, and the groups' intervals come from the prior. Bring more than one for each {by}."
    )


def of_columns_like_the_groups(records: Sequence[Record], by: str, design: Design) -> Iterator[str]:
    """No test can tell such a column from another name for the groups, so this is a condition."""
    if sounds_like_an_author(by):
        return
    alike = [name for name in _ignored(records, design) if goes_with(records, name, by, design)]
    if alike:
        yield (
            f"Each {by} has a single value in {some_of([repr(name) for name in alike])}. If that "
            f"stands for an author, what is found is about those authors, and not about {by}. If "
            "it is only another name for the group, all is well."
        )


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
    return [column for column in columns_of(records) if column not in design.regressors]
