"""What a fit predicts for new rows."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import expit, ndtri

from ...counts import Floats
from ...sources.tables.columns import Columns
from ...stats.regression.predictive import Posterior, Spread
from .fit import Fitted
from .part import Part

# A predicted count is far beyond the data if it is over so many times the largest, plus one.
FAR_BEYOND = 5


def predict(
    fitted: Fitted, new: Columns, at_least: Sequence[int], quantiles: Sequence[float]
) -> pd.DataFrame:
    """The new rows, followed by their predictions, each with its 95% interval."""
    design = fitted.counts.design
    suffix = "_if_positive" if fitted.hurdle else ""
    levels = {"median": 0.5} | {f"q{100 * level:g}": level for level in quantiles}
    of_counts = _count_columns(fitted.counts, new, at_least, levels, suffix)
    of_hurdle = _hurdle_columns(fitted.hurdle, new) if fitted.hurdle else {}
    predicted = pd.DataFrame(of_hurdle | of_counts)
    if design.formula.group:
        predicted["new_group"] = _in_new_group(fitted.counts, new)
    counts = predicted[[name + suffix for name in (*levels, "mean")]]
    predicted["beyond_data"] = is_far_beyond(counts.max(axis=1), design.counts.max())

    given = new.frame
    if new.from_file:  # its numbers are still text
        factors = {*design.levels, "word", *design.formula.extra_columns}
        numbers = new.typed(set(given.columns) - factors, factors=())
        given = given.assign(**numbers.frame)
    given = given.rename(columns={name: f"{name}_given" for name in predicted.columns})
    return pd.concat([given.reset_index(drop=True), predicted], axis=1).set_axis(given.index)


def is_far_beyond(predicted: pd.Series, largest_seen: float) -> pd.Series:
    return predicted > FAR_BEYOND * (largest_seen + 1)


def _count_columns(
    part: Part, new: Columns, at_least: Sequence[int], levels: dict[str, float], suffix: str
) -> dict[str, Floats]:
    likelihood = part.rows.likelihood
    rows = part.columns_of_new(new)
    posterior = _affordable(part, new)
    columns: dict[str, Floats] = {}
    if likelihood.symbol == "ρ":
        rho = posterior.exp_linear(rows)
        columns |= _with_interval("rho", rho.median, rho)

    for name, level in levels.items():
        columns |= _with_interval(name + suffix, *posterior.quantile(level, rows))

    for k in at_least:
        chance = partial(likelihood.sf, k - 1)
        columns |= _with_interval(
            f"p_at_least_{k}{suffix}",
            posterior.average(chance, rows),
            posterior.spread(chance, rows),
        )

    # The mean is infinite for ρ ≤ 1, so it is given only where its whole interval is finite.
    means = posterior.spread(likelihood.mean, rows)
    means = Spread(*np.where(np.isfinite(means.upper), means, np.nan))
    mean = means.median
    if (is_new := _in_new_group(part, new)).any():
        over_groups = posterior.average(likelihood.mean, rows)
        mean = np.where(is_new, np.where(np.isfinite(over_groups), over_groups, np.nan), mean)
    return columns | _with_interval(f"mean{suffix}", mean, means)


def _hurdle_columns(hurdle: Part, new: Columns) -> dict[str, Floats]:
    """The chance of a count above 0. The hurdle's ρ is the odds of that."""
    posterior = _affordable(hurdle, new)
    rows = hurdle.columns_of_new(new)
    odds = np.array(posterior.exp_linear(rows))
    chances = Spread(*odds / (1 + odds))
    chance = chances.median
    if (is_new := _in_new_group(hurdle, new)).any():
        over_groups = posterior.average(lambda linear, _: expit(linear), rows)
        chance = np.where(is_new, over_groups, chance)
    return _with_interval("p_positive", chance, chances)


def _in_new_group(part: Part, new: Columns) -> np.ndarray:
    groups = part.design.groups_of(new)
    if groups is None:
        return np.zeros(len(new.frame), bool)
    return groups > len(part.design.group_names)


def _with_interval(name: str, value: Floats, spread: Spread) -> dict[str, Floats]:
    return {name: value, f"{name}_lower": spread.lower, f"{name}_upper": spread.upper}


def _affordable(part: Part, new: Columns) -> Posterior:
    # With a shape, every figure must be worked out at every draw.
    cells = 400_000 if part.rows.has_shape else 40_000_000
    intercepts = part.sampled.intercepts
    if intercepts is None or not _in_new_group(part, new).any():
        return part.posterior.affordable(len(new.frame), cells=cells, fewest=400, most=4000)

    # Random intercepts would seldom reach a new group's tails, so they are spread evenly.
    coefficients = part.posterior.coefficients.copy()
    coefficients[..., -1] = intercepts.spread[:, :: intercepts.thinning]
    with_spread = replace(part.posterior, coefficients=coefficients)
    posterior = with_spread.affordable(len(new.frame), cells=cells, fewest=2000, most=4000)
    levels = (np.arange(posterior.size) + 0.5) / posterior.size
    posterior.coefficients[..., -1] *= ndtri(levels).reshape(posterior.log_shape.shape)
    return posterior
