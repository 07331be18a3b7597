"""Is this text a table, and what separates its cells? Prose with commas and numbers is not."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ..raw.blob import Blob
from .delimited import split_lines
from .grid import ONE_COLUMN, SPACES, UNIQ, Grid, usual_width
from .headers import known_header
from .numbers import is_number, parse

ANTCONC_3 = "#Word Types"


def is_full_of_numbers(text: Blob) -> bool:
    """Whether what passed for prose may be a list of counts in a shape that is not understood."""
    head = text.read(0, 4096)
    if len(head) - len(head.translate(None, b"0123456789")) < 5:
        return False
    pieces = re.findall(rb"[\w\x80-\xff]+", head)
    numbers = sum(map(bytes.isdigit, pieces))
    return numbers >= max(len(pieces) / 5, 5)


def find_delimiter(lines: Sequence[str], needs_two_columns: bool) -> str:
    if not needs_two_columns and _is_uniq_output(lines):
        return UNIQ
    # One count a line. If most lines look like 1,234 they may as well be two columns.
    bare = sum(
        parse(line.strip(' \r"')) is not None and not re.search(r"\d[, ]\d", line) for line in lines
    )
    grids = {mark: split_lines("", lines, mark) for mark in ("\t", ";", "|", ",", SPACES)}
    scores = {mark: sum(_data_rows(grid, 2)) for mark, grid in grids.items()}
    best = max(scores.values())
    for mark, grid in grids.items():
        header = known_header(grid)
        is_headed = header is not None and len(grid.rows[header]) > 1
        if mark != SPACES and is_headed and scores[mark] >= best / 2:
            return mark
    if bare >= best and not needs_two_columns and (bare or not best):
        headed = (
            m for m, g in grids.items() if m != SPACES and any(len(r) > 1 for r in g.rows[:1])
        )
        return ONE_COLUMN if bare else next(headed, ONE_COLUMN)
    return next(mark for mark, score in scores.items() if score >= 0.7 * best)


def evenest_delimiter(lines: Sequence[str]) -> str:
    """For a table that need hold no numbers: the mark that gives most rows one width."""

    def evenness(mark: str) -> float:
        rows = split_lines("", lines, mark).rows
        width = usual_width(rows)
        # A cell may hold commas in every row; the header then tells.
        headed = any(len(row) in (width - 1, width) and row[1:] for row in rows[:1])
        return sum(len(row) == width > 1 for row in rows) / max(len(rows), 1) + headed / 2

    best = max("\t;|,", key=evenness)
    return best if evenness(best) > 0.5 else find_delimiter(lines, needs_two_columns=False)


def _data_rows(grid: Grid, least_cells: int) -> list[bool]:
    width = usual_width(grid.rows)
    widths = range(max(least_cells, width - 1), width + 2)
    return [len(row) in widths and any(map(is_number, row)) for row in grid.rows]


def _is_uniq_output(lines: Sequence[str]) -> bool:
    """Counts set flush right in a column of their own, as `uniq -c` prints them."""
    found = [re.match(r" *([0-9]+)(?: |\r?$)", line) for line in lines]
    counts = [match for match in found if match]
    ends = {match.end(1) for match in counts if match.start(1)}
    return (
        len(counts) == len(lines)
        and ends in ({4}, {7})
        and 2 * sum(len(line.split()) > 1 for line in lines) > len(lines)
        and not is_numbering([match[1] for match in counts])
    )


def is_numbering(cells: Sequence[str], fewest: int = 5) -> bool:
    """Whether the cells mostly go up by one, as ranks and the numbers of lines and verses do."""
    numbers = [parse(cell) for cell in cells]
    steps = [b - a for a, b in pairwise(numbers) if a is not None and b is not None]
    return len(steps) >= fewest - 1 and steps.count(1) >= 0.8 * len(steps)


def _has_tags(data: Grid, columns: Sequence[Sequence[str]]) -> bool:
    """As in "the 12 det": rows of one width, and a column of a few short codes."""
    is_even = len(data.rows) > 3 and all(len(row) == len(columns) for row in data.rows)
    words, *others = [column for column in columns if not any(map(is_number, column))] or [[]]
    few = (max(map(len, tags)) < 9 and len({*tags}) < len({*words}) * 0.7 for tags in others)
    return is_even and any(few)


def is_table(grid: Grid) -> bool:
    one_column = grid.delimiter == ONE_COLUMN
    fits = _data_rows(grid, 1 if one_column else 2)
    if True not in fits:
        return False
    header, width = known_header(grid), usual_width(grid.rows)
    if header is not None and len(grid.rows[header]) >= width - 1:
        below = fits[header + 1 :]
        if sum(below) >= (0.8 if grid.delimiter == SPACES else 0.5) * len(below) > 0:
            return True

    first = fits.index(True)
    data = grid.below(first)
    if sum(fits) < max(0.8 * len(data.rows), first, 1 if one_column else 2):
        return False
    columns = [data.column(index) for index in range(width)]
    numeric = [column for column in columns if 2 * sum(map(is_number, column)) > len(column)]
    if len(numeric) == width:
        return True
    longest_cells = sorted(max(len(cell.split()) for cell in row) for row in data.rows)
    wordy = longest_cells[len(longest_cells) // 2] > 3
    spaced_prose = grid.delimiter == SPACES and width - len(numeric) > 1 + _has_tags(data, columns)
    numbered = [is_numbering(column) for column in numeric]
    return not (spaced_prose or all(numbered) or (wordy and (len(numeric) < 2 or any(numbered))))
