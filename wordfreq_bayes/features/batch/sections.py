"""The index of a batch, and its summary table."""

import io
from statistics import median
from typing import TYPE_CHECKING, Any

import numpy as np

from ... import __version__, limits
from ...report.numbers import NOTHING, number, span
from ...report.section import Brief, Paragraph, Plot, Report, Section
from ...report.table import SortableTable, Table, guarded
from ...settings import Prior
from ...sources.remote.novels import editions
from ..common.basis import length_for_a_corpus
from ..common.columns import for_a_table
from ..common.facts import Facts, model_facts, prior_in_words, translated
from ..common.richness import MEASURES
from ..common.wording import (
    differing_lengths,
    nouns,
    of_the_cut,
    of_the_method,
    of_the_subset,
    titles_of,
)
from . import plots

if TYPE_CHECKING:
    from .result import Batch

ROWS_IN_BRIEF = 20
FAILURES_IN_VIEW = 5
FAILURES_SHOWN = 200
# Fewer texts than this have no distribution worth drawing.
FEWEST_FOR_PLOTS = 10
_IN_THE_SUMMARY = (
    "In the report's folder, summary.csv has all the measures of each row beside its own columns, "
    "ready for R or a spreadsheet."
)

Row = dict[str, Any]


def describe(result: "Batch") -> Report:
    done = _titled([row for row in result.rows if row["status"] == "ok"])
    failed = [row for row in result.rows if row["status"] != "ok"]
    noun = nouns(result.items).source
    opening = f"{of_the_subset(result.subset)} {of_the_cut(result.settings['min_count'])}".strip()
    if result.reused:
        opening = f"{result.reused:,} were finished already, and not run again. {opening}"
    return Report(
        title=f"1 {noun}" if len(result.rows) == 1 else f"{len(result.rows):,} {noun}s",
        subtitle="The Yule–Simon parameter ρ of each",
        opening=opening.strip(),
        sections=[
            _finding(result, done),
            _failures(failed),
            _overview(result, done),
            _each(result, done),
        ],
        document=result.to_dict,
        files=lambda: {"summary.csv": _summary_csv(result)},
        methods=_methods(result, done),
        facts=_facts(result.settings),
        warnings=result.warnings,
        notes=_notes(done, failed),
    )


def summary_parquet(result: "Batch") -> bytes:
    frame = result.to_frame()
    beyond_64_bits = {name: float for name in ("tokens", "types") if frame[name].dtype == object}
    content = io.BytesIO()
    frame.astype(beyond_64_bits).to_parquet(content, index=False)
    return content.getvalue()


def _summary_csv(result: "Batch") -> str:
    frame = result.to_frame()
    for name in frame.columns:
        if frame[name].dtype.kind not in "iuf":
            frame[name] = frame[name].map(guarded)
    header = [str(guarded(name)) for name in frame.columns]
    return frame.to_csv(index=False, header=header, lineterminator="\n", float_format="%.9g")


def _methods(result: "Batch", done: list[Row]) -> str:
    settings = result.settings
    noun = nouns(result.items).source
    sentences = [
        f"We fitted the Yule–Simon distribution (Leisen, Rossini and Villa, 2016) to each of "
        f"{len(done):,} {noun}s with wordfreq-bayes {__version__}, under the prior "
        f"{prior_in_words(Prior(**settings['prior']))}.",
        "We give the posterior mean and the 95% credible interval of ρ, computed by quadrature, "
        "and the maximum-likelihood estimate.",
        of_the_subset(result.subset),
        of_the_cut(settings["min_count"]),
    ]
    if result.equal_method:
        sentences.append(f"We also give ρ at {result.equal_tokens:,} tokens.")
        sentences.append(of_the_method(result.equal_method, result.items))
    if any(row["mattr"] for row in done):
        sentences.append(f"MATTR's window was {settings['window']:,} tokens.")
    return " ".join(filter(None, sentences))


def _facts(settings: dict[str, Any]) -> Facts:
    reading = {"tokenizer": "words"} | settings["reading"]
    if "stopwords" in reading:
        reading["stopwords"] = len(reading["stopwords"])
    return [
        ("Estimates", "the exact posterior, by quadrature, and the fixed-point MLE"),
        ("Reading", ", ".join(f"{name} {value}" for name, value in reading.items())),
        *model_facts(Prior(**settings["prior"]), settings["min_count"], settings["seed"]),
    ]


def _notes(done: list[Row], failed: list[Row]) -> list[str]:
    notes = [f"{row['name']} failed: {row['reason']}" for row in failed]
    return notes + [warning for row in done for warning in row["warnings"]]


def _finding(result: "Batch", done: list[Row]) -> Section:
    headline = _range_of_rho(result, done)
    if result.failed:
        noun = nouns(result.items).source
        headline += f" Of {len(result.rows):,} {noun}s, {result.failed:,} failed."
    meaning = nouns(result.items).higher_rho
    lengths = [row["tokens"] for row in done] if result.items == "words" else []
    advice = ""
    if result.equal_method:
        meaning += f" {of_the_method(result.equal_method, result.items)}"
        advice = "Compare them at equal length, in the last column."
    elif lengths:
        advice = f"For ρ at equal length, use --tokens {length_for_a_corpus(lengths)}."
    return Section(
        "",
        [
            Brief(Paragraph(headline, "headline")),
            meaning,
            Brief(differing_lengths(lengths, advice)),
            Brief(_IN_THE_SUMMARY if _is_by_document(result) else None),
            Brief(translated(done)),
            Brief(_beside_the_paper(result, done)),
        ],
    )


def _is_by_document(result: "Batch") -> bool:
    return result.settings.get("each") == "document"


def _beside_the_paper(result: "Batch", done: list[Row]) -> str | None:
    """Why its figures for the paper's novels are not quite the paper's."""
    has_a_novel = any(row["source"] in editions() for row in done)
    if not has_a_novel or result.settings["reading"].get("tokenizer") == "paper":
        return None
    return (
        "The paper's Table 3 has slightly other figures, because its tokeniser knows only the "
        "letters a to z and the straight apostrophe. --tokenizer paper gives those figures."
    )


def _range_of_rho(result: "Batch", done: list[Row]) -> str:
    """The texts at its ends are named only where they can be ranked."""
    if not done:
        return f"No {nouns(result.items).source} could be analysed."
    figure = "equal_mean" if result.equal_tokens else "mean"
    ranked = sorted((row for row in done if row[figure] is not None), key=lambda row: row[figure])

    def told(row: Row) -> str:
        if result.can_rank:
            return f"{number(row[figure])} ({row['title']})"
        return number(row[figure])

    setting = ""
    if result.equal_tokens:
        setting = f"At {result.equal_tokens:,} tokens each, "
    elif not result.can_rank:
        setting = "Over whole texts, "
    if len(ranked) == 1:
        return f"{setting}ρ is {told(ranked[0])}."
    middle = number(median(row[figure] for row in ranked))
    return (
        f"{setting}ρ runs from {told(ranked[0])} to {told(ranked[-1])}, with a median of {middle}."
    )


def _failures(failed: list[Row]) -> Section | None:
    if not failed:
        return None
    rows = [[row["name"], row["reason"]] for row in failed[:FAILURES_SHOWN]]
    entries: list[Table | Paragraph] = [Table(["Name", "Reason"], rows, text_columns=2)]
    if len(failed) > FAILURES_SHOWN:
        entries.append(Paragraph("summary.csv has them all.", "note"))
    return Section(f"{len(failed):,} failed", entries, folded=len(failed) > FAILURES_IN_VIEW)


def _overview(result: "Batch", done: list[Row]) -> Section | None:
    if len(done) < FEWEST_FOR_PLOTS:
        return None
    noun = nouns(result.items).source
    tokens = np.array([row["tokens"] for row in done], dtype=float)
    whole = np.array([row["mean"] for row in done])
    rho = whole
    caption = f"How many {noun}s have each ρ."
    if result.equal_tokens:
        rho = np.array([row["equal_mean"] for row in done if row["equal_mean"]])
        caption = f"How many {noun}s have each ρ at equal length."
    figures = [
        Plot("distribution", caption, lambda axes: plots.distribution(axes, rho, noun), height=2.8)
    ]
    if result.items == "words":
        against = "Each whole text's ρ against its length."
        figures.append(
            Plot("rho-by-length", against, lambda axes: plots.by_length(axes, tokens, whole))
        )
    return Section("All together", figures)


def _each(result: "Batch", done: list[Row]) -> Section:
    words = nouns(result.items)
    header = [words.source.capitalize(), words.total, words.distinct, "ρ", "95% interval", "MLE"]
    measures = _measures_shown(result, done)
    header += [MEASURES[name].name for name in measures]
    series = {f"Whole {words.source}": [_estimate(row, "") for row in done]}
    if result.equal_tokens:
        header.append(f"ρ at {result.equal_tokens:,} tokens")
        series[f"At {result.equal_tokens:,} tokens"] = [_estimate(row, "equal_") for row in done]
    table = SortableTable(
        header,
        [_cells(row, measures)[: len(header)] for row in done],
        name="summary",
        extras=[_extras(row, measures) for row in done],
        metadata=for_a_table(list(map(_metadata_in, done)), [row["title"] for row in done]),
    )
    entries: list[Table | Brief | Plot] = [table]
    if 0 < len(done) <= ROWS_IN_BRIEF:
        entries = [Brief(table)]
    if 0 < len(done) <= limits.COMPARED_TEXTS:
        names = [row["title"] for row in done]
        entries.append(plots.intervals("The same estimates, drawn.", names, series))
    return Section(f"Each {words.source}", entries)


def _metadata_in(row: Row) -> dict[str, str]:
    """It stands between the name and the status."""
    columns = list(row)
    return {column: row[column] or "" for column in columns[1 : columns.index("status")]}


def _measures_shown(result: "Batch", done: list[Row]) -> list[str]:
    """Essays and posts are mostly compared by these."""
    if not _is_by_document(result):
        return []
    return [name for name in ("mtld", "mattr") if any(row[name] for row in done)]


def _titled(rows: list[Row]) -> list[Row]:
    titles = titles_of({row["name"]: row["title"] for row in rows})
    return [row | {"title": titles[row["name"]]} for row in rows]


def _estimate(row: Row, prefix: str) -> plots.Estimate:
    return row[f"{prefix}mean"], row[f"{prefix}lower"], row[f"{prefix}upper"]


def _cells(row: Row, measures: list[str]) -> list[str]:
    at_equal_length = NOTHING
    if row.get("equal_mean"):
        mean, *interval = _estimate(row, "equal_")
        at_equal_length = f"{number(mean)} ({span(interval)})"
    return [
        row["title"],
        number(row["tokens"], 0),
        number(row["types"], 0),
        number(row["mean"]),
        span((row["lower"], row["upper"])),
        number(row["mle"]),
        *(number(row[name], MEASURES[name].decimals) for name in measures),
        at_equal_length,
    ]


def _extras(row: Row, measures: list[str]) -> dict[str, Any]:
    """What the page's script needs: the key by which each column sorts, the link and the notes."""
    sorted_by = ("tokens", "types", "mean", "lower", "mle", *measures, "equal_mean")
    numbers = [row.get(name) and float(f"{row[name]:.9g}") for name in sorted_by]
    return {
        "keys": [row["title"], *numbers],
        "page": row["page"],
        "notes": " ".join(row["warnings"]),
        "name": row["name"],
    }
