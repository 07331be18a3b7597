"""Two formulas compared by how well each predicts a row that it has not seen (PSIS-LOO)."""

import math

import numpy as np

from ...counts import Floats
from ...stats.regression.predictive import loo_by_row, thinned
from ...system.progress import progress
from .part import Part
from .records import LooComparison, Score
from .wording import PARETO_LIMIT, contest

DRAWS, FEWEST_DRAWS, MOST_CELLS = 4000, 1000, 20_000_000
# A difference is clear if it is over two standard errors, and over 4.
SMALL_DIFFERENCE = 4


def row_scores(part: Part, gate: Part | None) -> tuple[Floats, Floats]:
    """A hurdle's two parts share no parameter, so their log densities add up."""
    if gate is None:
        rows = part.rows
        kept = thinned(part.joint, min(max(MOST_CELLS // len(rows.counts), FEWEST_DRAWS), DRAWS))
        with progress("Leave-one-out", len(rows.counts), " rows") as advance:
            return loo_by_row(rows, part.widened(rows.design, rows.groups), kept, advance)
    (density, pareto_k), (own, own_k) = row_scores(gate, None), row_scores(part, None)
    positive = gate.design.counts > 0
    density[positive] += own
    pareto_k[positive] = np.maximum(pareto_k[positive], own_k)
    return density, pareto_k


def compare_scores(
    formulas: tuple[str, str], scores: list[tuple[Floats, Floats]], weights: Floats
) -> LooComparison:
    def total(values: Floats) -> tuple[float, float]:
        gaps = values - np.average(values, weights=weights)
        return float(weights @ values), math.sqrt(weights @ gaps**2)

    first, second = (
        Score(formula, *total(density), int(np.sum(pareto_k > PARETO_LIMIT)))
        for formula, (density, pareto_k) in zip(formulas, scores, strict=True)
    )
    difference, se = total(scores[0][0] - scores[1][0])
    clear = abs(difference) > max(2 * se, SMALL_DIFFERENCE)
    better = formulas[0 if difference > 0 else 1] if clear else None
    verdict = contest((first, second), difference, se, clear)
    return LooComparison((first, second), difference, se, better, verdict)
