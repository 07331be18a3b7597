"""What is compared: a few named sources, or each file or row of a corpus."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ... import limits
from ...corpus import Corpus, Entry
from ...errors import NoTextError, UsageError, WordfreqError
from ...sources.formats.documents import DOCUMENTS
from ...sources.formats.format import Document
from ...sources.formats.registry import Opened
from ...sources.options import ReadOptions
from ...sources.raw.archives import is_about_a_corpus
from ...sources.raw.blob import Blob, open_file
from ...sources.read import documents_in, metadata_in, read_documents
from ...sources.resolve import InMemory, Local, Source, name_of, resolve, resolve_one
from ...sources.tables.headers import key, named_column
from ...system.files import sha256
from ..common.documents import NAMING_COLUMNS, Documents, names_of
from ..common.many.items import Item, select
from .metadata import Metadata, Record, records_of
from .options import CompareOptions
from .question import Question

_ABOUT_THE_CORPUS = "By its name it is about the corpus, and not part of it."


@dataclass
class Texts:
    """Either a ``few``, or a corpus of ``items`` for the workers and ``documents`` already read."""

    few: dict[str, list[Source]] = field(default_factory=dict)
    items: list[Item] = field(default_factory=list)
    documents: list[Documents] = field(default_factory=list)
    metadata: dict[str, Record] = field(default_factory=dict)  # that the documents bring
    left_out: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)  # about a file that holds many
    named_by_user: bool = False

    def leave_out(self, reasons: Mapping[str, str]) -> None:
        self.left_out |= reasons
        self.few = {name: sources for name, sources in self.few.items() if name not in reasons}
        self.items = [item for item in self.items if item.name not in reasons]
        self.documents = [documents.without(reasons) for documents in self.documents]

    def aliases(self) -> dict[str, list[str]]:
        """What a table of metadata may call each text."""
        aliases = {item.name: [item.key] for item in self.items}
        for documents in self.documents:
            aliases |= {name: [] for name in documents.places}
        for name, (first, *_) in self.few.items():
            aliases[name] = [first.typed] if isinstance(first, Local) else []
        columns = {column for record in self.metadata.values() for column in record}
        naming = [column for column in columns if key(column) in NAMING_COLUMNS]
        for name, known_as in aliases.items():
            record = self.metadata.get(name, {})
            known_as += [record[column] for column in naming if column in record]
        return aliases


def gather(
    given: Any,
    reading: ReadOptions,
    options: CompareOptions,
    table: Metadata,
    question: Question | None,
) -> Texts:
    """A question that the metadata cannot answer is refused before any word is counted."""
    if hasattr(given, "columns"):
        rows = _rows_of_frame(given, reading.text_column)
        if question:
            question.try_on(((row.name, row.metadata) for row in rows), table)
        frame = InMemory("document", ("The DataFrame", Opened(DOCUMENTS, rows)))
        return _of_contents("table", [read_documents([frame], reading)], reading, options)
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
        with open_file(file.path()) as blob:
            if question:
                question.try_on(metadata_in(blob, reading), table)
            return _of_contents(path, documents_in(blob, reading), reading, options)
    # Among several sources a folder is one text, unless metadata or a cluster wants its files.
    are_many_files = len(listed) > limits.COMPARED_TEXTS and not any(map(os.path.isdir, listed))
    if len(listed) == 1 or are_many_files or table.rows or options.scheduler:
        texts = _of_files(select(listed), table.path)
        if question:
            question.require_columns(_headers_of(texts.items, reading), table)
        return texts
    return _of_sources(listed)


def _headers_of(items: Iterable[Item], reading: ReadOptions) -> Iterator[Record]:
    """The metadata that files bring, as a TEI header does. A bad file is reported later."""
    for item in items:
        if isinstance(item.source, Local):
            with suppress(WordfreqError), open_file(item.source.path()) as blob:
                yield from (record for _, record in metadata_in(blob, reading))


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


def _of_contents(
    path: str,
    contents: Iterable[Corpus | Opened | NoTextError],
    reading: ReadOptions,
    options: CompareOptions,
) -> Texts:
    """The documents in one file or archive."""
    texts = Texts()
    corpora = []
    unread = []
    skipped = []
    for content in contents:
        if isinstance(content, Corpus):
            corpora.append(content)
            texts.warnings += content.warnings
        elif isinstance(content, NoTextError):
            skipped.append(content.message)
        else:
            unread.append(content)
    if skipped:
        texts.warnings.append(
            f"{len(skipped):,} of the files could not be counted and were left out. The first: "
            f"{skipped[0]}"
        )

    files = [document for opened in unread for document in opened.documents]
    rows = [entry for corpus in corpora for entry in corpus.documents]
    found: list[Document | Entry] = [*files, *rows]
    names = names_of(found, options.name_column)
    texts.metadata = {name: each.metadata for name, each in zip(names, found, strict=True)}

    in_turn = iter(names)
    texts.items = [_item(path, next(in_turn), opened) for opened in unread]
    for corpus in corpora:
        places = {next(in_turn): place for place in range(len(corpus.documents))}
        texts.documents.append(Documents(corpus, places, reading, options.settings))
    about_it = [
        name for name, file in zip(names, files, strict=False) if is_about_a_corpus(file.name)
    ]
    texts.leave_out(dict.fromkeys(about_it, _ABOUT_THE_CORPUS))
    return texts


def _item(path: str, name: str, opened: Opened) -> Item:
    (document,) = opened.documents
    content = document.content
    described = repr((document, content.sha256() if isinstance(content, Blob) else None))
    source = InMemory("document", (document.name, opened))
    return Item(source, f"{path}/{name}", name, digest=sha256(described.encode()))
