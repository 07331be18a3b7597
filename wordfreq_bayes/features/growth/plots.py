"""Plots of a vocabulary: its words by rank, and its growth."""

import numpy as np

from ...report.style import BLUE, INK, RED, SHADED, Axes
from ...report.table import shortened
from .result import GrowthRecord


def growth(axes: Axes, result: GrowthRecord) -> None:
    lengths, lower, middle, upper = result.band
    tokens, types = np.array([(0, 0), *((p.tokens, p.types) for p in result.curve)], float).T
    axes.plot(tokens, types, color=INK, linewidth=1.8, label="Observed")
    axes.plot(lengths, middle, "--", color=BLUE, label="Forecast")
    axes.fill_between(lengths, lower, upper, label="95% band", **SHADED)
    if sequel := result.next:
        reach = np.abs(np.array(sequel.interval) - sequel.types)[:, None]
        axes.errorbar(
            sequel.tokens, sequel.types, reach, fmt="s", color=RED, label="With a new work"
        )
    items = result.source["items"]
    axes.locator_params(nbins=5)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:,.0f}")
    axes.legend(loc="lower right")
    across = "Length in tokens" if items == "words" else "Total count"
    axes.set(
        xlabel=across, ylabel=f"Distinct {shortened(items, 14)}", xlim=(0, None), ylim=(0, None)
    )
