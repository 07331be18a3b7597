import click

from ..sources.options import ReadOptions
from . import flags
from .flags import option
from .output import Output


@click.command()
@flags.sources
@flags.report
@flags.reading
@flags.seed
@option("--at", type=int, multiple=True, help="A total length.  [default: 2, 4 and 10 times this]")
@option("--next", "next_work", type=int, help="The length of a new work by the same author.")
def growth(
    sources: tuple[str, ...], at: tuple[int, ...], next_work: int | None, seed: int,
    options: ReadOptions, output: Output,
) -> None:  # fmt: skip
    """Forecast how many new words more text would bring.

    SOURCE is anything that `analyze` takes. Several make one corpus, in the order given.
    """
    from ..features.common.result import report_of
    from ..features.growth.task import growth_of_sources
    from ..sources.resolve import name_of, resolve

    resolved = resolve(sources)
    folder = output.folder(f"{name_of(resolved)}-growth")
    output.publish(report_of(growth_of_sources(resolved, at, next_work, options, seed)), folder)
