"""What counts as independent evidence of a rate: the author, or else the text or a stretch."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....counts import Floats
from ....report.numbers import some_of
from ....stats.text.rates import Units
from .. import columns
from .groups import Grouping, column_named
from .texts import Places, Texts

PER_MILLION = 1e6
TELLING_WORDS = 30  # the commonest, by whose rates an author is known

Unit = Literal["author", "text", "stretch"]
_WEAKEST_FIRST: list[Unit | None] = [None, "stretch", "text", "author"]


class Sample(NamedTuple):
    """Some texts as evidence. With no ``unit`` it has one row, and shows no variation."""

    unit: Unit | None
    units: Units
    texts: int

    @property
    def size(self) -> int | None:
        return len(self.units.tokens) if self.unit else None

    @property
    def tokens(self) -> int:
        return int(self.units.tokens.sum())


@dataclass(frozen=True)
class Evidence:
    texts: Texts
    counted: Callable[[Units], Units]  # from all the words to what is asked about
    author: str | None = None  # the column
    authors: columns.Numbers | None = None

    @classmethod
    def of(cls, texts: Texts, counted: Callable[[Units], Units], author: str | None) -> "Evidence":
        if author is None:
            return cls(texts, counted)
        column = column_named(texts, author, "--author")
        return cls(texts, counted, column, columns.author_numbers(texts.records, column))

    def sample(self, places: Places) -> Sample:
        """Of texts that all have words."""
        of_texts = self.counted(self.texts.units.rows(places))
        members = self.members(places)
        if members is not None:
            return Sample("author", of_texts.merged(members), len(places))
        if len(places) > 1:
            return Sample("text", of_texts, len(places))
        if stretches := self.texts.stretches(places[0]):
            return Sample("stretch", self.counted(stretches), 1)
        return Sample(None, of_texts, 1)

    def members(self, places: Places) -> columns.Numbers | None:
        """The author of each text, numbered among these, if they have more than one."""
        if self.authors is None:
            return None
        distinct, members = np.unique(self.authors[places], return_inverse=True)
        return members if len(distinct) > 1 else None

    def means(self, places: Places, values: Floats) -> Floats:
        """For each unit of the `sample`, the mean of its texts' values."""
        members = self.members(places)
        if members is None:
            return values[places]
        return np.bincount(members, values[places]) / np.bincount(members)

    def warnings(self) -> list[str]:
        if self.author is None:
            return []
        records = dict(zip(self.texts.names, self.texts.records, strict=True))
        return list(columns.of_the_authors(records, self.author))

    def of_lone_authors(self, grouping: Grouping) -> Iterator[str]:
        if self.author in (None, grouping.column):
            return
        groups = grouping.groups if grouping.along is None else {"all the texts": grouping.placed}
        if lone := [name for name, places in groups.items() if self.members(places) is None]:
            yield (
                f"There is only one {self.author} in {some_of(lone)}. What is found there may be "
                f"true of that {self.author} alone."
            )


def weakest(units: Iterable[Unit | None]) -> Unit | None:
    return min(units, key=_WEAKEST_FIRST.index)


def likely_author(texts: Texts, grouping: Grouping) -> str | None:
    """The column whose texts use the commonest words alike, though it was not named."""
    places = grouping.placed
    records = [texts.records[place] for place in places]
    group_of = np.zeros(len(texts.names), np.intp)
    if grouping.along is None:
        for number, members in enumerate(grouping.groups.values()):
            group_of[members] = number
        design = np.eye(len(grouping.groups))[group_of[places]]
    else:
        design = np.column_stack([np.ones(len(places)), grouping.along[places]])
    ignored = {
        column: _within(columns.numbered(records, column), group_of[places])
        for column in columns.columns_of(records)
        if column != grouping.column
    }
    if not ignored:
        return None
    commonest = np.argsort(-texts.units.totals, kind="stable")[:TELLING_WORDS]
    figures = texts.units.rows(places).columns(commonest).rates.toarray()
    return columns.likely_author(ignored, figures, design, [grouping.column or ""])


def _within(values: columns.Numbers, groups: NDArray[np.intp]) -> columns.Numbers:
    """Only repeats within a group make its rate seem surer than it is."""
    is_known = values != columns.GAP
    pairs = values * (groups.max() + 1) + groups
    numbers = np.full(len(values), columns.GAP)
    _, numbers[is_known] = np.unique(pairs[is_known], return_inverse=True)
    return numbers
