"""What is compared: a few named sources, or each file or row of a corpus."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ... import limits
from ...corpus import Corpus
from ...errors import NoTextError, UsageError
from ...sources.formats.documents import DOCUMENTS
from ...sources.formats.format import Document
from ...sources.formats.registry import Opened
from ...sources.options import ReadOptions
from ...sources.raw.archives import is_about_a_corpus
from ...sources.raw.blob import Blob
from ...sources.read import document_of, documents_in, read_documents
from ...sources.resolve import InMemory, Local, Source, name_of, printable, resolve, resolve_one
from ...sources.tables.headers import key, named_column
from ...system.files import sha256
from ..common.many.items import Item, select
from .metadata import NAMING_COLUMNS, Metadata, Record, records_of
from .options import CompareOptions

_ABOUT_THE_CORPUS = "By its name it is about the corpus, and not part of it."


@dataclass
class Texts:
    """Either ``few`` or ``items``. Those are measured here, and these by the workers."""

    few: dict[str, list[Source]] = field(default_factory=dict)
    items: list[Item] = field(default_factory=list)
    metadata: dict[str, Record] = field(default_factory=dict)  # that the documents bring
    left_out: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)  # about a file that holds many
    named_by_user: bool = False

    def leave_out(self, reasons: Mapping[str, str]) -> None:
        self.left_out |= reasons
        self.few = {name: sources for name, sources in self.few.items() if name not in reasons}
        self.items = [item for item in self.items if item.name not in reasons]

    def aliases(self) -> dict[str, list[str]]:
        """What a table of metadata may call each text."""
        aliases = {item.name: [item.key] for item in self.items}
        for name, (first, *_) in self.few.items():
            aliases[name] = [first.typed] if isinstance(first, Local) else []
        for name, known_as in aliases.items():
            record = self.metadata.get(name, {})
            known_as += [value for column, value in record.items() if key(column) in NAMING_COLUMNS]
        return aliases


class _Found(NamedTuple):
    """A document inside a file."""

    place: str  # as messages name it
    metadata: Mapping[str, str]
    source: InMemory | Callable[[], Corpus]
    digest: str


def gather(given: Any, reading: ReadOptions, options: CompareOptions, table: Metadata) -> Texts:
    if hasattr(given, "columns"):
        rows = Opened(DOCUMENTS, _rows_of_frame(given, reading.text_column))
        corpus = read_documents([InMemory("document", ("The DataFrame", rows))], reading)
        return _of_documents("table", [corpus], reading, options.name_column)
    if isinstance(given, Mapping):
        few = {str(name): resolve(source) for name, source in given.items()}
        return Texts(few, named_by_user=True)
    if isinstance(given, str | os.PathLike):
        given = [given]
    if not isinstance(given, Iterable):
        raise UsageError("A comparison takes a folder, a table of documents or a list of texts.")

    listed = list(given)
    if not listed or not all(isinstance(source, str | os.PathLike) for source in listed):
        return _of_sources(listed)
    if len(listed) == 1 and (file := _as_file(listed[0])):
        path = os.path.abspath(file.typed)  # noqa: PTH100 (a link keeps its own name)
        return _of_documents(path, documents_in(file, reading), reading, options.name_column)
    # Among several sources a folder is one text, unless metadata or a cluster wants its files.
    are_many_files = len(listed) > limits.COMPARED_TEXTS and not any(map(os.path.isdir, listed))
    if len(listed) == 1 or are_many_files or table.rows or options.scheduler:
        return _of_files(select(listed), table.path)
    return _of_sources(listed)


def _of_sources(listed: Sequence[Any]) -> Texts:
    resolved = [resolve(source) for source in listed]
    times = Counter(map(name_of, resolved))
    few = {}
    for place, sources in enumerate(resolved, 1):
        name = name_of(sources)
        few[name if times[name] == 1 else f"{name} ({place})"] = sources
    return Texts(few)


def _as_file(typed: str | os.PathLike) -> Local | None:
    is_file = typed == "-" or (os.path.lexists(typed) and not os.path.isdir(typed))  # noqa: PTH112
    source = resolve_one(typed) if is_file else None
    return source if isinstance(source, Local) else None


def _of_files(items: Sequence[Item], metadata_file: Path | None) -> Texts:
    texts = Texts()
    for item in items:
        if metadata_file and Path(item.key).resolve() == metadata_file:
            continue
        if is_about_a_corpus(item.key):
            texts.left_out[item.name] = _ABOUT_THE_CORPUS
        else:
            texts.items.append(item)
    return texts


def _rows_of_frame(frame: Any, column: str | None) -> list[Document]:
    if not column:
        raise UsageError("Name the DataFrame's column of texts with text_column.")
    records = records_of(frame, "texts")
    less_the_index = list(records[0])[-len(frame.columns) :]
    place = named_column("The DataFrame", less_the_index, len(less_the_index), column)
    return [
        Document(f"row {number}", record.pop(less_the_index[place]), record, is_part=True)
        for number, record in records.items()
    ]


def _of_documents(
    path: str,
    contents: Iterable[Corpus | Opened | NoTextError],
    reading: ReadOptions,
    name_column: str | None,
) -> Texts:
    texts = Texts()
    documents: list[_Found] = []
    skipped = []
    for content in contents:
        if isinstance(content, Corpus):
            documents += _in_corpus(content, reading)
            texts.warnings += content.warnings
        elif isinstance(content, NoTextError):
            skipped.append(content.message)
        else:
            documents.append(_unread(content))
    if skipped:
        texts.warnings.append(
            f"{len(skipped):,} of the files could not be counted and were left out. The first: "
            f"{skipped[0]}"
        )
    for name, document in zip(_names(documents, name_column), documents, strict=True):
        if is_about_a_corpus(document.place):
            texts.left_out[name] = _ABOUT_THE_CORPUS
        else:
            item = Item(document.source, f"{path}/{name}", name, digest=document.digest)
            texts.items.append(item)
            texts.metadata[name] = dict(document.metadata)
    return texts


def _in_corpus(corpus: Corpus, reading: ReadOptions) -> Iterator[_Found]:
    assert corpus.order
    vocabulary = np.array(corpus.order.words, dtype=object)
    for place, entry in enumerate(corpus.documents):
        text = "\n".join(vocabulary[corpus.tokens_of(entry)])
        digest = _digest((entry.name, entry.metadata, entry.warnings, sha256(text.encode())))
        cut_out = partial(document_of, corpus, place, reading)
        yield _Found(entry.name, entry.metadata, cut_out, digest)


def _unread(opened: Opened) -> _Found:
    (document,) = opened.documents
    content = document.content
    digest = _digest((document, content.sha256() if isinstance(content, Blob) else None))
    source = InMemory("document", (document.name, opened))
    return _Found(document.name, document.metadata, source, digest)


def _digest(content: object) -> str:
    return sha256(repr(content).encode())


def _names(documents: Sequence[_Found], name_column: str | None) -> list[str]:
    """From a column that names each document once, or else from their places in the file."""
    available = list(documents[0].metadata) if documents else []
    likely = [column for name in NAMING_COLUMNS for column in available if key(column) == name]
    if name_column:
        likely.insert(0, name_column)
    choices = [[document.metadata.get(column, "") for document in documents] for column in likely]
    choices.append([Local(document.place).name for document in documents])
    choices.append([document.place for document in documents])
    for choice in choices:
        names = [printable(name) for name in choice]
        if all(names) and len(set(names)) == len(names):
            return names
    return [f"{printable(each.place)} ({number})" for number, each in enumerate(documents, 1)]
