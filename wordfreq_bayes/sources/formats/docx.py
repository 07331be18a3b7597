"""The running text of a Word document, in its usual form or its Strict one."""

import re
import zipfile
from collections.abc import Iterator

from ..options import ReadOptions
from ..raw.archives import document_parts
from ..raw.blob import Blob
from .format import Document, Format, parsing
from .xml import parse

# A second copy for older programs, text that was moved away, and the reading above a ruby.
_TWINS = ("{*}Fallback", "{*}moveFrom", "{*}rt")
_MARKS = {"p": "\n", "br": "\n", "cr": "\n", "tab": " ", "ptab": " ", "noBreakHyphen": "-"}


def _main_part(blob: Blob) -> str | None:
    """Word on the web calls it document2.xml."""
    return min(
        filter(re.compile(r"word/document\d*\.xml").fullmatch, document_parts(blob)), default=None
    )


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    from lxml import etree

    with parsing(blob, "docx"), blob.open() as file, zipfile.ZipFile(file) as package:
        document = parse(package.read(_main_part(blob) or "word/document.xml"))
    for twin in list(document.iter(*_TWINS)):
        twin.clear()
    word, parts = document.tag.removesuffix("document"), []
    # A paragraph is marked at both ends, since one in a text box stands inside another.
    for event, element in etree.iterwalk(
        document, ("start", "end"), [word + n for n in (*_MARKS, "t")]
    ):
        name = element.tag.removeprefix(word)
        if event == "start" or name == "p":
            parts.append(_MARKS.get(name, element.text or ""))
    yield Document(blob.name, "".join(parts))


DOCX = Format("docx", "DOCX", lambda blob, options: bool(_main_part(blob)), _read, binary=True)
