"""The rate of the matches: in all, by group, and along a number."""

import math
from collections.abc import Iterator

import numpy as np

from ...counts import Floats
from ...stats.text import rates
from ..common.words.evidence import PER_MILLION, Evidence
from ..common.words.groups import Grouping
from ..common.words.texts import Places
from .result import Difference, Rate, Trend

MOST_PERIODS = 12
CLEAR_BELOW = 0.05


def rate_in(
    name: str, places: Places, evidence: Evidence, span: tuple[float, float] | None = None
) -> Rate:
    sample = evidence.sample(places)
    count = int(sample.units.totals[0])
    rate = PER_MILLION * count / sample.tokens
    interval = None
    if sample.unit:
        mean, low, high = (float(PER_MILLION * each[0]) for each in rates.rates(sample.units))
        interval = (low, min(high, PER_MILLION))
        if sample.unit != "stretch":  # stretches weigh alike, so their mean is the plain rate
            rate = mean
    return Rate(
        name, count, sample.tokens, sample.texts, sample.size, rate, interval, sample.unit, span
    )


def by_group(grouping: Grouping, evidence: Evidence) -> Iterator[Rate]:
    if grouping.along is None:
        for name, places in grouping.groups.items():
            yield rate_in(name, places, evidence)
        return
    placed = grouping.placed
    periods = _periods(grouping.along[placed])
    for period in np.unique(periods):
        places = placed[periods == period]
        span = (float(grouping.along[places].min()), float(grouping.along[places].max()))
        first, last = (grouping.level_at(value) for value in span)
        yield rate_in(first if first == last else f"{first} to {last}", places, evidence, span)


def difference(grouping: Grouping, evidence: Evidence) -> Difference | None:
    if len(grouping.groups) != 2:
        return None
    first, second = map(evidence.sample, grouping.groups.values())
    if not (first.unit and second.unit):
        return None
    found = rates.ratios(first.units, second.units)
    interval = (float(found.low[0]), float(found.high[0]))
    p_value = float(found.p_value[0])
    return Difference(float(found.ratio[0]), interval, p_value, p_value < CLEAR_BELOW)


def trend(grouping: Grouping, evidence: Evidence) -> Trend | None:
    if grouping.along is None:
        return None
    along = evidence.means(grouping.placed, grouping.along)
    if not rates.can_show_a_trend(along):
        return None
    found = rates.trends(evidence.sample(grouping.placed).units, along)
    p_value = float(found.p_value[0])
    return Trend(float(found.z[0]), p_value, p_value < CLEAR_BELOW)


def _periods(values: Floats) -> Floats:
    """A few values are a period each. More fall into periods of a round width, such as decades."""
    if len(np.unique(values)) <= MOST_PERIODS:
        return values
    narrowest = np.ptp(values) / MOST_PERIODS
    power = 10 ** math.floor(math.log10(narrowest))
    width = next(step * power for step in (1, 2, 5, 10) if step * power >= narrowest)
    return np.floor(values / width)
