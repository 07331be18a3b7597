"""From what the user names to the list of a batch's items."""

import glob
import hashlib
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from .. import limits
from ..errors import UsageError, WordfreqError
from ..sources.raw.archives import is_clutter
from ..sources.raw.blob import open_file
from ..sources.raw.decode import as_utf8
from ..sources.read import files_in, named_edition, printable, source_name
from ..sources.remote.gutenberg import book_number
from ..system.files import safe_name


@dataclass(frozen=True)
class Item:
    source: str  # a novel's name, pg:N or an absolute path: the same wherever the batch is run
    name: str
    folder: str  # of its own report


def select(sources: Iterable[str]) -> list[Item]:
    """Each source once, in the order given, with folders, patterns and ranges spelt out."""
    shown: dict[str, str] = {}
    for typed in sources:
        for source, as_typed in _expand(typed):
            shown.setdefault(source, as_typed)
        if len(shown) > limits.BATCH_SOURCES:
            raise _too_many()
    short = {source: source_name(source) for source in shown}
    times = Counter(short.values())
    names = {s: name if times[name] == 1 else printable(shown[s]) for s, name in short.items()}
    folders = Counter(safe_name(name).casefold() for name in names.values())

    def folder(source: str, name: str) -> str:
        digest = hashlib.sha256(os.fsencode(source)).hexdigest()[:8]
        return safe_name(name) + ("" if folders[safe_name(name).casefold()] == 1 else f"-{digest}")

    return [Item(source, name, folder(source, name)) for source, name in names.items()]


def listed_in(file: Path) -> list[str]:
    """A list file's sources, one a line. A relative path is first tried beside the list."""
    with open_file(file) as raw, as_utf8(raw) as (text, _):
        lines = [line.strip() for line in text.read_whole().decode("utf-8-sig").split("\n")]
    entries = [line.strip('"') for line in lines if line and not line.startswith("#")]
    if not entries:
        raise WordfreqError(f"{file} lists no sources. Write one on each line.")

    def placed(entry: str) -> str:
        if os.path.lexists(file.parent / entry) and not named_edition(entry):
            return str(file.parent / entry)
        pattern = str(Path(glob.escape(str(file.parent)), entry))
        return pattern if glob.has_magic(entry) and _matches(pattern) else entry

    return [placed(entry) for entry in entries]


def _expand(typed: str) -> Iterator[tuple[str, str]]:
    if typed == "-":
        raise UsageError(
            "A batch cannot resume standard input. Save it, or use --list - for names."
        )
    if edition := named_edition(typed):
        yield edition.name, edition.name
    elif re.fullmatch(r"(?i)pg:[0-9]{1,7}([-,][0-9]{1,7})+", typed):
        yield from ((f"pg:{number}",) * 2 for number in _book_numbers(typed))
    elif number := book_number(typed):
        yield f"pg:{number}", f"pg:{number}"
    else:
        is_pattern = glob.has_magic(typed) and not os.path.lexists(typed)
        paths = _matches(typed) if is_pattern else [Path(typed)]
        files = [file for path in paths for file in (files_in(path) if path.is_dir() else [path])]
        if not files:
            raise WordfreqError(f"There are no files in '{typed}'. Check the folder or pattern.")
        yield from ((os.path.abspath(file), str(file)) for file in files)  # noqa: PTH100


def _matches(pattern: str) -> list[Path]:
    found = glob.glob(str(Path(pattern).expanduser()), recursive=True)  # noqa: PTH207
    return sorted(path for path in map(Path, found) if not is_clutter([path.name]))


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
