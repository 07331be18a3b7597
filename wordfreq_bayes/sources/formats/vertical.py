"""Vertical text: a token a line with its annotations, as CWB and taggers write it."""

import html
import re
from collections.abc import Iterator, Sequence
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
_DOCUMENTS, _SENTENCES = ("text", "doc", "document", "article"), ("s", "sentence")
_NAMES = {"word": ("word", "token", "form"), "lemma": ("lemma", "lempos", "hw")}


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
    return [line.split(separator) for line in tokens], separator, len(lines) - len(tokens)


def _columns(rows: Sequence[Sequence[str]]) -> list[Sequence[str]]:
    width = usual_width(map(list, rows))
    return list(zip(*(row for row in rows if len(row) == width), strict=True))


def _claims(blob: Blob, options: ReadOptions) -> bool:
    if blob.suffix in (".vrt", ".vert", ".conll", ".conllu"):
        return True
    opening = blob.opening(2000).split("\n")[:30]
    if (
        len({len(line.split()) for line in opening if line[:1] not in "<#"}) > 5
        or options.count_column
    ):
        return False  # lines of prose
    rows, separator, structure = _sample(blob)
    columns = _columns(rows)
    if (
        len(columns) < 2
        or len(columns[0]) < max(0.9 * len(rows), 3)
        or COUNTS & {*map(key, rows[0])}
    ):
        return False
    is_numbered = _are_numbered(columns[0])
    words, *others = columns[is_numbered:]
    one_each = sum(" " not in word for word in words) > 0.9 * len(words)
    # Without structure, a column of numbers makes it a list of counts, and spaces may be prose.
    is_doubtful = not (structure or is_numbered) and any(map(mostly_numbers, others))
    is_doubtful |= not (structure or separator) and len(words) < 8
    is_doubtful |= mostly_numbers(words) or not one_each or are_tags(words)
    return not is_doubtful and any(are_tags(cells, words if separator else ()) for cells in others)


def _are_numbered(cells: Sequence[str]) -> bool:
    """Numbers that start again from 1, as they do in each sentence."""
    numbers = [cell for cell in cells if re.fullmatch(r"\d+(?:[-.]\d+)?", cell)]
    return len(numbers) == len(cells) and cells.count("1") > 1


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
    word = int(len(columns) > 1 and all(re.fullmatch(r"[\d.-]+", cell) for cell in columns[0]))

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
            elif line[0] == "#" and _COMMENT.match(line) and (separator or line[1] in " #"):
                continue
            elif skip_a_row:
                skip_a_row = False
            else:
                cells = (_unescaped(line) if "&" in line else line).split(separator)
                if len(cells) > word and not (word and re.fullmatch(r"\d+[-.]\d+", cells[0])):
                    base = cells[lemma] if lemma and lemma < len(cells) else ""
                    tags = (cell for at, cell in enumerate(cells) if at > word and at != lemma)
                    corpus.add(cells[word], base, tags)
        yield from corpus.ready()
    yield from corpus.rest()


def _unescaped(line: str) -> str:
    return re.sub(r"&#?\w{1,31};", lambda entity: html.unescape(entity[0]), line)


VERTICAL = Format("vertical", "vertical text", _claims, _read)
