"""`regress`: a formula fitted, set against a rival, and used to predict."""

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...options import group
from ...sources.options import ReadOptions
from ...sources.resolve import Local, Source, resolve, resolve_one
from ..common.library import takes
from .data import from_arrays, load
from .fit import fit
from .formula import Formula
from .options import RegressOptions
from .result import AT_LEAST, QUANTILES, Regression


@takes(options=group(RegressOptions), reading=group(ReadOptions))
def regress(
    data: Any,
    formula: Any,
    *,
    options: RegressOptions,
    reading: ReadOptions,
) -> Regression:
    """Regress counts on other columns: ρ = exp(x′β).

    Parameters
    ----------
    data
        A DataFrame, a dict of columns, or the path of a table. Or texts or `WordCounts`, which
        have a row for each word and the columns word, count and length. Or an array of counts.
    formula
        Such as ``"k ~ x + (1 | group)"``. It is Python code: take none from someone you do not
        trust. With an array of counts, the covariates, to which an intercept is added.

    Returns
    -------
    Regression

    Examples
    --------
    >>> import numpy as np
    >>> x = np.linspace(0, 1, 2000)
    >>> k = wb.YuleSimon(np.exp(0.5 - x)).sample(seed=1)
    >>> fit = wb.regress({"k": k, "x": x}, "k ~ x", versus="k ~ 1")
    >>> round(fit.coefficients[1].mean), fit.comparison.better
    (-1, 'k ~ x')
    """
    if not isinstance(formula, str):
        data, formula = from_arrays(data, formula)
    are_paths = isinstance(data, list) and all(isinstance(p, str | os.PathLike) for p in data)
    sources = resolve(data) if are_paths else [resolve_one(data)]
    return regress_source(sources, formula, reading, options)


def regress_source(
    sources: Sequence[Source], formula: str, options: ReadOptions, settings: RegressOptions
) -> Regression:
    versus = settings.versus
    predict = settings.predict
    if isinstance(predict, str | os.PathLike):
        Local(os.fsdecode(predict)).path()  # a wrong name should not wait for the sampler
    formulas = [
        Formula(text, weights=settings.weights) for text in (formula, versus) if text is not None
    ]
    data = load(sources, formulas, options)
    result, *rivals = (fit(data, each, options, settings) for each in formulas)
    for rival in rivals:
        its_own = [f"For --versus: {w}" for w in rival.warnings if w not in result.warnings]
        warnings = (*result.warnings, *its_own)
        result = replace(result, comparison=result.compare(rival), warnings=warnings)
    if predict is None:
        return result
    at_least = AT_LEAST if settings.at_least is None else settings.at_least
    quantiles = QUANTILES if settings.quantiles is None else settings.quantiles
    predicted = result.predict(predict, at_least=at_least, quantiles=quantiles)
    if formulas[0].group and (new := predicted["new_group"].sum()):
        warning = (
            f"{new:,} of the {len(predicted):,} rows to predict for are in no group that the fit "
            "has seen, so their intervals allow for the whole spread between groups."
        )
        result = replace(result, warnings=(*result.warnings, warning))
    return replace(result, predictions=predicted)
