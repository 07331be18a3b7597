"""`regress`: a formula fitted, set against a rival, and used to predict."""

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Unpack

from ...errors import UsageError
from ...settings import DEFAULT_SEED, RegressionSettings, require_type
from ...sources.options import ReadOptions
from ...sources.resolve import Local, Source, resolve, resolve_one
from ..common.library import Reading, reads
from .data import from_arrays, load
from .fit import fit
from .formula import Formula
from .result import AT_LEAST, QUANTILES, Regression


@reads
def regress(
    data: Any,
    formula: Any,
    *,
    versus: str | None = None,
    predict: Any = None,
    at_least: Sequence[int] | None = None,
    quantiles: Sequence[float] | None = None,
    zeros: str | None = None,
    min_count: int = 1,
    weights: str | None = None,
    prior: str = RegressionSettings.prior,
    prior_sd: float = RegressionSettings.prior_sd,
    sampler: str = RegressionSettings.sampler,
    chains: int = RegressionSettings.chains,
    iterations: int | None = None,
    burn_in: int | None = None,
    seed: int = DEFAULT_SEED,
    **reading: Unpack[Reading],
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
    versus
        A second formula, to compare with the first by leave-one-out.
    predict, at_least, quantiles
        New rows to predict for, and what to give for them, as in `Regression.predict`.
    zeros
        "shift" fits the count plus 1. "hurdle" fits the positive counts, and a logistic
        regression for being positive.
    min_count
        Fit only the counts from this one up, under the model cut there.
    weights
        The column that says how many rows each row stands for.
    prior, prior_sd
        "paper" is N(0, prior_sd²) on each coefficient. "scaled" is N(0, (2.5 prior_sd)²) on those
        of centred, standardised columns.
    sampler
        "auto", or "paper" for the paper's Metropolis within Gibbs.
    chains, iterations, burn_in
        The run. By default its length follows from the sampler and the size of the data.
    seed
        Fixes every random result.
    **reading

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
    settings = RegressionSettings(
        prior_sd, sampler, chains, iterations, burn_in, seed, prior, zeros, min_count, weights
    )
    require_type("versus", versus, str | None, "a formula")
    if not isinstance(formula, str):
        data, formula = from_arrays(data, formula)
    are_paths = isinstance(data, list) and all(isinstance(p, str | os.PathLike) for p in data)
    sources = resolve(data) if are_paths else [resolve_one(data)]
    options = ReadOptions.from_keywords(reading)
    return regress_source(sources, formula, options, settings, versus, predict, at_least, quantiles)


def regress_source(
    sources: Sequence[Source],
    formula: str,
    options: ReadOptions,
    settings: RegressionSettings,
    versus: str | None,
    predict: Any,
    at_least: Sequence[int] | None,
    quantiles: Sequence[float] | None,
) -> Regression:
    if predict is None and not (at_least is None and quantiles is None):
        raise UsageError("--at-least and --quantile go with --predict.")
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
    at_least = AT_LEAST if at_least is None else at_least
    quantiles = QUANTILES if quantiles is None else quantiles
    predicted = result.predict(predict, at_least=at_least, quantiles=quantiles)
    if formulas[0].group and (new := predicted["new_group"].sum()):
        warning = (
            f"{new:,} of the {len(predicted):,} rows to predict for are in no group that the fit "
            "has seen, so their intervals allow for the whole spread between groups."
        )
        result = replace(result, warnings=(*result.warnings, warning))
    return replace(result, predictions=predicted)
