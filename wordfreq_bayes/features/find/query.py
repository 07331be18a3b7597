"""From what was typed to the words that it stands for. It is never run as a regular expression."""

from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...errors import UsageError, quoted
from ...sources.options import ReadOptions
from ...sources.words.tokenize import Tokenizer, word_filter
from ..common.words.runs import require_order
from ..common.words.texts import Places, Texts

LONGEST_PHRASE = 20  # words
# A term with one of these is taken as it is. Split into words, it would find what was not meant.
_NEVER_DROPPED = frozenset("0123456789()[]{}+^$\\")

Term = NDArray[np.bool_]  # for each word of the vocabulary, whether it may stand there


@dataclass(frozen=True)
class Query:
    typed: str
    texts: Texts
    reading: ReadOptions

    @cached_property
    def phrases(self) -> list[list[Term]]:
        """One for each alternative."""
        alternatives = [each.split() for each in self.typed.split("|")]
        phrases = [self._phrase(pieces) for pieces in alternatives if pieces]
        longest = max(map(len, phrases))
        if longest > LONGEST_PHRASE:
            raise UsageError(f"A phrase may have up to {LONGEST_PHRASE} words. Shorten it.")
        if longest > 1:
            require_order(self.texts, "a phrase")
        return phrases

    @cached_property
    def words(self) -> set[str]:
        """Those that match by themselves."""
        singles = [terms[0] for terms in self.phrases if len(terms) == 1]
        return {self.texts.words[number] for term in singles for number in np.flatnonzero(term)}

    def matches(self) -> tuple[Places, Places]:
        """The first token of each, and its length. One that lies within another is left out."""
        numbers = self.texts.numbers
        lengths = np.zeros(len(numbers), np.uint8)
        for terms in sorted(self.phrases, key=len):
            starts = np.flatnonzero(terms[0][numbers] & self.texts.opens_a_run(len(terms)))
            for offset, term in enumerate(terms[1:], 1):
                starts = starts[term[numbers[starts + offset]]]
            lengths[starts] = len(terms)
        starts = np.flatnonzero(lengths)
        stops = starts + lengths[starts]
        reaches_further = np.diff(np.maximum.accumulate(stops), prepend=0) > 0
        return starts[reaches_further], (stops - starts)[reaches_further]

    @cached_property
    def _tokenizer(self) -> Tokenizer:
        return Tokenizer.of(self.reading)

    def _phrase(self, pieces: Sequence[str]) -> list[Term]:
        whole = self._term(self._tokenizer.normalise(" ".join(pieces)))
        if len(pieces) > 1 and not self.texts.running.size and whole.any():  # as "grey heron" is
            return [whole]
        terms = [self._term(word) for piece in pieces for word in self._words_in(piece)]
        if not terms:
            raise UsageError(
                f"{quoted(' '.join(pieces))} has no letters, so it is never counted. Give a word."
            )
        return terms

    def _words_in(self, piece: str) -> list[str]:
        """As they would be counted if the piece stood in the text."""
        spelt = self._tokenizer.normalise(piece)
        may_be_split = self.texts.running.size and not self._term(spelt).any()
        if _NEVER_DROPPED.intersection(spelt):
            return [spelt]
        if "*" in spelt:
            return spelt.replace("-", " ").split() if may_be_split else [spelt]
        words = self._tokenizer.tokenize(piece) if may_be_split else [spelt]
        return [self._counted_as(word) for word in words]

    def _counted_as(self, word: str) -> str:
        if self.reading.stem and self._term(word).any():  # a stem may have a stem of its own
            return word
        if counted := (word_filter(self.reading) or str)(word):
            return counted
        raise UsageError(
            f"{quoted(word)} is a stop word, so it is never counted. Leave out --stopwords."
        )

    def _term(self, word: str) -> Term:
        vocabulary = self.texts.spelt_by(self._tokenizer)
        if "*" not in word:
            return np.array([each == word for each in vocabulary])
        only_stars = word.replace("[", "[[]").replace("?", "[?]")
        return np.array([fnmatchcase(each, only_stars) for each in vocabulary])
