"""The text of a PDF, with words joined again where a line end broke them."""

import logging
from collections.abc import Iterator

from ...errors import NoTextError
from ..options import ReadOptions
from ..raw.blob import Blob
from .format import Document, Format, parsing


def _claims(blob: Blob, options: ReadOptions) -> bool:
    return blob.read(0, 1024).lstrip().startswith(b"%PDF-")


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    import regex
    from pypdf import PdfReader

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    with parsing(blob, "pdf"), blob.open() as file:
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
    yield Document(blob.name, text, warnings=[warning] if blank > len(pages) / 5 else [])


PDF = Format("pdf", "PDF", _claims, _read, binary=True)
