"""From whatever the user names to a corpus."""

import os
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import WordfreqError, did_you_mean
from ..system.files import our_files
from .collector import Reader
from .corpus import Corpus, describe_words, from_numbers, from_reader, kept_words
from .options import ReadOptions
from .raw.archives import is_clutter
from .raw.blob import Blob, open_file
from .remote.gutenberg import book_number, fetch_book, header_fields
from .remote.novels import Edition, bundled_counts, edition_text, editions, find_edition

# Enough for the stretches that show how stable ρ is.
OPENING_BYTES = 6 * limits.MB


def read(source: Any, options: ReadOptions, keep_opening: bool = False) -> Corpus:
    """Read a novel's name, a Gutenberg book, a path, ``-``, or counts that are in memory."""
    opening = OPENING_BYTES if keep_opening else 0
    if not isinstance(source, str | os.PathLike):
        return from_numbers(source, options)
    if edition := named_edition(source):
        return _read_novel(edition, options, opening)
    if isinstance(source, str) and (number := book_number(source)):
        return _read_book(number, options, opening)
    path = existing_path(source)
    if path.is_dir() and str(path) != "-":
        reader = Reader(options, opening)
        reader.add_files(files_in(path))
        return from_reader(reader, source_name(source), str(path))
    with open_file(path) as blob:
        return read_blob(blob, source_name(source), options, opening)


def read_blob(
    blob: Blob,
    name: str,
    options: ReadOptions,
    opening: int = 0,
    story: tuple[int, int] | None = None,
) -> Corpus:
    reader = Reader(options, opening)
    with reader.expecting(blob.size):
        digest = blob.sha256()
        reader.add(blob, story)
    corpus = from_reader(reader, name, blob.name)
    return replace(corpus, details={**corpus.details, "sha256": digest})


def named_edition(source: str | os.PathLike) -> Edition | None:
    """A novel's name always means the novel. ``./ulysses`` means a file or folder."""
    return find_edition(source) if isinstance(source, str) else None


def source_name(source: str | os.PathLike) -> str:
    """The short name under which a source is reported, known before it is read."""
    if edition := named_edition(source):
        return edition.name
    if isinstance(source, str) and (number := book_number(source)):
        return f"pg{number}"
    path = Path(source)
    if str(path) == "-":
        return "stdin"
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        return printable(path.resolve().name) or "corpus"
    return printable(Path(re.sub(r"(?i)\.(gz|bz2|xz)$", "", path.name)).stem or path.name)


def printable(name: str) -> str:
    """A file name may hold line breaks, or bytes that are not text."""
    decoded = os.fsencode(name).decode(errors="replace")
    return re.sub(r"[\x00-\x1f\x7f]", " ", decoded)


def existing_path(source: str | os.PathLike) -> Path:
    typed = os.fspath(source)
    path = Path(typed)
    if typed == "-" or os.path.lexists(typed):
        return path
    if len(typed) > 255 or "\n" in typed or "\0" in typed:
        raise WordfreqError("A source is a name or a path, not the text itself. Save it to a file.")
    neighbours = os.listdir(path.parent) if path.parent.is_dir() else []  # noqa: PTH208
    hint = (
        did_you_mean(typed, editions())
        or did_you_mean(path.name, neighbours[:10_000])
        or (f" For a Gutenberg book write pg:{typed}." if typed.isdecimal() else "")
        or f" Give a path, pg:NUMBER, or one of {', '.join(editions())}."
    )
    raise WordfreqError(f"There is no file or novel called '{typed}'.{hint}")


def files_in(folder: Path) -> list[Path]:
    """Every file below ``folder``, in order, less hidden ones and our own reports."""

    def unreadable(error: OSError) -> None:
        raise WordfreqError(
            f"Cannot read {error.filename}: {error.strerror}. Check its permissions."
        )

    found, visited = [], set()
    for parent, folders, names in os.walk(folder, onerror=unreadable, followlinks=True):
        real = Path(parent).resolve()
        if real in visited:
            folders.clear()
            continue
        visited.add(real)
        folders[:] = sorted(name for name in folders if not is_clutter([name]))
        ours = our_files(real)
        found += [Path(parent, n) for n in names if n not in ours and not is_clutter([n])]
    return sorted(found)


def _read_novel(edition: Edition, options: ReadOptions, opening: int) -> Corpus:
    content, note = edition_text(edition, options.access)
    details = {"author": edition.author, "url": edition.url, "sha256": edition.sha256}
    if content is not None:
        blob, as_text = Blob.of(edition.file, content), replace(options, format="text")
        corpus = read_blob(blob, edition.name, as_text, opening, edition.story_lines)
        return replace(
            corpus,
            title=edition.title,
            read_as=f"the pinned edition, {corpus.read_as}",
            options=options,
            details={**corpus.details, **details},
            warnings=(*filter(None, [note]), *corpus.warnings),
        )
    if options.keep_case or options.keep_boilerplate or options.names_a_part:
        raise WordfreqError(
            f"{note}, and these options need its text. "
            f"Run with a network, or put {edition.file} in the --corpora folder."
        )
    counts = kept_words(bundled_counts(edition, options.tokenizer), options, edition.title)
    return Corpus(
        name=edition.name,
        title=edition.title,
        origin="bundled-counts",
        read_as=f"the bundled counts of the pinned edition; {describe_words(options)}",
        spectrum=counts.spectrum,
        options=options,
        counts=counts,
        items=options.items or "words",
        details={"file": edition.file, "lines": [edition.story_lines], **details},
        warnings=(f"{note}; using its bundled word counts, which give the same numbers.",),
    )


def _read_book(number: int, options: ReadOptions, opening: int) -> Corpus:
    book = fetch_book(number, options.access)
    as_text = replace(options, format="text") if options.format == "auto" else options
    corpus = read_blob(Blob.of(f"pg:{number}", book.content), f"pg{number}", as_text, opening)
    header = header_fields(book.content[:8000].decode(corpus.details["encoding"], "replace"))
    return replace(
        corpus,
        title=header.pop("title", f"Gutenberg book {number}"),
        options=options,
        details={**corpus.details, **header, "gutenberg": number, "url": book.url},
        warnings=(*filter(None, [book.warning]), *corpus.warnings),
    )
