"""From what the user names to a list of items, each of which is one source."""

import glob
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from .... import limits
from ....errors import UsageError, WordfreqError
from ....sources.raw.blob import open_file
from ....sources.raw.text import as_utf8
from ....sources.remote.novels import Edition, find_edition
from ....sources.resolve import (
    Book,
    Local,
    Source,
    expanded,
    files_in,
    is_pattern,
    printable,
    resolve_one,
)
from ....system.files import safe_name, sha256

_BOOK_RANGES = re.compile(r"(?i)pg:[0-9]{1,7}([-,][0-9]{1,7})+")

Named = Edition | Book | Local


@dataclass(frozen=True, eq=False)
class Item:
    source: Source
    key: str  # a novel's name, pg:N or an absolute path: the same wherever the batch is run
    name: str
    folder: str = ""  # of its own report
    digest: str = ""  # of the content, where that is in memory
    metadata: Mapping[str, str] = field(default_factory=dict)  # from --names and --metadata
    where: tuple[str, ...] = ()  # the conditions that keep only a part of it


def select(named: Iterable[str | os.PathLike]) -> list[Item]:
    """Each source once, in the order given, with folders, patterns and ranges spelt out."""
    sources: dict[str, Named] = {}
    for typed in named:
        for source in _spelt_out(typed):
            sources.setdefault(_key(source), source)
        if len(sources) > limits.BATCH_SOURCES:
            raise _too_many()

    names = _distinct_names(sources)
    folders = _distinct_folders(names)
    items = []
    for key, source in sources.items():
        placed = Local(key, source.was_found) if isinstance(source, Local) else source
        items.append(Item(placed, key, names[key], folders[key]))
    return items


def listed_in(file: Path) -> list[str]:
    """A list file's sources, one a line. A relative path is first tried beside the list."""
    with open_file(file) as raw, as_utf8(raw) as (text, _):
        lines = [line.strip() for line in text.read_whole().decode("utf-8-sig").split("\n")]
    entries = [line.strip('"') for line in lines if line and not line.startswith("#")]
    if not entries:
        raise WordfreqError(f"{file} lists no sources. Write one on each line.")
    return [_beside(file.parent, entry) for entry in entries]


def _beside(folder: Path, entry: str) -> str:
    if find_edition(entry):
        return entry
    if os.path.lexists(folder / entry):
        return str(folder / entry)
    pattern = str(Path(glob.escape(str(folder)), entry))
    return pattern if is_pattern(entry) and expanded(pattern) else entry


def _spelt_out(typed: str | os.PathLike) -> Iterable[Named]:
    if isinstance(typed, str) and _BOOK_RANGES.fullmatch(typed):
        return map(Book, _book_numbers(typed))
    match resolve_one(typed):
        case Edition() | Book() as source:
            return [source]
        case Local("-"):
            raise UsageError(
                "A batch cannot resume standard input. Save it, or use --list - for names."
            )
        case Local(name):
            return _files_named_by(name)
    raise UsageError("A batch takes names and paths. For data in memory, call analyze().")


def _files_named_by(name: str) -> list[Local]:
    files = []
    for path in expanded(name):
        if path.is_dir():
            files += [Local(str(file), was_found=True) for file in files_in(path)]
        else:
            files.append(Local(str(path), was_found=is_pattern(name)))
    if not files:
        raise WordfreqError(f"There are no files in '{name}'. Check the folder or pattern.")
    return files


def _book_numbers(typed: str) -> Iterator[int]:
    for part in typed[len("pg:") :].split(","):
        ends = [int(number) for number in part.split("-")]
        if len(ends) > 2 or not 1 <= ends[0] <= ends[-1]:
            raise UsageError(f"'{typed}' is not a range of books. Write it as pg:10-20.")
        if ends[-1] - ends[0] >= limits.BATCH_SOURCES:
            raise _too_many()
        yield from range(ends[0], ends[-1] + 1)


def _too_many() -> UsageError:
    return UsageError(f"A batch may have {limits.BATCH_SOURCES:,} sources. Split it in parts.")


def _key(source: Named) -> str:
    if isinstance(source, Local):
        return os.path.abspath(source.typed)  # noqa: PTH100 (a link keeps its own name)
    if isinstance(source, Book):
        return f"pg:{source.number}"
    return source.name


def _distinct_names(sources: dict[str, Named]) -> dict[str, str]:
    """Files that would share a name go by their paths."""
    names = {key: source.name for key, source in sources.items()}
    times = Counter(names.values())
    for key, source in sources.items():
        if isinstance(source, Local) and times[names[key]] > 1:
            names[key] = printable(source.typed)
    return names


def _distinct_folders(names: dict[str, str]) -> dict[str, str]:
    """They stay apart also where a file system ignores case."""
    folders = {key: safe_name(name) for key, name in names.items()}
    times = Counter(folder.casefold() for folder in folders.values())
    for key, folder in folders.items():
        if times[folder.casefold()] > 1:
            folders[key] = f"{folder}-{sha256(os.fsencode(key))[:8]}"
    return folders
