"""The words of a corpus as they come: counted, and if need be kept in order or joined in runs."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from typing import TypeVar

from ... import limits
from ...corpus import Order, Passage
from ...system.progress import progress
from ...system.workers import map_in_order
from ..options import ReadOptions
from ..raw.blob import Blob
from ..raw.spans import BLOCK, Span, blocks
from .tally import Tally, in_order, read_block, tally_blocks
from .tokenize import LOST, Tokenizer, word_filter

# Below this, starting workers costs more than it saves.
PARALLEL_BYTES = 16 * limits.MB
TASK_BYTES = 64 * limits.MB
WAITING_TOKENS = 200_000
SHORT_BYTES = 20_000
SENTENCE_END, NO_WORD = "", "\t"
# As the Penn Treebank writes them.
_BRACKETS = frozenset(["-LRB-", "-RRB-", "-LSB-", "-RSB-", "-LCB-", "-RCB-"])

Share = TypeVar("Share")


@dataclass
class Stream:
    """Short documents wait, and are counted many at a time. `flush` counts them now."""

    options: ReadOptions
    order: Order | None = None
    _texts: list[str] = field(default_factory=list)
    _characters: int = 0
    _tokens: list[str] = field(default_factory=list)
    _open_run: list[str] = field(default_factory=list)  # with which the next n-gram begins

    def __post_init__(self) -> None:
        options = self.options
        self.tally = Tally(Tokenizer(options.tokenizer, options.keep_case, options.word_rules))
        self._counted_as = word_filter(options) if options.ngram > 1 else None

    @property
    def needs_order(self) -> bool:
        return self.options.ngram > 1 or bool(self.order and not self.order.is_full)

    def start_document(self) -> None:
        self._open_run = []

    def add_text(self, text: Blob, spans: Iterable[Span], drop_stubs: bool = False) -> None:
        if text.size < SHORT_BYTES and not drop_stubs:
            for span in spans:
                self.add_short_text(text.read(*span).decode(errors="replace"))
        else:
            self.flush()
            self._add_spans(text, spans, drop_stubs)

    def _add_spans(self, text: Blob, spans: Iterable[Span], drop_stubs: bool = False) -> None:
        cut, jobs = [block for span in spans for block in blocks(text, span)], self.options.jobs
        read = partial(
            read_block, text, drop_stubs=drop_stubs, join_hyphens=self.options.join_hyphens
        )
        size = _size(cut)
        with progress("Counting", size, "B") as advance:
            while cut and (self.needs_order or jobs == 1 or size <= PARALLEL_BYTES):
                self._add_block(read(block := cut.pop(0)))
                advance(_size([block]))
            if cut:
                parts, work = (
                    shares(cut, size, jobs),
                    partial(tally_blocks, read, self.tally.tokenizer),
                )
                for part, tally in zip(parts, map_in_order(work, parts, jobs), strict=True):
                    self.tally.merge(tally)
                    advance(_size(part))

    def add_short_text(self, text: str) -> None:
        self._texts.append(text)
        self._characters += len(text)
        if self._characters > BLOCK or self.options.ngram > 1 or self._tokens:
            self.flush()

    def add_annotated(self, tokens: Sequence[str]) -> None:
        """A corpus's own tokens, with `SENTENCE_END` after each sentence."""
        if self._texts:
            self.flush()
        self._tokens += tokens
        if len(self._tokens) > WAITING_TOKENS or self.options.ngram > 1:
            self.flush()

    def add_passage(self, passage: Passage) -> None:
        """Words that need no more normalising. A blank one is no word, but may end a sentence."""
        if self.options.ngram > 1:
            passage = Passage.of(
                self._runs(map(passage.words.__getitem__, passage.tokens.tolist()))
            )
        if self.order:
            self.order.add(passage)
        self.tally.add_counts(passage.counts())

    def flush(self) -> None:
        if tokens := self._tokens:
            (words, places), self._tokens = Passage.of(tokens), []
            kept = Passage.of(map(self._spelt, words))
            self.add_passage(Passage(kept.words, kept.tokens[places]))
        if self._texts:
            # A mark of a broken word at a text's end takes one line end away.
            joined = "\n\n\n".join([*self._texts, ""])
            text = Blob.of("a document", joined.encode(errors="replace"))
            self._texts, self._characters = [], 0
            self._add_spans(text, [Span(0, text.size)])

    def words(self) -> tuple[dict[str, int], int]:
        """Each word's count, and how many tokens the tokeniser lost."""
        self.flush()
        words = self.tally.words()
        lost, *_ = (words.pop(blank, 0) for blank in (LOST, NO_WORD, SENTENCE_END))
        return words, lost

    def _spelt(self, token: str) -> str:
        is_word = any(map(str.isalpha, token)) and token not in _BRACKETS
        return self.tally.tokenizer.normalise(token).strip() if is_word else token and NO_WORD

    def _add_block(self, block: bytes) -> None:
        if self.needs_order:
            self.add_passage(in_order(block, self.tally.tokenizer))
        else:
            self.tally.add(block)

    def _runs(self, tokens: Iterable[str]) -> Iterable[str]:
        size = self.options.ngram
        for is_end, sentence in groupby(tokens, SENTENCE_END.__eq__):
            words: Iterable[str | None] = (token for token in sentence if token.strip())
            words = map(self._counted_as, words) if self._counted_as else words  # type: ignore[arg-type]
            run = [] if is_end else [*self._open_run, *filter(None, words)]
            yield from map(" ".join, zip(*(run[at:] for at in range(size)), strict=False))
            self._open_run = run[1 - size :]


def _size(spans: Iterable[Span]) -> int:
    return sum(span.stop - span.start for span in spans)


def shares(items: list[Share], size: int, jobs: int) -> list[list[Share]]:
    """Consecutive shares, the same number for each worker, and few: merging them has a cost."""
    count = min(jobs * math.ceil(size / (jobs * TASK_BYTES)) or 1, len(items))
    return [items[len(items) * i // count : len(items) * (i + 1) // count] for i in range(count)]
