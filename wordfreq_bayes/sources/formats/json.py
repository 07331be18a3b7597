"""JSON and JSON Lines: documents, or counts. JSON Lines is read line by line."""

import json
import re
from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import Any

from ...errors import NoTextError, WordfreqError
from ..options import ReadOptions
from ..raw.blob import Blob
from ..raw.spans import whole_lines
from ..tables.grid import Grid, Row
from ..tables.headers import COUNTS, NO_COLUMN, TEXTS, are_row_numbers, key, some_columns
from ..tables.records import Record, is_numeric, records_of, rows_of
from .documents import SAMPLE_DOCUMENTS, choose_text, wants_counts
from .format import Document, Format

NumberedRecord = tuple[int, Record]

BLOCK_RECORDS = 20_000
LEAST_SHARE_OF_TEXT = 0.1  # of a file, below which a field may be only a note on it
_OPENS_AN_OBJECT = r'\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:'
_OPENS_A_LIST = r'\s*\[\s*(?:\[\s*)?(?:"[^"\n]*"|\d+)\s*,\s*["\d]'
_OPENING = re.compile(f"{_OPENS_AN_OBJECT}|{_OPENS_A_LIST}")


def _claims(blob: Blob, options: ReadOptions) -> bool:
    if blob.suffix in (".json", ".jsonl", ".ndjson"):
        return True
    opening = blob.read(0, 1000).decode(errors="ignore").removeprefix("\ufeff")
    if not _OPENING.match(opening):
        return False
    # Prose may begin like a list, as in "[1, 2] show that", but it does not end like one.
    ending = blob.read(max(blob.size - 100, 0), blob.size).rstrip()
    return "{" in opening[:20] or ending.endswith((b"]", b"}"))


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    later = _records(blob, options.text_column)
    top = list(islice(later, SAMPLE_DOCUMENTS))
    names = list(dict.fromkeys(name for _, record in top for name in record))
    if not names:
        raise NoTextError(
            f"{blob.name} holds no documents or counts. Check that it is the right file."
        )
    text = choose_text(blob.name, names, [_cells(record, names) for _, record in top], options)
    if text is None and names == ["text"] and options.count_column != NO_COLUMN:
        text = 0
    records = chain(top, later)
    if text is not None:
        yield from _documents(blob, records, names[text], is_guessed=not options.text_column)
        return
    if not wants_counts(options):
        _require_a_table(blob.name, names, len(top))
    grid = _grid(blob, records, names)
    later.close()  # which frees what it has parsed
    yield Document(blob.name, grid)


def _require_a_table(name: str, names: Row, records: int) -> None:
    """In a lone or nested record, a number that is not called a count may be anything."""
    has_counts = any(key(field.rpartition(".")[2]) in COUNTS for field in names)
    is_flat = not any("." in field for field in names)
    if not has_counts and not (is_flat and records > 1):
        raise NoTextError(
            f"{name} is JSON of a layout that is not understood, with the fields "
            f"{some_columns(names, range(len(names)))}. Name one with --text-column or "
            "--count-column, or save a record for each text or word."
        )


def _cells(record: Record, names: Row) -> Row:
    return [record.get(name, "") for name in names]


def _grid(blob: Blob, records: Iterable[NumberedRecord], names: Row) -> Grid:
    """The first block of a table. The others are read when asked for, even once it is closed."""
    blob.require_parsable()
    first = list(islice(records, BLOCK_RECORDS))
    # The header stands on no line of the file. Fields that are only numbered need none.
    header = [] if are_row_numbers(names) else [(0, dict(zip(names, names, strict=True)))]
    grid = _block(blob.name, header + first, names)
    if len(first) < BLOCK_RECORDS:
        return grid
    return replace(grid, rest=partial(_later_blocks, Blob.of(blob.name, blob.read_whole()), names))


def _later_blocks(blob: Blob, names: Row) -> Iterator[Grid]:
    records = islice(_records(blob, None), BLOCK_RECORDS, None)
    while block := list(islice(records, BLOCK_RECORDS)):
        yield _block(blob.name, block, names)


def _block(name: str, records: list[NumberedRecord], names: Row) -> Grid:
    rows = [_cells(record, names) for _, record in records]
    return Grid(name, rows, [line for line, _ in records], delimiter=None)


def _documents(
    blob: Blob, records: Iterable[NumberedRecord], field: str, is_guessed: bool
) -> Iterator[Document]:
    name = blob.name
    choices = {"text_column": field}
    lacking = []
    characters = 0
    for line, record in records:
        if field in record:
            text = record.pop(field)
            characters += len(text)
            yield Document(f"{name}/row {line}", text, record, choices=choices, is_part=True)
        else:
            lacking.append(line)
    warnings = []
    if lacking:
        warnings.append(
            f"{name}: {len(lacking):,} records have no '{field}', the first in row {lacking[0]:,}."
        )
    is_called_a_text = key(field.rpartition(".")[2]) in TEXTS
    if is_guessed and not is_called_a_text and characters < LEAST_SHARE_OF_TEXT * blob.size:
        warnings.append(
            f"{name}: only '{field}' was counted, which is a small part of the JSON. If that is "
            "right, --text-column says so; if not, save a record for each text."
        )
    if warnings:
        yield Document(name, "", warnings=warnings, choices=choices, is_part=True, continues=True)


def _records(blob: Blob, text_field: str | None) -> Generator[NumberedRecord, None, None]:
    """Numbered by their line in JSON Lines, and else by their place."""
    values = _values(blob)
    first_two = list(islice(values, 2))
    rows: Iterable[tuple[int, Any]]
    if len(first_two) == 1:
        _, whole_file = first_two[0]
        rows = enumerate(rows_of(whole_file, text_field), 1)
    else:
        rows = chain(first_two, values)
    for number, row in rows:
        for record in records_of(row, text_field):
            yield number, record


def _values(blob: Blob) -> Iterator[tuple[int, Any]]:
    """Each line's value; or the file's one value, if its first line is none by itself."""
    lines = (line for part in whole_lines(blob) for line in part[:-1].split("\n"))
    is_first = True
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            # The hook is slow, and only a file's one value can be a mapping of counts.
            value = json.loads(line, object_pairs_hook=_object if is_first else None)
        except (ValueError, RecursionError) as error:
            if is_first:
                yield 1, _one_value(blob)
                return
            raise _invalid(blob.name, number, error) from error
        yield number, value
        is_first = False


def _one_value(blob: Blob) -> Any:
    content = blob.read_whole()
    try:
        return json.loads(content, object_pairs_hook=_object)
    except (ValueError, RecursionError) as error:
        raise _invalid(blob.name, getattr(error, "lineno", 1), error) from error


def _invalid(name: str, line: int, error: Exception) -> WordfreqError:
    cause = getattr(error, "msg", "too deep, or a number too long")
    return WordfreqError(
        f"{name}, line {line:,} is not valid JSON ({cause}). Mend it, or say --format text."
    )


def _object(pairs: list[tuple[str, Any]]) -> Any:
    """A word that comes twice must not lose its first count."""
    mapping = dict(pairs)
    if len(mapping) < len(pairs) and all(is_numeric(value) for _, value in pairs):
        return [{"word": word, "count": count} for word, count in pairs]
    return mapping


JSON = Format(name="json", label="JSON", claims=_claims, read=_read, options=("text_column",))
