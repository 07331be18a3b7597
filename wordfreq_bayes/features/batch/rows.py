"""The rows of a batch: each source whole, and all at one length."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ... import limits
from ...report.records import plain
from ...sources.read import read
from ...sources.resolve import printable
from ..analyze.cautions import prior_warnings
from ..analyze.task import ORDER_TOKENS, analyze_sources
from ..common.equal_length import (
    Basis,
    Measured,
    Measuring,
    measure_items,
    method_for,
    shortest_usual,
)
from ..common.fitting import fit_corpus
from ..common.many.job import Job, Row
from ..common.many.run import Run
from ..common.many.selection import Item
from ..common.result import write_report
from ..common.richness import richness_of
from ..common.wording import counted, method_warnings, too_short

_NUMBERS = ("tokens", "types", "mean", "lower", "upper", "mle", "se")
_RICHNESS = ("ttr", "hapax_share", "mattr", "mtld", "hdd", "yule_k")
_EQUAL = ("equal_mean", "equal_lower", "equal_upper")


@dataclass(frozen=True)
class Pages:
    """Where each item's own report goes, and the further formats of its figures."""

    folder: Path
    figures: Sequence[str] = ()


@dataclass(frozen=True)
class Fitting(Job):
    table = "rows"

    pages: Pages | None = None

    def deciding(self) -> dict[str, Any]:
        more = vars(self.settings) | {"pages": " ".join(self.pages.figures)} if self.pages else {}
        return super().deciding() | more

    def place(self, item: Item) -> str:
        return item.folder if self.pages else ""

    def is_done(self, item: Item, found: dict[str, Any]) -> bool:
        return not self.pages or (self.pages.folder / item.folder / "index.html").is_file()

    def find(self, item: Item) -> dict[str, Any]:
        if self.pages:
            analysis = analyze_sources([item.source], self.options, self.settings)
            write_report(analysis, self.pages.folder / item.folder, figures=self.pages.figures)
            source, warnings = analysis.source, analysis.warnings
            richness = analysis.richness
            spectrum, exact, mle = analysis.spectrum, analysis.exact, analysis.mle
        else:
            corpus = read([item.source], self.options, ORDER_TOKENS)
            richness = richness_of(corpus)
            (spectrum, exact, mle), doubts = fit_corpus(corpus, self.settings)
            source, warnings = corpus.provenance(), (*doubts, *prior_warnings(exact, mle))
        numbers = spectrum.tokens, spectrum.types, exact.mean, *exact.interval, mle.rho, mle.se
        return dict(zip(_NUMBERS, numbers, strict=True)) | {
            "title": source["title"] if source["title"] != source["name"] else "",
            "read_as": source["read_as"],
            "translator": source.get("translator"),
            "items": source["items"],
            "warnings": warnings,
            "richness": plain(richness),
        }


def summarise(
    run: Run, items: Sequence[Item], job: Fitting, tokens: int | None
) -> tuple[list[dict[str, Any]], int, int | None, str | None, str]:
    """The rows, how many were reused, the common length and its method, and what was counted."""
    rows, reused = run.rows(items, job)
    done = {item: row.found for item, row in zip(items, rows, strict=True) if row.found}
    records = {item: _record(item, row, job) for item, row in zip(items, rows, strict=True)}
    basis = Basis("whole", None)
    if done and (tokens or 1 < len(done) <= len(items) <= limits.COMPARED_TEXTS):
        guess = Basis("windows", tokens or shortest_usual([f["tokens"] for f in done.values()]))
        measuring = Measuring(job.options, job.settings, guess, is_a_guess=True)
        basis, measured, reasons = _at_one_length(run, list(done), measuring, tokens)
        for item, record in records.items():
            at = measured[item].at if item in measured and basis.tokens else None
            record |= dict(zip(_EQUAL, (at.mean, *at.interval) if at else [None] * 3, strict=True))
            doubts = measured[item].warnings if item in measured else []
            left_out = [f"{item.name} has no equal-length figure. {reasons.get(item)}"]
            more = [*doubts, *(left_out if item in reasons else [])]
            record["warnings"] += [warning for warning in more if warning not in record["warnings"]]
    for record, row in zip(records.values(), rows, strict=True):
        measures = (row.found or {}).get("richness") or {}
        record |= {name: measures.get(name) for name in _RICHNESS} | {
            "translator": (row.found or {}).get("translator"),
            "version": row.version,
        }
    what = counted([found.get("items", "words") for found in done.values()])
    method = basis.method if basis.tokens else None
    return list(records.values()), reused, basis.tokens, method, what


def _at_one_length(
    run: Run, items: Sequence[Item], job: Measuring, tokens: int | None
) -> tuple[Basis, dict[Item, Measured], dict[Item, str]]:
    first, reasons = measure_items(run, items, job)
    method = method_for(list(first.values()), Basis("auto", tokens))
    if not first or method == "whole":
        return Basis("whole", None), {}, {}
    lengths = {item: each.tokens for item, each in first.items()}
    common = tokens or shortest_usual(list(lengths.values()))
    reasons |= {item: too_short(n, common) for item, n in lengths.items() if n < common}
    job = replace(job, basis=Basis(method, common), is_a_guess=False)
    measured, failures = measure_items(run, [item for item in first if item not in reasons], job)
    if not measured:
        return Basis("whole", None), {}, reasons | failures
    what = counted([each.source["items"] for each in measured.values()])
    run.warnings += method_warnings(method, common, [lengths[item] for item in measured], what)
    return job.basis, measured, reasons | failures


def _record(item: Item, row: Row, job: Fitting) -> dict[str, Any]:
    found, status = row.found or {}, "ok" if row.found else "failed"
    return {"name": item.name, "status": status, **{name: found.get(name) for name in _NUMBERS}} | {
        "title": found.get("title", ""),
        "source": printable(item.key),
        "page": f"{item.folder}/index.html" if job.pages and found else None,
        "read_as": found.get("read_as", ""),
        "warnings": list(found.get("warnings", ())),
        "reason": row.reason,
    }
