"""The conditions by which some texts are picked, from a form's columns, signs and values."""

import re
from collections import defaultdict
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


def picks_in(form: MultiDict[str, str]) -> tuple[Pick, ...]:
    fields = [form.getlist(name) for name in FIELDS]
    picks = map(Pick, *fields)
    return tuple(pick for pick in picks if pick.column and pick.sign in SIGNS and pick.value)


def conditions_of(picks: Sequence[Pick], columns: Sequence[str]) -> list[str]:
    """As --where takes them. Several values that a column is to have are alternatives."""
    listed = defaultdict(list)
    limits = []
    for column, sign, value in picks:
        subject = f"{_spelt(column, columns)}{sign}"
        if sign in ("=", "!="):
            listed[subject].append(_in_a_list(value))
        else:
            limits.append(f"{subject}{value}")
    return [*(f"{subject}{','.join(values)}" for subject, values in listed.items()), *limits]


def _spelt(column: str, columns: Sequence[str]) -> str:
    """Without the signs of a condition. A column is found whatever its punctuation."""
    spelt = re.sub("[<>=!]", " ", column).strip()
    if spelt != column and list(map(key, columns)).count(key(column)) > 1:
        raise UsageError(f"Only its signs tell {quoted(column)} from another column. Rename it.")
    return spelt


def _in_a_list(value: str) -> str:
    if not re.search('[,"<>=]', value):
        return value
    doubled = value.replace('"', '""')
    return f'"{doubled}"'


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
