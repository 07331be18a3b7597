"""A table with a text in each row: whether a table is one, and which column holds the texts."""

import re
from collections.abc import Iterable, Iterator, Sequence
from statistics import median
from typing import NamedTuple

from ...errors import WordfreqError
from ..options import ReadOptions
from .grid import MOST_TITLE_ROWS, Row, usual_width
from .headers import COUNTS, TEXTS, WORDS, key, named_column
from .numbers import is_number

SAMPLE_ROWS = 200
_SENTENCE_END = re.compile(r"[.!?…。！？][\"”’')]?(?:\s|$)")
_UNSPACED = re.compile("[\u0e00-\u0eff\u3040-\u9fff]")  # about two of these make a word

NumberedRow = tuple[int, Row]


class TextColumn(NamedTuple):
    names: Row  # of all columns; their numbers if there is no header
    at: int
    first_line: int  # of the rows that are documents


def text_column(name: str, top: Sequence[NumberedRow], options: ReadOptions) -> TextColumn | None:
    """From a table's first rows. None if it is no table of documents."""
    width = usual_width(row for _, row in top)
    # A title, or the details of an export, may stand above the header.
    known = {key(options.text_column)} if options.text_column else TEXTS
    full = [
        at
        for at, (_, row) in enumerate(top[:MOST_TITLE_ROWS])
        if sum(map(bool, row)) >= min(width, 2)
    ]
    named = (
        at for at in full if known & {*map(key, top[at][1])} and not any(map(is_number, top[at][1]))
    )
    top = top[next(named, full[0] if full else 0) :]
    if not top:
        return None
    (line, first), rest = top[0], [row for _, row in top[1:]]
    names = [cell.strip() for cell in first]
    if rest and all(len(row) == len(names) + 1 and row[0].isdecimal() for row in rest):
        names = ["", *names]  # R puts no name above its row names
    is_header = not any(len(cell.split()) > 3 or _SENTENCE_END.search(cell + " ") for cell in names)
    is_header &= bool({*map(key, names)} & TEXTS) or not any(map(is_number, names))
    wanted = options.text_column
    if not is_header and (not wanted or wanted.isdecimal()):
        names, rest, line = [str(n + 1) for n in range(len(first))], [first, *rest], line - 1
    if wanted:
        return TextColumn(names, named_column(name, names, len(names), wanted), line + 1)
    at = choose_text(name, names, rest, options)
    return None if at is None else TextColumn(names, at, line + 1)


def choose_text(name: str, names: Row, rows: Sequence[Row], options: ReadOptions) -> int | None:
    """Raises where the rows may as well be items with counts, or several columns hold text."""
    insists = options.format == "documents"
    wants_a_table = options.count_column or options.word_column or options.expected_columns
    if not insists and (wants_a_table or options.format in ("table", "spectrum")):
        return None
    keys = [key(column.rpartition(".")[2]) for column in names]
    columns = (
        [row[at] for row in rows if at < len(row) and row[at].strip()] for at in range(len(keys))
    )
    has_words = bool({"word", "token", "form"} & {*keys})
    has_counts = bool((COUNTS if has_words else COUNTS - {"wordcount"}) & {*keys})
    if has_words and {"pos", "tag", "upos", "xpos"} & {*keys} and not has_counts and not insists:
        raise WordfreqError(
            f"{name} seems to have a token in each row. Name their column with --text-column, or "
            "if it is a word list, its counts with --count-column."
        )
    kinds = [_kind(*column, has_counts) for column in zip(keys, columns, strict=True)]
    named, running = (
        [at for at, k in enumerate(kinds) if k == kind] for kind in ("named", "running")
    )
    found = [at for at in named if keys[at] == "text"] or named or running
    if len(found) == 1:
        return found[0]
    if found:
        listed = ", ".join(names[at] for at in found)
        raise WordfreqError(
            f"{name} has several columns of text ({listed}). Name one with --text-column."
        )
    if insists or ("phrases" in kinds and names[0] == "1"):
        raise WordfreqError(
            f"{name} may hold texts, or the names of items. Name the texts with --text-column, or "
            "the counts with --count-column."
        )
    return None


def _kind(name: str, cells: Sequence[str], beside_counts: bool) -> str | None:
    """Text by its name; running text; or phrases, which may be titles."""
    lengths = [max(len(cell.split()), len(_UNSPACED.findall(cell)) // 2) for cell in cells] or [0]
    words, are_ngrams = median(lengths), len(set(lengths)) == 1
    is_plainly_named = name.endswith(("text", "review", "body")) and not beside_counts
    is_named = words > 1 if is_plainly_named else name in TEXTS and words > 3
    if is_named and not (are_ngrams and beside_counts):
        return "named"
    if words < 4 or beside_counts or name in WORDS:
        return None
    are_sentences = 2 * sum(bool(_SENTENCE_END.search(cell)) for cell in cells) > len(cells)
    if words >= 20 or (are_sentences and name != "title"):
        return "running"
    return None if are_ngrams else "phrases"


def texts_in(
    name: str, rows: Iterable[NumberedRow], column: TextColumn
) -> Iterator[tuple[str, str, dict[str, str]]]:
    """Each row's name, text and metadata."""
    names, at, first_line = column
    for line, row in rows:
        if line < first_line or row == ["```"]:
            continue
        if len(row) <= at or any(row[len(names) :]):
            raise WordfreqError(
                f"{name}, row {line}: it has {len(row)} cells where the table has {len(names)}. "
                "Put quotation marks around a cell that holds the separator or a line break."
            )
        metadata = {names[i]: cell.strip() for i, cell in enumerate(row[: len(names)]) if i != at}
        # R writes a missing text as NA.
        yield f"{name}/row {line}", "" if row[at] == "NA" else row[at], metadata
