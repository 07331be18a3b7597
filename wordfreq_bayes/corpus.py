"""A corpus, which is what every source becomes and what every feature asks.

It has one vocabulary, its documents with their metadata, and each token as its word's number. It
keeps only what the reader was asked for, so counting alone needs no more memory than the counts.
"""

import itertools
import math
import tempfile
import threading
import weakref
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import limits
from .counts import Spectrum, WordCounts
from .errors import NoTextError
from .system.files import no_room

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_NUMBER = np.dtype(np.uint32)
_LEFT_OUT = -1
TOKENS_AT_A_TIME = 2**21
TOKENS_A_SORT = 2**16
IN_MEMORY = 4 * limits.MB

# No text in UTF-8 holds these two bytes.
SENTENCE_MARK = b"\xfe"
DOCUMENT_MARK = b"\xff"
ALONE = -1  # the token has a line to itself
UNWRITTEN = -2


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

    def counted_as(self, word_for: Callable[[str], str]) -> "Passage":
        merged = Passage.of(map(word_for, self.words))
        return Passage(merged.words, merged.tokens[self.tokens])


class Written(NamedTuple):
    """A passage as it was written, and where each of its tokens stands there.

    A piece of text such as ``“Whale!”—he`` holds several tokens. They share its start.
    """

    text: bytes
    starts: NDArray[np.int64]
    ranks: NDArray[np.int16]  # of each token within its piece, or `ALONE` or `UNWRITTEN`

    @classmethod
    def apart(cls, forms: Sequence[str], stops: Sequence[int] = ()) -> "Written":
        """Of tokens that came one by one. An empty one ends a sentence."""
        lines = [form.encode(errors="replace") or SENTENCE_MARK for form in forms]
        for stop in filter(None, stops):
            lines[stop - 1] += DOCUMENT_MARK
        lengths = np.fromiter(map(len, lines), np.int64) + 1
        ranks = np.full(len(lines), ALONE, np.int16)
        return cls(b"\n".join([*lines, b""]), np.cumsum(lengths) - lengths, ranks)

    @classmethod
    def unknown(cls, tokens: int) -> "Written":
        return cls(b"", np.zeros(tokens, np.int64), np.full(tokens, UNWRITTEN, np.int16))


class Writing:
    """What `Written` says of one passage, for a whole order."""

    def __init__(self) -> None:
        self.text = bytearray()
        self._starts = bytearray()
        self._ranks = bytearray()

    @property
    def starts(self) -> NDArray[np.int64]:
        return np.frombuffer(self._starts, np.int64)

    @property
    def ranks(self) -> NDArray[np.int16]:
        return np.frombuffer(self._ranks, np.int16)

    def add(self, written: Written, kept: NDArray[np.intp]) -> None:
        self._starts += (written.starts[kept] + len(self.text)).tobytes()
        self._ranks += written.ranks[kept].tobytes()
        self.text += written.text

    def of_spans(self, spans: Sequence[slice]) -> "Writing":
        """For these tokens alone. The text is shared, and not copied."""
        part = Writing()
        part.text = self.text
        for span in spans:
            part._starts += self.starts[span].tobytes()
            part._ranks += self.ranks[span].tobytes()
        return part

    def breaks(self) -> NDArray[np.intp]:
        """The tokens that open a turn, or a sentence that the corpus marks."""
        marks = np.flatnonzero(np.frombuffer(self.text, np.uint8) >= ord(SENTENCE_MARK))
        return np.searchsorted(self.starts, marks)


class Order:
    """The vocabulary, and which of its words stands where, up to ``limit`` tokens.

    The numbers go to disk once there are many, so memory follows the vocabulary alone.
    """

    def __init__(
        self, limit: float = math.inf, counted_as: Callable[[str], str | None] | None = None
    ) -> None:
        self.limit = limit
        self.tokens = 0
        self.grain = 1  # within a run of this many tokens, the order is not the text's own
        self.words: list[str] = []  # the word that each number stands for
        self.writing: Writing | None = None  # kept only for those who show lines
        self._numbers: dict[str, int] = {}
        self._counted_as = counted_as
        self._file = tempfile.SpooledTemporaryFile(IN_MEMORY)  # noqa: SIM115
        self._seeking = threading.Lock()  # several threads may read
        weakref.finalize(self, self._file.close)

    @classmethod
    def of(cls, passage: Passage, grain: int = 1) -> "Order":
        """Of words that are distinct, and are counted as they are."""
        order = cls()
        order.grain = grain
        order.words = list(passage.words)
        order._numbers = {word: number for number, word in enumerate(order.words)}
        order._append(passage.tokens)
        return order

    def __reduce__(self) -> tuple[Callable, tuple[Passage, int]]:
        return Order.of, (self.whole(), self.grain)  # its file cannot travel

    @property
    def is_full(self) -> bool:
        return self.tokens >= self.limit

    def add(
        self, passage: Passage, places: Sequence[int] = (), written: Written | None = None
    ) -> list[int]:
        """Keep the next passage, as far as the limit allows.

        Returns where these places in the passage lie in the order, which leaves some tokens out.
        """
        if self.is_full:
            return [self.tokens] * len(places)
        own_numbers = np.fromiter(map(self._number_of, passage.words), np.int64)
        numbers = own_numbers[passage.tokens]
        room = min(self.limit - self.tokens, len(numbers))
        kept = np.flatnonzero(numbers != _LEFT_OUT)[: int(room)]
        start = self.tokens
        self._append(numbers[kept])
        if self.writing:
            self.writing.add(written or Written.unknown(len(numbers)), kept)
        return (start + np.searchsorted(kept, places)).tolist() if places else []

    def between(self, start: int, stop: int) -> NDArray[np.uint32]:
        """Each token of that stretch, as its word's number."""
        with self._seeking:
            self._file.seek(start * _NUMBER.itemsize)
            return np.frombuffer(self._file.read((stop - start) * _NUMBER.itemsize), _NUMBER)

    def whole(self) -> Passage:
        return Passage(self.words, self.between(0, self.tokens))

    def counts(self, start: int, stop: int) -> NDArray[np.int64]:
        """How often each word occurs in that stretch."""
        counts = np.zeros(len(self.words), np.int64)
        for first in range(start, stop, TOKENS_AT_A_TIME):
            numbers = self.between(first, min(first + TOKENS_AT_A_TIME, stop))
            counts += np.bincount(numbers, minlength=len(counts))
        return counts

    def _number_of(self, word: str) -> int:
        counted: str | None = word if word.strip() else None
        if counted and self._counted_as:
            counted = self._counted_as(counted)
        if not counted:
            return _LEFT_OUT
        number = self._numbers.get(counted)
        if number is None:
            number = len(self.words)
            self._numbers[counted] = number
            self.words.append(counted)
        return number

    def _append(self, numbers: NDArray[np.integer]) -> None:
        try:
            self._file.seek(self.tokens * _NUMBER.itemsize)
            self._file.write(numbers.astype(_NUMBER, copy=False).tobytes())
        except OSError as error:
            raise no_room("the order of the words", error) from error
        self.tokens += len(numbers)


@dataclass(frozen=True, slots=True)
class Entry:
    """One document of a corpus. Its tokens are those of the order from ``start`` to ``stop``.

    A word list has no place in an order, and keeps its ``counts``.
    """

    name: str
    metadata: Mapping[str, str]
    start: int
    stop: int
    warnings: tuple[str, ...] = ()
    counts: Mapping[str, int] | None = None
    read_as: str = ""  # how its file was read

    @property
    def tokens(self) -> int:
        return self.stop - self.start


@dataclass(frozen=True)
class Corpus:
    name: str
    title: str
    origin: str  # "text", "table" or "bundled-counts"
    read_as: str  # for people: one line
    items: str  # what was counted, in the plural
    details: Mapping[str, Any]  # every choice that had a say, and the files
    warnings: tuple[str, ...]
    spectrum: Spectrum = field(repr=False)
    counts: WordCounts | None = field(repr=False)  # None where the items have no names
    order: Order | None = field(repr=False)  # None unless it was asked for and is known
    documents: Sequence[Entry] = field(default=(), repr=False)  # likewise

    @property
    def is_running_text(self) -> bool:
        """Whether its words have an order, kept or not."""
        return self.origin != "table"

    @property
    def whole_order(self) -> Order | None:
        """The order, if it was kept to the end."""
        if self.order and self.order.tokens == self.spectrum.tokens:
            return self.order
        return None

    def provenance(self) -> dict[str, Any]:
        """How it was read, as a result records that."""
        names = ("name", "title", "origin", "read_as", "items")
        return {name: getattr(self, name) for name in names} | dict(self.details)

    def tokens_of(self, document: Entry) -> NDArray[np.uint32]:
        assert self.order
        return self.order.between(document.start, document.stop)

    def counts_of(self, document: Entry) -> Mapping[str, int]:
        if document.counts is not None:
            return document.counts
        assert self.order
        words = self.order.words
        counts = Counter(self.tokens_of(document).tolist())
        return {words[number]: count for number, count in counts.items()}

    def table(self) -> "csr_array":
        """The counts, with a row for each document and a column for each of ``order.words``."""
        from scipy.sparse import vstack

        assert self.order and self.documents, "only `read_documents` keeps the documents"
        neighbours = itertools.groupby(self.documents, lambda each: each.start // TOKENS_A_SORT)
        return vstack([self._table_of(list(some)) for _, some in neighbours], format="csr")

    def subset(self, places: Sequence[int]) -> "Corpus":
        """The documents at these places, as a corpus with a vocabulary of its own."""
        chosen = [self.documents[place] for place in places]
        if not any(document.tokens for document in chosen):
            what = chosen[0].name if len(chosen) == 1 else f"That part of {self.name}"
            raise NoTextError(f"{what} holds no {self.items}.")
        details = {**self.details, "documents": len(chosen)}
        if self.order is None:
            counts = WordCounts(sum(map(Counter, map(self.counts_of, chosen)), Counter()))
            return replace(
                self, details=details, spectrum=counts.spectrum, counts=counts, documents=chosen
            )

        tokens = np.concatenate([self.tokens_of(document) for document in chosen])
        used, renumbered = np.unique(tokens, return_inverse=True)
        passage = Passage([self.order.words[number] for number in used.tolist()], renumbered)
        counts = WordCounts(passage.counts())
        order = Order.of(passage, self.order.grain)
        if writing := self.order.writing:
            order.writing = writing.of_spans([slice(each.start, each.stop) for each in chosen])

        documents = []
        start = 0
        for document in chosen:
            stop = start + document.tokens
            documents.append(replace(document, start=start, stop=stop))
            start = stop
        return replace(
            self,
            details=details,
            spectrum=counts.spectrum,
            counts=counts,
            order=order,
            documents=documents,
        )

    def as_if_read_to(self, order_tokens: float) -> "Corpus":
        """With no more of its order than a reading up to that limit would have kept."""
        if not self.order or self.order.tokens <= order_tokens:
            return self
        opening = Passage(self.order.words, self.order.between(0, int(order_tokens)))
        return replace(self, order=Order.of(opening, self.order.grain), documents=())

    def _table_of(self, documents: Sequence[Entry]) -> "csr_array":
        """The cells are numbered row by row, so that one sort counts all the rows."""
        from scipy.sparse import csr_array

        assert self.order
        width = len(self.order.words)
        cell_type = np.min_scalar_type(len(documents) * width)  # small numbers sort faster
        row_edges = np.arange(len(documents) + 1, dtype=cell_type) * width
        rows = [self.tokens_of(document) for document in documents]
        cell_of_token = np.repeat(row_edges[:-1], list(map(len, rows))) + np.concatenate(rows)
        cells, counts = np.unique(cell_of_token, return_counts=True)
        row_starts = np.searchsorted(cells, row_edges)
        return csr_array((counts, cells % width, row_starts), (len(documents), width))
