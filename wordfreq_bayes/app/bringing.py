"""From what a form has sent to a new collection."""

from dataclasses import replace
from itertools import count
from pathlib import Path

from flask import Request

from ..errors import UsageError
from ..sources.remote.novels import editions
from ..sources.resolve import Source, Upload
from .collection import READING, Collection, typed
from .uploads import copy_of, require_distinct, uploads_of


def with_texts(collection: Collection, request: Request, folder: Path) -> Collection:
    """With the files, the novels and the pasted text that were sent."""
    brought: list[Source] = [*uploads_of(request.files.getlist("files"), folder)]
    brought += [each for name, each in editions().items() if name in request.form.getlist("novel")]
    pasted = request.form.get("pasted", "")
    if pasted.strip():
        name = _name_for_pasted(collection)
        brought.append(Upload(name, (copy_of(name, pasted.encode(), folder),)))
    if not brought:
        raise UsageError("Nothing came. Choose files, paste a text or pick a novel.")
    sources = (*collection.sources, *brought)
    require_distinct(list(map(typed, sources)))
    return replace(collection, sources=sources, pasted=pasted or collection.pasted)


def with_reading(collection: Collection, request: Request, folder: Path) -> Collection:
    """A table of metadata is sent, or is chosen by its place among those that were offered."""
    entered = {option.keyword: request.form.get(option.keyword, "") for option in READING}
    tables = dict(enumerate(collection.possible_metadata))
    metadata = tables.get(request.form.get("metadata", -1, type=int))
    for upload in uploads_of(request.files.getlist("table"), folder):
        metadata = upload.path()
    return replace(collection, base=replace(collection.base, metadata=metadata), entered=entered)


def _name_for_pasted(collection: Collection) -> str:
    names = ("pasted.txt" if number == 1 else f"pasted-{number}.txt" for number in count(1))
    return next(name for name in names if name not in map(typed, collection.sources))
