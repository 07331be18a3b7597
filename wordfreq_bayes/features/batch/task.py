"""`batch`: choosing the sources, running them, and writing the index."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Unpack

from ...errors import UsageError, WordfreqError
from ...report.records import plain
from ...report.section import Report
from ...settings import (
    DEFAULT_SEED,
    Prior,
    RunLength,
    Settings,
    require_switch,
    require_type,
    require_whole,
)
from ...sources.options import ReadOptions
from ...sources.remote import catalogue
from ...sources.remote.novels import Edition, editions
from ...system.files import check_ours, check_writable
from ..common.library import Reading, reads
from ..common.many.run import running
from ..common.many.selection import select
from ..common.result import Presented, figure_formats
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

    def _describe(self) -> Report:
        return describe(self)


@dataclass(frozen=True)
class Plan:
    """What a batch takes besides its sources, reading options and settings."""

    out: Path | None
    author: str
    language: str
    pages: bool | None
    parquet: bool
    figures: Sequence[str]
    scheduler: str | None
    tokens: int | None

    def __post_init__(self) -> None:
        for name in ("author", "language", "scheduler"):
            require_type(f"--{name}", getattr(self, name), str | None, "a string")
        if self.tokens is not None:
            require_whole("--tokens", self.tokens, 1)
        require_switch("--pages", self.pages)
        require_switch("--parquet", self.parquet)
        if self.parquet and not find_spec("pyarrow"):
            raise UsageError(
                "--parquet needs pyarrow. Install this package with the extra [parquet]."
            )
        if self.out:
            check_writable(self.out)
            check_ours(self.out, _OWN_FILES)


@reads
def batch(
    sources: str | os.PathLike | Iterable[str | os.PathLike] | None = None,
    *,
    out: str | os.PathLike | None = None,
    tokens: int | None = None,
    author: str = "",
    language: str = "",
    pages: bool | None = None,
    parquet: bool = False,
    figures: Sequence[str] = (),
    scheduler: str | None = None,
    chains: int = RunLength.chains,
    iterations: int = RunLength.iterations,
    burn_in: int = RunLength.burn_in,
    prior_shape: float = Prior.shape,
    prior_rate: float = Prior.rate,
    sampler: str = Settings.sampler,
    min_count: int = 1,
    checks: bool = True,
    seed: int = DEFAULT_SEED,
    **reading: Unpack[Reading],
) -> Batch:
    """Fit many sources, each by itself. One that fails does not stop the others.

    Parameters
    ----------
    sources
        Files, folders, patterns such as ``"books/**/*.txt"``, novels, and Gutenberg books such as
        ``"pg:100-199"``. By default, the paper's five novels.
    out
        A folder for the report. With it, a second call resumes; without it, nothing is written.
    tokens
        The length for the ``equal_`` columns. Without it only up to 50 texts get them, at the
        length of the shortest that is not tiny.
    author, language
        Add the books of Gutenberg's catalogue by this author and in this language.
    pages
        Run chains and write a report for each text in ``out``; by default only for the novels.
    parquet, figures
        Write summary.parquet too; formats for the figures besides PNG.
    scheduler
        The address of a Dask scheduler to run on.
    chains, iterations, burn_in, prior_shape, prior_rate, sampler, min_count, checks, seed
        As for `analyze`. Those of the sampler and the checks matter only with ``pages``.
    **reading

    Returns
    -------
    Batch

    Examples
    --------
    >>> result = wb.batch(["ulysses", "moby-dick"], tokenizer="paper")
    >>> result.to_frame()["mean"].round(2).tolist()
    [1.09, 0.88]
    """
    prior, run = Prior(prior_shape, prior_rate), RunLength(chains, iterations, burn_in)
    settings = Settings(prior, run, sampler, min_count, checks, seed)
    require_type("out", out, str | os.PathLike | None, "a folder's path")
    require_type("sources", sources, os.PathLike | Iterable | None, "a list of names or paths")
    if isinstance(sources, Mapping):
        raise UsageError("A batch names its rows itself. Pass the sources alone, as a list.")
    if out is None and (pages is True or parquet is True):
        raise UsageError("pages and parquet write files. Name their folder with out.")
    folder = None if out is None else Path(out)
    plan = Plan(
        folder, author, language, pages, parquet, figure_formats(figures), scheduler, tokens
    )
    if isinstance(sources, str | os.PathLike):
        sources = [sources]
    named = None if sources is None else list(sources)
    return batch_sources(named, ReadOptions.from_keywords(reading), settings, plan)


def batch_sources(
    named: Sequence[str | os.PathLike] | None, options: ReadOptions, settings: Settings, plan: Plan
) -> Batch:
    warnings: list[str] = []
    if plan.author or plan.language:
        books, warnings = catalogue.search(options.access, "", "", plan.author or "", plan.language)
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
    pages = Pages(plan.out.absolute(), plan.figures) if plan.out and with_pages else None
    job = Fitting(options, settings, pages)
    with running(items, options.access, plan.out, plan.scheduler) as run:
        found = summarise(run, items, job, plan.tokens)
    used = plain(job.deciding() | {"seed": settings.seed})
    result = Batch(*found, used, (*warnings, *run.warnings))
    if plan.out:
        from ...report.page import write_page

        more = {"summary.parquet": summary_parquet(result)} if plan.parquet else {}
        write_page(describe(result), plan.out, plan.figures, more)
    return result
