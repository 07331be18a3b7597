"""XML in which each word is a <w>, with its lemma and tags."""

import re
import sys
from collections.abc import Iterator
from typing import Any

from .annotation import Annotations
from .tei import Reading
from .xml_tree import content_of, name_of, parse

_TAG_ATTRIBUTES = ("pos", "type", "c5", "ana", "msd")
# Among features such as UPosTag=NOUN|Number=Sing, only the part of speech is a tag.
_TAG = re.compile(r"(?i)(?<![^#| ])(?:[ux]?pos(?:tag)?=)?([^#| =]++)(?!=)")


class _Letters:
    """A parser's target, which counts what is not white space and builds no tree."""

    def __init__(self) -> None:
        self._within = {"": 0, "w": 0, "teiHeader": 0}
        self._places = [""]

    def start(self, tag: str, attributes: Any) -> None:
        name = tag.rpartition("}")[2]
        self._places.append(self._places[-1] or (name if name in self._within else ""))

    def end(self, tag: str) -> None:
        self._places.pop()

    def data(self, text: str) -> None:
        self._within[self._places[-1]] += sum(map(len, text.split()))

    def close(self) -> bool:
        return self._within["w"] > self._within[""]


def is_mostly_marked_words(utf8: bytes) -> bool:
    has_any = re.search(rb"<(?:\w+:)?w[\s>]", utf8)
    return bool(has_any and parse(utf8, encoding="utf-8", target=_Letters()))


def add_element(corpus: Annotations, element: Any, reading: Reading) -> None:
    """A word, or the start of a sentence."""
    if name_of(element) != "w":
        corpus.end_sentence()
        return
    for word, spelling in _words(element, reading, corpus.options.needs_annotation):
        lemma = word.get("lemma") or word.get("hw", "")
        tags = (tag for key in _TAG_ATTRIBUTES for tag in _TAG.findall(word.get(key, "")))
        corpus.add(sys.intern(spelling), sys.intern(lemma), tags)


def _words(top: Any, reading: Reading, needs_annotation: bool) -> Iterator[tuple[Any, str]]:
    """Each word once, with its spelling, though a <w> may hold others."""
    waiting = [top]
    while waiting:
        word = waiting.pop()
        if len(word) == 0:
            yield word, " ".join((word.text or "").split())
            continue
        inner = [part for _, part in reading.of(content_of(word)) if not isinstance(part, str)]
        # Spanish del is written as one word, and analysed as two empty ones: de and el.
        analysed = [part for part in inner if part.get("lemma") and not reading.text_in(part)]
        own_text = "".join(part for part in content_of(word) if isinstance(part, str))
        if analysed and needs_annotation:
            yield from ((part, part.get("norm") or part.get("lemma")) for part in analysed)
        elif any(map(reading.text_in, inner)) and not any(map(str.isalpha, own_text)):
            waiting += reversed(inner)
        else:
            yield word, reading.text_in(word)
