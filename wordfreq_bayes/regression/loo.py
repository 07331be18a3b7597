"""Two formulas compared by how well each predicts a row that it has not seen (PSIS-LOO)."""

import math
from dataclasses import dataclass

import numpy as np

from ..counts import Floats
from ..display import number
from ..stats.regression.predictive import loo_by_row, thinned
from ..stats.regression.target import Rows
from ..system.progress import progress

DRAWS, FEWEST_DRAWS, MOST_CELLS = 4000, 1000, 20_000_000
# Above this Pareto k a row's estimate is unreliable (Vehtari, Gelman and Gabry, 2017).
PARETO_LIMIT = 0.7
# A difference is clear if it is over two standard errors, and over 4.
SMALL_DIFFERENCE = 4


@dataclass(frozen=True)
class Score:
    formula: str
    elpd: float
    se: float
    unreliable_rows: int


@dataclass(frozen=True)
class LooComparison:
    """``difference`` is the first model's expected log predictive density less the second's."""

    models: tuple[Score, Score]
    difference: float
    se: float
    better: str | None  # its formula, where the difference is clear
    verdict: str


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
    ahead, behind = formulas if difference > 0 else formulas[::-1]
    clear = abs(difference) > max(2 * se, SMALL_DIFFERENCE)
    margin = f"by {number(abs(difference), 1)} in log density (standard error {number(se, 1)})"
    verdict = (
        f"'{ahead}' predicts left-out rows better than '{behind}', {margin}."
        if clear
        else f"Neither formula predicts left-out rows clearly better: '{ahead}' leads {margin}."
    )
    if unreliable := max(first.unreliable_rows, second.unreliable_rows):
        verdict += f" This is unreliable for {unreliable:,} rows (Pareto k > {PARETO_LIMIT})."
    return LooComparison((first, second), difference, se, ahead if clear else None, verdict)
