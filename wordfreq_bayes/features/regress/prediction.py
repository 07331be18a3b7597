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
    matrix: Floats,
    draws: Floats,
    at_least: Sequence[int],
    quantiles: Sequence[float],
    least: int,
    shift: int,
) -> pd.DataFrame:
    """The model is of the count plus ``shift``, given that this is at least ``least``."""
    for count in at_least:
        require_whole("--at-least", count, 1)
    for level in quantiles:
        require_between("--quantile", level, 1e-9, 1 - 1e-9)
    draws = _affordable(matrix, draws)
    low, middle, high = predictive.rho_quantiles(matrix, draws)
    columns = {"rho": middle, "rho_lower": low, "rho_upper": high}

    def add(name: str, value: Floats, lower: Floats, upper: Floats) -> None:
        columns.update({name: value, f"{name}_lower": lower, f"{name}_upper": upper})

    # Each of these falls as ρ rises, so its interval is its values at the ends of that of ρ.
    ends = YuleSimon(high, least), YuleSimon(low, least)
    for name, level in {"median": 0.5, **{f"q{100 * p:g}": p for p in quantiles}}.items():
        value = predictive.predictive_quantile(matrix, draws, level, least)
        add(name, value - shift, *(end.quantile(level) - shift for end in ends))
    chances = predictive.chances_of_reaching(matrix, draws, [k + shift for k in at_least], least)
    for k, chance in zip(at_least, chances, strict=True):
        add(f"p_at_least_{k}", chance, *(end.sf(k + shift - 1) for end in ends))
    # The mean is infinite for ρ ≤ 1, so it is given only where the whole interval is above 1.
    with np.errstate(divide="ignore"):
        means = (least * rho / (rho - 1) - shift for rho in (middle, high, low))
        add("mean", *(np.where(low > 1, mean, np.nan) for mean in means))
    return pd.DataFrame(columns)


def behind_hurdle(positive: pd.DataFrame, matrix: Floats, draws: Floats) -> pd.DataFrame:
    """The chance of a count above 0, and the predictions for one that is, named as such."""
    odds = predictive.rho_quantiles(matrix, _affordable(matrix, draws))[[1, 0, 2]].T
    chances = pd.DataFrame(odds / (1 + odds), columns=["", "_lower", "_upper"])
    names = positive.columns.str.replace(
        r"^(?!rho)(.*?)(_lower|_upper)?$", r"\1_if_positive\2", regex=True
    )
    return chances.add_prefix("p_positive").join(positive.set_axis(names, axis=1))


def _affordable(matrix: Floats, draws: Floats) -> Floats:
    return predictive.thinned(draws, min(max(MOST_CELLS // matrix.shape[0], FEWEST_DRAWS), DRAWS))
