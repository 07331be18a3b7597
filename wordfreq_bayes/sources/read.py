"""From sources to a corpus. Every command reads through here."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby, islice
from pathlib import Path
from typing import Any, NamedTuple

from ..corpus import Order
from ..errors import NoTextError, WordfreqError
from ..settings import require_choice
from .collector import Collector, CountedText, not_annotated
from .corpus import Corpus, assemble, heeded_choices
from .formats.format import Document
from .formats.registry import Opened, format_named, format_names, open_documents
from .memory import count_table
from .options import ReadOptions
from .raw.archives import is_about_a_corpus, unpack
from .raw.blob import Blob, open_file
from .remote.gutenberg import fetch_book, header_fields
from .remote.novels import STRETCH, Edition, bundled_text, edition_text
from .resolve import Book, InMemory, Local, Source, name_of, not_a_file
from .tables.grid import Grid
from .words.tokenize import word_filter


class Cells(NamedTuple):
    """A file that is one table, before anything is made of its cells."""

    grid: Grid
    details: dict[str, Any]
    warnings: list[str]


def read(sources: Sequence[Source], options: ReadOptions, order_tokens: float = 0) -> Corpus:
    """One corpus of all ``sources``, with the order of its first ``order_tokens`` tokens.

    ``math.inf`` keeps the order of the whole. It takes time, since counting alone never splits
    a text into tokens.
    """
    collector, name = _collector(options, order_tokens), name_of(sources)
    match sources:
        case [Local(is_folder=False) as file]:
            with open_file(file.path()) as blob:
                return _read_blob(collector, blob, name)
    parts = [part for source in sources for part in _parts_of(source, collector)]
    adders: dict[type, Callable] = {
        Edition: _add_novel,
        Book: _add_book,
        InMemory: _add_from_memory,
    }
    for are_files, run in groupby(parts, lambda part: isinstance(part, Path)):
        if are_files:  # together, so that they are shared among the cores
            collector.add_files(list(run))
        else:
            for source in run:
                adders[type(source)](collector, source)
    collector.warnings[:0] = _named_twice(parts, options.corpora) if sources[1:] else []
    shown = sources[0].typed if len(sources) == 1 and isinstance(sources[0], Local) else name
    return assemble(collector, name, shown)


def read_cells(
    sources: Sequence[Source], options: ReadOptions, is_wanted: Callable[[Grid], bool]
) -> Cells | Corpus:
    """The cells of a file that is one table, if they are wanted; of all else, the corpus."""
    if sources[1:] or not isinstance(source := sources[0], Local) or source.is_folder:
        return read(sources, options)
    collector = _collector(options)
    with open_file(source.path()) as blob:
        cells = _only_table(blob, options)
        if cells and is_wanted(cells.grid):
            return cells
        return _read_blob(collector, blob, source.name)


def documents_in(file: Local, options: ReadOptions) -> Iterator[Opened]:
    """Each document of a file or archive, held in memory as if it were a file by itself."""
    require_choice("--format", options.format, format_names())
    with open_file(file.path()) as blob:
        for member in unpack(blob):
            with suppress(NoTextError), open_documents(member, options) as opened:
                held: list[list[Document]] = []
                for document in opened.documents:
                    if isinstance(text := document.content, Blob):
                        document = replace(document, content=Blob.of(text.name, text.read_whole()))
                    held += [] if document.continues else [[]]
                    held[-1].append(document)
                yield from (opened._replace(documents=parts) for parts in held)


def _parts_of(source: Source, collector: Collector) -> list[Any]:
    """Its files, less those that are about a folder; or itself, if it has no files."""
    if not isinstance(source, Local):
        return [source]
    if not source.is_folder:
        return source.files()
    files: list[Path] = []
    about: list[Path] = []
    for file in source.files():
        if file.is_file():
            (about if is_about_a_corpus(file.name) else files).append(file)
        else:
            collector.skipped.append(not_a_file(file))
    collector.about_it += map(str, about if files else [])
    return files or about


def _named_twice(parts: list[Any], corpora: Path) -> list[str]:
    """A text that is counted twice has no word that occurs once, which ruins the fit."""
    named = (corpora / p.file if isinstance(p, Edition) else p for p in parts)
    places = (part.resolve() if isinstance(part, Path) else part for part in named)
    times = Counter(place for place in places if not isinstance(place, InMemory))
    return [
        f"{part.name} was named {count} times, and is counted that often. Name it once."
        for part, count in times.most_common(1)
        if count > 1
    ]


def _collector(options: ReadOptions, order_tokens: float = 0) -> Collector:
    require_choice("--format", options.format, format_names())
    counted_as = word_filter(options) if options.ngram == 1 else None
    return Collector(options, Order(order_tokens, counted_as) if order_tokens else None)


def _read_blob(collector: Collector, blob: Blob, name: str) -> Corpus:
    collector.add_blob(blob)
    corpus = assemble(collector, name, blob.name)
    return replace(corpus, details={**corpus.details, "sha256": blob.sha256()})


def _only_table(blob: Blob, options: ReadOptions) -> Cells | None:
    cells = None
    for place, member in enumerate(unpack(blob)):
        if place:
            return None
        with suppress(NoTextError), open_documents(member, options) as opened:
            documents = iter(opened.documents)
            for document in islice(documents, 1):
                if isinstance(document.content, Grid) and not next(documents, None):
                    heeded = {"format", "encoding", "decimal", *opened.format.options}
                    choices, ignored = heeded_choices(options, heeded, blob.name)
                    details = {"file": blob.name, "sha256": blob.sha256(), **choices}
                    warnings = [*filter(None, [opened.warning]), *document.warnings, *ignored]
                    cells = Cells(document.content.whole(), details, warnings)
    return cells


def _add_novel(collector: Collector, edition: Edition) -> None:
    options = collector.options
    content, note = edition_text(edition, options)
    facts = {
        key: getattr(edition, key) for key in ("title", "author", "translator", "url", "sha256")
    }
    collector.heeded.update(["format"] if options.format == "text" else [])
    if content is not None:
        collector.warnings += filter(None, [note])
        blob = Blob.of(edition.file, content)
        with open_documents(blob, replace(options, format="text")) as opened:
            collector.add_opened(edition.file, opened, edition.story_lines)
        counted = collector.texts[-1]
        counted.read_as = f"the pinned edition, {counted.read_as}"
        counted.record |= facts
        return
    if options.needs_annotation:
        raise not_annotated(edition.title)
    retokenized = (
        options.keep_case or options.word_rules or options.join_hyphens or options.ngram > 1
    )
    if retokenized or options.keep_boilerplate or options.names_a_part:
        raise WordfreqError(
            f"{note}, and these options need its text. "
            f"Run with a network, or put {edition.file} in the --corpora folder."
        )
    facts |= {"origin": "bundled-counts", "file": edition.file, "lines": [edition.story_lines]}
    collector.stream.flush()
    collector.stream.add_passage(bundled_text(edition, options.tokenizer))
    collector.texts.append(CountedText("the bundled counts of the pinned edition", facts))
    collector.warnings += [f"{note}; using its bundled word counts, which serve as well."]
    collector.heeded.add("tokenizer")
    if collector.order:
        collector.order.grain = STRETCH


def _add_book(collector: Collector, book: Book) -> None:
    number = book.number
    copy, before = fetch_book(number, collector.options), len(collector.texts)
    if copy.replaced_damaged:
        collector.warnings += [
            f"The kept copy of pg:{number} was damaged, and was downloaded again."
        ]
    blob = Blob.of(f"pg:{number}", copy.content)
    collector.add_blob(blob, _as_prose(collector.options))
    for counted in collector.texts[before:]:
        opening = copy.content[:8000].decode(counted.record["encoding"] or "utf-8", "replace")
        counted.record |= {"title": f"Gutenberg book {number}", **header_fields(opening)}
        counted.record |= {"sha256": blob.sha256(), "gutenberg": number, "url": copy.url}


def _add_from_memory(collector: Collector, source: InMemory) -> None:
    options = collector.options
    if source.name == "counts":
        collector.tables.append(count_table(source.value, options.format))
        collector.heeded.update(["format"] if options.format in ("table", "spectrum") else [])
    elif source.name == "document":
        collector.add_opened(source.value.documents[0].name, source.value)
    elif source.name == "tokens":
        collector.add_tokens("the tokens", source.value, CountedText("tokens, as given", {}))
    else:
        kind, several = format_named(_as_prose(options).format), bool(source.value[1:2])
        texts = ((f"text {n}" if several else "the text", t) for n, t in enumerate(source.value, 1))
        documents: Iterable[Document] = (
            document
            for name, text in texts
            if text.strip() or not several
            for document in kind.read(Blob.of(name, text.encode(errors="replace")), options)
        )
        if several and kind.name == "text":
            documents = (Document(name, text, is_part=True) for name, text in texts)
        collector.add_opened("the text", Opened(kind, documents))
        collector.heeded.add("format")


def _as_prose(options: ReadOptions) -> ReadOptions:
    return replace(options, format="text") if options.format == "auto" else options
