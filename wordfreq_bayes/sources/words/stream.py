"""The words of a corpus as they come: counted, and if need be kept in order or joined in runs."""

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, groupby, pairwise
from typing import TypeVar

from ... import limits
from ...corpus import DOCUMENT_MARK, Order, Passage, Written
from ...system.progress import progress
from ...system.workers import Pool
from ..options import ReadOptions
from ..raw.blob import Blob
from ..raw.spans import BLOCK, Span, blocks
from .boilerplate import without_stubs
from .cleaning import mended, without_addresses
from .running import Running, by_sentence
from .tally import Tally, tally_blocks
from .tokenize import LOST, Tokenizer, word_filter

# Below this, starting workers costs more than it saves.
PARALLEL_BYTES = 32 * limits.MB
TASK_BYTES = 64 * limits.MB
WAITING_TOKENS = 200_000
# The more blocks are put in order together, the more of their pieces they share.
WAITING_BYTES = 4 * limits.MB
SHORT_BYTES = 20_000
# So few fit in one block, even at four bytes each.
SHORT_CHARACTERS = BLOCK // 8
SENTENCE_END = ""
NO_WORD = "\t"
# As the Penn Treebank writes them.
_BRACKETS = frozenset(["-LRB-", "-RRB-", "-LSB-", "-RSB-", "-LCB-", "-RCB-"])

Shared = TypeVar("Shared")


class Stream:
    """Short documents wait, and are counted many at a time. `flush` counts them now.

    What waits is in this order: blocks to be put in order, annotated tokens, short texts.
    """

    def __init__(self, options: ReadOptions, order: Order | None) -> None:
        self.options = options
        self.order = order
        self.tokenizer = Tokenizer.of(options)
        self.tally = Tally(self.tokenizer)
        self._in_runs = options.ngram > 1
        self._counted_as = word_filter(options) if self._in_runs else None
        self._blocks_can_wait = bool(order and order.limit == math.inf) and not self._in_runs
        self.stops: list[int] = []  # in the order, one for each `note_stop` before the last flush
        self._blocks: list[bytes] = []
        self._block_bytes = 0
        self._block_stops: list[int] = []  # among the waiting blocks
        self._waiting_texts: list[str] = []
        self._waiting_characters = 0
        self._waiting_tokens: list[str] = []
        self._waiting_forms: list[str] = []  # of those tokens, as written
        self._token_stops: list[int] = []  # among the waiting tokens
        self._open_run: list[str] = []  # with which the next n-gram begins

    @property
    def needs_order(self) -> bool:
        return self._in_runs or bool(self.order and not self.order.is_full)

    def start_document(self) -> None:
        self._open_run = []

    def add_text(self, text: Blob, spans: Iterable[Span], drop_stubs: bool = False) -> None:
        if text.size < SHORT_BYTES and not drop_stubs:
            for span in spans:
                self.add_short_text(text.read(*span).decode(errors="replace"))
        else:
            self._pass_on_short_texts()
            self._add_spans(text, spans, drop_stubs)

    def add_short_text(self, text: str) -> None:
        self._waiting_texts.append(text)
        self._waiting_characters += len(text)
        if self._waiting_characters > BLOCK or self._in_runs or self._waiting_tokens:
            self._pass_on_short_texts()

    def add_annotated(self, tokens: Sequence[str], forms: Sequence[str]) -> None:
        """A corpus's own tokens, with `SENTENCE_END` after each sentence."""
        if self._waiting_texts:
            self.flush()
        self._waiting_tokens += tokens
        if self.options.keeps_writing:
            self._waiting_forms += forms
        if len(self._waiting_tokens) > WAITING_TOKENS or self._in_runs:
            self.flush()

    def note_stop(self) -> None:
        """Have `stops` tell how many tokens of the order came before this point."""
        assert self.order
        if self._waiting_tokens:
            self._token_stops.append(len(self._waiting_tokens))
            return
        # Texts are kept apart, since a text could hold any mark that was put between them.
        if self._waiting_texts and self._waiting_characters < SHORT_CHARACTERS:
            self._add_block(mended(self._take_waiting_texts(), self.options.join_hyphens))
        self._pass_on_short_texts()
        if self._blocks:
            self._block_stops.append(len(self._blocks))
            return
        self.stops.append(self.order.tokens)
        if self.order.writing:
            self.order.writing.text += DOCUMENT_MARK

    def add_passage(
        self, passage: Passage, stops: Sequence[int] = (), written: Written | None = None
    ) -> None:
        """Words that need no more normalising. A blank one is no word, but may end a sentence."""
        if self._in_runs:
            assert not stops, "a text that is joined in runs never waits"
            tokens = (passage.words[number] for number in passage.tokens.tolist())
            passage = Passage.of(self._runs(tokens))
        if self.order:
            self.stops += self.order.add(passage, stops, written)
        self.tally.add_counts(passage.counts())

    def flush(self) -> None:
        self._pass_on_short_texts()
        self._put_blocks_in_order()

    def words(self) -> tuple[dict[str, int], int]:
        """Each word's count, and how many tokens the tokeniser lost."""
        self.flush()
        words = self.tally.words()
        lost = words.pop(LOST, 0)
        words.pop(NO_WORD, None)
        words.pop(SENTENCE_END, None)
        return words, lost

    def _pass_on_short_texts(self) -> None:
        """And the tokens before them. They may then still wait, as blocks."""
        if self._waiting_tokens:
            self._put_blocks_in_order()
            self._add_waiting_tokens()
        if self._waiting_texts:
            text = Blob.of("a document", self._take_waiting_texts())
            self._add_spans(text, [Span(0, text.size)])

    def _add_waiting_tokens(self) -> None:
        passage = Passage.of(self._waiting_tokens).counted_as(self._normalised)
        written = None
        if self.options.keeps_writing:
            written = Written.apart(self._waiting_forms, self._token_stops)
        self.add_passage(passage, self._token_stops, written)
        self._waiting_tokens = []
        self._waiting_forms = []
        self._token_stops = []

    def _put_blocks_in_order(self) -> None:
        if not self._blocks:
            return
        counted = [without_addresses(block) for block in self._blocks]
        written = None
        if self.tokenizer.piecewise:
            running = Running(counted, self.tokenizer)
            passage = running.passage
            ends = running.stops
            if self.options.keeps_writing:
                written = Written(self._joined_blocks(), running.starts(), running.ranks())
        else:
            passage, ends = by_sentence(counted, self.tokenizer)
        self.add_passage(passage, [ends[stop - 1] for stop in self._block_stops], written)
        self._blocks = []
        self._block_bytes = 0
        self._block_stops = []

    def _joined_blocks(self) -> bytes:
        after_each = [b" "] * len(self._blocks)
        for stop in self._block_stops:
            after_each[stop - 1] = DOCUMENT_MARK
        return b"".join(chain.from_iterable(zip(self._blocks, after_each, strict=True)))

    def _take_waiting_texts(self) -> bytes:
        # A mark of a broken word at a text's end takes one line end away.
        joined = "\n\n\n".join([*self._waiting_texts, ""])
        self._waiting_texts = []
        self._waiting_characters = 0
        return joined.encode(errors="replace")

    def _add_spans(self, text: Blob, spans: Iterable[Span], drop_stubs: bool = False) -> None:
        waiting = deque(block for span in spans for block in blocks(text, span))
        read = partial(_prose_in, text, drop_stubs, self.options.join_hyphens)
        size = _size(waiting)
        can_share = self.options.jobs > 1 and size > PARALLEL_BYTES
        with progress("Counting", size, "B") as advance:
            while waiting and (self.needs_order or not can_share):
                block = waiting.popleft()
                self._add_block(read(block))
                advance(_size([block]))
            if waiting:
                self._add_on_workers(read, list(waiting), advance)

    def _add_block(self, block: bytes) -> None:
        if not self.needs_order:
            self.tally.add(without_addresses(block))
            return
        self._blocks.append(block)
        self._block_bytes += len(block)
        if self._block_bytes > WAITING_BYTES or not self._blocks_can_wait:
            self._put_blocks_in_order()

    def _add_on_workers(
        self, read: Callable[[Span], bytes], cut: list[Span], advance: Callable[[int], object]
    ) -> None:
        parts = shares(cut, _size(cut), self.options.jobs)
        with Pool(min(self.options.jobs, len(parts))) as pool:
            tallies = pool.map(partial(tally_blocks, read, self.tokenizer), parts)
            self.tokenizer.load()
            for part, tally in zip(parts, tallies, strict=True):
                self.tally.merge(tally)
                advance(_size(part))

    def _normalised(self, token: str) -> str:
        if token == SENTENCE_END:
            return token
        if token in _BRACKETS or not any(map(str.isalpha, token)):
            return NO_WORD
        return self.tokenizer.normalise(token).strip()

    def _runs(self, tokens: Iterable[str]) -> Iterator[str]:
        """Each run of words within a sentence, as one token."""
        size = self.options.ngram
        for is_end, sentence in groupby(tokens, lambda token: token == SENTENCE_END):
            if is_end:
                self._open_run = []
                continue
            words = [*self._open_run, *self._counted(sentence)]
            shifted = (words[offset:] for offset in range(size))
            yield from map(" ".join, zip(*shifted, strict=False))
            self._open_run = words[1 - size :]

    def _counted(self, tokens: Iterable[str]) -> Iterator[str]:
        for token in filter(str.strip, tokens):
            word = self._counted_as(token) if self._counted_as else token
            if word:
                yield word


def _prose_in(text: Blob, drop_stubs: bool, join_hyphens: bool, block: Span) -> bytes:
    content = text.read(*block)
    if drop_stubs:
        content = without_stubs(content)
    return mended(content, join_hyphens)


def _size(spans: Iterable[Span]) -> int:
    return sum(span.stop - span.start for span in spans)


def shares(items: list[Shared], size: int, jobs: int) -> list[list[Shared]]:
    """Consecutive shares, the same number for each worker, and few: merging them has a cost."""
    for_each_worker = max(math.ceil(size / (jobs * TASK_BYTES)), 1)
    count = min(jobs * for_each_worker, len(items))
    edges = [len(items) * share // count for share in range(count + 1)]
    return [items[start:stop] for start, stop in pairwise(edges)]
