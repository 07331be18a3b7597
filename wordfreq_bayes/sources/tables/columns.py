"""A table's columns as a data frame: each is numbers or a factor, or else it is refused.

A file's cells and a DataFrame's strings go by the same rules.
"""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...errors import WordfreqError, quoted
from .counts import column_of_counts, is_total_row, total_row_warning
from .grid import SAMPLE_ROWS, Grid, Row
from .numbers import MISSING, MISSING_LEVELS, evident_decimal, mostly_numbers, parse

_AMOUNT = r"-?[$€£¥] ?-?[\d.,]+|-?[\d.,]+ ?[%$€£]"
_DATE = r"\d{1,4}([-/.])\d\d?\1\d{1,4}(?:[ T][\d:]+)?"


@dataclass(frozen=True)
class Columns:
    frame: pd.DataFrame  # its index names the rows in messages
    shown: str  # as messages name it
    decimal: str | None = None
    delimiter: str | None = None
    from_file: bool = False  # where "NA" is a gap; in a DataFrame it can only be a level

    def fault(self, position: int, cause: str) -> WordfreqError:
        return WordfreqError(f"{self.shown}, row {self.frame.index[position]}: {cause}")

    def typed(self, names: Collection[str], factors: Collection[str]) -> "Columns":
        """Each of ``names`` as numbers or a factor. Only ``factors`` may mix numbers with text."""
        columns = {name: self._typed(name, name in factors).array for name in names}
        return replace(self, frame=pd.DataFrame(columns, index=self.frame.index))

    def _typed(self, name: str, is_factor: bool) -> pd.Series:
        column = self.frame[name]
        missing = column.isna() | (column == "")
        if missing.any():
            raise self._missing(int(missing.argmax()), name)
        if isinstance(column.dtype, pd.CategoricalDtype):
            return column.cat.remove_unused_categories()
        if column.dtype.kind in "mM":
            raise WordfreqError(
                f"{self.shown}: '{name}' holds dates. Make it a number, such as the year."
            )
        if column.dtype.kind == "b":
            return column
        if column.dtype.kind in "iuf":
            # Floats, because integers overflow in silence in a term such as I(year ** 6).
            return column if is_factor else column.astype(float)
        cells = list(map(str, column.tolist()))
        if not is_factor and mostly_numbers(cells[:SAMPLE_ROWS]):
            return pd.Series(self._numbers(name, cells))
        return self._levels(name, cells, is_factor)

    def _levels(self, name: str, cells: list[str], is_factor: bool) -> pd.Series:
        if self.from_file:
            for position, cell in enumerate(cells):
                if cell.lower() in MISSING_LEVELS:
                    raise self._missing(position, name, ", rename the level")
        levels = pd.Series(cells, dtype=object).str.normalize("NFC").astype(object)
        if is_factor:
            # As numbers, the levels 2 and 10 fall in their natural order.
            numbers = pd.to_numeric(levels, errors="coerce")
            are_numbers = numbers.notna().all() and numbers.nunique() == levels.nunique()
            return numbers if are_numbers else levels
        if levels.iloc[:SAMPLE_ROWS].str.fullmatch(f"{_AMOUNT}|{_DATE}").all():
            raise self.fault(
                0,
                f"'{name}' is {quoted(cells[0])}: a date, or a number with a unit. "
                f"Make it a plain number, or write C({name}) if the column is a factor.",
            )
        return levels

    def _numbers(self, name: str, cells: list[str]) -> np.ndarray:
        if not self.decimal and self.delimiter == ";":
            # Where semicolons part the cells, 1.234 beside 987 is likely a thousand and more.
            is_dotted = ["." in cell for cell in cells[:SAMPLE_ROWS]]
            if any(is_dotted) and not all(is_dotted):
                raise self._two_ways(is_dotted.index(True), name, cells)
        # The usual case is many times faster in NumPy, which would also take 1_000 and nan.
        if self.decimal != "comma" and not any("_" in cell for cell in cells):
            with suppress(ValueError):
                numbers = np.array(cells, dtype=float)
                if not np.isnan(numbers).any():
                    return numbers
        return self._numbers_one_by_one(name, cells)

    def _numbers_one_by_one(self, name: str, cells: list[str]) -> np.ndarray:
        decimal = self.decimal or evident_decimal(cells)
        numbers = np.empty(len(cells))
        for position, cell in enumerate(cells):
            number = parse(cell, decimal or "point")
            if number is None and cell.lower() in MISSING:
                raise self._missing(position, name)
            if number is None:
                raise self.fault(
                    position,
                    f"'{name}' is {quoted(cell)}, though the column holds numbers. "
                    f"Correct it, or write C({name}) if the column is a factor.",
                )
            if not decimal and "," in cell and self.delimiter != ",":
                raise self._two_ways(position, name, cells)
            numbers[position] = number
        return numbers

    def _missing(self, position: int, name: str, other_way: str = "") -> WordfreqError:
        cause = f"'{name}' is missing. Fill it in{other_way} or remove the row."
        return self.fault(position, cause)

    def _two_ways(self, position: int, name: str, cells: list[str]) -> WordfreqError:
        doubt = f"'{name}' is {cells[position]}, which can be read two ways."
        return self.fault(position, f"{doubt} Say --decimal point or --decimal comma.")


def in_use(
    names: Row, data: Grid, used: Sequence[str], response: str | None, decimal: str | None
) -> tuple[Columns, list[str]]:
    """The ``used`` columns, with rows named by line, and any warnings.

    Only the ``response`` is numbers yet: `Columns.typed` decides the others.
    """
    for name in used:
        if names.count(name) > 1:
            raise WordfreqError(f"{data.name} has two columns called '{name}'. Rename one.")
    _require_aligned(names, data)
    if not decimal and data.delimiter is not None:
        samples = (data.column(names.index(name), SAMPLE_ROWS) for name in used)
        decimal = evident_decimal(cell for sample in samples for cell in sample)

    columns: dict[str, pd.Series] = {}
    warnings = []
    if response is not None:
        counts = column_of_counts(data, names.index(response), decimal)
        if is_total_row(data, counts):
            warnings.append(total_row_warning(data))
            counts.pop()
            data = data.top(len(counts))
        columns[response] = pd.Series(np.array(counts, dtype=float))
    for name in used:
        if name != response:
            columns[name] = pd.Series(data.column(names.index(name)), dtype=object)
    frame = pd.DataFrame(columns, pd.RangeIndex(len(data.rows))).set_axis(list(data.lines))
    return Columns(frame, data.name, decimal, data.delimiter, from_file=True), warnings


def _require_aligned(names: Row, data: Grid) -> None:
    """A row must reach the last column of numbers, and end with the last name."""
    width = max(index for index, name in enumerate(names) if name) + 1
    numeric = [index for index in range(width) if mostly_numbers(data.column(index, SAMPLE_ROWS))]
    data.require_width(max(numeric, default=-1) + 1, width)
