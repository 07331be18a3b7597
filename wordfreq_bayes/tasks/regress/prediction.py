"""Predictions for new rows, each with its 95% interval."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...counts import Floats
from ...settings import require_between, require_whole
from ...stats.models.yule_simon.distribution import YuleSimon
from ...stats.regression import predictive

DRAWS, FEWEST_DRAWS, MOST_CELLS = 4000, 400, 40_000_000


def predictions(
    matrix: Floats, draws: Floats, at_least: Sequence[int], quantiles: Sequence[float]
) -> pd.DataFrame:
    for count in at_least:
        require_whole("--at-least", count, 1)
    for level in quantiles:
        require_between("--quantile", level, 1e-9, 1 - 1e-9)
    draws = predictive.thinned(draws, min(max(MOST_CELLS // len(matrix), FEWEST_DRAWS), DRAWS))
    low, middle, high = predictive.rho_quantiles(matrix, draws)
    columns = {"rho": middle, "rho_lower": low, "rho_upper": high}

    def add(name: str, value: Floats, lower: Floats, upper: Floats) -> None:
        columns.update({name: value, f"{name}_lower": lower, f"{name}_upper": upper})

    # Each of these falls as ρ rises, so its interval is its values at the ends of that of ρ.
    ends = YuleSimon(high), YuleSimon(low)
    for name, level in {"median": 0.5, **{f"q{100 * p:g}": p for p in quantiles}}.items():
        add(
            name,
            predictive.predictive_quantile(matrix, draws, level),
            *(end.quantile(level) for end in ends),
        )
    for count, chance in zip(
        at_least, predictive.chances_of_reaching(matrix, draws, at_least), strict=True
    ):
        add(f"p_at_least_{count}", chance, *(end.sf(count - 1) for end in ends))
    # The mean is infinite for ρ ≤ 1, so it is given only where the whole interval is above 1.
    with np.errstate(divide="ignore"):
        add("mean", *(np.where(low > 1, rho / (rho - 1), np.nan) for rho in (middle, high, low)))
    return pd.DataFrame(columns)
