"""Each word along a number, such as the year."""

from collections.abc import Sequence

import numpy as np

from ...errors import WordfreqError
from ...stats.text import rates
from ..common.words.evidence import PER_MILLION, Evidence
from ..common.words.groups import Grouping
from .result import Change, Group

RISING = "rising"
FALLING = "falling"


def changes(
    grouping: Grouping, evidence: Evidence, words: Sequence[str]
) -> tuple[list[Group], list[Change]]:
    """The test takes every value. The two halves serve only to show how large a change is."""
    assert grouping.along is not None
    places = grouping.placed
    sample = evidence.sample(places)
    along = evidence.means(places, grouping.along)
    if not rates.can_show_a_trend(along):
        raise WordfreqError(
            f"A trend takes three or more {sample.unit}s that differ in their {grouping.column}. "
            "Set two values against each other with --target and --against."
        )
    trends = rates.trends(sample.units, along)
    weighted = rates.weighted_p_values(trends.p_value, sample.units.totals)
    is_clear = weighted <= rates.discovery_limit(weighted)

    middle = np.median(along)
    is_upper = along > middle if middle < along.max() else along == middle
    halves = {RISING: np.flatnonzero(is_upper), FALLING: np.flatnonzero(~is_upper)}
    upper, lower = (sample.units.rows(half) for half in halves.values())
    counts = np.column_stack([upper.totals, lower.totals]).astype(int).tolist()
    mean_rates = [rates.mean_rates(half, sample.units.usual_length) for half in (upper, lower)]
    per_million = (PER_MILLION * np.column_stack(mean_rates)).tolist()
    g2 = rates.log_likelihood(upper, lower)
    found = [
        Change(
            word=word,
            group=RISING if trends.z[at] > 0 else FALLING,
            counts=tuple(counts[at]),
            rates=tuple(per_million[at]),
            z=float(trends.z[at]),
            p_value=float(trends.p_value[at]),
            clear=bool(is_clear[at]),
            g2=float(g2[at]),
        )
        for at, word in enumerate(words)
    ]

    members = evidence.members(places)
    unit_of_text = np.arange(len(places)) if members is None else members
    groups = []
    for name, half in halves.items():
        values = grouping.along[places[np.isin(unit_of_text, half)]]
        group = Group(
            name=name,
            texts=len(values),
            units=len(half),
            tokens=int(sample.units.tokens[half].sum()),
            unit=sample.unit,
            span=(float(values.min()), float(values.max())),
        )
        groups.append(group)
    return groups, found
