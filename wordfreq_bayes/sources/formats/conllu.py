"""CoNLL-U, the format of Universal Dependencies. Its words are the rows with a whole number."""

import re
from collections.abc import Iterator

from ...errors import WordfreqError
from ..options import ReadOptions
from ..raw.blob import Blob
from ..raw.spans import whole_lines_in_utf8
from .annotation import NOT_COUNTED, Annotations, is_read_by_speaker
from .format import Document, Format

_CELL = r"[^\t\n]*+"
_ROW = re.compile(rf"\d+(?:[-.]\d+)?(?:\t{_CELL}){{9}}\t*\r?")
_COMMENT = re.compile(r"\n# ?(?:meta::)?([\w:.-]+) ?= ?([^\n]*)")
_SPEAKER = re.compile(rb"(?m)^# ?speaker(?:_id)? ?=(.*)")
_BLANK_LINE = re.compile(rb"\n[ \t\r]*(?=\n)")
_OF_A_SENTENCE = ("sent", "text", "newpar", "translit", "global.", "s_")
_HEAD_COLUMN = 6
_TABS_A_ROW = 9
_SAMPLE_LINES = 60


def _rows_pattern(cells: str) -> re.Pattern[bytes]:
    """Finds the cells after a row's number. A blank line matches too, with every group empty."""
    return re.compile(rf"\n(?:\d++\t{cells}|(?=[ \t\r]*\n))".encode())


_BY_UNIT = {"word": _rows_pattern(f"({_CELL})"), "lemma": _rows_pattern(rf"{_CELL}\t({_CELL})")}
_WITH_TAGS = _rows_pattern(rf"({_CELL})\t({_CELL})\t({_CELL})\t({_CELL})")


def _claims(blob: Blob, options: ReadOptions) -> bool:
    lines = blob.opening(16_000).split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    rows = [line for line in lines if line.strip() and not line.startswith("#")]
    if not rows:
        return blob.suffix == ".conllu"
    if blob.suffix == ".conllu" or any(line.startswith("# sent_id") for line in lines):
        return any("\t" in row for row in rows)
    if not (rows[0].startswith(("1\t", "1-")) and all(map(_ROW.fullmatch, rows))):
        return False
    # A table of ten columns has numbered rows too, but no heads that point to them.
    return all(re.fullmatch(r"\d{1,3}|_", row.split("\t")[_HEAD_COLUMN]) for row in rows)


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    corpus = Annotations(blob.name, options)
    add = _add_turns if is_read_by_speaker(blob, options, _SPEAKER) else _add
    lines_before = 0
    for block in whole_lines_in_utf8(blob):
        lines = b"\n" + block  # every pattern finds a line by the line end before it
        _check_rows(blob, lines, lines_before)
        lines_before += block.count(b"\n")
        continued, *new_documents = lines.split(b"\n# newdoc")
        add(corpus, continued)
        for document in new_documents:
            corpus.start_document(_metadata(document))
            add(corpus, document)
        yield from corpus.ready()
    yield from corpus.rest()


def _metadata(document: bytes) -> dict[str, str]:
    """From the comments above its first row, less those about the first sentence."""
    comments = "\n#" + document.partition(b"\n1")[0].decode()
    return {
        name: value.strip()
        for name, value in _COMMENT.findall(comments)
        if not name.startswith(_OF_A_SENTENCE)
    }


def _add_turns(corpus: Annotations, lines: bytes) -> None:
    """Each sentence is a turn. The first here may have begun in the lines before."""
    for place, sentence in enumerate(_BLANK_LINE.split(lines)):
        if speaker := _SPEAKER.search(sentence):
            corpus.start_turn(speaker[1].decode().strip())
        elif place or "speaker" not in corpus.metadata:
            corpus.start_turn("")
        _add(corpus, sentence)


def _add(corpus: Annotations, lines: bytes) -> None:
    """Many rows at once, which is far faster than `Annotations.add` for each."""
    unit = corpus.options.unit
    cells = (
        _cells_with_wanted_tags(corpus, lines)
        if corpus.options.pos
        else _BY_UNIT[unit].findall(lines)
    )
    if not cells:
        return
    tokens = b"\n".join(cells).decode().split("\n")
    corpus.tokens += tokens
    if corpus.keeps_forms:
        corpus.forms += [form.decode() for form in _BY_UNIT["word"].findall(lines)]
    if unit == "lemma":
        corpus.lemmas += len(tokens) - tokens.count("_") - tokens.count("")


def _cells_with_wanted_tags(corpus: Annotations, lines: bytes) -> list[bytes]:
    rows = _WITH_TAGS.findall(lines)
    tags = dict.fromkeys(tag for _, _, upos, xpos in rows for tag in (upos, xpos))
    wanted = {tag for tag in tags if corpus.is_wanted(tag.decode())}
    by_lemma = corpus.options.unit == "lemma"
    cells = []
    for word, lemma, upos, xpos in rows:
        if not word or upos in wanted or xpos in wanted:  # no word: the end of a sentence
            cells.append(lemma if by_lemma else word)
        elif corpus.keeps_forms:
            cells.append(NOT_COUNTED.encode())
    return cells


def _check_rows(blob: Blob, lines: bytes, lines_before: int) -> None:
    """Raises if a line is no comment, no row of ten cells and not blank."""
    if _tabs_add_up(lines):
        return
    for number, line in enumerate(lines.decode().split("\n"), lines_before):
        if line.strip() and not line.startswith("#") and not _ROW.fullmatch(line):
            raise WordfreqError(
                f"{blob.name}, line {number:,} is not a row of CoNLL-U, which has ten cells with "
                "tabs between. Correct it, or say --format vertical."
            )


def _tabs_add_up(lines: bytes) -> bool:
    """A quick test that spares nearly every file the look at each line."""
    import numpy as np

    codes = np.frombuffer(lines, np.uint8)
    line_starts = np.flatnonzero(codes[:-1] == ord("\n")) + 1
    row_initials = codes[line_starts].tobytes().translate(None, b"#\r\n")
    tabs = np.count_nonzero(codes == ord("\t"))
    return row_initials.isdigit() and int(tabs) == _TABS_A_ROW * len(row_initials)


CONLLU = Format("conllu", "CoNLL-U", _claims, _read)
