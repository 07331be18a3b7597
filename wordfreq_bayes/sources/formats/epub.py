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
from .xml import parse


def _claims(blob: Blob, options: ReadOptions) -> bool:
    return "META-INF/container.xml" in document_parts(blob)


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    with parsing(blob, "epub"), blob.open() as file, zipfile.ZipFile(file) as book:
        container = parse(book.read("META-INF/container.xml"))
        package_path = container.find(".//{*}rootfile").get("full-path")
        package = parse(book.read(package_path))
        items = {item.get("id"): item for item in package.iterfind(".//{*}item")}
        locks = "META-INF/encryption.xml"
        locked = unquote(book.read(locks).decode()) if locks in book.namelist() else ""
        chapters = []
        for entry in package.iterfind(".//{*}itemref"):
            item = items[entry.get("idref")]
            is_picture = item.get("media-type", "").startswith("image/")
            if is_picture or "nav" in item.get("properties", "").split():
                continue
            address = posixpath.join(posixpath.dirname(package_path), unquote(item.get("href")))
            path = posixpath.normpath(address)
            if path in locked:
                raise WordfreqError(f"{blob.name} is copy-protected. Bring an unlocked copy.")
            with as_utf8(Blob.of(f"{blob.name}/{path}", book.read(path) or b" ")) as (page, _):
                chapters.append(
                    visible_text(page.read_whole().decode("utf-8-sig"), options.exclude)
                )
    yield Document(blob.name, "\n\n".join(chapters))


EPUB = Format("epub", "EPUB", _claims, _read, binary=True, options=("exclude",))
