"""A collection that has been read, and is held in memory for every question."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..corpus import Corpus
from ..errors import UnlikeError
from ..features.common.columns import for_a_table
from ..features.common.documents import distinct_names
from ..features.common.words.reading import texts_of, with_writing
from ..features.common.words.texts import Texts
from ..report.table import SortableTable, shortened
from ..sources.options import ReadOptions
from ..sources.parts import by_source, narrowed
from ..sources.read import read_documents, read_each
from ..sources.resolve import Source
from ..sources.words.tokenize import Tokenizer
from .collection import Collection
from .subsets import VALUES_OFFERED, Pick, conditions_of, values_by_column

DOCUMENTS_LISTED = 10_000


@dataclass(eq=False)
class Held:
    collection: Collection
    reading: ReadOptions
    sources: Sequence[Source]  # of the corpus
    corpus: Corpus
    beside: Mapping[Source, Corpus]  # what cannot be counted with it, such as a reference list
    _last_subset: tuple[tuple[Pick, ...], "Held"] | None = None

    @classmethod
    def of(cls, collection: Collection) -> "Held":
        reading = collection.reading()
        sources = collection.texts
        try:
            corpus = read_documents(sources, with_writing(reading))
            held = cls(collection, reading, sources, corpus, {})
        except UnlikeError:
            held = cls._of_unlike(collection, reading)
        if held.corpus.order:
            held.texts.spelt_by(Tokenizer.of(reading))  # so that the first search is quick too
        return held

    @classmethod
    def _of_unlike(cls, collection: Collection, reading: ReadOptions) -> "Held":
        """The running texts are the corpus, or failing those the first table."""
        each = read_each([[source] for source in collection.texts], with_writing(reading))
        corpora = dict(zip(collection.texts, each, strict=True))
        running = [source for source, corpus in corpora.items() if corpus.is_running_text]
        sources = running or collection.texts[:1]
        corpus = corpora[sources[0]]
        if len(sources) > 1:
            corpus = read_documents(sources, with_writing(reading))
        beside = {source: its for source, its in corpora.items() if source not in sources}
        return cls(collection, reading, sources, corpus, beside)

    @cached_property
    def texts(self) -> Texts:
        return texts_of([self.corpus], with_writing(self.reading))

    def only(self, picks: tuple[Pick, ...]) -> "Held":
        """The last subset is kept, since it is mostly asked several things in turn."""
        if not picks:
            return self
        last = self._last_subset
        if last and last[0] == picks:
            return last[1]
        where = conditions_of(picks, list(self.values))
        reading = replace(self.reading, where=(*self.reading.where, *where))
        corpus = narrowed(self.corpus, where, reading.decimal)
        subset = Held(self.collection, reading, self.sources, corpus, self.beside)
        self._last_subset = (picks, subset)
        return subset

    def by_source(self) -> dict[Source, Corpus]:
        """Less those that gave no words."""
        own = {self.sources[0]: self.corpus}
        if len(self.sources) > 1:
            own = by_source(self.corpus, self.sources, self.reading)
        corpora = {**own, **self.beside}
        return {source: corpora[source] for source in self.collection.texts if source in corpora}

    @cached_property
    def values(self) -> dict[str, list[str]]:
        """Of each column of the metadata."""
        return values_by_column([document.metadata for document in self.corpus.documents])

    @cached_property
    def groups(self) -> list[str]:
        """What `keywords` sets against each other where no column is chosen."""
        sources = self.collection.texts
        if len(sources) > 1:
            return distinct_names([source.name for source in sources[:VALUES_OFFERED]])
        if self.reading.split in self.values:
            return self.values[self.reading.split]
        return list(self.texts.names[:VALUES_OFFERED]) if self.corpus.documents else []

    @cached_property
    def documents(self) -> SortableTable | None:
        if not self.corpus.documents:
            return None
        documents = self.corpus.documents[:DOCUMENTS_LISTED]
        names = self.texts.names[:DOCUMENTS_LISTED]
        rows = []
        extras = []
        for name, each in zip(names, documents, strict=True):
            rows.append([shortened(name, 60), f"{each.tokens:,}", each.read_as])
            notes = self.collection.folders.removed(" ".join(each.warnings))
            extras.append({"keys": [name, each.tokens, each.read_as], "notes": notes})
        metadata = for_a_table([each.metadata for each in documents], names)
        return SortableTable(["Text", "Tokens", "Read as"], rows, extras=extras, metadata=metadata)
