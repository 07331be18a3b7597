"""The two values that everything else passes around: word counts and their spectrum."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import limits
from .errors import UsageError, WordfreqError, quoted

if TYPE_CHECKING:
    import pandas as pd

Floats = NDArray[np.floating[Any]]


def whole_numbers(numbers: Any, what: str = "count", labels: Iterable[Any] = ()) -> Floats:
    """``numbers`` as an array, or an error that names the first that is not 0, 1, 2, ..."""
    if np.ma.is_masked(numbers):
        raise WordfreqError(f"Some {what}s are masked. Pass array.compressed() to leave them out.")
    if not np.iterable(numbers):
        raise UsageError(f"The {what}s must be a list or an array, not {quoted(numbers)}.")
    if hasattr(numbers, "__array__"):
        given = np.asarray(numbers)
    else:
        given = np.array(list(numbers), dtype=object)
    if given.ndim != 1:
        raise WordfreqError(f"The {what}s must be one flat list, not of shape {given.shape}.")
    if given.dtype.kind in "iuf":
        values = given.astype(float)
    else:
        values = np.array([_as_float(number) for number in given], dtype=float)
    good = (values >= 0) & (values <= limits.COUNT) & (values == np.floor(values))
    if not good.all():
        at = int(good.argmin())
        names = list(labels)
        where = f"of {quoted(names[at])}" if names else f"at position {at}"
        raise WordfreqError(
            f"The {what} {where} is {quoted(given[at])}. "
            f"It must be a whole number from 0 to {limits.COUNT:g}."
        )
    return values


def _as_float(number: Any) -> float:
    is_number = isinstance(number, int | Real) and not isinstance(number, bool)
    return float(number) if is_number and abs(number) <= limits.COUNT else np.nan


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Spectrum:
    """A frequency spectrum: ``sizes[i]`` words occur exactly ``counts[i]`` times.

    Counts are held as floats, in rising order, because a heavy tail outgrows 64-bit integers.
    Empty classes and the class of zero counts are left out. Both arrays are read-only.

    Parameters
    ----------
    counts
        How often an item occurs.
    sizes
        How many items occur that often.

    Examples
    --------
    >>> wb.Spectrum([1, 2, 10], [40, 11, 1])
    <Spectrum of 52 types and 72 tokens>
    >>> wb.Spectrum.from_counts([1, 1, 1, 4]).sizes.tolist()
    [3.0, 1.0]
    """

    counts: Floats
    sizes: Floats

    def __init__(self, counts: ArrayLike, sizes: ArrayLike) -> None:
        values = whole_numbers(counts)
        weights = whole_numbers(sizes, "class size")
        if len(values) != len(weights):
            raise WordfreqError(f"There are {len(values)} counts but {len(weights)} class sizes.")
        used = (values > 0) & (weights > 0)
        distinct, position = np.unique(values[used], return_inverse=True)
        if not used.any():
            raise WordfreqError("There are no counts above zero, so there is nothing to fit.")
        if weights.sum() > limits.ITEMS:
            raise WordfreqError(f"A spectrum may hold {limits.ITEMS:,} items; this has more.")
        for name, array in (("counts", distinct), ("sizes", np.bincount(position, weights[used]))):
            array.flags.writeable = False
            object.__setattr__(self, name, array)

    def __reduce__(self) -> tuple[type, tuple[Floats, Floats]]:
        return Spectrum, (self.counts, self.sizes)  # a copied array would be writable again

    @classmethod
    def from_counts(cls, counts: Iterable[float]) -> "Spectrum":
        """The spectrum of one count for each word."""
        return cls(*np.unique(whole_numbers(counts), return_counts=True))

    @cached_property
    def types(self) -> int:
        """The number of distinct words."""
        return int(self.sizes.sum())

    @cached_property
    def tokens(self) -> int:
        """The length of the text."""
        pairs = zip(self.counts.tolist(), self.sizes.tolist(), strict=True)
        return sum(int(count) * int(size) for count, size in pairs)

    def at_least(self, min_count: float) -> "Spectrum":
        """The part of the spectrum from ``min_count`` up."""
        if min_count <= self.counts[0]:
            return self
        kept = self.counts >= min_count
        if not kept.any():
            raise WordfreqError(
                f"No count reaches {min_count:,.0f}: the largest is {self.counts[-1]:,.0f}. "
                "Lower --min-count."
            )
        return Spectrum(self.counts[kept], self.sizes[kept])

    def reaching(self, levels: ArrayLike) -> Floats:
        """How many words occur at least that often, for each of ``levels``."""
        from_the_top = np.append(np.cumsum(self.sizes[::-1])[::-1], 0.0)
        return from_the_top[np.searchsorted(self.counts, np.asarray(levels))]

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Spectrum)
            and np.array_equal(self.counts, other.counts)
            and np.array_equal(self.sizes, other.sizes)
        )

    def __repr__(self) -> str:
        return f"<Spectrum of {self.types:,} types and {self.tokens:,} tokens>"


class WordCounts(Mapping[str, int]):
    """A read-only mapping from word to count: most frequent first, ties in code-point order.

    Two of them add up to the counts of both texts together, and so does ``sum``.

    Parameters
    ----------
    counts
        Each word's count. Words with a count of zero are left out.

    Examples
    --------
    >>> wb.WordCounts({"elm": 2, "ash": 1}) + wb.count(text="Ash, ash and oak.")
    <WordCounts of 4 words: ash 3, elm 2, and 1, …>
    """

    def __init__(self, counts: Mapping[Any, Any]) -> None:
        if not isinstance(counts, Mapping):
            raise UsageError("WordCounts takes a mapping from word to count, such as a Counter.")
        values = counts.values()
        is_plain = set(map(type, counts)) == {str} and set(map(type, values)) == {int}
        if is_plain and min(values) > 0 and max(values) <= limits.COUNT:
            self._counts = dict(counts)  # as they come from counting, and ten times faster
            return
        numbers = whole_numbers(values, labels=counts)
        self._counts = {
            str(word): int(count)
            for word, count in zip(counts, numbers.tolist(), strict=True)
            if count
        }
        if len(self._counts) != np.count_nonzero(numbers):
            raise WordfreqError("Two keys have the same spelling, such as 1 and '1'. Rename one.")

    @cached_property
    def _classes(self) -> dict[int, list[str]]:
        classes = defaultdict(list)
        for word, count in self._counts.items():
            classes[count].append(word)
        return dict(sorted(classes.items(), reverse=True))

    @cached_property
    def spectrum(self) -> Spectrum:
        """How many words have each count."""
        classes = Counter(self._counts.values())
        return Spectrum(np.array(list(classes), dtype=float), np.array(list(classes.values())))

    def most_common(self, n: int | None = None) -> list[tuple[str, int]]:
        """The ``n`` commonest words with their counts; by default all."""
        pairs = ((word, count) for count, words in by_count(self) for word in words)
        if n is not None and n < 0:
            return list(pairs)[:n]
        return list(islice(pairs, n))

    def to_frame(self) -> "pd.DataFrame":
        """A DataFrame with the columns ``word`` and ``count``."""
        import pandas as pd

        return pd.DataFrame(self.most_common(), columns=["word", "count"])

    def __add__(self, other: Mapping[str, int]) -> "WordCounts":
        if not isinstance(other, Mapping):
            return NotImplemented
        total = Counter(self._counts)
        checked = other if isinstance(other, WordCounts) else WordCounts(other)
        total.update(checked._counts)
        return WordCounts(total)

    def __radd__(self, other: Mapping[str, int] | int) -> "WordCounts":
        if isinstance(other, int):
            return self if other == 0 else NotImplemented  # `sum` starts from 0
        return self + other

    def __getitem__(self, word: str) -> int:
        return self._counts[word]

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(words for _, words in by_count(self))

    def __len__(self) -> int:
        return len(self._counts)

    def __repr__(self) -> str:
        top = ", ".join(f"{word} {count:,}" for word, count in self.most_common(3))
        if len(self) > 3:
            top += ", …"
        return f"<WordCounts of {len(self):,} words: {top}>"


def by_count(counts: WordCounts) -> Iterator[tuple[int, list[str]]]:
    """The words of each count, sorted only when reached: most of a long list occurs once."""
    for count, words in counts._classes.items():
        in_order = sorted(words)
        counts._classes[count] = in_order
        yield count, in_order


def checked_already(counts: dict[str, int], spectrum: Spectrum | None) -> WordCounts:
    """For a reader that has checked every row. A copy of a long list would double its memory."""
    kept = WordCounts({})
    kept._counts = counts
    if spectrum:
        kept.spectrum = spectrum
    return kept
