"""What the user named, decided once: a novel, a book, a file or folder, or data in memory."""

import glob
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence, ValuesView
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import NoTextError, UsageError, WordfreqError, did_you_mean, quoted
from ..system.files import our_files
from .raw.archives import is_clutter, unpacked_name
from .raw.blob import Copy
from .remote.gutenberg import book_number
from .remote.novels import Edition, editions, find_edition

LONGEST_NAME = 255
NEIGHBOURS_TRIED = 10_000


@dataclass(frozen=True)
class Book:
    number: int

    @property
    def name(self) -> str:
        return f"pg{self.number}"


@dataclass(frozen=True)
class Local:
    """A file, a folder, or standard input for ``-``. It need not exist until it is read."""

    typed: str
    was_found: bool = False  # in a folder or by a pattern, and not named by the user

    @property
    def is_folder(self) -> bool:
        # Path.is_dir raises on a name that is too long.
        return self.typed != "-" and os.path.isdir(self.typed)  # noqa: PTH112

    @property
    def name(self) -> str:
        path = Path(self.typed)
        if self.typed == "-":
            return "stdin"
        if self.is_folder:
            return printable(path.resolve().name) or "corpus"
        return _stem(path.name)

    def path(self) -> Path:
        """Its path, or an error that guesses at what was meant."""
        path = Path(self.typed)
        if self.was_found and not path.is_file():
            raise NoTextError(not_a_file(path))
        if self.typed == "-" or os.path.lexists(self.typed):
            return path
        raise _no_such_source(self.typed)

    def files(self) -> list[Path]:
        return files_in(self.path()) if self.is_folder else [self.path()]


@dataclass(frozen=True)
class Upload:
    """A file or folder that came from a browser. It is read as `Local` would read the original."""

    typed: str  # its name there
    copies: tuple[Copy, ...]

    @property
    def is_folder(self) -> bool:
        return self.copies[0].name != self.typed

    @property
    def name(self) -> str:
        return self.typed if self.is_folder else _stem(self.typed.rpartition("/")[2])

    def path(self) -> Copy:
        return self.copies[0]

    def files(self) -> list[Copy]:
        return sorted(self.copies, key=lambda copy: copy.name.split("/"))


@dataclass(frozen=True)
class InMemory:
    """``value`` is a list for "text" and "tokens", and a name and an `Opened` for "document"."""

    name: str  # one of those, or "counts"
    value: Any


Source = Edition | Book | Local | Upload | InMemory


def _stem(name: str) -> str:
    return printable(Path(unpacked_name(name)).stem or name)


def resolve(data: Any = None, text: Any = None, tokens: Any = None) -> list[Source]:
    """The sources that make one corpus, in the order given."""
    given = [value for value in (data, text, tokens) if value is not None]
    if len(given) != 1:
        raise UsageError(
            "Pass exactly one of a source, text= and tokens=, which is a list of words."
        )
    if isinstance(text, str):
        return [InMemory("text", [text])]
    if text is not None:
        return [InMemory("text", _strings("text", text))]
    if tokens is not None:
        return [InMemory("tokens", _strings("tokens", tokens))]
    if isinstance(data, Iterator | ValuesView):
        data = list(data)
    if _is_list_of_sources(data):
        return [resolve_one(part) for part in data]
    return [resolve_one(data)]


def resolve_one(data: Any) -> Source:
    """A novel's name always means the novel. ``./ulysses`` means a file or folder."""
    if isinstance(data, os.PathLike):
        return Local(os.fsdecode(data))
    if not isinstance(data, str):
        return InMemory("counts", data)
    if number := book_number(data):
        return Book(number)
    return find_edition(data) or Local(data)


def name_of(sources: Sequence[Source]) -> str:
    """The short name under which a corpus is reported, known before it is read."""
    if len(sources) > 3:
        return f"{sources[0].name} and {len(sources) - 1:,} more"
    return " + ".join(source.name for source in sources)


def _is_list_of_sources(data: Any) -> bool:
    is_list = isinstance(data, list | tuple) or getattr(data, "ndim", 0) == 1
    if not is_list or len(data) == 0:
        return False
    return all(isinstance(part, str | os.PathLike | Mapping) for part in data)


def _no_such_source(typed: str) -> WordfreqError:
    as_text = "Pass a text itself as text=, or as count(text=...), and its words as tokens=."
    if len(typed) > LONGEST_NAME or "\n" in typed or "\0" in typed:
        return WordfreqError(
            "A source is a name or a path, not the text itself. Save it to a file.", as_text
        )
    path = Path(typed)
    message = f"There is no file or novel called '{typed}'.{_what_was_meant(typed)}"
    may_be_words = " " in typed or not (path.suffix or path.parent.name)
    return WordfreqError(message, as_text) if may_be_words else WordfreqError(message)


def _what_was_meant(typed: str) -> str:
    path = Path(typed)
    neighbours = os.listdir(path.parent) if path.parent.is_dir() else []  # noqa: PTH208
    if hint := did_you_mean(typed, editions()):
        return hint
    if hint := did_you_mean(path.name, neighbours[:NEIGHBOURS_TRIED]):
        return hint
    if typed.isdecimal():
        return f" For a Gutenberg book write pg:{typed}."
    return f" Give a path, pg:NUMBER, or one of {', '.join(editions())}."


def _strings(keyword: str, given: Any) -> list[str]:
    wanted = "a string or a list of strings" if keyword == "text" else "a list of strings"
    is_table = isinstance(given, Mapping) or hasattr(given, "columns")
    if is_table or isinstance(given, str | bytes | set) or not isinstance(given, Iterable):
        raise UsageError(f"{keyword} must be {wanted}, not a {type(given).__name__}.")
    strings = list(given)
    for at, string in enumerate(strings):
        if not isinstance(string, str):
            raise UsageError(f"{keyword} must be {wanted}, but at {at} it has {quoted(string)}.")
    return strings


def printable(name: str) -> str:
    """A file name may hold line breaks, or bytes that are not text."""
    decoded = os.fsencode(name).decode(errors="replace")
    return re.sub(r"[\x00-\x1f\x7f]", " ", decoded)


def not_a_file(path: Path) -> str:
    """Reading a pipe that nobody named would wait for ever."""
    kind = "a pipe, socket or device" if path.exists() else "a broken link"
    return f"{path} is {kind}, not a file. Mend or remove it."


def is_pattern(typed: str) -> bool:
    """Whether it has wildcards, and is not itself the name of a file."""
    return glob.has_magic(typed) and not os.path.lexists(typed)


def expanded(typed: str) -> list[Path]:
    """The paths that ``typed`` stands for, less those that lie inside another of them.

    A pattern such as ~/books/*.txt may match none. Any other name stands for itself.
    """
    if not is_pattern(typed):
        return [Path(typed if os.path.lexists(typed) else os.path.expanduser(typed))]  # noqa: PTH111
    names = glob.glob(os.path.expanduser(typed), recursive=True)  # noqa: PTH111, PTH207
    paths = {path for path in map(Path, names) if not is_clutter([path.name])}
    return sorted(path for path in paths if paths.isdisjoint(path.parents))


def files_in(folder: Path) -> list[Path]:
    """Every file below ``folder``, in order, less hidden ones and our own reports."""

    def unreadable(error: OSError) -> None:
        raise WordfreqError(
            f"Cannot read {error.filename}: {error.strerror}. Check its permissions."
        )

    files = []
    visited = set()
    for parent, folders, names in os.walk(folder, onerror=unreadable, followlinks=True):
        real = Path(parent).resolve()
        if real in visited:
            folders.clear()
            continue
        visited.add(real)
        folders[:] = sorted(name for name in folders if not is_clutter([name]))
        ours = our_files(real)
        here = Path(parent)
        files += [here / name for name in names if name not in ours and not is_clutter([name])]
    return sorted(files, key=lambda file: file.parts)
