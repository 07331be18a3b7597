"""The reading text of TEI, by its Guidelines: one reading of each choice, and no editor's notes."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from io import StringIO
from typing import Any

from .xml_tree import Tree, name_of

ROOTS = ("TEI", "TEI.2", "teiCorpus", "bncDoc")
# These may stand inside a word.
_WITHIN_WORDS = frozenset(
    """hi emph seg g c m supplied unclear damage restore add del subst choice corr sic reg orig
    abbr expan ex app lem rdg rdgGrp anchor ptr pc mod retrace handShift addSpan delSpan""".split()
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
_STRUCK_OUT = frozenset(["surplus", "am", "gap", "index"])
_TURNS = ("sp", "u")
_SENTENCES = ("s", *_TURNS)
_PREFERRED = {
    "choice": ("corr", "reg", "expan"),
    "app": ("lem", "rdgGrp", "rdg"),
    "rdgGrp": ("lem",),
}
_METADATA = {
    "title": ".//{*}titleStmt/{*}title",
    "author": ".//{*}titleStmt/{*}author",
    "date": ".//{*}sourceDesc//{*}date",
}
# Marks for a break inside a word and for a line's end. No XML can hold these characters.
_JOIN = "\0"
_LINE = "\x01"


@dataclass(eq=False)
class Passage:
    """A document, or one speaker's turn in it. Two are the same only if they are one object."""

    metadata: dict[str, str] = field(default_factory=dict)


@dataclass
class Reading:
    """One way through a tree, which notes what it meets."""

    tree: Tree
    exclude: Collection[str]
    by_words: bool = False  # give each <w> and the starts of sentences, in place of the text
    by_speaker: bool = False
    names: set[str] = field(default_factory=set)  # of the elements that were read
    has_stage_directions: bool = False

    def of(self, nodes: Iterable[Any]) -> Iterator[tuple[Passage, Any]]:
        """Text, or with ``by_words`` elements, in reading order and each with its passage."""
        waiting = [(Passage(), iter(nodes), "")]
        while waiting:
            passage, content, edge = waiting[-1]
            node = next(content, None)
            if node is None:
                waiting.pop()
                yield passage, edge
            elif isinstance(node, str):
                yield passage, node
            elif (name := name_of(node)) == "teiHeader":  # what follows it is a document
                waiting[-1] = (Passage(metadata_of(self.tree.whole(node))), content, edge)
            elif (mark := self._mark_instead(node, name)) is not None:
                yield passage, mark
            elif self.by_words and name == "w":
                yield passage, self.tree.whole(node)
            else:
                passage = self._enter(node, name, passage)
                edge = "" if name in _WITHIN_WORDS or name in _PHRASES else "\n"
                if self.by_words and name in _SENTENCES:
                    yield passage, node
                yield passage, " " if name in _PHRASES and _touches_a_phrase(node) else edge
                waiting.append((passage, self._content(node, name), edge))

    def text_in(self, element: Any) -> str:
        """On one line. The element must be whole."""
        reading = Reading(self.tree, self.exclude)
        text = joined(part for _, part in reading.of(self.tree.content_of(element)))
        return " ".join(text.split())

    def _mark_instead(self, element: Any, name: str) -> str | None:
        """What stands for an element whose content is not read."""
        if name in self.exclude or name in _NOT_THE_TEXT or (self.by_speaker and name == "stage"):
            return " "
        if name == "speaker" and self._is_label(element):
            return " "
        if element.get("break") == "no" or (name == "g" and "hyphen" in element.get("ref", "")):
            return _JOIN
        if name == "lb":
            return _LINE
        if name in _STRUCK_OUT or (name == "del" and not _is_restored(element)):
            return ""
        return None

    def _is_label(self, speaker: Any) -> bool:
        """Outside TEI, a <speaker> may hold the whole speech."""
        is_in_a_turn = any(name_of(around) in _TURNS for around in speaker.iterancestors())
        return is_in_a_turn or name_of(self.tree.root) in ROOTS

    def _enter(self, element: Any, name: str, around: Passage) -> Passage:
        self.names.add(name)
        if name == "stage":
            self.tree.whole(element)
            counted = element.findall(".//{*}w") if self.by_words else self.text_in(element)
            self.has_stage_directions |= bool(counted)
        if name in ROOTS:
            return Passage()
        if self.by_speaker and name in _TURNS:
            return Passage(around.metadata | {"speaker": self._speaker(element)})
        return around

    def _speaker(self, turn: Any) -> str:
        blocks = turn.iterancestors("{*}annotationBlock")  # of the ISO standard for speech
        if who := turn.get("who") or next(blocks, turn).get("who"):
            return speaker_named(who)
        label = self.tree.whole(turn).find("{*}speaker")
        return "" if label is None else self.text_in(label).rstrip(" .,:;!?—–-")

    def _content(self, element: Any, name: str) -> Iterator[Any]:
        """The part of its content that belongs to the reading text."""
        if name not in _PREFERRED and name != "subst":
            return self.tree.content_of(element)
        children = list(self.tree.whole(element))  # the space between them is only layout
        if name != "subst":
            kinds = _PREFERRED[name]
            preferred = [child for kind in kinds for child in children if name_of(child) == kind]
            return iter((preferred or children)[:1])
        if _is_restored(element):
            return (child for child in children if name_of(child) != "add")
        return iter(children)


def speaker_named(who: str) -> str:
    """Those who speak together are one speaker."""
    return " ".join(pointer.removeprefix("#") for pointer in who.split())


def metadata_of(header: Any) -> dict[str, str]:
    metadata = {}
    for name, path in _METADATA.items():
        element = header.find(path)
        if element is not None:
            words = "".join(element.itertext()).split()
            metadata[name] = " ".join(words) or element.get("when", "")
    return metadata


def _is_restored(change: Any) -> bool:
    """A <restore> undoes only the outermost deletion in it."""
    nearest = next(change.iterancestors("{*}restore", "{*}del"), change)
    return name_of(nearest) == "restore"


def _touches_a_phrase(element: Any) -> bool:
    before = element.getprevious()
    return before is not None and not before.tail and name_of(before) in _PHRASES


def joined(parts: Iterable[str]) -> str:
    """The text that the parts of a reading make."""
    whole = StringIO()
    whole.writelines(parts)
    # One line end for each lb, whatever the layout, so that a hyphen before it can be seen.
    text = "\n".join(line.strip() for line in whole.getvalue().split(_LINE))
    # A break inside a word takes with it the space around it, and a hyphen before it.
    first, *others = text.split(_JOIN)
    pieces = [first]
    for piece in others:
        pieces[-1] = re.sub(r"[-‐¬=]\Z", "", pieces[-1].rstrip())
        pieces.append(piece.lstrip())
    return "".join(pieces)
