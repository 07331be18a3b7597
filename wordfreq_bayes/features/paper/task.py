"""`reproduce`: one of the paper's tables, or its figures, beside ours."""

from ...report.section import Report
from ...settings import Settings
from ...sources.options import ReadOptions
from . import examples, studies
from . import sections as paper
from .options import PaperOptions


def reproduce(part: str, options: ReadOptions, asked: PaperOptions) -> Report:
    seed = asked.seed
    effort = studies.QUICK if asked.quick else studies.FULL
    if part == "table1":
        cells, sweep = (
            study(effort, seed, options.jobs) for study in (studies.table1, studies.sweep)
        )
        return paper.table1(cells, sweep, effort.protocol, seed)
    if part == "table2":
        return paper.table2(studies.table2(effort, seed, options.jobs), effort.protocol, seed)
    if part == "table3":
        return paper.table3(examples.table3(options, Settings(seed=seed)))
    return paper.figures(*examples.figures(effort, options, seed), effort.protocol, seed)
