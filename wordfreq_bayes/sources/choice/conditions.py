"""One condition of --where, such as year>=1900. It is parsed, and never run as code."""

import csv
import operator
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

from ...errors import UsageError, WordfreqError, quoted
from ..tables.headers import key
from ..tables.numbers import MISSING, parse

_CONDITION = re.compile(r"(?s)([^<>=!]*[^<>=!\s])\s*(==?|!=|<=?|>=?)\s*(?![<>=])(.*)")
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_DATE = re.compile(r"\d{4}(?:-\d\d(?:-\d\d(?:[ T][\d:]+.*)?)?)?")
_WHOLE_NUMBER = re.compile(r"0*([0-9]+?)(?:\.0)?")


class UndecidableError(WordfreqError):
    """A cell is no number or date, though the condition asks for one."""


@dataclass(frozen=True)
class Condition:
    typed: str
    column: str
    sign: str
    value: str
    listed: tuple[str, ...]  # the value, parted at its commas
    alternatives: frozenset[str]  # as `comparable` spells them
    decimal: str

    @classmethod
    def of(cls, typed: str, decimal: str | None = None) -> "Condition":
        parts = _CONDITION.fullmatch(typed.strip())
        if not parts or re.search(r"[\x00-\x1f\x7f]", typed):
            raise UsageError(
                f"{quoted(typed)} is not a condition. Write --where as COLUMN=VALUE, or with !=, "
                "<, <=, > or >=. In a shell, put it in quotation marks."
            )
        column, sign, value = parts.groups()
        listed = tuple(each.strip("'") for each in next(csv.reader([value], skipinitialspace=True)))
        alternatives = frozenset(map(comparable, [value, *listed]))  # Eliot, George is one value
        condition = cls(typed, column, sign, value, listed, alternatives, decimal or "point")
        if sign in _ORDERS and parse(value, condition.decimal) is None and not _is_date(value):
            raise UsageError(
                f"In {quoted(typed)}, {sign} needs a number, or a date such as 1850-03-01. For two "
                "conditions, give --where twice."
            )
        return condition

    @property
    def is_about_order(self) -> bool:
        return self.sign in _ORDERS

    def cell_in(self, record: Mapping[str, str]) -> str | None:
        """The column's case and punctuation matter only where two columns differ by them."""
        if self.column in record:
            return record[self.column]
        wanted = key(self.column)
        return next((cell for name, cell in record.items() if key(name) == wanted), None)

    def holds_for(self, cell: str) -> bool:
        if self.is_about_order:
            return cell.strip().lower() not in MISSING and self._is_in_order(cell.strip())
        is_listed = comparable(cell) in self.alternatives
        return not is_listed if self.sign == "!=" else is_listed

    def _is_in_order(self, cell: str) -> bool:
        in_order = _ORDERS[self.sign]
        number = parse(cell, self.decimal)
        limit = parse(self.value, self.decimal)
        if number is not None and limit is not None:
            return in_order(number, limit)
        if _is_date(cell) and _is_date(self.value):
            # All of May 1850 is <= 1850-05.
            digits = min(len(cell), len(self.value))
            return in_order(cell[:digits].replace("T", " "), self.value[:digits].replace("T", " "))
        advice = "Correct it, or list the values that you want after =."
        if number is None and parse(cell, "comma") is not None:
            advice = "Say --decimal comma."
        raise UndecidableError(
            f"{quoted(self.typed)} cannot be decided where {self.column} is {quoted(cell)}. "
            f"{advice}"
        )


def comparable(value: str) -> str:
    """Less its case, and a whole number less its padding, as in 07 or 7.0."""
    spelt = unicodedata.normalize("NFC", value.strip()).casefold().replace("’", "'")
    whole_number = _WHOLE_NUMBER.fullmatch(spelt)
    return whole_number[1] if whole_number else spelt


def _is_date(value: str) -> bool:
    return bool(_DATE.fullmatch(value))
