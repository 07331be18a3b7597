"""XML whose elements have no known meaning, except that a short <speaker> labels a speech."""

from collections.abc import Collection
from itertools import islice
from typing import Any

from .html import INLINE
from .xml_tree import content_of, name_of

STAGE = ("stage", "STAGE", "stagedir", "STAGEDIR")
_ANNOTATION_ELEMENTS = {"lemma", "pos", "tag", "token", "folia"}
_INLINE = INLINE - {"s"}  # outside HTML, an <s> is a sentence
_LONGEST_LABEL = 60


def text_of(root: Any, exclude: Collection[str]) -> str:
    parts = []
    waiting = [root]
    while waiting:
        node = waiting.pop()
        if isinstance(node, str):
            parts.append(node)
        elif name_of(node) in exclude or _is_label(node):
            parts.append("\n")
        else:
            edge = "" if name_of(node) in _INLINE else "\n"
            waiting += [edge, *reversed(content_of(node)), edge]
    return "".join(parts)


def speeches_in(root: Any, exclude: Collection[str]) -> list[tuple[str, str]]:
    """Who speaks and what is said. There are none unless each label stands with its own speech."""
    unspoken = {*exclude, *STAGE}
    speeches = []
    for speech in dict.fromkeys(label.getparent() for label in filter(_is_label, root.iter())):
        first, *others = filter(_is_label, speech)
        if not all(_follows_a_label(label) for label in others):
            return []
        if not any(name_of(around) in exclude for around in speech.iterancestors()):
            names = " ".join(label.text for label in [first, *others]).split()
            speeches.append((" ".join(names).rstrip(".:"), text_of(speech, unspoken)))
    words_said = sum(len(said.split()) for _, said in speeches)
    words = len(text_of(root, unspoken).split())
    return speeches if words / 2 < words_said <= words else []


def _is_label(element: Any) -> bool:
    """Some corpora put the whole speech in a <speaker>, and the name in an attribute."""
    if name_of(element).lower() != "speaker" or len(element) or element.getparent() is None:
        return False
    has_name_apart = any(key.lower() in ("name", "who") for key in element.attrib)
    return not has_name_apart and 0 < len((element.text or "").strip()) <= _LONGEST_LABEL


def _follows_a_label(label: Any) -> bool:
    before = label.getprevious()
    return _is_label(before) and not (before.tail or "").strip()


def annotation_warnings(name: str, root: Any) -> list[str]:
    first_elements = {name_of(element).lower() for element in islice(root.iter(), 5000)}
    annotations = first_elements & _ANNOTATION_ELEMENTS
    if not annotations:
        return []
    return [
        f"{name} has elements such as <{min(annotations)}>, and their content was counted as "
        "words. Leave them out with --exclude, or bring it as CoNLL-U."
    ]
