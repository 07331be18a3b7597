"""Delimited text as rows of cells.

Python's csv module and pandas both let the word ``"`` swallow the rows after it, in silence.
Here a quotation mark opens a field only if the result has the shape of the table.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice

from ...errors import WordfreqError

SPACES, UNIQ, ONE_COLUMN = " ", "uniq", ""
LONGEST_FIELD_LINES = 200
# Title and export details may stand above the header.
MOST_TITLE_ROWS = 30

Row = list[str]


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty, with the line or sheet row on which each begins."""

    name: str
    rows: list[Row]
    lines: list[int]
    delimiter: str | None  # None for a spreadsheet

    def fault(self, row: int, cause: str) -> WordfreqError:
        return WordfreqError(f"{self.name}, row {self.lines[row]}: {cause}")

    def below(self, first: int) -> "Grid":
        return Grid(self.name, self.rows[first:], self.lines[first:], self.delimiter)

    def column(self, index: int, limit: int | None = None) -> list[str]:
        return [row[index] if index < len(row) else "" for row in islice(self.rows, limit)]

    def require_width(self, least: int, most: int) -> None:
        """Refuse rows whose cells may have slipped into another column."""
        for at, row in enumerate(self.rows):
            if len(row) > most and any(row[most:]):
                raise self.fault(
                    at,
                    f"it has {len(row)} cells where the table has {most}. "
                    "Put quotation marks around a cell that holds the separator.",
                )
            if len(row) < least:
                raise self.fault(
                    at, f"it has only {len(row)} of the {most} cells. Fill it in or remove it."
                )


def usual_width(rows: Iterable[Row]) -> int:
    widths = Counter(map(len, rows))
    return max(widths, key=lambda width: (widths[width], width), default=0)


def text_lines(text: str) -> list[str]:
    """The lines of a table, with what surrounds it when copied or exported made blank."""
    lines = text.removeprefix("\ufeff").replace("\0", "").rstrip("\x1a").split("\n")
    for at in (*range(min(3, len(lines))), *range(max(len(lines) - 5, 0), len(lines))):
        if re.fullmatch(
            r"```\w*|\|?[ :]*--[-|: ]*\|[-|: ]*|(?i:\"?sep=.\"?)", lines[at].strip(" \r")
        ):
            lines[at] = ""
    for at, line in enumerate(lines):
        if not re.match(r"#+ +[^\W\d]|#+\s*$", line):  # comments above the table
            break
        lines[at] = ""
    return lines


def split_lines(name: str, lines: Sequence[str], delimiter: str, quotes: bool = True) -> Grid:
    def plain(line: str) -> Row:
        if delimiter in (SPACES, UNIQ):
            return line.split(None, 1 if delimiter == UNIQ else -1)
        return [cell.strip() for cell in line.split(delimiter)] if delimiter else [line.strip()]

    def alone(line: str) -> Row:
        return (_quoted_cells(line, delimiter) if quotes and '"' in line else None) or plain(line)

    quotes = quotes and delimiter != UNIQ
    width = usual_width(alone(line) for line in lines[:200] if line.strip())
    rows, numbers, at = [], [], 0
    while at < len(lines):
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
                # A stray mark shows that this file never quotes: "no" and no are two words.
                return split_lines(name, lines, delimiter, quotes=False)
        if any(row):
            rows.append(row)
            numbers.append(at + 1)
        at += taken
    return Grid(name, rows, numbers, delimiter)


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
