"""Two formulas compared by how well each predicts a row that it has not seen (PSIS-LOO)."""

import math

import numpy as np

from ...counts import Floats
from ...report.findings.regression import PARETO_LIMIT, contest
from ...results.regression import LooComparison, Score
from ...stats.regression.predictive import loo_by_row, thinned
from ...stats.regression.target import Rows
from ...system.progress import progress

DRAWS, FEWEST_DRAWS, MOST_CELLS = 4000, 1000, 20_000_000
# A difference is clear if it is over two standard errors, and over 4.
SMALL_DIFFERENCE = 4


def row_scores(rows: Rows, draws: Floats) -> tuple[Floats, Floats]:
    kept = thinned(draws, min(max(MOST_CELLS // len(rows.counts), FEWEST_DRAWS), DRAWS))
    with progress("Leave-one-out", len(rows.counts), " rows") as advance:
        return loo_by_row(rows, kept, advance)


def compare_scores(formulas: tuple[str, str], scores: list[tuple[Floats, Floats]]) -> LooComparison:
    def total(values: Floats) -> tuple[float, float]:
        return float(values.sum()), math.sqrt(len(values) * values.var())

    first, second = (
        Score(formula, *total(density), int(np.sum(pareto_k > PARETO_LIMIT)))
        for formula, (density, pareto_k) in zip(formulas, scores, strict=True)
    )
    difference, se = total(scores[0][0] - scores[1][0])
    clear = abs(difference) > max(2 * se, SMALL_DIFFERENCE)
    better = formulas[0 if difference > 0 else 1] if clear else None
    verdict = contest((first, second), difference, se, clear)
    return LooComparison((first, second), difference, se, better, verdict)
