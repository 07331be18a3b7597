"""A table with a row for each token or sighting: its header, and the column of the items."""

from dataclasses import dataclass

from ...errors import WordfreqError
from . import headers
from .grid import MOST_TITLE_ROWS, SAMPLE_ROWS, Grid, Row, usual_width
from .numbers import MISSING, is_number, mostly_numbers

# "Type" and "name" may as well head a word class or an observer.
_ITEMS = (headers.WORDS - {"type"}) | {"species", "taxon", "item"}


@dataclass(frozen=True)
class Occurrences:
    data: Grid
    names: Row  # of the columns; empty without a header
    width: int
    item: int

    @property
    def of_words(self) -> bool:
        return bool(self.names) and headers.key(self.names[self.item]) in headers.WORDS


def find_occurrences(grid: Grid, word_column: str | None) -> Occurrences | None:
    """None if a column is called "none", which is then the column of counts."""
    if not grid.rows:
        raise headers.empty_table(grid.name)
    names, data = _header_and_data(grid, word_column)
    if "none" in names:
        return None
    width = len(names) or usual_width(data.rows[:SAMPLE_ROWS])
    if word_column:
        item = headers.named_column(grid.name, names, width, word_column)
    else:
        item = _plain_item_column(data, names, width)
    return Occurrences(data, names, width, item)


def _header_and_data(grid: Grid, word_column: str | None) -> tuple[Row, Grid]:
    is_named = bool(word_column and not word_column.isdecimal())
    known = {headers.key(word_column or "")} if is_named else _ITEMS | headers.NAMES
    top = grid.rows[:MOST_TITLE_ROWS]
    width = usual_width(grid.rows[:SAMPLE_ROWS])
    full = (at for at, row in enumerate(top) if headers.filled_cells(row) >= min(width, 2))
    first = next(full, 0)
    numeric = [index for index in range(width) if mostly_numbers(grid.column(index, SAMPLE_ROWS))]

    def heads_numbers(row: Row) -> bool:
        cells = [row[index] for index in numeric if index < len(row)]
        return any(cell.lower() not in MISSING and not is_number(cell) for cell in cells)

    for position, row in enumerate(top):
        # Further down, "word" or "name" may be a token like any other.
        may_be_header = is_named or position <= first or heads_numbers(row)
        if may_be_header and len(row) >= width - 1 and known & set(map(headers.key, row)):
            return headers.header_at(grid, position)
    is_from_json = grid.lines[0] == 0  # whose header stands on no line
    if is_from_json or heads_numbers(top[first]) or headers.is_pandas_header(grid):
        return headers.header_at(grid, first)
    return [], grid


def _plain_item_column(data: Grid, names: Row, width: int) -> int:
    columns = {index: data.column(index, SAMPLE_ROWS) for index in range(width)}
    filled = [index for index, cells in columns.items() if any(cells)]
    textual = [index for index in filled if not mostly_numbers(columns[index])]
    named = [index for index, name in enumerate(names) if headers.key(name) in _ITEMS]
    candidates = named or textual or filled
    if len(candidates) != 1:
        raise WordfreqError(
            f"{data.name} has several columns that could be the items "
            f"({headers.some_columns(names, candidates)}). Name one with --word-column."
        )
    return candidates[0]
