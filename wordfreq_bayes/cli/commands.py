"""The commands that give a report: flags in, a feature called, and its result shown.

Each imports its feature only when it runs, so that `--help` and wrong calls answer at once.
"""

from dataclasses import replace
from pathlib import Path

import click

from ..features.analyze.options import AnalyzeOptions
from ..features.batch.options import BatchOptions
from ..features.compare.options import CompareOptions
from ..features.find.options import FindOptions
from ..features.growth.options import GrowthOptions
from ..features.keywords.options import KeywordOptions
from ..features.paper.options import PARTS, PaperOptions
from ..features.regress.options import RegressOptions
from ..options import group
from ..report.records import FORMAT
from ..sources.options import ReadOptions
from ..system.workers import available_cores
from .flags import flags, optional_sources, sources
from .output import Output

SOME_FAILED = 3
OUTPUT = group(Output)
READING = group(ReadOptions).with_defaults(jobs=available_cores)
READING_FOR_THE_APP = READING.without("ngram")
READING_THE_NOVELS = group(
    ReadOptions, "tokenizer", "offline", "corpora", "mirror", "jobs"
).with_defaults(tokenizer="paper", jobs=available_cores)


@click.command()
@sources
@flags(options=group(AnalyzeOptions), output=OUTPUT, reading=READING)
def analyze(
    sources: list[str], options: AnalyzeOptions, output: Output, reading: ReadOptions
) -> None:
    """Fit one text or table of counts, and write a report.

    SOURCE is a novel (ulysses, don-quixote, moby-dick, war-and-peace, les-miserables), a Gutenberg
    book (pg:2701), a file, a folder, or - for standard input. Several make one corpus.
    """
    from ..features.analyze.task import analyze_sources
    from ..features.common.result import report_of
    from ..sources.resolve import name_of, resolve

    resolved = resolve(sources)
    folder = output.folder(name_of(resolved))
    result = analyze_sources(resolved, reading, options.settings)
    output.publish(report_of(result), folder)


@click.command()
@sources
@flags(options=group(GrowthOptions), output=OUTPUT, reading=READING)
def growth(
    sources: list[str], options: GrowthOptions, output: Output, reading: ReadOptions
) -> None:
    """Forecast how many new words more text would bring.

    SOURCE is anything that `analyze` takes. Several make one corpus, in the order given.
    """
    from ..features.common.result import report_of
    from ..features.growth.task import growth_of_sources
    from ..sources.resolve import name_of, resolve

    resolved = resolve(sources)
    folder = output.folder(f"{name_of(resolved)}-growth")
    result = growth_of_sources(resolved, reading, options)
    output.publish(report_of(result), folder)


@click.command()
@sources
@flags(options=group(CompareOptions), output=OUTPUT, reading=READING)
def compare(
    sources: list[str], options: CompareOptions, output: Output, reading: ReadOptions
) -> None:
    """Compare the ρ of texts, or of groups of texts, at one length.

    Name two or more sources. Or name one folder, archive or table of documents, of which each file
    or row is then a text; run it again to resume.
    """
    from ..features.common.result import report_of
    from ..features.compare.task import compare_sources

    folder = output.folder("compare")
    result = compare_sources(sources, reading, options, folder)
    output.publish(report_of(result), folder)


@click.command()
@sources
@flags(options=group(KeywordOptions), output=OUTPUT, reading=READING)
def keywords(
    sources: list[str], options: KeywordOptions, output: Output, reading: ReadOptions
) -> None:
    """Find the words in which texts, or groups of texts, differ.

    Name two sources, to set the first against the second. Or name a corpus, and a column of its
    metadata with --by.
    """
    from ..features.common.result import report_of
    from ..features.keywords.task import keywords_of

    folder = output.folder("keywords")
    result = keywords_of(sources, reading, options)
    output.publish(report_of(result), folder)


@click.command()
@click.argument("query")
@sources
@flags(options=group(FindOptions), output=OUTPUT, reading=READING)
def find(
    query: str, sources: list[str], options: FindOptions, output: Output, reading: ReadOptions
) -> None:
    """Find a word or phrase: its count, its rate, and its lines.

    In QUERY, * stands for any letters and a|b for either; put it in quotation marks. SOURCE is
    anything that `analyze` takes. Several make one corpus.
    """
    from ..features.common.result import report_of
    from ..features.find.task import find_in
    from ..sources.resolve import resolve

    folder = output.folder("find")
    result = find_in(query, resolve(sources), reading, options)
    output.publish(report_of(result), folder)


@click.command()
@click.argument("sources", nargs=-1)
@click.option(
    "--list", "list_file", type=Path, metavar="FILE", help="A file of sources, one on each line."
)
@flags(options=group(BatchOptions), output=OUTPUT, reading=READING)
def batch(
    sources: tuple[str, ...],
    list_file: Path | None,
    options: BatchOptions,
    output: Output,
    reading: ReadOptions,
) -> None:
    """Fit many texts, each by itself. Run it again to resume.

    SOURCES are files, folders, patterns such as 'books/**/*.txt', novels, and Gutenberg books such
    as pg:11 or pg:100-199. With none, the paper's five novels.
    """
    from ..features.batch.task import batch_sources
    from ..features.common.many.items import listed_in
    from ..features.common.result import report_of

    folder = output.folder("batch")
    named = list(sources)
    if list_file:
        named += listed_in(list_file)
    result = batch_sources(named or None, reading, options, replace(output, out=folder))
    output.show([report_of(result)], [folder], result.to_dict)
    if result.failed:
        raise click.exceptions.Exit(SOME_FAILED)


@click.command()
@click.argument("data")
@click.option("--formula", required=True, help="Such as 'k ~ x + group'. It is run as Python code.")
@flags(options=group(RegressOptions), output=OUTPUT, reading=READING)
def regress(
    data: str, formula: str, options: RegressOptions, output: Output, reading: ReadOptions
) -> None:
    """Regress counts on other columns.

    DATA is a table, or a text, which has one row a word and the columns word, count and length.
    """
    from ..features.common.result import report_of
    from ..features.regress.task import regress_source
    from ..sources.resolve import resolve_one

    source = resolve_one(data)
    folder = output.folder(f"{source.name}-regression")
    options = replace(options, predict=options.predict or None)
    result = regress_source([source], formula, reading, options, typed=data)
    output.publish(report_of(result), folder)


@click.command()
@click.argument("what", type=click.Choice([*PARTS, "all"]))
@flags(options=group(PaperOptions), output=OUTPUT, reading=READING_THE_NOVELS)
def reproduce(what: str, options: PaperOptions, output: Output, reading: ReadOptions) -> None:
    """Set the paper's tables and figures beside ours.

    With `all`, each part gets its own folder below --out.
    """
    from ..features.paper import task

    if what != "all":
        folder = output.folder(what)
        output.publish(task.reproduce(what, reading, options), folder)
        return
    folders = {part: output.below(part).folder(part) for part in PARTS}
    reports = {}
    for part in PARTS:
        reports[part] = task.reproduce(part, reading, options)
        output.write(reports[part], folders[part])
    documents = {part: report.document() for part, report in reports.items()}
    output.show(list(reports.values()), folders.values(), lambda: {"format": FORMAT, **documents})


@click.command()
@optional_sources
@click.option(
    "--port", type=click.IntRange(0, 65535), default=0, help="By default a free one is taken."
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@flags(reading=READING_FOR_THE_APP)
def app(sources: list[str], port: int, no_browser: bool, reading: ReadOptions) -> None:
    """Work in your browser, on this machine. Ctrl-C ends it.

    Any SOURCE is opened at once. It is anything that `analyze` takes, but for standard input.
    """
    from ..app.server import serve
    from ..sources.resolve import resolve

    serve(resolve(sources) if sources else [], reading, port, opens_browser=not no_browser)
