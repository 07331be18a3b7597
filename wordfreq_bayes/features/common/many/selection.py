"""From what the user names to the list of a batch's items."""

import glob
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from .... import limits
from ....errors import UsageError, WordfreqError
from ....sources.raw.blob import open_file
from ....sources.raw.text import as_utf8
from ....sources.remote.novels import Edition, find_edition
from ....sources.resolve import Book, Local, Source, expanded, files_in, printable, resolve_one
from ....system.files import safe_name, sha256


@dataclass(frozen=True, eq=False)
class Item:
    source: Source
    key: str  # a novel's name, pg:N or an absolute path: the same wherever the batch is run
    name: str
    folder: str = ""  # of its own report
    digest: str = ""  # of the content, where that is in memory


def select(named: Iterable[str | os.PathLike]) -> list[Item]:
    """Each source once, in the order given, with folders, patterns and ranges spelt out."""
    sources: dict[str, Edition | Book | Local] = {}
    for typed in named:
        for source in _expand(typed):
            sources.setdefault(_key(source), source)
        if len(sources) > limits.BATCH_SOURCES:
            raise _too_many()
    names = {key: source.name for key, source in sources.items()}
    times = Counter(names.values())
    for key, source in sources.items():
        if isinstance(source, Local):
            sources[key] = Local(key, source.was_found)
            names[key] = names[key] if times[names[key]] == 1 else printable(source.typed)
    folders = Counter(safe_name(name).casefold() for name in names.values())

    def folder(key: str, name: str) -> str:
        digest = sha256(os.fsencode(key))[:8]
        return safe_name(name) + ("" if folders[safe_name(name).casefold()] == 1 else f"-{digest}")

    return [Item(sources[key], key, name, folder(key, name)) for key, name in names.items()]


def _key(source: Edition | Book | Local) -> str:
    if isinstance(source, Local):
        return os.path.abspath(source.typed)  # noqa: PTH100 (a link keeps its own name)
    return f"pg:{source.number}" if isinstance(source, Book) else source.name


def listed_in(file: Path) -> list[str]:
    """A list file's sources, one a line. A relative path is first tried beside the list."""
    with open_file(file) as raw, as_utf8(raw) as (text, _):
        lines = [line.strip() for line in text.read_whole().decode("utf-8-sig").split("\n")]
    entries = [line.strip('"') for line in lines if line and not line.startswith("#")]
    if not entries:
        raise WordfreqError(f"{file} lists no sources. Write one on each line.")

    def placed(entry: str) -> str:
        if os.path.lexists(file.parent / entry) and not find_edition(entry):
            return str(file.parent / entry)
        pattern = str(Path(glob.escape(str(file.parent)), entry))
        return pattern if glob.has_magic(entry) and expanded(pattern) else entry

    return [placed(entry) for entry in entries]


def _expand(typed: str | os.PathLike) -> Iterator[Edition | Book | Local]:
    if isinstance(typed, str) and re.fullmatch(r"(?i)pg:[0-9]{1,7}([-,][0-9]{1,7})+", typed):
        yield from map(Book, _book_numbers(typed))
        return
    match resolve_one(typed):
        case Edition() | Book() as source:
            yield source
        case Local("-"):
            raise UsageError(
                "A batch cannot resume standard input. Save it, or use --list - for names."
            )
        case Local(name):
            is_pattern = glob.has_magic(name) and not os.path.lexists(name)
            paths = expanded(name) if is_pattern else [Path(name)]
            files = [f for path in paths for f in (files_in(path) if path.is_dir() else [path])]
            if not files:
                raise WordfreqError(f"There are no files in '{name}'. Check the folder or pattern.")
            yield from (Local(str(file), file != Path(name)) for file in files)
        case _:
            raise UsageError("A batch takes names and paths. For data in memory, call analyze().")


def _book_numbers(typed: str) -> Iterator[int]:
    for part in typed[3:].split(","):
        first, *rest = map(int, part.split("-"))
        last = rest[0] if rest else first
        if rest[1:] or not 1 <= first <= last:
            raise UsageError(f"'{typed}' is not a range of books. Write it as pg:10-20.")
        if last - first >= limits.BATCH_SOURCES:
            raise _too_many()
        yield from range(first, last + 1)


def _too_many() -> UsageError:
    return UsageError(f"A batch may have {limits.BATCH_SOURCES:,} sources. Split it in parts.")
