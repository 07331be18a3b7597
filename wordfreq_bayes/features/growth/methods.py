"""A paragraph of methods, ready to paste into a paper."""

from typing import TYPE_CHECKING

from ... import __version__
from ...report.numbers import number, span
from .method import FITTED_FROM, STRETCHES
from .wording import basis, length

if TYPE_CHECKING:
    from .result import Forecast, Growth


def paragraph(result: "Growth") -> str:
    source = result.source
    items = source["items"]
    sentences = [
        f"We forecast the distinct {items} of {source['title']} ({result.types:,} in "
        f"{length(result, result.tokens)}) with wordfreq-bayes {__version__} (seed {result.seed}), "
        f"which read it as {source['read_as']}.",
        _curve(result),
        "That curve was extended with a slope, on logarithmic axes, that is logistic in the log of "
        "the length.",
        _calibration(result),
    ]
    if result.drifts:
        sentences.append(
            "Stretches shared fewer words the further apart they lay, so the upper limit was "
            "raised to allow for further change."
        )
    first = result.forecasts[0]
    sentences.append(f"At {length(result, first.tokens)} the forecast was {_figure(first)}.")
    if result.next:
        sentences.append(
            f"With a new work of {result.next.tokens - result.tokens:,} tokens it was "
            f"{_figure(result.next)}, as calibrated on ten English authors with three novels each."
        )
    return " ".join(sentences)


def _curve(result: "Growth") -> str:
    if result.method == "stretches":
        return (
            f"The text was cut into {STRETCHES} continuous stretches, and its vocabulary was "
            f"averaged over every choice of {FITTED_FROM} to {STRETCHES} of them."
        )
    return "Their expected number in random parts of the whole was computed from the counts."


def _calibration(result: "Growth") -> str:
    if result.method == "sample":
        return f"The interval borrows the errors of such forecasts on {basis(result)}."
    return f"The slope's rate of fall and the interval were calibrated on {basis(result)}."


def _figure(forecast: "Forecast") -> str:
    return f"{number(forecast.types, 0)} (95% prediction interval {span(forecast.interval, 0)})"
