"""Plots that set many texts side by side."""

from collections.abc import Callable, Mapping, Sequence, Sized
from itertools import cycle
from typing import Any, TypeVar

import numpy as np

from ...counts import Floats
from ...report.section import Plot
from ...report.style import (
    BLUE,
    COLOURS,
    DASHES,
    GREY,
    INK,
    MARKERS,
    PALE,
    RED,
    SHADED,
    Axes,
    log_scale,
)
from ...report.table import shortened
from ..common.wording import symbol
from .result import ComparisonRecord, Group, Trend

MOST_IN_LEGEND = 12
MOST_ROWS, ENDS = 120, 25

Ranked = TypeVar("Ranked")
Estimate = tuple[float, float, float]  # the mean, then its interval


def intervals(caption: str, names: Sequence[str], series: Mapping[str, Sequence[Estimate]]) -> Plot:
    """One row a text, and in it one interval from each of up to two series."""
    labels = [shortened(name) for name in names]

    def draw(axes: Axes) -> None:
        for at, (title, estimates) in enumerate(series.items()):
            mean, lower, upper = np.array(estimates, dtype=float).T
            rows = np.arange(len(names)) + 0.26 * (at - (len(series) - 1) / 2)
            axes.hlines(rows, lower, upper, color=(BLUE, RED)[at])
            axes.plot(mean, rows, "os"[at], color=(BLUE, RED)[at], label=title)
        axes.set_yticks(range(len(names)), labels)
        axes.set(ylim=(len(names) - 0.5, -0.5), xlabel="ρ, with its 95% interval")
        axes.grid(axis="x", linewidth=0.4, alpha=0.5)
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, borderaxespad=0.2)

    margins = {"left": 0.3 + 0.086 * max(map(len, labels)), "top": 0.35}
    return Plot("intervals", caption, draw, 1.1 + 0.36 * len(names), margins)


def ranked(comparison: ComparisonRecord) -> Plot:
    """Each text with its interval, from the highest down, and marked by its group."""
    texts = sorted(comparison.texts, key=lambda text: -text.mean)
    shown, by = _extremes(texts), comparison.by or ""
    kinds = (
        [g.name for g in comparison.groups] if 0 < len(comparison.groups) <= len(COLOURS) else []
    )

    def draw(axes: Axes) -> None:
        mean, lower, upper = np.array([(text.mean, *text.interval) for text in shown]).T
        for kind, colour, marker in zip(kinds or [""], COLOURS, MARKERS, strict=False):
            rows = np.flatnonzero([not kinds or text.metadata[by] == kind for text in shown])
            axes.hlines(rows, lower[rows], upper[rows], color=colour, linewidth=1)
            axes.plot(mean[rows], rows, marker, color=colour, label=f" {shortened(kind, 12)}")
        if kinds:
            axes.legend(loc="lower right", title=shortened(by))

    caption = f"From the highest {symbol(comparison)} to the lowest" + _of_all(shown, texts)
    return _in_rows("intervals", caption, [text.title for text in shown], draw, symbol(comparison))


def by_group(comparison: ComparisonRecord, groups: Sequence[Group]) -> Plot:
    shown = _extremes(groups)

    def draw(axes: Axes) -> None:
        row_of = {group.name: row for row, group in enumerate(shown)}
        placed = ((t.mean, row_of.get(t.metadata[comparison.by or ""])) for t in comparison.texts)
        rho, rows = np.array([place for place in placed if place[1] is not None]).T
        scatter = (np.arange(len(rows)) * 0.618 % 1 - 0.5) * 0.5
        axes.plot(rho, rows + scatter, "o", **_dots(len(rho), GREY))
        mean, lower, upper = np.array([(group.mean, *group.interval) for group in shown]).T
        axes.hlines(range(len(shown)), lower, upper, color=BLUE, linewidth=2.2, zorder=3)
        axes.plot(mean, range(len(shown)), "D", color=BLUE, markersize=5, zorder=3)

    caption = "Each group's mean and its 95% interval in blue, over its members in grey" + _of_all(
        shown, groups
    )
    return _in_rows(
        "groups", caption, [group.name for group in shown], draw, symbol(comparison), 0.5
    )


def _extremes(ranked: Sequence[Ranked]) -> Sequence[Ranked]:
    return ranked if len(ranked) <= MOST_ROWS else [*ranked[:ENDS], *ranked[-ENDS:]]


def _of_all(shown: Sized, everything: Sized) -> str:
    return (
        "."
        if len(shown) == len(everything)
        else f": the first and last {ENDS} of {len(everything):,}."
    )


def _in_rows(
    name: str,
    caption: str,
    names: Sequence[str],
    draw: Callable[[Axes], None],
    measure: str,
    roomy: float = 0.33,
) -> Plot:
    labels, is_long = [shortened(each, 30) for each in names], len(names) > MOST_IN_LEGEND

    def framed(axes: Axes) -> None:
        draw(axes)
        axes.set_yticks(range(len(labels)), labels, fontsize=7.5 if is_long else 10)
        axes.set(ylim=(len(labels) - 0.4, -0.6), xlabel=f"{measure}, with its 95% interval")
        axes.tick_params(axis="y", length=0)
        axes.tick_params(axis="x", labeltop=len(labels) > 30)
        axes.grid(axis="both" if is_long else "x", linewidth=0.3, alpha=0.5)

    left = 0.3 + (0.062 if is_long else 0.078) * max(map(len, labels))
    height = 0.9 + (0.135 if is_long else roomy) * len(labels)
    return Plot(name, caption, framed, height, {"left": left, "top": 0.25})


def trend(axes: Axes, comparison: ComparisonRecord, along: Trend) -> None:
    lower, mean, upper = along.band
    axes.fill_between(along.values, lower, upper, **SHADED)
    axes.plot(along.values, mean, color=BLUE)
    rho = [text.mean for text in comparison.texts]
    axes.plot(along.texts, rho, "o", **_dots(len(rho), INK))
    axes.set(xlabel=shortened(along.column, 60), ylabel=symbol(comparison))


def _dots(count: int, colour: str) -> dict[str, Any]:
    faintness = max(min(12 / count**0.6, 0.8), 0.1)
    return {"color": colour, "alpha": faintness, "markeredgewidth": 0, "rasterized": count > 2000}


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
    lines.append(axes.axvline(comparison.tokens or 1, color=GREY, linestyle=":", linewidth=1))
    log_scale(axes, "x")
    if len(comparison.texts) <= MOST_IN_LEGEND:
        # Labels are passed by hand: matplotlib would hide a name that starts with "_".
        labels = [
            *(f" {shortened(text.title)}" for text in comparison.texts),
            " Length compared",
        ]
        axes.legend(lines, labels, loc="upper right" if field == "mean" else "upper left")
    axes.set(xlabel="Length in tokens", ylabel=title)


def distribution(axes: Axes, rho: Floats, noun: str) -> None:
    bins = min(max(len(rho) // 5, 10), 60)
    spaced = np.geomspace(rho.min(), rho.max(), bins + 1) if _is_wide(rho) else bins
    heights, edges = np.histogram(rho, spaced)
    axes.stairs(heights, edges, fill=True, facecolor=PALE, edgecolor=BLUE, linewidth=0.8)
    if _is_wide(rho):
        log_scale(axes, "x")
    axes.set(xlabel="ρ", ylabel=f"{noun.capitalize()}s")


def by_length(axes: Axes, tokens: Floats, rho: Floats) -> None:
    axes.plot(tokens, rho, "o", **_dots(len(rho), BLUE))
    log_scale(axes, "x")
    if _is_wide(rho):
        log_scale(axes, "y")
    axes.set(xlabel="Length in tokens", ylabel="ρ")


def _is_wide(rho: Floats) -> bool:
    return bool(rho.max() > 5 * rho.min())
