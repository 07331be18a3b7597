"""From what was typed to the words that it stands for. It is never run as a regular expression."""

from collections.abc import Iterator, Sequence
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
        """The first token of each, and its length. Of two that begin together, the longer."""
        numbers = self.texts.numbers
        lengths = np.zeros(len(numbers), np.uint8)
        for terms in sorted(self.phrases, key=len):
            starts = np.flatnonzero(terms[0][numbers] & self.texts.opens_a_run(len(terms)))
            for offset, term in enumerate(terms[1:], 1):
                starts = starts[term[numbers[starts + offset]]]
            lengths[starts] = len(terms)
        starts = np.flatnonzero(lengths)
        return starts, lengths[starts].astype(np.intp)

    @cached_property
    def _tokenizer(self) -> Tokenizer:
        return Tokenizer.of(self.reading)

    @cached_property
    def _vocabulary(self) -> list[str]:
        if self.texts.running.size:
            return self.texts.words
        return list(map(self._tokenizer.normalise, self.texts.words))  # a list spells as it likes

    def _phrase(self, pieces: Sequence[str]) -> list[Term]:
        whole = self._term(self._tokenizer.normalise(" ".join(pieces)))
        if len(pieces) > 1 and not self.texts.running.size and whole.any():  # as "grey heron" is
            return [whole]
        terms = [self._term(word) for piece in pieces for word in self._words_in(piece)]
        if not terms:
            reason = "is a stop word" if self.reading.stopwords else "has no letters"
            raise UsageError(
                f"{quoted(' '.join(pieces))} {reason}, so it is never counted. Look for a word."
            )
        return terms

    def _words_in(self, piece: str) -> Iterator[str]:
        """As they would be counted if the piece stood in the text."""
        tokenizer = self._tokenizer
        spelt = tokenizer.normalise(piece)
        if "*" in spelt or _NEVER_DROPPED.intersection(spelt):
            yield spelt
            return
        words = [spelt]
        if spelt not in self.texts.words and self.texts.running.size:
            words = tokenizer.tokenize(piece)
        yield from filter(None, map(word_filter(self.reading) or str, words))

    def _term(self, word: str) -> Term:
        if "*" not in word:
            return np.array([each == word for each in self._vocabulary])
        only_stars = word.replace("[", "[[]").replace("?", "[?]")
        return np.array([fnmatchcase(each, only_stars) for each in self._vocabulary])
