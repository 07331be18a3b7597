"""Project Gutenberg's catalogue: fetched at most once a week, and searched offline."""

import io
import re
import time
import unicodedata
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...errors import WordfreqError
from ...system.files import replace_files
from ..options import DEFAULT_MIRROR, Access
from .download import DownloadError, download, downloading_into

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
        books = books[books["Language"].str.contains(rf"(?i)\b{re.escape(language.strip())}\b")]
    titles, authors = books["Title"].map(_folded), books["Authors"].map(_folded)
    matches = books["Type"].notna()
    for query, field in ((words, titles + " " + authors), (title, titles), (author, authors)):
        for word in _folded(query).split():
            # An ASCII word must start a word, so "eliot" does not find "Heliotrope".
            matches &= field.str.contains(f" {word}" if word.isascii() else word, regex=False)
    entries = [
        Entry(f"pg:{number}", int(number), " ".join(name.split()), by, re.split(r";\s*", codes))
        for number, _, name, by, codes in books[matches].itertuples(index=False)
    ]
    return entries, warnings


def _folded(text: str) -> str:
    unaccented = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
    return " " + re.sub(r"[\s!-/:-@\[-`{-~’‘“”—–]+", " ", unaccented)


def _catalogue(access: Access) -> tuple["pd.DataFrame", list[str]]:
    path = access.corpora / "gutenberg" / "pg_catalog.csv"
    kept = _parsed(path.read_bytes()) if path.is_file() else None
    if kept is not None and (access.offline or time.time() - path.stat().st_mtime < FRESH_SECONDS):
        return kept, []
    if access.offline:
        raise WordfreqError(
            f"There is no sound catalogue in {path.parent}, and this run is offline. "
            "Search once with a network to fetch it."
        )
    host = CATALOGUE_HOST if access.mirror == DEFAULT_MIRROR else access.mirror
    try:
        with downloading_into(path.parent) as keep_pace:
            content = download(f"{host}/{CATALOGUE_PATH}", keep_pace)
            if (fresh := _parsed(content)) is None:
                raise DownloadError("what came is not the catalogue")
            replace_files({path: content})
    except WordfreqError as error:
        failure = f"The catalogue could not be downloaded: {str(error).rstrip('.')}."
        if kept is None:
            raise DownloadError(f"{failure} Try later, or another --mirror.") from error
        return kept, [f"{failure} An older copy was used."]
    return fresh, []


def _parsed(content: bytes) -> "pd.DataFrame | None":
    import pandas as pd

    try:
        # A book may be called "None" or "NA".
        books = pd.read_csv(io.BytesIO(content), dtype=str, na_filter=False)[_COLUMNS]
    except (ValueError, KeyError):
        return None
    return books if len(books) and books["Text#"].str.fullmatch("[0-9]+").all() else None
