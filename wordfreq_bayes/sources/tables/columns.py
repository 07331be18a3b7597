"""Deciding whether each column is numbers or a factor, and refusing one that is neither.

A file's cells and a DataFrame's strings go by the same rules.
"""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...errors import WordfreqError, quoted
from .numbers import MISSING, evident_decimal, mostly_numbers, parse

SAMPLE_ROWS = 2000
# Among the levels of a factor, "none" and "-" are as likely to be meant as to be missing.
MISSING_LEVELS = MISSING - {"none", "null", "-", "--", "—", "?", "."}
_DRESSED_NUMBER = (
    r"-?[$€£¥] ?-?[\d.,]+|-?[\d.,]+ ?[%$€£]|\d{1,4}([-/.])\d\d?\1\d{1,4}(?:[ T][\d:]+)?"
)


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
        if (missing := column.isna() | (column == "")).any():
            raise self._missing(int(missing.argmax()), name)
        if isinstance(column.dtype, pd.CategoricalDtype):
            return column.cat.remove_unused_categories()
        if column.dtype.kind in "mM":
            raise WordfreqError(
                f"{self.shown}: '{name}' holds dates. Make it a number, such as the year."
            )
        if column.dtype.kind in "iufb":
            # Floats, because integers overflow in silence in a term such as I(year ** 6).
            return column if is_factor or column.dtype.kind == "b" else column.astype(float)
        cells = list(map(str, column.tolist()))
        if not is_factor and mostly_numbers(cells[:SAMPLE_ROWS]):
            return pd.Series(self._numbers(name, cells))
        return self._levels(name, cells, is_factor)

    def _levels(self, name: str, cells: list[str], is_factor: bool) -> pd.Series:
        for at, cell in enumerate(cells if self.from_file else ()):
            if cell.lower() in MISSING_LEVELS:
                raise self._missing(at, name, ", rename the level")
        text = pd.Series(cells, dtype=object).str.normalize("NFC").astype(object)
        if not is_factor and text.iloc[:SAMPLE_ROWS].str.fullmatch(_DRESSED_NUMBER).all():
            raise self.fault(
                0,
                f"'{name}' is {quoted(cells[0])}: a date, or a number with a unit. "
                f"Make it a plain number, or write C({name}) if the column is a factor.",
            )
        if not is_factor:
            return text
        # As numbers, the levels 2 and 10 fall in their natural order.
        numbers = pd.to_numeric(text, errors="coerce")
        return text if numbers.isna().any() or numbers.nunique() != text.nunique() else numbers

    def _numbers(self, name: str, cells: list[str]) -> np.ndarray:
        dotted = [at for at, cell in enumerate(cells[:SAMPLE_ROWS]) if "." in cell]
        # Where semicolons part the cells, 1.234 beside 987 is likely a thousand and more.
        some_are_dotted = 0 < len(dotted) < min(len(cells), SAMPLE_ROWS)
        if not self.decimal and self.delimiter == ";" and some_are_dotted:
            raise self._two_ways(dotted[0], name, cells)
        if self.decimal != "comma" and not any("_" in cell for cell in cells):
            with suppress(ValueError):
                numbers = np.array(cells, dtype=float)  # the usual case, many times faster
                if not np.isnan(numbers).any():
                    return numbers
        numbers = np.empty(len(cells))
        known = self.decimal or evident_decimal(cells)
        for at, cell in enumerate(cells):
            number = parse(cell, known or "point")
            if number is None and cell.lower() in MISSING:
                raise self._missing(at, name)
            if number is None:
                raise self.fault(
                    at,
                    f"'{name}' is {quoted(cell)}, though the column holds numbers. "
                    f"Correct it, or write C({name}) if the column is a factor.",
                )
            if not known and "," in cell and self.delimiter != ",":
                raise self._two_ways(at, name, cells)
            numbers[at] = number
        return numbers

    def _missing(self, at: int, name: str, other_way: str = "") -> WordfreqError:
        return self.fault(at, f"'{name}' is missing. Fill it in{other_way} or remove the row.")

    def _two_ways(self, at: int, name: str, cells: list[str]) -> WordfreqError:
        doubt = f"'{name}' is {cells[at]}, which can be read two ways."
        return self.fault(at, f"{doubt} Say --decimal point or --decimal comma.")
