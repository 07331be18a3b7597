"""A table as rows of cells."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from ...errors import WordfreqError

SPACES, UNIQ, ONE_COLUMN = " ", "uniq", ""
# Title and export details may stand above the header.
MOST_TITLE_ROWS = 30

Row = list[str]


@dataclass(frozen=True)
class ByColumn(Sequence[Row]):
    """Rows of one width, held as columns, which is far cheaper."""

    columns: Sequence[list[str]]

    def __len__(self) -> int:
        return len(self.columns[0])

    def __getitem__(self, at: Any) -> Any:
        cells = [column[at] for column in self.columns]
        return ByColumn(cells) if isinstance(at, slice) else cells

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
    rest: Callable[[], Iterable["Grid"]] = tuple

    def blocks(self) -> Iterator["Grid"]:
        yield self
        yield from (block for block in self.rest() if block.rows)

    def whole(self) -> "Grid":
        rows: list[Row] = []
        lines: list[int] = []
        for block in self.blocks():
            rows += block.rows
            lines += block.lines
        return Grid(self.name, rows, lines, self.delimiter)

    def fault(self, row: int, cause: str) -> WordfreqError:
        return WordfreqError(f"{self.name}, row {self.lines[row]}: {cause}")

    def below(self, first: int) -> "Grid":
        return replace(self, rows=self.rows[first:], lines=self.lines[first:])

    def column(self, index: int, limit: int | None = None) -> list[str]:
        if isinstance(self.rows, ByColumn) and index < len(self.rows.columns):
            return self.rows.columns[index][:limit]
        return [row[index] if index < len(row) else "" for row in islice(self.rows, limit)]

    def require_width(self, least: int, most: int) -> None:
        """Refuse rows whose cells may have slipped into another column."""
        if isinstance(self.rows, ByColumn) and least <= len(self.rows.columns) <= most:
            return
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
