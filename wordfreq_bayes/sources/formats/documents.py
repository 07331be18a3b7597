"""A table of documents saved as text. It is read row by row, so it may be of any size."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from ...errors import NoTextError, WordfreqError
from ..options import ReadOptions
from ..raw.blob import Blob
from ..raw.spans import whole_lines
from ..tables.documents import SAMPLE_ROWS, NumberedRow, TextColumn, text_column, texts_in
from ..tables.grid import usual_width
from ..tables.headers import TEXTS, key
from .format import Document, Format

_NO_DELIMITER = "\x1f"
SAMPLE_BYTES = 500_000


def of_rows(name: str, rows: Iterable[NumberedRow], column: TextColumn) -> Iterator[Document]:
    choices = {"text_column": column.names[column.at]}
    for row, text, metadata in texts_in(name, rows, column):
        yield Document(row, text, metadata, choices=choices, is_part=True)


def _claims(blob: Blob, options: ReadOptions) -> bool:
    if options.text_column:
        return True
    names = re.split(r"[,;\t|]", blob.opening(1000).lstrip().partition("\n")[0])
    is_headed = len(names) > 1 and TEXTS & {*map(key, names)} and max(map(len, names)) < 30
    if not (is_headed or blob.suffix in (".csv", ".tsv", ".tab")):
        return False
    return text_column(blob.name, _top(blob)[1], options) is not None


def _top(blob: Blob) -> tuple[str, list[NumberedRow]]:
    """The delimiter that gives most rows one width, and the first rows."""
    csv.field_size_limit(2**31 - 1)
    opening, tops = blob.opening(SAMPLE_BYTES), {}
    for mark in ("\t", ";", "|", ",", _NO_DELIMITER):
        with suppress(csv.Error):
            rows = _numbered(
                [opening], mark, quotes=mark != "\t" or '\t"' in opening or opening[:1] == '"'
            )
            tops[mark] = list(islice(rows, SAMPLE_ROWS))

    def evenness(mark: str) -> float:
        widths = [len(row) for _, row in tops[mark]]
        width = usual_width(row for _, row in tops[mark])
        is_headed = max(widths[:1], default=0) > 1
        share = widths.count(width) / len(widths) + is_headed / 2 if width > 1 else 0
        # Every sentence may have a comma, but none has a tab.
        return 1.05 if mark == _NO_DELIMITER else share + (mark == "\t") * 0.3

    best = max(tops, key=evenness, default=",")
    return best, tops.get(best, [])


def _numbered(
    parts: Iterable[str], mark: str, quotes: bool, strict: bool = False
) -> Iterator[NumberedRow]:
    lines = (line for part in parts for line in io.StringIO(part, newline=""))
    quoting: Any = csv.QUOTE_MINIMAL if quotes else csv.QUOTE_NONE
    reader = csv.reader(
        lines, delimiter=mark, quoting=quoting, strict=strict, skipinitialspace=True
    )
    line = 1
    try:
        for row in reader:
            if any(row) and not (line == 1 and row[0].startswith("sep=")):
                yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise csv.Error(line) from error


def _is_quoted(blob: Blob, mark: str) -> bool:
    """Many files with tabs never quote, and a quotation mark in them is the author's."""
    try:
        return mark in ",;|" or all(_numbered(whole_lines(blob), mark, quotes=True, strict=True))
    except csv.Error:
        return False


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    mark, top = _top(blob)
    if not (quotes := _is_quoted(blob, mark)):
        top = list(islice(_numbered([blob.opening(SAMPLE_BYTES)], mark, quotes), SAMPLE_ROWS))
    if not (column := text_column(blob.name, top, options)):
        raise NoTextError(f"{blob.name} has no column of texts. Name it with --text-column.")
    try:
        yield from of_rows(
            blob.name, _numbered(whole_lines(blob), mark, quotes, strict=True), column
        )
    except csv.Error as error:
        raise WordfreqError(
            f"{blob.name}, row {error}: its quotation marks do not pair up. Double those inside "
            "a cell, or save the table as xlsx."
        ) from error


DOCUMENTS = Format("documents", "a table of documents", _claims, _read, options=("text_column",))
