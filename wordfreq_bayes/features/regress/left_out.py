"""How well a fit predicts each row from all the others (PSIS-LOO), and which of two does better."""

import math
from typing import NamedTuple

import numpy as np

from ...counts import Floats
from ...system.progress import progress
from .fit import Fitted
from .part import Part

# Above this Pareto k a row's estimate is unreliable (Vehtari, Gelman and Gabry, 2017).
PARETO_LIMIT = 0.7
# A lead in log density is clear if it is over so many standard errors, and over this size.
CLEAR_ERRORS = 2
SMALL_LEAD = 4


class LeftOut(NamedTuple):
    """How well each row is predicted by a fit to all the others (PSIS-LOO)."""

    log_density: Floats
    pareto_k: Floats

    @property
    def unreliable_rows(self) -> int:
        return int(np.sum(self.pareto_k > PARETO_LIMIT))


def leave_one_out(fitted: Fitted) -> LeftOut:
    of_counts = _leave_one_out_of(fitted.counts)
    if fitted.hurdle is None:
        return of_counts
    # A hurdle's two parts share no parameter, so their log densities add up.
    log_density, pareto_k = _leave_one_out_of(fitted.hurdle)
    is_positive = fitted.hurdle.design.counts > 0
    log_density[is_positive] += of_counts.log_density
    pareto_k[is_positive] = np.maximum(pareto_k[is_positive], of_counts.pareto_k)
    return LeftOut(log_density, pareto_k)


def _leave_one_out_of(part: Part) -> LeftOut:
    rows = part.rows
    size = len(rows.counts)
    posterior = part.posterior.affordable(size, cells=20_000_000, fewest=1000, most=4000)
    with progress("Leave-one-out", size, " rows") as advance:
        log_density, pareto_k = posterior.leave_one_out(
            rows.counts, part.columns_of_merged(), advance
        )
    return LeftOut(log_density[rows.position], pareto_k[rows.position])


def total_and_se(values: Floats, weights: Floats) -> tuple[float, float]:
    """The sum of a value over the rows, and the standard error of that sum."""
    gaps = values - np.average(values, weights=weights)
    return float(weights @ values), math.sqrt(weights @ gaps**2)


def better_formula(first: str, second: str, lead: float, se: float) -> str | None:
    """The formula that predicts clearly better, if one does. ``lead`` is that of the first."""
    if abs(lead) > max(CLEAR_ERRORS * se, SMALL_LEAD):
        return first if lead > 0 else second
    return None
