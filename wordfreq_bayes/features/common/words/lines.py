"""The lines of a concordance, from the text as it was written."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ....corpus import DOCUMENT_MARK, UNWRITTEN, Writing
from ....report.table import Lines
from ....sources.words.running import span_of
from ....sources.words.tokenize import Tokenizer
from .texts import Places, Texts

BYTES_A_WORD = 60  # ample, and a bound where a script has no spaces


@dataclass(frozen=True)
class Line:
    text: str
    position: int  # of the match's first token in its text, from 1
    left: str
    match: str
    right: str


@dataclass(frozen=True)
class Concordance:
    texts: Texts
    tokenizer: Tokenizer
    context: int  # words on each side

    @cached_property
    def _writing(self) -> Writing:
        assert self.texts.order.writing
        return self.texts.order.writing

    @property
    def is_whole(self) -> bool:
        """Whether every text can show its lines."""
        all_run = len(self.texts.running) == len(self.texts.entries)
        return all_run and UNWRITTEN not in self._writing.ranks

    def is_written(self, tokens: Places) -> NDArray[np.bool_]:
        return self._writing.ranks[tokens] != UNWRITTEN

    def lines(self, starts: Places, lengths: Places) -> list[Line]:
        """For matches of so many tokens, whose text must be at hand."""
        places = self.texts.texts_at(starts)
        return list(map(self._line, starts.tolist(), lengths.tolist(), places.tolist()))

    def _line(self, first: int, length: int, place: int) -> Line:
        start, stop = self._span(first)
        if length > 1:
            _, stop = self._span(first + length - 1)
        text = self._writing.text
        pieces = self.context + 1
        reach = BYTES_A_WORD * pieces
        before = text[max(start - reach, 0) : start].rpartition(DOCUMENT_MARK)[2]
        after = text[stop : stop + reach].partition(DOCUMENT_MARK)[0]
        # A bar stands for the match. What touches it, such as a quotation mark, is no word.
        left = f"{_decoded(before)}|".rsplit(maxsplit=pieces)[-pieces:]
        right = f"|{_decoded(after)}".split(maxsplit=pieces)[:pieces]
        return Line(
            text=self.texts.names[place],
            position=first - self.texts.entries[place].start + 1,
            left=" ".join(left).removesuffix("|"),
            match=" ".join(_decoded(text[start:stop]).split()),
            right=" ".join(right).removeprefix("|"),
        )

    def _span(self, token: int) -> tuple[int, int]:
        writing = self._writing
        return span_of(writing, int(writing.starts[token]), writing.ranks[token], self.tokenizer)


def evenly(tokens: Places, most: int) -> Places:
    """No more than so many, from all through the texts."""
    if len(tokens) <= most:
        return tokens
    middles = (np.arange(most) + 0.5) * len(tokens) / most
    return tokens[middles.astype(np.intp)]


def as_table(lines: Sequence[Line], name: str = "") -> Lines:
    rows = [[line.text, line.left, line.match, line.right] for line in lines]
    return Lines(["Text", "Left", "Match", "Right"], rows, text_columns=4, name=name)


def why_no_lines(texts: Texts) -> str:
    if len(texts.running) < len(texts.entries):
        return "A word list has counts alone, and no lines to show."
    if texts.order.grain > 1:
        return (
            "A novel's bundled counts have no lines to show. For those, run with a network, or "
            "put its text in the --corpora folder."
        )
    return "The tokeniser 'treebank' does not keep the lines. For those, leave out --tokenizer."


def _decoded(content: bytearray) -> str:
    return content.decode(errors="ignore")
