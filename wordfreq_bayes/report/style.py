"""The colours, marks and scales of all figures: fit for print, and clear without colour vision."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

from .table import shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
else:
    Axes = Any  # so that describing a plot does not load matplotlib

# Okabe and Ito's palette.
BLUE = "#0072B2"
RED = "#D55E00"
COLOURS = (BLUE, RED, "#009E73", "#E69F00", "#CC79A7", "#56B4E9")
INK = "#222222"
GREY = "#888888"
PALE = "#C9DFEE"
SHADED: dict[str, Any] = {"color": PALE, "linewidth": 0}
MARKERS = "osD^vP"
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def log_scale(axes: Axes, which: Literal["x", "y"]) -> None:
    """A logarithmic axis with plain labels. Call it once the data are drawn."""
    from matplotlib.ticker import LogLocator, NullLocator

    axes.set(**{f"{which}scale": "log"})
    axis = axes.xaxis if which == "x" else axes.yaxis
    low, high = axes.get_xlim() if which == "x" else axes.get_ylim()
    decades = math.log10(high) - math.log10(low)
    axis.set_major_locator(LogLocator(subs=_ticks_in_a_decade(decades), numticks=10))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(_plain_label)


def _ticks_in_a_decade(decades: float) -> tuple[float, ...]:
    if decades > 2:
        return (1,)
    if decades > 0.7:
        return (1, 2, 5)
    return (1, 1.5, 2, 3, 4, 5, 7)


def _plain_label(value: float, _position: float) -> str:
    """Such as 1,000, 10⁷ or 2×10⁻⁴."""
    if 1e-3 <= value < 1e6:
        return f"{value:,g}"
    mantissa, exponent = f"{value:.1e}".split("e")
    power = "10" + str(int(exponent)).translate(_SUPERSCRIPT)
    if mantissa == "1.0":
        return power
    return f"{float(mantissa):g}×{power}"


def can_draw(text: str) -> bool:
    """Whether the font has these letters, and matplotlib sets them in the right order.

    That is so for the alphabets before Hebrew in Unicode, their extensions, and punctuation.
    """
    return all(character < "\u0590" or "\u1e00" <= character < "\u2100" for character in text)


def faint_dots(count: int, colour: str) -> dict[str, Any]:
    """The more dots there are the fainter each is, so that a crowd shows its density."""
    opacity = max(min(12 / count**0.6, 0.8), 0.1)
    return {"color": colour, "alpha": opacity, "markeredgewidth": 0, "rasterized": count > 2000}


def name_rows(axes: Axes, names: Sequence[str], longest: int) -> None:
    """From the top down. A name that the font lacks goes by the number of its row."""
    labels = [
        shortened(name, longest) if can_draw(name) else f"row {row}"
        for row, name in enumerate(names, 1)
    ]
    axes.set_yticks(range(len(names)), labels)
    axes.set_ylim(len(names) - 0.4, -0.6)
