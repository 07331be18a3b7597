"""Running text with a tag on each word, as in the/at or the_DT, and perhaps a lemma after it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..options import ReadOptions
from ..raw.blob import Blob
from ..raw.spans import whole_lines
from .annotation import Annotations, are_tags
from .format import Document, Format

_MARKS = "/_|"
# Of the Brown corpus and of Chinese taggers, which write them in lower case.
_COMMON_TAG = re.compile(
    r"(?:at|in|cc|cs|to|md|(?:nn|np|jj|vb|rb|pp|be|hv|dt)\S?\S?|[a-z])(?:-\w+)?"
)
_SAMPLE_BYTES = 3000
_MOST = 0.8
_XML_TAG = re.compile(r"</?\w[^<>/_\n]*>")
_PIECE_OR_BLANK_LINE = re.compile(r"\S+|\n(?=[ \t\r]*\n)")
_LINE_NUMBER = re.compile(r"[A-Z]\d+")  # as the LOB corpus has them


class _Sample(NamedTuple):
    mark: str  # what joins a word to its tag
    tokens: list[list[str]]  # the first, each split at the mark; none if few pieces have it


def _sample(blob: Blob) -> _Sample:
    opening = blob.opening(_SAMPLE_BYTES)
    mark = max(_MARKS, key=opening.count)
    pieces = [piece for piece in opening.split() if any(map(str.isalpha, piece))]
    tokens = [piece.split(mark) for piece in pieces if mark in piece[1:-1]]
    if len(tokens) < max(_MOST * len(pieces), 3):
        return _Sample(mark, [])
    return _Sample(mark, tokens)


def _has_tags(tokens: list[list[str]]) -> bool:
    tags = [token[1] for token in tokens if len(token) == 2]
    if len(tags) <= _MOST * len(tokens):
        return False
    common_tags = list(filter(_COMMON_TAG.fullmatch, tags))
    return are_tags(tags) or len(common_tags) > len(tags) / 2


def _has_tags_and_lemmas(tokens: list[list[str]]) -> bool:
    tags = [token[1] for token in tokens if len(token) == 3]
    return len(tags) > _MOST * len(tokens) and are_tags(tags)


def _claims(blob: Blob, options: ReadOptions) -> bool:
    head = blob.read(0, _SAMPLE_BYTES)
    marks = sum(map(head.count, _MARKS.encode()))
    if marks < len(head.split()) / 2:
        return False  # as for nearly all prose
    tokens = _sample(blob).tokens
    return _has_tags(tokens) or _has_tags_and_lemmas(tokens)


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    sample = _sample(blob)
    cuts = 2 if _has_tags_and_lemmas(sample.tokens) else 1
    corpus = Annotations(blob.name, options)
    for lines in whole_lines(blob):
        for piece in _PIECE_OR_BLANK_LINE.findall(_XML_TAG.sub(" ", lines)):
            if piece == "\n":
                corpus.end_sentence()
                continue
            word, *annotations = piece.rsplit(sample.mark, cuts)
            tag = annotations[0] if annotations else ""
            lemma = annotations[1] if len(annotations) > 1 else ""
            if tag or not _LINE_NUMBER.fullmatch(piece):
                corpus.add(word.replace("\\/", "/"), lemma, [tag])
            if word in (".", "!", "?"):
                corpus.end_sentence()
        yield from corpus.ready()
    yield from corpus.rest()


TAGGED = Format("tagged", "tagged text", _claims, _read)
