"""Vertical text: a token a line with its annotations, as CWB and taggers write it."""

import html
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..options import ReadOptions
from ..raw.blob import Blob
from ..raw.spans import whole_lines
from ..tables.grid import usual_width
from ..tables.headers import COUNTS, key
from ..tables.numbers import mostly_numbers
from .annotation import Annotations, are_tags
from .format import Document, Format

_STRUCTURE = re.compile(r"<(/?)([A-Za-z_][\w:.-]*|!--|\?)(?:[^<>\t]*)>\s*")
_ATTRIBUTE = re.compile(r"""([\w:.-]+)=(?:"([^"]*)"|'([^']*)')""")
_COMMENT = re.compile(r"#[ #\w][^\t]*$|#[ #]")
_ID = re.compile(r"\d{1,12}(?:[-.]\d+)?")
_DOCUMENTS, _SENTENCES = ("text", "doc", "document", "article"), ("s", "sentence")
_NAMES = {"word": ("word", "token", "form", "text"), "lemma": ("lemma", "lempos", "hw")}


class Layout(NamedTuple):
    separator: str | None
    word: int
    lemma: int | None
    has_header: bool


def _sample(blob: Blob) -> tuple[list[list[str]], str | None, int]:
    """The first rows of tokens, what parts their cells, and how many lines were structure."""
    lines = [line.rstrip() for line in blob.opening(30_000).split("\n", 400)[:400]]
    lines = [line for line in lines if line and not _COMMENT.match(line)]
    tokens = [line for line in lines if not _STRUCTURE.fullmatch(line.strip())]
    separator = "\t" if any("\t" in line for line in tokens) else None
    return (
        [line.split(separator) for line in tokens],
        separator,
        sum(line[:2] == "</" or line[:2] in ("<s", "<d", "<t") for line in lines),
    )


def _columns(rows: Sequence[Sequence[str]]) -> list[Sequence[str]]:
    width = usual_width(map(list, rows))
    return list(zip(*(row for row in rows if len(row) == width), strict=True))


def _claims(blob: Blob, options: ReadOptions) -> bool:
    if blob.suffix in (".vrt", ".vert", ".conll", ".conllu"):
        return True
    opening = blob.opening(2000).split("\n")[:30]
    widths = {len(line.split()) for line in opening if line[:1] not in "<#"}
    if len(widths) > 5 or options.count_column or blob.head().count(b"\n") < 2:
        return False  # lines of prose
    rows, separator, structure = _sample(blob)
    columns = _columns(rows)
    if (
        len(columns) < 2
        or len(columns[0]) < max(0.9 * len(rows), 3)
        or COUNTS & {*map(key, rows[0])}
    ):
        return False
    at = _word_column(columns)
    words, others = columns[at], columns[at + 1 :]
    is_list = not all(map(_are_ids, columns[:at])) or mostly_numbers(words) or are_tags(words)
    if not structure:
        # Running text has punctuation, and a list has counts. Only numbered rows have heads.
        has_heads = at > 0 and columns[at - 1].count("1") > 1
        is_list |= all(any(map(str.isalnum, word)) for word in words)
        is_list |= any(map(mostly_numbers, others)) and not has_heads
        is_list |= not separator and len(words) < 8
    one_each = sum(" " not in word for word in words) > 0.9 * len(words)
    return one_each and not is_list and any(are_tags(c, words if separator else ()) for c in others)


def _word_column(columns: Sequence[Sequence[str]]) -> int:
    """The first that is neither numbers nor the same all through."""
    varied = (
        at for at, c in enumerate(columns) if len({*c}) > 1 and not all(map(_ID.fullmatch, c))
    )
    return next(varied, 0)


def _are_ids(cells: Sequence[str]) -> bool:
    """They stay the same or mostly go up by one, as counts do not."""
    steps = [int(b) - int(a) for a, b in pairwise(filter(str.isdecimal, cells))]
    return len({*cells}) == 1 or 2 * steps.count(1) > len(steps)


def _layout(blob: Blob) -> Layout:
    rows, separator, _ = _sample(blob)
    declared = re.search(r"positional-attributes: *([^>\n]*?) *-->", blob.opening(4000))
    names = declared[1].split() if declared else [cell.lower() for row in rows[:1] for cell in row]
    places = [
        next((at for at, n in enumerate(names) if n in _NAMES[kind]), None) for kind in _NAMES
    ]
    if places[0] is not None and (declared or {"lemma", "pos", "tag", "upos"} & {*names}):
        return Layout(separator, places[0], places[1], has_header=not declared)
    columns = _columns(rows)
    word = _word_column(columns)

    def likeness(at: int) -> float:
        """A lemma starts as its word does. A mere copy in lower case is the last choice."""
        pairs = [(a.lower(), b.lower()) for a, b in zip(columns[word], columns[at], strict=True)]
        alike = sum(a[:2] == b[:2] for a, b in pairs if a.isalpha()) / max(
            sum(a.isalpha() for a, _ in pairs), 1
        )
        return 0.41 if alike > 0.4 and all(a == b for a, b in pairs) else alike

    lemma = max(range(word + 1, len(columns)), key=likeness, default=None)
    return Layout(separator, word, lemma if lemma and likeness(lemma) > 0.4 else None, False)


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    separator, word, lemma, skip_a_row = _layout(blob)
    # Sketch Engine ends each lemma with its part of speech, as in dog-n.
    lemmas = [row[lemma] for row in _sample(blob)[0] if lemma and lemma < len(row)]
    has_lempos = sum(each[-2:-1] == "-" for each in lemmas) > 0.8 * len(lemmas)
    chosen = lemma if options.unit == "lemma" and lemma is not None else word
    corpus = Annotations(blob.name, options, {"column": str(chosen + 1)})
    for lines in whole_lines(blob):
        for line in map(str.strip, lines[:-1].split("\n")):
            if line[:1] == "<" and (tag := _STRUCTURE.fullmatch(line)):
                if tag[2] in _DOCUMENTS and not tag[1]:
                    pairs = _ATTRIBUTE.findall(line)
                    corpus.start_document({name: html.unescape(a or b) for name, a, b in pairs})
                elif tag[2] in _SENTENCES:
                    corpus.end_sentence()
            elif not line or line.startswith("-DOCSTART-"):
                corpus.start_document({}) if line else corpus.end_sentence()
            elif line[0] == "#" and _COMMENT.match(line) and (separator or line[1] in " #be"):
                continue
            elif skip_a_row:
                skip_a_row = False
            else:
                cells = (_unescaped(line) if "&" in line else line).split(separator)
                if len(cells) > word and not (word and re.fullmatch(r"\d+[-.]\d+", cells[0])):
                    base = cells[lemma] if lemma and lemma < len(cells) else ""
                    base = base[:-2] if has_lempos and base[-2:-1] == "-" else base
                    tags = (cell for at, cell in enumerate(cells) if at > word and at != lemma)
                    corpus.add(cells[word], base, tags)
        yield from corpus.ready()
    yield from corpus.rest()


def _unescaped(line: str) -> str:
    return re.sub(r"&#?\w{1,31};", lambda entity: html.unescape(entity[0]), line)


VERTICAL = Format("vertical", "vertical text", _claims, _read)
