"""The formats, and the one way from a file's bytes to its documents.

`--help` imports this, so a format imports its heavy libraries only where it uses them.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ...errors import NoTextError, WordfreqError
from ..options import ReadOptions
from ..raw.archives import document_parts
from ..raw.blob import Blob
from ..raw.decode import as_utf8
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
    PDF, DOCX, XLSX, EPUB, JSON, SUBTITLES, CONLLU, VERTICAL, TEI, XML, HTML, DOCUMENTS, TABLE,
    MARKDOWN, TAGGED, TEXT,
]  # fmt: skip


class Opened(NamedTuple):
    """A file whose format is known. Its documents are valid while it is open."""

    format: Format
    documents: Iterable[Document]
    encoding: str | None = None
    warning: str | None = None


def format_names() -> list[str]:
    """What --format takes."""
    return ["auto", *(name for each in reversed(FORMATS) for name in (each.name, *each.aliases))]


def format_named(name: str) -> Format:
    return next(each for each in FORMATS if name in (each.name, *each.aliases))


@contextmanager
def open_documents(blob: Blob, options: ReadOptions) -> Iterator[Opened]:
    named = [] if options.format == "auto" else [format_named(options.format)]
    # A PDF is a PDF whatever is said of it: --format text must not count its bytes.
    binary = (f for f in (*named, *FORMATS) if f.binary and (f in named or f.claims(blob, options)))
    if chosen := next(binary, None):
        if TABLE in named and "sheet" not in chosen.options:
            raise WordfreqError(
                f"A table cannot be read from inside {blob.name}. Save it as CSV or xlsx."
            )
        yield Opened(chosen, chosen.read(blob, options))
    elif document_parts(blob):
        kinds = ", ".join(each.label for each in FORMATS if each.binary)
        raise NoTextError(
            f"{blob.name} is an office document of a kind that cannot be read. "
            f"Save it as {kinds}, CSV or plain text."
        )
    else:
        with as_utf8(blob, options.encoding) as (text, encoding):
            claiming = (each for each in FORMATS if not each.binary and each.claims(text, options))
            chosen = named[0] if named else next(claiming)
            # These names say what is in a file, and JSON and XML can hold it too.
            refined = {TABLE.name: [JSON], DOCUMENTS.name: [JSON], HTML.name: [TEI, XML]}
            others = refined.get(chosen.name, []) if named else []
            chosen = next((each for each in others if each.claims(text, options)), chosen)
            yield Opened(chosen, chosen.read(text, options), encoding.name, encoding.warning)
