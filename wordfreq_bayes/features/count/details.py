"""More than the counts of the whole: their parts, their dispersion, or a list's coverage."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from ...report import terminal
from ...report.table import to_csv
from ...sources.options import ReadOptions
from ...sources.resolve import Source
from .coverage import WordList, coverage, in_words
from .options import CountOptions
from .parts import Parts


@dataclass(frozen=True)
class Detailed:
    source: Mapping[str, Any]
    label: str | None
    warnings: Sequence[str]
    table: dict[str, list[Any]] | None = None  # by its columns
    coverage: dict[str, Any] | None = None

    def as_text(self) -> str:
        if self.coverage:
            return terminal.as_text(list(in_words(self.coverage, self.label))) + "\n"
        assert self.table
        return to_csv(chain([self.table], zip(*self.table.values(), strict=True)))

    def as_document(self) -> dict[str, Any]:
        found: dict[str, Any] = {"coverage": self.coverage}
        if self.table:
            rows = zip(*self.table.values(), strict=True)
            found = {"rows": [dict(zip(self.table, row, strict=True)) for row in rows]}
        return {"source": self.source, **found, "warnings": self.warnings}


def detailed(sources: Sequence[Source], reading: ReadOptions, options: CountOptions) -> Detailed:
    listed = None if options.coverage is None else WordList.of(options.coverage, reading)
    parts = Parts.of(sources, reading, options)
    (source,) = parts.texts.sources
    if listed is None:
        return Detailed(source, parts.label, parts.warnings, parts.long_table(options.dispersion))
    warnings = [*parts.warnings, *listed.warnings(parts, reading)]
    return Detailed(source, parts.label, warnings, coverage=coverage(parts, listed, reading))
