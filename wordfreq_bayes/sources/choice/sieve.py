"""The conditions of --where put to one record after another, and what came of that."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...errors import WordfreqError, did_you_mean, quoted, some_quoted
from .conditions import Condition, comparable

VALUES_REMEMBERED = 10_000


@dataclass(frozen=True)
class Subset:
    """As a result records it. What is counted are documents, or a table's rows."""

    where: tuple[str, ...]
    kept: int
    of: int

    def in_words(self) -> str:
        return f"only where {' and '.join(self.where)} ({self.kept:,} of {self.of:,})"


class Sieve:
    def __init__(self, where: Sequence[str], decimal: str | None) -> None:
        self.conditions = [Condition.of(typed, decimal) for typed in where]
        self._kept = 0
        self._dropped = 0
        self._has_seen_all_columns = False
        self._columns: dict[str, None] = {}
        self._values: dict[Condition, dict[str, None]] = {each: {} for each in self.conditions}
        self._gaps: Counter[str] = Counter()

    def undecided(self, record: Mapping[str, str]) -> list[Condition]:
        """Those about columns that the record lacks."""
        return [each for each in self.conditions if each.cell_in(record) is None]

    def rules_out(self, record: Mapping[str, str]) -> bool:
        """Whether a part of a record is enough to drop it."""
        undecided = self.undecided(record)
        decided = [each for each in self.conditions if each not in undecided]
        if self._meets(record, decided):
            return False
        self._dropped += 1
        return True

    def keeps(self, record: Mapping[str, str]) -> bool:
        self._has_seen_all_columns = True
        if not self._meets(record, self.conditions):
            self._dropped += 1
            return False
        self._kept += 1
        return True

    def subset(self, shown: str) -> Subset | None:
        """Raises if a column is unknown, or if nothing was kept."""
        if not self.conditions or not (self._kept or self._dropped):
            return None
        for condition, values in self._values.items():
            if not values and self._has_seen_all_columns:
                raise self._unknown_column(condition.column, shown)
        where = tuple(condition.typed for condition in self.conditions)
        if not self._kept:
            found = dict.fromkeys(self._values_in_words(each) for each in self.conditions)
            raise WordfreqError(
                f"Nothing in {shown} has {' and '.join(where)}.{''.join(found)} Change --where."
            )
        return Subset(where, self._kept, self._kept + self._dropped)

    def warnings(self) -> list[str]:
        warnings = [
            f"--where left out {count:,} with no {column}." for column, count in self._gaps.items()
        ]
        for condition, values in self._values.items():
            if absent := _absent_alternatives(condition, values):
                warnings.append(f"The {condition.column} is never {some_quoted(absent)}.")
        return warnings

    def _meets(self, record: Mapping[str, str], conditions: Sequence[Condition]) -> bool:
        self._columns |= dict.fromkeys(record)
        cells = {condition: condition.cell_in(record) for condition in conditions}
        for condition, cell in cells.items():
            if cell is not None and len(self._values[condition]) < VALUES_REMEMBERED:
                self._values[condition][cell] = None
        for condition, cell in cells.items():
            if not condition.holds_for(cell or ""):
                if not cell and condition.value:
                    self._gaps[condition.column] += 1
                return False
        return True

    def _unknown_column(self, column: str, shown: str) -> WordfreqError:
        if not self._columns:
            return WordfreqError(
                f"{shown} has no metadata for --where to choose by. Add --metadata, --names or "
                "--split speaker."
            )
        return WordfreqError(
            f"{shown} has no column {quoted(column)} for --where."
            f"{did_you_mean(column, self._columns)} It has {some_quoted(list(self._columns), 20)}."
        )

    def _values_in_words(self, condition: Condition) -> str:
        values = sorted(self._values[condition], key=lambda value: (len(value), value))
        if not values:
            return ""
        if condition.is_about_order:
            filled = [value for value in values if value[:1].isdigit()] or values
            return f" Its {condition.column} runs from {quoted(filled[0])} to {quoted(filled[-1])}."
        return (
            f" Its values of {condition.column} are {some_quoted(sorted(values), 12)}."
            f"{did_you_mean(condition.value, values)}"
        )


def _absent_alternatives(condition: Condition, values: Mapping[str, None]) -> list[str]:
    """A slip in one of several values, or after !=, would otherwise pass unseen."""
    seen = set(map(comparable, values))
    is_known = 0 < len(values) < VALUES_REMEMBERED
    if condition.is_about_order or not is_known or comparable(condition.value) in seen:
        return []
    return [value for value in condition.listed if comparable(value) not in seen]
