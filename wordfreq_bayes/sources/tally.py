"""Counting words fast. NLTK decides what a word is, but sees each distinct piece only once.

A piece is a run of bytes between spaces, such as ``“Whale!”``. Pieces repeat almost as much
as words do, and Python counts them at the speed of C.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from .blob import Blob
from .boilerplate import without_stubs
from .spans import Span
from .tokenize import Tokenizer

# Past this, pieces are turned into words, so that memory follows the vocabulary.
MOST_PIECES = 500_000
MOST_PIECE_BYTES = 64_000_000
BYTES_A_CALL = 1_000_000


@dataclass
class Tally:
    tokenizer: Tokenizer
    _words: dict[str, int] = field(default_factory=dict)
    _pieces: Counter[bytes] = field(default_factory=Counter)
    _piece_bytes: int = 0  # an estimate

    def add(self, block: bytes) -> None:
        """Count UTF-8 text that neither starts nor ends inside a word."""
        if not self.tokenizer.piecewise:
            self._add_words(self.tokenizer.tokenize(block.decode()), 1)
            return
        pieces, known = block.split(), len(self._pieces)
        self._pieces.update(pieces)
        self._piece_bytes += len(block) * (len(self._pieces) - known) // max(len(pieces), 1)
        self._keep_small()

    def merge(self, other: "Tally") -> None:
        _add_counts(self._words, other._words)
        _add_counts(self._pieces, other._pieces)
        self._piece_bytes += other._piece_bytes
        self._keep_small()

    def words(self) -> dict[str, int]:
        by_count = defaultdict(list)
        for piece, count in self._pieces.items():
            by_count[count].append(piece)
        self._pieces, self._piece_bytes = Counter(), 0
        for count, pieces in by_count.items():
            self._add_pieces(pieces, count)
        return self._words

    def _keep_small(self) -> None:
        if len(self._pieces) > MOST_PIECES or self._piece_bytes > MOST_PIECE_BYTES:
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


def _add_counts(totals: dict, more: dict) -> None:
    # Twice as fast as Counter.update, whose loop is in Python.
    sums = {key: totals[key] + more[key] for key in totals.keys() & more.keys()}
    dict.update(totals, more)
    dict.update(totals, sums)


def read_block(text: Blob, block: Span, drop_stubs: bool) -> bytes:
    content = text.read(*block)
    return without_stubs(content) if drop_stubs else content


def tally_blocks(text: Blob, drop_stubs: bool, tokenizer: Tokenizer, blocks: list[Span]) -> Tally:
    tally = Tally(tokenizer)
    for block in blocks:
        tally.add(read_block(text, block, drop_stubs))
    return tally
