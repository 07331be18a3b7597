"""The reading text of TEI, by its Guidelines: one reading of each choice, and no editor's notes."""

import re
from collections.abc import Collection, Iterator
from typing import Any

# These may stand inside a word.
_WITHIN_WORDS = frozenset(
    """hi emph seg g c m supplied unclear damage restore add subst choice corr sic reg orig abbr
    expan ex app lem rdg rdgGrp anchor ptr pc mod retrace handShift addSpan delSpan index""".split()
)
# These hold whole words. So <name>Ahab</name>'s is one word, and two names that touch are two.
_PHRASES = frozenset(
    """w name persName placeName orgName geogName forename surname roleName rs title term foreign
    distinct mentioned soCalled ref num date""".split()
)
_NOT_THE_TEXT = frozenset(
    """teiHeader facsimile standOff note fw figDesc desc metamark interpGrp spanGrp listWit
    witDetail binaryObject formula""".split()
)
_STRUCK_OUT = frozenset(["del", "surplus", "am", "gap", "index"])
_PREFERRED = {
    "choice": ("corr", "reg", "expan"),
    "app": ("lem", "rdgGrp", "rdg"),
    "rdgGrp": ("lem",),
}
_METADATA = {
    "title": "{*}teiHeader//{*}titleStmt/{*}title",
    "author": "{*}teiHeader//{*}titleStmt/{*}author",
    "date": "{*}teiHeader//{*}sourceDesc//{*}date",
}
# Marks for a break inside a word and for a line's end. No XML can hold these characters.
_JOIN = "\0"
_LINE = "\x01"


def name_of(element: Any) -> str:
    """Without its namespace. An entity or a comment has none."""
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def content_of(element: Any) -> list[Any]:
    """Its text and its children, in order."""
    content = [element.text or ""]
    for child in element:
        content += [child, child.tail or ""]
    return content


def texts_of(root: Any) -> list[Any]:
    """Each document of a teiCorpus, or the one that this is."""
    return list(root.iter("{*}TEI", "{*}TEI.2")) or [root]


def metadata_of(document: Any) -> dict[str, str]:
    metadata = {}
    for name, path in _METADATA.items():
        element = document.find(path)
        if element is not None:
            words = "".join(element.itertext()).split()
            metadata[name] = " ".join(words) or element.get("when", "")
    return metadata


def reading(top: Any, exclude: Collection[str]) -> Iterator[Any]:
    """Text, and each element as it opens, in the order of the reading text."""
    waiting = [top]
    while waiting:
        node = waiting.pop()
        if isinstance(node, str):
            yield node
            continue
        name = name_of(node)
        if name in exclude or name in _NOT_THE_TEXT:
            yield " "
        elif node.get("break") == "no" or (name == "g" and "hyphen" in node.get("ref", "")):
            yield _JOIN
        elif name == "lb":
            yield _LINE
        elif name not in _STRUCK_OUT:
            yield node
            edge = "" if name in _WITHIN_WORDS or name in _PHRASES else "\n"
            yield " " if name in _PHRASES and _touches_a_phrase(node) else edge
            waiting += [edge, *reversed(_read_content(node, name))]


def _touches_a_phrase(element: Any) -> bool:
    before = element.getprevious()
    return before is not None and not before.tail and name_of(before) in _PHRASES


def _read_content(element: Any, name: str) -> list[Any]:
    """The part of its content that belongs to the reading text."""
    if name in _PREFERRED:
        for kind in _PREFERRED[name]:
            for child in element:
                if name_of(child) == kind:
                    return [child]
        return list(element)[:1]
    if name == "subst":  # the space between its parts is only layout
        return list(element)
    return content_of(element)


def text_of(top: Any, exclude: Collection[str]) -> str:
    text = "".join(part for part in reading(top, exclude) if isinstance(part, str))
    # One line end for each lb, whatever the layout, so that a hyphen before it can be seen.
    text = "\n".join(line.strip() for line in text.split(_LINE))
    # A break inside a word takes with it the space around it, and a hyphen before it.
    first, *others = text.split(_JOIN)
    parts = [first]
    for part in others:
        parts[-1] = re.sub(r"[-‐¬=]\Z", "", parts[-1].rstrip())
        parts.append(part.lstrip())
    return "".join(parts)
