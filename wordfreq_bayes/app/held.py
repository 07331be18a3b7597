"""A collection that has been read, and is held in memory for every question."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..corpus import Corpus
from ..errors import UnlikeError, WordfreqError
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
from .subsets import VALUES_OFFERED, Pick, values_by_column

DOCUMENTS_LISTED = 10_000
APART = (
    "These cannot be counted together, so only Keywords and Compare can be asked, with no groups. "
    "They set each against the others. If a table here describes the texts, choose it for "
    "--metadata."
)


@dataclass(eq=False)
class Held:
    collection: Collection
    reading: ReadOptions
    corpora: Sequence[Corpus]  # just one, unless the sources cannot be counted together
    _last_subset: tuple[tuple[Pick, ...], "Held"] | None = None

    @classmethod
    def of(cls, collection: Collection) -> "Held":
        reading = collection.reading()
        sources = collection.texts
        try:
            held = cls(collection, reading, [read_documents(sources, with_writing(reading))])
        except UnlikeError:  # such as a text, and a word list to set it against
            each = [[source] for source in sources]
            return cls(collection, reading, read_each(each, with_writing(reading)))
        if held.corpus.order:
            held.texts.spelt_by(Tokenizer.of(reading))  # so that the first search is quick too
        return held

    @property
    def is_pooled(self) -> bool:
        return len(self.corpora) == 1

    @property
    def corpus(self) -> Corpus:
        if not self.is_pooled:
            raise WordfreqError(APART)
        return self.corpora[0]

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
        where = [pick.as_condition(list(self.values)) for pick in picks]
        reading = replace(self.reading, where=(*self.reading.where, *where))
        subset = Held(self.collection, reading, [narrowed(self.corpus, where, reading.decimal)])
        self._last_subset = (picks, subset)
        return subset

    def by_source(self) -> dict[Source, Corpus]:
        """Less those that gave no words."""
        if self.is_pooled:
            return by_source(self.corpus, self.collection.texts, self.reading)
        return dict(zip(self.collection.texts, self.corpora, strict=True))

    @cached_property
    def values(self) -> dict[str, list[str]]:
        """Of each column of the metadata."""
        if not self.is_pooled:
            return {}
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
        if not (self.is_pooled and self.corpus.documents):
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
