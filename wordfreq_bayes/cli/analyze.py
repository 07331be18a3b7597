import click

from ..settings import Settings
from ..sources.options import ReadOptions
from . import flags
from .output import Output


@click.command()
@flags.sources
@flags.report
@flags.reading
@flags.analysis
def analyze(
    sources: tuple[str, ...], settings: Settings, options: ReadOptions, output: Output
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
    output.publish(report_of(analyze_sources(resolved, options, settings)), folder)
