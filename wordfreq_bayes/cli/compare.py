import click

from ..settings import Settings
from ..sources.options import ReadOptions
from . import flags
from .output import Output


@click.command()
@click.argument("sources", nargs=-1, required=True, metavar="SOURCE SOURCE...")
@flags.report
@flags.reading
@flags.model
@click.option("--tokens", type=int, metavar="N", help="The common length.  [default: the shortest]")
def compare(
    sources: tuple[str, ...],
    tokens: int | None,
    settings: Settings,
    options: ReadOptions,
    output: Output,
) -> None:
    """Compare the ρ of texts at one length.

    ρ falls as a text grows, so longer texts are cut down by drawing tokens at random.
    """
    from ..comparison import compare_sources
    from ..report import write_report

    folder = output.folder("compare")
    comparison = compare_sources(sources, tokens, options, settings)
    page = folder and write_report(comparison, folder, figures=output.figures)
    output.show(comparison.to_dict, comparison._parts(), comparison.warnings, page)
