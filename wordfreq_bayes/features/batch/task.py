"""`batch`: choosing the sources, running them, and writing the index."""

import os
from collections.abc import Iterable, Mapping, Sequence

from ...errors import UsageError, WordfreqError
from ...options import group
from ...report.records import plain
from ...report.section import Report
from ...settings import (
    require_type,
)
from ...sources.options import ReadOptions
from ...sources.remote import catalogue
from ...sources.remote.novels import Edition, editions
from ...system.files import check_ours, check_writable
from ..common.library import takes
from ..common.many.run import running
from ..common.many.selection import select
from ..common.options import ReportOptions
from ..common.result import Presented
from .options import BatchOptions
from .result import BatchRecord
from .rows import Fitting, Pages, summarise
from .sections import describe, summary_parquet

_OWN_FILES = ("index.html", "result.json", "summary.csv", "summary.md", "summary.tex")


class Batch(Presented, BatchRecord):
    """The result of `batch`. Its attributes bear the names that its JSON gives them.

    Attributes
    ----------
    rows
        A dict for each source, with the columns of summary.csv.
    reused
        How many rows an earlier run had finished.
    equal_tokens, equal_method
        At what length and how the ``equal_`` columns compare the texts; None without them.
    items
        What was counted, such as "words".
    settings, warnings
        How the sources were fitted, and what is doubtful about the batch as a whole.

    Examples
    --------
    >>> result = wb.batch(["moby-dick", "no-such-file.txt"])
    >>> result.ok, result.failed
    (1, 1)
    """

    _declared = BatchOptions

    def _describe(self) -> Report:
        return describe(self)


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
        ``"pg:100-199"``. By default, the paper's five novels.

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
    options: ReadOptions,
    plan: BatchOptions,
    report: ReportOptions,
) -> Batch:
    settings = plan.settings
    if report.out:
        check_writable(report.out)
        check_ours(report.out, _OWN_FILES)
    warnings: list[str] = []
    if plan.author or plan.language:
        books, warnings = catalogue.search(options, "", "", plan.author or "", plan.language)
        if not books:
            raise WordfreqError(
                "No book has that author and language. Try `wordfreq search` first."
            )
        named = [*(named or ()), *(book.source for book in books)]
    if not (items := select(editions() if named is None else named)):
        raise UsageError(
            "The list of sources is empty. Check the folder or pattern that it came from."
        )
    all_novels = all(isinstance(item.source, Edition) for item in items)
    with_pages = all_novels if plan.pages is None else plan.pages
    pages = Pages(report.out.absolute(), report.figures) if report.out and with_pages else None
    job = Fitting(options, settings, pages)
    with running(items, options, report.out, plan.scheduler) as run:
        found = summarise(run, items, job, plan.tokens)
    used = plain(job.deciding() | {"seed": settings.seed})
    result = Batch(*found, used, (*warnings, *run.warnings))
    if report.out:
        from ...report.page import write_page

        more = {"summary.parquet": summary_parquet(result)} if plan.parquet else {}
        write_page(describe(result), report.out, report.figures, more)
    return result
