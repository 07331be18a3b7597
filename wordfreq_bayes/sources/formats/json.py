"""JSON and JSON Lines: documents, or counts. JSON Lines is read line by line."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from ...errors import NoTextError, WordfreqError
from ..options import ReadOptions
from ..raw.blob import Blob
from ..raw.spans import whole_lines
from ..tables.grid import Grid, Row
from ..tables.numbers import cell_text
from .documents import LONGEST_NAME_WORDS, SAMPLE_DOCUMENTS, choose_text
from .format import Document, Format

Record = dict[str, str]
NumberedRecord = tuple[int, Record]

DEEPEST_FIELD = 5  # objects that lie deeper in a record are left out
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
    later = _records(blob)
    top = list(islice(later, SAMPLE_DOCUMENTS))
    names = list(dict.fromkeys(name for _, record in top for name in record))
    if not names:
        raise NoTextError(
            f"{blob.name} holds no documents or counts. Check that it is the right file."
        )
    text = choose_text(blob.name, names, [_cells(record, names) for _, record in top], options)
    records = chain(top, later)
    if text is not None:
        yield from _documents(blob.name, records, names[text])
    elif names == ["text"]:
        yield from _documents(blob.name, records, "text")
    else:
        blob.require_parsable()
        yield Document(blob.name, _grid(blob.name, records, names))


def _cells(record: Record, names: Row) -> Row:
    return [record.get(name, "") for name in names]


def _grid(name: str, records: Iterable[NumberedRecord], names: Row) -> Grid:
    """The records as a table, under a header that stands on no line of the file."""
    rows = [names]
    lines = [0]
    for line, record in records:
        rows.append(_cells(record, names))
        lines.append(line)
    return Grid(name, rows, lines, delimiter=None)


def _documents(name: str, records: Iterable[NumberedRecord], field: str) -> Iterator[Document]:
    choices = {"text_column": field}
    lacking = []
    for line, record in records:
        if field in record:
            text = record.pop(field)
            yield Document(f"{name}/row {line}", text, record, choices=choices, is_part=True)
        else:
            lacking.append(line)
    if lacking:
        warning = (
            f"{name}: {len(lacking):,} records have no '{field}', the first in row {lacking[0]:,}."
        )
        yield Document(name, "", warnings=[warning], choices=choices, is_part=True, continues=True)


def _records(blob: Blob) -> Iterator[NumberedRecord]:
    """Numbered by their line in JSON Lines, and else by their place."""
    values = _values(blob)
    first_two = list(islice(values, 2))
    rows: Iterable[tuple[int, Any]]
    if len(first_two) == 1:
        _, whole_file = first_two[0]
        rows = enumerate(_rows(whole_file), 1)
    else:
        rows = chain(first_two, values)
    for number, row in rows:
        for inner in _inner_records(row):
            yield number, _flat(_as_object(inner))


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
    if len(mapping) < len(pairs) and all(_is_number(value) for _, value in pairs):
        return [{"word": word, "count": count} for word, count in pairs]
    return mapping


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _is_list_of_objects(value: Any) -> bool:
    return isinstance(value, list) and len(value) > 0 and isinstance(value[0], dict)


def _is_text(value: Any) -> bool:
    return isinstance(value, str) and len(value.split()) > LONGEST_NAME_WORDS


def _rows(value: Any) -> Iterable[Any]:
    """The records in a whole file's value, however it is laid out."""
    if isinstance(value, list):
        return value
    if not isinstance(value, dict):
        return [value]
    members = list(value.values())
    if all(map(_is_number, members)):
        name = "value" if all(key.isdecimal() for key in value) else "word"
        return ({name: key, "count": count} for key, count in value.items())
    if isinstance(value.get("counts"), dict):  # as `wordfreq count --json` prints
        return _rows(value["counts"])
    if value.keys() >= {"columns", "data"}:  # pandas' "split"
        return (dict(zip(map(str, value["columns"]), row, strict=False)) for row in value["data"])
    tables = [member for member in members if _is_list_of_objects(member)]
    if len(tables) == 1 and not isinstance(value.get("text"), str):
        return tables[0]
    if all(isinstance(member, list) and len(member) == len(members[0]) for member in members):
        # Each member is a column.
        return (dict(zip(value, row, strict=True)) for row in zip(*members, strict=True))
    if all(isinstance(member, dict) for member in members):
        return _rows_of_objects(value)
    if all(map(_is_text, members)) and "text" not in value:
        return ({"id": key, "text": text} for key, text in value.items())
    return [value]


def _rows_of_objects(objects: dict[str, dict[str, Any]]) -> Iterable[Any]:
    """An object of objects is a wrapper, or columns by their name, or records by their id."""
    first = next(iter(objects.values()))
    if len(objects) == 1:
        return _rows(first)
    if all(key.isdecimal() for key in first):  # columns, as pandas writes by default
        return ({name: column.get(key) for name, column in objects.items()} for key in first)
    return ({"id": key} | record for key, record in objects.items())


def _inner_records(value: Any) -> list[Any]:
    """A page of an API's results, or a conversation, is the records that it holds."""
    if isinstance(value, dict):
        for name in ("data", "messages"):
            if _is_list_of_objects(value.get(name)):
                return value[name]
    return [value]


def _as_object(row: Any) -> dict[str, Any]:
    """Give names to a bare count, a bare text, or a pair such as ["the", 12]."""
    if isinstance(row, dict):
        return row
    if isinstance(row, list) and len(row) == 2 and _is_number(row[1]):
        item, count = row
        name = "value" if _is_number(item) else "word"
        return {name: item, "count": count}
    if _is_number(row):
        return {"count": row}
    return {"text": row}


def _flat(fields: dict[str, Any], prefix: str = "") -> Record:
    """A record's fields as text. An inner object's are named with a dot."""
    record: Record = {}
    for name, value in fields.items():
        if isinstance(value, str):
            record[prefix + name] = value
        elif isinstance(value, dict):
            if prefix.count(".") < DEEPEST_FIELD:
                record |= _flat(value, f"{prefix}{name}.")
        elif isinstance(value, list):
            if all(isinstance(part, str) for part in value):
                record[prefix + name] = " ".join(value)
        else:
            record[prefix + name] = cell_text(value)
    return record


JSON = Format(name="json", label="JSON", claims=_claims, read=_read, options=("text_column",))
