"""Delimited text as rows of cells.

Python's csv module and pandas both let the word ``"`` swallow the rows after it, in silence.
Here a quotation mark opens a field only if the result has the shape of the table.
"""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from ...system.progress import progress
from .grid import SPACES, UNIQ, ByColumn, Grid, Row, usual_width

LONGEST_FIELD_LINES = 200
BLOCK_LINES = 20_000


class _NeverQuotesError(Exception):
    """A stray mark between tabs shows that a file never quotes: "no" and no are two words."""


def text_lines(text: str, is_top: bool = True) -> list[str]:
    """The lines of a table, with what surrounds it when copied or exported made blank."""
    lines = text.removeprefix("\ufeff").replace("\0", "").rstrip("\x1a").split("\n")
    for at in (*range(min(3 * is_top, len(lines))), *range(max(len(lines) - 5, 0), len(lines))):
        if re.fullmatch(
            r"```\w*|\|?[ :]*--[-|: ]*\|[-|: ]*|(?i:\"?sep=.\"?)", lines[at].strip(" \r")
        ):
            lines[at] = ""
    for at, line in enumerate(lines):
        if not (is_top and re.match(r"#+ +[^\W\d]|#+\s*$", line)):  # comments above the table
            break
        lines[at] = ""
    return lines


class _Shape(NamedTuple):
    name: str
    delimiter: str
    quotes: bool
    width: int = 0  # of a row, once the top of the table has shown it


def split_lines(name: str, lines: Sequence[str], delimiter: str, quotes: bool = True) -> Grid:
    try:
        return _split(_Shape(name, delimiter, quotes), lines, 1, len(lines))[0]
    except _NeverQuotesError:
        return split_lines(name, lines, delimiter, quotes=False)


def split_file(name: str, content: bytes, delimiter: str, quotes: bool) -> Grid:
    """The first block of a table in UTF-8. The others are split as they are asked for."""
    try:
        first, start, line = _block(shape := _Shape(name, delimiter, quotes), content, 0, 1)
        rest = partial(_blocks, shape._replace(width=usual_width(first.rows)), content, start, line)
        if quotes and delimiter == "\t" and b'"' in content:
            deque(rest(), maxlen=0)
    except _NeverQuotesError:
        return split_file(name, content, delimiter, quotes=False)
    return replace(first, rest=rest)


def _blocks(shape: _Shape, content: bytes, start: int, line: int) -> Iterator[Grid]:
    with progress("Reading", len(content) - start, "B") as advance:
        while start < len(content):
            grid, end, line = _block(shape, content, start, line)
            yield grid
            advance(end - start)
            start = end


def _block(shape: _Shape, content: bytes, start: int, line: int) -> tuple[Grid, int, int]:
    """The block at ``start`` and ``line``, and where the next begins."""
    end = _after(content, start, BLOCK_LINES)
    is_inner = start > 0 and end < len(content)  # and so has no title and no fence
    if is_inner and (rows := _plain_rows(content[start:end], shape.delimiter, shape.quotes)):
        after = line + len(rows)
        return Grid(shape.name, rows, range(line, after), shape.delimiter), end, after
    ahead = content[start : _after(content, end, LONGEST_FIELD_LINES)]
    lines = text_lines(ahead.decode(), is_top=start == 0)
    grid, taken = _split(shape, lines, line, min(BLOCK_LINES, len(lines)))
    return grid, _after(content, end, max(taken - BLOCK_LINES, 0)), line + taken


def _after(content: bytes, start: int, lines: int) -> int:
    found = re.compile(rb"(?:.*+\n){%d}+" % lines).match(content, start)
    return found.end() if found else len(content)


def _plain_rows(block: bytes, delimiter: str, quotes: bool) -> ByColumn | None:
    """All at once, if the lines have one width and need no more care than that."""
    if delimiter == UNIQ or b"\0" in block:
        return None
    mark, block = delimiter.encode(), block.replace(b"\r\n", b"\n")
    if quotes and b'"' in block:
        if not re.fullmatch(rb'(?:(?:"[^"%b\n]*+"|[^"%b\n]*+)[%b\n])*+' % ((mark,) * 3), block):
            return None
        block = block.replace(b'"', b"")
    shape = block.translate(None, bytes(set(range(256)) - {*mark, *b"\n"}))
    width, text = shape.index(b"\n") + 1, block[:-1].decode()
    if shape != shape[:width] * BLOCK_LINES:
        return None
    cells = text.replace(delimiter or "\n", "\n").split("\n")
    if delimiter == SPACES and cells != text.split():
        return None
    if " " in (joined := "".join(cells)) or not joined.isprintable():
        cells = list(map(str.strip, cells))
    columns = [cells[at::width] for at in range(width)]
    return ByColumn(columns) if any(map(all, columns)) else None  # or a row may be empty


def _split(shape: _Shape, lines: Sequence[str], first: int, stop: int) -> tuple[Grid, int]:
    """The rows that begin before line ``stop``, and how many lines they take."""
    name, delimiter, quotes, width = shape

    def plain(line: str) -> Row:
        if delimiter in (SPACES, UNIQ):
            return line.split(None, 1 if delimiter == UNIQ else -1)
        return [cell.strip() for cell in line.split(delimiter)] if delimiter else [line.strip()]

    def alone(line: str) -> Row:
        return (_quoted_cells(line, delimiter) if quotes and '"' in line else None) or plain(line)

    quotes = quotes and delimiter != UNIQ
    width = width or usual_width(alone(line) for line in lines[:200] if line.strip())
    rows, numbers, at = [], [], 0
    while at < stop:
        line, taken = lines[at], 1
        row = _quoted_cells(line, delimiter) if quotes and '"' in line else plain(line)
        if row is None:
            row, following = plain(line), lines[at + 1 : at + LONGEST_FIELD_LINES]
            after = next((alone(other) for other in following if other.strip()), row)
            joined = (
                None if len(row) == len(after) == width else _joined(line, following, delimiter)
            )
            if joined and len(joined[0]) == width:
                row, taken = joined
            elif delimiter == "\t":
                raise _NeverQuotesError
        if any(row):
            rows.append(row)
            numbers.append(first + at)
        at += taken
    return Grid(name, rows, numbers, delimiter), at


def _joined(line: str, following: Sequence[str], delimiter: str) -> tuple[Row, int] | None:
    """The row, and the lines that it takes, if a quoted field runs over line ends."""
    for taken, other in enumerate(following, 2):
        line = line.removesuffix("\r") + "\n" + other
        if '"' in other and (row := _quoted_cells(line, delimiter)):
            return row, taken
        if delimiter in other and other.rpartition(delimiter or "\0")[2].strip().isdecimal():
            break  # that is a row of its own
    return None


@cache
def _field(delimiter: str) -> re.Pattern[str]:
    mark = re.escape(delimiter or "\0")
    end = " +(?=\\S)" if delimiter == SPACES else mark
    return re.compile(rf' *+(?:"((?:[^"]|"")*+)" *?|(?!")([^{mark}]*+))(?:({end})|\s*\Z)')


def _quoted_cells(line: str, delimiter: str) -> Row | None:
    """None if a field opens with a quotation mark and does not end with one."""
    cells, at = [], 0
    while found := _field(delimiter).match(line, at):
        cells.append((found[2] if found[1] is None else found[1].replace('""', '"')).strip())
        if found[3] is None:
            return cells
        at = found.end()
    return None
