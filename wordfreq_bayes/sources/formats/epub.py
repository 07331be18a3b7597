"""The chapters of an EPUB book, in their reading order."""

import posixpath
import zipfile
from collections.abc import Iterator
from urllib.parse import unquote

from ...errors import WordfreqError
from ..options import ReadOptions
from ..raw.archives import document_parts
from ..raw.blob import Blob
from ..raw.text import as_utf8
from .format import Document, Format, parsing
from .html import visible_text
from .xml_tree import parse

_CONTAINER = "META-INF/container.xml"
_ENCRYPTION = "META-INF/encryption.xml"


def _claims(blob: Blob, options: ReadOptions) -> bool:
    return _CONTAINER in document_parts(blob)


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    chapters = []
    with parsing(blob, "epub"), blob.open() as file, zipfile.ZipFile(file) as book:
        encrypted = ""
        if _ENCRYPTION in book.namelist():
            encrypted = unquote(book.read(_ENCRYPTION).decode())
        for path in _chapter_paths(book):
            if path in encrypted:
                raise WordfreqError(f"{blob.name} is copy-protected. Bring an unlocked copy.")
            if content := book.read(path):
                with as_utf8(Blob.of(f"{blob.name}/{path}", content)) as (page, _):
                    chapters.append(visible_text(page.read_text(), options.exclude))
    yield Document(blob.name, "\n\n".join(chapters))


def _chapter_paths(book: zipfile.ZipFile) -> Iterator[str]:
    """In reading order, without pictures and the table of contents."""
    package_path = parse(book.read(_CONTAINER)).find(".//{*}rootfile").get("full-path")
    package = parse(book.read(package_path))
    folder = posixpath.dirname(package_path)
    items = {item.get("id"): item for item in package.iterfind(".//{*}item")}
    for entry in package.iterfind(".//{*}itemref"):
        item = items[entry.get("idref")]
        is_picture = item.get("media-type", "").startswith("image/")
        is_contents = "nav" in item.get("properties", "").split()
        if not (is_picture or is_contents):
            yield posixpath.normpath(posixpath.join(folder, unquote(item.get("href"))))


EPUB = Format("epub", "EPUB", _claims, _read, binary=True, options=("exclude",))
