"""The text that a browser shows of a page. The parser is WHATWG's, and alike on every Python."""

import re
from collections.abc import Collection, Iterator

from ... import limits
from ..options import ReadOptions
from ..raw.blob import Blob
from .format import Document, Format, parsing

_UNSEEN = frozenset([
    "title", "script", "style", "template", "noscript", "noframes", "noembed", "iframe", "svg",
    "rt", "rp", "select", "datalist", "teiheader", "annotation",
])  # fmt: skip
# Any other element parts words: <td>elm</td><td>ash</td> is two, <b>e</b>lm is one.
INLINE = frozenset([
    "a", "abbr", "acronym", "b", "bdi", "bdo", "big", "cite", "code", "data", "del", "dfn", "em",
    "font", "hi", "i", "ins", "kbd", "mark", "nobr", "rb", "ruby", "s", "samp", "small", "span",
    "strike", "strong", "sub", "sup", "time", "tt", "u", "var", "wbr",
])  # fmt: skip
_PAGE_NUMBER = re.compile(r"(?i)(?<!\S)(?:(?:doc-)?page-?(?:num(?:ber)?|no|break)|linenum)(?!\S)")
_OPENING = re.compile(
    rb"(?is)(?:\xef\xbb\xbf)?\s*(?:<!--.*?-->\s*){0,5}"
    rb"<(?:\?xml|!doctype|html|head|body|div|p|article|section|tei)[\s>]"
)
# XHTML closes these in one tag. To a parser of HTML they would swallow all that follows.
_SELF_CLOSED = re.compile(r"(?i)<(script|style|title|iframe|textarea|a|span)\b([^<>]*)/>")
# The parser's time grows with the square of the depth to which these are nested.
_BLOCKS = re.compile(r"(?i)<(/?)(?:div|section|article|blockquote|center|[uod]l)\b")


def looks_like_markup(head: bytes) -> bool:
    return bool(_OPENING.match(head[:4096]))


def visible_text(page: str, exclude: Collection[str] = ()) -> str:
    from selectolax.lexbor import LexborHTMLParser

    if sum(-1 if closes else 1 for closes in _BLOCKS.findall(page)) > limits.OPEN_ELEMENTS:
        raise ValueError(f"over {limits.OPEN_ELEMENTS:,} of its elements are never closed")
    page = _SELF_CLOSED.sub(r"<\1\2></\1>", re.sub(r"<!\[CDATA\[|\]\]>", "", page))
    page = re.sub(r"(?i)</body", "\n</body", page)  # another page may follow
    unseen, parts = _UNSEEN | {tag.lower() for tag in exclude}, []
    waiting: list = [LexborHTMLParser(page).body]
    while waiting:
        node = waiting.pop()
        if node is None or isinstance(node, str):
            parts.append(node or "")
        elif (tag := node.tag or "-") == "-text":
            parts.append(node.text_content or "")
        elif tag[0] != "-":
            marks = node.attributes
            kinds = " ".join(marks.get(name) or "" for name in ("class", "epub:type", "role"))
            edge = "" if tag in INLINE or tag in ("rt", "rp") else "\n"
            parts.append(edge)
            if tag not in unseen and "hidden" not in marks and not _PAGE_NUMBER.search(kinds):
                children = list(node.iter(include_text=True))
                waiting += [edge if children else "", *reversed(children)]
    return "".join(parts)


def _claims(blob: Blob, options: ReadOptions) -> bool:
    return blob.suffix in (".html", ".htm", ".xhtml") or looks_like_markup(blob.head())


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    with parsing(blob, "html"):
        text = visible_text(page := blob.read_whole().decode("utf-8-sig"), options.exclude)
    warning = (
        f"{blob.name} ends inside a tag, so its last part was not counted, as a browser would not "
        "show it. Write a < of the text as &lt;, or say --format text."
    )
    ends_in_a_tag = re.search(r"<[A-Za-z].{200}", page.rpartition(">")[2], re.DOTALL)
    yield Document(blob.name, text, warnings=[warning] if ends_in_a_tag else [])


HTML = Format("html", "HTML", _claims, _read, options=("exclude",))
