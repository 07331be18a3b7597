"""Plots that set texts, or groups of them, side by side."""

from collections.abc import Callable, Sequence
from itertools import cycle
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from ...report.section import Plot
from ...report.style import (
    BLUE,
    COLOURS,
    DASHES,
    GREY,
    INK,
    MARKERS,
    SHADED,
    Axes,
    faint_dots,
    log_scale,
)
from ...report.table import shortened
from ...system.files import safe_name
from ..common.richness import MEASURES
from ..common.wording import capitalised, nouns
from .wording import symbol

if TYPE_CHECKING:
    from .answers import Answer, Group, Trend
    from .result import Comparison

MOST_IN_LEGEND = 12
MOST_ROWS = 120
ROWS_AT_EACH_END = 25
# Its multiples spread evenly between 0 and 1, so dots in one row seldom cover each other.
GOLDEN_SHARE = 0.618

Ranked = TypeVar("Ranked")


def ranked(result: "Comparison") -> Plot:
    """Each text with its interval, from the highest down, and marked by its group."""
    texts = sorted(result.texts, key=lambda text: -text.mean)
    shown = _extremes(texts)
    by = result.by or ""
    is_marked = 0 < len(result.groups) <= len(COLOURS)

    def draw(axes: Axes) -> None:
        mean, lower, upper = np.array([(text.mean, *text.interval) for text in shown]).T
        kinds = [group.name for group in result.groups] if is_marked else [""]
        for kind, colour, marker in zip(kinds, COLOURS, MARKERS, strict=False):
            rows = np.flatnonzero([not is_marked or text.metadata[by] == kind for text in shown])
            axes.hlines(rows, lower[rows], upper[rows], color=colour, linewidth=1)
            axes.plot(mean[rows], rows, marker, color=colour, label=_in_a_legend(kind, 12))
        if is_marked:
            axes.legend(loc="lower right", title=shortened(by))

    caption = _captioned(f"From the highest {symbol(result)} to the lowest", len(texts))
    names = [text.title for text in shown]
    return _in_rows("intervals", caption, names, draw, symbol(result), row_height=0.33)


def in_order(groups: Sequence["Group"]) -> Sequence["Group"]:
    """A few stay in the order of their names, and many go from the highest down."""
    if len(groups) <= MOST_IN_LEGEND:
        return groups
    return sorted(groups, key=lambda group: -group.mean)


def by_group(result: "Comparison", answer: "Answer") -> Plot:
    groups = in_order(answer.groups)
    shown = _extremes(groups)
    measure = capitalised(MEASURES[answer.name].name)
    row_of = {group.name: row for row, group in enumerate(shown)}
    by = result.by or ""

    def draw(axes: Axes) -> None:
        members = [text for text in result.texts if text.metadata[by] in row_of]
        rows = np.array([row_of[text.metadata[by]] for text in members])
        scatter = (np.arange(len(rows)) * GOLDEN_SHARE % 1 - 0.5) / 2
        figures = [text.measures[answer.name] for text in members]
        axes.plot(figures, rows + scatter, "o", **faint_dots(len(members), GREY))
        mean, lower, upper = np.array([(group.mean, *group.interval) for group in shown]).T
        axes.hlines(range(len(shown)), lower, upper, color=BLUE, linewidth=2.2, zorder=3)
        axes.plot(mean, range(len(shown)), "D", color=BLUE, markersize=5, zorder=3)

    caption = _captioned(
        f"{measure}: each group's mean and its 95% interval in blue, over its members in grey",
        len(groups),
    )
    names = [group.name for group in shown]
    name = _named("groups", result, answer)
    return _in_rows(name, caption, names, draw, measure, row_height=0.5)


def along(result: "Comparison", answer: "Answer", trend: "Trend", place: int) -> Plot:
    measure = capitalised(MEASURES[answer.name].name)

    def draw(axes: Axes) -> None:
        lower, mean, upper = trend.band
        axes.fill_between(trend.values, lower, upper, **SHADED)
        axes.plot(trend.values, mean, color=BLUE)
        figures = [text.measures[answer.name] for text in result.texts]
        axes.plot(trend.texts, figures, "o", **faint_dots(len(figures), INK))
        axes.set(xlabel=shortened(trend.column, 60), ylabel=measure)

    caption = (
        f"{measure} by {trend.column}: each {nouns(result.items).source}, and the model's average "
        "with its 95% interval."
    )
    return Plot(_named(f"trend-{place}-{safe_name(trend.column)}", result, answer), caption, draw)


def _named(figure: str, result: "Comparison", answer: "Answer") -> str:
    return figure if answer.name == result.measure else f"{figure}-{answer.name}"


def measure_by_length(axes: Axes, result: "Comparison") -> None:
    for text, colour in zip(result.texts, cycle(COLOURS)):
        lengths = [float(point.tokens) for point in text.curve]
        lower, upper = np.array([point.interval for point in text.curve]).T
        axes.fill_between(lengths, lower, upper, color=colour, alpha=0.15, linewidth=0)
    _curves(axes, result, "mean", legend_place="upper right")
    axes.set(ylabel=symbol(result))


def vocabulary_by_length(axes: Axes, result: "Comparison") -> None:
    _curves(axes, result, "types", legend_place="upper left")
    axes.set(ylabel="Vocabulary (types)")


def _curves(axes: Axes, result: "Comparison", figure: str, legend_place: str) -> None:
    for text, colour, dashes in zip(result.texts, cycle(COLOURS), cycle(DASHES)):
        axes.plot(
            [float(point.tokens) for point in text.curve],
            [getattr(point, figure) for point in text.curve],
            color=colour,
            linestyle=dashes,
            marker="o",
            markevery=[-1],
            label=_in_a_legend(text.title),
        )
    compared = _in_a_legend("Length compared")
    axes.axvline(result.tokens or 1, color=GREY, linestyle=":", linewidth=1, label=compared)
    log_scale(axes, "x")
    if len(result.texts) <= MOST_IN_LEGEND:
        axes.legend(loc=legend_place)  # type: ignore[call-overload]
    axes.set(xlabel="Length in tokens")


def _in_a_legend(name: str, longest: int = 28) -> str:
    """With a space before it, because matplotlib hides a label that starts with "_"."""
    return f" {shortened(name, longest)}"


def _extremes(in_order: Sequence[Ranked]) -> Sequence[Ranked]:
    if len(in_order) <= MOST_ROWS:
        return in_order
    return [*in_order[:ROWS_AT_EACH_END], *in_order[-ROWS_AT_EACH_END:]]


def _captioned(caption: str, rows: int) -> str:
    if rows <= MOST_ROWS:
        return f"{caption}."
    return f"{caption}: the first and last {ROWS_AT_EACH_END} of {rows:,}."


def _in_rows(
    name: str,
    caption: str,
    names: Sequence[str],
    draw: Callable[[Axes], None],
    measure: str,
    row_height: float,
) -> Plot:
    """A figure with a row for each name. Many rows are set closer, in smaller type."""
    labels = [shortened(each, 30) for each in names]
    is_long = len(names) > MOST_IN_LEGEND
    font_size = 10.0
    letter_width = 0.078  # inches
    if is_long:
        font_size = 7.5
        letter_width = 0.062
        row_height = 0.135

    def framed(axes: Axes) -> None:
        draw(axes)
        axes.set_yticks(range(len(labels)), labels, fontsize=font_size)
        axes.set(ylim=(len(labels) - 0.4, -0.6), xlabel=f"{measure}, with its 95% interval")
        axes.tick_params(axis="y", length=0)
        axes.tick_params(axis="x", labeltop=len(labels) > 30)
        axes.grid(axis="both" if is_long else "x", linewidth=0.3, alpha=0.5)

    margins = {"left": 0.3 + letter_width * max(map(len, labels)), "top": 0.25}
    return Plot(name, caption, framed, height=0.9 + row_height * len(labels), layout=margins)
