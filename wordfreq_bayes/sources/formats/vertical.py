"""Vertical text: a token a line with its annotations, as CWB and taggers write it."""

import html
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ..options import ReadOptions
from ..raw.blob import Blob
from ..raw.spans import whole_lines
from ..tables.grid import usual_width
from ..tables.headers import COUNTS, key
from ..tables.numbers import mostly_numbers
from .annotation import Annotations, are_tags, is_read_by_speaker
from .format import Document, Format
from .tei import speaker_named

_STRUCTURE = re.compile(
    r"""<(/?)([A-Za-z_][\w:.-]*+|\?)(?:= *"[^"]*"|= *'[^']*'|[^<>\t])*+>\s*|<!--[^\t]*>\s*"""
)
_ATTRIBUTE = re.compile(r"""([\w:.-]++) *= *(?:"([^"]*)"|'([^']*)'|([^\s>]+))""")
_SPEAKER = re.compile(rb"<(?:u|sp) (?:[^\n]* )?who *=")
_COMMENT = re.compile(r"#[ #\w][^\t]*$|#[ #]")
_ID = re.compile(r"\d{1,12}(?:[-.]\d+)?")
_MULTIWORD_ID = re.compile(r"\d+[-.]\d+")
_DECLARED_COLUMNS = re.compile(r"positional-attributes: *([^>\n]*?) *-->")
_DOCUMENTS = ("text", "doc", "document", "article")
_TURNS = ("u", "sp")
_UNSPOKEN = ("stage", "speaker")
_SENTENCES = ("s", "sentence", *_TURNS)
# Common dependency relations that are no tag set's parts of speech.
_RELATIONS = frozenset("root nsubj subj sbj obj dobj pobj amod nmod advmod".split())
_WORD_NAMES = ("word", "token", "form", "text")
_LEMMA_NAMES = ("lemma", "lempos", "hw")
_HEADER_NAMES = {"lemma", "pos", "tag", "upos"}  # a first row with one of these is a header
_SAMPLE_LINES = 400
_LEAST_LIKENESS = 0.4  # the share of lemmas that start as their words do

Column = Sequence[str]


class _Sample(NamedTuple):
    rows: list[list[str]]  # the first tokens
    separator: str | None  # a tab, or None for any white space
    has_structure: bool  # lines such as <s> or </text>

    def columns(self) -> list[Column]:
        width = usual_width(self.rows)
        return list(zip(*(row for row in self.rows if len(row) == width), strict=True))


@dataclass(frozen=True)
class _Layout:
    separator: str | None
    word: int
    lemma: int | None
    not_tags: frozenset[int]  # the columns that --pos passes over
    has_header: bool
    has_lempos: bool  # Sketch Engine ends each lemma with its part of speech, as in dog-n


def _sample(blob: Blob) -> _Sample:
    first_lines = blob.opening(30_000).split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    lines = [line for line in map(str.rstrip, first_lines) if line and not _COMMENT.match(line)]
    tokens = [line for line in lines if not _STRUCTURE.fullmatch(line.strip())]
    separator = "\t" if any("\t" in line for line in tokens) else None
    return _Sample(
        rows=[line.split(separator) for line in tokens],
        separator=separator,
        has_structure=any(line.startswith(("</", "<s", "<d", "<t")) for line in lines),
    )


def _claims(blob: Blob, options: ReadOptions) -> bool:
    if blob.suffix in (".vrt", ".vert", ".conll", ".conllu"):
        return True
    if options.count_column or _is_prose(blob):
        return False
    sample = _sample(blob)
    columns = sample.columns()
    if len(columns) < 2 or len(columns[0]) < max(0.9 * len(sample.rows), 3):
        return False
    if any(key(cell) in COUNTS for cell in sample.rows[0]):
        return False
    word = _word_column(columns)
    if not _are_words(columns[word]) or not all(map(_are_ids, columns[:word])):
        return False
    if not sample.has_structure and _is_a_list(columns, word, sample.separator):
        return False
    # Without tabs, only tags in capitals are trusted.
    words = columns[word] if sample.separator else ()
    return any(are_tags(column, words) for column in columns[word + 1 :])


def _is_prose(blob: Blob) -> bool:
    """It has hardly any lines, or lines of many lengths."""
    if blob.head().count(b"\n") < 2:
        return True
    lines = blob.opening(2000).split("\n")[:30]
    widths = {len(line.split()) for line in lines if line and not line.startswith(("<", "#"))}
    return len(widths) > 5


def _are_words(cells: Column) -> bool:
    single_words = [cell for cell in cells if " " not in cell]
    if len(single_words) <= 0.9 * len(cells):
        return False
    return not (mostly_numbers(cells) or are_tags(cells))


def _are_ids(cells: Column) -> bool:
    """They stay the same or mostly go up by one, as counts do not."""
    numbers = [int(cell) for cell in cells if cell.isdecimal()]
    steps = [later - earlier for earlier, later in pairwise(numbers)]
    return len(set(cells)) == 1 or steps.count(1) > len(steps) / 2


def _is_a_list(columns: Sequence[Column], word: int, separator: str | None) -> bool:
    """Running text has punctuation, and a list has counts."""
    words = columns[word]
    has_punctuation = not all(any(map(str.isalnum, cell)) for cell in words)
    # Where rows are numbered by sentence, a further column of numbers gives their heads.
    has_heads = word > 0 and columns[word - 1].count("1") > 1
    has_counts = not has_heads and any(map(mostly_numbers, columns[word + 1 :]))
    is_too_short_to_tell = not separator and len(words) < 8
    return has_counts or not has_punctuation or is_too_short_to_tell


def _word_column(columns: Sequence[Column]) -> int:
    """The first that is neither numbers nor the same all through."""
    for place, cells in enumerate(columns):
        if len(set(cells)) > 1 and not all(map(_ID.fullmatch, cells)):
            return place
    return 0


def _lemma_column(columns: Sequence[Column], word: int) -> int | None:
    likeness = {
        place: _likeness(columns[word], columns[place]) for place in range(word + 1, len(columns))
    }
    alike = [place for place in likeness if likeness[place] > _LEAST_LIKENESS]
    # A mere copy of the words in lower case is the last choice.
    not_copies = [place for place in alike if _lowered(columns[place]) != _lowered(columns[word])]
    return max(not_copies or alike, key=likeness.__getitem__, default=None)


def _likeness(words: Column, cells: Column) -> float:
    """The share of the words whose cell starts as they do."""
    pairs = zip(_lowered(words), _lowered(cells), strict=True)
    start_alike = [word[:2] == cell[:2] for word, cell in pairs if word.isalpha()]
    return start_alike.count(True) / max(len(start_alike), 1)


def _lowered(cells: Column) -> list[str]:
    return [cell.lower() for cell in cells]


def _column_named(names: Sequence[str], wanted: Sequence[str]) -> int | None:
    return next((place for place, name in enumerate(names) if name in wanted), None)


def _layout(blob: Blob) -> _Layout:
    sample = _sample(blob)
    names: list[str] = []
    if declared := _DECLARED_COLUMNS.search(blob.opening(4000)):
        names = declared[1].split()
    elif sample.rows and _HEADER_NAMES.intersection(_lowered(sample.rows[0])):
        names = _lowered(sample.rows[0])
    word = _column_named(names, _WORD_NAMES)
    has_header = word is not None and not declared
    columns = sample.columns()
    if word is None:
        word = _word_column(columns)
        lemma = _lemma_column(columns, word)
    else:
        lemma = _column_named(names, _LEMMA_NAMES)
    lemmas = [row[lemma] for row in sample.rows if lemma is not None and lemma < len(row)]
    return _Layout(
        separator=sample.separator,
        word=word,
        lemma=lemma,
        not_tags=frozenset(_columns_without_tags(columns, word, lemma)),
        has_header=has_header,
        has_lempos=len(list(filter(_is_lempos, lemmas))) > 0.8 * len(lemmas),
    )


def _columns_without_tags(columns: Sequence[Column], word: int, lemma: int | None) -> Iterator[int]:
    """Those of words, of dependency relations, and of features such as Number=Sing."""
    yield from range(word + 1)
    if lemma is not None:
        yield lemma
    for place in range(word + 1, len(columns)):
        cells = _lowered(columns[place])
        has_features = any(re.match(r"\|?(?![ux]?pos)\w+=\w", cell) for cell in cells)
        is_like_words = _likeness(columns[word], cells) > 2 * _LEAST_LIKENESS
        if has_features or is_like_words or _RELATIONS.intersection(cells):
            yield place


def _is_lempos(lemma: str) -> bool:
    return lemma[-2:-1] == "-"


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    layout = _layout(blob)
    counted = layout.word
    if options.unit == "lemma" and layout.lemma is not None:
        counted = layout.lemma
    corpus = Annotations(
        name=blob.name,
        options=options,
        choices={"column": str(counted + 1)},
        only_turns=is_read_by_speaker(blob, options, _SPEAKER),
    )
    around: dict[str, dict[str, str]] = {}  # the metadata of each element that is open
    header_is_to_come = layout.has_header
    for lines in whole_lines(blob):
        for line in map(str.strip, lines.removesuffix("\n").split("\n")):
            if not line:
                corpus.end_sentence()
            elif line[0] == "<" and (tag := _STRUCTURE.fullmatch(line)):
                _add_structure(corpus, tag, around)
            elif line.startswith("-DOCSTART-"):
                corpus.start_document({})
            elif line[0] == "#" and _is_comment(line, layout):
                continue
            elif header_is_to_come:
                header_is_to_come = False
            elif not ("sp" in around and "speaker" in around):
                _add_token(corpus, line, layout)
        yield from corpus.ready()
    yield from corpus.rest()


def _is_comment(line: str, layout: _Layout) -> bool:
    """Without tabs, a line such as ``#oak NN`` is a token, and ``#begin document`` is not."""
    if not _COMMENT.match(line):
        return False
    return layout.separator is not None or line.startswith(("# ", "##", "#b", "#e"))


def _add_structure(
    corpus: Annotations, tag: re.Match[str], around: dict[str, dict[str, str]]
) -> None:
    closing, name = tag.groups()
    if name in _SENTENCES:
        corpus.end_sentence()
    if name not in (*_DOCUMENTS, *_TURNS, *_UNSPOKEN):
        return
    around.pop(name, None)
    is_empty = tag[0].endswith("/>") and name not in _DOCUMENTS
    if not (closing or is_empty):
        found = _ATTRIBUTE.findall(tag[0])
        around[name] = {label: html.unescape("".join(value)) for label, *value in found}
    if name in _DOCUMENTS or corpus.only_turns:
        corpus.start_document(_metadata(around, corpus.only_turns))


def _metadata(around: dict[str, dict[str, str]], by_speaker: bool) -> dict[str, str]:
    """Only what is said in a turn has a speaker."""
    metadata: dict[str, str] = {}
    for name, attributes in around.items():
        if name in _DOCUMENTS:
            metadata |= attributes
        elif by_speaker and name in _TURNS:
            metadata["speaker"] = speaker_named(attributes.get("who", ""))
        elif by_speaker:
            metadata.pop("speaker", None)
    return metadata


def _add_token(corpus: Annotations, line: str, layout: _Layout) -> None:
    if "&" in line:
        line = _unescaped(line)
    cells = line.split(layout.separator)
    if len(cells) <= layout.word or (layout.word > 0 and _MULTIWORD_ID.fullmatch(cells[0])):
        return
    lemma = ""
    if layout.lemma is not None and layout.lemma < len(cells):
        lemma = cells[layout.lemma]
    if layout.has_lempos and _is_lempos(lemma):
        lemma = lemma[:-2]
    tags = (cell for place, cell in enumerate(cells) if place not in layout.not_tags)
    corpus.add(cells[layout.word], lemma, tags)


def _unescaped(line: str) -> str:
    return re.sub(r"&#?\w{1,31};", lambda entity: html.unescape(entity[0]), line)


VERTICAL = Format("vertical", "vertical text", _claims, _read)
