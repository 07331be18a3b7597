"""Counting words fast. NLTK decides what a word is, but sees each distinct piece only once.

A piece is a run of bytes between spaces, such as ``“Whale.”``. Pieces repeat almost as much as
words do, and are far cheaper to find.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np

from ... import limits
from ...corpus import Passage, numbering
from ...system.workers import worker_pool
from ..raw.blob import Blob
from ..raw.spans import Span
from .boilerplate import without_stubs
from .cleaning import cleaned
from .pieces import Pieces
from .tokenize import NEVER_IN_A_WORD, Tokenizer

# Past this, pieces are turned into words, so that memory follows the vocabulary.
MOST_PIECE_BYTES = 50 * limits.MB
BYTES_A_CALL = limits.MB
_AS_SPACES = bytes.maketrans(NEVER_IN_A_WORD, b" " * len(NEVER_IN_A_WORD))


@dataclass
class Tally:
    tokenizer: Tokenizer
    _words: dict[str, int] = field(default_factory=dict)
    _pieces: Pieces = field(default_factory=Pieces)

    def add(self, block: bytes) -> None:
        """Count UTF-8 text that neither starts nor ends inside a word."""
        if self.tokenizer.piecewise:
            self._pieces.add(block.translate(_AS_SPACES))
            self._keep_small()
        else:
            self._add_words(self.tokenizer.tokenize(block.decode()), 1)

    def add_counts(self, counts: Mapping[str, int]) -> None:
        for word, count in counts.items():
            self._words[word] = self._words.get(word, 0) + count

    def merge(self, other: "Tally") -> None:
        self.add_counts(other._words)
        self._pieces.merge(other._pieces)
        self._keep_small()

    def compacted(self) -> "Tally":
        """Itself, made small for the journey to another process."""
        self._pieces.compact()
        return self

    def words(self) -> dict[str, int]:
        by_count = defaultdict(list)
        for piece, count in self._pieces.items():
            by_count[count].append(piece)
        self._pieces = Pieces()
        for count, pieces in by_count.items():
            self._add_pieces(pieces, count)
        return self._words

    def _keep_small(self) -> None:
        if self._pieces.size > MOST_PIECE_BYTES:
            self.words()

    def _add_pieces(self, pieces: list[bytes], count: int) -> None:
        """Pieces that occur equally often can share a call."""
        if len(pieces) > 1 and sum(map(len, pieces)) > BYTES_A_CALL:
            self._add_pieces(pieces[: len(pieces) // 2], count)
            self._add_pieces(pieces[len(pieces) // 2 :], count)
        else:
            self._add_words(self.tokenizer.tokenize(b" ".join(pieces).decode()), count)

    def _add_words(self, words: Iterable[str], count: int) -> None:
        totals, so_far = self._words, self._words.get
        for word in words:
            totals[word] = so_far(word, 0) + count


def in_order(block: bytes, tokenizer: Tokenizer) -> Passage:
    """The tokens of a block. Here too, each distinct piece is split only once."""
    if not tokenizer.piecewise:
        return Passage.of(tokenizer.tokenize(block.decode()))
    distinct = numbering()
    pieces = np.fromiter(map(distinct.__getitem__, block.translate(_AS_SPACES).split()), np.intp)
    listed = b"\n".join([b"", *distinct, b""]).decode()
    words, split = Passage.of(tokenizer.tokenize(listed, line_ends=True))
    line_ends = np.flatnonzero(split == 0)
    firsts, sizes = line_ends[pieces] + 1, np.diff(line_ends)[pieces] - 1
    places = np.repeat(firsts - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum())
    return Passage(words[1:], split[places] - 1)


def read_block(text: Blob, block: Span, drop_stubs: bool, join_hyphens: bool) -> bytes:
    content = text.read(*block)
    return cleaned(without_stubs(content) if drop_stubs else content, join_hyphens)


def tally_blocks(read: Callable[[Span], bytes], tokenizer: Tokenizer, blocks: list[Span]) -> Tally:
    tally = Tally(tokenizer)
    for block in blocks:
        tally.add(read(block))
    return tally.compacted()


@contextmanager
def tokenizing_aside(tokenizer: Tokenizer) -> Iterator[Callable[[Tally], Tally]]:
    """Yield a function that turns a tally's pieces into words, in a process of its own.

    Loading NLTK takes as long as counting the pieces of 100 MB, so that process starts on it now.
    """
    with worker_pool(1) as helper:
        helper.submit(tokenizer.tokenize, "")
        yield lambda tally: Tally(tokenizer, helper.submit(Tally.words, tally.compacted()).result())
