"""Plots that set many texts side by side."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np

from ...counts import Floats
from ...results.comparison import ComparisonRecord
from ..section import Plot
from ..table import shortened
from .style import BLUE, COLOURS, DASHES, GREY, PALE, RED, Axes, log_scale

MOST_IN_LEGEND = 12

Estimate = tuple[float, float, float]  # the mean, then its interval


def intervals(caption: str, names: Sequence[str], series: Mapping[str, Sequence[Estimate]]) -> Plot:
    """One row a text, and in it one interval from each of up to two series."""
    labels = [shortened(name) for name in names]

    def draw(axes: Axes) -> None:
        for at, (title, estimates) in enumerate(series.items()):
            mean, lower, upper = np.array(estimates).T
            rows = np.arange(len(names)) + 0.26 * (at - (len(series) - 1) / 2)
            axes.hlines(rows, lower, upper, color=(BLUE, RED)[at])
            axes.plot(mean, rows, "os"[at], color=(BLUE, RED)[at], label=title)
        axes.set_yticks(range(len(names)), labels)
        axes.set(ylim=(len(names) - 0.5, -0.5), xlabel="ρ, with its 95% interval")
        axes.grid(axis="x", linewidth=0.4, alpha=0.5)
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, borderaxespad=0.2)

    margins = {"left": 0.3 + 0.08 * max(map(len, labels)), "top": 0.35}
    return Plot("intervals", caption, draw, 1.1 + 0.36 * len(names), margins)


def curves(axes: Axes, comparison: ComparisonRecord, field: str, title: str) -> None:
    lines = []
    for text, colour, dashes in zip(comparison.texts, cycle(COLOURS), cycle(DASHES)):
        lengths = [float(point.tokens) for point in text.curve]
        values = [getattr(point, field) for point in text.curve]
        lines += axes.plot(
            lengths, values, color=colour, linestyle=dashes, marker="o", markevery=[-1]
        )
        if field == "mean":
            lower, upper = np.array([point.interval for point in text.curve]).T
            axes.fill_between(lengths, lower, upper, color=colour, alpha=0.15, linewidth=0)
    lines.append(axes.axvline(comparison.tokens, color=GREY, linestyle=":", linewidth=1))
    log_scale(axes, "x")
    if len(comparison.texts) <= MOST_IN_LEGEND:
        # Labels are passed by hand: matplotlib would hide a name that starts with "_".
        labels = [
            *(f" {shortened(text.name)}" for text in comparison.texts),
            " Length compared",
        ]
        axes.legend(lines, labels, loc="upper right" if field == "mean" else "upper left")
    axes.set(xlabel="Length in tokens", ylabel=title)


def distribution(axes: Axes, rho: Floats) -> None:
    bins = min(max(len(rho) // 5, 10), 60)
    spaced = np.geomspace(rho.min(), rho.max(), bins + 1) if _is_wide(rho) else bins
    heights, edges = np.histogram(rho, spaced)
    axes.stairs(heights, edges, fill=True, facecolor=PALE, edgecolor=BLUE, linewidth=0.8)
    if _is_wide(rho):
        log_scale(axes, "x")
    axes.set(xlabel="ρ", ylabel="Texts")


def by_length(axes: Axes, tokens: Floats, rho: Floats) -> None:
    faintness, many = max(min(30 / len(rho) ** 0.6, 0.9), 0.1), len(rho) > 2000
    axes.plot(tokens, rho, "o", color=BLUE, alpha=faintness, markeredgewidth=0, rasterized=many)
    log_scale(axes, "x")
    if _is_wide(rho):
        log_scale(axes, "y")
    axes.set(xlabel="Length in tokens", ylabel="ρ")


def _is_wide(rho: Floats) -> bool:
    return bool(rho.max() > 5 * rho.min())
