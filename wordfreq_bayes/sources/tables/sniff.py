"""Is this text a table, and what separates its cells? Prose with commas and numbers is not."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from statistics import median_high

from ..raw.blob import HEAD, Blob
from .delimited import Dialect, read_top, table_lines
from .grid import MOST_TITLE_ROWS, ONE_COLUMN, SPACES, UNIQ, Grid, Row, usual_width
from .headers import TEXTS, key, known_header
from .numbers import is_number, is_numbering, parse

MARKS = ("\t", ";", "|", ",")  # the rarer a mark is inside a cell, the earlier it stands
SNIFFED_ROWS = 300
SNIFFED_BYTES = 500_000
FEWEST_SNIFFED_ROWS = 4
MOST_SNIFFED_BYTES = 32_000_000
# A mark's score is the share of the rows that fit it. These are on that scale.
FIRST_ROW_BONUS = 0.5
# An earlier mark wins with this part of the best score. Counts such as 1,234 all fit the comma.
NEARLY_AS_GOOD = 0.9
NEARLY_AS_GOOD_FOR_COUNTS = 0.7
# Every sentence may have a comma, so a mark parts texts only with the bonus. None has a tab.
LEAST_SCORE_FOR_TEXTS = 1.05
LEAST_SCORE_FOR_TABS = 0.75


class Holding(Enum):
    """What a table is expected to hold, which says what its rows look like."""

    COUNTS = auto()  # a number in each row, with other cells or alone
    SPECTRUM = auto()  # two numbers in each row
    TEXTS = auto()  # running text, in which spaces and commas part nothing
    ANYTHING = auto()

    @property
    def needs_numbers(self) -> bool:
        return self in (Holding.COUNTS, Holding.SPECTRUM)


def sample_lines(text: Blob) -> list[str]:
    """The first lines that are not blank, without their ends."""
    lines = next(table_lines([text.opening(HEAD)]), [])
    return [line.rstrip("\r\n") for line in lines[:SNIFFED_ROWS] if line.strip()]


def sample_rows(text: Blob, dialect: Dialect) -> Grid:
    """Where a row may hold a whole novel, the sample grows until it has a few rows."""
    size = SNIFFED_BYTES
    top = read_top(text, dialect, SNIFFED_ROWS, size)
    largest = min(text.size, MOST_SNIFFED_BYTES) if dialect.of_texts else size
    while len(top.rows) < FEWEST_SNIFFED_ROWS and size < largest:
        size *= 4
        top = read_top(text, dialect, SNIFFED_ROWS, size)
    return top


def find_dialect(text: Blob, holding: Holding) -> Dialect:
    delimiter = _find_delimiter(text, holding)
    return Dialect(delimiter, quotes=delimiter != UNIQ, of_texts=holding is Holding.TEXTS)


def _find_delimiter(text: Blob, holding: Holding) -> str:
    """The mark that sets a known header apart, or else the one that most rows fit."""
    lines = sample_lines(text)
    may_be_a_list = holding in (Holding.COUNTS, Holding.ANYTHING)
    if may_be_a_list and _is_uniq_output(lines):
        return UNIQ

    of_texts = holding is Holding.TEXTS
    candidates = MARKS if of_texts else (*MARKS, SPACES)
    grids = {mark: sample_rows(text, Dialect(mark, of_texts=of_texts)) for mark in candidates}
    scores = {mark: _score(grid, holding) for mark, grid in grids.items()}
    best = max(scores.values())
    for mark in MARKS:
        if _parts_a_header(grids[mark], holding) and scores[mark] >= best / 2:
            return mark

    if of_texts and best <= LEAST_SCORE_FOR_TEXTS and scores["\t"] < LEAST_SCORE_FOR_TABS:
        return ONE_COLUMN
    bare_numbers = _share([_is_bare_number(line) for line in lines])
    if may_be_a_list and bare_numbers > 0 and bare_numbers >= best:
        return ONE_COLUMN
    if best == 0:
        parting = (mark for mark in MARKS if usual_width(grids[mark].rows[:1]) > 1)
        return next(parting, ONE_COLUMN)
    part = NEARLY_AS_GOOD_FOR_COUNTS if holding.needs_numbers else NEARLY_AS_GOOD
    return next(mark for mark in candidates if scores[mark] >= part * best)


def _score(grid: Grid, holding: Holding) -> float:
    # Any text has spaces, so they count only beside numbers.
    if holding.needs_numbers or grid.delimiter == SPACES:
        return _share(_rows_of_counts(grid, least_cells=2))
    width = usual_width(grid.rows)
    if width < 2:
        return 0
    share = _share([len(row) == width for row in grid.rows])
    # A cell may hold the mark in every row but the header.
    if len(grid.rows[0]) > 1:
        return share + FIRST_ROW_BONUS
    return share


def _share(truths: Sequence[bool]) -> float:
    return truths.count(True) / len(truths) if truths else 0


def _rows_of_counts(grid: Grid, least_cells: int) -> list[bool]:
    """For each row, whether it holds a number and has about the usual width."""
    width = usual_width(grid.rows)
    fewest = max(least_cells, width - 1)
    return [fewest <= len(row) <= width + 1 and any(map(is_number, row)) for row in grid.rows]


def _parts_a_header(grid: Grid, holding: Holding) -> bool:
    """Whether a row of several cells names a column of what the table holds."""
    if holding is Holding.TEXTS:
        width = usual_width(grid.rows)
        full_rows = [row for row in grid.rows[:MOST_TITLE_ROWS] if len(row) == width]
        return width > 1 and any(key(cell) in TEXTS for row in full_rows for cell in row)
    header = known_header(grid)
    return header is not None and len(grid.rows[header]) > 1


def _is_bare_number(line: str) -> bool:
    """1,234 and 1 234 are not, because they may as well be two columns."""
    return parse(line.strip(' "')) is not None and not re.search(r"\d[, ]\d", line)


def _is_uniq_output(lines: Sequence[str]) -> bool:
    """Counts set flush right in a column of their own: 7 wide on Linux, and 4 on a Mac."""
    counts = [match for line in lines if (match := re.match(r" *([0-9]+)(?: |$)", line))]
    right_edges = {count.end(1) for count in counts if count.start(1) > 0}
    return (
        len(counts) == len(lines)
        and right_edges in ({4}, {7})
        and _share([len(line.split()) > 1 for line in lines]) > 0.5
        and not is_numbering([count[1] for count in counts])
    )


def is_table(grid: Grid) -> bool:
    """Whether the first rows of a file that may be anything are those of a table of counts."""
    least_cells = 1 if grid.delimiter == ONE_COLUMN else 2
    fits = _rows_of_counts(grid, least_cells)
    if not any(fits):
        return False
    width = usual_width(grid.rows)
    header = known_header(grid)
    if header is not None and len(grid.rows[header]) >= width - 1:
        enough = 0.8 if grid.delimiter == SPACES else 0.5
        if _share(fits[header + 1 :]) >= enough:
            return True

    title_rows = fits.index(True)
    if _share(fits[title_rows:]) < 0.8 or fits.count(True) < max(title_rows, least_cells):
        return False
    return not _is_prose_with_numbers(grid.below(title_rows), width)


def _is_prose_with_numbers(data: Grid, width: int) -> bool:
    """Such as numbered verses, or sentences that each hold a figure."""
    columns = [data.column(index) for index in range(width)]
    numeric = [column for column in columns if _share(list(map(is_number, column))) > 0.5]
    if len(numeric) == width:
        return False
    most_word_columns = 2 if _has_tags(data, columns) else 1
    if data.delimiter == SPACES and width - len(numeric) > most_word_columns:
        return True
    numberings = [is_numbering(column) for column in numeric]
    if all(numberings):
        return True
    usual_words = median_high(max(len(cell.split()) for cell in row) for row in data.rows)
    return usual_words > 3 and (len(numeric) < 2 or any(numberings))


def _has_tags(data: Grid, columns: Sequence[Row]) -> bool:
    """As in "the 12 det": rows of one width, and after the words a column of a few short codes."""
    is_even = len(data.rows) > 3 and all(len(row) == len(columns) for row in data.rows)
    textual = [column for column in columns if not any(map(is_number, column))]
    if not is_even or not textual:
        return False
    words, *others = textual
    short = [column for column in others if max(map(len, column)) <= 8]
    return any(len(set(column)) < 0.7 * len(set(words)) for column in short)


def is_full_of_numbers(text: Blob) -> bool:
    """Whether what passed for prose may be a list of counts in a shape that is not understood."""
    fewest = 5
    head = text.read(0, 4096)
    digits = len(head) - len(head.translate(None, b"0123456789"))
    if digits < fewest:  # a quick answer for most texts
        return False
    pieces = re.findall(rb"[\w\x80-\xff]+", head)
    numbers = sum(1 for piece in pieces if piece.isdigit())
    return numbers >= fewest and numbers >= len(pieces) / 5
