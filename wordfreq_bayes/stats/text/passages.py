"""Many passages in one array, so that thousands of short ones cost what one long one does."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..models.yule_simon.together import Spectra

Tokens = NDArray[np.integer]
Places = NDArray[np.int64]
# Two numbers of this many bits are sorted as one, which is many times quicker than a stable sort.
_BITS = 32
_LOW_BITS = 2**_BITS - 1


@dataclass(frozen=True)
class Passages:
    tokens: Tokens  # each as its word's number, one passage after another
    lengths: Places

    @classmethod
    def of(cls, passages: Sequence[Tokens]) -> "Passages":
        return cls(np.concatenate(passages), np.array([len(each) for each in passages]))

    @cached_property
    def stops(self) -> Places:
        return np.cumsum(self.lengths)

    @cached_property
    def starts(self) -> Places:
        return self.stops - self.lengths

    @cached_property
    def owners(self) -> Places:
        """For each token, the number of its passage."""
        return np.repeat(np.arange(len(self.lengths)), self.lengths)

    def backwards(self) -> "Passages":
        """From the last token of the last passage to the first of the first."""
        return Passages(self.tokens[::-1], self.lengths[::-1])

    def last_seen(self) -> Places:
        """For each token, where its word last stood, in any passage; −1 if it is new."""
        words_and_places = (self.tokens.astype(np.int64) << _BITS) | np.arange(len(self.tokens))
        places = np.sort(words_and_places) & _LOW_BITS
        previous = places[:-1]
        following = places[1:]
        is_same_word = self.tokens[following] == self.tokens[previous]
        earlier = np.full(len(self.tokens), -1)
        earlier[following[is_same_word]] = previous[is_same_word]
        return earlier

    def spectra(self) -> Spectra:
        owners_and_words = (self.owners << _BITS) | self.tokens
        words, counts = np.unique(owners_and_words, return_counts=True)
        distinct = np.flatnonzero(np.bincount(counts))
        shape = (len(self.lengths), len(distinct))
        cells = np.ravel_multi_index((words >> _BITS, np.searchsorted(distinct, counts)), shape)
        sizes = np.bincount(cells, minlength=shape[0] * shape[1]).reshape(shape)
        return Spectra(distinct.astype(float), sizes.astype(float), min_count=1)
