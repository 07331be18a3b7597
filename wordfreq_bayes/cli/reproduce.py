from dataclasses import replace

import click

from ..settings import Settings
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
    from ..paper import claims, examples, findings, studies
    from ..records import FORMAT
    from ..report.bundle import Bundle
    from ..report.paper import add_reproduction

    effort = studies.QUICK if quick else studies.FULL
    makers = {
        "table1": lambda: claims.table1(studies.table1(effort, seed, options.jobs), effort, seed),
        "table2": lambda: claims.table2(studies.table2(effort, seed, options.jobs), effort, seed),
        "table3": lambda: findings.table3(examples.table3(options, Settings(seed=seed))),
        "figures": lambda: findings.figures(*examples.figures(effort, options, seed), effort, seed),
    }
    if what == "all":
        folders = {
            part: replace(output, out=output.out and output.out / part).folder(part)
            for part in PARTS
        }
    else:
        folders = {what: output.folder(what)}

    made, pages = {}, []
    for part, folder in folders.items():
        made[part] = makers[part]()
        if folder:
            bundle = Bundle(output.figures, embed=False)
            add_reproduction(bundle, made[part])
            pages.append(bundle.write(folder))
    documents = {part: found.to_dict() for part, found in made.items()}
    output.show(
        lambda: documents.get(what, {"format": FORMAT} | documents),
        [piece for found in made.values() for piece in found.parts()],
        dict.fromkeys(warning for found in made.values() for warning in found.warnings),
        *pages,
    )
