"""What annotated formats share: choosing tokens by --unit and --pos, and making documents."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from itertools import islice

from ...errors import WordfreqError
from ..options import ReadOptions
from .format import Annotated, Document

LONGEST_PART = 200_000  # tokens
# What taggers write for a lemma that they do not know.
_NO_LEMMA = frozenset(["", "_", "<unknown>", "UNKNOWN", "<UNK>", "@card@", "@ord@"])


@dataclass
class Annotations:
    """A reader adds tokens, sentence ends and document starts, and takes what is `ready`."""

    name: str
    options: ReadOptions
    choices: Mapping[str, str] = field(default_factory=dict)
    tokens: list[str] = field(default_factory=list)
    lemmas: int = 0
    _ready: list[Document] = field(default_factory=list)
    _metadata: Mapping[str, str] = field(default_factory=dict)
    _continues: bool = False
    _documents: int = 0
    _tags: dict[str, bool] = field(default_factory=dict)  # each that was seen: is it wanted?

    def add(self, word: str, lemma: str = "", tags: Iterable[str] = ()) -> None:
        if self.options.pos and not any(map(self.is_wanted, tags)):
            return
        if self.options.unit == "lemma" and lemma not in _NO_LEMMA:
            word, self.lemmas = lemma, self.lemmas + 1
        if word:
            self.tokens.append(word)

    def is_wanted(self, tag: str) -> bool:
        if tag not in self._tags:
            wanted = (each.upper() for each in self.options.pos)
            self._tags[tag] = any(fnmatchcase(tag.upper(), each) for each in wanted)
        return self._tags[tag]

    def end_sentence(self) -> None:
        if self.tokens or self._continues:
            self.tokens.append("")

    def start_document(self, metadata: Mapping[str, str]) -> None:
        self._close()
        self._metadata, self._continues = metadata, False

    def ready(self) -> Iterator[Document]:
        if len(self.tokens) > LONGEST_PART:
            self._close()
        yield from self._ready
        self._ready = []

    def rest(self) -> Iterator[Document]:
        self._close()
        if self.options.pos and not any(self._tags.values()):
            seen = ", ".join(islice(filter(str.isalpha, self._tags), 15))
            way_out = f"Its tags include {seen}." if seen else "It has no tags; leave out --pos."
            raise WordfreqError(f"No token of {self.name} has a tag that --pos names. {way_out}")
        if self.options.unit == "lemma" and not self.lemmas:
            raise WordfreqError(f"{self.name} has no lemmas. Leave out --unit, or lemmatise it.")
        yield from self.ready()

    def _close(self) -> None:
        if self.tokens:
            self._documents += not self._continues
            name, content = f"{self.name}/document {self._documents}", Annotated(self.tokens)
            more = {"choices": self.choices, "is_part": True, "continues": self._continues}
            self._ready.append(Document(name, content, self._metadata, **more))  # type: ignore[arg-type]
            self.tokens, self._continues = [], True


def are_tags(cells: Sequence[str], words: Sequence[str] = ()) -> bool:
    """Codes such as NOUN, NN1 or B-NP. In lower case they must be far fewer than ``words``."""
    lettered = [cell for cell in cells if any(map(str.isalpha, cell))]
    if 2 * len(lettered) < len(cells) or not cells or any(" " in cell for cell in cells):
        return False
    capitals = sum(cell.isupper() and cell.isascii() and len(cell) < 12 for cell in lettered)
    return capitals > 0.7 * len(lettered) or 1 < len(set(cells)) < min(len(set(words)) / 3, 100)
