"""Gathering documents into counts, with a record of how each was read."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

from ..corpus import Order, Passage
from ..errors import NoTextError, WordfreqError
from ..system.progress import progress
from ..system.workers import map_in_order
from .formats.format import Annotated, Document
from .formats.registry import Opened, open_documents
from .formats.text import TEXT
from .options import ReadOptions
from .raw.archives import is_about_a_corpus, unpack
from .raw.blob import Blob, open_file
from .raw.spans import line_numbers, trimmed
from .tables.counts import CountTable, read_counts
from .tables.grid import Grid
from .tables.sniff import is_full_of_numbers
from .words import doubts
from .words.boilerplate import find_body, without_stubs
from .words.cleaning import cleaned, without_tags
from .words.extent import choose_body
from .words.stream import PARALLEL_BYTES, Stream, shares
from .words.tally import tokenizing_aside

# Opening a file and finding its format take as long as counting this many bytes.
FILE_COST = 10_000
_PROSE_OPTIONS = {"tokenizer", "keep_case", "word_rules", "join_hyphens", "keep_boilerplate"}
_TABLE_OPTIONS = {"count_column", "word_column", "decimal"}


@dataclass
class CountedText:
    """One text, or all the documents of a file that holds many."""

    read_as: str
    record: dict[str, Any]
    sample: str = ""  # of its first short documents


@dataclass
class Collector:
    options: ReadOptions
    order: Order | None = None
    tables: list[CountTable] = field(default_factory=list)
    texts: list[CountedText] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    about_it: list[str] = field(default_factory=list)  # a README and the like
    warnings: list[str] = field(default_factory=list)
    heeded: set[str] = field(default_factory=set)  # the options that had a say
    _is_expecting: bool = False

    def __post_init__(self) -> None:
        self.stream = Stream(self.options, self.order)

    def add_blob(self, blob: Blob, options: ReadOptions | None = None) -> None:
        """Add a file or archive. What holds nothing to count is passed over, and noted."""
        self.heeded.add("format")
        for member in unpack(blob):
            if member.name.startswith(f"{blob.name}/") and is_about_a_corpus(member.name):
                self.about_it.append(member.name)
                continue
            try:
                with open_documents(member, options or self.options) as opened:
                    is_long = member.size > PARALLEL_BYTES and opened.format is TEXT
                    with self._expecting(member.size) if is_long else nullcontext():
                        self.add_opened(member.name, opened)
            except NoTextError as error:
                self.skipped.append(error.message)

    def add_opened(self, name: str, opened: Opened, story: tuple[int, int] | None = None) -> None:
        """``story`` is the lines of a pinned edition that are the author's."""
        self.warnings += filter(None, [opened.warning])
        self.heeded.update(opened.format.options, ["encoding"] if opened.encoding else [])
        whole_file = None
        for document in opened.documents:
            self.warnings += document.warnings
            if not document.continues:
                self.stream.start_document()
            if document.is_part:
                whole_file = whole_file or _counted(replace(document, name=name), opened)
                self._add_part(document, whole_file)
            else:
                try:
                    self._add_whole(document, _counted(document, opened), story)
                except NoTextError as error:
                    self.skipped.append(error.message)
        if whole_file:
            documents = whole_file.record.get("documents", 1)
            whole_file.read_as += f", {documents:,} documents" * (documents > 1)
            self._doubt(name, whole_file.sample.encode(errors="replace"))
            self.texts.append(replace(whole_file, sample=""))

    def add_tokens(self, name: str, tokens: list[str], counted: CountedText) -> None:
        self._require_no_annotation(name)
        words = list(filter(str.strip, tokens))
        if blank := len(tokens) - len(words):
            self.warnings.append(f"{name}: left out {blank:,} tokens that are empty or spaces.")
        if not words:
            raise NoTextError(f"There are no words in {name}. Check that it is the right one.")
        self.stream.flush()
        self.stream.add_passage(Passage.of(words))
        self.texts.append(counted)

    def add_files(self, files: Sequence[Path]) -> None:
        sizes = {file: _cost(file) for file in files}
        size, done = sum(sizes.values()), 0
        jobs = self.options.jobs if size > PARALLEL_BYTES else 1
        # The order of so little text can come from workers. Else it is kept here until it is full.
        is_little = size - FILE_COST * len(files) < PARALLEL_BYTES and self.options.ngram == 1
        with self._expecting(size), progress("Counting", len(files), " files") as advance:
            while done < len(files) and (jobs == 1 or (self.stream.needs_order and not is_little)):
                self._add_file(files[done])
                done += 1
                advance(1)
            for are_large, run in groupby(files[done:], lambda file: sizes[file] > PARALLEL_BYTES):
                if are_large:  # each shares itself among the cores
                    for file in run:
                        self._add_file(file)
                        advance(1)
                    continue
                small = list(run)
                groups = shares(small, sum(sizes[file] for file in small), jobs)
                self.stream.flush()
                alone = replace(self.options, jobs=1)
                work = partial(_collect_files, alone, self.stream.needs_order)
                for group, other in zip(groups, map_in_order(work, groups, jobs), strict=True):
                    self._merge(*other)
                    advance(len(group))

    @contextmanager
    def _expecting(self, size: int) -> Iterator[None]:
        """Add prose of ``size`` bytes in all within this block, while the tokeniser loads."""
        if self.options.jobs == 1 or size <= PARALLEL_BYTES or self._is_expecting:
            yield
            return
        with tokenizing_aside(self.stream.tally.tokenizer) as tokenized:
            self._is_expecting = True
            yield
            self._is_expecting = False
            self.stream.flush()
            self.stream.tally = tokenized(self.stream.tally)

    def _add_file(self, file: Path) -> None:
        with open_file(file) as blob:
            self.add_blob(blob)

    def _add_whole(
        self, document: Document, counted: CountedText, story: tuple[int, int] | None
    ) -> None:
        name, content = document.name, document.content
        if isinstance(content, Grid):
            table = read_counts(content, self.options)
            self.tables.append(replace(table, record=counted.record | table.record))
            self.heeded |= _TABLE_OPTIONS
        elif isinstance(content, Mapping):
            self.tables.append(CountTable(name, content, True, counted.read_as, counted.record))
        elif isinstance(content, list):
            self.add_tokens(name, content, counted)
        elif isinstance(content, str):
            self._add_text(Blob.of(name, content.encode(errors="replace")), story, counted)
        elif isinstance(content, Blob):
            self._add_text(content, story, counted)

    def _add_part(self, document: Document, whole: CountedText) -> None:
        content, record = document.content, whole.record
        record["documents"] = record.get("documents", 0) + (not document.continues)
        if record["documents"] > 1:
            record.pop("metadata", None)
        if isinstance(content, Annotated):
            self.stream.add_annotated(content.tokens)
            self.heeded |= {"unit", "pos", "keep_case", "word_rules"}
        elif isinstance(content, str):
            self._require_no_annotation(document.name)
            if "GUTENBERG" in content and not self.options.keep_boilerplate:
                text = Blob.of(document.name, content.encode(errors="replace"))
                body = b"\n\n".join(text.read(*span) for span in find_body(text).spans)
                content = without_stubs(body).decode()
            self.stream.add_short_text(content := without_tags(content))
            if len(whole.sample) < 3 * doubts.WINDOW:
                whole.sample += content[: doubts.WINDOW] + "\n\n"
            self.heeded |= _PROSE_OPTIONS

    def _add_text(self, text: Blob, story: tuple[int, int] | None, counted: CountedText) -> None:
        body = choose_body(text, self.options, story)
        spans = [s for s in map(partial(trimmed, text), body.spans) if s.start < s.stop]
        if not spans:
            outside = " outside its Gutenberg boilerplate" if body.from_gutenberg else ""
            raise NoTextError(f"{text.name} is empty{outside}. Check that it is the right file.")
        self._require_no_annotation(text.name)
        self.warnings += body.warnings
        self._doubt(text.name, doubts.sample_of(text, max(spans, key=lambda s: s.stop - s.start)))
        is_file = counted.record["encoding"] and not (story or body.from_gutenberg)
        if is_file and self.options.format != "text" and is_full_of_numbers(text):
            self.warnings.append(
                f"{text.name} was read as running text, but is full of numbers. If it is a table "
                "of counts, save it as CSV with the columns word and count; if not, say --format "
                "text."
            )
        self.stream.add_text(text, spans, body.from_gutenberg)
        lines = line_numbers(text, spans)
        counted.record |= {"lines": lines, "boilerplate_removed": body.from_gutenberg}
        ranges = [f"{first:,}–{last:,}" for first, last in lines[:3]]
        counted.read_as += (
            f", lines {', '.join(ranges)}"
            + (f" and {len(lines) - 3:,} more parts" if lines[3:] else "")
            + ("" if counted.record["kind"] == "text" else " of its text")
            + (", Gutenberg boilerplate removed" if body.from_gutenberg else "")
        )
        self.texts.append(counted)
        self.heeded |= {*_PROSE_OPTIONS, "start", "end", "lines"}

    def _doubt(self, name: str, sample: bytes) -> None:
        sample = cleaned(sample.decode(errors="ignore").encode(), self.options.join_hyphens)
        self.warnings += doubts.of_sample(name, sample, self.options)

    def _require_no_annotation(self, name: str) -> None:
        if self.options.needs_annotation:
            raise not_annotated(name)

    def _merge(self, other: "Collector", passage: Passage | None) -> None:
        if self.order and passage:
            self.order.add(passage)
        self.stream.tally.merge(other.stream.tally)
        self.tables += other.tables
        self.texts += other.texts
        self.skipped += other.skipped
        self.about_it += other.about_it
        self.warnings += other.warnings
        self.heeded |= other.heeded


def not_annotated(name: str) -> WordfreqError:
    return WordfreqError(
        f"{name} has no lemmas or tags, which --unit and --pos need. Annotate it first, as CoNLL-U."
    )


def _counted(document: Document, opened: Opened) -> CountedText:
    kind, encoding = opened.format, opened.encoding
    record = {"file": document.name, "kind": kind.name, "encoding": encoding, **document.choices}
    if document.metadata:
        record["metadata"] = dict(document.metadata)  # type: ignore[assignment]
    chosen = (f", {name.replace('_', ' ')} {value!r}" for name, value in document.choices.items())
    return CountedText(kind.label + f" in {encoding}" * bool(encoding) + "".join(chosen), record)


def _cost(file: Path) -> int:
    try:
        return FILE_COST + file.stat().st_size
    except OSError:  # reading it will say what is wrong
        return 0


def _collect_files(
    options: ReadOptions, keeps_order: bool, files: list[Path]
) -> tuple[Collector, Passage | None]:
    collector = Collector(options, order := Order(math.inf) if keeps_order else None)
    collector.add_files(files)
    collector.stream.flush()
    collector.stream.tally.compacted()
    collector.order = collector.stream.order = None  # it holds a file, which cannot travel
    return collector, Passage(order.words, order.between(0, order.tokens)) if order else None
