from functools import partial
from importlib.util import find_spec
from pathlib import Path

import click

from ..errors import UsageError, WordfreqError
from ..settings import Settings
from ..sources.options import ReadOptions
from ..system.files import check_ours
from ..table import Table
from . import flags
from .output import Output, warn

SOME_FAILED = 3
ROWS_SHOWN, NOTES_SHOWN = 20, 5


@click.command()
@click.argument("sources", nargs=-1)
@flags.report
@flags.reading
@flags.model_and_sampler
@click.option(
    "--list", "list_file", type=Path, metavar="FILE", help="A file of sources, one a line."
)
@click.option(
    "--author", default="", metavar="WORDS", help="Add the catalogue's books by this author."
)
@click.option(
    "--language", default="", metavar="CODE", help="Add the catalogue's books in this language."
)
@click.option(
    "--pages/--no-pages",
    default=None,
    help="Run chains and write a report for each text.  [default: only for the five novels]",
)
@click.option("--parquet", is_flag=True, help="Write summary.parquet too.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")
def batch(
    sources: tuple[str, ...],
    list_file: Path | None,
    author: str,
    language: str,
    pages: bool | None,
    parquet: bool,
    scheduler: str | None,
    settings: Settings,
    options: ReadOptions,
    output: Output,
) -> None:
    """Fit many texts, each by itself. Run it again to resume.

    SOURCES are files, folders, patterns such as 'books/**/*.txt', novels, and Gutenberg books such
    as pg:11 or pg:100-199. With none, the paper's five novels.
    """
    from ..batch.job import Job, Pages
    from ..batch.run import run_batch
    from ..batch.selection import listed_in, select
    from ..comparison import MOST_TEXTS
    from ..report import write_report
    from ..report.batch import add_batch, finding, length_note, summary_table
    from ..report.bundle import Bundle
    from ..sources.remote import catalogue
    from ..sources.remote.novels import editions

    if parquet and not find_spec("pyarrow"):
        raise UsageError("--parquet needs pyarrow. Install this package with the extra [parquet].")
    if folder := output.folder("batch"):
        check_ours(folder, ["summary.csv", "summary.md", "summary.tex"])
    named = [*sources, *(listed_in(list_file) if list_file else ())]
    if author or language:
        books, warnings = catalogue.search(options.access, author=author, language=language)
        warn(warnings)
        if not books:
            raise WordfreqError(
                "No book has that author and language. Try `wordfreq search` first."
            )
        named += [book.source for book in books]
    items = select(named or editions())
    all_novels = all(item.source in editions() for item in items)

    write_page = partial(write_report, figures=output.figures)
    with_pages = folder and (all_novels if pages is None else pages)
    own_pages = (
        Pages(folder.absolute(), write_page, " ".join(output.figures))
        if folder and with_pages
        else None
    )
    job = Job(options, settings, own_pages, keep_spectra=len(items) <= MOST_TEXTS)
    result = run_batch(items, job, folder, scheduler)

    page = None
    if folder:
        bundle = Bundle(output.figures)
        add_batch(bundle, result, parquet)
        page = bundle.write(folder)
    table = summary_table(result) if 0 < len(result.succeeded) <= ROWS_SHOWN else None
    reused = result.reused and f"{result.reused:,} were finished already, and not run again."
    parts: list[str | Table | None] = [finding(result), table, length_note(result), reused or None]
    notes = [f"{record['name']} failed: {record['reason']}" for record in result.failures]
    notes += [warning for record in result.succeeded for warning in record["warnings"]]
    if len(notes) > NOTES_SHOWN:
        notes[NOTES_SHOWN:] = [f"{len(notes) - NOTES_SHOWN:,} more are in summary.csv and --json."]
    output.show(result.to_dict, [part for part in parts if part], [*result.warnings, *notes], page)
    if result.failures:
        raise click.exceptions.Exit(SOME_FAILED)
