"""The leading words as a figure."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ...report.section import Plot
from ...report.style import COLOURS, GREY, Axes, can_draw, log_scale, name_rows
from ...report.table import shortened
from . import wording

if TYPE_CHECKING:
    from .result import Keywords

MOST_ROWS = 36
LONGEST_NAME = 18
LONGEST_WITH_GROUP = 26
ROW_HEIGHT = 0.2  # inches
WIDEST_RATIO = 1000  # an interval that goes further runs off the figure


def leading_words(result: "Keywords") -> Plot:
    words = [word for leaders in result.leading.values() for word in leaders][:MOST_ROWS]
    draw = _changes if result.kind == "trend" else _ratios
    return Plot(
        "keywords",
        _caption(result, words),
        lambda axes: draw(axes, result, words),
        height=1.2 + ROW_HEIGHT * len(words),
        layout={"left": 2.4 if len(result.groups) > 2 else 1.5, "top": 0.4},
    )


def _caption(result: "Keywords", words: Sequence[Any]) -> str:
    if result.kind == "trend":
        caption = (
            "The leading words. An arrow runs from a word's rate at the lower values of "
            f"{result.by} to its rate at the upper ones. Grey marks a change that is not clear."
        )
    elif result.unit is None:
        caption = "The words with the highest G², and the ratio of their rates."
    else:
        caption = (
            "The leading words: the ratio of their rates, with its 95% interval. A hollow mark "
            "is not clear, once the number of words is allowed for."
        )
    if not all(can_draw(word.word) for word in words):
        caption += " A word that the font lacks goes by its row in the table below."
    return caption


def _ratios(axes: Axes, result: "Keywords", words: Sequence[Any]) -> None:
    names = [group.name for group in result.groups]
    for row, word in enumerate(words):
        colour = COLOURS[names.index(word.group) % len(COLOURS)]
        if word.interval:
            axes.hlines(row, *np.clip(word.interval, 1e-300, 1e300), color=colour)
        face = colour if word.clear else "white"
        axes.plot(word.ratio, row, "o", color=colour, markerfacecolor=face, markersize=5)
    axes.axvline(1, color=GREY, linewidth=0.8)

    ratios = [1, *(word.ratio for word in words)]
    ends = np.clip(
        [end for word in words for end in word.interval or ()], 1 / WIDEST_RATIO, WIDEST_RATIO
    )
    axes.set_xlim(min([*ratios, *ends]) / 1.3, max([*ratios, *ends]) * 1.3)
    log_scale(axes, "x")
    if len(names) > 2:
        with_groups = [f"{word.word} ({shortened(word.group, 12)})" for word in words]
        name_rows(axes, with_groups, LONGEST_WITH_GROUP)
    else:
        name_rows(axes, [word.word for word in words], LONGEST_NAME)
    if result.kind == "pair":
        axes.set_xlabel(
            f"Rate in {_drawable(names[0])} over rate in {_drawable(names[1], 'other')}"
        )
    else:
        axes.set_xlabel("Rate in its group over rate in the rest")
    if len(names) == 2:
        for place, (name, colour) in enumerate(zip(names, COLOURS, strict=False), 1):
            label = f"Commoner in {_drawable(name, f'group {place}')}"
            axes.plot([], [], "o", color=colour, label=label)
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)


def _changes(axes: Axes, result: "Keywords", words: Sequence[Any]) -> None:
    rates = np.array([word.rates for word in words])
    floor = rates[rates > 0].min() / 2  # stands for a rate of 0
    for row, (word, (upper, lower)) in enumerate(zip(words, np.maximum(rates, floor), strict=True)):
        colour = COLOURS[0] if word.z > 0 else COLOURS[1]
        colour = colour if word.clear else GREY
        axes.hlines(row, lower, upper, color=colour)
        axes.plot(upper, row, ">" if upper > lower else "<", color=colour, markersize=6)
    axes.set_xlim(floor / 1.3, rates.max() * 1.3)
    log_scale(axes, "x")
    name_rows(axes, [word.word for word in words], LONGEST_NAME)
    axes.set_xlabel("Rate a million tokens")
    upper, lower = (wording.label(group, result) for group in result.groups)
    if can_draw(upper):
        axes.set_title(f"From {shortened(lower)} to {shortened(upper)}")


def _drawable(text: str, instead: str = "target") -> str:
    return shortened(text, LONGEST_NAME) if can_draw(text) else instead
