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
from ..tables.documents import SAMPLE_ROWS, choose_text
from ..tables.grid import Grid
from ..tables.headers import named_column
from ..tables.numbers import cell_text
from .format import Document, Format

Record = dict[str, str]
_OPENING = re.compile(
    r'\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:|\s*\[\s*(?:\[\s*)?(?:"[^"\n]*"|\d+)\s*,\s*["\d]'
)


def _claims(blob: Blob, options: ReadOptions) -> bool:
    opening = blob.read(0, 1000).decode(errors="ignore").removeprefix("\ufeff")
    if blob.suffix in (".json", ".jsonl", ".ndjson"):
        return True
    closes = blob.read(max(blob.size - 100, 0), blob.size).rstrip().endswith((b"]", b"}"))
    return bool(_OPENING.match(opening)) and (closes or "{" in opening[:20])


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    values = _values(blob)
    first = list(islice(values, 2))
    rows = chain(first, values) if first[1:] else enumerate(_rows(first[0][1]) if first else (), 1)
    records = ((line, _flat(row)) for line, value in rows for row in _inner_records(value))
    top = list(islice(records, SAMPLE_ROWS))
    if not (names := list(dict.fromkeys(name for _, record in top for name in record))):
        raise NoTextError(
            f"{blob.name} holds no documents or counts. Check that it is the right file."
        )
    if wanted := options.text_column:
        at: int | None = named_column(blob.name, names, len(names), wanted)
    else:
        cells = [[record.get(name, "") for name in names] for _, record in top]
        at = choose_text(blob.name, names, cells, options)
    if at is not None or names == ["text"]:
        yield from _documents(blob.name, chain(top, records), names[at or 0])
        return
    blob.require_parsable()
    lines, all_records = zip(*chain(top, records), strict=True)
    cells = [[record.get(name, "") for name in names] for record in all_records]
    yield Document(blob.name, Grid(blob.name, [names, *cells], [0, *lines], delimiter=None))


def _documents(name: str, records: Iterable[tuple[int, Record]], field: str) -> Iterator[Document]:
    choices, lacking = {"text_column": field}, []
    for line, record in records:
        if field in record:
            yield Document(
                f"{name}/row {line}", record.pop(field), record, (), choices, is_part=True
            )
        else:
            lacking.append(line)
    if lacking:
        warning = (
            f"{name}: {len(lacking):,} records have no '{field}', the first in row {lacking[0]:,}."
        )
        yield Document(name, "", warnings=[warning], choices=choices, is_part=True, continues=True)


def _values(blob: Blob) -> Iterator[tuple[int, Any]]:
    """Each line's value; or the file's one value, if its first line is none by itself."""
    lines = enumerate((line for part in whole_lines(blob) for line in part[:-1].split("\n")), 1)
    number, is_first = 0, True
    try:
        for number, line in lines:
            if line.strip():
                yield number, json.loads(line, object_pairs_hook=_object if is_first else None)
                is_first = False
    except (ValueError, RecursionError) as error:
        fault = error
    else:
        return
    try:
        if is_first:
            yield 1, json.loads(blob.read_whole(), object_pairs_hook=_object)
            return
    except (ValueError, RecursionError) as error:
        number, fault = getattr(error, "lineno", 1), error
    cause = getattr(fault, "msg", "too deep, or a number too long")
    raise WordfreqError(
        f"{blob.name}, line {number:,} is not valid JSON ({cause}). Mend it, or say --format text."
    )


def _object(pairs: list[tuple[str, Any]]) -> Any:
    """A word that comes twice must not lose its first count."""
    is_counts = len(found := dict(pairs)) < len(pairs) and all(_is_number(v) for _, v in pairs)
    return [{"word": word, "count": count} for word, count in pairs] if is_counts else found


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _rows(value: Any) -> Iterable[Any]:
    """The records in a whole file's value, however it is laid out."""
    if not isinstance(value, dict):
        return value if isinstance(value, list) else [value]
    inner = list(value.values())
    if all(map(_is_number, inner)):
        name = "value" if all(key.isdecimal() for key in value) else "word"
        return ({name: key, "count": count} for key, count in value.items())
    if isinstance(value.get("counts"), dict):  # as `wordfreq count --json` prints
        return _rows(value["counts"])
    if value.keys() >= {"columns", "data"}:  # pandas' "split"
        return (dict(zip(map(str, value["columns"]), row, strict=False)) for row in value["data"])
    tables = [v for v in inner if isinstance(v, list) and v and isinstance(v[0], dict)]
    if len(tables) == 1 and not isinstance(value.get("text"), str):
        return tables[0]
    if all(isinstance(v, list) and len(v) == len(inner[0]) for v in inner):  # by columns
        return (dict(zip(value, row, strict=True)) for row in zip(*inner, strict=True))
    if all(isinstance(v, dict) for v in inner):
        if len(inner) == 1:
            return _rows(inner[0])
        if all(key.isdecimal() for key in inner[0]):  # by columns, as pandas writes by default
            return ({name: column.get(key) for name, column in value.items()} for key in inner[0])
        return ({"id": key} | record for key, record in value.items())
    if all(isinstance(v, str) and len(v.split()) > 3 for v in inner) and "text" not in value:
        return ({"id": key, "text": text} for key, text in value.items())
    return [value]


def _inner_records(value: Any) -> list[Any]:
    """A page of an API's results, or a conversation, is the records that it holds."""
    lists = (value.get(name) for name in ("data", "messages")) if isinstance(value, dict) else ()
    return next((v for v in lists if isinstance(v, list) and v and isinstance(v[0], dict)), [value])


def _flat(row: Any, prefix: str = "") -> Record:
    """A record's fields as text. An inner object's are named with a dot."""
    if not isinstance(row, dict):
        is_pair = isinstance(row, list) and len(row) == 2 and _is_number(row[1])
        names = ("value" if _is_number(row[0]) else "word", "count") if is_pair else ()
        row = (
            dict(zip(names, row, strict=True))
            if is_pair
            else {"count" if _is_number(row) else "text": row}
        )
    record: Record = {}
    for name, value in row.items():
        if isinstance(value, dict) and prefix.count(".") < 5:
            record |= _flat(value, f"{prefix}{name}.")
        elif isinstance(value, list):
            if all(isinstance(part, str) for part in value):
                record[prefix + name] = " ".join(value)
        elif not isinstance(value, dict):
            record[prefix + name] = value if isinstance(value, str) else cell_text(value)
    return record


JSON = Format("json", "JSON", _claims, _read, options=("text_column",))
