"""From sources to a corpus. Every command reads through here."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, groupby
from pathlib import Path
from typing import Any, NamedTuple

from ..corpus import Corpus, Entry
from ..errors import NoTextError, WordfreqError
from ..settings import require_choice
from .assemble import assemble, heeded_choices, require_short_words
from .collector import Collector, not_annotated
from .formats.format import Document
from .formats.registry import Opened, format_named, format_names, open_documents
from .log import CountedText, Log
from .memory import count_table
from .options import ReadOptions
from .raw.archives import is_about_a_corpus, unpack
from .raw.blob import Blob, open_file
from .remote.gutenberg import fetch_book, header_fields
from .remote.novels import STRETCH, Edition, bundled_text, edition_text
from .resolve import Book, InMemory, Local, Source, name_of, not_a_file
from .tables.grid import Grid
from .words import doubts

HEADER_BYTES = 8000  # of a Gutenberg book, in which its title and author stand
_EDITION_FACTS = ("title", "author", "translator", "url", "sha256")

Part = Path | Edition | Book | InMemory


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
    return _read(sources, Collector(options, order_tokens))


def read_documents(sources: Sequence[Source], options: ReadOptions) -> Corpus:
    """One corpus with its whole order, and with its documents and their metadata."""
    return _read(sources, Collector(options, math.inf, keeps_documents=True))


def read_cells(
    sources: Sequence[Source], options: ReadOptions, is_wanted: Callable[[Grid], bool]
) -> Cells | Corpus:
    """The cells of a file that is one table, if they are wanted; of all else, the corpus."""
    file = _only_file(sources)
    if file is None:
        return read(sources, options)
    _require_known_format(options)
    with open_file(file.path()) as blob:
        cells = _only_table(blob, options)
        if cells and is_wanted(cells.grid):
            return cells
        return _read_blob(Collector(options), blob, file.name)


def documents_in(blob: Blob, options: ReadOptions) -> Iterator[Corpus | Opened | NoTextError]:
    """What a file or archive holds.

    A file of rows or the like is read, and gives one corpus. Any other document comes unread, and
    held in memory as if it were a file by itself. A member with nothing to count gives its error.
    """
    _require_known_format(options)
    for member in unpack(blob):
        try:
            with open_documents(member, options) as opened:
                yield from _contents_of(member.name, opened, options)
        except NoTextError as error:
            if member is blob:
                raise
            yield error


def metadata_in(blob: Blob, options: ReadOptions) -> Iterator[tuple[str, Mapping[str, str]]]:
    """The name and metadata of each document in a file or archive. No word is counted."""
    _require_known_format(options)
    for member in unpack(blob):
        with suppress(NoTextError), open_documents(member, options) as opened:
            for document in opened.documents:
                if not document.continues:
                    yield document.name, document.metadata


def doubts_of_document(
    corpus: Corpus, entry: Entry, counts: Mapping[str, int], options: ReadOptions
) -> list[str]:
    """The warnings of one document, given its counts. Raises if they cannot be used."""
    require_short_words(counts, entry.name)
    warnings = list(entry.warnings)
    if "tokenizer" in corpus.details and options.ngram == 1:
        warnings += doubts.of_script(entry.name, counts)
    return warnings


def _read(sources: Sequence[Source], collector: Collector) -> Corpus:
    _require_known_format(collector.options)
    name = name_of(sources)
    if file := _only_file(sources):
        with open_file(file.path()) as blob:
            return _read_blob(collector, blob, name)

    parts = [part for source in sources for part in _parts_of(source, collector.log)]
    if len(sources) > 1:
        collector.log.warnings += _named_twice(parts, collector.options.corpora)
    for are_files, alike in groupby(parts, lambda part: isinstance(part, Path)):
        if are_files:  # together, so that they are shared among the cores
            collector.add_files([part for part in alike if isinstance(part, Path)])
        else:
            for part in alike:
                _add(collector, part)
    match sources:
        case [Local(typed)]:
            return assemble(collector, name, typed)
        case [InMemory("document", (shown, _))]:
            return assemble(collector, name, shown)
    return assemble(collector, name, name)


def _read_blob(collector: Collector, blob: Blob, name: str) -> Corpus:
    collector.add_blob(blob)
    corpus = assemble(collector, name, blob.name)
    return replace(corpus, details={**corpus.details, "sha256": blob.sha256()})


def _only_file(sources: Sequence[Source]) -> Local | None:
    match sources:
        case [Local(is_folder=False) as file]:
            return file
    return None


def _require_known_format(options: ReadOptions) -> None:
    require_choice("--format", options.format, format_names())


def _parts_of(source: Source, log: Log) -> Sequence[Part]:
    """Its files, less those that are about a folder; or itself, if it has no files."""
    if not isinstance(source, Local):
        return [source]
    if not source.is_folder:
        return [source.path()]
    files = []
    about_it = []
    for file in source.files():
        if not file.is_file():
            log.skipped.append(not_a_file(file))
        elif is_about_a_corpus(file.name):
            about_it.append(file)
        else:
            files.append(file)
    if not files:
        return about_it
    log.about_it += map(str, about_it)
    return files


def _named_twice(parts: Sequence[Part], corpora: Path) -> list[str]:
    """A text that is counted twice has no word that occurs once, which ruins the fit."""
    times: Counter[Path | Book] = Counter()
    for part in parts:
        match part:
            case Edition():
                times[(corpora / part.file).resolve()] += 1
            case Path():
                times[part.resolve()] += 1
            case Book():
                times[part] += 1
    return [
        f"{part.name} was named {count} times, and is counted that often. Name it once."
        for part, count in times.most_common(1)
        if count > 1
    ]


def _only_table(blob: Blob, options: ReadOptions) -> Cells | None:
    cells = None
    for place, member in enumerate(unpack(blob)):
        if place > 0:
            return None
        with suppress(NoTextError), open_documents(member, options) as opened:
            cells = _cells_of(blob, opened, options)
    return cells


def _cells_of(blob: Blob, opened: Opened, options: ReadOptions) -> Cells | None:
    documents = iter(opened.documents)
    first = next(documents, None)
    if not first or not isinstance(first.content, Grid) or next(documents, None):
        return None
    heeded = {"format", "encoding", "decimal", *opened.format.options}
    choices, ignored = heeded_choices(options, heeded, blob.name)
    warnings = [*first.warnings, *ignored]
    if opened.warning:
        warnings.insert(0, opened.warning)
    details = {"file": blob.name, "sha256": blob.sha256(), **choices}
    return Cells(first.content.whole(), details, warnings)


def _contents_of(name: str, opened: Opened, options: ReadOptions) -> Iterator[Corpus | Opened]:
    documents = iter(opened.documents)
    first = next(documents, None)
    if first is None:
        return
    if first.is_part:
        whole_file = opened._replace(documents=chain([first], documents))
        yield read_documents([InMemory("document", (name, whole_file))], options)
        return
    for document in chain([first], documents):
        content = document.content
        if isinstance(content, Blob):
            content = Blob.of(content.name, content.read_whole())
        elif isinstance(content, Grid):
            content = content.whole()
        yield opened._replace(documents=[replace(document, content=content)])


def _add(collector: Collector, part: Part) -> None:
    match part:
        case Edition():
            _add_novel(collector, part)
        case Book():
            _add_book(collector, part)
        case InMemory("counts", counts):
            collector.log.tables.append(count_table(counts, collector.options.format))
            if collector.options.format in ("table", "spectrum"):
                collector.log.heeded.add("format")
        case InMemory("document", (name, opened)):
            collector.add_opened(name, opened)
            collector.log.heeded.add("format")
        case InMemory("tokens", tokens):
            collector.add_tokens("the tokens", tokens, CountedText("tokens, as given", {}))
        case InMemory("text", texts):
            collector.add_opened("the text", _opened_strings(texts, collector.options))
            collector.log.heeded.add("format")


def _add_novel(collector: Collector, edition: Edition) -> None:
    options = collector.options
    log = collector.log
    content, note = edition_text(edition, options)
    facts = {name: getattr(edition, name) for name in _EDITION_FACTS}
    if options.format == "text":
        log.heeded.add("format")
    if content is None:
        _add_bundled_counts(collector, edition, facts, str(note))
        return
    if note:
        log.warnings.append(note)
    with open_documents(Blob.of(edition.file, content), replace(options, format="text")) as opened:
        collector.add_opened(edition.file, opened, edition.story_lines)
    counted = log.texts[-1]
    counted.read_as = f"the pinned edition, {counted.read_as}"
    counted.record |= facts


def _add_bundled_counts(
    collector: Collector, edition: Edition, facts: dict[str, Any], why_no_text: str
) -> None:
    options = collector.options
    if options.needs_annotation:
        raise not_annotated(edition.title)
    other_words = options.keep_case or options.word_rules or options.join_hyphens
    if other_words or options.ngram > 1 or options.keep_boilerplate or options.names_a_part:
        raise WordfreqError(
            f"{why_no_text}, and these options need its text. "
            f"Run with a network, or put {edition.file} in the --corpora folder."
        )
    record = {**facts, "origin": "bundled-counts", "file": edition.file}
    record["lines"] = [edition.story_lines]
    counted = CountedText("the bundled counts of the pinned edition", record)
    collector.add_passage(edition.name, bundled_text(edition, options.tokenizer), counted)
    collector.log.heeded.add("tokenizer")
    collector.log.warnings.append(
        f"{why_no_text}; using its bundled word counts. They give the same fit, but no MATTR or "
        "MTLD."
    )
    if collector.order:
        collector.order.grain = STRETCH


def _add_book(collector: Collector, book: Book) -> None:
    log = collector.log
    copy = fetch_book(book.number, collector.options)
    if copy.replaced_damaged:
        log.warnings.append(
            f"The kept copy of pg:{book.number} was damaged, and was downloaded again."
        )
    blob = Blob.of(f"pg:{book.number}", copy.content)
    texts_before = len(log.texts)
    collector.add_blob(blob, _as_prose(collector.options))
    for counted in log.texts[texts_before:]:
        encoding = counted.record["encoding"] or "utf-8"
        header = copy.content[:HEADER_BYTES].decode(encoding, "replace")
        counted.record |= {"title": f"Gutenberg book {book.number}", **header_fields(header)}
        counted.record |= {"sha256": blob.sha256(), "gutenberg": book.number, "url": copy.url}


def _opened_strings(texts: Sequence[str], options: ReadOptions) -> Opened:
    """Strings are prose, unless --format says otherwise."""
    kind = format_named(_as_prose(options).format)
    if len(texts) == 1:
        return Opened(kind, kind.read(_blob_of("the text", texts[0]), options))
    named = ((f"text {number}", text) for number, text in enumerate(texts, 1))
    if kind.name == "text":
        return Opened(kind, (Document(name, text, is_part=True) for name, text in named))
    blobs = (_blob_of(name, text) for name, text in named if text.strip())
    return Opened(kind, (document for blob in blobs for document in kind.read(blob, options)))


def _blob_of(name: str, text: str) -> Blob:
    return Blob.of(name, text.encode(errors="replace"))


def _as_prose(options: ReadOptions) -> ReadOptions:
    return replace(options, format="text") if options.format == "auto" else options
