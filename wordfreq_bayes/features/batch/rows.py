"""The rows of a batch: each source whole, and all at one length."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import Any

from ...corpus import Corpus
from ...report.records import plain
from ...sources.options import ReadOptions
from ...sources.resolve import printable
from ...sources.tables.headers import key
from ...stats.text.richness import MATTR_WINDOW
from ..analyze.cautions import prior_warnings
from ..analyze.task import ORDER_TOKENS, analyze_corpus
from ..common.equal_length import Measures
from ..common.fitting import fit_corpus
from ..common.many.items import Item
from ..common.many.job import Job, Row
from ..common.many.run import Rows
from ..common.result import write_report
from ..common.richness import richness_of
from .result import AT_EQUAL_LENGTH, ESTIMATES, RICHNESS, SIZES


@dataclass(frozen=True)
class Pages:
    """Where each item's own report goes, and the further formats of its figures."""

    folder: Path
    figures: Sequence[str]


@dataclass(frozen=True)
class Fitting(Job):
    table = "rows"
    pages: Pages | None
    window: int  # of MATTR

    @property
    def order_tokens(self) -> float:
        return ORDER_TOKENS

    @property
    def writes_files(self) -> bool:
        return self.pages is not None

    def deciding(self, reading: ReadOptions) -> dict[str, Any]:
        deciding = super().deciding(reading)
        if self.window != MATTR_WINDOW:
            deciding["window"] = self.window
        if self.pages:
            deciding |= vars(self.settings)
            deciding["pages"] = " ".join(self.pages.figures)
        return deciding

    def is_done(self, item: Item, found: dict[str, Any]) -> bool:
        return not self.pages or (self.pages.folder / item.folder / "index.html").is_file()

    def find(self, corpus: Corpus, folder: str) -> dict[str, Any]:
        corpus = corpus.as_if_read_to(ORDER_TOKENS)
        richness = richness_of(corpus, self.window)
        if self.pages:
            analysis = analyze_corpus(corpus, self.settings)
            write_report(analysis, self.pages.folder / folder, figures=self.pages.figures)
            return _found(corpus, analysis, richness, analysis.warnings)
        fitted, warnings = fit_corpus(corpus, self.settings)
        warnings += prior_warnings(fitted.exact, fitted.mle)
        return _found(corpus, fitted, richness, warnings)


def _found(corpus: Corpus, fitted: Any, richness: Any, warnings: Sequence[str]) -> dict[str, Any]:
    """``fitted`` is a fit or a whole analysis."""
    lower, upper = fitted.exact.interval
    return {
        "tokens": fitted.spectrum.tokens,
        "types": fitted.spectrum.types,
        "mean": fitted.exact.mean,
        "lower": lower,
        "upper": upper,
        "mle": fitted.mle.rho,
        "se": fitted.mle.se,
        "title": corpus.title if corpus.title != corpus.name else "",
        "read_as": corpus.read_as,
        "translator": corpus.details.get("translator"),
        "items": corpus.items,
        "warnings": list(warnings),
        "richness": plain(richness),
    }


def summary_rows(
    items: Sequence[Item], rows: Rows, has_pages: bool, equal: Measures | None
) -> list[dict[str, Any]]:
    summaries = []
    for item in items:
        page = f"{item.folder}/index.html" if has_pages and rows[item].found else None
        columns = _equal_columns(item.name, equal) if equal else None
        summaries.append(summary_row(item.name, rows[item], page, columns))
    return with_metadata(summaries, [item.metadata for item in items])


def summary_row(
    name: str, row: Row, page: str | None, equal: Mapping[str, Any] | None
) -> dict[str, Any]:
    """The columns of summary.csv, in their order."""
    found = row.found or {}
    summary = {
        "name": name,
        "status": "ok" if found else "failed",
        **{column: found.get(column) for column in (*SIZES, *ESTIMATES)},
        "title": found.get("title", ""),
        "source": printable(row.source),
        "page": page,
        "read_as": found.get("read_as", ""),
        "warnings": list(found.get("warnings", ())),
        "reason": row.reason,
    }
    if equal:
        warnings = list(dict.fromkeys([*summary["warnings"], *equal["warnings"]]))
        summary |= {**equal, "warnings": warnings}
    richness = found.get("richness") or {}
    summary |= {column: richness.get(column) for column in RICHNESS}
    summary["translator"] = found.get("translator")
    summary["version"] = row.version
    return summary


def at_equal_length(name: str, figures: Sequence[float] | None, reason: str = "") -> dict[str, Any]:
    """The columns for a figure with its interval, and a warning if there is a reason for none."""
    columns: dict[str, Any] = dict(zip_longest(AT_EQUAL_LENGTH, figures or ()))
    columns["warnings"] = [f"{name} has no equal-length figure. {reason}"] if reason else []
    return columns


def _equal_columns(name: str, equal: Measures) -> dict[str, Any]:
    measured = equal.texts.get(name)
    if measured is None or measured.at is None:
        return at_equal_length(name, None, equal.left_out.get(name, ""))
    columns = at_equal_length(name, (measured.at.mean, *measured.at.interval))
    return columns | {"warnings": measured.warnings}


def with_metadata(
    summaries: Sequence[dict[str, Any]], records: Sequence[Mapping[str, str]]
) -> list[dict[str, Any]]:
    """Each row gets every column of the metadata, after its name."""
    columns = dict.fromkeys(column for record in records for column in record)
    return [
        _with_columns(summary, {column: record.get(column) for column in columns})
        for summary, record in zip(summaries, records, strict=True)
    ]


def _with_columns(summary: dict[str, Any], metadata: Mapping[str, str | None]) -> dict[str, Any]:
    """A column that has the name of one of ours is renamed, but a title is the text's title."""
    row = {"name": summary["name"]}
    for column, value in metadata.items():
        if key(column) == "title":
            summary["title"] = value or summary["title"]
        elif column in summary:
            row[f"{column}_metadata"] = value
        else:
            row[column] = value
    return row | summary
