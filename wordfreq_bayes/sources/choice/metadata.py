"""A table of metadata, and which of its rows is about which text."""

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, repeat
from pathlib import Path
from typing import Any

from ...errors import UsageError, WordfreqError, quoted
from ..cells import only_table
from ..options import ReadOptions
from ..raw.blob import Copy, File, open_file
from ..resolve import Local, Upload
from ..tables.headers import ROW_NUMBERS, key, named_column, split_header
from ..tables.numbers import MISSING_LEVELS
from .names import ENDING

Record = Mapping[str, str]
DEEPEST_PATH = 6
_NAMING_COLUMNS = "id docid textid name filename file title doc docs document site sample".split()


@dataclass(frozen=True)
class Metadata:
    shown: str = "The metadata"  # as messages name it
    rows: Mapping[Any, Record] = field(default_factory=dict)  # by line, or by a DataFrame's index
    decimal: str | None = None
    delimiter: str | None = None
    warnings: Sequence[str] = ()

    @property
    def columns(self) -> list[str]:
        return list(next(iter(self.rows.values()), ()))


def is_empty(record: Record, column: str) -> bool:
    return record.get(column, "").lower() in MISSING_LEVELS


def naming_columns(available: Sequence[str]) -> list[str]:
    """The usual ones, and then those such as essay_id or ResponseId."""
    usual = [column for name in _NAMING_COLUMNS for column in available if key(column) == name]
    endings = ("_id", " id", "-id", ".id", "Id", "ID")
    return usual + [column for column in available if column.endswith(endings)]


def is_the_metadata(file: str | File, options: ReadOptions) -> bool:
    """The table often lies among the texts."""
    if isinstance(options.metadata, Copy):
        return file == options.metadata
    if isinstance(file, Copy) or not isinstance(options.metadata, str | os.PathLike):
        return False
    table = Path(options.metadata)
    return Path(file).name == table.name and Path(file).resolve() == table.resolve()


def load(options: ReadOptions, wanted: Sequence[str]) -> Metadata:
    """From a file or a DataFrame. The ``wanted`` columns help to find the header."""
    given = options.metadata
    if given is None:
        return Metadata(decimal=options.decimal)
    if not isinstance(given, str | os.PathLike | Copy):
        return Metadata(rows=records_of(given, "metadata"), decimal=options.decimal)
    file = Upload(given.name, (given,)) if isinstance(given, Copy) else Local(os.fsdecode(given))
    table = None
    if not file.is_folder:
        with open_file(file.path()) as blob:
            table = only_table(blob, ReadOptions(format="table", expects_counts=False))
    if table is None:
        raise WordfreqError(f"{file.typed} is not one table. Save the metadata as CSV or xlsx.")
    if options.name_column:
        wanted = [*wanted, options.name_column]
    names, grid = split_header(table.grid, wanted)
    grid.require_width(0, len(names))
    for name in wanted:
        if names.count(name) > 1:
            raise WordfreqError(f"{grid.name} has two columns called '{name}'. Rename one.")
    names = [name or _name_for_column(place) for place, name in enumerate(names, 1)]
    rows = {
        line: dict(zip(names, chain(row, repeat("")), strict=False))
        for line, row in zip(grid.lines, grid.rows, strict=True)
    }
    return Metadata(grid.name, rows, options.decimal, grid.delimiter, table.warnings)


def _name_for_column(place: int) -> str:
    return "row" if place == 1 else f"column {place}"


def records_of(frame: Any, keyword: str) -> dict[int, dict[str, str]]:
    """A DataFrame's rows as text, numbered from 0. An index of names counts as a column."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame) or frame.empty:
        raise UsageError(f"{keyword} must be a table's path or a DataFrame with rows.")
    is_named = frame.index.name is not None or frame.index.dtype.kind not in "iu"
    frame = frame.reset_index(drop=not is_named or frame.index.name in frame.columns)
    cells = frame.rename(columns=str).convert_dtypes().astype("string").fillna("")
    return dict(enumerate(cells.to_dict("records")))


@dataclass(frozen=True)
class Matched:
    column: str | None = None
    rows: Mapping[str, Record] = field(default_factory=dict)  # by the text's name
    unmatched: Sequence[str] = ()  # the names in rows with no text


class Naming:
    """Which of ``texts`` each cell of a table may name. Each text has its other names."""

    def __init__(
        self, table: Metadata, texts: Mapping[str, Sequence[str]], name_column: str | None
    ) -> None:
        known = defaultdict(set)
        for name, aliases in texts.items():
            for path in (name, *aliases):
                for spelling in _spellings_of(_ends(path)):
                    known[spelling].add(name)
        columns = table.columns
        if name_column:
            columns = [columns[named_column(table.shown, columns, len(columns), name_column)]]
        rows = table.rows.values()
        self.table = table
        self.texts = texts
        self._named = {
            column: _named_by([row[column] for row in rows], known) for column in columns
        }

    @property
    def reach(self) -> int:
        """How many texts its best column names."""
        return max(map(_reach, self._named.values()))

    def matched(self) -> Matched:
        example = _ends(next(iter(self.texts), "") or "a.txt")[-1]
        column = _naming_column(self._named, self.table.shown, example)
        return _matched_by(column, self._named[column], self.table)


def _reach(named: Sequence[set[str]]) -> int:
    return len({min(names) for names in named if len(names) == 1})


def _naming_column(named: Mapping[str, list[set[str]]], shown: str, example: str) -> str:
    """The column that names most texts. ``named`` has the texts that each of its cells may name."""
    reach = {column: _reach(cells) for column, cells in named.items()}
    if not any(reach.values()):
        raise WordfreqError(
            f"{shown} has no row that names a text, such as {quoted(example)}. "
            "Give it a column of file names, and name that with --name-column."
        )
    # Row numbers match files called 1.txt and 2.txt as well as their names do, and maybe better.
    likely = [column for column in named if reach[column] and key(column) not in ROW_NUMBERS]
    candidates = likely or list(named)
    best = max(candidates, key=reach.__getitem__)
    for rival in candidates:
        if reach[rival] == reach[best] and named[rival] != named[best]:
            raise WordfreqError(
                f"{shown}: both '{best}' and '{rival}' could name the texts, and they disagree. "
                "Choose one with --name-column."
            )
    return best


def _matched_by(column: str, named: Sequence[set[str]], metadata: Metadata) -> Matched:
    lines: dict[str, Any] = {}
    unmatched = []
    for (line, row), candidates in zip(metadata.rows.items(), named, strict=True):
        if not candidates:
            unmatched.append(row[column] or f"row {line}")
            continue
        name, *others = sorted(candidates)
        where = f"{metadata.shown}, row {line}: {quoted(row[column])}"
        if others:
            raise WordfreqError(f"{where} could be {name} or {others[0]}. Write more of its path.")
        if name in lines and metadata.rows[lines[name]] != row:
            raise WordfreqError(f"{where} has a row already, {lines[name]}. Remove one.")
        lines[name] = line
    return Matched(column, {name: metadata.rows[line] for name, line in lines.items()}, unmatched)


def _named_by(cells: Sequence[str], known: Mapping[str, set[str]]) -> list[set[str]]:
    """The texts that each cell may name. If any cell's folder is found, every cell's must be."""

    def texts_called(ends: Sequence[str]) -> set[str]:
        for spelling in _spellings_of(ends):
            if spelling in known:
                return known[spelling]
        return set()

    all_ends = [_ends(cell) for cell in cells]
    with_folders = [[end for end in ends if "/" in end] for ends in all_ends]
    if any(map(texts_called, with_folders)):
        pairs = zip(with_folders, all_ends, strict=True)
        return [texts_called(longer or ends) for longer, ends in pairs]
    return [texts_called(ends) for ends in all_ends]


def _ends(path: str) -> list[str]:
    """A path's last parts, from many to one. Its start may be that of another machine."""
    parts = [part for part in re.split(r"[/\\]", path.strip()) if part not in ("", ".")]
    return ["/".join(parts[first:]) for first in range(len(parts))][-DEEPEST_PATH:]


def _spellings_of(names: Sequence[str]) -> Iterator[str]:
    """Each name as it stands, then in lower case, and then with one ending less each time."""
    for name in names:
        spelling = unicodedata.normalize("NFC", name)
        yield spelling
        spelling = spelling.casefold()
        while spelling:
            yield spelling
            ending = ENDING.search(spelling)
            spelling = spelling[: ending.start()] if ending else ""
