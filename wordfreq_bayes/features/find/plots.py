"""A word's rate by group or along a number, and where in each text it falls."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ...report.section import Plot
from ...report.style import BLUE, GREY, INK, Axes, can_draw, faint_dots, name_rows
from ...report.table import shortened
from ..common.words.evidence import PER_MILLION

if TYPE_CHECKING:
    from .result import Occurrences, Rate

MOST_ROWS = 40
ROW_HEIGHT = 0.22  # inches
LONGEST_NAME = 20
MARKS_A_ROW = 1000
RATE = "Rate a million tokens"


def rates(result: "Occurrences") -> Plot | None:
    if not result.groups:
        return None
    if result.along is not None:
        caption = (
            f"The rate along {result.by}. Each grey dot is a text, and each blue one a period with "
            "its 95% interval. The highest dots may lie above the figure."
        )
        return Plot("rates", caption, partial(_along, result=result))
    groups = result.groups
    caption = f"The rate by {result.by}, with its 95% interval."
    if len(groups) > MOST_ROWS:
        groups = tuple(sorted(groups, key=lambda group: -group.rate)[:MOST_ROWS])
        caption += f" These are the {MOST_ROWS} highest."
    height = 1.1 + ROW_HEIGHT * len(groups)
    return Plot("rates", caption, partial(_by_group, groups=groups), height, {"left": 1.9})


def places(result: "Occurrences") -> Plot | None:
    if not any(map(len, result.places.values())):
        return None
    caption = "Where the matches fall, from the start of a text to its end."
    if len(result.places) < len(result.texts):
        caption += f" These are the {len(result.places)} texts that have most."
    if not result.lines:
        caption += " With no text at hand, a place may be off by up to a thousand tokens."
    height = 1.1 + ROW_HEIGHT * len(result.places)
    return Plot("places", caption, partial(_places, result=result), height, {"left": 1.9})


def _by_group(axes: Axes, groups: Sequence["Rate"]) -> None:
    for row, group in enumerate(groups):
        if group.interval:
            axes.hlines(row, *group.interval, color=BLUE)
        axes.plot(group.rate, row, "o", color=BLUE, markersize=5, clip_on=False)
    axes.set_xlim(0, _ceiling(groups))
    axes.locator_params(axis="x", nbins=5)
    axes.xaxis.set_major_formatter("{x:,g}")
    axes.set_xlabel(RATE)
    name_rows(axes, [group.name for group in groups], LONGEST_NAME)


def _along(axes: Axes, result: "Occurrences") -> None:
    assert result.along is not None
    own_rates = [PER_MILLION * text.count / max(text.tokens, 1) for text in result.texts]
    axes.plot(result.along, own_rates, "o", **faint_dots(len(own_rates), GREY))
    middles = [np.mean(group.span or ()) for group in result.groups]
    axes.plot(middles, [group.rate for group in result.groups], "o-", color=BLUE, markersize=5)
    for middle, group in zip(middles, result.groups, strict=True):
        if group.interval:
            axes.vlines(middle, *group.interval, color=BLUE)
    axes.set_ylim(0, _ceiling(result.groups))
    axes.yaxis.set_major_formatter("{x:,g}")
    column = str(result.by)
    axes.set(xlabel=shortened(column, 40) if can_draw(column) else "Value", ylabel=RATE)


def _ceiling(groups: Sequence["Rate"]) -> float:
    """The wide interval of a tiny group must not flatten the others."""
    highest_rate = max(group.rate for group in groups)
    highest_end = max(group.interval[1] if group.interval else group.rate for group in groups)
    return 1.05 * min(highest_end, 3 * highest_rate) or 1


def _places(axes: Axes, result: "Occurrences") -> None:
    for row, shares in enumerate(result.places.values()):
        marks = 100 * np.unique(np.round(shares * MARKS_A_ROW)) / MARKS_A_ROW
        axes.hlines(row, 0, 100, color=GREY, linewidth=0.4)
        axes.vlines(marks, row - 0.35, row + 0.35, color=INK, linewidth=0.5, clip_on=False)
    axes.set(xlim=(0, 100), xlabel="Per cent of the way through the text")
    name_rows(axes, list(result.places), LONGEST_NAME)
