"""The paper's Figures 1 to 4, laid out as they are there."""

from collections.abc import Sequence
from functools import partial

from ...report import chain_plots
from ...report.section import Plot
from ...report.style import Axes
from .result import Panel

ROW_HEIGHT = 2.1  # inches
_CAPTIONS = {
    1: "Trace, histogram and progressive mean for ρ = 5, with n = 30 (left) and n = 100 (right).",
    2: "Trace and histogram for a regression with β = (3.5, −2.2) and n = 300.",
    3: "Trace and histogram for a regression with β = (1.5, −1, 0.4) and n = 300.",
    4: "Trace and histogram for Ulysses (left) and Don Quixote (right).",
}


def figure(number: int, panels: Sequence[Panel]) -> Plot:
    if number == 3:
        draw = partial(_in_rows, panels)
        rows = len(panels)
        columns = 2
    else:
        draw = partial(_in_columns, panels, titled=number != 2)
        rows = 3 if number == 1 else 2
        columns = len(panels)
    return Plot(
        name=f"figure{number}",
        caption=f"Figure {number}. {_CAPTIONS[number]}",
        draw=draw,
        height=ROW_HEIGHT * rows,
        layout={"rows": rows, "columns": columns, "top": 0.25},
    )


def _in_rows(panels: Sequence[Panel], *grid: Axes) -> None:
    for panel, left, right in zip(panels, grid[0::2], grid[1::2], strict=True):
        _draw(panel, left, right)


def _in_columns(panels: Sequence[Panel], *grid: Axes, titled: bool) -> None:
    for index, panel in enumerate(panels):
        column = grid[index :: len(panels)]
        _draw(panel, *column)
        if titled:
            column[0].set_title(panel.label)


def _draw(panel: Panel, trace: Axes, histogram: Axes, means: Axes | None = None) -> None:
    chain_plots.trace(trace, panel.draws, panel.parameter, panel.burn_in)
    chain_plots.histogram(histogram, panel.draws, panel.parameter, mark=("Truth", panel.truth))
    if means:
        chain_plots.running_means(means, panel.draws, panel.parameter)
