"""What a fit says along each regressor, for the effect plots."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...counts import Floats
from ...errors import WordfreqError
from ...sources.tables.columns import Columns
from ...stats.regression.predictive import Spread
from ..common.design import Design
from .part import Part

CURVE_DRAWS = 2000
CURVE_POINTS = 60
MOST_LEVELS_DRAWN = 15


class Curve(NamedTuple):
    """ρ or μ along one regressor, with the others at their median or commonest value."""

    regressor: str
    values: list[Any] | Floats  # a factor's levels, or a range of numbers
    heights: Spread


def curves(part: Part) -> Iterator[Curve]:
    design = part.design
    frame = design.data.frame
    posterior = part.typical.thinned(CURVE_DRAWS)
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
            columns = part.columns(*design.encode(Columns(rows, name)))
        except WordfreqError:  # a term such as C(x > 2) or 1 / x need not exist between the data
            continue
        yield Curve(regressor=name, values=values, heights=posterior.exp_linear(columns))


def _is_continuous(design: Design, name: str) -> bool:
    return name not in design.levels and design.data.frame[name].dtype.kind == "f"


def _usual_range(column: pd.Series) -> Floats:
    """A few outliers, such as one word of 69 letters, would squeeze all else into a corner."""
    low, high = column.quantile([0.001, 0.999], interpolation="nearest")
    if low < high:
        return np.linspace(low, high, CURVE_POINTS)
    return np.linspace(column.min(), column.max(), CURVE_POINTS)
