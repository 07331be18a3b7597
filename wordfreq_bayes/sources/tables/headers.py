"""The column names that tables use, and finding the row that holds them."""

import re
from collections.abc import Collection, Sequence

from ...errors import NotAmongError, NoTextError, did_you_mean
from .grid import MOST_TITLE_ROWS, SAMPLE_ROWS, SPACES, Grid, Row, usual_width
from .numbers import MISSING, is_number


def _keys(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


COUNTS = _keys(
    "count counts freq freqs frequency frequencies f n rawfrequency rawfreq absolutefrequency "
    "wordcount occurrences hits anzahl häufigkeit fréquence frecuencia"
)
WORDS = _keys("word words type term token feature lemma wordform form wort mot palabra")
TEXTS = _keys(
    "text texts fulltext body content contents review reviewtext sentence paragraph abstract "
    "document tweet message comment utterance transcript speech lyrics essay article post "
    "selftext texte texto testo"
)
NAMES = WORDS | _keys("item name label species id key")
ROW_NUMBERS = _keys("rank row index no nr unnamed0 rownames") | {""}
# Columns whose names end so are never the counts, unless the user names them.
NOT_COUNTS = ("year", "date", "rating", "stars", "docid", "userid", "timestamp")
# Nor are those that say where a token or sighting was, such as "chapter" or "plot_no".
PLACE = re.compile(
    "(book|act|scene|chapter|section|page|paragraph|para|verse|line|sentence|sent|turn"
    "|position|doc|document|site|plot|transect|quadrat|station|trap|visit|day|week|month)"
    "(no|nr|num|number|id|index)?"
)
LONGEST_NAME_WORDS = 3  # of a column or an item
NO_COLUMN = "none"  # in place of a column's name
COLUMNS_SHOWN = 8  # in a message
# A spectrum's two columns: a count, and how many items have it.
SPECTRUM_VALUES = _keys("m degree")
SPECTRUM_SIZES = COUNTS | {"vm"}
# How a word list from AntConc 3 begins. It has no header.
ANTCONC_3 = "#Word Types"
# The details of an export may have this many rows with a number, above the header.
MOST_DETAIL_ROWS = 3


def key(cell: str) -> str:
    """A column's name, less its case, spacing and punctuation."""
    return re.sub(r"[\W_]", "", cell.lower())


def known_header(grid: Grid, also: str | None = None) -> int | None:
    """The row that names a column of counts. ``also`` is the user's name for that column."""
    wanted = SPECTRUM_SIZES
    if also and key(also):
        wanted |= {key(also)}
    header = None
    rows_with_numbers = 0
    for position, row in enumerate(grid.rows[:MOST_TITLE_ROWS]):
        keys = {key(cell) for cell in row}
        if keys & wanted and not _is_about_a_word(row, keys):
            if rows_with_numbers <= MOST_DETAIL_ROWS or keys & NAMES:
                header = position
        elif header is not None:
            break
        elif any(map(is_number, row)):
            rows_with_numbers += 1
    return header


def _is_about_a_word(row: Row, keys: set[str]) -> bool:
    """The row count,12 is about the word "count", and n,NA is one that lacks its number."""
    if any(map(is_number, row)):
        return len(keys) <= 2 or not keys & NAMES
    return len(row) == 2 and row[1].lower() in MISSING


def split_header(grid: Grid, wanted: Collection[str]) -> tuple[Row, Grid]:
    """The row that names most of ``wanted``, and the rows below it."""
    top = grid.rows[:MOST_TITLE_ROWS]
    if not top:
        raise empty_table(grid.name)
    folded = {name.casefold() for name in wanted}
    width = usual_width(grid.rows[:SAMPLE_ROWS])
    fewest_names = max(width - 1, min(width, 2))

    def merit(position: int) -> tuple[int, bool]:
        row = top[position]
        matches = folded & {cell.casefold() for cell in row}
        is_all_names = filled_cells(row) >= fewest_names and not any(map(is_number, row))
        return len(matches), is_all_names

    names, data = header_at(grid, max(range(len(top)), key=merit))
    # A name that differs from a wanted one only in case is that one.
    respelt = {name.casefold(): name for name in wanted if name not in names}
    names = [name if name in wanted else respelt.get(name.casefold(), name) for name in names]
    return names, data


def header_at(grid: Grid, position: int) -> tuple[Row, Grid]:
    """The names in that row, and the rows below it."""
    names = grid.rows[position]
    data = grid.below(position + 1)
    if not data.rows:
        raise NoTextError(
            f"{grid.name} has no rows below its header. Check that it was saved whole."
        )
    if has_row_names(names, data):
        names = ["", *names]
    return names, data


def empty_table(name: str) -> NoTextError:
    return NoTextError(f"{name} is empty. Check that it was saved or copied whole.")


def filled_cells(row: Row) -> int:
    return len(row) - row.count("")


def named_column(table: str, names: Row, width: int, wanted: str) -> int:
    """The index of the column that the user gave by its name or by its number."""
    matches = [index for index, name in enumerate(names) if name == wanted]
    if not matches:
        matches = [index for index, name in enumerate(names) if key(name) == key(wanted)]
    if len(matches) == 1:
        return matches[0]
    if wanted.isdecimal() and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    hint = "" if matches else did_you_mean(wanted, names)
    raise NotAmongError(
        f"{table} has no single column '{wanted}'.{hint} Give its name, or a number from 1 to "
        f"{width}.",
        choices=names,
    )


def column_label(names: Row, index: int) -> str:
    if index < len(names) and names[index]:
        return f"column '{names[index]}'"
    return f"column {index + 1}"


def some_columns(names: Row, indexes: Sequence[int]) -> str:
    """The first few, by name or else by number."""
    shown = [names[index] if any(names) else str(index + 1) for index in indexes[:COLUMNS_SHOWN]]
    if len(indexes) > COLUMNS_SHOWN:
        shown.append("…")
    return ", ".join(shown)


def are_row_numbers(cells: Row, first: int = 1) -> bool:
    return cells == [str(number) for number in range(first, first + len(cells))]


def is_pandas_header(grid: Grid) -> bool:
    """pandas numbers the columns that have no names: 0,1 or, with an index, ,0,1."""
    header = grid.rows[0]
    if len(header) < 2:
        return False
    if header[0] == "":
        return are_row_numbers(header[1:], first=0)
    has_words = any(cell and not is_number(cell) for row in grid.rows[1:4] for cell in row)
    return has_words and are_row_numbers(header, first=0)


def has_row_names(names: Row, data: Grid) -> bool:
    """R's write.table puts no name above its row names, so every row has one cell more."""
    top = data.top(50)
    if not names or not all(len(row) == len(names) + 1 and row[-1] for row in top.rows):
        return False
    return are_row_numbers(top.column(0)) or data.delimiter in (SPACES, "\t")
