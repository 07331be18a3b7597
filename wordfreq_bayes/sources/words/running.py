"""The words of prose in their order, and where each stands in the text as it was written."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, chain

import numpy as np
from numpy.typing import NDArray

from ...corpus import ALONE, Passage, Writing, numbering
from ..raw.spans import WINDOW, Span
from .tokenize import AS_SPACES, NEVER_IN_A_WORD, Tokenizer

_IS_SPACE = np.array([bytes([code]).isspace() for code in range(256)])
_PIECE = re.compile(rb"[^\s\xfe\xff%b]*" % re.escape(NEVER_IN_A_WORD))
_LINE = re.compile(rb"[^\n\xfe\xff]*")
_HIGHEST_RANK = np.iinfo(np.int16).max


class Running:
    """The tokens of some blocks. As in counting, each distinct piece is split only once."""

    def __init__(self, blocks: Sequence[bytes], tokenizer: Tokenizer) -> None:
        self._blocks = [block.translate(AS_SPACES) for block in blocks]
        distinct = numbering()
        by_block = [
            np.fromiter(map(distinct.__getitem__, block.split()), np.intp) for block in self._blocks
        ]
        pieces = np.concatenate(by_block)

        # Each distinct piece has a line of its own. The first token, number 0, is a line's end.
        listing = b"\n".join([b"", *distinct, b""]).decode()
        words, listed_tokens = Passage.of(tokenizer.tokenize(listing, line_ends=True))
        line_ends = np.flatnonzero(listed_tokens == 0)

        # For each piece of the text: how many tokens it has, and where in the listing they lie.
        self._sizes = np.diff(line_ends)[pieces] - 1
        edges = np.concatenate([[0], np.cumsum(self._sizes)])
        self._ranks = np.arange(edges[-1]) - np.repeat(edges[:-1], self._sizes)
        places = np.repeat(line_ends[pieces] + 1, self._sizes) + self._ranks
        self.passage = Passage(words[1:], listed_tokens[places] - 1)
        self.stops: list[int] = edges[list(accumulate(map(len, by_block)))].tolist()

    def starts(self) -> NDArray[np.int64]:
        """Of each token's piece, in the blocks joined with one byte between them."""
        is_space = _IS_SPACE[np.frombuffer(b" ".join([b"", *self._blocks]), np.uint8)]
        return np.repeat(np.flatnonzero(is_space[:-1] > is_space[1:]), self._sizes)

    def ranks(self) -> NDArray[np.int16]:
        return np.minimum(self._ranks, _HIGHEST_RANK).astype(np.int16)


def by_sentence(blocks: Sequence[bytes], tokenizer: Tokenizer) -> tuple[Passage, list[int]]:
    """For a tokeniser that needs whole sentences: the tokens, and where each block stops."""
    tokens = [tokenizer.tokenize(block.decode()) for block in blocks]
    return Passage.of(chain.from_iterable(tokens)), list(accumulate(map(len, tokens)))


def span_of(writing: Writing, start: int, rank: int, tokenizer: Tokenizer) -> Span:
    """The bytes of the token that has this ``rank`` in the piece at ``start``."""
    found = (_LINE if rank == ALONE else _PIECE).match(writing.text, start, start + WINDOW)
    assert found
    piece = found[0].decode(errors="ignore")
    if rank == ALONE or (piece.isascii() and piece.isalpha()):
        return Span(start, found.end())
    first, last = _place_within(piece, rank, replace(tokenizer, lemmas_of=None))
    return Span(start + len(piece[:first].encode()), start + len(piece[:last].encode()))


def _place_within(piece: str, rank: int, tokenizer: Tokenizer) -> tuple[int, int]:
    spelt = tokenizer.spelt(piece)
    start = 0
    stop = 0
    for token in tokenizer.tokenize(piece)[: rank + 1]:
        start = spelt.index(token, stop)
        stop = start + len(token)

    def length_when_spelt(characters: int) -> int:
        """A ligature becomes two letters, and a letter with its accent one."""
        return len(tokenizer.spelt(piece[:characters]))

    lengths = range(len(piece) + 1)
    first = bisect_left(lengths, start + 1, key=length_when_spelt) - 1
    last = bisect_right(lengths, stop, key=length_when_spelt) - 1
    return first, last
