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
    from ..tasks.compare import compare_sources
    from ..tasks.presenting import report_of

    folder = output.folder("compare")
    output.publish(report_of(compare_sources(sources, tokens, options, settings)), folder)
