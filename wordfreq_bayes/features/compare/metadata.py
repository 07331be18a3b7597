"""A table of metadata, and which of its rows is about which text."""

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, repeat
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import UsageError, WordfreqError, quoted
from ...sources.options import ReadOptions
from ...sources.read import Cells, read_cells
from ...sources.resolve import Local
from ...sources.tables.columns import MISSING_LEVELS
from ...sources.tables.headers import ROW_NUMBERS, key, named_column, split_header

Record = Mapping[str, str]
_ENDING = re.compile(r"\.[a-z][a-z0-9]{0,6}$")
DEEPEST_PATH = 6


@dataclass(frozen=True)
class Metadata:
    shown: str  # as messages name it
    rows: Mapping[Any, Record]  # by line, or by a DataFrame's index
    path: Path | None = None
    delimiter: str | None = None
    warnings: Sequence[str] = ()

    @property
    def columns(self) -> list[str]:
        return list(next(iter(self.rows.values()), ()))


def is_empty(record: Record, column: str) -> bool:
    return record.get(column, "").lower() in MISSING_LEVELS


def load(given: Any, wanted: Sequence[str]) -> Metadata:
    """From a file or a DataFrame. The ``wanted`` columns help to find the header."""
    if not isinstance(given, str | os.PathLike):
        return Metadata("The metadata", records_of(given, "metadata"))
    file = Local(os.fsdecode(given))
    table = read_cells([file], ReadOptions(format="table", expects_counts=False), lambda _: True)
    if not isinstance(table, Cells):
        raise WordfreqError(f"{file.typed} is not one table. Save the metadata as CSV or xlsx.")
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
    return Metadata(grid.name, rows, file.path().resolve(), grid.delimiter, table.warnings)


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


class Matched(NamedTuple):
    column: str | None
    rows: dict[str, Record]  # by the text's name
    unmatched: list[str]  # the names in rows with no text


def match(metadata: Metadata, texts: Mapping[str, list[str]], name_column: str | None) -> Matched:
    """``texts`` has each text's paths and other names."""
    known = defaultdict(set)
    for name, paths in texts.items():
        for path in (name, *paths):
            for spelling in _spellings_of(_ends(path)):
                known[spelling].add(name)

    columns = metadata.columns
    if name_column:
        columns = [columns[named_column(metadata.shown, columns, len(columns), name_column)]]
    rows = metadata.rows.values()
    named = {column: _named_by([row[column] for row in rows], known) for column in columns}
    column = _naming_column(named, metadata.shown, example=next(iter(texts)))
    return _matched_by(column, named[column], metadata)


def _naming_column(named: Mapping[str, list[set[str]]], shown: str, example: str) -> str:
    """The column that names most texts. ``named`` has the texts that each of its cells may name."""
    reach = {
        column: len({min(names) for names in cells if len(names) == 1})
        for column, cells in named.items()
    }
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
            ending = _ENDING.search(spelling)
            spelling = spelling[: ending.start()] if ending else ""
