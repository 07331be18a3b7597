"""What is compared: a few named sources, or each file or row of a corpus."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ... import limits
from ...corpus import Corpus, Entry
from ...errors import NoTextError, UsageError
from ...sources.choice.labels import Found, Labels, contents_of, labels_for
from ...sources.choice.metadata import Record, is_the_metadata
from ...sources.choice.selection import Selection
from ...sources.choice.sieve import Sieve, Subset
from ...sources.formats.format import Document
from ...sources.formats.registry import Opened, split_if_asked
from ...sources.options import ReadOptions
from ...sources.raw.archives import is_about_a_corpus
from ...sources.raw.blob import Blob, open_file
from ...sources.read import documents_in, labels_of_file, read_documents
from ...sources.resolve import InMemory, Local, Source, name_of, resolve, resolve_one
from ...system.files import sha256
from ..common.documents import FRAME, Documents, distinct_names, names_of, rows_of_frame
from ..common.many.choice import Chosen, chosen_among, contents_in
from ..common.many.items import Item, select
from .options import CompareOptions
from .question import Question

_ABOUT_THE_CORPUS = "By its name it is about the corpus, and not part of it."

Content = Corpus | Opened | NoTextError


@dataclass
class Texts:
    """Either a ``few``, or a corpus of ``items`` for the workers and ``documents`` already read."""

    few: Mapping[str, list[Source] | Corpus] = field(default_factory=dict)
    items: list[Item] = field(default_factory=list)
    documents: list[Documents] = field(default_factory=list)
    metadata: dict[str, Record] = field(default_factory=dict)
    labels: Labels = field(default_factory=Labels)
    subset: Subset | None = None
    where_within: tuple[str, ...] = ()  # the conditions that choose a part of each of the few
    left_out: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    named_by_user: bool = False

    @property
    def names(self) -> list[str]:
        rows = [name for documents in self.documents for name in documents.places]
        return [*(item.name for item in self.items), *rows, *self.few]

    def leave_out(self, reasons: Mapping[str, str]) -> None:
        self.left_out |= reasons
        self.few = {name: sources for name, sources in self.few.items() if name not in reasons}
        self.items = [item for item in self.items if item.name not in reasons]
        self.documents = [documents.without(reasons) for documents in self.documents]


def gather(
    given: Any, reading: ReadOptions, options: CompareOptions, question: Question | None
) -> Texts:
    """A question that the metadata cannot answer is refused before any word is counted."""
    gathering = _Gathering(reading, options, question)
    if isinstance(given, Corpus):
        return gathering.of_a_corpus(given)
    if isinstance(given, list) and given and all(isinstance(each, Corpus) for each in given):
        names = distinct_names([corpus.name for corpus in given])
        return Texts(few=dict(zip(names, given, strict=True)))
    if hasattr(given, "columns"):
        return gathering.of_a_frame(given)
    if isinstance(given, Mapping):
        few = {str(name): resolve(source) for name, source in given.items()}
        return replace(gathering.of_a_few(few), named_by_user=True)
    if isinstance(given, str | os.PathLike):
        given = [given]
    if not isinstance(given, Iterable):
        raise UsageError("A comparison takes a folder, a table of documents or a list of texts.")

    listed = list(given)
    if listed and all(isinstance(source, str | os.PathLike) for source in listed):
        if len(listed) == 1 and (file := _as_file(listed[0])):
            return gathering.of_one_file(file)
        if goes_by_files(list(map(os.path.isdir, listed)), reading, options):
            return gathering.of_files(select(listed))
    return gathering.of_a_few(_named(listed))


@dataclass(frozen=True)
class _Gathering:
    reading: ReadOptions
    options: CompareOptions
    question: Question | None

    @property
    def wanted(self) -> list[str]:
        return self.question.wanted if self.question else []

    def of_a_frame(self, frame: Any) -> Texts:
        reading = self.reading
        opened = rows_of_frame(frame, reading.text_column)
        rows = list(split_if_asked(FRAME, opened, reading).documents)
        found = [Found(FRAME, row) for row in rows if not row.continues]
        labels = labels_for({FRAME: []}, lambda: found, reading, self.wanted)
        self._try_the_question(found, labels, FRAME)
        selection = Selection(labels, reading)
        chosen = opened._replace(documents=list(selection.chosen(FRAME, rows)))
        subset, warnings = selection.outcome(FRAME)
        corpus = read_documents([InMemory("document", (FRAME, chosen))], reading.unselected())
        return self._of_contents("table", [corpus], Chosen([], labels, subset, warnings))

    def of_a_corpus(self, corpus: Corpus) -> Texts:
        """One that has been read and chosen already."""
        kept = corpus.details.get("subset")
        chosen = Chosen([], Labels(), Subset(**kept) if kept else None, [])
        return self._of_contents("", [corpus], chosen)

    def of_one_file(self, file: Local) -> Texts:
        reading = self.reading
        with open_file(file.path()) as blob:
            labels = labels_of_file(blob, reading, self.wanted)
            self._try_the_question(contents_of(blob, reading), labels, blob.name)
            selection = Selection(labels, reading)
            contents = list(documents_in(blob, reading, selection))
        path = os.path.abspath(file.typed)  # noqa: PTH100 (a link keeps its own name)
        return self._of_contents(path, contents, Chosen([], labels, *selection.outcome(blob.name)))

    def of_files(self, items: Sequence[Item]) -> Texts:
        about_it = {item.name: _ABOUT_THE_CORPUS for item in items if _is_about(item, self.reading)}
        texts = [item for item in items if item.name not in about_it]
        chosen = chosen_among(texts, self.reading, self.wanted)
        if self.question:
            found = Selection(chosen.labels, self.reading).among(
                contents_in(chosen.items, self.reading)
            )
            records = (document.metadata for document in found)
            self.question.require_columns(records, chosen.labels.table)
        if self.reading.split:
            speakers = (_speakers_in(item, chosen.labels, self.reading) for item in chosen.items)
            return self._of_contents("", speakers, chosen)
        return Texts(
            items=chosen.items,
            metadata={item.name: item.metadata for item in chosen.items},
            labels=chosen.labels,
            subset=chosen.subset,
            left_out=about_it,
            warnings=chosen.warnings,
        )

    def of_a_few(self, few: Mapping[str, list[Source]]) -> Texts:
        """A table chooses among them by its own columns. Any other condition cuts each text."""
        paths = {name: _paths_of(sources) for name, sources in few.items()}
        labels = labels_for(paths, list, replace(self.reading, names=None), self.wanted)
        header = dict.fromkeys(labels.table.columns, "")
        undecided = Sieve(self.reading.where, self.reading.decimal).undecided(header)
        within = tuple(condition.typed for condition in undecided)
        among = tuple(typed for typed in self.reading.where if typed not in within)
        selection = Selection(labels, replace(self.reading, where=among))
        records = {name: labels.of_file(name) for name in few}
        kept = {name: few[name] for name in few if selection.sieve.keeps(records[name])}
        subset, warnings = selection.outcome("the metadata")
        return Texts(
            few=kept,
            metadata=records,
            labels=labels,
            subset=subset,
            where_within=within,
            warnings=warnings,
        )

    def _try_the_question(self, found: Iterable[Found], labels: Labels, shown: str) -> None:
        def records() -> Iterator[tuple[str, Record]]:
            selection = Selection(labels, self.reading)
            for document in selection.among(found):
                yield document.name, document.metadata
            selection.outcome(shown)  # a fault in --where comes first

        if self.question:
            self.question.try_on(records(), labels.table)

    def _of_contents(self, path: str, contents: Iterable[Content], chosen: Chosen) -> Texts:
        """The documents that files or archives hold."""
        texts = Texts(labels=chosen.labels, subset=chosen.subset, warnings=chosen.warnings)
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
        names = names_of(found, self.reading)
        texts.metadata = {name: each.metadata for name, each in zip(names, found, strict=True)}

        in_turn = iter(names)
        texts.items = [_item(path, next(in_turn), opened) for opened in unread]
        for corpus in corpora:
            places = {next(in_turn): place for place in range(len(corpus.documents))}
            texts.documents.append(Documents(corpus, places, self.reading, self.options.settings))
        about_it = [
            name for name, file in zip(names, files, strict=False) if is_about_a_corpus(file.name)
        ]
        texts.leave_out(dict.fromkeys(about_it, _ABOUT_THE_CORPUS))
        return texts


def goes_by_files(
    are_folders: Sequence[bool], reading: ReadOptions, options: CompareOptions
) -> bool:
    """Among several sources a folder is one text, unless an option asks for its files."""
    if len(are_folders) == 1 or reading.metadata is not None or reading.split or options.scheduler:
        return True
    if any(are_folders):
        return bool(reading.names and (options.by or options.formula))
    return len(are_folders) > limits.COMPARED_TEXTS or bool(reading.names or reading.where)


def _is_about(item: Item, reading: ReadOptions) -> bool:
    return is_about_a_corpus(item.key) and not is_the_metadata(item.key, reading)


def _speakers_in(item: Item, labels: Labels, reading: ReadOptions) -> Corpus | NoTextError:
    try:
        own = replace(reading.unselected(), where=item.where)
        return read_documents([item.source], own, replace(labels, warnings=()))
    except NoTextError as error:
        return error


def _named(listed: Sequence[Any]) -> dict[str, list[Source]]:
    resolved = [resolve(source) for source in listed]
    return dict(zip(distinct_names(list(map(name_of, resolved))), resolved, strict=True))


def _paths_of(sources: Sequence[Source]) -> list[str]:
    return [source.typed for source in sources[:1] if isinstance(source, Local)]


def _as_file(typed: str | os.PathLike) -> Local | None:
    is_file = typed == "-" or (os.path.lexists(typed) and not os.path.isdir(typed))  # noqa: PTH112
    source = resolve_one(typed) if is_file else None
    return source if isinstance(source, Local) else None


def _item(path: str, name: str, opened: Opened) -> Item:
    (document,) = opened.documents
    content = document.content
    described = repr((document, content.sha256() if isinstance(content, Blob) else None))
    source = InMemory("document", (document.name, opened))
    return Item(source, f"{path}/{name}", name, digest=sha256(described.encode()))
