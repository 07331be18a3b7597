"""Which rows of a count table are data, and which columns hold the counts and the names."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...errors import NoTextError, WordfreqError
from ..options import ReadOptions
from . import headers
from .grid import MOST_TITLE_ROWS, UNIQ, Grid, Row, usual_width
from .numbers import MISSING, is_number, looks_like_a_tally, mostly_numbers, parse
from .sniff import ANTCONC_3, is_numbering

SAMPLE_ROWS = 2000
_ANTCONC_4 = ["type", "pos", "headword", "rank", "freq"]


@dataclass(frozen=True)
class Layout:
    kind: str
    data: Grid
    names: Row  # of the columns; empty without a header
    count: int
    label: int | None = None
    size: int | None = None  # in a spectrum: how many items have that count
    of_words: bool = False
    announced_types: int | None = None  # what the file says that the whole list holds
    widths: tuple[int, int] | None = None  # the fewest and the most cells that a row may have
    padded_to: int = 0

    def blocks(self) -> Iterator[Grid]:
        for block in self.data.blocks():
            block = _padded(block, self.padded_to) if self.padded_to else block
            if self.widths:
                block.require_width(*self.widths)
            yield block

    def doubts(self, options: ReadOptions) -> Iterator[str]:
        """What was decided on thin evidence, and so must be said."""
        data, key = self.data, headers.key
        guessed = any(self.names) and self.label is not None and not options.count_column
        if guessed and key(self.names[self.count]) not in headers.COUNTS:
            yield (
                f"{data.name}: the only likely numbers, in {self.column_name(self.count)}, were "
                "taken as the counts. If that is right, --count-column says so."
            )
        if not self.names and self.label is not None and len(data.rows) > 2:
            set_apart = data.lines[1] - data.lines[0] > data.lines[2] - data.lines[1]
            if set_apart or key(data.column(self.label, 1)[0]) in headers.WORDS:
                yield (
                    f"{data.name}, row {data.lines[0]} was counted, but may be a title or header. "
                    "If it is, remove it, or head the columns word and count."
                )

    def column_name(self, index: int) -> str:
        named = index < len(self.names) and self.names[index]
        return f"column '{named}'" if named else f"column {index + 1}"


def find_layout(grid: Grid, options: ReadOptions) -> Layout:
    if not grid.rows:
        raise NoTextError(f"{grid.name} is empty. Check that it was saved or copied whole.")
    opening = " ".join(cell for row in grid.rows[:3] for cell in row if not is_number(cell))
    if re.search(r"#Keyword|#Types (Before|After) Cut|Keyness \(|Freq_Tar", opening):
        raise WordfreqError(
            f"{grid.name} is an AntConc keyword list, which holds only the words that stand out. "
            "Export the Word List instead."
        )
    if grid.rows[0][0].startswith(ANTCONC_3):
        data = _with_rows(grid, next((i for i, r in enumerate(grid.rows) if r[0][:1] != "#"), None))
        announced = parse(grid.rows[0][0].partition(":")[2].strip())
        return Layout(
            "an AntConc 3 word list", data, [], 1, 2, None, True, int(min(announced or 0, 1e15))
        )
    if grid.delimiter == UNIQ and not options.count_column:
        return Layout("the output of `uniq -c`", grid, [], count=0, label=1)

    header = headers.known_header(grid, options.count_column)
    if header is None and headers.is_pandas_header(grid):
        header, grid = 0, replace(grid, rows=[[""] * len(grid.rows[0]), *grid.rows[1:]])
    first = _first_data_row(grid) if header is None else header + 1
    data = _with_rows(grid, first)
    width = usual_width(data.rows[:SAMPLE_ROWS])
    if header is None and first and len(grid.rows[first - 1]) >= width - 1:
        above = grid.rows[first - 1]
        header = first - 1 if sum(map(bool, above)) >= min(width, 2) or above[-1] else None
    names = [] if header is None else grid.rows[header]
    if [headers.key(name) for name in names[:5]] == _ANTCONC_4:
        layout = _choose_columns(_padded(data, len(names)), names, len(names), options)
        return replace(layout, padded_to=len(names))
    if headers.has_row_names(names, data):
        names = ["", *names]
    return _choose_columns(data, names, len(names) or width, options)


def _padded(data: Grid, width: int) -> Grid:
    """AntConc 4 drops an empty cell from some rows, so the columns are counted from the right."""
    return replace(data, rows=[[row[0], *[""] * (width - len(row)), *row[1:]] for row in data.rows])


def _with_rows(grid: Grid, first: int | None) -> Grid:
    if first is None or first >= len(grid.rows):
        raise NoTextError(
            f"{grid.name} has no rows of counts. Check that it was saved whole, "
            "or say --format text if it is running text."
        )
    return grid.below(first)


def _first_data_row(grid: Grid) -> int | None:
    """Titles and a header hold no number. A row that only lacks its number is data, and wrong."""
    width = usual_width(grid.rows[:SAMPLE_ROWS])
    for at, row in enumerate(grid.rows[:MOST_TITLE_ROWS]):
        garbled = any(re.match(r"[-+~<>]?\d[\d.,]*\S{0,2}$", cell) for cell in row)
        gap = any(cell and cell.lower() in MISSING for cell in row) or (
            at == 0 and not row[-1] and width == 2
        )
        following = grid.rows[at + 1] if at + 1 < len(grid.rows) else []
        if len(row) >= width and (any(map(is_number, row)) or garbled):
            return at
        if len(row) == width and gap and any(map(is_number, following)):
            return at
    return None


def _choose_columns(data: Grid, names: Row, width: int, options: ReadOptions) -> Layout:
    keys = [headers.key(name) for name in names] or [""] * width
    columns = [data.column(index, SAMPLE_ROWS) for index in range(width)]
    numeric = [index for index in range(width) if mostly_numbers(columns[index])]
    texts = [index for index in range(width) if index not in numeric and any(columns[index])]

    values = [index for index in numeric if keys[index] in headers.SPECTRUM_VALUES]
    sizes = [index for index in numeric if keys[index] in headers.SPECTRUM_SIZES]
    named_spectrum = len(values) == len(sizes) == 1 and not texts and not options.count_column
    if options.format == "spectrum" or (named_spectrum and options.format == "auto"):
        is_numbered = len(numeric) > 2 and names and keys[numeric[0]] in headers.ROW_NUMBERS
        pair = [*values, *sizes] if named_spectrum else numeric[bool(is_numbered) :]
        if len(pair) != 2:
            raise WordfreqError(
                f"{data.name} has {len(pair)} columns of numbers. A spectrum has two: "
                "a count, then how many items have it."
            )
        if (
            not named_spectrum
            and _rises_from_one(columns[pair[1]])
            and not _rises_from_one(columns[pair[0]])
        ):
            raise WordfreqError(
                f"{data.name} seems to have the counts in its second column. In a spectrum they "
                "come first: swap the columns, or head the counts m and the class sizes Vm."
            )
        kind, of_words = "a frequency spectrum", keys[pair[1]] == "vm"
        widths = max(pair) + 1, width
        return Layout(kind, data, names, pair[0], None, pair[1], of_words, widths=widths)

    if options.count_column:
        count = headers.named_column(data.name, names, width, options.count_column)
    else:
        count = _count_column(data, names, keys, columns, numeric, bool(texts))
        if options.format == "auto" and not texts:
            _refuse_a_tally(data, keys, [index for index in numeric if index != count], count)
    texts = [index for index in texts if index != count]
    label = _label_column(data, names, keys, columns, texts, options.word_column)
    later_numbers = [index for index in numeric if index > count]
    widths = max(later_numbers, default=-1) + 1, width
    is_sgpc = bool(re.search(r"PG\d+_counts", data.name))
    of_words = (label is not None and keys[label] in headers.WORDS) or is_sgpc
    kind = "a count table" if width > 1 else "one count a line"
    return Layout(kind, data, names, count, label, None, of_words, widths=widths)


def _refuse_a_tally(data: Grid, keys: Row, others: list[int], count: int) -> None:
    """Beside the counts, a column of small numbers may be the values that were tallied."""
    settled = headers.NAMES | {"rank"} | ({"k"} if "f" in keys else set())
    for index in (index for index in others if keys[index] not in settled):
        values, times = ([parse(cell) or 0 for cell in data.column(at)] for at in (index, count))
        if looks_like_a_tally(values, times):
            raise WordfreqError(
                f"{data.name} looks like a tally of values. Say --format spectrum if each row is "
                "a count and how many items have it, or --format table if each row is one item."
            )


def _count_column(
    data: Grid, names: Row, keys: Row, columns: Sequence[Row], numeric: list[int], has_text: bool
) -> int:
    def is_whole(index: int) -> bool:
        return all((parse(cell) or 0) % 1 == 0 for cell in columns[index])

    named = [index for index, key in enumerate(keys) if key in headers.COUNTS]
    if len(named) > 1:
        named = [index for index in named if index in numeric and is_whole(index)] or named
    # zipfR's k is only a row number.
    is_tfl = {"f", "k"} <= {*keys} and (
        has_text
        or data.name.endswith(".tfl")
        or (keys == ["k", "f"] and data.delimiter == "\t")
        or headers.are_row_numbers(columns[keys.index("k")])
    )
    aside = headers.ROW_NUMBERS | headers.NAMES | ({"k"} if is_tfl else set())
    aside |= {key for key in keys if key.endswith(headers.NOT_COUNTS)}
    aside -= {""} if names and not any(names) else set()
    rest = [index for index in numeric if not (names and keys[index] in aside)]
    rest = (
        rest[1:] if not any(names) and names and columns[0][:2] == ["0", "1"] and rest[1:] else rest
    )
    if has_text and len(rest) > 1:
        rest = [index for index in rest if not is_numbering(columns[index], 3)] or rest
    candidates = named or [i for i in rest if len(keys) == 1 or not is_numbering(columns[i])]
    # Beside one more column of numbers and nothing else, "frequency" may be a class size.
    may_be_spectrum = not has_text and len({*rest, *named}) == 2
    # And a column that goes 1, 2, 3 and never repeats holds the classes, whatever its name.
    may_be_spectrum |= len(numeric) > 1 and any(_rises_from_one(columns[i]) for i in candidates)
    if len(candidates) == 1 and not may_be_spectrum:
        return candidates[0]
    if not candidates and not may_be_spectrum:
        raise WordfreqError(
            f"{data.name} has no column of counts. Name it with --count-column, name a column of "
            "texts with --text-column, or say --format text for running text."
        )
    if may_be_spectrum:
        raise WordfreqError(
            f"{data.name} has two or more columns of numbers. Say --format spectrum if they are a "
            "count and how many items have it, or name the counts with --count-column."
        )
    listed = ", ".join(names[i] if any(names) else str(i + 1) for i in candidates[:8])
    raise WordfreqError(
        f"{data.name} has several columns that could be the counts ({listed}). "
        "Name one with --count-column."
    )


def _rises_from_one(cells: Row) -> bool:
    return len(set(cells)) == len(cells) and "1 2 3" in " ".join(cells[:4])


def _label_column(
    data: Grid, names: Row, keys: Row, columns: Sequence[Row], texts: list[int], wanted: str | None
) -> int | None:
    if wanted == "none" and "none" not in keys:
        return None
    if wanted:
        return headers.named_column(data.name, names, len(keys), wanted)
    named = [i for i, key in enumerate(keys) if key in headers.NAMES and any(columns[i])]
    # "Type" may be a word class beside the words, so the most varied column wins.
    candidates = (
        [i for i in named if keys[i] in headers.WORDS] or [i for i in named if i in texts] or texts
    )
    label = max(candidates, key=lambda index: len(set(columns[index])), default=None)
    if label is None:
        return None
    distinct, rows = len(set(columns[label])), len(columns[label])
    if (label not in named or keys[label] == "type") and rows >= 10 and distinct < rows / 2:
        shown = repr(names[label]) if names and names[label] else label + 1
        raise WordfreqError(
            f"{data.name}: the names in column {shown} repeat. Say --word-column {shown} to sum "
            "the rows of each name, or --word-column none to take each row as an item."
        )
    return label
