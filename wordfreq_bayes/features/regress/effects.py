"""Which coefficients mean something alone, and how ρ moves along each regressor."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...counts import Floats
from ...errors import WordfreqError
from ...sources.tables.columns import Columns
from ...stats.regression import predictive
from .design import Design
from .formula import Uses
from .records import Curve, Effect

MOST_LEVELS = 15
CURVE_DRAWS = 2000


def effects(design: Design) -> tuple[list[Effect], list[str]]:
    """The effects, and the regressors whose effect is spread over several coefficients."""
    terms, uses = {}, {}
    for part in design.spec.structure:
        factors = [(f.expr, f.eval_method.name == "PYTHON") for f in part.term.factors]
        term = ":".join(expression for expression, _ in factors)
        if term != "1":
            terms[term], uses[term] = part.columns, {*Uses.of(factors).names} & {*design.regressors}
    alone, entangled = [], set()
    for term, columns in terms.items():
        shared = any(uses[term] & others for other, others in uses.items() if other != term)
        own = [] if shared else _of_term(design, term, uses[term], list(columns))
        alone += own
        entangled |= set() if own else uses[term]
    return alone, sorted(entangled)


def _of_term(design: Design, term: str, used: set[str], columns: list[str]) -> list[Effect]:
    if columns == [term]:
        values = design.matrix[:, design.names.index(term)]
        return [Effect(term, term, is_yes_or_no=bool(np.isin(values, (0, 1)).all()))]
    matches = [re.fullmatch(rf"(?s){re.escape(term)}\[T\.(.*)\]", column) for column in columns]
    levels = [match[1] for match in matches if match]
    if len(levels) < len(columns):
        return []
    name = min(used) if len(used) == 1 else term
    others = [str(level) for level in design.levels.get(name, ()) if str(level) not in levels]
    name, reference = (name, others[0]) if len(others) == 1 else (term, None)
    return [
        Effect(c, name, False, level, reference) for c, level in zip(columns, levels, strict=True)
    ]


def curves(design: Design, draws: Floats) -> Iterator[Curve]:
    frame, draws = design.data.frame, predictive.thinned(draws, CURVE_DRAWS)
    numeric = [
        n for n in design.regressors if n not in design.levels and frame[n].dtype.kind == "f"
    ]
    typical = {
        name: frame[name].quantile(0.5, interpolation="lower")
        if name in numeric
        else frame[name].mode().iloc[0]
        for name in design.regressors
    }
    for name in (*numeric, *design.levels):
        values = design.levels.get(name, [])[:MOST_LEVELS] or _usual_range(frame[name])
        try:
            matrix = design.matrix_for(Columns(pd.DataFrame(typical | {name: values}), name))
        except WordfreqError:  # a term such as C(x > 2) or 1 / x need not exist between the data
            continue
        yield Curve(name, values, predictive.rho_quantiles(matrix, draws))


def _usual_range(column: pd.Series) -> np.ndarray:
    """A few outliers, such as one word of 69 letters, would squeeze all else into a corner."""
    low, high = column.quantile([0.001, 0.999], interpolation="nearest")
    return np.linspace(low, high, 60) if low < high else np.linspace(column.min(), column.max(), 60)
