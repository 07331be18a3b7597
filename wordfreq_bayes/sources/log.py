"""The record of what was read, and how."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ..options import flag_of
from .formats.format import Document
from .formats.registry import Opened
from .options import ReadOptions
from .raw.blob import Blob
from .raw.spans import Span, line_numbers
from .tables.counts import CountTable

LINE_RANGES_SHOWN = 3


@dataclass
class CountedText:
    """One text, or all the documents of a file that holds many."""

    read_as: str
    record: dict[str, Any]


@dataclass
class Log:
    """What was read, apart from the words of its texts."""

    tables: list[CountTable] = field(default_factory=list)
    texts: list[CountedText] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)  # why, for each file with nothing to count
    about_it: list[str] = field(default_factory=list)  # a README and the like
    warnings: list[str] = field(default_factory=list)
    heeded: set[str] = field(default_factory=set)  # the options that had a say

    def merge(self, other: "Log") -> None:
        self.tables += other.tables
        self.texts += other.texts
        self.skipped += other.skipped
        self.about_it += other.about_it
        self.warnings += other.warnings
        self.heeded |= other.heeded


def counted_text(document: Document, opened: Opened) -> CountedText:
    record: dict[str, Any] = {
        "file": document.name,
        "kind": opened.format.name,
        "encoding": opened.encoding,
        **document.choices,
    }
    if document.metadata:
        record["metadata"] = dict(document.metadata)
    read_as = opened.format.label
    if opened.encoding:
        read_as += f" in {opened.encoding}"
    for name, value in document.choices.items():
        read_as += f", {name.replace('_', ' ')} {value!r}"
    return CountedText(read_as, record)


def with_lines(
    counted: CountedText, text: Blob, spans: Sequence[Span], from_gutenberg: bool
) -> CountedText:
    lines = line_numbers(text, spans)
    ranges = [f"{first:,}–{last:,}" for first, last in lines[:LINE_RANGES_SHOWN]]
    read_as = f"{counted.read_as}, lines {', '.join(ranges)}"
    if len(lines) > LINE_RANGES_SHOWN:
        read_as += f" and {len(lines) - LINE_RANGES_SHOWN:,} more parts"
    if counted.record["kind"] != "text":
        read_as += " of its text"
    if from_gutenberg:
        read_as += ", Gutenberg boilerplate removed"
    record = counted.record | {"lines": lines, "boilerplate_removed": from_gutenberg}
    return CountedText(read_as, record)


def heeded_choices(
    options: ReadOptions, heeded: set[str], shown: str
) -> tuple[dict[str, Any], list[str]]:
    """The user's choices that had a say, and a warning for each that had none."""
    choices = {}
    warnings = []
    for name, value in options.choices().items():
        if name in heeded:
            choices[name] = value
        else:
            warnings.append(f"{flag_of(name)} does not apply to {shown}, and was ignored.")
    return choices, warnings
