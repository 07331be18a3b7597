"""A vocabulary in plain words: its standing among novels, and its growth."""

from ...counts import Spectrum
from ...report.numbers import number, percent, span
from ...stats.checks.truncation import whole_from
from .result import Forecast, GrowthRecord

METHODS = {
    "stretches": "The forecast extends the growth over 16 continuous stretches of the text. Its "
    "interval comes from the errors of such forecasts on 99 English novels.",
    "counts": "With no order to go by, the forecast extends the growth that the counts would give "
    "in a random order. Its interval comes from the errors of such forecasts on 99 English novels.",
    "sample": "The forecast extends the growth that the counts would give in a random order, and "
    "supposes that collecting goes on in the same way. Its interval borrows the errors measured on "
    "word lists, so take it as a guide.",
}


def more_of_it(result: GrowthRecord, forecast: Forecast) -> str:
    items, times = result.source["items"], forecast.tokens / result.tokens
    multiple = "twice" if times == 2 else f"{times:.3g} times"
    size = (
        f"{forecast.tokens:,} tokens"
        if items == "words"
        else f"a total count of {forecast.tokens:,}"
    )
    return (
        f"At {size}, {multiple} as many, expect {_new(result, forecast)}, and so "
        f"{number(forecast.types, 0)} in all."
    )


def next_work(result: GrowthRecord, forecast: Forecast) -> str:
    return (
        f"A new work of {forecast.tokens - result.tokens:,} tokens by the same author would bring "
        f"{_new(result, forecast)}."
    )


def _new(result: GrowthRecord, forecast: Forecast) -> str:
    interval = span([end - result.types for end in forecast.interval], 0)
    return f"about {number(forecast.new, 0)} new {result.source['items']} (95% interval {interval})"


def unseen(result: GrowthRecord) -> str:
    items, share = result.source["items"], result.unseen_share
    further = "tokens" if items == "words" else "occurrences"
    amount = f"About {percent(share)}" if share >= 0.001 else "Under 0.1%"
    return f"{amount} of further {further} will be {items} that have not been seen so far."


def backtest(result: GrowthRecord) -> str:
    test, half = (
        result.backtest,
        "the first half" if result.method == "stretches" else "a random half",
    )
    if test.covered:
        verdict = "inside the interval"
    else:
        side = "above" if test.actual > test.types else "below"
        verdict = f"{side} the interval, so trust the forecasts less than their intervals say"
    return (
        f"From {half}, with {test.from_types:,} {result.source['items']}, the forecast for the "
        f"whole would have been {number(test.types, 0)} ({span(test.interval, 0)}). The whole has "
        f"{test.actual:,}, which is {verdict}."
    )


def growth_warnings(spectrum: Spectrum, title: str, method: str) -> list[str]:
    if method == "stretches" or not whole_from(spectrum, 1):
        return []
    return [
        f"{title} looks like the top of a list: the lowest counts are missing or scarce. A "
        "forecast rests on those, so if the list was cut it is far too low. Bring the whole list."
    ]


def far_forecasts(times: float) -> list[str]:
    far = (
        f"A forecast at {times:,.0f} times the length is rough: beyond 10, errors of a fifth are "
        "usual."
    )
    return [far] if times > 10 else []
