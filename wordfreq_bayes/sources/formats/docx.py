"""The running text of a Word document, in its usual form or its Strict one."""

import re
import zipfile
from collections.abc import Iterator

from ..options import ReadOptions
from ..raw.archives import document_parts
from ..raw.blob import Blob
from .format import Document, Format, parsing
from .xml_tree import parse

_MAIN_PART = re.compile(r"word/document\d*\.xml")  # Word on the web calls it document2.xml
# A second copy for older programs, text that was moved away, and the reading above a ruby.
_TWINS = ("{*}Fallback", "{*}moveFrom", "{*}rt")
_MARKS = {"p": "\n", "br": "\n", "cr": "\n", "tab": " ", "ptab": " ", "noBreakHyphen": "-"}


def _main_part(blob: Blob) -> str | None:
    return min(filter(_MAIN_PART.fullmatch, document_parts(blob)), default=None)


def _claims(blob: Blob, options: ReadOptions) -> bool:
    return _main_part(blob) is not None


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    from lxml import etree

    with parsing(blob, "docx"), blob.open() as file, zipfile.ZipFile(file) as package:
        document = parse(package.read(_main_part(blob) or "word/document.xml"))
    for twin in list(document.iter(*_TWINS)):
        twin.clear()
    namespace = document.tag.removesuffix("document")
    tags = [namespace + name for name in (*_MARKS, "t")]
    parts = []
    for event, element in etree.iterwalk(document, ("start", "end"), tags):
        name = element.tag.removeprefix(namespace)
        # A paragraph is marked at both ends, since one in a text box stands inside another.
        if event == "start" or name == "p":
            parts.append(_MARKS.get(name, element.text or ""))
    yield Document(blob.name, "".join(parts))


DOCX = Format("docx", "DOCX", _claims, _read, binary=True)
