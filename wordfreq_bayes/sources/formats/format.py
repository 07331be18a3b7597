"""What a format is: a name, a test of whether a file is one, and a reader of its documents."""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from ...errors import WordfreqError, first_line
from ..options import ReadOptions
from ..raw.blob import Blob
from ..tables.grid import Grid


@dataclass(frozen=True)
class Annotated:
    """A corpus's own tokens, as they are spelt there, with "" after each sentence."""

    tokens: list[str]
    forms: list[str] | None = None  # how each is written, where it is a lemma or is not counted


@dataclass(frozen=True)
class Document:
    """One text or table. A file may hold many."""

    name: str  # as messages show it
    # Running text, as a string or in UTF-8; tokens; each word's count; or a table's cells.
    content: str | Blob | list[str] | Annotated | Mapping[str, int] | Grid
    metadata: Mapping[str, str] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    choices: Mapping[str, str] = field(default_factory=dict)  # that the reader made, to be recorded
    is_part: bool = False  # one of the rows or the like that are recorded together, as their file
    continues: bool = False  # the document before it, as a further piece or a further turn
    of_words: bool = True  # counts may be of other things, such as species


@dataclass(frozen=True)
class Format:
    """Its functions get the file in UTF-8, whatever its encoding, unless it is ``binary``."""

    name: str  # for --format, and in a result's record
    label: str  # as in "Read as ..."
    claims: Callable[[Blob, ReadOptions], bool]
    read: Callable[[Blob, ReadOptions], Iterator[Document]]
    binary: bool = False
    aliases: tuple[str, ...] = ()  # other values of --format that choose it
    options: tuple[str, ...] = ()  # the reading options that it alone heeds


@contextmanager
def parsing(blob: Blob, kind: str) -> Iterator[None]:
    """Whatever another library's parser raises on a damaged file becomes our error."""
    blob.require_parsable()
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except WordfreqError:
        raise
    except Exception as error:
        raise WordfreqError(
            f"{blob.name} cannot be read as {kind.upper()} ({first_line(error)}). "
            "It may be damaged or locked: save it again, or as plain text."
        ) from error
