"""From what a form has sent to a new collection."""

from dataclasses import replace
from itertools import count
from pathlib import Path

from flask import Request

from ..errors import UsageError
from ..sources.raw.archives import is_about_a_corpus
from ..sources.raw.blob import Copy, File
from ..sources.remote.novels import editions
from ..sources.resolve import Local, Source, Upload
from .collection import READING, Collection, typed
from .uploads import copy_of, require_distinct, uploads_of

BY_FOLDER = "{folder}/{title}"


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
    entered = dict(collection.entered)
    if len(sources) > 1 and all(map(_is_a_flat_folder, sources)) and not entered.get("names"):
        entered["names"] = BY_FOLDER  # so that the folders are groups in every view
    return replace(collection, sources=sources, entered=entered, pasted=pasted or collection.pasted)


def with_reading(collection: Collection, request: Request, folder: Path) -> Collection:
    """A file is chosen by its place among those that were offered."""
    entered = {option.keyword: request.form.get(option.keyword, "") for option in READING}
    tables = dict(enumerate(collection.possible_metadata))
    metadata = tables.get(request.form.get("metadata", -1, type=int))
    for upload in uploads_of(request.files.getlist("table"), folder):
        metadata = upload.path()
    sources = collection.sources
    files = dict(enumerate(collection.files))
    if left_out := files.get(request.form.get("left_out", -1, type=int)):
        sources = tuple(part for source in sources for part in _without(left_out, source))
    if not sources:
        raise UsageError("That would leave no texts. Bring others.")
    base = replace(collection.base, metadata=metadata)
    return replace(collection, sources=sources, base=base, entered=entered)


def _without(left_out: File, source: Source) -> list[Source]:
    """A folder gives way to its other files, so that a command can name them."""
    if not isinstance(source, Local | Upload) or left_out not in source.files():
        return [source]
    files = [file for file in source.files() if not is_about_a_corpus(file.name)]
    return [_by_itself(file) for file in files if file != left_out]


def _by_itself(file: File) -> Source:
    return Upload(file.name, (file,)) if isinstance(file, Copy) else Local(str(file))


def _is_a_flat_folder(source: Source) -> bool:
    return isinstance(source, Upload) and all(copy.name.count("/") == 1 for copy in source.copies)


def _name_for_pasted(collection: Collection) -> str:
    names = ("pasted.txt" if number == 1 else f"pasted-{number}.txt" for number in count(1))
    return next(name for name in names if name not in map(typed, collection.sources))
