"""Parsed JSON as the flat records of a table, however it is laid out."""

from collections.abc import Collection, Iterable, Iterator
from itertools import chain, islice
from statistics import fmean
from typing import Any

from .grid import SAMPLE_ROWS
from .headers import COUNTS, LONGEST_NAME_WORDS, TEXTS, WORDS, key
from .numbers import cell_text

Record = dict[str, str]

DEEPEST_FIELD = 5  # objects that lie deeper in a record are left out
_COLUMN_NAMES = TEXTS | WORDS | COUNTS
# Beside a list of records, "message" or "document" is more likely to be a status or a file name.
_OWN_TEXTS = ("text", "body", "content", "full_text", "selftext")


def rows_of(value: Any, text_field: str | None) -> Iterable[Any]:
    """The rows in a whole file's value. ``text_field`` is the user's name for the texts."""
    match value:
        case [list(), *_]:
            return _rows_of_lists(value)
        case list():
            return value
        case {"counts": dict(counts)}:  # as `wordfreq count --json` prints
            return rows_of(counts, text_field)
        case {"columns": list(names), "data": list(rows)} if _are_all(list, rows):
            # pandas' "split"
            records = [dict(zip(map(str, names), row, strict=False)) for row in rows]
            return _with_ids(value.get("index"), records)
        case {"name": _, "index": list(index), "data": list(cells)}:  # that of a Series
            return rows_of(dict(zip(map(str, index), cells, strict=False)), text_field)
        case dict():
            return _rows_of_members(value, text_field)
    return [value]


def records_of(row: Any, text_field: str | None) -> Iterator[Record]:
    """A page of an API's results, or a conversation, is the records that it holds."""
    inner = [row]
    if isinstance(row, dict):
        for name in ("messages", "data"):
            if _is_list_of_objects(row.get(name)) and not _has_own_text(row, text_field):
                inner = row[name]
    return map(_flat, map(_as_object, inner))


def is_numeric(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _is_text(value: Any) -> bool:
    if not isinstance(value, str):
        return False
    return len(value.split(maxsplit=LONGEST_NAME_WORDS)) > LONGEST_NAME_WORDS


def _are_all(kind: type, values: Iterable[Any]) -> bool:
    return all(isinstance(value, kind) for value in values)


def _are_lists_of_one_length(values: list[Any]) -> bool:
    return _are_all(list, values) and len(set(map(len, values))) == 1


def _is_list_of_objects(value: Any) -> bool:
    return isinstance(value, list) and len(value) > 0 and isinstance(value[0], dict)


def _has_own_text(record: dict[str, Any], text_field: str | None) -> bool:
    names = [text_field] if text_field else _OWN_TEXTS
    return any(isinstance(record.get(name), str) for name in names)


def _rows_of_members(value: dict[str, Any], text_field: str | None) -> Iterable[Any]:
    members = list(value.values())
    if all(map(is_numeric, members)):
        name = "value" if all(map(str.isdecimal, value)) else "word"
        return ({name: item, "count": count} for item, count in value.items())
    tables = list(filter(_is_list_of_objects, members))
    if len(tables) == 1 and not _has_own_text(value, text_field):
        return tables[0]
    if _are_lists_of_one_length(members):  # each is a column
        return (dict(zip(value, row, strict=True)) for row in zip(*members, strict=True))
    if _are_all(dict, members):
        return _rows_of_objects(value, text_field)
    if all(map(_is_text, members)) and "text" not in value:
        return ({"id": name, "text": text} for name, text in value.items())
    return [value]


def _rows_of_objects(objects: dict[str, dict[str, Any]], text_field: str | None) -> Iterable[Any]:
    """An object of objects is a wrapper, one record, columns by name, or records by id."""
    first = next(iter(objects.values()))
    if len(objects) == 1:
        return rows_of(first, text_field)
    if first and all(first.keys().isdisjoint(other) for other in islice(objects.values(), 1, None)):
        return [objects]  # the unlike parts of one record
    if not _are_columns(objects, first):
        return ({"id": name} | record for name, record in objects.items())
    index = list(dict.fromkeys(chain.from_iterable(objects.values())))
    return _with_ids(index, ({name: objects[name].get(at) for name in objects} for at in index))


def _are_columns(objects: dict[str, dict[str, Any]], first: dict[str, Any]) -> bool:
    """The columns run the way that has the usual names, or else the less mixed values."""
    if all(map(str.isdecimal, first)):  # pandas' default index
        return True
    known_outside = _share_of_column_names(objects)
    known_inside = _share_of_column_names(first)
    if known_outside != known_inside:
        return known_outside > known_inside
    if any(member.keys() != first.keys() for member in objects.values()):
        return False
    across = (member[next(iter(first))] for member in objects.values())
    return _kinds_among(first.values()) < _kinds_among(across)


def _share_of_column_names(names: Collection[str]) -> float:
    return fmean(key(name) in _COLUMN_NAMES for name in names)


def _kinds_among(values: Iterable[Any]) -> int:
    return len({(is_numeric(value), _is_text(value)) for value in values})


def _with_ids(index: Any, records: Iterable[dict[str, Any]]) -> Iterable[Any]:
    """pandas' index names the rows, unless it only numbers them."""
    if not isinstance(index, list) or all(str(name).isdecimal() for name in index):
        return records
    names = iter(index)
    return ({"id": next(names, None)} | record for record in records)


def _rows_of_lists(rows: list[Any]) -> Iterable[Any]:
    """Lists are the rows of a table if they have a header, or texts in only some columns."""
    if not _are_lists_of_one_length(rows):
        return rows
    first, *others = rows
    has_names = _are_all(str, first) and not _COLUMN_NAMES.isdisjoint(map(key, first))
    columns = zip(*rows[:SAMPLE_ROWS], strict=True)
    has_some_texts = len({fmean(map(_is_text, column)) >= 0.5 for column in columns}) > 1
    has_numbers = any(any(map(is_numeric, row)) for row in others[:1])
    if has_names and (has_some_texts or has_numbers) and not any(map(_is_text, first)):
        return (dict(zip(first, row, strict=True)) for row in others)
    return map(_numbered, rows) if has_some_texts else rows


def _numbered(cells: list[Any]) -> dict[str, Any]:
    return {str(number): cell for number, cell in enumerate(cells, 1)}


def _as_object(row: Any) -> dict[str, Any]:
    """Give names to a bare count, a bare text, or a list such as ["the", 12]."""
    if isinstance(row, dict):
        return row
    if isinstance(row, list) and len(row) == 2 and is_numeric(row[1]):
        item, count = row
        name = "value" if is_numeric(item) else "word"
        return {name: item, "count": count}
    if isinstance(row, list) and any(map(is_numeric, row)):
        return _numbered(row)
    if is_numeric(row):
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
        elif not isinstance(value, list):
            record[prefix + name] = cell_text(value)
        elif _are_all(str, value):
            record[prefix + name] = " ".join(value)
        elif key(name) in TEXTS and (text := _joined(value)):
            record[prefix + name] = text
    return record


def _joined(parts: list[Any]) -> str:
    """A text in parts. Objects among strings mark up a run of it; objects alone are its blocks."""
    pieces = [part.get("text") if isinstance(part, dict) else part for part in parts]
    is_one_run = any(isinstance(part, str) for part in parts)
    between = "" if is_one_run else "\n"
    return between.join(piece for piece in pieces if isinstance(piece, str))
