"""A grid as a data frame for regression: only the columns in use, with rows named by line."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from ...errors import NoTextError, WordfreqError
from .columns import SAMPLE_ROWS, Columns
from .counts import column_of_counts, is_total_row, total_row_warning
from .grid import MOST_TITLE_ROWS, Grid, Row, usual_width
from .headers import has_row_names
from .numbers import evident_decimal, is_number, mostly_numbers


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


def in_use(
    names: Row, data: Grid, used: Sequence[str], response: str | None, decimal: str | None
) -> tuple[Columns, list[str]]:
    """The columns in use and any warnings. Only the counts are numbers yet."""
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

    columns: dict[str, pd.Series] = {}
    warnings = []
    if response is not None:
        counts = column_of_counts(data, names.index(response), decimal)
        if is_total_row(data, counts):
            warnings.append(total_row_warning(data))
            data = Grid(data.name, data.rows[:-1], data.lines[:-1], data.delimiter)
        columns[response] = pd.Series(np.array(counts[: len(data.rows)], dtype=float))
    for name in used:
        if name != response:
            columns[name] = pd.Series(data.column(names.index(name)), dtype=object)
    frame = pd.DataFrame(columns, pd.RangeIndex(len(data.rows))).set_axis(list(data.lines))
    return Columns(frame, data.name, decimal, data.delimiter, from_file=True), warnings
