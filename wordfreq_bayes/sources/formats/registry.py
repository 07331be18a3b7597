"""The formats, and the one way from a file's bytes to its documents.

`--help` imports this, so a format imports its heavy libraries only where it uses them.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from ...errors import NoTextError, WordfreqError
from ...settings import require_choice
from ..options import ReadOptions
from ..raw.archives import document_parts
from ..raw.blob import Blob
from ..raw.text import as_utf8
from ..words import doubts
from . import matrix, speakers
from .conllu import CONLLU
from .documents import DOCUMENTS
from .docx import DOCX
from .epub import EPUB
from .format import Document, Format
from .html import HTML
from .json import JSON
from .markdown import MARKDOWN
from .pdf import PDF
from .subtitles import SUBTITLES
from .table import TABLE
from .tagged import TAGGED
from .text import TEXT
from .vertical import VERTICAL
from .xlsx import XLSX
from .xml import TEI, XML

# The first that claims a file reads it.
FORMATS: list[Format] = [
    PDF,
    DOCX,
    XLSX,
    EPUB,
    JSON,
    SUBTITLES,
    CONLLU,
    VERTICAL,
    TEI,
    XML,
    HTML,
    DOCUMENTS,
    TABLE,
    MARKDOWN,
    TAGGED,
    matrix.MATRIX,
    TEXT,
]
# These values of --format say what is in a file, and JSON or XML can hold that too.
_ALSO_HELD_IN = {TABLE.name: [JSON], DOCUMENTS.name: [JSON], HTML.name: [TEI, XML]}
# Documents that people bring and that no format reads, by their first bytes.
_UNREAD_DOCUMENTS = {
    b"\xd0\xcf\x11\xe0": "an old Word file or a locked Office file",
    b"{\\rtf": "an RTF document",
}


class Opened(NamedTuple):
    """A file whose format is known. Its documents are valid while it is open."""

    format: Format
    documents: Iterable[Document]
    encoding: str | None = None
    warning: str | None = None


def format_names() -> list[str]:
    """What --format takes."""
    names = ["auto"]
    for kind in reversed(FORMATS):
        names += [kind.name, *kind.aliases]
    return names


def format_named(name: str) -> Format:
    return next(kind for kind in FORMATS if name == kind.name or name in kind.aliases)


@contextmanager
def open_documents(blob: Blob, options: ReadOptions) -> Iterator[Opened]:
    require_choice("--format", options.format, format_names())
    if options.format == matrix.MATRIX.name:
        with _opened(blob, replace(options, format="table", expects_counts=False)) as table:
            rows = matrix.rows_of(table.documents, options)
            yield split_if_asked(
                blob.name, table._replace(format=matrix.MATRIX, documents=rows), options
            )
    else:
        with _opened(blob, options) as opened:
            yield split_if_asked(blob.name, opened, options)


def split_if_asked(name: str, opened: Opened, options: ReadOptions) -> Opened:
    if not options.split:
        return opened
    return opened._replace(documents=speakers.split(name, opened.documents, options))


@contextmanager
def _opened(blob: Blob, options: ReadOptions) -> Iterator[Opened]:
    named = None if options.format == "auto" else format_named(options.format)
    if chosen := _binary_format(blob, options, named):
        if named is TABLE and "sheet" not in chosen.options:
            raise WordfreqError(
                f"A table cannot be read from inside {blob.name}. Save it as CSV or xlsx."
            )
        yield Opened(chosen, chosen.read(blob, options))
        return
    _refuse_unread_documents(blob)
    with as_utf8(blob, options.encoding) as (text, encoding):
        chosen = _text_format(text, options, named)
        yield Opened(
            format=chosen,
            documents=chosen.read(text, options),
            encoding=encoding.name,
            warning=encoding.warning or doubts.of_double_encoding(text),
        )


def _binary_format(blob: Blob, options: ReadOptions, named: Format | None) -> Format | None:
    if named and named.binary:
        return named
    # A PDF is a PDF whatever is said of it: --format text must not count its bytes.
    return next((kind for kind in FORMATS if kind.binary and kind.claims(blob, options)), None)


def _text_format(text: Blob, options: ReadOptions, named: Format | None) -> Format:
    if named:
        candidates = _ALSO_HELD_IN.get(named.name, [])
    else:
        candidates = [kind for kind in FORMATS if not kind.binary]
    return next((kind for kind in candidates if kind.claims(text, options)), named or TEXT)


def _refuse_unread_documents(blob: Blob) -> None:
    for first_bytes, what in _UNREAD_DOCUMENTS.items():
        if blob.read(0, len(first_bytes)) == first_bytes:
            raise NoTextError(
                f"{blob.name} is {what}, which cannot be read. Bring plain text, DOCX, CSV or xlsx."
            )
    if document_parts(blob):
        labels = ", ".join(kind.label for kind in FORMATS if kind.binary)
        raise NoTextError(
            f"{blob.name} is an office document of a kind that cannot be read. "
            f"Save it as {labels}, CSV or plain text."
        )
