"""A table of metadata, and which of its rows is about which text."""

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from ...errors import UsageError, WordfreqError, quoted
from ...sources.options import ReadOptions
from ...sources.read import Cells, read_cells
from ...sources.resolve import Local
from ...sources.tables.frame import split_header
from ...sources.tables.headers import named_column

Record = dict[str, str]
_ENDING = re.compile(r"\.[a-z][a-z0-9]{0,6}$")
DEEPEST_PATH = 6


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
    names = [name or f"column {at}" for at, name in enumerate(names, 1)]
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


def match(
    metadata: Metadata, texts: Mapping[str, str], name_column: str | None
) -> tuple[dict[str, Record], list[str]]:
    """Each text's row, and the names in rows with no text. ``texts`` has each name's path."""
    known = defaultdict(set)
    for name, path in texts.items():
        parts = Path(path).parts
        for place in (name, *("/".join(parts[-depth:]) for depth in range(1, DEEPEST_PATH)), path):
            for spelling in _spellings(place):
                known[spelling].add(name)

    def named_by(cell: str) -> set[str]:
        """A path in a cell may be from another machine, so its last part is tried too."""
        spellings = (*_spellings(cell), *_spellings(re.split(r"[/\\]", cell)[-1]))
        return next((known[spelling] for spelling in spellings if spelling in known), set())

    def reach(column: str) -> int:
        rows = islice(metadata.rows.values(), 20_000)
        return len({min(names) for row in rows if len(names := named_by(row[column])) == 1})

    columns = metadata.columns
    if name_column:
        column = columns[named_column(metadata.shown, columns, len(columns), name_column)]
    else:
        column = max(columns, key=reach)
    if not reach(column):
        raise WordfreqError(
            f"{metadata.shown} has no row that names a text, such as {quoted(next(iter(texts)))}. "
            "Give it a column of file names, and name that with --name-column."
        )
    lines: dict[str, Any] = {}
    unmatched = []
    for line, row in metadata.rows.items():
        name, *others = sorted(named_by(row[column])) or [""]
        where = f"{metadata.shown}, row {line}: {quoted(row[column])}"
        if others:
            raise WordfreqError(f"{where} could be {name} or {others[0]}. Write more of its path.")
        if name in lines and metadata.rows[lines[name]] != row:
            raise WordfreqError(f"{where} has a row already, {lines[name]}. Remove one.")
        if name:
            lines[name] = line
        else:
            unmatched.append(row[column] or f"row {line}")
    return {name: metadata.rows[line] for name, line in lines.items()}, unmatched


def _spellings(name: str) -> Iterator[str]:
    """As it stands, and then with one ending less each time."""
    spelling = unicodedata.normalize("NFC", name).replace("\\", "/").removeprefix("./").strip()
    if spelling:
        yield spelling
        yield (spelling := spelling.casefold())
    while (shorter := _ENDING.sub("", spelling)) and shorter != spelling:
        yield (spelling := shorter)
