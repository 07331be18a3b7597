"""The figures of a batch."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...counts import Floats
from ...report.section import Plot
from ...report.style import BLUE, PALE, RED, Axes, faint_dots, log_scale
from ...report.table import shortened

Estimate = tuple[float, float, float]  # the mean, then its interval
_SERIES_LOOKS = ((BLUE, "o"), (RED, "s"))
SERIES_GAP = 0.26  # of a row's height
# Values that span more than this ratio get a logarithmic axis.
WIDE_RATIO = 5


def intervals(caption: str, names: Sequence[str], series: Mapping[str, Sequence[Estimate]]) -> Plot:
    """One row a text, and in it one interval from each of up to two series."""
    labels = [shortened(name) for name in names]

    def draw(axes: Axes) -> None:
        for place, (title, estimates) in enumerate(series.items()):
            colour, marker = _SERIES_LOOKS[place]
            mean, lower, upper = np.array(estimates, dtype=float).T
            rows = np.arange(len(names)) + SERIES_GAP * (place - (len(series) - 1) / 2)
            axes.hlines(rows, lower, upper, color=colour)
            axes.plot(mean, rows, marker, color=colour, label=title)
        axes.set_yticks(range(len(names)), labels)
        axes.set(ylim=(len(names) - 0.5, -0.5), xlabel="ρ, with its 95% interval")
        axes.grid(axis="x", linewidth=0.4, alpha=0.5)
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, borderaxespad=0.2)

    margins = {"left": 0.3 + 0.086 * max(map(len, labels)), "top": 0.35}
    return Plot("intervals", caption, draw, height=1.1 + 0.36 * len(names), layout=margins)


def distribution(axes: Axes, rho: Floats, noun: str) -> None:
    bins = min(max(len(rho) // 5, 10), 60)
    if _is_wide(rho):
        heights, edges = np.histogram(rho, np.geomspace(rho.min(), rho.max(), bins + 1))
    else:
        heights, edges = np.histogram(rho, bins)
    axes.stairs(heights, edges, fill=True, facecolor=PALE, edgecolor=BLUE, linewidth=0.8)
    if _is_wide(rho):
        log_scale(axes, "x")
    axes.set(xlabel="ρ", ylabel=f"{noun.capitalize()}s")


def by_length(axes: Axes, tokens: Floats, rho: Floats) -> None:
    axes.plot(tokens, rho, "o", **faint_dots(len(rho), BLUE))
    log_scale(axes, "x")
    if _is_wide(rho):
        log_scale(axes, "y")
    axes.set(xlabel="Length in tokens", ylabel="ρ")


def _is_wide(rho: Floats) -> bool:
    return bool(rho.max() > WIDE_RATIO * rho.min())
