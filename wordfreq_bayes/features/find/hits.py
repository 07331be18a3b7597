"""The matches of a query, as one more word of the texts, which is then counted like any other."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ...corpus import Passage
from ...counts import Floats
from ..common.words.texts import Places, Texts
from .query import Query
from .result import Form

MATCH = "match"
OTHER = "other"
MATCH_NUMBER = 0  # in the vocabulary of those two words
TEXTS_DRAWN = 30


@dataclass(frozen=True)
class Hits:
    texts: Texts  # in which each token is `MATCH` or `OTHER`
    starts: Places
    lengths: Places
    forms: tuple[Form, ...]

    @classmethod
    def of(cls, query: Query) -> "Hits":
        texts = query.texts
        starts, lengths = query.matches()
        forms = _forms_in_running_texts(texts, starts, lengths)
        tokens = np.ones(len(texts.numbers), np.uint8)
        tokens[starts] = MATCH_NUMBER
        lists = {}
        for place, entry in enumerate(texts.entries):
            if entry.counts is not None:
                matched = {word: entry.counts[word] for word in entry.counts if word in query.words}
                forms.update(matched)
                count = sum(matched.values())
                lists[place] = {MATCH: count, OTHER: entry.tokens - count}
        marked = texts.counted_as(Passage([MATCH, OTHER], tokens), lists)
        return cls(marked, starts, lengths, tuple(Form(*each) for each in forms.most_common()))

    @property
    def counts(self) -> Floats:
        """In each text."""
        return self.texts.units.counts[:, [MATCH_NUMBER]].toarray().ravel()

    def places(self) -> dict[str, Floats]:
        """How far through each text its matches lie, for the texts that have most."""
        texts = self.texts
        most_first = np.argsort(-self.counts[texts.running], kind="stable")
        places = {}
        for place in np.sort(texts.running[most_first[:TEXTS_DRAWN]]):
            entry = texts.entries[place]
            first, last = np.searchsorted(self.starts, [entry.start, entry.stop])
            if entry.tokens:
                middles = self.starts[first:last] - entry.start + 0.5
                places[texts.names[place]] = middles / entry.tokens
        return places


def _forms_in_running_texts(texts: Texts, starts: Places, lengths: Places) -> Counter[str]:
    forms: Counter[str] = Counter()
    for length in np.unique(lengths):
        matched = texts.numbers[starts[lengths == length, None] + np.arange(length)]
        for numbers, count in Counter(zip(*matched.T.tolist(), strict=True)).items():
            forms[" ".join(texts.words[number] for number in numbers)] = count
    return forms
