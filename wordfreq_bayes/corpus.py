"""The order of a corpus: a number for each token, kept on disk once there are many."""

import itertools
import tempfile
import weakref
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import limits
from .system.files import no_room

_NUMBER = np.dtype(np.uint32)
TOKENS_AT_A_TIME = 2**21
IN_MEMORY = 4 * limits.MB


def numbering() -> defaultdict:
    """A mapping that gives each new key the next number, from 0."""
    return defaultdict(itertools.count().__next__)


class Passage(NamedTuple):
    """Running words, as the distinct ones and each token's place among those."""

    words: list[str]
    tokens: NDArray[np.integer]

    @classmethod
    def of(cls, tokens: Iterable[str]) -> "Passage":
        numbers = numbering()
        places = np.fromiter(map(numbers.__getitem__, tokens), np.intp)
        return cls(list(numbers), places)

    def counts(self) -> dict[str, int]:
        counts = np.bincount(self.tokens, minlength=len(self.words))
        return dict(zip(self.words, counts.tolist(), strict=True))


class Order:
    """Which word stands where, up to ``limit`` tokens. Memory follows the vocabulary alone."""

    def __init__(self, limit: float, counted_as: Callable[[str], str | None] | None = None) -> None:
        self.limit, self.tokens = limit, 0
        self.grain = 1  # within a run of this many tokens, the order is not the text's own
        self._counted_as = counted_as
        self._numbers = numbering()
        self._file = tempfile.SpooledTemporaryFile(IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, self._file.close)

    @property
    def is_full(self) -> bool:
        return self.tokens >= self.limit

    @property
    def words(self) -> list[str]:
        """The word that each number stands for."""
        return list(self._numbers)

    def add(self, passage: Passage) -> None:
        """Keep the next passage, unless the limit has been reached."""
        if self.is_full:
            return
        words: Iterable[str | None] = (word if word.strip() else None for word in passage.words)
        if counted_as := self._counted_as:
            words = (word and counted_as(word) for word in words)
        own = np.fromiter((self._numbers[word] if word else -1 for word in words), np.int64)
        numbers = own[passage.tokens]
        kept = numbers[numbers >= 0].astype(_NUMBER)
        try:
            self._file.seek(self.tokens * _NUMBER.itemsize)
            self._file.write(kept.tobytes())
        except OSError as error:
            raise no_room("the order of the words", error) from error
        self.tokens += len(kept)

    def between(self, start: int, stop: int) -> NDArray[np.uint32]:
        self._file.seek(start * _NUMBER.itemsize)
        return np.frombuffer(self._file.read((stop - start) * _NUMBER.itemsize), _NUMBER)

    def counts(self, start: int, stop: int) -> NDArray[np.int64]:
        """How often each word occurs in that stretch."""
        counts = np.zeros(len(self._numbers), np.int64)
        for at in range(start, stop, TOKENS_AT_A_TIME):
            numbers = self.between(at, min(at + TOKENS_AT_A_TIME, stop))
            counts += np.bincount(numbers, minlength=len(counts))
        return counts
