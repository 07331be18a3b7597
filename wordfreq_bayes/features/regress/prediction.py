"""What a fit predicts: for new rows, along each regressor, and for each row that is left out."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...counts import Floats
from ...errors import WordfreqError
from ...sources.tables.columns import Columns
from ...stats.models.yule_simon.distribution import YuleSimon
from ...stats.regression import predictive
from ...system.progress import progress
from ..common.design import Design
from .fit import Fitted, Part

CURVE_DRAWS = 2000
CURVE_POINTS = 60
MOST_LEVELS_DRAWN = 15
# Above this Pareto k a row's estimate is unreliable (Vehtari, Gelman and Gabry, 2017).
PARETO_LIMIT = 0.7
# A lead in log density is clear if it is over so many standard errors, and over this size.
CLEAR_ERRORS = 2
SMALL_LEAD = 4


def predict(
    fitted: Fitted, new: Columns, at_least: Sequence[int], quantiles: Sequence[float]
) -> pd.DataFrame:
    """The new rows, followed by their predictions, each with its 95% interval."""
    design = fitted.counts.design
    suffix = "_if_positive" if fitted.hurdle else ""
    of_counts = _count_columns(fitted, new, at_least, quantiles, suffix)
    of_hurdle = _hurdle_columns(fitted.hurdle, new) if fitted.hurdle else {}
    predicted = pd.DataFrame(of_hurdle | of_counts)
    groups = design.groups_of(new)
    if groups is not None:
        predicted["new_group"] = groups > len(design.group_names)

    given = new.frame
    if new.from_file:  # its numbers are still text
        factors = {*design.levels, "word", *design.formula.extra_columns}
        numbers = new.typed(set(given.columns) - factors, factors=())
        given = given.assign(**numbers.frame)
    given = given.rename(columns={name: f"{name}_given" for name in predicted.columns})
    return pd.concat([given.reset_index(drop=True), predicted], axis=1).set_axis(given.index)


def _count_columns(
    fitted: Fitted, new: Columns, at_least: Sequence[int], quantiles: Sequence[float], suffix: str
) -> dict[str, Floats]:
    least = fitted.least
    shift = fitted.shift
    matrix = fitted.counts.matrix_for(new)
    draws = _draws_to_predict_with(fitted.counts, new)
    low_rho, median_rho, high_rho = predictive.rho_quantiles(matrix, draws)
    columns = _with_interval("rho", median_rho, low_rho, high_rho)

    # All that follows falls as ρ rises, so its interval is its values at the ends of that of ρ.
    lower_model = YuleSimon(high_rho, least)
    upper_model = YuleSimon(low_rho, least)
    levels = {"median": 0.5} | {f"q{100 * level:g}": level for level in quantiles}
    for name, level in levels.items():
        columns |= _with_interval(
            name + suffix,
            predictive.predictive_quantile(matrix, draws, level, least) - shift,
            lower=lower_model.quantile(level) - shift,
            upper=upper_model.quantile(level) - shift,
        )

    chances = predictive.chances_of_reaching(matrix, draws, [k + shift for k in at_least], least)
    for k, chance in zip(at_least, chances, strict=True):
        columns |= _with_interval(
            f"p_at_least_{k}{suffix}",
            chance,
            lower=lower_model.sf(k + shift - 1),
            upper=upper_model.sf(k + shift - 1),
        )

    def mean(rho: Floats) -> Floats:
        # The mean is infinite for ρ ≤ 1, so it is given only where the whole interval is above 1.
        with np.errstate(divide="ignore"):
            return np.where(low_rho > 1, least * rho / (rho - 1) - shift, np.nan)

    return columns | _with_interval(
        f"mean{suffix}", mean(median_rho), lower=mean(high_rho), upper=mean(low_rho)
    )


def _hurdle_columns(hurdle: Part, new: Columns) -> dict[str, Floats]:
    """The chance of a count above 0. The hurdle's ρ is the odds of that."""
    odds = predictive.rho_quantiles(hurdle.matrix_for(new), _draws_to_predict_with(hurdle, new))
    lower, median, upper = odds / (1 + odds)
    return _with_interval("p_positive", median, lower, upper)


def _with_interval(name: str, value: Floats, lower: Floats, upper: Floats) -> dict[str, Floats]:
    return {name: value, f"{name}_lower": lower, f"{name}_upper": upper}


def _draws_to_predict_with(part: Part, new: Columns) -> Floats:
    rows = len(new.frame)
    return predictive.affordable(part.joint_draws, rows, cells=40_000_000, fewest=400, most=4000)


class Curve(NamedTuple):
    """ρ along one regressor, with the others at their median or commonest value."""

    regressor: str
    values: list[Any] | Floats  # a factor's levels, or a range of numbers
    rho: Floats  # three rows: the lower limit, the median and the upper limit


def curves(part: Part) -> Iterator[Curve]:
    design = part.design
    frame = design.data.frame
    draws = predictive.thinned(part.sampled.draws, CURVE_DRAWS)
    numeric = [name for name in design.regressors if _is_continuous(design, name)]

    typical = {}
    for name in design.regressors:
        if name in numeric:
            typical[name] = frame[name].quantile(0.5, interpolation="lower")
        else:
            typical[name] = frame[name].mode().iloc[0]

    values: list[Any] | Floats
    for name in (*numeric, *design.levels):
        if name in numeric:
            values = _usual_range(frame[name])
        else:
            values = design.levels[name][:MOST_LEVELS_DRAWN]
        rows = pd.DataFrame(typical | {name: values})
        try:
            matrix = design.matrix_for(Columns(rows, name))
        except WordfreqError:  # a term such as C(x > 2) or 1 / x need not exist between the data
            continue
        yield Curve(regressor=name, values=values, rho=predictive.rho_quantiles(matrix, draws))


def _is_continuous(design: Design, name: str) -> bool:
    return name not in design.levels and design.data.frame[name].dtype.kind == "f"


def _usual_range(column: pd.Series) -> Floats:
    """A few outliers, such as one word of 69 letters, would squeeze all else into a corner."""
    low, high = column.quantile([0.001, 0.999], interpolation="nearest")
    if low < high:
        return np.linspace(low, high, CURVE_POINTS)
    return np.linspace(column.min(), column.max(), CURVE_POINTS)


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
    matrix = part.with_groups(rows.design, rows.groups)
    draws = predictive.affordable(part.joint_draws, size, cells=20_000_000, fewest=1000, most=4000)
    with progress("Leave-one-out", size, " rows") as advance:
        return LeftOut(*predictive.loo_by_row(rows, matrix, draws, advance))


def total_and_se(values: Floats, weights: Floats) -> tuple[float, float]:
    """The sum of a value over the rows, and the standard error of that sum."""
    gaps = values - np.average(values, weights=weights)
    return float(weights @ values), math.sqrt(weights @ gaps**2)


def better_formula(first: str, second: str, lead: float, se: float) -> str | None:
    """The formula that predicts clearly better, if one does. ``lead`` is that of the first."""
    if abs(lead) > max(CLEAR_ERRORS * se, SMALL_LEAD):
        return first if lead > 0 else second
    return None
