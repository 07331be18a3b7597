"""The texts to which a question about words is put, with one vocabulary for all their sources."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, vstack

from ....corpus import Corpus, Entry, Order, Passage, Writing, Written
from ....report.paths import Folders
from ....sources.choice.metadata import Record
from ....sources.options import ReadOptions
from ....sources.words.tokenize import Tokenizer
from ....stats.text.rates import Units
from ..documents import distinct_names, names_of

STRETCHES = 20
NO_TOKEN = ""  # in an order, it holds a place where nothing is counted

Places = NDArray[np.intp]  # of some of the texts, or of some tokens


@dataclass(frozen=True)
class Texts:
    corpus: Corpus  # its order and its documents are those of all the sources
    names: Sequence[str]
    sources: Sequence[Mapping[str, Any]]  # how each was read
    source_of: Places  # for each text
    warnings: Sequence[str]

    @classmethod
    def of(cls, corpora: Sequence[Corpus], reading: ReadOptions) -> "Texts":
        corpus = corpora[0]
        if len(corpora) > 1 or corpus.order is None:
            corpus = _joined(corpora, reading.keeps_writing)
        sizes = [len(each.documents) for each in corpora]
        names = names_of(corpus.documents, reading)
        if names == [document.name for document in corpus.documents]:
            names = list(map(Folders.named_in(names).removed, names))
        if set(sizes) == {1}:
            names = distinct_names([each.name for each in corpora])
        warnings = [warning for each in corpora for warning in each.warnings]
        return cls(
            corpus=corpus,
            names=names,
            sources=[each.provenance() for each in corpora],
            source_of=np.repeat(np.arange(len(corpora)), sizes),
            warnings=list(dict.fromkeys(warnings)),
        )

    @property
    def order(self) -> Order:
        assert self.corpus.order
        return self.corpus.order

    @property
    def words(self) -> list[str]:
        return self.order.words

    @property
    def entries(self) -> Sequence[Entry]:
        return self.corpus.documents

    @cached_property
    def records(self) -> list[Record]:
        return [entry.metadata for entry in self.entries]

    @cached_property
    def running(self) -> Places:
        """The texts that are no word lists."""
        return np.flatnonzero([entry.counts is None for entry in self.entries])

    @cached_property
    def units(self) -> Units:
        """A row for each text."""
        lists = np.setdiff1d(np.arange(len(self.entries)), self.running)
        if not lists.size:
            return self._with_tokens(self._table_of(self.entries))
        tables = [self._table_of_lists([self.entries[place] for place in lists])]
        if self.running.size:
            tables.append(self._table_of([self.entries[place] for place in self.running]))
        rows = np.argsort(np.concatenate([lists, self.running]))
        return self._with_tokens(vstack(tables, format="csr")[rows])

    @cached_property
    def numbers(self) -> NDArray[np.uint32]:
        """Each token of the running texts, as its word's number."""
        return self.order.whole().tokens.astype(np.uint32, copy=False)

    def spelt_by(self, tokenizer: Tokenizer) -> list[str]:
        """Word lists and given tokens are spelt as their makers liked. It is kept for next time."""
        if tokenizer not in self._spellings:
            self._spellings[tokenizer] = list(map(tokenizer.normalise, self.words))
        return self._spellings[tokenizer]

    @cached_property
    def _spellings(self) -> dict[Tokenizer, list[str]]:
        return {}

    @cached_property
    def _starts(self) -> Places:
        return np.array([self.entries[place].start for place in self.running], np.intp)

    def stretches(self, place: int) -> Units | None:
        """One text as continuous stretches of equal length. A word list has none."""
        entry = self.entries[place]
        if entry.counts is not None or entry.tokens < 2:
            return None
        edges = np.linspace(entry.start, entry.stop, min(STRETCHES, entry.tokens) + 1)
        spans = pairwise(edges.round().astype(int).tolist())
        cut = [replace(entry, start=start, stop=stop) for start, stop in spans]
        units = self._with_tokens(self._table_of(cut))
        filled = np.flatnonzero(units.tokens)
        return units.rows(filled) if len(filled) > 1 else None

    def texts_at(self, tokens: Places) -> Places:
        """The text in which each of these tokens stands."""
        return self.running[np.searchsorted(self._starts, tokens, side="right") - 1]

    def opens_a_run(self, size: int) -> NDArray[np.bool_]:
        """For each token: whether so many from it on lie within one text, turn and sentence."""
        assert self.order.writing
        ends = np.concatenate([self._starts, self.order.writing.breaks(), [self.order.tokens]])
        opens = np.ones(self.order.tokens, bool)
        for back in range(1, size):
            opens[ends[ends >= back] - back] = False
        return opens

    def counted_as(self, passage: Passage, lists: Mapping[int, Mapping[str, int]]) -> "Texts":
        """With another word in the place of each token, and new counts for each word list."""
        order = Order.of(passage, self.order.grain)
        order.writing = self.order.writing
        entries = list(self.entries)
        for place, counts in lists.items():
            entries[place] = replace(entries[place], counts=counts)
        return replace(self, corpus=replace(self.corpus, order=order, documents=entries))

    def _table_of(self, entries: Sequence[Entry]) -> csr_array:
        return replace(self.corpus, documents=entries).table()

    def _table_of_lists(self, entries: Sequence[Entry]) -> csr_array:
        number_of = {word: number for number, word in enumerate(self.words)}
        lists = [entry.counts or {} for entry in entries]
        columns = [number_of[word] for counts in lists for word in counts]
        cells = np.array([count for counts in lists for count in counts.values()], float)
        row_starts = np.cumsum([0, *map(len, lists)])
        return csr_array((cells, columns, row_starts), (len(lists), len(self.words)))

    def _with_tokens(self, table: csr_array) -> Units:
        is_token = np.array([word != NO_TOKEN for word in self.words], float)
        return Units(table, table @ is_token)


def _joined(corpora: Iterable[Corpus], keeps_writing: bool) -> Corpus:
    order = Order(math.inf)
    if keeps_writing:
        order.writing = Writing()
    entries = []
    for corpus in corpora:
        if corpus.order:
            entries += [_moved(entry, order.tokens) for entry in corpus.documents]
            order.add(corpus.order.whole(), written=_written(corpus.order))
            order.grain = max(order.grain, corpus.order.grain)
        else:
            entries += corpus.documents
            words = [word for entry in corpus.documents for word in corpus.counts_of(entry)]
            order.add(Passage(words, np.zeros(0, np.intp)))
    return replace(corpus, order=order, documents=entries)


def _moved(entry: Entry, tokens: int) -> Entry:
    return replace(entry, start=entry.start + tokens, stop=entry.stop + tokens)


def _written(order: Order) -> Written | None:
    writing = order.writing
    return Written(bytes(writing.text), writing.starts, writing.ranks) if writing else None
