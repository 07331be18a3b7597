"""A collection that has been read, and is held in memory for every question."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from ..corpus import Corpus
from ..features.common.columns import for_a_table
from ..features.common.words.reading import texts_of, with_writing
from ..features.common.words.texts import Texts, distinct_names
from ..report.table import SortableTable, shortened
from ..sources.options import ReadOptions
from ..sources.parts import by_source, narrowed
from ..sources.raw.archives import unpacked_name
from ..sources.read import files_of, read_documents
from ..sources.words.tokenize import Tokenizer
from .collection import Collection
from .subsets import VALUES_OFFERED, Pick, values_by_column

DOCUMENTS_LISTED = 10_000


@dataclass(frozen=True, eq=False)
class Held:
    collection: Collection
    reading: ReadOptions
    corpus: Corpus

    @classmethod
    def of(cls, collection: Collection) -> "Held":
        reading = collection.reading()
        held = cls(collection, reading, read_documents(collection.sources, with_writing(reading)))
        if held.corpus.order:
            held.texts.spelt_by(Tokenizer.of(reading))  # so that the first search is quick too
        return held

    def only(self, picks: tuple[Pick, ...]) -> "Held":
        return self._narrowed(picks) if picks else self

    @cached_property
    def texts(self) -> Texts:
        return texts_of([self.corpus], with_writing(self.reading))

    def by_source(self) -> list[Corpus]:
        return by_source(self.corpus, self.collection.sources, self.reading)

    @cached_property
    def values(self) -> dict[str, list[str]]:
        """Of each column of the metadata."""
        return values_by_column([document.metadata for document in self.corpus.documents])

    @cached_property
    def groups(self) -> list[str]:
        """What `keywords` sets against each other where no column is chosen."""
        sources = self.collection.sources
        if len(sources) > 1:
            return distinct_names([source.name for source in sources[:VALUES_OFFERED]])
        if self.reading.split in self.values:
            return self.values[self.reading.split]
        return list(self.texts.names[:VALUES_OFFERED]) if self.corpus.documents else []

    @property
    def is_a_text_a_file(self) -> bool:
        sources = self.collection.sources
        files = {unpacked_name(name) for each in sources for name in files_of(each, self.reading)}
        files.update(source.name for source in sources)  # as a novel's bundled counts are called
        return all(document.name in files for document in self.corpus.documents)

    @cached_property
    def documents(self) -> SortableTable:
        documents = self.corpus.documents[:DOCUMENTS_LISTED]
        names = self.texts.names[:DOCUMENTS_LISTED]
        rows = []
        extras = []
        for name, each in zip(names, documents, strict=True):
            rows.append([shortened(name, 60), f"{each.tokens:,}", each.read_as])
            extras.append(
                {"keys": [name, each.tokens, each.read_as], "notes": " ".join(each.warnings)}
            )
        metadata = for_a_table([each.metadata for each in documents], names)
        return SortableTable(["Text", "Tokens", "Read as"], rows, extras=extras, metadata=metadata)

    @cached_property
    def _narrowed(self) -> Callable[[tuple[Pick, ...]], "Held"]:
        """The last subsets are kept, since one is mostly asked several things."""

        @lru_cache(maxsize=2)
        def held_of(picks: tuple[Pick, ...]) -> Held:
            where = [pick.as_condition() for pick in picks]
            reading = replace(self.reading, where=(*self.reading.where, *where))
            return Held(self.collection, reading, narrowed(self.corpus, where, reading.decimal))

        return held_of
