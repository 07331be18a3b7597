"""The text that a browser shows of a page. The parser is WHATWG's, and alike on every Python."""

import re
from collections.abc import Collection, Iterator
from typing import Any

from ... import limits
from ..options import ReadOptions
from ..raw.blob import Blob
from .format import Document, Format, parsing

_UNSEEN = frozenset(
    """title script style template noscript noframes noembed iframe svg rt rp select datalist
    teiheader annotation""".split()
)
# Any other element parts words: <td>elm</td><td>ash</td> is two, <b>e</b>lm is one.
INLINE = frozenset(
    """a abbr acronym b bdi bdo big cite code data del dfn em font hi i ins kbd mark nobr rb ruby
    s samp small span strike strong sub sup time tt u var wbr""".split()
)
_RUBY_NOTES = ("rt", "rp")  # unseen, but they stand inside a word
_PAGE_NUMBER = re.compile(r"(?i)(?<!\S)(?:(?:doc-)?page-?(?:num(?:ber)?|no|break)|linenum)(?!\S)")
_OPENING = re.compile(
    rb"(?is)(?:\xef\xbb\xbf)?\s*(?:<!--.*?-->\s*){0,5}"
    rb"<(?:\?xml|!doctype|html|head|body|div|p|article|section|tei)[\s>]"
)
# XHTML closes these in one tag. To a parser of HTML they would swallow all that follows.
_SELF_CLOSED = re.compile(r"(?i)<(script|style|title|iframe|textarea|a|span)\b([^<>]*)/>")
# The parser's time grows with the square of the depth to which these are nested.
_BLOCKS = re.compile(r"(?i)<(/?)(?:div|section|article|blockquote|center|[uod]l)\b")
_LONG_OPEN_TAG = re.compile(r"(?s)<[A-Za-z].{200}")


def looks_like_markup(head: bytes) -> bool:
    return bool(_OPENING.match(head[:4096]))


def visible_text(page: str, exclude: Collection[str] = ()) -> str:
    from selectolax.lexbor import LexborHTMLParser

    block_tags = _BLOCKS.findall(page)
    if block_tags.count("") - block_tags.count("/") > limits.OPEN_ELEMENTS:
        raise ValueError(f"over {limits.OPEN_ELEMENTS:,} of its elements are never closed")
    page = re.sub(r"<!\[CDATA\[|\]\]>", "", page)
    page = _SELF_CLOSED.sub(r"<\1\2></\1>", page)
    page = re.sub(r"(?i)</body", "\n</body", page)  # another page may follow
    body = LexborHTMLParser(page).body
    if body is None:
        return ""
    return "".join(_shown_parts(body, _UNSEEN | {tag.lower() for tag in exclude}))


def _shown_parts(body: Any, unseen: Collection[str]) -> Iterator[str]:
    waiting = [body]  # a stack, since a page may be nested deeper than Python can recurse
    while waiting:
        node = waiting.pop()
        if isinstance(node, str):
            yield node
            continue
        tag = node.tag
        if tag == "-text":
            yield node.text_content or ""
        elif tag and not tag.startswith("-"):  # an element, and no comment
            edge = "" if tag in INLINE or tag in _RUBY_NOTES else "\n"
            yield edge
            if tag in unseen or _is_hidden_or_a_page_number(node):
                continue
            if children := list(node.iter(include_text=True)):
                waiting += [edge, *reversed(children)]


def _is_hidden_or_a_page_number(element: Any) -> bool:
    attributes = element.attributes
    kinds = " ".join(attributes.get(name) or "" for name in ("class", "epub:type", "role"))
    return "hidden" in attributes or bool(_PAGE_NUMBER.search(kinds))


def _claims(blob: Blob, options: ReadOptions) -> bool:
    return blob.suffix in (".html", ".htm", ".xhtml") or looks_like_markup(blob.head())


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    with parsing(blob, "html"):
        page = blob.read_text()
        text = visible_text(page, options.exclude)
    warnings = []
    after_the_last_tag = page.rpartition(">")[2]
    if _LONG_OPEN_TAG.search(after_the_last_tag):
        warnings.append(
            f"{blob.name} ends inside a tag, so its last part was not counted, as a browser would "
            "not show it. Write a < of the text as &lt;, or say --format text."
        )
    yield Document(blob.name, text, warnings=warnings)


HTML = Format("html", "HTML", _claims, _read, options=("exclude",))
