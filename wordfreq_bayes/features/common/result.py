"""What every result can do: show itself, draw its figures, and be written as a report."""

import os
from abc import ABC, abstractmethod
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from ...errors import UsageError
from ...options import FOLDER, Option, Options, group
from ...report.repeats import said_once
from ...report.section import Report
from ...report.table import Table
from ...report.terminal import as_html, as_text
from ...settings import require_type
from ...sources.options import ReadOptions
from .library import declared_by, in_keywords, naming_keywords, takes
from .options import ReportOptions

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_FOLDER = Option("folder", "--out", None, "Where a report is written.", FOLDER)


class Presented(ABC):
    """The base of every result."""

    _declared: ClassVar[type[Options]]  # those that its warnings may name

    @abstractmethod
    def _describe(self) -> Report: ...

    def plot(self, name: str | None = None) -> "Figure":
        """Draw one figure of the report.

        Parameters
        ----------
        name
            The figure's file name in the report, less its ending. By default the first figure.
            A wrong name gives an error that lists them all.

        Returns
        -------
        matplotlib.figure.Figure
            A notebook shows it. ``figure.axes`` can be changed, and ``figure.savefig`` saves it.

        Examples
        --------
        >>> wb.analyze("moby-dick").plot("survival").savefig("survival.pdf")
        """
        from ...report.figure import drawn

        plots = {plot.name: plot for plot in self._describe().plots()}
        if not plots:
            raise UsageError("This result has nothing to draw.")
        if name is None:
            name = next(iter(plots))
        if not isinstance(name, str) or name not in plots:
            raise UsageError(f"There is no figure {name!r}. Choose from {', '.join(plots)}.")
        return drawn(plots[name])

    def __repr__(self) -> str:
        return as_text(self._brief())

    def _repr_html_(self) -> str:
        return as_html(self._brief())

    def _brief(self) -> list[str | Table]:
        report = self._describe()
        options = declared_by(self._declared, ReadOptions)
        parts = report.brief()
        for warning in said_once([*report.warnings, *report.notes]):
            parts.append(f"Warning: {in_keywords(warning, options)}")
        return parts


def report_of(result: Presented) -> Report:
    return result._describe()


@takes(report=group(ReportOptions, "figures"))
def write_report(result: Presented, folder: str | os.PathLike, *, report: ReportOptions) -> Path:
    """Write a result's report: one page, and beside it the figures, tables and data.

    Parameters
    ----------
    result
        What `analyze`, `compare`, `keywords` or the like returned.
    folder
        Where to write. An earlier report there is replaced; your own files never are.

    Returns
    -------
    pathlib.Path
        The path of the page.

    Examples
    --------
    >>> wb.write_report(wb.analyze("moby-dick"), "reports/whale", figures=["pdf"]).name
    'index.html'
    """
    from ...report.page import write_page

    if not isinstance(result, Presented):
        raise UsageError("write_report takes the result of analyze, compare or the like.")
    require_type("folder", folder, str | os.PathLike, "a path")
    with naming_keywords([_FOLDER]):
        return write_page(report_of(result), Path(folder), report.figures)
