import click

from ..settings import Settings
from ..sources.options import ReadOptions
from . import flags
from .output import Output


@click.command()
@click.argument("source")
@flags.report
@flags.reading
@flags.model_and_sampler
def analyze(source: str, settings: Settings, options: ReadOptions, output: Output) -> None:
    """Fit one text or table of counts, and write a report.

    SOURCE is a novel (ulysses, don-quixote, moby-dick, war-and-peace, les-miserables), a Gutenberg
    book (pg:2701), a file, a folder, or - for standard input.
    """
    from ..analysis import analyze_source
    from ..report import write_report
    from ..sources.read import source_name

    folder = output.folder(source_name(source))
    analysis = analyze_source(source, options, settings)
    page = folder and write_report(analysis, folder, figures=output.figures)
    output.show(analysis.to_dict, analysis._parts(), analysis.warnings, page)
