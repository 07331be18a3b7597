"""The texts in groups, or along a number, by a column of their metadata."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from ....counts import Floats
from ....errors import UsageError, WordfreqError, did_you_mean, quoted, some_quoted
from ....report.numbers import some_of
from ....sources.choice.conditions import comparable
from ....sources.choice.metadata import is_empty
from ....sources.tables.headers import key
from ....sources.tables.numbers import evident_decimal, mostly_numbers, parse
from ..columns import columns_of, look_alikes
from .texts import Places, Texts

LONGEST_YEAR = 366  # days
_ISO_DATE = re.compile(r"(\d{4})-(\d\d)(?:-(\d\d)(?:[T ].*)?)?")


@dataclass(frozen=True)
class Grouping:
    column: str | None  # None where the sources or the texts are the groups
    groups: Mapping[str, Places]
    along: Floats | None = None  # for a column of numbers: each text's, or NaN
    warnings: Sequence[str] = ()

    @property
    def placed(self) -> Places:
        return np.sort(np.concatenate(list(self.groups.values())))

    def level_at(self, value: float) -> str:
        """As the metadata writes that number or date."""
        assert self.along is not None
        return next(name for name, places in self.groups.items() if self.along[places[0]] == value)

    def group_named(self, typed: str, flag: str) -> str:
        if typed in self.groups:
            return typed
        for name in self.groups:
            if comparable(name) == comparable(typed):
                return name
        raise UsageError(
            f"There is no group {quoted(typed)} for {flag}.{did_you_mean(typed, self.groups)} "
            f"The groups are {some_quoted(list(self.groups), 12)}."
        )


def column_named(texts: Texts, typed: str, flag: str) -> str:
    """Its case and punctuation matter only where two columns differ by them."""
    columns = columns_of(texts.records)
    if typed in columns:
        return typed
    for column in columns:
        if key(column) == key(typed):
            return column
    if not columns:
        raise UsageError(f"{flag} needs --metadata, --names, --split or a table of documents.")
    raise WordfreqError(
        f"The texts have no column {quoted(typed)} for {flag}.{did_you_mean(typed, columns)} "
        f"They have {some_quoted(columns, 20)}."
    )


def by_column(texts: Texts, typed: str, decimal: str | None) -> Grouping:
    column = column_named(texts, typed, "--by")
    places = defaultdict(list)
    unplaced = []
    for place in np.flatnonzero(texts.units.tokens).tolist():
        record = texts.records[place]
        if is_empty(record, column):
            unplaced.append(texts.names[place])
        else:
            places[record[column]].append(place)
    if not places:
        raise WordfreqError(f"The column '{column}' is empty for every text. Fill it in.")

    warnings = list(look_alikes(column, places))
    if unplaced:
        warnings.append(f"Left out, since they have no {column}: {some_of(unplaced)}.")
    decimal = decimal or evident_decimal(places) or "point"
    numbers = {level: _as_number(level, decimal) for level in places}
    odd = [level for level, number in numbers.items() if np.isnan(number)]
    if odd and len(places) > 2 and mostly_numbers(places):
        warnings.append(
            f"'{column}' was taken for groups, since {quoted(odd[0])} is no number. For a trend, "
            "correct it, or leave it out with --where."
        )
    levels = sorted(places) if odd else sorted(places, key=numbers.__getitem__)
    groups = {level: np.array(places[level]) for level in levels}
    if odd or len(levels) <= 2:
        return Grouping(column, groups, None, warnings)
    along = np.full(len(texts.names), np.nan)
    for level, members in groups.items():
        along[members] = numbers[level]
    return Grouping(column, groups, along, warnings)


def by_source(texts: Texts, names: Iterable[str]) -> Grouping:
    has_words = texts.units.tokens > 0
    groups = {
        name: np.flatnonzero((texts.source_of == source) & has_words)
        for source, name in enumerate(names)
    }
    return Grouping(None, {name: places for name, places in groups.items() if places.size})


def by_text(texts: Texts) -> Grouping:
    places = np.flatnonzero(texts.units.tokens).tolist()
    return Grouping(None, {texts.names[place]: np.array([place]) for place in places})


def _as_number(cell: str, decimal: str) -> float:
    """A date is a year with its fraction. NaN for what is neither."""
    number = parse(cell, decimal)
    if number is not None:
        return number
    parts = _ISO_DATE.fullmatch(cell)
    if not parts:
        return np.nan
    year, month, day = map(int, parts.groups("1"))
    try:
        days = date(year, month, day) - date(year, 1, 1)
    except ValueError:
        return np.nan
    return year + days.days / LONGEST_YEAR
