"""What annotated formats share: choosing tokens by --unit and --pos, and making documents."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from itertools import islice

from ...errors import WordfreqError
from ..options import ReadOptions
from ..raw.blob import Blob
from ..raw.spans import whole_lines_in_utf8
from .format import Annotated, Document

LONGEST_PART = 200_000  # tokens
NOT_COUNTED = "_"  # as no token is that has no letter
_TAGS_SHOWN = 15
_LONGEST_TAG = 11
_LARGEST_TAG_SET = 99
# What taggers write for a lemma that they do not know.
_NO_LEMMA = frozenset(["", "_", "<unknown>", "UNKNOWN", "<UNK>", "@card@", "@ord@"])


@dataclass
class Annotations:
    """A reader adds tokens, sentence ends and document starts, and takes what is `ready`."""

    name: str
    options: ReadOptions
    choices: Mapping[str, str] = field(default_factory=dict)
    only_turns: bool = False  # keep just the documents that have a speaker
    tokens: list[str] = field(default_factory=list)
    forms: list[str] = field(default_factory=list)  # of those tokens, if it `keeps_forms`
    lemmas: int = 0  # how many tokens had one
    metadata: Mapping[str, str] = field(default_factory=dict)  # of the open document
    _ready: list[Document] = field(default_factory=list)
    _continues: bool = False
    _documents: int = 0
    _wanted_by_tag: dict[str, bool] = field(default_factory=dict)  # for each tag that was seen

    @property
    def keeps_forms(self) -> bool:
        """The text's lines are wanted, and what is counted would not give them."""
        return self.options.keeps_writing and self.options.needs_annotation

    def add(self, word: str, lemma: str = "", tags: Iterable[str] = ()) -> None:
        token = word
        if self.options.pos and not any(map(self.is_wanted, tags)):
            token = NOT_COUNTED if word and self.keeps_forms else ""
        elif self.options.unit == "lemma" and lemma not in _NO_LEMMA:
            token = lemma
            self.lemmas += 1
        if token:
            self._append(token, word or token)

    def is_wanted(self, tag: str) -> bool:
        if tag not in self._wanted_by_tag:
            matches = (fnmatchcase(tag.upper(), pattern.upper()) for pattern in self.options.pos)
            self._wanted_by_tag[tag] = any(matches)
        return self._wanted_by_tag[tag]

    def end_sentence(self) -> None:
        if self.tokens or self._continues:
            self._append("", "")

    def start_document(self, metadata: Mapping[str, str]) -> None:
        if self.tokens and self.tokens[-1]:
            self.end_sentence()
        self._close()
        self.metadata = metadata
        self._continues = False

    def start_turn(self, speaker: str) -> None:
        self.start_document({**self.metadata, "speaker": speaker})

    def ready(self) -> Iterator[Document]:
        """The finished documents, and a part of the open one if it has grown long."""
        if len(self.tokens) > LONGEST_PART:
            self._close()
        yield from self._ready
        self._ready = []

    def rest(self) -> Iterator[Document]:
        """What is left at the end of the file. Raises if --pos or --unit found nothing."""
        self.start_document({})
        if self.options.pos and not any(self._wanted_by_tag.values()):
            seen = ", ".join(islice(filter(str.isalpha, self._wanted_by_tag), _TAGS_SHOWN))
            way_out = f"Its tags include {seen}." if seen else "It has no tags; leave out --pos."
            raise WordfreqError(f"No token of {self.name} has a tag that --pos names. {way_out}")
        if self.options.unit == "lemma" and not self.lemmas:
            raise WordfreqError(f"{self.name} has no lemmas. Leave out --unit, or lemmatise it.")
        yield from self.ready()

    def _append(self, token: str, form: str) -> None:
        self.tokens.append(token)
        if self.keeps_forms:
            self.forms.append(form)

    def _close(self) -> None:
        if self.only_turns and "speaker" not in self.metadata:
            self.tokens = []
            self.forms = []
        if not self.tokens:
            return
        if not self._continues:
            self._documents += 1
        document = Document(
            name=f"{self.name}/document {self._documents}",
            content=Annotated(self.tokens, self.forms or None),
            metadata=self.metadata,
            choices=self.choices,
            is_part=True,
            continues=self._continues,
        )
        self._ready.append(document)
        self.tokens = []
        self.forms = []
        self._continues = True


def is_read_by_speaker(blob: Blob, options: ReadOptions, mark: re.Pattern[bytes]) -> bool:
    """That was asked for, and some line has the ``mark`` of a speaker."""
    return options.split == "speaker" and any(map(mark.search, whole_lines_in_utf8(blob)))


def are_tags(cells: Sequence[str], words: Sequence[str] = ()) -> bool:
    """Codes such as NOUN, NN1 or B-NP. In lower case they must be far fewer than ``words``."""
    lettered = [cell for cell in cells if any(map(str.isalpha, cell))]
    if not cells or len(lettered) < len(cells) / 2 or any(" " in cell for cell in cells):
        return False
    in_capitals = [
        cell for cell in lettered if cell.isupper() and cell.isascii() and len(cell) <= _LONGEST_TAG
    ]
    if len(in_capitals) > 0.7 * len(lettered):
        return True
    distinct = len(set(cells))
    return 1 < distinct <= _LARGEST_TAG_SET and distinct < len(set(words)) / 3
