"""A table with a text in each row. Its other columns are that text's metadata."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from ...errors import NoTextError, WordfreqError
from .grid import Row
from .headers import named_column
from .numbers import is_number

NumberedRow = tuple[int, Sequence[str]]


def texts_in(
    name: str, rows: Iterable[NumberedRow], column: str
) -> Iterator[tuple[str, str, dict[str, str]]]:
    """Each row's name, text and metadata."""
    rows = iter(rows)
    if (first := next(rows, None)) is None:
        raise NoTextError(f"{name} is empty. Check that it was saved or copied whole.")
    names: Row = [cell.strip() for cell in first[1]]
    at = named_column(name, names, len(names), column)
    if not _is_header(names, at, column):
        names, rows = [str(number) for number in range(1, len(names) + 1)], chain([first], rows)
    for line, row in rows:
        if any(row[len(names) :]):
            raise WordfreqError(
                f"{name}, row {line}: it has {len(row)} cells where the table has {len(names)}. "
                "Put quotation marks around a cell that holds the separator."
            )
        cells = [*row, *[""] * (len(names) - len(row))]
        metadata = {key: cells[i].strip() for i, key in enumerate(names) if i != at}
        yield f"{name}/row {line}", cells[at], metadata


def _is_header(names: Row, at: int, column: str) -> bool:
    """A column that is asked for by its number may have no name above it."""
    is_short = len(names[at].split()) <= 2 and not any(map(is_number, names))
    return not column.isdecimal() or column in names or is_short
