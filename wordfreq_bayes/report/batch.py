"""The index of a batch, and its summary table."""

import io
from typing import Any

import numpy as np
import pandas as pd

from .. import prose
from ..batch.run import Batch
from ..comparison import MOST_TEXTS
from ..display import number, span
from ..table import Table, guarded
from .bundle import Bundle
from .interval_plot import add_intervals
from .style import BLUE, PALE, log_scale

FAILURES_SHOWN = 200
# Fewer texts than this have no distribution worth drawing.
FEWEST_FOR_PLOTS = 10


def add_batch(bundle: Bundle, batch: Batch, parquet: bool = False) -> None:
    done, frame = batch.succeeded, _frame(batch)
    cells = frame.apply(
        lambda column: column if column.dtype.kind in "iuf" else column.map(guarded)
    )
    bundle.files["summary.csv"] = cells.to_csv(
        index=False, lineterminator="\n", float_format="%.9g"
    )
    if parquet:
        content = io.BytesIO()
        frame.astype(
            {name: float for name in ("tokens", "types") if frame[name].dtype == object}
        ).to_parquet(content, index=False)
        bundle.files["summary.parquet"] = content.getvalue()
    bundle.add_result(batch.to_dict())
    bundle.add_table("summary", summary_table(batch))

    if 0 < len(done) <= MOST_TEXTS:
        series = {"Whole text": [(r["mean"], r["lower"], r["upper"]) for r in done]}
        if batch.equal_tokens:
            equal = [(r["equal_mean"], r["equal_lower"], r["equal_upper"]) for r in done]
            series[f"At {batch.equal_tokens:,} tokens"] = equal
        add_intervals(bundle, [_shown(record) for record in done], series)
    if len(done) >= FEWEST_FOR_PLOTS:
        _add_overview(bundle, done)

    settings, table = batch.job.settings, summary_table(batch)
    choices = batch.job.options.choices() | {"tokenizer": batch.job.options.tokenizer}
    if "stopwords" in choices:
        choices["stopwords"] = len(choices["stopwords"])
    rows = [
        {
            "cells": row,
            "keys": _sort_keys(record),
            "page": record["page"],
            "notes": " ".join(record["warnings"]),
            "name": record["name"],
        }
        for row, record in zip(table.rows, done, strict=True)
    ]
    bundle.add_page(
        "batch.html",
        title=f"{len(batch.records):,} text{'s' * (len(batch.records) != 1)}",
        finding=finding(batch),
        length_note=length_note(batch),
        warnings=batch.warnings,
        header=table.header,
        rows=rows,
        failure_count=len(batch.failures),
        failures=Table(
            ["Text", "Reason"],
            [[r["name"], r["reason"]] for r in batch.failures[:FAILURES_SHOWN]],
            2,
        ),
        made=[
            ("Estimates", "the exact posterior, by quadrature, and the fixed-point MLE"),
            ("Reading", ", ".join(f"{name} {value}" for name, value in choices.items())),
            ("Prior", str(settings.prior)),
            ("Least count", str(settings.min_count)),
            ("Seed", str(settings.seed)),
        ],
    )


def finding(batch: Batch) -> str:
    ranked = sorted(batch.succeeded, key=lambda record: record["mean"])
    failures = (
        f" Of {len(batch.records):,} texts, {len(batch.failures):,} failed."
        if batch.failures
        else ""
    )
    if not ranked:
        return f"No text could be analysed.{failures}"
    low, high = (f"{number(r['mean'])} ({_shown(r)})" for r in (ranked[0], ranked[-1]))
    if len(ranked) == 1:
        return f"ρ is {low}.{failures}"
    median = number(float(np.median([record["mean"] for record in ranked])))
    return f"ρ runs from {low} to {high}, with a median of {median}.{failures}"


def length_note(batch: Batch) -> str | None:
    note = prose.differing_lengths([record["tokens"] for record in batch.succeeded])
    fair = (
        "Compare them at equal length, in the last column."
        if batch.equal_tokens
        else "`wordfreq compare` brings texts to one length."
    )
    return note and f"{note} {fair}"


def summary_table(batch: Batch) -> Table:
    header = ["Text", "Tokens", "Types", "ρ", "95% interval", "MLE"]
    rows = [
        [
            _shown(r),
            number(r["tokens"], 0),
            number(r["types"], 0),
            number(r["mean"]),
            span((r["lower"], r["upper"])),
            number(r["mle"]),
        ]
        for r in batch.succeeded
    ]
    if batch.equal_tokens:
        header.append(f"ρ at {batch.equal_tokens:,} tokens")
        for row, r in zip(rows, batch.succeeded, strict=True):
            row.append(f"{number(r['equal_mean'])} ({span((r['equal_lower'], r['equal_upper']))})")
    return Table(header, rows)


def _shown(record: dict[str, Any]) -> str:
    return record["title"] or record["name"]


def _sort_keys(record: dict[str, Any]) -> list[Any]:
    numbers = ("tokens", "types", "mean", "lower", "mle", "equal_mean")
    return [_shown(record), *(float(f"{record.get(name) or 0:.9g}") for name in numbers)]


def _frame(batch: Batch) -> pd.DataFrame:
    frame = pd.DataFrame(batch.records)
    frame["warnings"] = frame["warnings"].map(" ".join)
    for name in ("tokens", "types"):
        # Whole numbers stay whole beside a failed row's gap, and beyond 64 bits.
        values = [record[name] for record in batch.records]
        frame[name] = pd.Series(
            values, dtype="Int64" if max(filter(None, values), default=0) < 2**63 else object
        )
    return frame.astype(dict.fromkeys(("mean", "lower", "upper", "mle", "se"), float))


def _add_overview(bundle: Bundle, done: list[dict[str, Any]]) -> None:
    tokens, rho = np.array([(record["tokens"], record["mean"]) for record in done], dtype=float).T
    wide = rho.max() > 5 * rho.min()
    with bundle.plot("distribution", height=2.8) as axes:
        bins = min(max(len(rho) // 5, 10), 60)
        heights, edges = np.histogram(
            rho, np.geomspace(rho.min(), rho.max(), bins + 1) if wide else bins
        )
        axes.stairs(heights, edges, fill=True, facecolor=PALE, edgecolor=BLUE, linewidth=0.8)
        if wide:
            log_scale(axes, "x")
        axes.set(xlabel="ρ", ylabel="Texts")
    with bundle.plot("rho-by-length") as axes:
        faintness = max(min(30 / len(rho) ** 0.6, 0.9), 0.1)
        axes.plot(
            tokens,
            rho,
            "o",
            color=BLUE,
            alpha=faintness,
            markeredgewidth=0,
            rasterized=len(rho) > 2000,
        )
        log_scale(axes, "x")
        if wide:
            log_scale(axes, "y")
        axes.set(xlabel="Length in tokens", ylabel="ρ")
