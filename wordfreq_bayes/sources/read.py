"""From sources to a corpus. Every command reads through here."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from functools import partial
from itertools import chain, groupby
from pathlib import Path
from typing import Any

from ..corpus import Corpus, Entry
from ..errors import NoTextError, WordfreqError
from ..settings import require_choice
from .assemble import assemble, require_short_words
from .cells import Cells, only_table
from .choice.labels import Found, Labels, contents_of, labels_for
from .choice.metadata import is_the_metadata
from .choice.selection import Selection
from .collector import Collector
from .formats.format import Document
from .formats.registry import Opened, format_named, format_names, open_documents, split_if_asked
from .log import CountedText, Log
from .memory import count_table
from .options import ReadOptions
from .raw.archives import is_about_a_corpus, unpack
from .raw.blob import Blob, File, open_file
from .remote.gutenberg import fetch_book, header_fields
from .remote.novels import STRETCH, Edition, bundled_text, edition_text
from .resolve import Book, InMemory, Local, Source, Upload, name_of, not_a_file
from .tables.grid import Grid
from .words import doubts

HEADER_BYTES = 8000  # of a Gutenberg book, in which its title and author stand
_EDITION_FACTS = ("title", "author", "translator", "url", "sha256")

Part = File | Edition | Book | InMemory


def read(
    sources: Sequence[Source],
    options: ReadOptions,
    order_tokens: float = 0,
    labels: Labels | None = None,
) -> Corpus:
    """One corpus of all ``sources``, with the order of its first ``order_tokens`` tokens.

    ``math.inf`` keeps the order of the whole. It takes time, since counting alone never splits
    a text into tokens. ``labels`` are for a caller that has matched the metadata itself.
    """
    return _read(sources, options, labels, order_tokens, keeps_documents=False)


def read_documents(
    sources: Sequence[Source], options: ReadOptions, labels: Labels | None = None
) -> Corpus:
    """One corpus with its whole order, and with its documents and their metadata."""
    return _read(sources, options, labels, math.inf, keeps_documents=True)


def read_each(corpora: Sequence[Sequence[Source]], options: ReadOptions) -> list[Corpus]:
    """As `read_documents`, for each list of sources. One table may hold all their metadata."""
    if len(corpora) == 1:
        return [read_documents(corpora[0], options)]
    sources = chain.from_iterable(corpora)
    parts = [part for source in sources for part in _parts_of(source, Log(), options)]
    labels = _labels_of_parts(parts, options)
    return [read_documents(sources, options, labels) for sources in corpora]


def files_of(source: Source, options: ReadOptions) -> list[str]:
    """The names under which it is read. Each of its documents is named after one."""
    return [_file_of(part) for part in _parts_of(source, Log(), options)]


def read_cells(
    sources: Sequence[Source], options: ReadOptions, is_wanted: Callable[[Grid], bool]
) -> Cells | Corpus:
    """The cells of a file that is one table, if they are wanted; of all else, the corpus."""
    file = _only_file(sources)
    if file is None:
        return read(sources, options)
    with open_file(file.path()) as blob:
        cells = only_table(blob, options)
        if cells and is_wanted(cells.grid):
            return _chosen_cells(cells, options)
        collector = Collector(options, labels_of_file(blob, options), 0, keeps_documents=False)
        return _read_blob(collector, blob, file.name)


def labels_of_file(blob: Blob, options: ReadOptions, wanted: Sequence[str] = ()) -> Labels:
    return labels_for({blob.name: []}, partial(contents_of, blob, options), options, wanted)


def documents_in(
    blob: Blob, options: ReadOptions, selection: Selection
) -> Iterator[Corpus | Opened | NoTextError]:
    """What a file or archive holds.

    A file of rows or the like is read, and gives one corpus. Any other document comes unread, and
    held in memory as if it were a file by itself. A member with nothing to count gives its error.
    """
    for member in unpack(blob):
        if not selection.may_want(member.name):
            continue
        try:
            with open_documents(member, options) as opened:
                chosen = opened._replace(documents=selection.chosen(member.name, opened.documents))
                yield from _contents_of(member.name, chosen, options.unselected())
        except NoTextError as error:
            if member is blob:
                raise
            yield error


def doubts_of_document(
    corpus: Corpus, entry: Entry, counts: Mapping[str, int], options: ReadOptions
) -> list[str]:
    """The warnings of one document, given its counts. Raises if they cannot be used."""
    require_short_words(counts, entry.name)
    warnings = list(entry.warnings)
    if "tokenizer" in corpus.details and options.ngram == 1:
        warnings += doubts.of_script(entry.name, counts)
    return warnings


def _read(
    sources: Sequence[Source],
    options: ReadOptions,
    labels: Labels | None,
    order_tokens: float,
    keeps_documents: bool,
) -> Corpus:
    require_choice("--format", options.format, format_names())
    name = name_of(sources)
    if file := _only_file(sources):
        with open_file(file.path()) as blob:
            labels = labels or labels_of_file(blob, options)
            collector = Collector(options, labels, order_tokens, keeps_documents)
            return _read_blob(collector, blob, name)

    log = Log()
    parts = [part for source in sources for part in _parts_of(source, log, options)]
    labels = labels or _labels_of_parts(parts, options)
    collector = Collector(options, labels, order_tokens, keeps_documents)
    collector.log.merge(log)
    parts = [part for part in parts if collector.selection.may_want(_file_of(part))]
    if len(sources) > 1:
        collector.log.warnings += _named_twice(parts, options.corpora)
    for are_files, alike in groupby(parts, lambda part: isinstance(part, File)):
        if are_files:  # together, so that they are shared among the cores
            collector.add_files([part for part in alike if isinstance(part, File)])
        else:
            for part in alike:
                _add(collector, part)
    match sources:
        case [Local(typed) | Upload(typed)]:
            return assemble(collector, name, typed)
        case [InMemory("document", (shown, _))]:
            return assemble(collector, name, shown)
    return assemble(collector, name, name)


def _read_blob(collector: Collector, blob: Blob, name: str) -> Corpus:
    collector.add_blob(blob)
    corpus = assemble(collector, name, blob.name)
    return replace(corpus, details={**corpus.details, "sha256": blob.sha256()})


def _only_file(sources: Sequence[Source]) -> Local | Upload | None:
    match sources:
        case [Local(is_folder=False) | Upload(is_folder=False) as file]:
            return file
    return None


def _chosen_cells(cells: Cells, options: ReadOptions) -> Cells:
    if not options.where:
        return cells
    selection = Selection(Labels(), options)
    grid = selection.chosen_rows(cells.grid, {})
    subset, warnings = selection.outcome(cells.grid.name)
    assert grid and subset
    return Cells(grid, {**cells.details, "subset": asdict(subset)}, [*cells.warnings, *warnings])


def _labels_of_parts(parts: Sequence[Part], options: ReadOptions) -> Labels:
    def contents() -> Iterator[Found]:
        for part in parts:
            if isinstance(part, File):
                with open_file(part) as blob:
                    yield from contents_of(blob, options)

    if options.metadata is None and not options.names:
        return Labels()
    return labels_for({_file_of(part): _aliases_of(part) for part in parts}, contents, options)


def _file_of(part: Part) -> str:
    """The name under which the collector meets it."""
    match part:
        case Path():
            return str(part)
        case Edition():
            return part.file
        case Book():
            return f"pg:{part.number}"
    return part.name


def _aliases_of(part: Part) -> list[str]:
    if isinstance(part, Path):
        return [str(part.absolute()), Local(str(part)).name]
    return [part.name]


def _parts_of(source: Source, log: Log, options: ReadOptions) -> Sequence[Part]:
    """Its files, less those that are about a folder; or itself, if it has no files."""
    if not isinstance(source, Local | Upload):
        return [source]
    if not source.is_folder:
        return [] if is_the_metadata(source.path(), options) else [source.path()]
    files: list[File] = []
    about_it: list[File] = []
    for file in source.files():
        if is_the_metadata(file, options):
            continue
        if isinstance(file, Path) and not file.is_file():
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


def _contents_of(name: str, opened: Opened, options: ReadOptions) -> Iterator[Corpus | Opened]:
    documents = iter(opened.documents)
    first = next(documents, None)
    if first is None:
        return
    if first.is_part and not isinstance(first.content, Mapping):
        whole_file = opened._replace(documents=chain([first], documents))
        yield read_documents([InMemory("document", (name, whole_file))], options)
        return
    for document in chain([first], documents):
        content = document.content
        if isinstance(content, Blob):
            content = Blob.of(content.name, content.read_whole())
        elif isinstance(content, Grid):
            content = content.whole()
        yield opened._replace(documents=[replace(document, content=content, is_part=False)])


def _add(collector: Collector, part: Part) -> None:
    match part:
        case Edition():
            _add_novel(collector, part)
        case Book():
            _add_book(collector, part)
        case InMemory("counts" | "tokens") if not collector.selection.sieve.keeps({}):
            pass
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
            opened = _opened_strings(texts, collector.options)
            collector.add_opened("the text", split_if_asked("the text", opened, collector.options))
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
    texts_before = len(log.texts)
    with open_documents(Blob.of(edition.file, content), replace(options, format="text")) as opened:
        collector.add_opened(edition.file, opened, edition.story_lines)
    for counted in log.texts[texts_before:]:
        counted.read_as = f"the pinned edition, {counted.read_as}"
        counted.record |= facts


def _add_bundled_counts(
    collector: Collector, edition: Edition, facts: dict[str, Any], why_no_text: str
) -> None:
    options = collector.options
    other_words = options.keep_case or options.word_rules or options.join_hyphens or options.split
    if other_words or options.ngram > 1 or options.keep_boilerplate or options.names_a_part:
        raise WordfreqError(
            f"{why_no_text}, and these options need its text. "
            f"Run with a network, or put {edition.file} in the --corpora folder."
        )
    metadata = collector.selection.labels.of_file(edition.file)
    if not collector.selection.sieve.keeps(metadata):
        return
    record = {**facts, "origin": "bundled-counts", "file": edition.file}
    if metadata:
        record["metadata"] = metadata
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
