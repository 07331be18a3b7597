"""The look that all figures share: fit for print, and readable without colour vision."""

import math
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
else:
    Axes = Any  # so that describing a plot does not load matplotlib

WIDTH, DPI = 6.4, 200  # inches: the text width of a journal's page
# Okabe and Ito's palette.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9")
BLUE, RED = COLOURS[:2]
INK, GREY, PALE = "#222222", "#888888", "#C9DFEE"
SHADED: dict[str, Any] = {"color": PALE, "linewidth": 0}
MARKERS = "osD^vP"
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))

STYLE: dict[str, Any] = {
    "font.size": 10,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.7,
    "axes.formatter.useoffset": False,
    "axes.titley": 1.0,  # placing it by itself would measure every tick label
    "lines.linewidth": 1.4,
    "lines.markersize": 3.5,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "text.parse_math": False,  # a title such as $x_1$ is the user's text
    "pdf.fonttype": 42,
    "svg.hashsalt": "wordfreq",
}
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def log_scale(axes: Axes, which: Literal["x", "y"]) -> None:
    """A logarithmic axis with plain labels. Call it once the data are drawn."""
    from matplotlib.ticker import LogLocator, NullLocator

    axes.set(**{f"{which}scale": "log"})
    axis = axes.xaxis if which == "x" else axes.yaxis
    low, high = axes.get_xlim() if which == "x" else axes.get_ylim()
    decades = math.log10(high) - math.log10(low)
    steps = (1,) if decades > 2 else (1, 2, 5) if decades > 0.7 else (1, 1.5, 2, 3, 4, 5, 7)
    axis.set_major_locator(LogLocator(subs=steps, numticks=10))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(lambda value, _: _plain(value))


def can_draw(text: str) -> bool:
    """Whether the font has these letters, and matplotlib sets them in the right order."""
    return all(character < "\u0590" or "\u1e00" <= character < "\u2100" for character in text)


def _plain(value: float) -> str:
    if 1e-3 <= value < 1e6:
        return f"{value:,g}"
    lead, power = f"{value:.1e}".split("e")
    times = "" if lead == "1.0" else f"{float(lead):g}×"
    return f"{times}10{str(int(power)).translate(_SUPERSCRIPT)}"
