"""`regress`: a formula fitted, checked, set against another, and used to predict."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...counts import Floats
from ...options import group
from ...report.records import plain
from ...settings import Stream, generator
from ...sources.options import ReadOptions
from ...sources.resolve import Local, Source, resolve, resolve_one
from ..common.formula import Formula
from ..common.library import takes
from . import checks, wording
from .data import Data, from_arrays, load
from .effects import find_effects
from .fit import Fitted, Part, fit
from .options import RegressOptions
from .result import (
    AT_LEAST,
    QUANTILES,
    Coefficient,
    Estimate,
    Hurdle,
    PredictiveCheck,
    PriorInfluence,
    Regression,
    Sampling,
)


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
    are_paths = isinstance(data, list) and all(map(_is_path, data))
    sources = resolve(data) if are_paths else [resolve_one(data)]
    return regress_source(sources, formula, reading, options)


def regress_source(
    sources: Sequence[Source], formula: str, reading: ReadOptions, options: RegressOptions
) -> Regression:
    if _is_path(options.predict):
        Local(os.fsdecode(options.predict)).path()  # a wrong name should not wait for the sampler
    formulas = [Formula(formula, weights=options.weights)]
    if options.versus is not None:
        formulas.append(Formula(options.versus, weights=options.weights))
    data = load(sources, formulas, reading)

    result = _regression(data, formulas[0], reading, options)
    if options.versus is not None:
        result = _with_comparison(result, _regression(data, formulas[1], reading, options))
    if options.predict is not None:
        result = _with_predictions(result, options)
    return result


def _is_path(value: Any) -> bool:
    return isinstance(value, str | os.PathLike)


def _regression(
    data: Data, formula: Formula, reading: ReadOptions, options: RegressOptions
) -> Regression:
    fitted = fit(data.columns, formula, options)
    part = fitted.counts
    coefficients = _coefficients(part)
    effects, entangled = find_effects(part.design, coefficients)
    check = checks.check_fit(fitted, generator(options.seed, Stream.FIT))
    rivals = checks.fit_rivals(part)
    result = Regression(
        source=plain(data.source),
        formula=formula.text,
        rows=len(part.design.counts),
        rows_left_out=fitted.rows_left_out,
        coefficients=coefficients,
        effects=effects,
        entangled=entangled,
        draws=_draws_by_name(part),
        loglik=part.loglik,
        spread=_spread(part),
        hurdle=_hurdle(fitted.hurdle) if fitted.hurdle else None,
        fit=_with_sentences(check),
        rivals=rivals,
        better_rival=checks.better_rival(rivals, coefficients),
        prior_influence=_prior_influence(part, coefficients),
        settings=_sampling(part, options),
        _fitted=fitted,
        _reading=reading,
    )
    warnings = (*data.warnings, *part.design.warnings, *_warnings(result, fitted))
    return replace(result, warnings=warnings)


def _with_comparison(result: Regression, other: Regression) -> Regression:
    of_other = [f"For --versus: {w}" for w in other.warnings if w not in result.warnings]
    return replace(result, comparison=result.compare(other), warnings=(*result.warnings, *of_other))


def _with_predictions(result: Regression, options: RegressOptions) -> Regression:
    predictions = result.predict(
        options.predict,
        at_least=AT_LEAST if options.at_least is None else options.at_least,
        quantiles=QUANTILES if options.quantiles is None else options.quantiles,
    )
    warnings = list(result.warnings)
    if result.spread and predictions["new_group"].any():
        warnings.append(wording.new_groups(predictions["new_group"].sum(), len(predictions)))
    return replace(result, predictions=predictions, warnings=tuple(warnings))


def _coefficients(part: Part) -> tuple[Coefficient, ...]:
    if part.mle is None:
        estimates = [Estimate(name=name, mle=None, se=None) for name in part.design.names]
    else:
        estimates = list(checks.estimates(part.design.names, part.mle))
    return tuple(
        Coefficient(**vars(summary), **vars(estimate))
        for summary, estimate in zip(part.sampled.summaries, estimates, strict=True)
    )


def _spread(part: Part) -> Coefficient | None:
    """The SD of the random intercept, under the name of its column."""
    column = part.design.formula.group
    if column is None:
        return None
    return Coefficient(**vars(part.sampled.spread_summary), name=column, mle=None, se=None)


def _draws_by_name(part: Part) -> dict[str, Floats]:
    draws = dict(zip(part.design.names, np.moveaxis(part.sampled.draws, -1, 0), strict=True))
    if part.sampled.intercepts:
        draws[f"sd({part.design.formula.group})"] = part.sampled.intercepts.spread
    return draws


def _prior_influence(part: Part, coefficients: Sequence[Coefficient]) -> tuple[PriorInfluence, ...]:
    intercepts = part.sampled.intercepts
    without_prior = intercepts.without_prior if intercepts else part.mle
    assert without_prior is not None  # the MLE is left out only for a random intercept
    return checks.prior_influence(coefficients, part.sampled.mode, without_prior)


def _hurdle(part: Part) -> Hurdle:
    coefficients = _coefficients(part)
    return Hurdle(
        rows=len(part.design.counts),
        coefficients=coefficients,
        loglik=part.loglik,
        spread=_spread(part),
        prior_influence=_prior_influence(part, coefficients),
    )


def _with_sentences(check: PredictiveCheck) -> PredictiveCheck:
    warning = wording.gross_misfit(check) if check.gross_misfit else None
    return replace(check, verdict=wording.fit_verdict(check), warning=warning)


def _sampling(part: Part, options: RegressOptions) -> Sampling:
    return Sampling(
        prior_sd=options.prior_sd,
        sampler=options.sampler,
        method=part.sampled.method,
        run=part.sampled.run,
        seed=options.seed,
        prior=options.prior,
        zeros=options.zeros,
        min_count=options.min_count,
        weights=options.weights,
        divergences=part.sampled.divergences,
    )


def _warnings(result: Regression, fitted: Fitted) -> Iterator[str]:
    prior = result.settings.prior
    which_rows = f"whose counts are all {fitted.lowest_count:,}"
    yield from _warnings_of_part(result, fitted.counts, prior, which_rows)
    for check in result.fit.along:
        if check.missed_trend:
            yield wording.missed_trend(check)
    if result.better_rival:
        yield wording.better_rival(result.better_rival)
    if result.fit.warning:
        yield result.fit.warning
    if result.hurdle and fitted.hurdle:
        which_rows = "that are all zero or all above it"
        for warning in _warnings_of_part(result.hurdle, fitted.hurdle, prior, which_rows):
            yield f"For the hurdle: {warning}"


def _warnings_of_part(
    findings: Regression | Hurdle, part: Part, prior: str, which_rows: str
) -> Iterator[str]:
    """``which_rows`` describes the rows that a coefficient without an MLE singles out."""
    if names := checks.without_mle(part):
        yield wording.no_mle(names, which_rows, others_have_one=part.mle is not None)
    if findings.prior_influence:
        yield wording.prior_influence(findings.prior_influence, findings.coefficients, prior)
    parameters = list(findings.coefficients)
    if findings.spread:
        parameters.append(findings.spread)
    if unconverged := checks.unconverged(parameters):
        yield wording.not_converged(unconverged, len(parameters))
    if part.sampled.divergences:
        yield wording.diverged(part.sampled.divergences, part.sampled.run)
