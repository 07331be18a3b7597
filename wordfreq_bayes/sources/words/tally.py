"""Counting words fast. NLTK decides what a word is, but sees each distinct piece only once.

A piece is a run of bytes between spaces, such as ``“Whale.”``. Pieces repeat almost as much as
words do, and are far cheaper to find.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from ... import limits
from ..raw.spans import Span
from .cleaning import without_addresses
from .pieces import Pieces
from .tokenize import AS_SPACES, Tokenizer

# Past this, pieces are turned into words, so that memory follows the vocabulary.
MOST_PIECE_BYTES = 50 * limits.MB
BYTES_A_CALL = limits.MB


@dataclass
class Tally:
    tokenizer: Tokenizer
    _words: dict[str, int] = field(default_factory=dict)
    _pieces: Pieces = field(default_factory=Pieces)

    def add(self, block: bytes) -> None:
        """Count UTF-8 text that neither starts nor ends inside a word."""
        if self.tokenizer.piecewise:
            self._pieces.add(block.translate(AS_SPACES))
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
        tally.add(without_addresses(read(block)))
    tally.compact()
    return tally
