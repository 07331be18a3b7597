"""A table saved as text, whatever separates its cells."""

import re
from collections.abc import Iterator

from ..options import ReadOptions
from ..raw.blob import HEAD, Blob
from ..tables.delimited import split_file, split_lines, text_lines
from ..tables.grid import MOST_TITLE_ROWS, UNIQ
from ..tables.sniff import ANTCONC_3, evenest_delimiter, find_delimiter, is_table
from .format import Document, Format

SUFFIXES = (".csv", ".tsv", ".tab", ".spc", ".tfl", ".hist")
SAMPLE_LINES = 300
_TELLTALE_HEADER = re.compile(r"(?i)^word[,;\t]count\s*$|\tFreq_Tar\t")
_DIGIT = re.compile(r"\d")
_ANY_SIGN = re.compile(r"[\d\t,;](?:(?<![,;])|(?i:count))")  # one class first is found fast


def _claims(blob: Blob, options: ReadOptions) -> bool:
    if options.count_column or blob.suffix in SUFFIXES:
        return True
    expected = options.expected_columns
    if not (expected or _ANY_SIGN.search(blob.opening())):
        return False
    sample = _sample(blob)
    if sample and _TELLTALE_HEADER.search(sample[0]):
        return True
    names_by_line = (set(re.findall(r"[\w.]+", line)) for line in sample[:MOST_TITLE_ROWS])
    if expected and any(expected <= names for names in names_by_line):
        return True
    with_digits = sum(1 for line in sample if _DIGIT.search(line))
    if not with_digits or 2 * with_digits < len(sample) - MOST_TITLE_ROWS:
        return False
    if _is_from_antconc(sample):
        return True
    delimiter = find_delimiter(sample, needs_two_columns=False)
    return delimiter == UNIQ or is_table(split_lines(blob.name, sample, delimiter))


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    sample = _sample(blob)
    antconc = _is_from_antconc(sample)
    delimiter = "\t" if antconc else find_delimiter(sample, options.format == "spectrum")
    delimiter = delimiter if options.expects_counts else evenest_delimiter(sample)
    quotes = not (antconc or (sample and sample[0].startswith("k\tf\ttype")))
    yield Document(blob.name, split_file(blob.name, blob.read_whole(), delimiter, quotes))


def _sample(blob: Blob) -> list[str]:
    head = text_lines(blob.head().decode(errors="ignore"))
    whole_lines = head[:-1] if blob.size > HEAD else head
    return [line for line in whole_lines[:SAMPLE_LINES] if line.strip()]


def _is_from_antconc(sample: list[str]) -> bool:
    return any(line.startswith((ANTCONC_3, "#Keyword", "#Types Before")) for line in sample[:3])


TABLE = Format("table", "a table", _claims, _read, aliases=("spectrum",))
