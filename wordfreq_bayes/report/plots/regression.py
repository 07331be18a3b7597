"""Plots of a regression."""

import numpy as np

from ...results.regression import Curve, PredictiveCheck
from ..table import shortened
from .style import BLUE, INK, PALE, Axes, log_scale


def effect(axes: Axes, curve: Curve) -> None:
    name, values, (low, middle, high) = curve
    if isinstance(values, list):
        places = np.arange(len(values))
        axes.vlines(places, low, high, color=BLUE)
        axes.plot(places, middle, "o", color=BLUE)
        axes.set_xticks(
            places, [shortened(str(value), max(64 // len(values), 4)) for value in values]
        )
        axes.set_xlim(-0.5, len(values) - 0.5)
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
