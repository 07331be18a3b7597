"""A table saved as text, whatever separates its cells."""

import re
from collections.abc import Iterator

from ..options import ReadOptions
from ..raw.blob import Blob
from ..tables.delimited import Dialect, read_grid, with_its_quoting
from ..tables.grid import MOST_TITLE_ROWS, UNIQ
from ..tables.headers import ANTCONC_3, NO_COLUMN
from ..tables.sniff import Holding, find_dialect, is_table, sample_lines, sample_rows
from .format import Document, Format

SUFFIXES = (".csv", ".tsv", ".tab", ".spc", ".tfl", ".hist")
_TELLTALE_HEADER = re.compile(r"(?i)^word[,;\t]count\s*$|\tFreq_Tar\t")
_DIGIT = re.compile(r"\d")
# A digit, a tab, or "count" after a separator. With one class first, the search is fast.
_ANY_SIGN = re.compile(r"[\d\t,;](?:(?<![,;])|(?i:count))")


def _claims(blob: Blob, options: ReadOptions) -> bool:
    if options.count_column or blob.suffix in SUFFIXES:
        return True
    expected = options.expected_columns
    if not expected and not _ANY_SIGN.search(blob.opening()):
        return False
    lines = sample_lines(blob)
    if lines and _TELLTALE_HEADER.search(lines[0]):
        return True
    names_by_line = (set(re.findall(r"[\w.]+", line)) for line in lines[:MOST_TITLE_ROWS])
    if expected and any(expected <= names for names in names_by_line):
        return True
    with_digits = sum(1 for line in lines if _DIGIT.search(line))
    if with_digits == 0 or with_digits < (len(lines) - MOST_TITLE_ROWS) / 2:
        return False
    if _is_from_antconc(lines):
        return True
    dialect = find_dialect(blob, Holding.COUNTS)
    return dialect.delimiter == UNIQ or is_table(sample_rows(blob, dialect))


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    blob.require_parsable()
    yield Document(blob.name, read_grid(blob, _dialect(blob, options)))


def _dialect(blob: Blob, options: ReadOptions) -> Dialect:
    lines = sample_lines(blob)
    if _is_from_antconc(lines) or _is_from_zipfr(lines):
        return Dialect("\t", quotes=False)
    if not options.expects_counts or options.count_column == NO_COLUMN:
        holding = Holding.ANYTHING
    elif options.format == "spectrum":
        holding = Holding.SPECTRUM
    else:
        holding = Holding.COUNTS
    return with_its_quoting(blob, find_dialect(blob, holding))


def _is_from_antconc(lines: list[str]) -> bool:
    return any(line.startswith((ANTCONC_3, "#Keyword", "#Types Before")) for line in lines[:3])


def _is_from_zipfr(lines: list[str]) -> bool:
    return bool(lines) and lines[0].startswith("k\tf\ttype")


TABLE = Format(name="table", label="a table", claims=_claims, read=_read, aliases=("spectrum",))
