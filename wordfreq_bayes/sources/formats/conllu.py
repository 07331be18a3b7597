"""CoNLL-U, the format of Universal Dependencies. Its words are the rows with a whole number."""

import re
from collections.abc import Iterator

from ...errors import WordfreqError
from ..options import ReadOptions
from ..raw.blob import Blob
from ..raw.spans import whole_lines_in_utf8
from .annotation import Annotations
from .format import Document, Format

_CELL = r"[^\t\n]*+"
_ROW = re.compile(rf"\d+(?:[-.]\d+)?(?:\t{_CELL}){{9}}\t*\r?")
_COMMENT = re.compile(r"\n# ?(?:meta::)?([\w:.-]+) ?= ?([^\n]*)")
_OF_A_SENTENCE = ("sent", "text", "newpar", "translit", "global.", "s_")
# A blank line, which ends a sentence, matches with every group empty.
_FIELDS = {
    name: re.compile(rf"\n(?:\d++\t{cells}|(?=\r?\n))".encode())
    for name, cells in (
        ("word", f"({_CELL})"),
        ("lemma", rf"{_CELL}\t({_CELL})"),
        ("all", r"\t".join([f"({_CELL})"] * 4)),
    )
}


def _claims(blob: Blob, options: ReadOptions) -> bool:
    lines = blob.opening(16_000).split("\n", 60)[:60]
    rows = [line for line in lines if line.strip() and not line.startswith("#")]
    is_named = blob.suffix == ".conllu" or any(line.startswith("# sent_id") for line in lines)
    if is_named:
        return any("\t" in row for row in rows) or (not rows and blob.suffix == ".conllu")
    is_numbered = bool(rows) and all(map(_ROW.fullmatch, rows)) and rows[0][:2] in ("1\t", "1-")
    # A table of ten columns has numbered rows too, but no heads that point to them.
    return is_numbered and all(re.fullmatch(r"\d{1,3}|_", row.split("\t")[6]) for row in rows)


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    corpus, done = Annotations(blob.name, options), 0
    for lines in whole_lines_in_utf8(blob):
        done += _checked_lines(blob, lines := b"\n" + lines, done)
        for at, part in enumerate(lines.split(b"\n# newdoc")):
            if at:
                comments = _COMMENT.findall("\n#" + part.partition(b"\n1")[0].decode())
                own = {k: v.strip() for k, v in comments if not k.startswith(_OF_A_SENTENCE)}
                corpus.start_document(own)
            _add(corpus, part, options)
        yield from corpus.ready()
    yield from corpus.rest()


def _add(corpus: Annotations, rows: bytes, options: ReadOptions) -> None:
    if options.pos:
        at, found = options.unit == "lemma", _FIELDS["all"].findall(rows)
        wanted = {t for row in found for t in row[2:] if corpus.is_wanted(t.decode())}
        cells = [row[at] for row in found if not row[0] or row[2] in wanted or row[3] in wanted]
    else:
        cells = _FIELDS[options.unit].findall(rows)
    tokens = b"\n".join(cells).decode().split("\n") if cells else []
    corpus.tokens += tokens
    if options.unit == "lemma":
        corpus.lemmas += len(tokens) - tokens.count("_") - tokens.count("")


def _checked_lines(blob: Blob, lines: bytes, lines_before: int) -> int:
    """How many lines there are. Raises if one is no comment, no row of ten cells and not blank."""
    import numpy as np

    codes = np.frombuffer(lines, np.uint8)
    firsts = codes[np.flatnonzero(codes[:-1] == ord("\n")) + 1].tobytes()
    rows = firsts.translate(None, b"#\r\n")
    if rows.isdigit() and np.count_nonzero(codes == ord("\t")) == 9 * len(rows):
        return len(firsts)
    for at, line in enumerate(lines[1:].decode().split("\n")):
        if line.strip() and not line.startswith("#") and not _ROW.fullmatch(line):
            raise WordfreqError(
                f"{blob.name}, line {lines_before + at + 1:,} is not a row of CoNLL-U, which has "
                "ten cells with tabs between. Correct it, or say --format vertical."
            )
    return len(firsts)


CONLLU = Format("conllu", "CoNLL-U", _claims, _read)
