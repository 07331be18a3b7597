"""Any Project Gutenberg book, from a mirror or from the cache."""

import hashlib
import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ...errors import UsageError, WordfreqError, quoted
from ...system.files import replace_files
from ..formats.html import looks_like_markup
from ..options import Access
from ..raw.blob import Blob
from ..words.boilerplate import Sign, find_marks
from .download import DownloadError, HostError, NotFoundError, download, downloading_into

CACHE_FORMAT = 1
_ADDRESS = re.compile(
    r"(?i)(?:https?://)?(?:[\w-]+\.)?gutenberg\.(?:org|net|pglaf\.org)/"
    r"(?:(?:ebooks|etext|files|cache/epub)/|(?:dirs/)?(?:\d/)+(?=\d+(?:/|$)))(\d{1,7})(?!\d)"
)


@dataclass(frozen=True)
class Book:
    number: int
    content: bytes
    url: str | None  # None for a file that the user put in the cache
    warning: str | None = None


def book_number(source: str) -> int | None:
    """The number in ``pg:2701`` or in a book's address; None for any other source."""
    if found := _ADDRESS.match(source) or re.fullmatch(r"(?i)pg:\s*0*([1-9][0-9]{0,6})", source):
        return int(found[1])
    if re.match(r"(?i)pg:|https?://", source):
        raise UsageError(
            f"{quoted(source, 80)} is not a Gutenberg book. Write pg:2701 or the book's "
            "gutenberg.org address; download other pages yourself."
        )
    return None


def addresses(number: int) -> list[str]:
    """Where a mirror may keep the text, best first. The last has lost its accents."""
    folder = "/".join([*(str(number)[:-1] or "0"), str(number)])
    return [
        f"cache/epub/{number}/pg{number}.txt",
        *(f"{folder}/{number}{ending}.txt" for ending in ("-0", "-8", "")),
    ]


def cache_path(number: int, access: Access) -> Path:
    return access.corpora / "gutenberg" / f"pg{number}.txt"


def fetch_book(number: int, access: Access) -> Book:
    path = cache_path(number, access)
    if book := _cached(number, path):
        return book
    damaged = path.exists()
    if access.offline:
        state = (
            f"The kept copy {path} is damaged"
            if damaged
            else f"pg:{number} is not in {path.parent}"
        )
        raise WordfreqError(
            f"{state}, and this run is offline. Run once with a network to fetch it."
        )
    with downloading_into(path.parent) as keep_pace:
        if book := _cached(number, path):  # another command fetched it while we waited
            return book
        url, content = _first_available(number, access.mirror, keep_pace)
        public_url = re.sub(r"//[^/]*@", "//", url)
        note = {
            "format": CACHE_FORMAT,
            "url": public_url,
            "sha256": hashlib.sha256(content).hexdigest(),
        }
        replace_files({path.with_suffix(".json"): json.dumps(note).encode(), path: content})
    warning = f"The kept copy of pg:{number} was damaged, and was downloaded again."
    return Book(number, content, public_url, warning if damaged else None)


def _cached(number: int, path: Path) -> Book | None:
    try:
        content = path.read_bytes()
        if not path.with_suffix(".json").exists():
            return None if _fault(content) else Book(number, content, None)
        note = json.loads(path.with_suffix(".json").read_bytes())
        whole = note["sha256"] == hashlib.sha256(content).hexdigest()
        return Book(number, content, note["url"]) if whole else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _first_available(number: int, mirror: str, keep_pace: Callable[[], None]) -> tuple[str, bytes]:
    for address in addresses(number):
        try:
            content = download(f"{mirror}/{address}", keep_pace)
            if fault := _fault(content):
                raise DownloadError(f"the mirror sent {fault}")
        except NotFoundError:
            continue
        except DownloadError as error:
            kind = HostError if isinstance(error, HostError) else DownloadError
            raise kind(
                f"pg:{number} could not be downloaded: {error}. Try later, or another --mirror."
            ) from error
        return f"{mirror}/{address}", content
    raise DownloadError(
        f"The mirror has no plain text of pg:{number}. Check the number with `wordfreq search`; "
        "some books are only sound or pictures."
    )


def _fault(content: bytes) -> str | None:
    """Why this is not a whole book, if it is not."""
    signs = {mark.sign for mark in find_marks(Blob.of("", content))}
    if looks_like_markup(content) or (not signs and content.lstrip().startswith(b"<")):
        return "a web page, perhaps a captcha, instead of the book"
    if not signs and (len(content) < 2000 or b"\0" in content):
        return "something that is not a book"
    if Sign.START in signs and not signs & {Sign.END, Sign.CLOSING, Sign.LICENCE}:
        return "a book that is cut short"
    return None


def header_fields(opening: str) -> dict[str, str]:
    """The title and author, where the header gives them."""
    found = re.findall(r"(?m)^(Title|Author): *(\S[^\r\n]{0,200})", opening)
    return {name.lower(): value.strip() for name, value in reversed(found)}
