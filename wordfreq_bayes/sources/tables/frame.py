"""A grid as a data frame for regression: only the columns in use, with rows named by line."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from ...errors import NoTextError, WordfreqError, quoted
from .counts import column_of_counts, is_total_row, total_row_warning
from .grid import MOST_TITLE_ROWS, Grid, Row, usual_width
from .headers import has_row_names
from .numbers import MISSING, evident_decimal, is_number, mostly_numbers, parse

SAMPLE_ROWS = 2000
# Among the levels of a factor, "none" and "-" are as likely to be meant as to be missing.
_MISSING_LEVELS = MISSING - {"none", "null", "-", "--", "—", "?", "."}


def split_header(grid: Grid, wanted: Collection[str]) -> tuple[Row, Grid]:
    """The row that names most of ``wanted``, and the rows below it."""
    top, folded = grid.rows[:MOST_TITLE_ROWS], {name.casefold() for name in wanted}
    if not top:
        raise NoTextError(f"{grid.name} is empty. Check that it was saved or copied whole.")
    width = usual_width(grid.rows[:SAMPLE_ROWS])

    def merit(at: int) -> tuple[int, bool]:
        row = top[at]
        is_full = sum(map(bool, row)) >= max(width - 1, min(width, 2)) and not any(
            map(is_number, row)
        )
        return len(folded & {cell.casefold() for cell in row}), is_full

    header = max(range(len(top)), key=merit)
    names, data = top[header], grid.below(header + 1)
    if not data.rows:
        raise NoTextError(
            f"{grid.name} has no rows below its header. Check that it was saved whole."
        )
    if has_row_names(names, data):
        names = ["", *names]
    # A name that differs from the formula's only in case is the formula's.
    spelt = {name.casefold(): name for name in wanted if name not in names}
    return [name if name in wanted else spelt.get(name.casefold(), name) for name in names], data


def to_frame(
    names: Row,
    data: Grid,
    used: Sequence[str],
    response: str | None,
    factors: Collection[str],
    decimal: str | None,
) -> tuple[pd.DataFrame, list[str]]:
    """The frame and any warnings. ``factors`` may mix numbers with text; no other column may."""
    for name in used:
        if names.count(name) > 1:
            raise WordfreqError(f"{data.name} has two columns called '{name}'. Rename one.")
    last_named = max(at for at, name in enumerate(names) if name)
    later_numbers = [
        at for at in range(last_named + 1) if mostly_numbers(data.column(at, SAMPLE_ROWS))
    ]
    data.require_width(max(later_numbers, default=-1) + 1, last_named + 1)
    if not decimal and data.delimiter is not None:
        decimal = evident_decimal(
            cell for name in used for cell in data.column(names.index(name), SAMPLE_ROWS)
        )

    columns: dict[str, Sequence[float] | Sequence[str] | np.ndarray] = {}
    warnings = []
    if response is not None:
        counts = column_of_counts(data, names.index(response), decimal)
        if is_total_row(data, counts):
            warnings.append(total_row_warning(data))
            data, counts = (
                Grid(data.name, data.rows[:-1], data.lines[:-1], data.delimiter),
                counts[:-1],
            )
        columns[response] = np.array(counts, dtype=float)
    for name in used:
        if name != response:
            columns[name] = _column(
                data, name, data.column(names.index(name)), name in factors, decimal
            )
    return pd.DataFrame(columns, index=data.lines), warnings


def _column(
    data: Grid, name: str, cells: Row, is_factor: bool, decimal: str | None
) -> Row | np.ndarray:
    if not is_factor and mostly_numbers(cells[:SAMPLE_ROWS]):
        return _numbers(data, name, cells, decimal)
    for at, cell in enumerate(cells):
        if cell.lower() in _MISSING_LEVELS:
            way_out = "Fill it in, rename the level" if cell else "Fill it in"
            raise data.fault(at, f"'{name}' is missing. {way_out} or remove the row.")
    return cells


def _numbers(data: Grid, name: str, cells: Row, decimal: str | None) -> np.ndarray:
    dotted = [at for at, cell in enumerate(cells[:SAMPLE_ROWS]) if "." in cell]
    # Where semicolons part the cells, 1.234 beside 987 is likely a thousand and more.
    if not decimal and data.delimiter == ";" and 0 < len(dotted) < min(len(cells), SAMPLE_ROWS):
        raise _two_ways(data, dotted[0], name, cells)
    if decimal != "comma" and not any("_" in cell for cell in cells):
        try:
            return np.array(cells, dtype=float)  # the usual case, many times faster
        except ValueError:
            pass
    numbers = np.empty(len(cells))
    known = decimal or evident_decimal(cells)
    for at, cell in enumerate(cells):
        number = parse(cell, known or "point")
        if number is None and cell.lower() in MISSING:
            raise data.fault(at, f"'{name}' is missing. Fill it in or remove the row.")
        if number is None:
            raise data.fault(at, text_among_numbers(name, cell))
        if not known and "," in cell and data.delimiter != ",":
            raise _two_ways(data, at, name, cells)
        numbers[at] = number
    return numbers


def text_among_numbers(name: str, cell: str) -> str:
    return (
        f"'{name}' is {quoted(cell)}, though the column holds numbers. "
        f"Correct it, or write C({name}) if the column is a factor."
    )


def _two_ways(data: Grid, at: int, name: str, cells: Row) -> WordfreqError:
    return data.fault(
        at, f"'{name}' is {cells[at]}, which can be read two ways. Say --decimal point or comma."
    )
