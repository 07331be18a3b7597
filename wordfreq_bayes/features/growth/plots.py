"""The plot of a vocabulary's growth."""

from typing import TYPE_CHECKING

import numpy as np

from ...report.style import BLUE, INK, RED, SHADED, Axes
from ...report.table import shortened

if TYPE_CHECKING:
    from .result import Growth


def growth(axes: Axes, result: "Growth") -> None:
    tokens = np.array([0, *(point.tokens for point in result.curve)], dtype=float)
    types = np.array([0, *(point.types for point in result.curve)], dtype=float)
    axes.plot(tokens, types, color=INK, linewidth=1.8, label="Observed")

    lengths, lower, middle, upper = result.band
    axes.plot(lengths, middle, "--", color=BLUE, label="Forecast")
    axes.fill_between(lengths, lower, upper, label="95% band", **SHADED)
    if sequel := result.next:
        low, high = sequel.interval
        reach = [[sequel.types - low], [high - sequel.types]]
        axes.errorbar(
            sequel.tokens, sequel.types, reach, fmt="s", color=RED, label="With a new work"
        )

    axes.locator_params(nbins=5)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:,.0f}")
    axes.legend(loc="lower right")
    items = result.source["items"]
    axes.set(
        xlabel="Length in tokens" if items == "words" else "Total count",
        ylabel=f"Distinct {shortened(items, 14)}",
        xlim=(0, None),
        ylim=(0, None),
    )
