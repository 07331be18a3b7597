"""Plots of a regression."""

import numpy as np

from ...report.style import BLUE, INK, PALE, Axes, log_scale
from ...report.table import shortened
from .records import Along, Curve, PredictiveCheck


def effect(axes: Axes, curve: Curve) -> None:
    name, values, (low, middle, high) = curve
    if isinstance(values, list):
        places = np.arange(len(values))
        axes.vlines(places, low, high, color=BLUE)
        axes.plot(places, middle, "o", color=BLUE)
        _name_levels(axes, values)
    else:
        axes.fill_between(values, low, high, color=PALE, linewidth=0)
        axes.plot(values, middle, color=BLUE)
    if high.max() > 10 * low.min():
        log_scale(axes, "y")
    axes.set(xlabel=shortened(name, 60), ylabel="ρ (higher: smaller counts)")


def predictive_check(axes: Axes, fit: PredictiveCheck) -> None:
    axes.bar(fit.classes, fit.predicted, 0.6, color=PALE, label="Predicted")
    places = np.arange(len(fit.classes))
    axes.vlines(places, fit.lower, fit.upper, color=BLUE, label="95% band")
    axes.plot(places, fit.observed, "o", color=INK, label="Observed")
    axes.yaxis.set_major_formatter("{x:.0%}")
    axes.legend(loc="best")
    axes.set(xlabel="Count", ylabel="Share of rows")


def along(axes: Axes, check: Along, least: int) -> None:
    places = np.arange(len(check.places)) if isinstance(check.places, list) else check.places
    axes.vlines(places, check.lower, check.upper, color=PALE, linewidth=8, label="95% band")
    axes.plot(places, check.predicted, "_", color=BLUE, markersize=8, label="Predicted")
    axes.plot(places, check.observed, "o", color=INK, label="Observed")
    if isinstance(check.places, list):
        _name_levels(axes, check.places)
    axes.yaxis.set_major_formatter("{x:.1%}")
    axes.legend(loc="best")
    axes.set(xlabel=shortened(check.covariate, 60), ylabel=f"Counts above {least:,}")


def _name_levels(axes: Axes, levels: list) -> None:
    names = [shortened(str(level), max(64 // len(levels), 4)) for level in levels]
    axes.set_xticks(range(len(levels)), names)
    axes.set_xlim(-0.5, len(levels) - 0.5)
