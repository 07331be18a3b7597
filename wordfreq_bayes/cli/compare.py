from typing import Any

import click

from ..settings import MEASURES, METHODS, Settings
from ..sources.options import ReadOptions
from . import flags
from .flags import choice, option
from .output import Output


@click.command()
@flags.sources
@flags.report
@flags.reading
@flags.model
@option(
    "--tokens", type=int, help="The common length.  [default: the shortest; for a corpus, 10,000]"
)
@choice("--method", METHODS, "Windows of running text, thinning of word lists, or whole samples.")
@choice("--measure", MEASURES, "What is compared.")
@option("--metadata", metavar="FILE", help="A table with a row for each text.")
@option("--name-column", metavar="NAME", help="Its column of file names, instead of the guess.")
@option("--by", metavar="COLUMN", help="Compare the groups in this column of the metadata.")
@option("--formula", help="The model for groups, such as '~ period + (1 | author)'.")
@flags.scheduler
def compare(
    sources: tuple[str, ...], settings: Settings, options: ReadOptions, output: Output, **asked: Any
) -> None:
    """Compare the ρ of texts, or of groups of texts, at one length.

    Name two or more sources. Or name one folder, archive or table of documents, of which each file
    or row is then a text; run it again to resume.
    """
    from ..features.common.result import report_of
    from ..features.compare.task import Plan, compare_sources

    folder = output.folder("compare")
    result = compare_sources(sources, options, settings, Plan(folder, **asked))
    output.publish(report_of(result), folder)
