"""The look that all figures share: fit for print, and readable without colour vision."""

import math
from typing import Any, Literal

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

WIDTH, DPI = 6.4, 200  # inches: the text width of a journal's page
# Okabe and Ito's palette.
BLUE, RED, GREEN, ORANGE, PINK, SKY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#56B4E9",
)
COLOURS = (BLUE, RED, GREEN, ORANGE, PINK, SKY)
INK, GREY, PALE = "#222222", "#888888", "#C9DFEE"
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))

STYLE: dict[str, Any] = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.7,
    "axes.formatter.useoffset": False,
    "axes.titley": 1.0,  # placing it by itself would measure every tick label
    "lines.linewidth": 1.4,
    "lines.markersize": 3.5,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "text.parse_math": False,  # a title such as $x_1$ is the user's text
    "pdf.fonttype": 42,
    "svg.hashsalt": "wordfreq",
}
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def panels(
    figure: Figure, rows: int = 1, columns: int = 1, left: float = 0.8, top: float = 0.15
) -> list[Axes]:
    """Axes with margins fixed in inches. An automatic layout would draw everything twice."""
    width, height = figure.get_size_inches()
    right, bottom, gap_across, gap_down = 0.2, 0.52, 0.8, 0.5 + top
    each_width = (width - left - right - gap_across * (columns - 1)) / columns
    each_height = (height - top - bottom - gap_down * (rows - 1)) / rows
    margins = {
        "left": left / width,
        "right": 1 - right / width,
        "bottom": bottom / height,
        "top": 1 - top / height,
    }
    gaps = {"wspace": gap_across / each_width, "hspace": gap_down / each_height}
    return list(figure.subplots(rows, columns, squeeze=False, gridspec_kw=margins | gaps).flat)


def log_scale(axes: Axes, which: Literal["x", "y"]) -> None:
    """A logarithmic axis with plain labels. Call it once the data are drawn."""
    axes.set(**{f"{which}scale": "log"})
    axis = axes.xaxis if which == "x" else axes.yaxis
    low, high = axes.get_xlim() if which == "x" else axes.get_ylim()
    decades = math.log10(high) - math.log10(low)
    steps = (1,) if decades > 2 else (1, 2, 5) if decades > 0.7 else (1, 1.5, 2, 3, 4, 5, 7)
    axis.set_major_locator(LogLocator(subs=steps, numticks=10))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: _plain(value)))


def _plain(value: float) -> str:
    if 1e-3 <= value < 1e6:
        return f"{value:,g}"
    lead, power = f"{value:.1e}".split("e")
    return (
        ("" if lead == "1.0" else f"{float(lead):g}×")
        + "10"
        + str(int(power)).translate(_SUPERSCRIPT)
    )
