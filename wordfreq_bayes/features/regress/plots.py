"""Plots of a regression."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ...report.style import BLUE, INK, PALE, Axes, log_scale
from ...report.table import shortened
from .curves import Curve

if TYPE_CHECKING:
    from .result import Along, PredictiveCheck

# The characters that fit under a plot: in its label, and in all of its levels together.
LABEL_WIDTH = 60
LEVELS_WIDTH = 64
SHORTEST_LEVEL = 4


def effect(axes: Axes, curve: Curve, label: str) -> None:
    _, lower, median, upper, _ = curve.heights
    if isinstance(curve.values, list):
        places = np.arange(len(curve.values))
        axes.vlines(places, lower, upper, color=BLUE)
        axes.plot(places, median, "o", color=BLUE)
        _name_levels(axes, curve.values)
    else:
        axes.fill_between(curve.values, lower, upper, color=PALE, linewidth=0)
        axes.plot(curve.values, median, color=BLUE)
    spans_a_decade = upper.max() > 10 * lower.min()
    if spans_a_decade:
        log_scale(axes, "y")
    axes.set(xlabel=shortened(curve.regressor, LABEL_WIDTH), ylabel=label)


def predictive_check(axes: Axes, check: PredictiveCheck) -> None:
    places = np.arange(len(check.classes))
    axes.bar(check.classes, check.predicted, width=0.6, color=PALE, label="Predicted")
    axes.vlines(places, check.lower, check.upper, color=BLUE, label="95% band")
    axes.plot(places, check.observed, "o", color=INK, label="Observed")
    axes.yaxis.set_major_formatter("{x:.0%}")
    axes.legend(loc="best")
    axes.set(xlabel="Count", ylabel="Share of rows")


def along(axes: Axes, check: Along) -> None:
    places = np.arange(len(check.places)) if isinstance(check.places, list) else check.places
    axes.vlines(places, check.lower, check.upper, color=PALE, linewidth=8, label="95% band")
    axes.plot(places, check.predicted, "_", color=BLUE, markersize=8, label="Predicted")
    axes.plot(places, check.observed, "o", color=INK, label="Observed")
    if isinstance(check.places, list):
        _name_levels(axes, check.places)
    axes.yaxis.set_major_formatter("{x:.1%}")
    axes.legend(loc="best")
    axes.set_xlabel(shortened(check.covariate, LABEL_WIDTH))
    axes.set_ylabel(f"Counts above {check.above:,}")


def _name_levels(axes: Axes, levels: list[Any]) -> None:
    width = max(LEVELS_WIDTH // len(levels), SHORTEST_LEVEL)
    axes.set_xticks(range(len(levels)), [shortened(str(level), width) for level in levels])
    axes.set_xlim(-0.5, len(levels) - 0.5)
