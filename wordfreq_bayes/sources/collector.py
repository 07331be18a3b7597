"""Gathering documents into counts, with a record of how each was read."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import NoTextError
from ..system.progress import progress
from ..system.workers import map_in_order
from .formats.format import Document
from .formats.registry import Opened, open_documents
from .options import ReadOptions
from .raw.archives import unpack
from .raw.blob import Blob, open_file
from .raw.spans import Span, blocks, line_numbers, trimmed
from .tables.counts import CountTable, read_counts
from .tables.grid import Grid
from .tables.sniff import is_full_of_numbers
from .words.extent import choose_body
from .words.order import Order, Passage
from .words.tally import Tally, in_order, read_block, tally_blocks, tokenizing_aside
from .words.tokenize import Tokenizer

# Below this, starting workers costs more than it saves.
PARALLEL_BYTES = 16 * limits.MB
TASK_BYTES = 64 * limits.MB
_TEXT_OPTIONS = {"tokenizer", "keep_case", "start", "end", "lines", "keep_boilerplate"}
_TABLE_OPTIONS = {"count_column", "word_column", "decimal"}


@dataclass
class CountedText:
    read_as: str
    record: dict[str, Any]


@dataclass
class Collector:
    options: ReadOptions
    order: Order | None = None
    tables: list[CountTable] = field(default_factory=list)
    texts: list[CountedText] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    heeded: set[str] = field(default_factory=set)  # the options that had a say

    def __post_init__(self) -> None:
        self.tally = Tally(Tokenizer(self.options.tokenizer, self.options.keep_case))

    def add_blob(self, blob: Blob, options: ReadOptions | None = None) -> None:
        """Add a file or archive. What holds nothing to count is passed over, and noted."""
        self.heeded.add("format")
        for member in unpack(blob):
            with self._skipping(), open_documents(member, options or self.options) as opened:
                self.warnings += filter(None, [opened.warning])
                for document in opened.documents:
                    with self._skipping():
                        self.add_document(document, opened)

    def add_document(
        self, document: Document, opened: Opened, story: tuple[int, int] | None = None
    ) -> None:
        """``story`` is the lines of a pinned edition that are the author's."""
        name, content, label = document.name, document.content, opened.format.label
        self.warnings += document.warnings
        self.heeded.update(opened.format.options, ["encoding"] if opened.encoding else [])
        label += f" in {opened.encoding}" if opened.encoding else ""
        record: dict[str, Any] = {"file": name, "kind": opened.format.name}
        record["encoding"] = opened.encoding
        if document.metadata:
            record["metadata"] = dict(document.metadata)

        if isinstance(content, Grid):
            self._add_cells(content, record)
        elif isinstance(content, Mapping):
            self.tables.append(CountTable(name, content, True, label, record))
        elif isinstance(content, list):
            self.add_tokens(name, content, CountedText(label, record))
        else:
            if isinstance(content, str):
                content = Blob.of(name, content.encode(errors="replace"))
            self._add_text(content, story, CountedText(label, record))

    def add_tokens(self, name: str, tokens: list[str], counted: CountedText) -> None:
        counts = Counter(tokens)
        if blank := sum(counts.pop(token) for token in list(counts) if not token.strip()):
            self.warnings.append(f"{name}: left out {blank:,} tokens that are empty or spaces.")
        if not counts:
            raise NoTextError(f"There are no words in {name}. Check that it is the right one.")
        self.tally.add_counts(counts)
        self.texts.append(counted)
        if self.order:
            self.order.add(Passage.of(filter(counts.__contains__, tokens)))

    def add_files(self, files: Sequence[Path]) -> None:
        sizes = {file: file.stat().st_size if file.exists() else 0 for file in files}
        size, done = sum(sizes.values()), 0
        jobs = self.options.jobs if size > PARALLEL_BYTES else 1
        with self.expecting(size), progress("Counting", len(files), " files") as advance:
            # Their order is kept in this process, so until it is full they are read here.
            while done < len(files) and (jobs == 1 or (self.order and not self.order.is_full)):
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
                groups = _shares(small, sum(sizes[file] for file in small), jobs)
                work = partial(_collect_files, replace(self.options, jobs=1))
                for group, other in zip(groups, map_in_order(work, groups, jobs), strict=True):
                    self._merge(other)
                    advance(len(group))

    @contextmanager
    def expecting(self, size: int) -> Iterator[None]:
        """Add files of ``size`` bytes in all within this block."""
        if self.options.jobs == 1 or size <= PARALLEL_BYTES:
            yield
            return
        with tokenizing_aside(self.tally.tokenizer) as tokenized:
            yield
            self.tally = tokenized(self.tally)

    @contextmanager
    def _skipping(self) -> Iterator[None]:
        try:
            yield
        except NoTextError as error:
            self.skipped.append(error.message)

    def _add_file(self, file: Path) -> None:
        with open_file(file) as blob:
            self.add_blob(blob)

    def _add_cells(self, grid: Grid, record: dict[str, Any]) -> None:
        table = read_counts(grid, self.options)
        self.tables.append(replace(table, record=record | table.record))
        self.heeded |= _TABLE_OPTIONS

    def _add_text(self, text: Blob, story: tuple[int, int] | None, counted: CountedText) -> None:
        body = choose_body(text, self.options, story)
        spans = [s for s in map(partial(trimmed, text), body.spans) if s.start < s.stop]
        if not spans:
            outside = " outside its Gutenberg boilerplate" if body.from_gutenberg else ""
            raise NoTextError(f"{text.name} is empty{outside}. Check that it is the right file.")
        self.warnings += body.warnings
        doubtful = self.options.format != "text" and not (story or body.from_gutenberg)
        if doubtful and is_full_of_numbers(text):
            self.warnings.append(
                f"{text.name} was read as running text, but is full of numbers. If it is a table "
                "of counts, save it as CSV with the columns word and count; if not, say --format "
                "text."
            )
        self._count(text, [b for span in spans for b in blocks(text, span)], body.from_gutenberg)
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
        self.heeded |= _TEXT_OPTIONS

    def _count(self, text: Blob, cut: list[Span], drop_stubs: bool) -> None:
        size = sum(block.stop - block.start for block in cut)
        with progress("Counting", size, "B") as advance:
            while cut and self.order and not self.order.is_full:
                block = cut.pop(0)
                passage = in_order(read_block(text, block, drop_stubs), self.tally.tokenizer)
                self.order.add(passage)
                self.tally.add_counts(passage.counts())
                advance(block.stop - block.start)
            if cut and self.options.jobs > 1 and size > PARALLEL_BYTES:
                shares = _shares(cut, size, self.options.jobs)
                work = partial(tally_blocks, text, drop_stubs, self.tally.tokenizer)
                for share, tally in zip(
                    shares, map_in_order(work, shares, self.options.jobs), strict=True
                ):
                    self.tally.merge(tally)
                    advance(sum(block.stop - block.start for block in share))
            else:
                for block in cut:
                    self.tally.add(read_block(text, block, drop_stubs))
                    advance(block.stop - block.start)

    def _merge(self, other: "Collector") -> None:
        self.tally.merge(other.tally)
        self.tables += other.tables
        self.texts += other.texts
        self.skipped += other.skipped
        self.warnings += other.warnings
        self.heeded |= other.heeded


def _collect_files(options: ReadOptions, files: list[Path]) -> Collector:
    collector = Collector(options)
    collector.add_files(files)
    collector.tally.compacted()
    return collector


def _shares(items: list[Any], size: int, jobs: int) -> list[list[Any]]:
    """Consecutive shares, the same number for each worker, and few: merging them has a cost."""
    count = min(jobs * math.ceil(size / (jobs * TASK_BYTES)) or 1, len(items))
    return [items[len(items) * i // count : len(items) * (i + 1) // count] for i in range(count)]
