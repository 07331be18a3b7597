"""Is this text a table, and what separates its cells? Prose with commas and numbers is not."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ..options import ReadOptions
from ..raw.blob import HEAD, Blob
from .grid import (
    MOST_TITLE_ROWS,
    ONE_COLUMN,
    SPACES,
    UNIQ,
    Grid,
    split_lines,
    text_lines,
    usual_width,
)
from .headers import known_header
from .numbers import is_number, parse

TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".spc", ".tfl", ".hist")
SAMPLE_LINES = 300
ANTCONC_3 = "#Word Types"
_TELLTALE_HEADER = re.compile(r"(?i)^word[,;\t]count\s*$|\tFreq_Tar\t")
_DIGIT = re.compile(r"\d")


def sniff_table(text: Blob, options: ReadOptions) -> Grid | None:
    """The whole table, or None if ``text`` is prose."""
    if options.format == "text":
        return None
    head = text_lines(text.head().decode(errors="ignore"))
    sample = [
        line for line in head[: -1 if text.size > HEAD else None][:SAMPLE_LINES] if line.strip()
    ]
    with_digits = sum(1 for line in sample if _DIGIT.search(line))
    first = sample[0] if sample else ""
    named = options.format != "auto" or options.count_column or text.suffix in TABLE_SUFFIXES
    insisted = named or _TELLTALE_HEADER.search(first)
    if not insisted and (not with_digits or 2 * with_digits < len(sample) - MOST_TITLE_ROWS):
        return None

    antconc = any(line.startswith((ANTCONC_3, "#Keyword", "#Types Before")) for line in sample[:3])
    delimiter = "\t" if antconc else _delimiter(sample, options.format == "spectrum")
    tried = split_lines(text.name, sample, delimiter)
    if not (insisted or antconc or delimiter == UNIQ or _is_table(tried)):
        return None
    lines = text_lines(text.read_whole().decode())
    return split_lines(
        text.name, lines, delimiter, quotes=not (antconc or first.startswith("k\tf\ttype"))
    )


def is_full_of_numbers(text: Blob) -> bool:
    """Whether what passed for prose may be a list of counts in a shape that is not understood."""
    pieces = re.findall(rb"[\w\x80-\xff]+", text.read(0, 4096))
    numbers = sum(map(bytes.isdigit, pieces))
    return numbers >= max(len(pieces) / 5, 5)


def _delimiter(lines: Sequence[str], needs_two_columns: bool) -> str:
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
        if (
            mark != SPACES
            and header is not None
            and len(grid.rows[header]) > 1
            and scores[mark] >= best / 2
        ):
            return mark
    if bare >= best and not needs_two_columns and (bare or not best):
        headed = (
            m for m, g in grids.items() if m != SPACES and any(len(r) > 1 for r in g.rows[:1])
        )
        return ONE_COLUMN if bare else next(headed, ONE_COLUMN)
    return next(mark for mark, score in scores.items() if score >= 0.7 * best)


def _data_rows(grid: Grid, least_cells: int) -> list[bool]:
    width = usual_width(grid.rows)
    return [
        len(row) >= max(least_cells, width - 1)
        and len(row) <= width + 1
        and any(map(is_number, row))
        for row in grid.rows
    ]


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


def _is_table(grid: Grid) -> bool:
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
    spaced_prose = grid.delimiter == SPACES and width - len(numeric) > 1
    numbered = [is_numbering(column) for column in numeric]
    return not (spaced_prose or all(numbered) or (wordy and (len(numeric) < 2 or any(numbered))))
