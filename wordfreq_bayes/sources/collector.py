"""The one path by which files come in: unpack, decode, then read as a table or count as text."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import NoTextError, WordfreqError
from ..system.progress import progress
from ..system.workers import map_in_order
from .documents import read_document
from .formats.html import looks_like_markup, visible_text
from .formats.xlsx import read_sheet
from .options import ReadOptions
from .raw.archives import unpack, zipped_document
from .raw.blob import Blob, open_file
from .raw.decode import as_utf8
from .raw.spans import Span, blocks, line_numbers, trimmed
from .tables.counts import CountTable, read_counts
from .tables.grid import Grid
from .tables.sniff import is_full_of_numbers, sniff_table
from .words.extent import choose_body
from .words.tally import Tally, read_block, tally_blocks, tokenizing_aside
from .words.tokenize import Tokenizer

# Below this, starting workers costs more than it saves.
PARALLEL_BYTES = 16 * limits.MB
TASK_BYTES = 64 * limits.MB


@dataclass(frozen=True)
class Content:
    """What a file holds: running text in UTF-8, or the cells of a table."""

    data: Blob | Grid
    kind: str
    encoding: str | None = None
    warning: str | None = None


@contextmanager
def open_content(blob: Blob, options: ReadOptions) -> Iterator[Content]:
    kind = "pdf" if blob.read(0, 1024).lstrip().startswith(b"%PDF-") else zipped_document(blob)
    if kind == "xlsx":
        sheet, warning = read_sheet(blob, options.sheet)
        if options.format == "text":
            cells = "\n".join("\t".join(row) for row in sheet.rows)
            yield Content(Blob.of(blob.name, cells.encode()), kind, warning=warning)
        else:
            yield Content(sheet, kind, warning=warning)
    elif kind and options.format in ("table", "spectrum"):
        raise WordfreqError(
            f"A table cannot be read from inside {blob.name}. Save it as CSV or xlsx."
        )
    elif kind:
        document = read_document(blob, kind)
        text = Blob.of(blob.name, document.text.encode(errors="replace"))
        yield Content(text, kind, warning=document.warning)
    else:
        with as_utf8(blob, options.encoding) as (text, encoding):
            decoded = partial(Content, encoding=encoding.name, warning=encoding.warning)
            is_page = blob.suffix in (".html", ".htm", ".xhtml", ".xml") or looks_like_markup(
                text.head()
            )
            if options.format == "html" or (options.format == "auto" and is_page):
                yield decoded(Blob.of(blob.name, visible_text(text.read_whole()).encode()), "html")
            elif grid := sniff_table(text, options):
                yield decoded(grid, "table")
            else:
                yield decoded(text, "text")


@dataclass
class Reader:
    """Gathers the counts of one or more files, and a record of how each was read."""

    options: ReadOptions
    opening_bytes: int = 0  # how much of the running text is still to be kept
    opening: list[bytes] = field(default_factory=list)
    tables: list[CountTable] = field(default_factory=list)
    texts: list[dict[str, Any]] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.tally = Tally(Tokenizer(self.options.tokenizer, self.options.keep_case))

    def add(self, blob: Blob, story: tuple[int, int] | None = None) -> None:
        for member in unpack(blob):
            try:
                with open_content(member, self.options) as content:
                    self.add_content(content, story)
            except NoTextError as error:
                self.skipped.append(str(error))

    def add_content(self, content: Content, story: tuple[int, int] | None = None) -> None:
        self.warnings += filter(None, [content.warning])
        record = {"file": content.data.name, "kind": content.kind, "encoding": content.encoding}
        if isinstance(content.data, Grid):
            table = read_counts(content.data, self.options)
            self.tables.append(replace(table, record=record | table.record))
            return
        text = content.data
        body = choose_body(text, self.options, story)
        spans = [s for s in map(partial(trimmed, text), body.spans) if s.start < s.stop]
        if not spans:
            outside = " outside its Gutenberg boilerplate" if body.from_gutenberg else ""
            raise NoTextError(f"{text.name} is empty{outside}. Check that it is the right file.")
        self.warnings += body.warnings
        if self.options.format != "text" and not body.from_gutenberg and is_full_of_numbers(text):
            self.warnings.append(
                f"{text.name} was read as running text, but is full of numbers. If it is a table "
                "of counts, save it as CSV with the columns word and count; if not, say --format "
                "text."
            )
        self._count(text, [b for span in spans for b in blocks(text, span)], body.from_gutenberg)
        lines = line_numbers(text, spans)
        self.texts.append(record | {"lines": lines, "boilerplate_removed": body.from_gutenberg})

    def add_files(self, files: Sequence[Path]) -> None:
        sizes = {file: file.stat().st_size if file.exists() else 0 for file in files}
        jobs = self.options.jobs if sum(sizes.values()) > PARALLEL_BYTES else 1
        with (
            self.expecting(sum(sizes.values())),
            progress("Counting", len(files), " files") as advance,
        ):
            # The opening is read here and in order; a large file shares itself among the cores.
            left = list(files)[::-1]
            while left and (jobs == 1 or self.opening_bytes > 0):
                self._add_file(left.pop())
                advance(1)
            small = [file for file in reversed(left) if sizes[file] <= PARALLEL_BYTES]
            if small:
                groups = _shares(small, sum(sizes[file] for file in small), jobs)
                work = partial(_read_files, replace(self.options, jobs=1))
                for group, other in zip(groups, map_in_order(work, groups, jobs), strict=True):
                    self._merge(other)
                    advance(len(group))
            for file in (file for file in reversed(left) if sizes[file] > PARALLEL_BYTES):
                self._add_file(file)
                advance(1)

    def _add_file(self, file: Path) -> None:
        with open_file(file) as blob:
            self.add(blob)

    def _count(self, text: Blob, cut: list[Span], drop_stubs: bool) -> None:
        for block in cut:
            if self.opening_bytes <= 0:
                break
            self.opening.append(read_block(text, block, drop_stubs))
            self.opening_bytes -= block.stop - block.start
        size = sum(block.stop - block.start for block in cut)
        with progress("Counting", size, "B") as advance:
            if self.options.jobs > 1 and size > PARALLEL_BYTES:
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

    @contextmanager
    def expecting(self, size: int) -> Iterator[None]:
        """Add files of ``size`` bytes in all within this block."""
        if self.options.jobs == 1 or size <= PARALLEL_BYTES:
            yield
            return
        with tokenizing_aside(self.tally.tokenizer) as tokenized:
            yield
            self.tally = tokenized(self.tally)

    def _merge(self, other: "Reader") -> None:
        self.tally.merge(other.tally)
        self.tables += other.tables
        self.texts += other.texts
        self.skipped += other.skipped
        self.warnings += other.warnings


def _read_files(options: ReadOptions, files: list[Path]) -> Reader:
    reader = Reader(options)
    reader.add_files(files)
    reader.tally.compacted()
    return reader


def _shares(items: list[Any], size: int, jobs: int) -> list[list[Any]]:
    """Consecutive shares, the same number for each worker, and few: merging them has a cost."""
    count = min(jobs * math.ceil(size / (jobs * TASK_BYTES)) or 1, len(items))
    return [items[len(items) * i // count : len(items) * (i + 1) // count] for i in range(count)]
