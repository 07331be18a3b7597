"""The word list of --coverage: a column of a table, or entries between lines and commas."""

import os
import re
from collections.abc import Iterable
from typing import Any

from ...errors import UsageError, WordfreqError
from ...settings import require_type
from ...sources.cells import only_table
from ...sources.options import ReadOptions
from ...sources.raw.blob import open_file
from ...sources.raw.text import as_utf8
from ...sources.resolve import Local
from ...sources.tables.grid import MOST_TITLE_ROWS, Grid
from ...sources.tables.headers import NAMES, key
from ...sources.tables.numbers import is_number, mostly_numbers

_HEADERS = NAMES - {"id", "key"} | {"headword", "headwords", "lemmas", "entry", "vocabulary"}


def entries_of(given: Any) -> list[str]:
    if isinstance(given, str | os.PathLike):
        entries = _in_file(Local(os.fsdecode(given)))
    elif isinstance(given, Iterable) and not hasattr(given, "columns"):
        entries = list(given)
    else:
        raise UsageError("--coverage must be a file or a list of words.")
    for entry in entries:
        require_type("Each word of --coverage", entry, str, "a string")
    if filled := list(filter(None, map(str.strip, entries))):
        return filled
    raise WordfreqError("The list of --coverage has no words. Check that it is the right one.")


def _in_file(file: Local) -> list[str]:
    with open_file(file.path()) as blob:
        if table := only_table(blob, ReadOptions(expects_counts=False)):
            return _in_table(table.grid.whole())
        with as_utf8(blob) as (decoded, _):
            listing = re.sub(r"#.*", "", decoded.read_text())
    entries = re.split(r"[\r\n\t,;]", listing.strip())
    if len(entries) == 1:
        entries = listing.split()
    return list(map(_without_numbers, entries))


def _in_table(grid: Grid) -> list[str]:
    for position, row in enumerate(grid.rows[:MOST_TITLE_ROWS]):
        may_be_header = (position == 0 or len(row) > 1) and not any(map(is_number, row))
        for column, cell in enumerate(row):
            if may_be_header and key(cell) in _HEADERS:
                return grid.below(position + 1).column(column)
    if len(grid.rows) == 1:
        return list(grid.rows[0])
    columns = map(grid.column, range(len(grid.rows[-1])))
    return next((cells for cells in columns if not mostly_numbers(cells)), [])


def _without_numbers(entry: str) -> str:
    """Such as a rank before the word, or a count after it."""
    return " ".join(word for word in entry.split() if not is_number(word))
