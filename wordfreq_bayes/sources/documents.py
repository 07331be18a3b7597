"""The running text of EPUB, DOCX and PDF documents."""

import logging
import posixpath
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from urllib.parse import unquote

from ..errors import NoTextError, WordfreqError, first_line
from .formats.html import visible_text
from .raw.blob import Blob
from .raw.decode import as_utf8

_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


@dataclass(frozen=True)
class Document:
    text: str
    warning: str | None = None


def read_document(blob: Blob, kind: str) -> Document:
    if kind not in _READERS:
        raise NoTextError(
            f"{blob.name} is an office document of a kind that cannot be read. "
            "Save it as DOCX, xlsx, CSV or plain text."
        )
    with parsing(blob, kind):
        return _READERS[kind](blob)


@contextmanager
def parsing(blob: Blob, kind: str) -> Iterator[None]:
    """Whatever another library's parser raises on a damaged file becomes our error."""
    blob.require_parsable()
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except WordfreqError:
        raise
    except Exception as error:
        raise WordfreqError(
            f"{blob.name} cannot be read as {kind.upper()} ({first_line(error)}). "
            "It may be damaged or locked: save it again, or as plain text."
        ) from error


def _epub(blob: Blob) -> Document:
    from lxml import etree

    parser = etree.XMLParser(resolve_entities=False, no_network=True)
    with blob.open() as file, zipfile.ZipFile(file) as book:
        container = etree.fromstring(book.read("META-INF/container.xml"), parser)
        package_path = container.find(".//{*}rootfile").get("full-path")
        package = etree.fromstring(book.read(package_path), parser)
        items = {item.get("id"): item for item in package.iterfind(".//{*}item")}
        locks = "META-INF/encryption.xml"
        locked = unquote(book.read(locks).decode()) if locks in book.namelist() else ""
        chapters = []
        for entry in package.iterfind(".//{*}itemref"):
            item = items[entry.get("idref")]
            if "nav" in item.get("properties", "").split():
                continue
            address = posixpath.join(posixpath.dirname(package_path), unquote(item.get("href")))
            path = posixpath.normpath(address)
            if path in locked:
                raise WordfreqError(f"{blob.name} is copy-protected. Bring an unlocked copy.")
            with as_utf8(Blob.of(f"{blob.name}/{path}", book.read(path) or b" ")) as (page, _):
                chapters.append(visible_text(page.read_whole()))
    return Document("\n\n".join(chapters))


def _docx(blob: Blob) -> Document:
    import docx

    with blob.open() as file:
        body = docx.Document(file).element.body
    # Walked by element: the library's own paragraphs miss tables, text boxes and insertions.
    for twin in list(body.iter("{*}Fallback", f"{_WORD}moveFrom")):
        twin.clear()
    marks = {"p": "\n\n", "br": "\n", "cr": "\n", "tab": " ", "noBreakHyphen": "-"}
    elements = body.iter(f"{_WORD}t", *(_WORD + name for name in marks))
    return Document("".join(marks.get(e.tag.removeprefix(_WORD), e.text or "") for e in elements))


def _pdf(blob: Blob) -> Document:
    import regex
    from pypdf import PdfReader

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    with blob.open() as file:
        pages = [page.extract_text() for page in PdfReader(file).pages]
    blank = sum(not page.strip() for page in pages)
    if blank == len(pages):
        raise NoTextError(
            f"{blob.name} is a PDF without text, most likely of scans. Run OCR on it first."
        )
    # A page number may stand between the two halves of a word.
    broken = r"(?<=\p{L}) ?[-\u2010\xad][ \t]*\r?\n\s*(?:\d{1,4}\s*\n\s*)?"
    text = regex.sub(
        rf"{broken}(?=\p{{Ll}})|(?<=\p{{Lu}}){broken}(?=\p{{Lu}}{{2}})", "", "\n".join(pages)
    )
    warning = f"{blank} of the {len(pages)} pages of {blob.name} have no text; they may be scans."
    return Document(text, warning if blank > len(pages) / 5 else None)


_READERS: dict[str, Callable[[Blob], Document]] = {"epub": _epub, "docx": _docx, "pdf": _pdf}
