from dataclasses import replace

import click

from ..sources.options import ReadOptions
from . import flags
from .output import Output

PARTS = ("table1", "table2", "table3", "figures")


@click.command()
@click.argument("what", type=click.Choice([*PARTS, "all"]))
@flags.report
@flags.reading_the_novels
@flags.seed
@click.option("--quick", is_flag=True, help="Short chains and few samples, for a look in seconds.")
def reproduce(what: str, quick: bool, seed: int, options: ReadOptions, output: Output) -> None:
    """Set the paper's tables and figures beside ours.

    With `all`, each part gets its own folder below --out.
    """
    from ..features.paper import task
    from ..report.records import FORMAT

    folders = (
        {part: replace(output, out=output.out and output.out / part).folder(part) for part in PARTS}
        if what == "all"
        else {what: output.folder(what)}
    )
    reports = {}
    for part, folder in folders.items():
        reports[part] = task.reproduce(part, quick, seed, options)
        output.write(reports[part], folder)
    documents = {part: report.document() for part, report in reports.items()}
    whole = documents.get(what, {"format": FORMAT} | documents)
    output.show(list(reports.values()), folders.values(), lambda: whole)
