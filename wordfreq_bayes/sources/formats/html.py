"""The text that a reader would see in HTML or XML.

This is the standard library's parser because it builds no tree. libxml2 stops, in silence, at a
thousand unclosed tags or at the first </html>, and old pages have both.
"""

import re
from collections.abc import Iterator
from html.parser import HTMLParser

from ..options import ReadOptions
from ..raw.blob import Blob
from .format import Document, Format

_UNSEEN = frozenset(["script", "style", "template", "noscript", "svg", "rt", "rp", "teiheader"])
# Any other element parts words: <td>elm</td><td>ash</td> is two, <b>e</b>lm is one.
_INLINE_NAMES = (
    "a abbr b bdi bdo big cite code data del dfn em font hi i ins kbd mark nobr ruby s samp small "
    "span strike strong sub sup time tt u var wbr"
)
_INLINE = frozenset(_INLINE_NAMES.split())
_OPENING = re.compile(
    rb"(?is)(?:\xef\xbb\xbf)?\s*(?:<!--.*?-->\s*){0,5}"
    rb"<(?:\?xml|!doctype|html|head|body|div|p|article|section|tei)[\s>]"
)


def looks_like_markup(head: bytes) -> bool:
    return bool(_OPENING.match(head[:4096]))


def visible_text(utf8: bytes) -> str:
    page = utf8.decode("utf-8-sig")
    # In XML a CDATA section is text. The page's own title is not shown in it.
    page = re.sub(r"<!\[CDATA\[|\]\]>", "", page).replace("<![", "<!")
    page = re.sub(r"(?is)<title\b[^<>]*(?<!/)>[^<]*</title>", "", page, count=1)
    parser = _VisibleText()
    parser.feed(page)
    parser.close()
    return "".join(parser.parts)


class _VisibleText(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self.hidden_by: str | None = None

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag in _UNSEEN:
            self.hidden_by = self.hidden_by or tag
        elif tag not in _INLINE:
            self.parts.append("\n")

    def handle_endtag(self, tag: str) -> None:
        # The end tags of a ruby's parts may be left out.
        if tag == self.hidden_by or (tag == "ruby" and self.hidden_by in ("rt", "rp")):
            self.hidden_by = None
        elif tag not in _INLINE and tag != "br":
            self.parts.append("\n")

    def handle_data(self, data: str) -> None:
        if not self.hidden_by:
            self.parts.append(data)


def _claims(blob: Blob, options: ReadOptions) -> bool:
    return blob.suffix in (".html", ".htm", ".xhtml", ".xml") or looks_like_markup(blob.head())


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    yield Document(blob.name, visible_text(blob.read_whole()))


HTML = Format("html", "HTML or XML", _claims, _read)
