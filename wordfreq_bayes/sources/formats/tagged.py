"""Running text with a tag on each word, as in the/at or the_DT, and perhaps a lemma after it."""

import re
from collections.abc import Iterator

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


def _mark(blob: Blob) -> tuple[str, list[list[str]]]:
    """What joins a word to its tag, and the first pieces that it parts."""
    sample = blob.opening(3000)
    mark = max(_MARKS, key=sample.count)
    pieces = [piece for piece in sample.split() if any(map(str.isalpha, piece))]
    parted = [piece.split(mark) for piece in pieces if mark in piece[1:-1]]
    return mark, parted if len(parted) >= max(0.8 * len(pieces), 3) else []


def _has_lemmas(parted: list[list[str]]) -> bool:
    triples = [piece for piece in parted if len(piece) == 3]
    return len(triples) > 0.8 * len(parted) and are_tags([tag for _, tag, _ in triples])


def _claims(blob: Blob, options: ReadOptions) -> bool:
    sample = blob.read(0, 3000)
    if 2 * sum(map(sample.count, _MARKS.encode())) < len(sample.split()):
        return False
    _, parted = _mark(blob)
    tags = [piece[-1] for piece in parted if len(piece) == 2]
    in_lower_case = sum(bool(_COMMON_TAG.fullmatch(tag)) for tag in tags)
    is_paired = len(tags) > 0.8 * len(parted) and (
        are_tags(tags) or in_lower_case > 0.5 * len(tags)
    )
    return is_paired or _has_lemmas(parted)


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    (mark, parted), corpus = _mark(blob), Annotations(blob.name, options)
    cuts = 2 if _has_lemmas(parted) else 1
    for lines in whole_lines(blob):
        for piece in re.findall(r"\S+|\n(?=[ \t\r]*\n)", re.sub(r"</?\w[^<>/_\n]*>", " ", lines)):
            word, tag, lemma = [*piece.rsplit(mark, cuts), "", ""][:3]
            if tag or not re.fullmatch(r"\n|[A-Z]\d+", piece):  # the LOB corpus numbers its lines
                corpus.add(word.replace("\\/", "/"), lemma, [tag])
            if word in ("\n", ".", "!", "?"):
                corpus.end_sentence()
        yield from corpus.ready()
    yield from corpus.rest()


TAGGED = Format("tagged", "tagged text", _claims, _read)
