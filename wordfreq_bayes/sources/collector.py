"""Gathering documents into counts, with a record of how each was read."""

from collections import Counter, deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby
from typing import NamedTuple

from ..corpus import Entry, Order, Passage, Writing, Written
from ..errors import NoTextError, WordfreqError
from ..system.progress import progress
from ..system.workers import Pool
from .choice.labels import Labels
from .choice.selection import Selection
from .formats.format import Annotated, Document
from .formats.registry import Opened, open_documents
from .log import CountedText, Log, counted_text, with_lines
from .options import ReadOptions
from .raw.archives import is_about_a_corpus, unpack
from .raw.blob import Blob, Copy, File, open_file
from .raw.spans import trimmed
from .tables.counts import CountTable, read_counts
from .tables.grid import Grid
from .tables.sniff import is_full_of_numbers
from .words import doubts
from .words.boilerplate import find_body, without_stubs
from .words.cleaning import cleaned, without_tags
from .words.extent import choose_body
from .words.stream import PARALLEL_BYTES, Stream, shares
from .words.tally import Tally
from .words.tokenize import filtered, word_filter
from .words.turns import warning_of_labels

# Opening a file and finding its format take as long as counting this many bytes.
FILE_COST = 10_000
_PROSE_OPTIONS = {"tokenizer", "keep_case", "word_rules", "join_hyphens", "keep_boilerplate"}
_ANNOTATION_OPTIONS = {"unit", "pos", "keep_case", "word_rules"}
_TABLE_OPTIONS = {"count_column", "word_column", "decimal"}


class _Heading(NamedTuple):
    """A document or a piece of one, whose tokens may still wait to be counted."""

    name: str
    metadata: Mapping[str, str]
    warnings: tuple[str, ...]
    continues: bool
    read_as: str


class Collector:
    """It keeps the order of the first ``order_tokens`` tokens, and if asked the documents."""

    def __init__(
        self, options: ReadOptions, labels: Labels, order_tokens: float, keeps_documents: bool
    ) -> None:
        # The words of an n-gram are filtered before they are joined.
        counted_as = word_filter(options) if options.ngram == 1 else None
        self.options = options
        self.order = Order(order_tokens, counted_as) if order_tokens else None
        if self.order and options.keeps_writing:
            self.order.writing = Writing()
        self.stream = Stream(options, self.order)
        self.selection = Selection(labels, options)
        self.log = Log()
        self.keeps_documents = keeps_documents
        self._headings: list[_Heading] = []
        self._word_lists: list[Entry] = []

    def add_files(self, files: Sequence[File]) -> None:
        costs = {file: _cost(file) for file in files}
        total_cost = sum(costs.values())
        is_worth_sharing = self.options.jobs > 1 and total_cost > PARALLEL_BYTES
        can_share = is_worth_sharing and self.selection.takes_all
        # Workers can send back the order of a little text. Otherwise it is found here.
        is_little = total_cost - FILE_COST * len(files) < PARALLEL_BYTES
        can_share_order = is_little and self.options.ngram == 1 and not self.keeps_documents

        waiting = deque(files)
        with progress("Counting", len(files), " files") as advance:
            while waiting and (not can_share or (self.stream.needs_order and not can_share_order)):
                self._add_file(waiting.popleft())
                advance(1)
            for are_large, alike in groupby(waiting, lambda file: costs[file] > PARALLEL_BYTES):
                if are_large:  # each shares itself among the workers
                    for file in alike:
                        self._add_file(file)
                        advance(1)
                else:
                    self._add_on_workers({file: costs[file] for file in alike}, advance)

    def add_blob(self, blob: Blob, options: ReadOptions | None = None) -> None:
        """Add a file or archive. What holds nothing to count is passed over, and noted."""
        self.log.heeded.add("format")
        for member in unpack(blob):
            if member.name.startswith(f"{blob.name}/") and is_about_a_corpus(member.name):
                self.log.about_it.append(member.name)
                continue
            if not self.selection.may_want(member.name):
                continue
            try:
                with open_documents(member, options or self.options) as opened:
                    self.add_opened(member.name, opened)
            except NoTextError as error:
                self.log.skipped.append(error.message)

    def add_opened(self, name: str, opened: Opened, story: tuple[int, int] | None = None) -> None:
        """``story`` is the lines of a pinned edition that are the author's."""
        if opened.warning:
            self.log.warnings.append(opened.warning)
        self.log.heeded.update(opened.format.options)
        if opened.encoding:
            self.log.heeded.add("encoding")
        if self.options.split:
            self.log.heeded |= {"split", "start", "end", "lines"}
        parts = None
        for document in self.selection.chosen(name, opened.documents):
            self.log.warnings += document.warnings
            if self.options.split or not document.continues:  # no n-gram spans two turns
                self.stream.start_document()
            if document.is_part:
                parts = parts or _Parts(counted_text(replace(document, name=name), opened))
                self._add_part(document, parts)
                continue
            try:
                self._add_whole(document, counted_text(document, opened), story)
            except NoTextError as error:
                self.log.skipped.append(error.message)
        if parts:
            self._end_parts(name, parts)

    def add_tokens(self, name: str, tokens: list[str], counted: CountedText) -> None:
        words = list(filter(str.strip, tokens))
        if blank := len(tokens) - len(words):
            self.log.warnings.append(f"{name}: left out {blank:,} tokens that are empty or spaces.")
        if not words:
            raise NoTextError(f"There are no words in {name}. Check that it is the right one.")
        written = Written.apart(words) if self.options.keeps_writing else None
        self.add_passage(name, Passage.of(words), counted, written)

    def add_passage(
        self, name: str, passage: Passage, counted: CountedText, written: Written | None = None
    ) -> None:
        self._take_as_plain_text(name)
        if self.options.guesses_lemmas:
            passage = passage.counted_as(self.stream.tokenizer.lemma)
        self.stream.flush()
        self.stream.add_passage(passage, written=written)
        self.log.texts.append(counted)
        self._enter(name, counted, counted.record.get("metadata", {}))

    def documents(self) -> list[Entry]:
        """Those that were added so far, if it keeps them."""
        if self._word_lists:
            return self._word_lists
        self.stream.flush()
        entries: list[Entry] = []
        for heading, stop in zip(self._headings, self.stream.stops, strict=True):
            if heading.continues and entries:
                entries[-1] = replace(entries[-1], stop=stop)
            else:
                start = entries[-1].stop if entries else 0
                name, metadata, warnings, _, read_as = heading
                entries.append(Entry(name, metadata, start, stop, warnings, read_as=read_as))
        return entries

    def _add_file(self, file: File) -> None:
        with open_file(file) as blob:
            self.add_blob(blob)

    def _add_on_workers(self, costs: Mapping[File, int], advance: Callable[[int], object]) -> None:
        self.stream.flush()
        groups = shares(list(costs), sum(costs.values()), self.options.jobs)
        work = partial(_collect, replace(self.options, jobs=1), self.stream.needs_order)
        with Pool(min(self.options.jobs, len(groups))) as pool:
            collected = pool.map(work, groups)
            self.stream.tokenizer.load()
            for group, (log, tally, passage) in zip(groups, collected, strict=True):
                self.log.merge(log)
                self.stream.tally.merge(tally)
                if self.order and passage:
                    self.order.add(passage)
                advance(len(group))

    def _add_whole(
        self, document: Document, counted: CountedText, story: tuple[int, int] | None
    ) -> None:
        name = document.name
        match document.content:
            case Grid() as grid:
                table = read_counts(grid, self.options)
                self.log.tables.append(replace(table, record=counted.record | table.record))
                self.log.heeded |= _TABLE_OPTIONS
                if isinstance(table.data, Mapping):
                    self._enter_word_list(document, table.data, table.read_as)
            case Mapping() as counts:
                table = CountTable(name, counts, document.of_words, counted.read_as, counted.record)
                self.log.tables.append(table)
                self._enter_word_list(document, counts, table.read_as)
            case list() as tokens:
                self.add_tokens(name, tokens, counted)
            case str() as text:
                self._add_text(Blob.of(name, text.encode(errors="replace")), story, counted)
            case Blob() as blob:
                self._add_text(blob, story, counted)

    def _add_text(self, text: Blob, story: tuple[int, int] | None, counted: CountedText) -> None:
        body = choose_body(text, self.options, story)
        spans = [trimmed(text, span) for span in body.spans]
        spans = [span for span in spans if span.start < span.stop]
        if not spans:
            outside = " outside its Gutenberg boilerplate" if body.from_gutenberg else ""
            raise NoTextError(f"{text.name} is empty{outside}. Check that it is the right file.")
        self._take_as_plain_text(text.name)

        longest = max(spans, key=lambda span: span.stop - span.start)
        self.log.warnings += body.warnings
        sample = doubts.sample_of(text, longest)
        self.log.warnings += self._doubts(text.name, sample)
        if not story and self.options.format != "text":
            self.log.warnings += warning_of_labels(text.name, sample)
        is_users_file = counted.record["encoding"] and not (story or body.from_gutenberg)
        if is_users_file and self.options.format != "text" and is_full_of_numbers(text):
            self.log.warnings.append(
                f"{text.name} was read as running text, but is full of numbers. If it is a table "
                "of counts, save it as CSV with the columns word and count; if not, say --format "
                "text."
            )

        self.stream.add_text(text, spans, body.from_gutenberg)
        self.log.texts.append(with_lines(counted, text, spans, body.from_gutenberg))
        self.log.heeded |= {*_PROSE_OPTIONS, "start", "end", "lines"}
        self._enter(text.name, counted, counted.record.get("metadata", {}))

    def _add_part(self, document: Document, parts: "_Parts") -> None:
        if not document.continues:
            parts.documents += 1
        warnings = []
        if isinstance(document.content, Mapping):
            parts.counts.update(document.content)
            parts.of_words = document.of_words
            self._enter_word_list(document, document.content, parts.counted.read_as)
            return
        if isinstance(document.content, Annotated):
            tokens = document.content.tokens
            self.stream.add_annotated(tokens, document.content.forms or tokens)
            self.log.heeded |= _ANNOTATION_OPTIONS
        elif isinstance(document.content, str):
            self._take_as_plain_text(document.name)
            prose = self._prose_of(document.name, document.content)
            self.stream.add_short_text(prose)
            self.log.heeded |= _PROSE_OPTIONS
            if self.keeps_documents:
                opening = prose[: doubts.WINDOW].encode(errors="replace")
                warnings = self._doubts(document.name, opening)
            elif len(parts.sample) < 3 * doubts.WINDOW:
                parts.sample += prose[: doubts.WINDOW] + "\n\n"
        self._enter(document.name, parts.counted, document.metadata, warnings, document.continues)

    def _prose_of(self, name: str, content: str) -> str:
        if "GUTENBERG" in content and not self.options.keep_boilerplate:
            text = Blob.of(name, content.encode(errors="replace"))
            body = b"\n\n".join(text.read(*span) for span in find_body(text).spans)
            content = without_stubs(body).decode()
        return without_tags(content)

    def _end_parts(self, name: str, parts: "_Parts") -> None:
        counted = parts.counted
        counted.record["documents"] = parts.documents
        if parts.documents > 1:
            counted.record.pop("metadata", None)
        # Where the documents are kept, this line must be true of any subset of them.
        if parts.documents > 1 and not self.keeps_documents:
            counted.read_as += f", {parts.documents:,} documents"
        if parts.counts:
            table = CountTable(name, parts.counts, parts.of_words, counted.read_as, counted.record)
            self.log.tables.append(table)
            return
        sample = parts.sample.encode(errors="replace")
        self.log.warnings += self._doubts(name, sample)
        if not self.options.split:
            self.log.warnings += warning_of_labels(name, sample)
        self.log.texts.append(counted)

    def _enter_word_list(self, document: Document, counts: Mapping[str, int], read_as: str) -> None:
        if self.keeps_documents:
            kept = filtered(counts, self.options)
            tokens = sum(kept.values())
            entry = Entry(document.name, document.metadata, 0, tokens, counts=kept, read_as=read_as)
            self._word_lists.append(entry)

    def _enter(
        self,
        name: str,
        counted: CountedText,
        metadata: Mapping[str, str],
        warnings: Sequence[str] = (),
        continues: bool = False,
    ) -> None:
        """Note that all since the last document is this one's."""
        if self.keeps_documents and self.order:
            self.stream.note_stop()
            heading = _Heading(name, metadata, tuple(warnings), continues, counted.read_as)
            self._headings.append(heading)

    def _doubts(self, name: str, sample: bytes) -> list[str]:
        whole_characters = sample.decode(errors="ignore").encode()
        counted = cleaned(whole_characters, self.options.join_hyphens)
        return list(doubts.of_sample(name, counted, self.options))

    def _take_as_plain_text(self, name: str) -> None:
        if self.options.pos:
            raise WordfreqError(
                f"{name} has no tags, which --pos needs. Annotate it first, as CoNLL-U."
            )
        if self.options.guesses_lemmas:
            self.log.heeded |= {"unit", "language"}
        elif self.options.unit == "lemma":
            raise WordfreqError(
                f"{name} has no lemmas. To have them guessed, name its language, as with "
                "--language en."
            )


@dataclass
class _Parts:
    """The rows or the like of one file, which are recorded together."""

    counted: CountedText
    documents: int = 0
    sample: str = ""  # of the first few
    counts: Counter[str] = field(default_factory=Counter)  # of them all, if they are counts
    of_words: bool = True


def _cost(file: File) -> int:
    path = file.path if isinstance(file, Copy) else file
    try:
        return FILE_COST + path.stat().st_size
    except OSError:  # reading it will say what is wrong
        return 0


def _collect(
    options: ReadOptions, keeps_order: bool, files: list[File]
) -> tuple[Log, Tally, Passage | None]:
    """A worker's share. Stop words and stems are left to the order that receives it."""
    unfiltered = replace(options, stopwords=None, stem=None)
    collector = Collector(unfiltered, Labels(), float("inf") if keeps_order else 0, False)
    collector.add_files(files)
    collector.stream.flush()
    collector.stream.tally.compact()
    passage = collector.order.whole() if collector.order else None
    return collector.log, collector.stream.tally, passage
