"""The paper's five novels: pinned editions, with their word counts as a stand-in."""

import csv
import hashlib
import json
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ...errors import WordfreqError
from ...system.files import replace_files
from ..options import Access
from .download import download, downloading_into

_PACKAGE = Path(__file__).parents[2]
# Inside the package once installed; beside it in a checkout.
BUNDLE = _PACKAGE / "corpora" if (_PACKAGE / "corpora").is_dir() else _PACKAGE.parent / "corpora"


@dataclass(frozen=True)
class Edition:
    name: str
    title: str
    author: str
    file: str
    url: str
    sha256: str
    story_lines: tuple[int, int]

    def is_(self, content: bytes) -> bool:
        return hashlib.sha256(content).hexdigest() == self.sha256


@cache
def editions() -> dict[str, Edition]:
    """By name, in the paper's order."""
    listed = json.loads((BUNDLE / "editions.json").read_bytes())["editions"]
    return {e["name"]: Edition(**e | {"story_lines": tuple(e["story_lines"])}) for e in listed}


def find_edition(typed: str) -> Edition | None:
    """By name or title, whatever its case, accents and spacing."""
    unaccented = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", typed))
    return editions().get(re.sub(r"[\s_-]+", "-", unaccented.strip().lower()))


def edition_text(edition: Edition, access: Access) -> tuple[bytes | None, str | None]:
    """The edition's bytes if they can be had, and what the user should know of how."""
    path = access.corpora / edition.file
    kept = _read(path)
    if kept is not None and edition.is_(kept):
        return kept, None
    state = f"{path} is damaged or another edition" if kept is not None else None
    if access.offline:
        return None, state or f"{edition.title} is not in the corpora folder"
    try:
        with downloading_into(access.corpora):
            if (arrived := _read(path)) is not None and edition.is_(arrived):
                return arrived, None
            content = download(edition.url)
            if not edition.is_(content):
                raise WordfreqError("what came has the wrong SHA-256")
            # The file that was there may be the user's own, so it is set aside and not lost.
            aside = path.with_name(f"{path.name}.{hashlib.sha256(kept or b'').hexdigest()[:8]}.old")
            replace_files(({aside: kept} if kept else {}) | {path: content})
    except WordfreqError as error:
        failure = f"{edition.title} could not be downloaded ({str(error).split('. ')[0]})"
        return None, f"{state}, and {failure}" if state else failure
    return content, state and f"{state}, so it was set aside and downloaded again."


def bundled_counts(edition: Edition, tokenizer: str) -> dict[str, int]:
    path = BUNDLE / "counts" / f"{edition.name}.{tokenizer}.csv"
    with path.open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file)
    return {word: int(count) for word, count in rows}


def _read(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except OSError:
        return None
