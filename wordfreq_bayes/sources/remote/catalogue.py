"""Project Gutenberg's catalogue: fetched at most once a week, and searched offline."""

import io
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from ..options import DEFAULT_MIRROR, Access
from .cache import OfflineError, Wanted, fetch
from .download import DownloadError

if TYPE_CHECKING:
    import pandas as pd

# Programs may fetch this one file from the main site.
CATALOGUE_HOST = "https://www.gutenberg.org"
CATALOGUE_PATH = "cache/epub/feeds/pg_catalog.csv"
FRESH_SECONDS = 7 * 24 * 3600
_COLUMNS = ["Text#", "Type", "Title", "Authors", "Language"]


@dataclass(frozen=True)
class Entry:
    source: str
    number: int
    title: str
    authors: str
    languages: list[str]


def search(
    access: Access, words: str = "", title: str = "", author: str = "", language: str = ""
) -> tuple[list[Entry], list[str]]:
    """The texts that match every word given, whatever the case and accents; and any warnings."""
    books, warnings = _catalogue(access)
    books = books[books["Type"] == "Text"]
    if language:
        code = re.escape(language.strip())
        books = books[books["Language"].str.contains(rf"(?i)\b{code}\b")]
    titles = books["Title"].map(_folded)
    authors = books["Authors"].map(_folded)
    matches = books["Type"].notna()  # all, until a word rules some out
    for query, field in ((words, titles + " " + authors), (title, titles), (author, authors)):
        for word in _folded(query).split():
            # An ASCII word must start a word, so "eliot" does not find "Heliotrope".
            sought = f" {word}" if word.isascii() else word
            matches &= field.str.contains(sought, regex=False)
    return [_entry(*row) for row in books[matches].itertuples(index=False)], warnings


def _entry(number: str, kind: str, title: str, authors: str, languages: str) -> Entry:
    return Entry(
        source=f"pg:{number}",
        number=int(number),
        title=" ".join(title.split()),
        authors=authors,
        languages=re.split(r";\s*", languages),
    )


def _folded(text: str) -> str:
    """Lower case without accents or punctuation, and with a space before each word."""
    unaccented = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
    return " " + re.sub(r"[\s!-/:-@\[-`{-~’‘“”—–]+", " ", unaccented)


def _catalogue(access: Access) -> tuple["pd.DataFrame", list[str]]:
    path = access.corpora / "gutenberg" / "pg_catalog.csv"
    host = CATALOGUE_HOST if access.mirror == DEFAULT_MIRROR else access.mirror
    parsed = cache(_parsed)  # checking it and using it take one parse

    def fault(content: bytes) -> str | None:
        return "what came is not the catalogue" if parsed(content) is None else None

    failed = "The catalogue could not be downloaded"
    wanted = Wanted(path, [f"{host}/{CATALOGUE_PATH}"], fault, fresh_seconds=FRESH_SECONDS)
    try:
        copy = fetch(wanted, access.offline)
    except OfflineError as error:
        raise OfflineError(
            f"There is no sound catalogue in {path.parent}, and {error}. "
            "Search once with a network to fetch it."
        ) from error
    except DownloadError as error:
        raise DownloadError(f"{failed}: {error}. Try later, or another --mirror.") from error
    books = parsed(copy.content)
    assert books is not None
    if copy.failure:
        return books, [f"{failed}: {copy.failure.rstrip('.')}. An older copy was used."]
    return books, []


def _parsed(content: bytes) -> "pd.DataFrame | None":
    import pandas as pd

    try:
        # A book may be called "None" or "NA".
        books = pd.read_csv(io.BytesIO(content), dtype=str, na_filter=False)[_COLUMNS]
    except (ValueError, KeyError):
        return None
    if books.empty or not books["Text#"].str.fullmatch("[0-9]+").all():
        return None
    return books
