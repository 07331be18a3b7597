"""The rows of a batch: each source whole, and all at one length."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...corpus import Corpus
from ...report.records import plain
from ...sources.options import ReadOptions
from ...sources.resolve import printable
from ..analyze.cautions import prior_warnings
from ..analyze.task import ORDER_TOKENS, analyze_corpus
from ..common.equal_length import Measures
from ..common.fitting import fit_corpus
from ..common.many.items import Item
from ..common.many.job import Job, Row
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

    @property
    def order_tokens(self) -> float:
        return ORDER_TOKENS

    @property
    def writes_files(self) -> bool:
        return self.pages is not None

    def deciding(self, reading: ReadOptions) -> dict[str, Any]:
        deciding = super().deciding(reading)
        if self.pages:
            deciding |= vars(self.settings)
            deciding["pages"] = " ".join(self.pages.figures)
        return deciding

    def is_done(self, item: Item, found: dict[str, Any]) -> bool:
        return not self.pages or (self.pages.folder / item.folder / "index.html").is_file()

    def find(self, corpus: Corpus, folder: str) -> dict[str, Any]:
        corpus = corpus.as_if_read_to(ORDER_TOKENS)
        if self.pages:
            analysis = analyze_corpus(corpus, self.settings)
            write_report(analysis, self.pages.folder / folder, figures=self.pages.figures)
            return _found(corpus, analysis, analysis.richness, analysis.warnings)
        fitted, warnings = fit_corpus(corpus, self.settings)
        warnings += prior_warnings(fitted.exact, fitted.mle)
        return _found(corpus, fitted, richness_of(corpus), warnings)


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


def summary_row(item: Item, row: Row, has_page: bool, equal: Measures | None) -> dict[str, Any]:
    """The columns of summary.csv, in their order."""
    found = row.found or {}
    summary = {
        "name": item.name,
        "status": "ok" if found else "failed",
        **{name: found.get(name) for name in (*SIZES, *ESTIMATES)},
        "title": found.get("title", ""),
        "source": printable(item.key),
        "page": f"{item.folder}/index.html" if has_page and found else None,
        "read_as": found.get("read_as", ""),
        "warnings": list(found.get("warnings", ())),
        "reason": row.reason,
    }
    if equal:
        figures, warnings = _at_equal_length(item.name, equal)
        summary |= dict(zip(AT_EQUAL_LENGTH, figures, strict=True))
        summary["warnings"] = list(dict.fromkeys([*summary["warnings"], *warnings]))
    richness = found.get("richness") or {}
    summary |= {name: richness.get(name) for name in RICHNESS}
    summary["translator"] = found.get("translator")
    summary["version"] = row.version
    return summary


def _at_equal_length(name: str, equal: Measures) -> tuple[Sequence[float | None], Sequence[str]]:
    """The figure with its interval, and any warnings."""
    no_figures = (None, None, None)
    if name in equal.left_out:
        return no_figures, [f"{name} has no equal-length figure. {equal.left_out[name]}"]
    measured = equal.texts.get(name)
    if measured is None or measured.at is None:
        return no_figures, []
    return (measured.at.mean, *measured.at.interval), measured.warnings
