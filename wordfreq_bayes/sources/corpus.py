"""A source once it has been read: its counts, and how they came about."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np

from .. import limits
from ..counts import Spectrum, WordCounts, whole_numbers
from ..errors import NoTextError, UsageError, WordfreqError
from .collector import Reader
from .options import ReadOptions
from .raw.spans import token_too_long
from .tables.counts import CountTable
from .words.tokenize import Tokenizer, filtered, unspaced_script, word_filter

FILES_RECORDED = 1000
_KINDS = {
    "text": "plain text",
    "html": "HTML or XML",
    "xlsx": "xlsx",
    "epub": "EPUB",
    "docx": "DOCX",
    "pdf": "PDF",
}


@dataclass(frozen=True)
class Corpus:
    name: str
    title: str
    origin: str  # "text", "table" or "bundled-counts"
    read_as: str  # for people: one line
    spectrum: Spectrum
    options: ReadOptions
    counts: WordCounts | None = None  # None where the items have no names
    items: str = "words"  # what was counted, in the plural
    details: Mapping[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    opening: tuple[bytes, ...] = field(default=(), repr=False)  # the first of the running text

    def provenance(self) -> dict[str, Any]:
        names = ("name", "title", "origin", "read_as", "items")
        record = {name: getattr(self, name) for name in names}
        if self.origin != "table":
            record |= {"tokenizer": self.options.tokenizer, "keep_case": self.options.keep_case}
        return record | self.options.choices() | dict(self.details)

    def stretches(self, tokens: int) -> Iterator[Spectrum]:
        """The spectra of consecutive stretches of the opening. A last, shorter one is left out."""
        tokenize = Tokenizer(self.options.tokenizer, self.options.keep_case).tokenize
        words: Iterator[str] = (w for block in self.opening for w in tokenize(block.decode()))
        if counted_as := word_filter(self.options):
            words = filter(None, map(counted_as, words))
        while (stretch := Counter(islice(words, tokens))).total() == tokens:
            yield WordCounts(stretch).spectrum


def from_reader(reader: Reader, name: str, shown: str) -> Corpus:
    """``shown`` is the source as messages name it."""
    if not reader.texts and not reader.tables:
        only = reader.skipped[0] if len(reader.skipped) == 1 else None
        raise NoTextError(
            only or f"{shown} holds no text or table. Check that it is the right one."
        )
    if reader.texts and reader.tables:
        raise WordfreqError(
            f"{shown} holds both texts and tables, such as {reader.tables[0].record['file']}. "
            "Move one kind out, or read all as prose with --format text."
        )
    warnings = sorted(reader.warnings) if len(reader.texts) > 1 else reader.warnings
    if len(warnings) > 5:
        warnings = [*warnings[:5], f"{len(warnings) - 5:,} more files of {shown} have warnings."]
    if reader.skipped:
        warnings.append(
            f"{len(reader.skipped):,} of the files in {shown} could not be counted and were "
            f"left out. The first: {min(reader.skipped)}"
        )
    if reader.tables:
        return _from_tables(reader.tables, reader.options, name, warnings)
    return _from_texts(reader, name, shown, warnings)


def _from_texts(reader: Reader, name: str, shown: str, warnings: list[str]) -> Corpus:
    options, words = reader.options, reader.tally.words()
    if not words:
        rule = " of the letters a to z" if options.tokenizer == "paper" else ""
        raise NoTextError(
            f"{shown} holds no words{rule}, only punctuation, digits or other signs. "
            "If it is a table of counts, say --format table."
        )
    if max(map(len, words)) > limits.TOKEN_CHARACTERS:
        raise token_too_long(shown)
    if script := unspaced_script(words):
        warnings.append(
            f"{shown} looks like running {script} text, which has no spaces between words, so "
            "what was counted are not words. Segment it first, or bring a table of counts."
        )
    counts = kept_words(words, options, shown)
    files = sorted(reader.texts, key=lambda record: record["file"])
    if len(files) == 1:
        details, read_as = files[0], _describe_text(files[0])
    else:
        details = {"file_count": len(files), "files": files[:FILES_RECORDED]}
        stripped = sum(record["boilerplate_removed"] for record in files)
        read_as = f"{len(files):,} texts as one corpus"
        read_as += f", {stripped:,} less their Gutenberg boilerplate" if stripped else ""
    return Corpus(
        name, name, "text", f"{read_as}; {describe_words(options)}", counts.spectrum, options,
        counts, options.items or "words", details, tuple(warnings), tuple(reader.opening),
    )  # fmt: skip


def _describe_text(record: Mapping[str, Any]) -> str:
    ranges = [f"{first:,}–{last:,}" for first, last in record["lines"]]
    lines = ", ".join(ranges[:3]) + (f" and {len(ranges) - 3:,} more parts" if ranges[3:] else "")
    parts = [
        _KINDS[record["kind"]] + (f" in {record['encoding']}" if record["encoding"] else ""),
        f"lines {lines}" + ("" if record["kind"] == "text" else " of its text"),
    ]
    return ", ".join(parts + ["Gutenberg boilerplate removed"] * record["boilerplate_removed"])


def describe_words(options: ReadOptions, tokenized: bool = True) -> str:
    parts = [
        tokenized and f"tokeniser '{options.tokenizer}'",
        tokenized and options.keep_case and "case kept",
        options.stopwords and f"{len(options.stopwords):,} stop words left out",
        options.stem and f"stemmed as {options.stem}",
    ]
    return ", ".join(str(part) for part in parts if part)


def kept_words(words: Mapping[str, int], options: ReadOptions, shown: str) -> WordCounts:
    counts = WordCounts(filtered(words, options))
    if not counts:
        raise NoTextError(f"Every word of {shown} is a stop word. Shorten the --stopwords list.")
    return counts


def _from_tables(
    tables: list[CountTable], options: ReadOptions, name: str, warnings: list[str]
) -> Corpus:
    first = tables[0]
    shown, details, read_as = first.record["file"], first.record, first.read_as
    if options.names_a_part:
        raise UsageError(f"--start, --end and --lines are for texts, and {shown} is a table.")
    data = first.data
    if len(tables) > 1:
        data = Counter()
        for table in tables:
            if isinstance(table.data, Spectrum):
                raise WordfreqError(
                    f"{table.record['file']} does not name its items, so it cannot be added to "
                    "other tables. Use `wordfreq batch` to analyse each by itself."
                )
            data.update(table.data)
        details = {"file_count": len(tables), "files": [t.record for t in tables[:FILES_RECORDED]]}
        read_as = f"{len(tables):,} count tables, summed"
    warnings += [warning for table in tables for warning in table.warnings]
    items = options.items or ("words" if all(table.of_words for table in tables) else "items")
    return _tabulated(data, options, name, read_as, items, details, warnings)


def from_numbers(data: Any, options: ReadOptions) -> Corpus:
    """Counts that are already in memory: a spectrum, a mapping, a Series, a list or an array."""
    if hasattr(data, "columns"):
        raise UsageError("Pass the DataFrame's column of counts, such as frame['count'].")
    is_collection = isinstance(data, Spectrum) or hasattr(data, "__iter__")
    if not is_collection or isinstance(data, bytes | set):
        raise UsageError(f"Pass a source or counts, not a value of type {type(data).__name__}.")
    warnings, zeros, of_words = [], 0, False
    if hasattr(data, "iloc") and data.index.is_unique and data.index.dtype.kind not in "iuf":
        data = data.to_dict()
    if isinstance(data, Mapping):
        if data and all(isinstance(key, int | np.integer) for key in data):
            warnings.append(
                "The keys are numbers, and were taken as the names of items. If they are "
                "counts, pass Spectrum(keys, values)."
            )
        of_words, given = all(isinstance(key, str) for key in data), len(data)
        data = WordCounts(data)
        zeros = given - len(data)
    elif not isinstance(data, Spectrum):
        numbers = whole_numbers(data)
        data, zeros = Spectrum.from_counts(numbers), int(np.sum(numbers == 0))
    if zeros:
        warnings.append(f"Left out {zeros:,} with a count of zero; the model starts at 1.")
    items = options.items or ("words" if of_words else "items")
    return _tabulated(data, options, "counts", "counts given in memory", items, {}, warnings)


def _tabulated(
    data: Mapping[str, int] | Spectrum,
    options: ReadOptions,
    name: str,
    read_as: str,
    items: str,
    details: Mapping[str, Any],
    warnings: list[str],
) -> Corpus:
    changes = describe_words(options, tokenized=False)
    if isinstance(data, Spectrum):
        if changes:
            raise UsageError(f"--stopwords and --stem need words, and {name} has counts alone.")
        counts, spectrum = None, data
    else:
        counts = kept_words(data, options, name) if changes else WordCounts(data)
        spectrum = counts.spectrum
    read_as += f"; {changes}" if changes else ""
    return Corpus(
        name, name, "table", read_as, spectrum, options, counts, items, details, tuple(warnings)
    )
