"""A vocabulary in plain words: its standing among novels, and its growth."""

from collections.abc import Mapping, Sequence
from statistics import median
from typing import Any

from ...results.analysis import Standing
from ...results.growth import Forecast, GrowthRecord
from ..numbers import listed, number, percent, span

SURE_TOKENS = 3000
METHODS = {
    "stretches": "The forecast extends the growth over 16 continuous stretches of the text. Its "
    "interval comes from the errors of such forecasts on 99 English novels.",
    "counts": "With no order to go by, the forecast extends the growth that the counts would give "
    "in a random order. Its interval comes from the errors of such forecasts on 99 English novels.",
    "sample": "The forecast extends the growth that the counts would give in a random order, and "
    "supposes that collecting goes on in the same way. Its interval borrows the errors measured on "
    "word lists, so take it as a guide.",
}


def standing(result: Standing) -> str:
    """The outer tenths are called rich and plain, unless chance could have put the text there."""
    novels, above, (lower, upper) = result.novels, result.above, result.interval
    # One short stretch of any novel strays further from the middle than whole novels do.
    is_uncertain = lower < median(result.their_rho) < upper or result.tokens < SURE_TOKENS
    if is_uncertain and not 0.1 * novels <= above <= 0.9 * novels:
        side = "richer" if above > novels / 2 else "plainer"
        return f"Perhaps {side} than most English novels, but too short or uneven to be sure."
    if above > 0.9 * novels:
        verdict = f"A rich vocabulary: richer than {'all' if above == novels else f'{above} of'}"
    elif above < 0.1 * novels:
        verdict = f"A plain vocabulary: plainer than {f'{novels - above} of' if above else 'all'}"
    else:
        verdict = f"A vocabulary of usual richness: richer than {above} of"
    return f"{verdict} {novels} English novels, at equal length."


def yardstick(result: Standing) -> str:
    ranked = sorted(result.their_rho)
    rough = " At so short a length the place is rough." * (result.tokens < SURE_TOKENS)
    return (
        "The measure is ρ, explained below, which falls as a text grows. In windows of "
        f"{result.tokens:,} tokens it is {number(result.rho, 2)}. In those novels, of 1840 to "
        f"1920, it runs from {span((ranked[0], ranked[-1]), 2)}, with a median of "
        f"{number(ranked[len(ranked) // 2], 2)}.{rough}"
    )


def translated(sources: Sequence[Mapping[str, Any]]) -> str | None:
    names = [f"{s['title']} ({s['translator']})" for s in sources if s.get("translator")]
    if not names:
        return None
    are = "are English translations" if names[1:] else "is an English translation"
    return f"{listed(names)} {are}, so the words counted are a translator's."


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
