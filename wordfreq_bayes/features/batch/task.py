"""`batch`: choosing the sources, running them, and writing the index."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ... import limits
from ...errors import UsageError, WordfreqError
from ...options import group
from ...report.records import plain
from ...settings import Settings, require_type
from ...sources.options import ReadOptions
from ...sources.remote import catalogue
from ...sources.remote.novels import Edition, editions
from ...system.files import check_ours, check_writable
from ..common.basis import Basis, can_tell, counted, method_warnings, shortest_usual
from ..common.equal_length import Measures, Measuring, measured_in, second_pass
from ..common.library import takes
from ..common.many.choice import chosen_among
from ..common.many.items import Item, select
from ..common.many.run import Rows, Run, running
from ..common.options import ReportOptions
from . import cautions, each_document
from .options import BatchOptions
from .result import Batch
from .rows import Fitting, Pages, summary_rows
from .sections import describe, summary_parquet

_OWN_FILES = ("index.html", "result.json", "summary.csv", "summary.md", "summary.tex")
_WHOLE = Basis("whole", None)


@takes(options=group(BatchOptions), report=group(ReportOptions), reading=group(ReadOptions))
def batch(
    sources: str | os.PathLike | Iterable[str | os.PathLike] | None = None,
    *,
    options: BatchOptions,
    report: ReportOptions,
    reading: ReadOptions,
) -> Batch:
    """Fit many sources, each by itself. One that fails does not stop the others.

    Parameters
    ----------
    sources
        Files, folders, patterns such as ``"books/**/*.txt"``, novels, and Gutenberg books such as
        ``"pg:100-199"``. By default, the paper's five novels. With ``out``, a second call
        resumes.

    Returns
    -------
    Batch

    Examples
    --------
    >>> result = wb.batch(["ulysses", "moby-dick"], tokenizer="paper")
    >>> result.to_frame()["mean"].round(2).tolist()
    [1.09, 0.88]
    """
    require_type("sources", sources, os.PathLike | Iterable | None, "a list of names or paths")
    if isinstance(sources, Mapping):
        raise UsageError("A batch names its rows itself. Pass the sources alone, as a list.")
    if report.out is None and (options.pages or options.parquet):
        raise UsageError("pages and parquet write files. Name their folder with out.")
    if isinstance(sources, str | os.PathLike):
        sources = [sources]
    named = None if sources is None else list(sources)
    return batch_sources(named, reading, options, report)


def batch_sources(
    named: Sequence[str | os.PathLike] | None,
    reading: ReadOptions,
    options: BatchOptions,
    report: ReportOptions,
) -> Batch:
    if report.out:
        check_writable(report.out)
        check_ours(report.out, _OWN_FILES)
    if options.each == "file" and reading.name_column and reading.metadata is None:
        raise UsageError("--name-column names documents. Add --each document, or --metadata.")
    named_items, warnings = _named(named, reading, options)
    if not reading.guesses_lemmas:  # the language has then done its work
        reading = replace(reading, language="")
    chosen = chosen_among(named_items, reading)
    items = chosen.items
    warnings += chosen.warnings
    with running(items, chosen.labels, reading, report.out, options.scheduler) as run:
        if options.each == "document":
            result = _by_document(run, items, reading, options)
        else:
            result = _by_file(run, items, reading, options, _pages_for(items, options, report))
    warnings += cautions.of_the_rows(result, options.tokens)
    if chosen.labels.rows_are_about_files:
        warnings += chosen.labels.lacking_a_row({item.name: item.metadata for item in items})
    result = replace(
        result, subset=chosen.subset, warnings=(*warnings, *run.warnings, *result.warnings)
    )
    if report.out:
        from ...report.page import write_page

        more = {"summary.parquet": summary_parquet(result)} if options.parquet else {}
        write_page(describe(result), report.out, report.figures, more)
    return result


def _by_file(
    run: Run,
    items: Sequence[Item],
    reading: ReadOptions,
    options: BatchOptions,
    pages: Pages | None,
) -> Batch:
    fitting = Fitting(options.settings, pages, options.window)
    rows, equal = _fitted_and_measured(run, items, fitting, options.tokens)
    analysed = [found for item in items if (found := rows[item].found)]
    return _batch_of(
        summary_rows(items, rows, fitting.writes_files, equal),
        reused=rows.reused,
        basis=equal.basis if equal else _WHOLE,
        items=counted([found.get("items", "words") for found in analysed]),
        settings=_settings_of(fitting, reading),
        warnings=equal.warnings if equal else (),
    )


def _by_document(
    run: Run, items: Sequence[Item], reading: ReadOptions, options: BatchOptions
) -> Batch:
    fitting = each_document.FittingEach(
        settings=options.settings,
        pages=None,
        window=options.window,
        reading=reading.unselected(),
        tokens=options.tokens,
        requires_name_column=reading.metadata is None,
    )
    rows = run.rows(items, fitting)
    files = [found for item in items if (found := rows[item].found)]
    documents = [document for file in files for document in file["documents"]]
    summaries = each_document.summary_rows(items, rows, options.tokens)
    has_equal = any(row.get("equal_mean") for row in summaries)
    return _batch_of(
        summaries,
        reused=rows.reused,
        basis=Basis("windows", options.tokens) if has_equal else _WHOLE,
        items=counted([each["found"]["items"] for each in documents if "found" in each]),
        settings=_settings_of(fitting, reading),
        warnings=[warning for file in files for warning in file["warnings"]],
    )


def _batch_of(
    rows: list[dict[str, Any]],
    reused: int,
    basis: Basis,
    items: str,
    settings: dict[str, Any],
    warnings: Sequence[str],
) -> Batch:
    lengths = [row["tokens"] for row in rows if row["status"] == "ok"]
    return Batch(
        rows=rows,
        reused=reused,
        equal_tokens=basis.tokens,
        equal_method=basis.method if basis.tokens else None,
        items=items,
        can_rank=bool(basis.tokens) or can_tell(_WHOLE, lengths, items),
        settings=settings,
        warnings=tuple(warnings),
    )


def _settings_of(fitting: Fitting, reading: ReadOptions) -> dict[str, Any]:
    always = {"seed": fitting.settings.seed, "window": fitting.window}
    return plain(fitting.deciding(reading) | always)


def _named(
    named: Sequence[str | os.PathLike] | None, reading: ReadOptions, options: BatchOptions
) -> tuple[list[Item], list[str]]:
    """What was named and what the catalogue adds, and any warnings about the catalogue."""
    warnings: list[str] = []
    language = reading.language
    if reading.guesses_lemmas and named and not options.author:  # it is that of the named texts
        language = ""
    if options.author or language:
        books, warnings = catalogue.search(reading, "", "", options.author, language)
        if not books:
            raise WordfreqError(
                "No book has that author and language. Try `wordfreq search` first."
            )
        named = [*(named or ()), *(book.source for book in books)]
    items = select(editions() if named is None else named)
    if not items:
        raise UsageError(
            "The list of sources is empty. Check the folder or pattern that it came from."
        )
    return items, warnings


def _pages_for(items: Sequence[Item], options: BatchOptions, report: ReportOptions) -> Pages | None:
    wanted = options.pages
    if wanted is None:
        wanted = all(isinstance(item.source, Edition) for item in items)
    if wanted and report.out:
        return Pages(report.out.absolute(), report.figures)
    return None


def _fitted_and_measured(
    run: Run, items: Sequence[Item], fitting: Fitting, tokens: int | None
) -> tuple[Rows, Measures | None]:
    """Each source's fit, and all at one length if they are few or a length was asked for."""
    if not (tokens or 1 < len(items) <= limits.COMPARED_TEXTS):
        return run.rows(items, fitting), None
    asked = Basis("auto", tokens)
    sizing = Measuring.first_pass(fitting.settings, asked, likely_tokens=None)
    rows, sizes = run.first_pass(items, [fitting, sizing], keeps_order=not tokens)
    analysed = [item for item in items if rows[item].found]
    if not analysed or (len(analysed) == 1 and not tokens):
        return rows, None
    return rows, _at_one_length(run, analysed, sizes, asked, fitting.settings)


def _at_one_length(
    run: Run, items: Sequence[Item], sizes: Rows, asked: Basis, settings: Settings
) -> Measures:
    whole, reasons = measured_in(sizes, items)
    if not whole:
        return Measures(_WHOLE, {}, reasons)
    planned = Measures.planned(whole, asked, shortest_usual)
    if planned.basis == _WHOLE:
        return Measures(_WHOLE, {}, {})
    equal = second_pass(run, items, planned, settings)
    equal.left_out |= reasons
    if not equal.texts:
        return Measures(_WHOLE, {}, equal.left_out)
    what = counted([text.source["items"] for text in equal.texts.values()])
    equal.warnings += method_warnings(equal.basis, equal.lengths, what)
    return equal
