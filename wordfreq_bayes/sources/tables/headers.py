"""The column names that count tables use, and finding the row that holds them."""

import re

from ...errors import WordfreqError, did_you_mean
from .grid import MOST_TITLE_ROWS, Grid, Row
from .numbers import MISSING, is_number

COUNTS = frozenset([
    "count", "counts", "freq", "freqs", "frequency", "frequencies", "f", "n", "rawfrequency",
    "rawfreq", "absolutefrequency", "wordcount", "occurrences", "hits", "anzahl", "häufigkeit",
    "fréquence", "frecuencia",
])  # fmt: skip
WORDS = frozenset([
    "word", "words", "type", "term", "token", "feature", "lemma", "wordform", "form", "wort", "mot",
    "palabra",
])  # fmt: skip
TEXTS = frozenset([
    "text", "texts", "fulltext", "body", "content", "contents", "review", "reviewtext", "sentence",
    "paragraph", "abstract", "document", "tweet", "message", "comment", "utterance", "transcript",
    "speech", "lyrics", "essay", "article", "post", "selftext", "texte", "texto", "testo",
])  # fmt: skip
NAMES = WORDS | {"item", "name", "label", "species", "id", "key"}
ROW_NUMBERS = frozenset(["", "rank", "row", "index", "no", "nr", "unnamed0", "rownames"])
# Columns whose names end so are never the counts, unless the user names them.
NOT_COUNTS = ("year", "date", "rating", "stars", "docid", "userid", "timestamp")
# A spectrum's two columns: a count, and how many items have it.
SPECTRUM_VALUES = frozenset(["m", "degree"])
SPECTRUM_SIZES = COUNTS | {"vm"}


def key(cell: str) -> str:
    """A column's name, less its case, spacing and punctuation."""
    return re.sub(r"[\W_]", "", cell.lower())


def known_header(grid: Grid, also: str | None = None) -> int | None:
    """The row that names a column of counts. ``also`` is the user's name for that column."""
    wanted = SPECTRUM_SIZES | ({key(also)} if also and key(also) else set())
    found, data_rows = None, 0
    for at, row in enumerate(grid.rows[:MOST_TITLE_ROWS]):
        keys = {key(cell) for cell in row}
        numbers = any(map(is_number, row))
        # "count,12" is a row about the word "count", and "n,NA" one that lacks its number.
        if keys & wanted and (keys & NAMES and len(keys) > 2 if numbers else not _has_gap(row)):
            if data_rows <= 3 or keys & NAMES:
                found = at
        elif found is not None:
            break
        else:
            data_rows += numbers
    return found


def named_column(table: str, names: Row, width: int, wanted: str) -> int:
    matches = [i for i, name in enumerate(names) if name == wanted] or [
        i for i, name in enumerate(names) if key(name) == key(wanted)
    ]
    if len(matches) == 1:
        return matches[0]
    if wanted.isdecimal() and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    hint = "" if matches else did_you_mean(wanted, names)
    raise WordfreqError(
        f"{table} has no single column '{wanted}'.{hint} Give its name, or a number from 1 to "
        f"{width}."
    )


def are_row_numbers(cells: Row) -> bool:
    return cells == [str(number) for number in range(1, len(cells) + 1)]


def is_pandas_header(grid: Grid) -> bool:
    """pandas numbers the columns that have no names: 0,1 or, with an index, ,0,1."""
    first = grid.rows[0][grid.rows[0][0] == "" :]
    has_words = any(cell and not is_number(cell) for row in grid.rows[1:4] for cell in row)
    is_numbering = bool(first) and first == [str(number) for number in range(len(first))]
    return is_numbering and len(grid.rows[0]) > 1 and (has_words or grid.rows[0][0] == "")


def has_row_names(names: Row, data: Grid) -> bool:
    """R's write.table puts no name above its row names, so every row has one cell more."""
    longer = all(len(row) == len(names) + 1 and row[-1] for row in data.rows[:50])
    numbered = are_row_numbers(data.column(0, 50))
    return bool(names) and longer and (numbered or data.delimiter in (" ", "\t"))


def _has_gap(row: Row) -> bool:
    return len(row) == 2 and row[1].lower() in MISSING
