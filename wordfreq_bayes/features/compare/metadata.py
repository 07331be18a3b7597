"""A table of metadata, and which of its rows is about which text."""

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import UsageError, WordfreqError, quoted
from ...sources.options import ReadOptions
from ...sources.read import Cells, read_cells
from ...sources.resolve import Local
from ...sources.tables.frame import split_header
from ...sources.tables.headers import ROW_NUMBERS, key, named_column

Record = dict[str, str]
_ENDING = re.compile(r"\.[a-z][a-z0-9]{0,6}$")
DEEPEST_PATH = 6
NAMING_COLUMNS = ("id", "docid", "textid", "name", "filename", "file", "title")


@dataclass(frozen=True)
class Metadata:
    shown: str  # as messages name it
    rows: dict[Any, Record]  # by line, or by a DataFrame's index
    path: Path | None = None
    delimiter: str | None = None
    warnings: Sequence[str] = ()

    @property
    def columns(self) -> list[str]:
        return list(next(iter(self.rows.values()), ()))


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
    for name in {name for name in wanted if names.count(name) > 1}:
        raise WordfreqError(f"{grid.name} has two columns called '{name}'. Rename one.")
    names = [name or ("row" if at == 1 else f"column {at}") for at, name in enumerate(names, 1)]
    rows = {
        line: dict(zip(names, [*row, *[""] * len(names)], strict=False))
        for line, row in zip(grid.lines, grid.rows, strict=True)
    }
    return Metadata(grid.name, rows, file.path().resolve(), grid.delimiter, table.warnings)


def records_of(frame: Any, keyword: str) -> dict[int, Record]:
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
        for spelling in (
            s for path in (name, *paths) for end in _ends(path) for s in _spellings(end)
        ):
            known[spelling].add(name)
    columns = metadata.columns
    if name_column:
        columns = [columns[named_column(metadata.shown, columns, len(columns), name_column)]]
    named = {c: _named_by([row[c] for row in metadata.rows.values()], known) for c in columns}
    reach = {c: len({min(names) for names in named[c] if len(names) == 1}) for c in columns}
    if not any(reach.values()):
        raise WordfreqError(
            f"{metadata.shown} has no row that names a text, such as {quoted(next(iter(texts)))}. "
            "Give it a column of file names, and name that with --name-column."
        )
    # Row numbers match files called 1.txt and 2.txt as well as their names do, and maybe better.
    likely = [c for c in columns if reach[c] and key(c) not in ROW_NUMBERS] or columns
    best = [c for c in likely if reach[c] == max(reach[other] for other in likely)]
    if rival := next((c for c in best if named[c] != named[best[0]]), None):
        raise WordfreqError(
            f"{metadata.shown}: both '{best[0]}' and '{rival}' could name the texts, and they "
            "disagree. Choose one with --name-column."
        )
    lines: dict[str, Any] = {}
    column, unmatched = best[0], []
    for (line, row), names in zip(metadata.rows.items(), named[column], strict=True):
        name, *others = sorted(names) or [""]
        where = f"{metadata.shown}, row {line}: {quoted(row[column])}"
        if others:
            raise WordfreqError(f"{where} could be {name} or {others[0]}. Write more of its path.")
        if name in lines and metadata.rows[lines[name]] != row:
            raise WordfreqError(f"{where} has a row already, {lines[name]}. Remove one.")
        if name:
            lines[name] = line
        else:
            unmatched.append(row[column] or f"row {line}")
    return Matched(column, {name: metadata.rows[line] for name, line in lines.items()}, unmatched)


def _named_by(cells: Sequence[str], known: Mapping[str, set[str]]) -> list[set[str]]:
    """The texts that each cell may name. If any cell's folder is found, every cell's must be."""

    def found(cell: str, with_folder: bool) -> set[str]:
        ends = (end for end in _ends(cell) if not with_folder or "/" in end)
        return next((known[s] for end in ends for s in _spellings(end) if s in known), set())

    if any(found(cell, True) for cell in cells):
        return [found(cell, len(_ends(cell)) > 1) for cell in cells]
    return [found(cell, False) for cell in cells]


def _ends(path: str) -> list[str]:
    """A path's last parts, from many to one. Its start may be that of another machine."""
    parts = [part for part in re.split(r"[/\\]", path.strip()) if part not in ("", ".")]
    return ["/".join(parts[at:]) for at in range(len(parts))][-DEEPEST_PATH:]


def _spellings(name: str) -> Iterator[str]:
    """As it stands, and then with one ending less each time."""
    spelling = unicodedata.normalize("NFC", name)
    if spelling:
        yield spelling
        yield (spelling := spelling.casefold())
    while (shorter := _ENDING.sub("", spelling)) and shorter != spelling:
        yield (spelling := shorter)
