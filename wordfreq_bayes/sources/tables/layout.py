"""Which rows of a count table are data, and which columns hold the counts and the names."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress

from ...errors import NoTextError, WordfreqError
from ..options import ReadOptions
from . import headers
from .grid import MOST_TITLE_ROWS, SAMPLE_ROWS, UNIQ, Grid, Row, usual_width
from .numbers import MISSING, is_number, is_numbering, looks_like_a_tally, mostly_numbers, parse

ONE_COUNT_A_LINE = "one count a line"
_ANTCONC_4 = ["type", "pos", "headword", "rank", "freq"]
_ANTCONC_KEYWORDS = re.compile(r"#Keyword|#Types (Before|After) Cut|Keyness \(|Freq_Tar")
_STANDARDIZED_GUTENBERG = re.compile(r"PG\d+_counts")  # the names of that corpus's files
_GARBLED_NUMBER = re.compile(r"[-+~<>]?\d[\d.,]*\S{0,2}")  # such as ~12 or 3k
MOST_ANNOUNCED_TYPES = 1e15
# Among so many columns of counts, one that is headed "count" or "n" may be about that word.
MATRIX_COLUMNS = 10
# A list of counts names few items twice. Tokens and sightings repeat more than this share.
MOST_REPEATS = 0.1
_OR_OCCURRENCES = "say --count-column none if each row is one token or sighting"


@dataclass(frozen=True)
class Layout:
    kind: str
    data: Grid
    names: Row  # of the columns; empty without a header
    count: int
    label: int | None = None
    size: int | None = None  # in a spectrum: how many items have that count
    of_words: bool = False
    announced_types: int = 0  # what the file says that the whole list holds
    widths: tuple[int, int] | None = None  # the fewest and the most cells that a row may have
    padded_to: int = 0

    def blocks(self) -> Iterator[Grid]:
        for block in self.data.blocks():
            if self.padded_to:
                block = _padded(block, self.padded_to)
            if self.widths:
                block.require_width(*self.widths)
            yield block

    def doubts(self, options: ReadOptions) -> Iterator[str]:
        """What was decided on thin evidence, and so must be said."""
        if self.label is None:
            return
        data = self.data
        is_guessed = any(self.names) and not options.count_column
        if is_guessed and headers.key(self.names[self.count]) not in headers.COUNTS:
            yield (
                f"{data.name}: the only likely numbers, in {self.columns_by_role()['counts']}, "
                "were taken as the counts. If that is right, --count-column says so; or "
                f"{_OR_OCCURRENCES}."
            )
        if not self.names and len(data.rows) > 2:
            first, second, third = data.lines[:3]
            is_set_apart = second - first > third - second
            first_name = data.column(self.label, 1)[0]
            if is_set_apart or headers.key(first_name) in headers.WORDS:
                yield (
                    f"{data.name}, row {first} was counted, but may be a title or header. "
                    "If it is, remove it, or head the columns word and count."
                )

    def columns_by_role(self) -> dict[str, str]:
        roles = {"counts": self.count, "names": self.label, "class sizes": self.size}
        return {
            role: headers.column_label(self.names, index)
            for role, index in roles.items()
            if index is not None
        }


def find_layout(grid: Grid, options: ReadOptions) -> Layout:
    if not grid.rows:
        raise headers.empty_table(grid.name)
    opening = " ".join(cell for row in grid.rows[:3] for cell in row if not is_number(cell))
    if _ANTCONC_KEYWORDS.search(opening):
        raise WordfreqError(
            f"{grid.name} is an AntConc keyword list, which holds only the words that stand out. "
            "Export the Word List instead."
        )
    if grid.rows[0][0].startswith(headers.ANTCONC_3):
        return _antconc_3(grid)
    if grid.delimiter == UNIQ and not options.count_column:
        return Layout(kind="the output of `uniq -c`", data=grid, names=[], count=0, label=1)

    names, data = _header_and_data(grid, options.count_column)
    if [headers.key(name) for name in names[: len(_ANTCONC_4)]] == _ANTCONC_4:
        layout = _choose_columns(_Sample(_padded(data, len(names)), names), options)
        return replace(layout, padded_to=len(names))
    if headers.has_row_names(names, data):
        names = ["", *names]
    return _choose_columns(_Sample(data, names), options)


def _antconc_3(grid: Grid) -> Layout:
    """Below a few lines that begin with #, each row is a rank, a count and a word."""
    data_rows = (position for position, row in enumerate(grid.rows) if not row[0].startswith("#"))
    announced = parse(grid.rows[0][0].partition(":")[2].strip()) or 0
    return Layout(
        kind="an AntConc 3 word list",
        data=_rows_from(grid, next(data_rows, None)),
        names=[],
        count=1,
        label=2,
        of_words=True,
        announced_types=int(max(0, min(announced, MOST_ANNOUNCED_TYPES))),
    )


def _padded(data: Grid, width: int) -> Grid:
    """AntConc 4 drops an empty cell from some rows, so the columns are counted from the right."""
    rows = [row[:1] + [""] * (width - len(row)) + row[1:] for row in data.rows]
    return replace(data, rows=rows)


def _header_and_data(grid: Grid, count_column: str | None) -> tuple[Row, Grid]:
    header = headers.known_header(grid, count_column)
    if header is not None:
        return grid.rows[header], _rows_from(grid, header + 1)
    if headers.is_pandas_header(grid):
        return [""] * len(grid.rows[0]), _rows_from(grid, 1)
    first = _first_data_row(grid)
    data = _rows_from(grid, first)
    if not first:
        return [], data
    # The row above the data is a header if it is wide enough, and else a title.
    above = grid.rows[first - 1]
    width = usual_width(data.rows[:SAMPLE_ROWS])
    is_filled = headers.filled_cells(above) >= min(width, 2) or above[-1] != ""
    if len(above) >= width - 1 and is_filled:
        return above, data
    return [], data


def _rows_from(grid: Grid, first: int | None) -> Grid:
    if first is None or first >= len(grid.rows):
        raise NoTextError(
            f"{grid.name} has no rows of counts. Check that it was saved whole, "
            f"say --format text if it is running text, or {_OR_OCCURRENCES}."
        )
    return grid.below(first)


def _first_data_row(grid: Grid) -> int | None:
    """Titles and a header hold no number. A row that only lacks its number is data, and wrong."""
    width = usual_width(grid.rows[:SAMPLE_ROWS])
    for position, row in enumerate(grid.rows[:MOST_TITLE_ROWS]):
        has_number = any(is_number(cell) or _GARBLED_NUMBER.fullmatch(cell) for cell in row)
        if len(row) >= width and has_number:
            return _below_the_header(grid.rows[:position], row)
        says_missing = any(cell and cell.lower() in MISSING for cell in row)
        is_left_blank = position == 0 and width == 2 and not row[-1]
        if len(row) == width and (says_missing or is_left_blank):
            following = grid.rows[position + 1] if position + 1 < len(grid.rows) else []
            if any(map(is_number, following)):
                return _below_the_header(grid.rows[:position], following)
    return None


def _below_the_header(above: Sequence[Row], numbered: Row) -> int:
    """Rows with no count may stand between the header and the first row that has one."""
    for position, row in reversed(list(enumerate(above))):
        if len(row) != len(numbered):
            break
        over_numbers = compress(row, map(is_number, numbered))
        if not MISSING.issuperset(map(str.lower, over_numbers)):
            return position + 1
    return len(above)


class _Sample:
    """The top of each column, and what kind of cells it holds. Columns go by their index."""

    def __init__(self, data: Grid, names: Row) -> None:
        self.data = data
        self.names = names
        self.width = len(names) or usual_width(data.rows[:SAMPLE_ROWS])
        self.keys = [headers.key(name) for name in names] or [""] * self.width
        self.columns = [data.column(index, SAMPLE_ROWS) for index in range(self.width)]
        filled = [index for index in range(self.width) if any(self.columns[index])]
        self.numeric = [index for index in filled if mostly_numbers(self.columns[index])]
        self.textual = [index for index in filled if index not in self.numeric]

    def called(self, keys: frozenset[str]) -> list[int]:
        return [index for index, key in enumerate(self.keys) if key in keys]

    def is_whole(self, index: int) -> bool:
        cells = self.columns[index]
        return index in self.numeric and all((parse(cell) or 0) % 1 == 0 for cell in cells)

    def rises_from_one(self, index: int) -> bool:
        """As the classes of a spectrum do, which never repeat."""
        cells = self.columns[index]
        return len(set(cells)) == len(cells) and "1 2 3" in " ".join(cells[:4])

    def variety(self, index: int) -> int:
        return len(set(self.columns[index]))


def _choose_columns(sample: _Sample, options: ReadOptions) -> Layout:
    named_pair = None if options.count_column else _named_spectrum(sample)
    if options.format == "spectrum" or (named_pair and options.format == "auto"):
        count, size = named_pair or _unnamed_spectrum(sample)
        return Layout(
            kind="a frequency spectrum",
            data=sample.data,
            names=sample.names,
            count=count,
            size=size,
            of_words=sample.keys[size] == "vm",
            widths=(max(count, size) + 1, sample.width),
        )

    table = sample.data.name
    if options.count_column:
        count = headers.named_column(table, sample.names, sample.width, options.count_column)
    else:
        count = _count_column(sample)
        if options.format == "auto" and not sample.textual:
            _refuse_a_tally(sample, count)
    label = _label_column(sample, count, options.word_column)
    if label is not None and not (options.count_column or options.word_column):
        _refuse_occurrences(sample, count, label)
    is_headed_as_words = label is not None and sample.keys[label] in headers.WORDS
    # In a row that lacks a cell, a later number could pass for the count.
    fewest_cells = max((index + 1 for index in sample.numeric if index > count), default=0)
    return Layout(
        kind="a count table" if sample.width > 1 else ONE_COUNT_A_LINE,
        data=sample.data,
        names=sample.names,
        count=count,
        label=label,
        of_words=is_headed_as_words or bool(_STANDARDIZED_GUTENBERG.search(table)),
        widths=(fewest_cells, sample.width),
    )


def _named_spectrum(sample: _Sample) -> tuple[int, int] | None:
    """The columns of counts and of class sizes, if the header calls them so."""
    counts = [index for index in sample.called(headers.SPECTRUM_VALUES) if index in sample.numeric]
    sizes = [index for index in sample.called(headers.SPECTRUM_SIZES) if index in sample.numeric]
    if len(counts) == len(sizes) == 1 and not sample.textual:
        return counts[0], sizes[0]
    return None


def _unnamed_spectrum(sample: _Sample) -> tuple[int, int]:
    numeric = sample.numeric
    if len(numeric) > 2 and sample.names and sample.keys[numeric[0]] in headers.ROW_NUMBERS:
        numeric = numeric[1:]
    if len(numeric) != 2:
        raise WordfreqError(
            f"{sample.data.name} has {len(numeric)} columns of numbers. A spectrum has two: "
            "a count, then how many items have it."
        )
    count, size = numeric
    if sample.rises_from_one(size) and not sample.rises_from_one(count):
        raise WordfreqError(
            f"{sample.data.name} seems to have the counts in its second column. In a spectrum they "
            "come first: swap the columns, or head the counts m and the class sizes Vm."
        )
    return count, size


def _refuse_a_tally(sample: _Sample, count: int) -> None:
    """Beside the counts, a column of small numbers may be the values that were tallied."""

    def numbers_in(index: int) -> list[float]:
        return [parse(cell) or 0 for cell in sample.data.column(index)]

    never_values = headers.NAMES | {"rank"}
    if "f" in sample.keys:
        never_values |= {"k"}
    for index in sample.numeric:
        if index == count or sample.keys[index] in never_values:
            continue
        if looks_like_a_tally(numbers_in(index), numbers_in(count)):
            raise WordfreqError(
                f"{sample.data.name} looks like a tally of values. Say --format spectrum if each "
                "row is a count and how many items have it, or --format table if each row is one "
                "item."
            )


def _refuse_occurrences(sample: _Sample, count: int, label: int) -> None:
    """Where the names repeat, numbers that no header calls counts may say where each was seen."""
    names = list(filter(None, sample.columns[label]))
    repeats = len(names) - len(set(names))
    if sample.keys[count] not in headers.COUNTS and repeats > max(MOST_REPEATS * len(names), 1):
        raise WordfreqError(
            f"{sample.data.name}: the names in {headers.column_label(sample.names, label)} repeat, "
            f"so {headers.column_label(sample.names, count)} may not hold counts. If it does, name "
            f"it with --count-column; or {_OR_OCCURRENCES}."
        )


def _is_matrix(sample: _Sample) -> bool:
    """Many columns of counts, with no column of words and none that is their total."""
    if len(sample.numeric) < MATRIX_COLUMNS:
        return False
    if not set(sample.called(headers.WORDS)).isdisjoint(sample.textual):
        return False
    possible = (index for index in sample.numeric if not _is_called_otherwise(sample, index))
    whole = filter(sample.is_whole, possible)
    sums = {index: sum(parse(cell) or 0 for cell in sample.columns[index]) for index in whole}
    if len(sums) < MATRIX_COLUMNS:
        return False
    named_sums = [sums.get(index, 0) for index in sample.called(headers.COUNTS)]
    return 2 * max(named_sums, default=0) < sum(sums.values())


def _several_counts(sample: _Sample, candidates: list[int]) -> WordfreqError:
    return WordfreqError(
        f"{sample.data.name} has several columns that could be the counts "
        f"({headers.some_columns(sample.names, candidates)}). Name one with --count-column, say "
        f"--format matrix if each column is a word or species, or {_OR_OCCURRENCES}."
    )


def _count_column(sample: _Sample) -> int:
    if _is_matrix(sample):
        raise _several_counts(sample, _possible_counts(sample))
    named = sample.called(headers.COUNTS)
    if len(named) > 1:
        named = [index for index in named if sample.is_whole(index)] or named
    possible = _possible_counts(sample)
    candidates = named or possible
    if not named and sample.width > 1:
        candidates = [index for index in possible if not is_numbering(sample.columns[index])]

    # Beside one more column of numbers and nothing else, "frequency" may be a class size.
    is_bare_pair = not sample.textual and len({*possible, *named}) == 2
    # And a column that goes 1, 2, 3 and never repeats holds the classes, whatever its name.
    has_classes = len(sample.numeric) > 1 and any(map(sample.rises_from_one, candidates))
    table = sample.data.name
    if is_bare_pair or has_classes:
        raise WordfreqError(
            f"{table} has two or more columns of numbers. Say --format spectrum if they are a "
            "count and how many items have it, or --format matrix if each is a word or species; "
            "or name the counts with --count-column."
        )
    if not candidates:
        raise WordfreqError(
            f"{table} has no column of counts. Name it with --count-column, name a column of "
            f"texts with --text-column, say --format text for running text, or {_OR_OCCURRENCES}."
        )
    if len(candidates) > 1:
        raise _several_counts(sample, candidates)
    return candidates[0]


def _possible_counts(sample: _Sample) -> list[int]:
    """The columns of numbers, less those that number the rows or are called something else."""
    possible = sample.numeric
    if any(sample.names):
        possible = [index for index in possible if not _is_called_otherwise(sample, index)]
    elif sample.names and sample.columns[0][:2] == ["0", "1"] and len(possible) > 1:
        possible = possible[1:]  # pandas' index, under pandas' header
    if sample.textual and len(possible) > 1:
        unordered = [at for at in possible if not is_numbering(sample.columns[at], fewest=3)]
        return unordered or possible
    return possible


def _is_called_otherwise(sample: _Sample, index: int) -> bool:
    key = sample.keys[index]
    if key == "k":
        return _is_from_zipfr(sample)
    if key.endswith(headers.NOT_COUNTS) or headers.PLACE.fullmatch(key):
        return True
    return key in headers.ROW_NUMBERS or key in headers.NAMES


def _is_from_zipfr(sample: _Sample) -> bool:
    """In its lists k is only a row number. Elsewhere k may be a count, and f a class size."""
    if "f" not in sample.keys:
        return False
    return (
        bool(sample.textual)
        or sample.data.name.endswith(".tfl")
        or (sample.keys == ["k", "f"] and sample.data.delimiter == "\t")
        or headers.are_row_numbers(sample.columns[sample.keys.index("k")])
    )


def _label_column(sample: _Sample, count: int, wanted: str | None) -> int | None:
    if wanted == headers.NO_COLUMN and wanted not in sample.keys:
        return None
    if wanted:
        return headers.named_column(sample.data.name, sample.names, sample.width, wanted)
    textual = [index for index in sample.textual if index != count]
    named = [index for index in sample.called(headers.NAMES) if any(sample.columns[index])]
    named_as_words = [index for index in named if sample.keys[index] in headers.WORDS]
    named_text = [index for index in named if index in textual]
    candidates = named_as_words or named_text or textual
    if not candidates:
        return None
    # "Type" may be a word class beside the words, so the most varied column wins.
    label = max(candidates, key=sample.variety)
    if label not in named or sample.keys[label] == "type":
        _refuse_a_grouping(sample, label)
    return label


def _refuse_a_grouping(sample: _Sample, label: int) -> None:
    """A column with few distinct cells names groups of items, rather than the items."""
    rows = len(sample.columns[label])
    if rows < 10 or sample.variety(label) >= rows / 2:
        return
    name = sample.names[label] if sample.names else ""
    shown = repr(name) if name else label + 1
    raise WordfreqError(
        f"{sample.data.name}: the names in column {shown} repeat. Say --word-column {shown} to sum "
        f"the rows of each name, or --word-column none to take each row as an item; or "
        f"{_OR_OCCURRENCES}."
    )
