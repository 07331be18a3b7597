"""What is compared: a few named sources, or each file or row of a corpus."""

import os
import pickle
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ... import limits
from ...errors import UsageError
from ...sources.formats.documents import DOCUMENTS
from ...sources.formats.format import Document
from ...sources.formats.registry import Opened
from ...sources.options import ReadOptions
from ...sources.read import documents_in
from ...sources.resolve import InMemory, Local, Source, name_of, printable, resolve, resolve_one
from ...sources.tables.headers import key, named_column
from ...system.files import sha256
from ..many.selection import Item, select
from .metadata import Record, records_of

_NAMING_COLUMNS = ("id", "docid", "textid", "name", "filename", "file", "title")
_ABOUT_THE_CORPUS = re.compile(
    r"(?i)(read[-_ ]?me|licen[sc]e|copying|changelog|citation)([-_.].*)?"
)


@dataclass
class Texts:
    """Either ``few`` or ``items``. Those are read here, and these by the workers."""

    few: dict[str, list[Source]] = field(default_factory=dict)
    items: list[Item] = field(default_factory=list)
    metadata: dict[str, Record] = field(default_factory=dict)  # that the documents bring
    left_out: dict[str, str] = field(default_factory=dict)
    named_by_user: bool = False

    def leave_out(self, reasons: Mapping[str, str]) -> None:
        self.left_out |= reasons
        self.few = {name: sources for name, sources in self.few.items() if name not in reasons}
        self.items = [item for item in self.items if item.name not in reasons]

    def paths(self) -> dict[str, str]:
        local = {n: s[0].typed for n, s in self.few.items() if isinstance(s[0], Local)}
        return {name: name for name in self.few} | local | {i.name: i.key for i in self.items}


def gather(
    given: Any,
    options: ReadOptions,
    each_file: bool,
    metadata: Path | None,
    name_column: str | None,
) -> Texts:
    """With ``each_file``, a folder among several sources is its files and not one text."""
    if hasattr(given, "columns"):
        return _of_documents("table", _rows_of_frame(given, options.text_column), name_column)
    if isinstance(given, Mapping):
        return Texts({str(name): resolve(each) for name, each in given.items()}, named_by_user=True)
    if not isinstance(given, str | os.PathLike | Iterable):
        raise UsageError("A comparison takes a folder, a table of documents or a list of texts.")
    listed = [given] if isinstance(given, str | os.PathLike) else list(given)
    if listed and all(isinstance(each, str | os.PathLike) for each in listed):
        if not listed[1:] and isinstance(file := _one_file(listed[0]), Local):
            place = os.path.abspath(file.typed)  # noqa: PTH100
            return _of_documents(place, documents_in(file, options), name_column)
        many = len(listed) > limits.COMPARED_TEXTS and not any(map(os.path.isdir, listed))
        if each_file or many or not listed[1:]:
            return _of_files(select(listed), metadata)
    sources = [resolve(each) for each in listed]
    times = Counter(map(name_of, sources))
    names = [
        f"{name} ({place})" if times[name] > 1 else name
        for place, name in enumerate(map(name_of, sources), 1)
    ]
    return Texts(dict(zip(names, sources, strict=True)))


def _one_file(typed: str | os.PathLike) -> Source | None:
    is_file = typed == "-" or (os.path.lexists(typed) and not os.path.isdir(typed))  # noqa: PTH112
    return resolve_one(typed) if is_file else None


def _of_files(items: Sequence[Item], metadata: Path | None) -> Texts:
    texts = Texts()
    for item in items:
        if isinstance(item.source, Local) and _ABOUT_THE_CORPUS.fullmatch(Path(item.key).name):
            texts.left_out[item.name] = "By its name it is about the corpus, and not part of it."
        elif not metadata or Path(item.key).resolve() != metadata:
            texts.items.append(item)
    return texts


def _rows_of_frame(frame: Any, column: str | None) -> Iterator[tuple[Document, Opened]]:
    if not column:
        raise UsageError("Name the DataFrame's column of texts with text_column.")
    records = records_of(frame, "texts")
    names = list(records[0])
    own = names[len(names) - len(frame.columns) :]  # less the index
    name = own[named_column("The DataFrame", own, len(own), column)]
    for at, record in records.items():
        yield Document(f"row {at}", record.pop(name), record), Opened(DOCUMENTS, iter(()))


def _of_documents(
    place: str, found: Iterable[tuple[Document, Opened]], name_column: str | None
) -> Texts:
    documents, texts = list(found), Texts()
    names = _names([document for document, _ in documents], name_column)
    for name, (document, opened) in zip(names, documents, strict=True):
        if not document.metadata and _ABOUT_THE_CORPUS.fullmatch(name):
            texts.left_out[name] = "By its name it is about the corpus, and not part of it."
            continue
        source, digest = InMemory("document", (document, opened)), sha256(pickle.dumps(document))
        texts.items.append(Item(source, f"{place}/{name}", name, digest=digest))
        texts.metadata[name] = dict(document.metadata)
    return texts


def _names(documents: Sequence[Document], name_column: str | None) -> list[str]:
    """From a column that names each document once, or else from their places in the file."""
    columns = list(documents[0].metadata) if documents else []
    likely = [column for name in _NAMING_COLUMNS for column in columns if key(column) == name]
    choices = [
        *(
            [d.metadata.get(column, "") for d in documents]
            for column in [name_column or "", *likely]
        ),
        [Local(document.name).name for document in documents],
        [document.name for document in documents],
        [f"{document.name} ({place})" for place, document in enumerate(documents, 1)],
    ]
    spelt = ([printable(name) for name in names] for names in choices)
    return next(names for names in spelt if all(names) and len(set(names)) == len(names))
