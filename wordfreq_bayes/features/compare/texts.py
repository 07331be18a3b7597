"""What is compared: a few named sources, or each file or row of a corpus."""

import os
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
from ...sources.raw.archives import is_about_a_corpus
from ...sources.read import documents_in
from ...sources.resolve import InMemory, Local, Source, name_of, printable, resolve, resolve_one
from ...sources.tables.headers import key, named_column
from ...system.files import sha256
from ..common.many.selection import Item, select
from .metadata import NAMING_COLUMNS, Record, records_of

_ABOUT_THE_CORPUS = "By its name it is about the corpus, and not part of it."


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

    def aliases(self) -> dict[str, list[str]]:
        """What a table of metadata may call each text."""
        local = {n: [s[0].typed] for n, s in self.few.items() if isinstance(s[0], Local)}
        paths = {name: local.get(name, []) for name in self.few}
        paths |= {item.name: [item.key] for item in self.items}
        for name, record in self.metadata.items():
            paths.get(name, []).extend(v for c, v in record.items() if key(c) in NAMING_COLUMNS)
        return paths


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
        if metadata and Path(item.key).resolve() == metadata:
            continue
        if is_about_a_corpus(item.key):
            texts.left_out[item.name] = _ABOUT_THE_CORPUS
        else:
            texts.items.append(item)
    return texts


def _rows_of_frame(frame: Any, column: str | None) -> Iterator[Opened]:
    if not column:
        raise UsageError("Name the DataFrame's column of texts with text_column.")
    records = records_of(frame, "texts")
    names = list(records[0])
    own = names[len(names) - len(frame.columns) :]  # less the index
    name = own[named_column("The DataFrame", own, len(own), column)]
    for at, record in records.items():
        yield Opened(DOCUMENTS, [Document(f"row {at}", record.pop(name), record, is_part=True)])


def _of_documents(place: str, found: Iterable[Opened], name_column: str | None) -> Texts:
    each, texts = list(found), Texts()
    documents = [next(iter(opened.documents)) for opened in each]
    for name, document, opened in zip(_names(documents, name_column), documents, each, strict=True):
        if is_about_a_corpus(document.name):
            texts.left_out[name] = _ABOUT_THE_CORPUS
            continue
        digest = sha256(repr((opened.documents, getattr(document.content, "content", ""))).encode())
        texts.items.append(
            Item(InMemory("document", opened), f"{place}/{name}", name, digest=digest)
        )
        texts.metadata[name] = dict(document.metadata)
    return texts


def _names(documents: Sequence[Document], name_column: str | None) -> list[str]:
    """From a column that names each document once, or else from their places in the file."""
    columns = list(documents[0].metadata) if documents else []
    likely = [column for name in NAMING_COLUMNS for column in columns if key(column) == name]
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
