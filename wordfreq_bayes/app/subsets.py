"""The conditions by which some texts are picked, from a form's columns, signs and values."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from werkzeug.datastructures import MultiDict

from ..errors import UsageError, quoted
from ..features.common.columns import columns_of
from ..report.table import on_one_line
from ..sources.choice.metadata import Record, is_empty
from ..sources.tables.headers import key

FIELDS = ("column", "sign", "value")
SIGNS = {"=": "is", "!=": "is not", ">=": "is at least", "<=": "is at most"}
VALUES_OFFERED = 1000


class Pick(NamedTuple):
    column: str
    sign: str
    value: str

    def as_condition(self, columns: Sequence[str]) -> str:
        """As --where takes it. A column is found whatever its punctuation."""
        column = re.sub("[<>=!]", " ", self.column).strip()
        if column != self.column and list(map(key, columns)).count(key(column)) > 1:
            raise UsageError(f"Only its signs tell {quoted(self.column)} from another. Rename it.")
        value = self.value
        if re.search('[,"<>=]', value):
            doubled = value.replace('"', '""')
            value = f'"{doubled}"'
        return f"{column}{self.sign}{value}"


def picks_in(form: MultiDict[str, str]) -> tuple[Pick, ...]:
    fields = [form.getlist(name) for name in FIELDS]
    picks = map(Pick, *fields)
    return tuple(pick for pick in picks if pick.column and pick.sign in SIGNS and pick.value)


def values_by_column(records: Sequence[Record]) -> dict[str, list[str]]:
    """Of each column that tells texts apart, in order. Of very many, some from all through."""
    offered = {}
    for column in filter(None, columns_of(records)):
        values = {record[column] for record in records if not is_empty(record, column)}
        values = {value for value in values if on_one_line(value) == value}
        step = len(values) // VALUES_OFFERED + 1
        if len(values) > 1:
            offered[column] = sorted(values, key=_with_numbers_in_order)[::step]
    return offered


def _with_numbers_in_order(value: str) -> str:
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), value.casefold())
