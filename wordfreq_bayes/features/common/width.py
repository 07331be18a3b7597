"""How wide a design matrix will be at least, found without building it."""

import math
from collections.abc import Iterable
from functools import cache

import formulaic
import pandas as pd
from formulaic.errors import FormulaicError
from formulaic.parser.types import Factor, Term

from .formula import FUNCTIONS, Formula, is_offset

SAMPLE_ROWS = 1000


def fewest_coefficients(formula: Formula, frame: pd.DataFrame, factors: Iterable[str]) -> int:
    """Each part of a term is encoded alone, on a few rows that hold every level of ``factors``."""
    is_sampled = frame.index % math.ceil(len(frame) / SAMPLE_ROWS) == 0
    for name in factors:
        is_sampled |= ~frame[name].duplicated().to_numpy()
    sample = frame[is_sampled]

    @cache
    def columns_of(part: Factor) -> int:
        try:
            alone = formulaic.model_matrix(
                [Term([part])], sample, na_action="ignore", context=FUNCTIONS
            )
        except (FormulaicError, ValueError):
            # It needs more rows, or the whole matrix will show what is wrong.
            return 1
        return alone.shape[1]

    available = {"__formulaic_variables_available__": list(frame.columns)}
    parsed = formulaic.Formula.from_spec(formula.fixed, context=available)
    terms = parsed.rhs if formula.has_left_side else parsed
    widths = [list(map(columns_of, term.factors)) for term in terms if not is_offset(str(term))]
    # The matrix spans each term in full. A term adds at least what its first levels leave.
    widest_term = max(map(math.prod, widths), default=0)
    added = sum(math.prod(max(width - 1, 1) for width in term) for term in widths)
    return max(widest_term, added)
