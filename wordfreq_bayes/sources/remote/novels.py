"""The paper's five novels: pinned editions, with their counts by stretch as a stand-in."""

import csv
import json
import lzma
import os
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from ...corpus import Passage
from ...errors import WordfreqError
from ...system.files import sha256
from ..options import Access
from .cache import OfflineError, Wanted, fetch

_PACKAGE = Path(__file__).parents[2]
# Inside the package once installed; beside it in a checkout.
BUNDLE = _PACKAGE / "corpora" if (_PACKAGE / "corpora").is_dir() else _PACKAGE.parent / "corpora"
STRETCH = 500  # tokens


@dataclass(frozen=True)
class Edition:
    name: str
    title: str
    author: str
    file: str
    url: str
    sha256: str
    story_lines: tuple[int, int]
    translator: str | None = None

    def fault(self, content: bytes) -> str | None:
        return None if sha256(content) == self.sha256 else "what came has the wrong SHA-256"


@cache
def editions() -> dict[str, Edition]:
    """By name, in the paper's order."""
    listed = json.loads((BUNDLE / "editions.json").read_bytes())["editions"]
    by_name = {}
    for entry in listed:
        entry["story_lines"] = tuple(entry["story_lines"])
        by_name[entry["name"]] = Edition(**entry)
    return by_name


def find_edition(typed: str) -> Edition | None:
    """By name or title, whatever its case, accents and spacing."""
    unaccented = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", typed))
    return editions().get(re.sub(r"[\s_-]+", "-", unaccented.strip().lower()))


def edition_text(edition: Edition, access: Access) -> tuple[bytes | None, str | None]:
    """The edition's bytes if they can be had, and what the user should know of how."""
    path = access.corpora / edition.file
    unsound = f"{path} is damaged or another edition"
    is_there = os.path.exists(path)  # noqa: PTH110 (Path.exists raises in a closed folder)
    try:
        copy = fetch(Wanted(path, [edition.url], edition.fault, paced=False), access.offline)
    except OfflineError:
        if is_there:
            return None, unsound
        return None, f"{edition.title} is not in the corpora folder"
    except WordfreqError as error:
        cause = error.message.partition(". ")[0]
        failure = f"{edition.title} could not be downloaded ({cause})"
        if is_there:
            return None, f"{unsound}, and {failure}"
        return None, failure
    if copy.replaced_damaged:
        return copy.content, f"{unsound}, so it was set aside and downloaded again."
    return copy.content, None


def bundled_text(edition: Edition, tokenizer: str) -> Passage:
    """The novel, with each stretch in a random order. corpora/README.md has the files' form."""
    name = BUNDLE / "counts" / f"{edition.name}.{tokenizer}"
    with Path(f"{name}.csv").open(encoding="utf-8", newline="") as file:
        _header, *words = (word for word, _ in csv.reader(file))
    steps = np.frombuffer(lzma.decompress(Path(f"{name}.stretches.xz").read_bytes()), "<u2")
    rows = np.cumsum(steps, dtype=np.uint16)
    rng = np.random.default_rng(0)
    for start in range(0, len(rows), STRETCH):
        rng.shuffle(rows[start : start + STRETCH])
    return Passage(words, rows)
