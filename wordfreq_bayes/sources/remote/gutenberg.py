"""Any Project Gutenberg book, from a mirror or from the cache."""

import re
from pathlib import Path

from ...errors import UsageError, quoted
from ..formats.html import looks_like_markup
from ..options import Access
from ..raw.blob import Blob
from ..words.boilerplate import Sign, find_marks
from .cache import Copy, OfflineError, Wanted, fetch
from .download import DownloadError, NotFoundError

_ADDRESS = re.compile(
    r"(?i)(?:https?://)?(?:[\w-]+\.)?gutenberg\.(?:org|net|pglaf\.org)/"
    r"(?:(?:ebooks|etext|files|cache/epub)/|(?:dirs/)?(?:\d/)+(?=\d+(?:/|$)))(\d{1,7})(?!\d)"
)
_NUMBER = re.compile(r"(?i)pg:\s*0*([1-9][0-9]{0,6})")
_SHORTEST_BARE_BOOK = 2000  # bytes, for one without any boilerplate


def book_number(source: str) -> int | None:
    """The number in ``pg:2701`` or in a book's address; None for any other source."""
    if match := _ADDRESS.match(source) or _NUMBER.fullmatch(source):
        return int(match[1])
    if re.match(r"(?i)pg:|https?://", source):
        raise UsageError(
            f"{quoted(source, 80)} is not a Gutenberg book. Write pg:2701 or the book's "
            "gutenberg.org address; download other pages yourself."
        )
    return None


def addresses(number: int) -> list[str]:
    """Where a mirror may keep the text, best first. The last has lost its accents."""
    leading_digits = str(number)[:-1] or "0"
    folder = "/".join([*leading_digits, str(number)])
    return [
        f"cache/epub/{number}/pg{number}.txt",
        *(f"{folder}/{number}{ending}.txt" for ending in ("-0", "-8", "")),
    ]


def cache_path(number: int, access: Access) -> Path:
    return access.corpora / "gutenberg" / f"pg{number}.txt"


def fetch_book(number: int, access: Access) -> Copy:
    path = cache_path(number, access)
    urls = [f"{access.mirror}/{address}" for address in addresses(number)]
    try:
        return fetch(Wanted(path, urls, _fault, receipt=True), access.offline)
    except OfflineError as error:
        if path.exists():
            state = f"The kept copy {path} is damaged"
        else:
            state = f"pg:{number} is not in {path.parent}"
        raise OfflineError(f"{state}, and {error}. Run once with a network to fetch it.") from error
    except NotFoundError as error:
        raise DownloadError(
            f"The mirror has no plain text of pg:{number}. Check the number with `wordfreq "
            "search`; some books are only sound or pictures."
        ) from error
    except DownloadError as error:
        raise type(error)(
            f"pg:{number} could not be downloaded: {error}. Try later, or another --mirror."
        ) from error


def _fault(content: bytes) -> str | None:
    """Why this is not a whole book, if it is not."""
    signs = {mark.sign for mark in find_marks(Blob.of("", content))}
    if looks_like_markup(content) or (not signs and content.lstrip().startswith(b"<")):
        return "the mirror sent a web page, perhaps a captcha, instead of the book"
    if not signs and (len(content) < _SHORTEST_BARE_BOOK or b"\0" in content):
        return "the mirror sent something that is not a book"
    if Sign.START in signs and not signs & {Sign.END, Sign.CLOSING, Sign.LICENCE}:
        return "the mirror sent a book that is cut short"
    return None


def header_fields(opening: str) -> dict[str, str]:
    """The title and author, where the header gives them."""
    fields: dict[str, str] = {}
    for name, value in re.findall(r"(?m)^(Title|Author): *(\S[^\r\n]{0,200})", opening):
        fields.setdefault(name.lower(), value.strip())
    return fields
