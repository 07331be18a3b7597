"""The one reader of delimited text, for counts, documents and every other table.

The csv module parses the lines that hold a quotation mark, and the others are simply split.
Left to itself, the module lets a stray mark, such as the word ``"`` in a list that never quotes,
swallow the rows after it. So the reader looks into each cell of several lines, and takes the mark
as a letter if the cell holds rows of the table.
"""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, pairwise

from ... import limits
from ...errors import WordfreqError
from ..raw.blob import Blob
from ..raw.spans import whole_lines
from .grid import MOST_TITLE_ROWS, ONE_COLUMN, SPACES, UNIQ, ByColumn, Grid, NumberedRow, Row
from .numbers import is_number

BLOCK_LINES = 2000
FIRST_BLOCK_ROWS = 20_000  # from which a table's layout is told
# So many lines that are all rows show a mark to be stray, with no need to look for its partner.
TELLING_LINES = 200

_NEVER_IN_TEXT = "\x1f"  # the csv module wants a delimiter even for one column
# White space other than the ends of lines. Unicode has none above U+3000.
_PADDING = set(filter(str.isspace, map(chr, range(0x3001)))) - {"\r", "\n"}
_LINE_END = "\0"  # which `table_lines` removes from the text
_COMMENT = re.compile(r"#+ +[^\W\d]|#+\s*$")
# A Markdown fence, the rule below a Markdown header, or Excel's note of the separator.
_DECORATION = re.compile(r"```\w*|\|?[ :]*--[-|: ]*\|[-|: ]*|(?i:\"?sep=.\"?)")


@dataclass(frozen=True)
class Dialect:
    delimiter: str
    quotes: bool = True  # whether a quotation mark may open a cell
    of_texts: bool = False  # whether cells hold running text, which may look like anything

    @property
    def mark(self) -> str:
        return self.delimiter or _NEVER_IN_TEXT

    def is_quoted(self, text: str) -> bool:
        return self.quotes and '"' in text

    def parse(self, lines: Iterable[str], strict: bool = True) -> Iterator[Row]:
        """Raises csv.Error where quotation marks do not pair up."""
        if self.delimiter == SPACES:
            lines = (line.rstrip() + "\n" for line in lines)
        return csv.reader(lines, delimiter=self.mark, skipinitialspace=True, strict=strict)

    def split(self, line: str) -> Row:
        """The cells of a line in which a quotation mark is a letter like any other."""
        line = line.rstrip("\r\n")
        if self.delimiter == SPACES:
            return line.split()
        if self.delimiter == UNIQ:
            return line.split(maxsplit=1)
        return line.split(self.mark)


class Reader:
    """Reads a text once. It comes in ``parts`` of whole lines, and only the latest is held."""

    def __init__(
        self, name: str, parts: Iterable[str], dialect: Dialect, is_cut_short: bool = False
    ) -> None:
        # The limit is the whole process's, and by default too small for a chapter in a cell.
        csv.field_size_limit(max(csv.field_size_limit(), limits.PARSED_BYTES))
        self.first_stray: int | None = None  # the line of the first stray quotation mark so far
        self._name = name
        self._dialect = dialect
        self._is_cut_short = is_cut_short  # a sample may end inside a cell
        self._parts = table_lines(parts, has_comments=not dialect.of_texts)
        self._unread: list[str] = []
        self._line = 1  # the number of the first unread line
        self._padded_quote = re.compile(rf'"(?<!"") +(?={re.escape(dialect.mark)}|\s*$)')

    def blocks(self, most_lines: int | None = None) -> Iterator[Grid]:
        while self._has_line(0):
            lines = self._unread[: most_lines or BLOCK_LINES]
            if rows := _a_row_to_a_line(lines, self._dialect):
                taken = len(lines)
                block = self._grid(rows, range(self._line, self._line + taken))
            else:
                block, taken = self._row_by_row(len(lines))
            del self._unread[:taken]
            self._line += taken
            if block.rows:
                yield block

    def _grid(self, rows: Sequence[Row], numbers: Sequence[int]) -> Grid:
        return Grid(self._name, rows, numbers, self._dialect.delimiter)

    def _has_line(self, position: int) -> bool:
        if position == len(self._unread):
            self._unread += next(self._parts, [])
        return position < len(self._unread)

    def _row_by_row(self, line_count: int) -> tuple[Grid, int]:
        """The rows that begin on so many lines, and how many lines they take."""
        rows = []
        numbers = []
        position = 0
        while position < line_count:
            cells, taken = self._row_at(position)
            row = list(map(str.strip, cells))
            if any(row):
                rows.append(row)
                numbers.append(self._line + position)
            position += taken
        return self._grid(rows, numbers), position

    def _row_at(self, position: int) -> tuple[Row, int]:
        line = self._unread[position]
        if self._dialect.is_quoted(line):
            if quoted := self._quoted_row_at(position):
                return quoted
            self.first_stray = self.first_stray or self._line + position
        return self._dialect.split(line), 1

    def _quoted_row_at(self, position: int) -> tuple[Row, int] | None:
        """The row and how many lines it takes, or None if a quotation mark is stray."""
        dialect = self._dialect
        taken: list[str] = []

        def lines() -> Iterator[str]:
            while self._has_line(position + len(taken)):
                if len(taken) == TELLING_LINES and _are_all_rows(taken, dialect):
                    return
                line = self._unread[position + len(taken)]
                taken.append(line)
                if '" ' in line:  # the csv module allows no space after a closing mark
                    line = self._padded_quote.sub('"', line)
                yield line

        try:
            row = next(dialect.parse(lines()))
        except csv.Error:
            if not self._is_cut_short or self._has_line(position + len(taken)):
                return None
            row = next(dialect.parse(taken, strict=False))
        if len(taken) > 1 and _swallows_rows(taken, len(row), dialect):
            return None
        return row, len(taken)


def _swallows_rows(lines: Sequence[str], width: int, dialect: Dialect) -> bool:
    """Whether what parses as one row of ``width`` cells is really a row on each of ``lines``."""
    first = dialect.split(lines[0])
    last = dialect.split(lines[-1])
    if min(len(first), len(last)) < width:
        return False
    if not dialect.of_texts:
        return _are_alike(first, last, dialect)
    # A text's two lines may look like rows by chance, as when the second is "10,000 thanks".
    may_be_chance = len(lines) == 2 and dialect.delimiter != "\t"
    return not may_be_chance and _are_all_rows(lines, dialect)


def _are_all_rows(lines: Sequence[str], dialect: Dialect) -> bool:
    first, *others = (dialect.split(line) for line in lines if line.strip())
    if dialect.of_texts and dialect.delimiter != "\t":
        # Lines of a text may hold commas and numbers too, but do not go on numbering the rows.
        return _are_numbered([first, *others])
    return all(_are_alike(first, other, dialect) for other in others)


def _are_numbered(rows: Sequence[Row]) -> bool:
    if not all(len(row) > 1 and row[0].strip().isdecimal() for row in rows):
        return False
    return all(float(b[0]) == float(a[0]) + 1 for a, b in pairwise(rows))


def _are_alike(row: Row, other: Row, dialect: Dialect) -> bool:
    """Whether two lines look like rows of one table, rather than like lines of a text."""
    if min(len(row), len(other)) < 2:
        return False
    if dialect.delimiter == "\t" and len(row) == len(other) and other[0]:
        return True  # a text has tabs only to indent
    # A word that holds the delimiter shifts the cells, so they are paired from both ends.
    from_the_left = zip(row, other, strict=False)
    from_the_right = zip(reversed(row), reversed(other), strict=False)
    pairs = chain(from_the_left, from_the_right)
    return any(is_number(a.strip()) and is_number(b.strip()) for a, b in pairs)


def _a_row_to_a_line(lines: list[str], dialect: Dialect) -> ByColumn | None:
    """The usual case, all at once: each line is a row, and all have one width."""
    if dialect.delimiter == UNIQ:
        return None
    # The lines are read as one long row, in which each line's end is a cell of its own.
    mark = dialect.mark
    text = "".join(lines).replace("\r\n", "\n")
    long_row = text.replace("\n", mark + _LINE_END + mark).removesuffix(mark)
    if dialect.is_quoted(text):
        try:
            cells = next(dialect.parse([long_row]))
        except csv.Error:
            return None
    else:
        cells = dialect.split(long_row)
    stride, remainder = divmod(len(cells), len(lines))
    if remainder or stride < 2 or cells[stride - 1 :: stride].count(_LINE_END) < len(lines):
        return None
    columns = [cells[index::stride] for index in range(stride - 1)]
    if any(space in text for space in _PADDING if space != mark):
        columns = [list(map(str.strip, column)) for column in columns]
    has_no_empty_row = any(all(column) for column in columns)
    return ByColumn(columns) if has_no_empty_row else None


def table_lines(parts: Iterable[str], has_comments: bool = True) -> Iterator[list[str]]:
    """The lines of each part, with what surrounds a copied or exported table made blank."""
    for number, part in enumerate(parts):
        text = part.replace("\0", "").rstrip("\x1a")
        lines = io.StringIO(text, newline="").readlines()
        if number == 0:
            _blank_the_top(lines, has_comments)
        _blank_a_closing_fence(lines)
        if lines:
            yield lines


def _blank_the_top(lines: list[str], has_comments: bool) -> None:
    for position, line in enumerate(lines[:MOST_TITLE_ROWS]):
        if line.count('"') % 2:
            break  # the next lines may lie inside a cell
        if _DECORATION.fullmatch(line.strip()):
            lines[position] = "\n"
    if has_comments:
        for position, line in enumerate(lines):
            if not _COMMENT.match(line):
                break
            lines[position] = "\n"


def _blank_a_closing_fence(lines: list[str]) -> None:
    for position in reversed(range(len(lines))):
        if lines[position].strip() == "```":
            lines[position] = "\n"
        elif lines[position].strip():
            break


def with_its_quoting(text: Blob, dialect: Dialect) -> Dialect:
    """Many files with tabs never quote, and there "no" and no differ. A stray mark shows it."""
    may_never_quote = dialect.quotes and dialect.delimiter in ("\t", ONE_COLUMN)
    if may_never_quote and any(b'"' in chunk for chunk in text.chunks()):
        reader = Reader(text.name, whole_lines(text), dialect)
        for _ in reader.blocks():
            if reader.first_stray:
                return replace(dialect, quotes=False)
    return dialect


def read_top(text: Blob, dialect: Dialect, most_rows: int, most_bytes: int) -> Grid:
    """The first rows, of which the last may be cut short."""
    opening = text.opening(most_bytes)
    reader = Reader(text.name, [opening], dialect, is_cut_short=text.size > most_bytes)
    return _gathered(text.name, reader.blocks(most_rows), dialect, most_rows).top(most_rows)


def read_grid(text: Blob, dialect: Dialect) -> Grid:
    """The first block of a table. The others are read when asked for, even once it is closed."""
    text = Blob.of(text.name, text.read_whole())
    blocks = Reader(text.name, whole_lines(text), dialect).blocks()
    first = _gathered(text.name, blocks, dialect, FIRST_BLOCK_ROWS)
    if len(first.rows) < FIRST_BLOCK_ROWS:
        return first
    return replace(first, rest=partial(_blocks_below, text, dialect, first.lines[-1]))


def stream_rows(text: Blob, dialect: Dialect) -> Iterator[NumberedRow]:
    """The rows of a table of any size. A stray quotation mark is an error."""
    reader = Reader(text.name, whole_lines(text), dialect)
    for block in reader.blocks():
        if reader.first_stray:
            raise WordfreqError(
                f"{text.name}, row {reader.first_stray}: its quotation marks do not pair up. "
                "Double those inside a cell, or save the table as xlsx."
            )
        yield from block.numbered_rows()


def _gathered(name: str, blocks: Iterable[Grid], dialect: Dialect, enough_rows: int) -> Grid:
    rows: list[Row] = []
    lines: list[int] = []
    for block in blocks:
        rows += block.rows
        lines += block.lines
        if len(rows) >= enough_rows:
            break
    return Grid(name, rows, lines, dialect.delimiter)


def _blocks_below(text: Blob, dialect: Dialect, line: int) -> Iterator[Grid]:
    blocks = Reader(text.name, whole_lines(text), dialect).blocks()
    return (block for block in blocks if block.lines[0] > line)
