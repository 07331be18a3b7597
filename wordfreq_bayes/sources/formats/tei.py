"""The reading text of TEI, by its Guidelines: one reading of each choice, and no editor's notes."""

import re
from collections.abc import Collection, Iterator
from typing import Any

# These may stand inside a word.
_WITHIN_WORDS = frozenset([
    "hi", "emph", "seg", "g", "c", "m", "supplied", "unclear", "damage", "restore", "add", "subst",
    "choice", "corr", "sic", "reg", "orig", "abbr", "expan", "ex", "app", "lem", "rdg", "rdgGrp",
    "anchor", "ptr", "pc", "mod", "retrace", "handShift", "addSpan", "delSpan", "index",
])  # fmt: skip
# These hold whole words. So <name>Ahab</name>'s is one word, and two names that touch are two.
_PHRASES = frozenset([
    "w", "name", "persName", "placeName", "orgName", "geogName", "forename", "surname", "roleName",
    "rs", "title", "term", "foreign", "distinct", "mentioned", "soCalled", "ref", "num", "date",
])  # fmt: skip
_NOT_THE_TEXT = frozenset([
    "teiHeader", "facsimile", "standOff", "note", "fw", "figDesc", "desc", "metamark", "interpGrp",
    "spanGrp", "listWit", "witDetail", "binaryObject", "formula",
])  # fmt: skip
_STRUCK_OUT = frozenset(["del", "surplus", "am", "gap", "index"])
_PREFERRED = {
    "choice": ("corr", "reg", "expan"),
    "app": ("lem", "rdgGrp", "rdg"),
    "rdgGrp": ("lem",),
}
_JOIN, _LINE = "\0", "\x01"  # no XML can hold these


def name_of(element: Any) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def texts_of(root: Any) -> list[Any]:
    """Each document of a teiCorpus, or the one that this is."""
    return list(root.iter("{*}TEI", "{*}TEI.2")) or [root]


def metadata_of(document: Any) -> dict[str, str]:
    places = {
        "title": "titleStmt/{*}title",
        "author": "titleStmt/{*}author",
        "date": "sourceDesc//{*}date",
    }
    found = {key: document.find(f"{{*}}teiHeader//{{*}}{path}") for key, path in places.items()}
    return {
        k: " ".join("".join(e.itertext()).split()) or e.get("when", "")
        for k, e in found.items()
        if e is not None
    }


def reading(top: Any, exclude: Collection[str]) -> Iterator[Any]:
    """Text, and each element as it opens, in the order of the reading text."""
    waiting = [top]
    while waiting:
        node = waiting.pop()
        if isinstance(node, str):
            yield node
        elif (name := name_of(node)) in exclude or name in _NOT_THE_TEXT:
            yield " "
        elif node.get("break") == "no" or "hyphen" in node.get("ref", "") * (name == "g"):
            yield _JOIN
        elif name == "lb":
            yield _LINE
        elif name not in _STRUCK_OUT:
            yield node
            edge = "" if name in _WITHIN_WORDS or name in _PHRASES else "\n"
            before = node.getprevious()
            touches = name in _PHRASES and before is not None and not before.tail
            yield " " if touches and name_of(before) in _PHRASES else edge
            waiting += [edge, *reversed(_content(node, name))]


def _content(element: Any, name: str) -> list[Any]:
    if name in _PREFERRED:
        ranked = (c for kind in _PREFERRED[name] for c in element if name_of(c) == kind)
        return [next(ranked, element[0])] if len(element) else []
    if name == "subst":  # the space between its parts is only layout
        return list(element)
    return [element.text or "", *(part for child in element for part in (child, child.tail or ""))]


def text_of(top: Any, exclude: Collection[str]) -> str:
    text = "".join(part for part in reading(top, exclude) if isinstance(part, str))
    # One line end for each lb, whatever the layout, so that a hyphen before it can be seen.
    *halves, last = "\n".join(map(str.strip, text.split(_LINE))).split(_JOIN)
    joined = [re.sub(r"[-‐¬=]\Z", "", half.rstrip()) for half in halves]
    return "".join([*joined[:1], *map(str.lstrip, joined[1:]), last.lstrip() if halves else last])
