"""Each text against each other, by one measure."""

from itertools import combinations

import numpy as np

from ... import limits
from ...settings import Stream, generator
from ...stats.text import windows
from ..common.basis import can_tell
from ..common.equal_length import Measured, Measures
from .answers import Answer, Difference, is_clear


def answer(measure: str, measures: Measures, items: str, seed: int) -> Answer:
    basis = measures.basis
    has_errors = basis.for_pairs or measure == basis.measure
    if len(measures.texts) > limits.COMPARED_TEXTS or not has_errors:
        return Answer(measure, ())
    rng = generator(seed, Stream.SUBSAMPLE)
    differences = []
    for (a, first), (b, second) in combinations(measures.texts.items(), 2):
        if basis.method == "windows":
            figures = (first.figure(measure), second.figure(measure))
            interval = windows.welch_interval(*figures, windows.FREEDOM)
        else:
            interval = _interval_from_posteriors(first, second, rng)
        gap = first.figure(measure).mean - second.figure(measure).mean
        is_fair = can_tell(basis, [first.tokens, second.tokens], items)
        differences.append(Difference(a, b, gap, interval, is_clear(interval, is_fair)))
    return Answer(measure, tuple(differences))


def _interval_from_posteriors(
    first: Measured, second: Measured, rng: np.random.Generator
) -> tuple[float, float]:
    assert first.at and second.at
    if first.at.draws is None or second.at.draws is None:  # the texts of a corpus keep none
        return windows.welch_interval(first.at, second.at, np.inf)
    differences = first.at.draws - rng.permutation(second.at.draws)
    lower, upper = np.quantile(differences, [0.025, 0.975]).tolist()
    return lower, upper
