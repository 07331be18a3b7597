"""Several texts' intervals on one axis."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..table import shortened
from .bundle import Bundle
from .style import BLUE, RED

Estimate = tuple[float, float, float]  # the mean, then its interval


def add_intervals(
    bundle: Bundle, names: Sequence[str], series: Mapping[str, Sequence[Estimate]]
) -> None:
    """One row a text, and in it one interval from each of up to two series."""
    labels = [shortened(name) for name in names]
    with bundle.plot(
        "intervals",
        height=1.1 + 0.36 * len(names),
        left=0.3 + 0.08 * max(map(len, labels)),
        top=0.35,
    ) as axes:
        for at, (title, estimates) in enumerate(series.items()):
            mean, lower, upper = np.array(estimates).T
            rows = np.arange(len(names)) + 0.26 * (at - (len(series) - 1) / 2)
            axes.hlines(rows, lower, upper, color=(BLUE, RED)[at])
            axes.plot(mean, rows, "os"[at], color=(BLUE, RED)[at], label=title)
        axes.set_yticks(range(len(names)), labels)
        axes.set(ylim=(len(names) - 0.5, -0.5), xlabel="ρ, with its 95% interval")
        axes.grid(axis="x", linewidth=0.4, alpha=0.5)
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, borderaxespad=0.2)
