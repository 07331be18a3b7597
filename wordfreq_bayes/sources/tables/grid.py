"""A table as rows of cells."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...errors import WordfreqError

# Three ways to part cells that are no single mark.
SPACES = " "  # any run of white space
UNIQ = "uniq"  # a count and then the rest of the line, as `uniq -c` prints them
ONE_COLUMN = ""

# A title and the details of an export may stand above the header.
MOST_TITLE_ROWS = 30
# What a column holds is judged from this many rows.
SAMPLE_ROWS = 2000

Row = list[str]
NumberedRow = tuple[int, Row]


@dataclass(frozen=True)
class ByColumn(Sequence[Row]):
    """Rows of one width, held as columns. It spares a long table a list for each row."""

    columns: Sequence[list[str]]

    def __len__(self) -> int:
        return len(self.columns[0])

    def __getitem__(self, position: Any) -> Any:
        cells = [column[position] for column in self.columns]
        return ByColumn(cells) if isinstance(position, slice) else cells

    def __iter__(self) -> Iterator[Row]:
        return map(list, zip(*self.columns, strict=True))


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty, with the line or sheet row on which each begins.

    Of a long table it holds only the first block: use `blocks` or `whole`.
    """

    name: str
    rows: Sequence[Row]
    lines: Sequence[int]
    delimiter: str | None  # None for a spreadsheet
    rest: Callable[[], Iterable["Grid"]] = tuple  # reads the later blocks, each time it is called

    def blocks(self) -> Iterator["Grid"]:
        yield self
        yield from self.rest()

    def whole(self) -> "Grid":
        rows: list[Row] = []
        lines: list[int] = []
        for block in self.blocks():
            rows += block.rows
            lines += block.lines
        return Grid(self.name, rows, lines, self.delimiter)

    def top(self, size: int) -> "Grid":
        return Grid(self.name, self.rows[:size], self.lines[:size], self.delimiter)

    def below(self, first: int) -> "Grid":
        return replace(self, rows=self.rows[first:], lines=self.lines[first:])

    def numbered_rows(self) -> Iterator[NumberedRow]:
        return zip(self.lines, self.rows, strict=True)

    def column(self, index: int, limit: int | None = None) -> list[str]:
        """A row that is too short gives an empty cell."""
        rows = self.rows[:limit]
        if isinstance(rows, ByColumn) and index < len(rows.columns):
            return rows.columns[index]
        return [row[index] if index < len(row) else "" for row in rows]

    def fault(self, row: int, cause: str) -> WordfreqError:
        return WordfreqError(f"{self.name}, row {self.lines[row]}: {cause}")

    def require_width(self, least: int, most: int) -> None:
        """Refuse rows whose cells may have slipped into another column."""
        if isinstance(self.rows, ByColumn) and least <= len(self.rows.columns) <= most:
            return
        for position, row in enumerate(self.rows):
            if any(row[most:]):
                raise self.fault(
                    position,
                    f"it has {len(row)} cells where the table has {most}. "
                    "Put quotation marks around a cell that holds the separator.",
                )
            if len(row) < least:
                raise self.fault(
                    position,
                    f"it has only {len(row)} of the {most} cells. Fill it in or remove it.",
                )


def usual_width(rows: Iterable[Row]) -> int:
    """The commonest number of cells in a row, and in a tie the larger."""
    widths = Counter(map(len, rows))
    return max(widths, key=lambda width: (widths[width], width), default=0)
