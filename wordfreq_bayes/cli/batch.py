from pathlib import Path
from typing import Any

import click

from ..settings import Settings
from ..sources.options import ReadOptions
from . import flags
from .output import Output

SOME_FAILED = 3


@click.command()
@click.argument("sources", nargs=-1)
@flags.report
@flags.reading
@flags.model_and_sampler
@click.option("--list", "list_file", type=Path, metavar="FILE", help="Sources, one a line.")
@click.option("--author", default="", metavar="WORDS", help="Add Gutenberg's books by this author.")
@click.option("--language", default="", metavar="CODE", help="Add its books in this language.")
@click.option(
    "--pages/--no-pages",
    default=None,
    help="Run chains and write a report for each text.  [default: only for the five novels]",
)
@click.option("--parquet", is_flag=True, help="Write summary.parquet too.")
@click.option("--tokens", type=int, metavar="N", help="Give each text's ρ at this length too.")
@flags.scheduler
def batch(
    sources: tuple[str, ...],
    list_file: Path | None,
    settings: Settings,
    options: ReadOptions,
    output: Output,
    **choices: Any,
) -> None:
    """Fit many texts, each by itself. Run it again to resume.

    SOURCES are files, folders, patterns such as 'books/**/*.txt', novels, and Gutenberg books such
    as pg:11 or pg:100-199. With none, the paper's five novels.
    """
    from ..features.batch.task import Plan, batch_sources
    from ..features.common.many.selection import listed_in
    from ..features.common.result import report_of

    folder = output.folder("batch")
    plan = Plan(folder, figures=output.figures, **choices)
    named = [*sources, *(listed_in(list_file) if list_file else ())]
    result = batch_sources(named or None, options, settings, plan)
    output.show([report_of(result)], [folder], result.to_dict)
    if result.failed:
        raise click.exceptions.Exit(SOME_FAILED)
