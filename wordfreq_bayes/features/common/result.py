"""What every result can do: show itself, draw its figures, and be written as a report."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ...errors import UsageError, with_keywords
from ...report.section import Report
from ...report.table import Table
from ...report.terminal import as_html, as_text
from ...settings import FIGURE_FORMATS, require_choice, require_type

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Presented(ABC):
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
        name = next(iter(plots)) if name is None else name
        if not isinstance(name, str) or name not in plots:
            raise UsageError(f"There is no figure {name!r}. Choose from {', '.join(plots)}.")
        return drawn(plots[name])

    def __repr__(self) -> str:
        return as_text(self._brief())

    def _repr_html_(self) -> str:
        return as_html(self._brief())

    def _brief(self) -> list[str | Table]:
        report = self._describe()
        warnings = (*report.warnings, *report.notes)
        return [*report.brief(), *(f"Warning: {with_keywords(warning)}" for warning in warnings)]


def report_of(result: Presented) -> Report:
    return result._describe()


def write_report(
    result: Presented, folder: str | os.PathLike, *, figures: Sequence[str] = ()
) -> Path:
    """Write a result's report: one page, and beside it the figures, tables and data.

    Parameters
    ----------
    result
        What `analyze`, `compare`, `growth`, `regress` or `batch` returned.
    folder
        Where to write. An earlier report there is replaced; your own files never are.
    figures
        Formats for the figures besides PNG: "pdf", "svg" or both.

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
    return write_page(report_of(result), Path(folder), figure_formats(figures))


def figure_formats(figures: object) -> tuple[str, ...]:
    several = isinstance(figures, Iterable) and not isinstance(figures, str)
    formats = tuple(figures) if several else (figures,)  # type: ignore[arg-type]
    for extension in formats:
        require_choice("--figures", extension, FIGURE_FORMATS)
    return tuple(map(str, formats))
