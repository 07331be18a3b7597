"""The posterior predictive check: the observed counts against counts simulated from the fit."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from ..counts import Floats
from ..display import number, percent
from ..stats.regression.predictive import CLASS_EDGES, class_shares

# A gap is worth a warning when it is this large, and this many standard deviations.
GROSS_GAP, GROSS_DEVIATIONS = 0.05, 4


@dataclass(frozen=True)
class PredictiveCheck:
    """Shares of the rows in each class of counts. ``lower`` to ``upper`` is the 95% band."""

    verdict: str
    classes: tuple[str, ...]
    observed: Floats
    predicted: Floats
    lower: Floats
    upper: Floats
    warning: str | None = field(repr=False)


def check(
    counts: Floats, matrix: Floats, draws: Floats, rng: np.random.Generator
) -> PredictiveCheck:
    observed, replicates = class_shares(counts, matrix, draws, rng)
    lower, predicted, upper = np.quantile(replicates, [0.025, 0.5, 0.975], axis=0)
    edges = CLASS_EDGES.astype(int)
    closed = (str(a) if b == a + 1 else f"{a}–{b - 1}" for a, b in pairwise(edges))
    classes = (*closed, f"over {edges[-1] - 1}")
    gaps = np.abs(observed - predicted)
    worst = int(gaps.argmax())
    gap = (
        f"{percent(observed[worst])} of the rows have a count of {classes[worst]}, "
        f"where the model predicts {percent(predicted[worst])}"
    )
    outside = int(np.sum((observed < lower) | (observed > upper)))
    verdict = (
        f"At its worst the model is off by {number(100 * gaps[worst], 1)} percentage points: "
        f"{gap}. Of {len(classes)} classes of counts, {outside} "
        f"{'lies' if outside == 1 else 'lie'} outside the 95% band; chance alone seldom puts more "
        "than one there."
    )
    warning = None
    if (gaps > np.maximum(GROSS_GAP, GROSS_DEVIATIONS * replicates.std(axis=0))).any():
        cut = " No count is 1; a list that was cut cannot be regressed." * (not observed[0])
        warning = f"The model fits poorly, so the coefficients may mislead: {gap}.{cut}"
    return PredictiveCheck(verdict, classes, observed, predicted, lower, upper, warning)
