"""A table with a text in each row: whether a table is one, and which column holds the texts.

Saved as text, it is read row by row, so it may be of any size. Workbooks and JSON are judged by
the same rules.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum, auto
from statistics import median
from typing import NamedTuple

from ...errors import NoTextError, WordfreqError
from ..options import ReadOptions
from ..raw.blob import Blob
from ..tables.delimited import stream_rows, with_its_quoting
from ..tables.grid import MOST_TITLE_ROWS, Grid, NumberedRow, Row, usual_width
from ..tables.headers import (
    COUNTS,
    LONGEST_NAME_WORDS,
    TEXTS,
    WORDS,
    filled_cells,
    key,
    named_column,
)
from ..tables.numbers import MISSING, is_number, mostly_numbers
from ..tables.sniff import Holding, find_dialect, sample_lines, sample_rows
from .format import Document, Format

SAMPLE_DOCUMENTS = 200
LONGEST_NAME_CHARACTERS = 29
PARAGRAPH_WORDS = 20  # so many are running text, even with no full stop
_SENTENCE_END = re.compile(r"[.!?…。！？][\"”’')]?(?:\s|$)")
_UNSPACED = re.compile("[\u0e00-\u0eff\u3040-\u9fff]")  # about two of these make a word
# An id with a letter and a digit, then a tab. A bare number is no word, so verses stay one text.
_ID_AND_TAB = re.compile(r"(?=\S*\d)(?=\S*[^\W\d_])\S+\t")
MOST_FURTHER_HEADERS = 2
_TOKEN_COLUMNS = {"word", "token", "form"}
_TAG_COLUMNS = {"pos", "tag", "upos", "xpos"}


class TextColumn(NamedTuple):
    names: Row  # of all columns; their numbers if there is no header
    at: int
    first_line: int  # of the rows that are documents
    warnings: Sequence[str] = ()


class _Kind(Enum):
    """What a column seems to hold."""

    NAMED_TEXT = auto()  # the header says so
    RUNNING_TEXT = auto()
    PHRASES = auto()  # short texts, or titles
    OTHER = auto()


def _claims(blob: Blob, options: ReadOptions) -> bool:
    if options.text_column:
        return True
    is_a_table = blob.suffix in (".csv", ".tsv", ".tab") or _opens_with_a_header(blob)
    if not is_a_table and (options.names_a_part or not _has_an_id_on_each_line(blob)):
        return False
    top = sample_rows(blob, find_dialect(blob, Holding.TEXTS))
    return text_column(top, options) is not None


def _opens_with_a_header(blob: Blob) -> bool:
    first_line = blob.opening(1000).lstrip().partition("\n")[0]
    names = re.split(r"[,;\t|]", first_line)
    if len(names) < 2 or max(map(len, names)) > LONGEST_NAME_CHARACTERS:
        return False
    return _names_any(names, TEXTS)


def _has_an_id_on_each_line(blob: Blob) -> bool:
    if b"\t" not in blob.read(0, 1000):  # a quick answer for most texts
        return False
    has_id = [bool(_ID_AND_TAB.match(line)) for line in sample_lines(blob)]
    title_lines = has_id.count(False)
    return title_lines < min(len(has_id) / 2, MOST_TITLE_ROWS) and all(has_id[title_lines:])


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    dialect = with_its_quoting(blob, find_dialect(blob, Holding.TEXTS))
    column = text_column(sample_rows(blob, dialect), options)
    if column is None:
        raise NoTextError(f"{blob.name} has no column of texts. Name it with --text-column.")
    yield from documents_of(blob.name, stream_rows(blob, dialect), column)


def documents_of(table: str, rows: Iterable[NumberedRow], column: TextColumn) -> Iterator[Document]:
    """A document for each row, with the other cells as its metadata."""
    names = column.names
    choices = {"text_column": names[column.at]}
    warnings = column.warnings
    for line, row in rows:
        if line < column.first_line:
            continue
        if len(row) <= column.at or any(row[len(names) :]):
            raise WordfreqError(
                f"{table}, row {line}: it has {len(row)} cells where the table has {len(names)}. "
                "Put quotation marks around a cell that holds the separator or a line break."
            )
        text = row[column.at]
        if text == "NA":  # as R writes a missing text
            text = ""
        cells = enumerate(row[: len(names)])
        metadata = {names[index]: cell for index, cell in cells if index != column.at}
        yield Document(f"{table}/row {line}", text, metadata, warnings, choices, is_part=True)
        warnings = ()


def text_column(grid: Grid, options: ReadOptions) -> TextColumn | None:
    """From a table's first rows. None if it is no table of documents."""
    if not grid.rows:
        return None
    wanted = options.text_column
    top = _below_titles(grid.top(SAMPLE_DOCUMENTS), wanted)
    names, *rows = top.rows
    first_line = top.lines[0] + 1
    if rows and all(len(row) == len(names) + 1 and row[0].isdecimal() for row in rows):
        names = ["", *names]  # R puts no name above its row names
    warnings = []
    is_wanted_by_name = bool(wanted and not wanted.isdecimal())
    if not is_wanted_by_name and not _is_header(names, rows):
        names = [str(index + 1) for index in range(len(top.rows[0]))]
        rows = list(top.rows)
        first_line = top.lines[0]
    else:
        warnings = list(_further_headers(names, top.below(1)))
    index = choose_text(grid.name, names, rows, options)
    return None if index is None else TextColumn(names, index, first_line, warnings)


def _further_headers(names: Row, data: Grid) -> Iterator[str]:
    """A survey's export may have the questions, and more, in rows below its header."""
    later = data.below(MOST_FURTHER_HEADERS)
    if len(later.rows) < 2:
        return
    columns = [later.column(index) for index in range(len(names))]
    for line, row in data.top(MOST_FURTHER_HEADERS).numbered_rows():
        lacks_its_id = not row[0] and all(map(is_number, columns[0]))
        if lacks_its_id or any(map(_is_heading, row, names, columns)):
            yield (
                f"{data.name}, row {line} was counted, but may be part of the header. If it is, "
                "remove it and any other row between the header and the first document."
            )
            return


def _is_heading(cell: str, name: str, below: Row) -> bool:
    """Whether a cell repeats its column's name, or is a word above numbers."""
    if cell.lower() in MISSING or cell in below or any(map(str.isdigit, cell)):
        return False
    return key(cell) == key(name) or all(map(is_number, below))


def _below_titles(top: Grid, wanted: str | None) -> Grid:
    """A title, or the details of an export, may stand above the header."""
    known = frozenset([key(wanted)]) if wanted else TEXTS
    fewest_cells = min(usual_width(top.rows), 2)
    rows = top.rows[:MOST_TITLE_ROWS]
    full = [position for position, row in enumerate(rows) if filled_cells(row) >= fewest_cells]
    for position in full:
        if _names_any(rows[position], known) and not any(map(is_number, rows[position])):
            return top.below(position)
    return top.below(full[0]) if full else top


def _names_any(row: Row, keys: frozenset[str]) -> bool:
    return any(key(cell) in keys for cell in row)


def _is_header(row: Row, below: Sequence[Row]) -> bool:
    if _heads_longer_texts(row, below):  # even beside a heading such as "How old are you?"
        return True
    if any(len(cell.split()) > LONGEST_NAME_WORDS or _SENTENCE_END.search(cell) for cell in row):
        return False
    if _names_any(row, TEXTS):
        return True
    is_an_id = bool(below) and _without_digits(row[0]) == _without_digits(below[0][0]) != row[0]
    return not is_an_id and not any(map(is_number, row))


def _heads_longer_texts(row: Row, below: Sequence[Row]) -> bool:
    for at, name in enumerate(row):
        lengths = [len(cells[at].split()) for cells in below if at < len(cells)]
        if key(name) in TEXTS and lengths and median(lengths) > LONGEST_NAME_WORDS:
            return True
    return False


def _without_digits(cell: str) -> str:
    return re.sub(r"\d", "", cell)


def choose_text(table: str, names: Row, rows: Sequence[Row], options: ReadOptions) -> int | None:
    """The index of the column of texts, if there is one.

    Raises where the rows may as well be items with counts, or several columns hold text.
    """
    if options.text_column:
        return named_column(table, names, len(names), options.text_column)
    insists = options.format == "documents"
    if wants_counts(options) and not insists:
        return None
    keys = [key(name.rpartition(".")[2]) for name in names]  # JSON nests names with a dot
    # In a matrix, "word" may head the counts of that word.
    has_tokens = any(
        name in _TOKEN_COLUMNS and not mostly_numbers(_filled(rows, index))
        for index, name in enumerate(keys)
    )
    # With no words beside it, word_count is the length of a text.
    count_keys = COUNTS if has_tokens else COUNTS - {"wordcount"}
    has_counts = not count_keys.isdisjoint(keys)
    if has_tokens and not _TAG_COLUMNS.isdisjoint(keys) and not has_counts and not insists:
        raise WordfreqError(
            f"{table} seems to have a token in each row. Name their column with --text-column, or "
            "say --count-column none. If it is a word list, name its counts with --count-column."
        )

    kinds = [_kind(name, _filled(rows, index), has_counts) for index, name in enumerate(keys)]
    candidates = _likeliest_texts(names, keys, kinds)
    if len(candidates) == 1:
        return candidates[0]
    if candidates:
        listed = ", ".join(names[index] for index in candidates)
        raise WordfreqError(
            f"{table} has several columns of text ({listed}). Name one with --text-column."
        )
    has_no_header = names[0] == "1"
    if insists or (has_no_header and _Kind.PHRASES in kinds):
        raise WordfreqError(
            f"{table} may hold texts, or the names of items. Name the texts with --text-column, or "
            "the counts with --count-column."
        )
    return None


def _likeliest_texts(names: Row, keys: Row, kinds: Sequence[_Kind]) -> list[int]:
    """A nested field, such as a quoted post, never wins over a text of the record's own."""
    named = [index for index, kind in enumerate(kinds) if kind is _Kind.NAMED_TEXT]
    running = [index for index, kind in enumerate(kinds) if kind is _Kind.RUNNING_TEXT]
    called_text = [index for index in named if keys[index] == "text"]
    best = called_text or named or running
    own = [index for index in named + running if "." not in names[index]]
    return [index for index in best if index in own] or own + best


def wants_counts(options: ReadOptions) -> bool:
    names_columns = bool(options.count_column or options.word_column or options.expected_columns)
    return names_columns or options.format in ("table", "spectrum", "matrix")


def _filled(rows: Sequence[Row], index: int) -> list[str]:
    return [row[index] for row in rows if index < len(row) and row[index].strip()]


def _kind(name: str, cells: Sequence[str], beside_counts: bool) -> _Kind:
    if not cells:
        return _Kind.OTHER
    lengths = [max(len(cell.split()), len(_UNSPACED.findall(cell)) // 2) for cell in cells]
    usual_words = median(lengths)
    are_ngrams = len(set(lengths)) == 1
    if name.endswith(("text", "review", "body")) and not beside_counts:
        is_named = usual_words > 1
    else:
        is_named = name in TEXTS and usual_words > LONGEST_NAME_WORDS
    if is_named and not (are_ngrams and beside_counts):
        return _Kind.NAMED_TEXT
    if usual_words < LONGEST_NAME_WORDS + 1 or beside_counts or name in WORDS:
        return _Kind.OTHER
    sentences = [cell for cell in cells if _SENTENCE_END.search(cell)]
    are_sentences = len(sentences) > len(cells) / 2 and name != "title"
    if are_sentences or usual_words >= PARAGRAPH_WORDS:
        return _Kind.RUNNING_TEXT
    return _Kind.OTHER if are_ngrams else _Kind.PHRASES


DOCUMENTS = Format(
    name="documents",
    label="a table of documents",
    claims=_claims,
    read=_read,
    options=("text_column",),
)
