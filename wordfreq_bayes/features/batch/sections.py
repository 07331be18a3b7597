"""The index of a batch, and its summary table."""

import io
from typing import Any

import numpy as np

from ... import limits
from ...report.numbers import NOTHING, number, span
from ...report.section import Brief, Paragraph, Plot, Report, Section
from ...report.table import SortableTable, Table, guarded
from ...settings import Prior
from ..common import wording as words
from ..common.facts import model_facts, translated
from ..common.fitting import of_the_cut
from ..compare import plots
from .result import BatchRecord

ROWS_IN_BRIEF, NOTES_IN_BRIEF, FAILURES_SHOWN = 20, 5, 200
# Fewer texts than this have no distribution worth drawing.
FEWEST_FOR_PLOTS = 10

Rows = list[dict[str, Any]]


def describe(result: BatchRecord) -> Report:
    done = [row for row in result.rows if row["status"] == "ok"]
    failed, reused = [row for row in result.rows if row["status"] != "ok"], result.reused
    notes = [f"{row['name']} failed: {row['reason']}" for row in failed]
    notes += [warning for row in done for warning in row["warnings"]]
    if (more := len(notes) - NOTES_IN_BRIEF) > 0:
        notes[NOTES_IN_BRIEF:] = [f"{more:,} more are in summary.csv and the JSON."]
    settings, reading = result.settings, {"tokenizer": "words"} | result.settings["reading"]
    if "stopwords" in reading:
        reading["stopwords"] = len(reading["stopwords"])
    resumed = f"{reused:,} were finished already, and not run again." * bool(reused)
    noun = words.nouns(result.items).source
    return Report(
        title=f"{len(result.rows):,} {noun}{'s' * (len(result.rows) != 1)}",
        subtitle="The Yule–Simon parameter ρ of each",
        opening=f"{resumed} {of_the_cut(settings['min_count'])}".strip(),
        sections=[
            _finding(result, done),
            _failures(failed),
            _overview(result, done),
            _each(result, done),
        ],
        document=result.to_dict,
        files=lambda: {"summary.csv": _summary_csv(result)},
        facts=[
            ("Estimates", "the exact posterior, by quadrature, and the fixed-point MLE"),
            ("Reading", ", ".join(f"{name} {value}" for name, value in reading.items())),
            *model_facts(Prior(**settings["prior"]), settings["min_count"], settings["seed"]),
        ],
        warnings=result.warnings,
        notes=notes,
    )


def summary_parquet(result: BatchRecord) -> bytes:
    frame, content = result.to_frame(), io.BytesIO()
    too_large = {name: float for name in ("tokens", "types") if frame[name].dtype == object}
    frame.astype(too_large).to_parquet(content, index=False)
    return content.getvalue()


def _summary_csv(result: BatchRecord) -> str:
    cells = result.to_frame().apply(lambda c: c if c.dtype.kind in "iuf" else c.map(guarded))
    return cells.to_csv(index=False, lineterminator="\n", float_format="%.9g")


def _finding(result: BatchRecord, done: Rows) -> Section:
    advice = (
        "Compare them at equal length, in the last column."
        if result.equal_tokens
        else "For ρ at equal length, add --tokens 10000."
    )
    lengths = words.differing_lengths(
        [r["tokens"] for r in done if result.items == "words"], advice
    )
    how = words.how(result.equal_method, result.items) if result.equal_method else ""
    meaning = f"{words.nouns(result.items).higher_rho} {how}"
    return Section(
        "",
        [
            Brief(Paragraph(words.extremes(result), "headline")),
            meaning,
            Brief(lengths),
            Brief(translated(done)),
        ],
    )


def _failures(failures: Rows) -> Section | None:
    if not failures:
        return None
    rows = [[row["name"], row["reason"]] for row in failures[:FAILURES_SHOWN]]
    rest = Paragraph("summary.csv has them all.", "note") if failures[FAILURES_SHOWN:] else None
    title, table = f"{len(failures):,} failed", Table(["Name", "Reason"], rows, 2)
    return Section(title, [table, rest], folded=len(failures) > NOTES_IN_BRIEF)


def _overview(result: BatchRecord, done: Rows) -> Section | None:
    if len(done) < FEWEST_FOR_PLOTS:
        return None
    noun = words.nouns(result.items).source
    tokens, whole = np.array([(row["tokens"], row["mean"]) for row in done], dtype=float).T
    equal = np.array([row["equal_mean"] for row in done if row.get("equal_mean")])
    rho, at = (equal, " at equal length") if len(equal) else (whole, "")
    how_many, against = (
        f"How many {noun}s have each ρ{at}.",
        "Each whole text's ρ against its length.",
    )
    histogram = Plot(
        "distribution", how_many, lambda axes: plots.distribution(axes, rho, noun), 2.8
    )
    scatter = Plot("rho-by-length", against, lambda axes: plots.by_length(axes, tokens, whole))
    return Section("All together", [histogram, scatter if result.items == "words" else None])


def _each(result: BatchRecord, done: Rows) -> Section:
    names, nouns = [row["title"] or row["name"] for row in done], words.nouns(result.items)
    header = [nouns.source.capitalize(), nouns.total, nouns.distinct, "ρ", "95% interval", "MLE"]
    rows = [
        [name, number(r["tokens"], 0), number(r["types"], 0), number(r["mean"]),
         span((r["lower"], r["upper"])), number(r["mle"])]
        for name, r in zip(names, done, strict=True)
    ]  # fmt: skip
    series = {f"Whole {nouns.source}": [(r["mean"], r["lower"], r["upper"]) for r in done]}
    if result.equal_tokens:
        equal = [(r["equal_mean"], r["equal_lower"], r["equal_upper"]) for r in done]
        series[f"At {result.equal_tokens:,} tokens"] = equal
        header.append(f"ρ at {result.equal_tokens:,} tokens")
        for cells, (mean, *interval) in zip(rows, equal, strict=True):
            cells.append(f"{number(mean)} ({span(interval)})" if mean else NOTHING)
    table = SortableTable(header, rows, name="summary", extras=list(map(_extras, names, done)))
    few = 0 < len(done) <= limits.COMPARED_TEXTS
    plot = plots.intervals("The same estimates, drawn.", names, series) if few else None
    shown = Brief(table) if 0 < len(done) <= ROWS_IN_BRIEF else table
    return Section(f"Each {nouns.source}", [shown, plot])


def _extras(shown: str, row: dict[str, Any]) -> dict[str, Any]:
    numbers = ("tokens", "types", "mean", "lower", "mle", "equal_mean")
    keys = [shown, *(float(f"{row.get(name) or 0:.9g}") for name in numbers)]
    notes = " ".join(row["warnings"])
    return {"keys": keys, "page": row["page"], "notes": notes, "name": row["name"]}
