"""The text of a PDF, with words joined again where a line end broke them."""

import re
import threading
import unicodedata
from collections.abc import Iterator
from contextlib import closing

from ...errors import NoTextError
from ..options import ReadOptions
from ..raw.blob import Blob
from ..words.cleaning import with_hyphens_joined
from .format import Document, Format, parsing

# pdflatex sets an accent as a sign of its own, before its letter.
_ACCENTS = dict(
    zip(
        "´`ˆ˜¨¸ˇ˘˚˝˙¯˛",
        "\u0301\u0300\u0302\u0303\u0308\u0327\u030c\u0306\u030a\u030b\u0307\u0304\u0328",
        strict=True,
    )
)
# ´ and ` also serve as apostrophes, so they are accents only before a vowel.
_LOOSE_ACCENT = re.compile("([´`](?=[aeiouyıAEIOUY])|[ˆ˜¨¸ˇ˘˚˝˙¯˛])([A-Za-zı])")
_HYPHEN_AT_LINE_END = re.compile("[\x02\ufffe]")  # as PDFium marks it
_PAGE_NUMBER = r"\s*(?:\d{1,4}\s*\n\s*)?"  # which may stand between the halves of a word
_PDFIUM = threading.Lock()  # it is not safe across threads, even with a document for each


def _claims(blob: Blob, options: ReadOptions) -> bool:
    return blob.read(0, 1024).lstrip().startswith(b"%PDF-")


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    with _PDFIUM, parsing(blob, "pdf"):
        pages = _pages(blob.read_whole())
    blank = sum(1 for page in pages if not page.strip())
    if blank == len(pages):
        raise NoTextError(
            f"{blob.name} is a PDF without text, most likely of scans. Run OCR on it first."
        )
    text = _HYPHEN_AT_LINE_END.sub("-\n", "\n".join(pages))
    text = with_hyphens_joined(_with_accents(text), between=_PAGE_NUMBER)
    warnings = []
    if blank > len(pages) / 5:
        warnings.append(
            f"{blank} of the {len(pages)} pages of {blob.name} have no text; they may be scans."
        )
    yield Document(blob.name, text, warnings=warnings)


def _pages(content: bytes) -> list[str]:
    import pypdfium2

    with closing(pypdfium2.PdfDocument(content)) as document:
        texts = []
        for page in document:
            # Closed here, since the garbage collector could do it from another thread.
            with closing(page), closing(page.get_textpage()) as text:
                texts.append(text.get_text_bounded())
        return texts


def _with_accents(text: str) -> str:
    # Where letters have their accents, a loose ´ is an apostrophe.
    has_accents = len(re.findall("[à-öø-ÿ]", text)) > len(_LOOSE_ACCENT.findall(text))
    return text if has_accents else _LOOSE_ACCENT.sub(_accented_letter, text)


def _accented_letter(loose: re.Match[str]) -> str:
    accent, letter = loose.groups()
    composed = unicodedata.normalize("NFC", letter.replace("ı", "i") + _ACCENTS[accent])
    return composed if len(composed) == 1 else loose[0]


PDF = Format("pdf", "PDF", _claims, _read, binary=True)
