"""The order of a corpus: a number for each token, kept on disk once there are many."""

import itertools
import tempfile
import weakref
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from ...counts import Spectrum
from ..raw.blob import IN_MEMORY, no_room

_NUMBER = np.dtype(np.uint32)
TOKENS_AT_A_TIME = 2**21


class Order:
    """Which word stands where, up to ``limit`` tokens. Memory follows the vocabulary alone."""

    def __init__(self, limit: float, counted_as: Callable[[str], str | None] | None = None) -> None:
        self.limit, self.tokens = limit, 0
        self.starts: list[tuple[str, int]] = []  # each document's name and first token
        self._counted_as = counted_as
        self._numbers: dict[str, int] = defaultdict(itertools.count().__next__)
        self._file = tempfile.SpooledTemporaryFile(IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, self._file.close)

    @property
    def is_full(self) -> bool:
        return self.tokens >= self.limit

    @property
    def words(self) -> list[str]:
        """The word that each number stands for."""
        return list(self._numbers)

    def add_document(self, name: str, passages: Iterable[Iterable[str]]) -> None:
        """Keep the tokens of consecutive passages. None is asked for once the limit is reached."""
        if self.is_full:
            return
        self.starts.append((name, self.tokens))
        for words in passages:
            if self._counted_as:
                words = filter(None, map(self._counted_as, words))
            numbers = np.fromiter(map(self._numbers.__getitem__, words), _NUMBER)
            try:
                self._file.seek(self.tokens * _NUMBER.itemsize)
                self._file.write(numbers.tobytes())
            except OSError as error:
                raise no_room(f"the order of {name}", error) from error
            self.tokens += len(numbers)
            if self.is_full:
                break

    def between(self, start: int, stop: int) -> NDArray[np.uint32]:
        self._file.seek(start * _NUMBER.itemsize)
        return np.frombuffer(self._file.read((stop - start) * _NUMBER.itemsize), _NUMBER)

    def stretches(self, tokens: int) -> Iterator[Spectrum]:
        """The spectra of consecutive stretches. A last, shorter one is left out."""
        for stop in range(tokens, self.tokens + 1, tokens):
            counts = np.zeros(len(self._numbers), np.int64)
            for at in range(stop - tokens, stop, TOKENS_AT_A_TIME):
                numbers = self.between(at, min(at + TOKENS_AT_A_TIME, stop))
                counts += np.bincount(numbers, minlength=len(counts))
            yield Spectrum.from_counts(counts)
