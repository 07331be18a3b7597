"""Counting words fast. NLTK decides what a word is, but sees each distinct piece only once.

A piece is a run of bytes between spaces, such as ``“Whale.”``. Pieces repeat almost as much as
words do, and are far cheaper to find.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, chain

import numpy as np

from ... import limits
from ...corpus import Passage, numbering
from ..raw.spans import Span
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

    def compact(self) -> None:
        """Make it small for the journey to another process."""
        self._pieces.compact()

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
            half = len(pieces) // 2
            self._add_pieces(pieces[:half], count)
            self._add_pieces(pieces[half:], count)
        else:
            self._add_words(self.tokenizer.tokenize(b" ".join(pieces).decode()), count)

    def _add_words(self, words: Iterable[str], count: int) -> None:
        totals = self._words
        for word in words:
            totals[word] = totals.get(word, 0) + count


def tally_blocks(read: Callable[[Span], bytes], tokenizer: Tokenizer, blocks: list[Span]) -> Tally:
    tally = Tally(tokenizer)
    for block in blocks:
        tally.add(read(block))
    tally.compact()
    return tally


def in_order(blocks: Sequence[bytes], tokenizer: Tokenizer) -> tuple[Passage, list[int]]:
    """The tokens of the blocks, and the place among them at which each block stops.

    Here too, each distinct piece is split only once.
    """
    if not tokenizer.piecewise:
        tokens = [tokenizer.tokenize(block.decode()) for block in blocks]
        return Passage.of(chain.from_iterable(tokens)), list(accumulate(map(len, tokens)))
    by_block = [block.translate(_AS_SPACES).split() for block in blocks]
    distinct = numbering()
    pieces = np.fromiter(map(distinct.__getitem__, chain.from_iterable(by_block)), np.intp)

    # Each distinct piece stands on a line of its own. The first token, number 0, is a line's end.
    listing = b"\n".join([b"", *distinct, b""]).decode()
    words, listed_tokens = Passage.of(tokenizer.tokenize(listing, line_ends=True))
    line_ends = np.flatnonzero(listed_tokens == 0)

    # For each piece of the text: where its tokens lie in the listing, and where they go.
    sizes = np.diff(line_ends)[pieces] - 1
    starts_in_listing = line_ends[pieces] + 1
    edges_in_text = np.concatenate([[0], np.cumsum(sizes)])
    starts_in_text = edges_in_text[:-1]
    places = np.arange(sizes.sum()) + np.repeat(starts_in_listing - starts_in_text, sizes)
    stops = edges_in_text[list(accumulate(map(len, by_block)))]
    return Passage(words[1:], listed_tokens[places] - 1), stops.tolist()
