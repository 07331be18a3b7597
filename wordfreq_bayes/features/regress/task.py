"""`regress`: a formula fitted, checked, set against another, and used to predict."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...options import group
from ...report.records import plain
from ...settings import Stream, generator
from ...sources.options import ReadOptions
from ...sources.resolve import Local, Source, resolve, resolve_one
from ..common.command import command_line
from ..common.formula import Formula
from ..common.library import takes
from . import cautions, checks, estimates, findings, rivals
from .cut import with_model
from .data import Data, from_arrays, load
from .effects import find_effects, only_in_offset
from .fit import Fitted, fit
from .options import NEGATIVE_BINOMIAL, RegressOptions
from .part import Part
from .result import (
    BetterRival,
    Coefficient,
    Effect,
    Hurdle,
    PredictiveCheck,
    PriorInfluence,
    Regression,
    Rival,
    Sampling,
    predicted,
)


@takes(options=group(RegressOptions), reading=group(ReadOptions))
def regress(
    data: Any,
    formula: Any,
    *,
    options: RegressOptions,
    reading: ReadOptions,
) -> Regression:
    """Regress counts on other columns, by Yule–Simon's model, Waring's or the negative binomial.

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


@dataclass(frozen=True)
class _Request:
    data: Data
    reading: ReadOptions
    options: RegressOptions
    typed: str | None  # the source as it stood on a command line


def regress_source(
    sources: Sequence[Source],
    formula: str,
    reading: ReadOptions,
    options: RegressOptions,
    typed: str | None = None,
) -> Regression:
    if _is_path(options.predict):
        Local(os.fsdecode(options.predict)).path()  # a wrong name should not wait for the sampler
    takes_offset = options.model == NEGATIVE_BINOMIAL
    formulas = [
        Formula(text, weights=options.weights, takes_offset=takes_offset)
        for text in (formula, options.versus)
        if text is not None
    ]
    request = _Request(load(sources, formulas, reading), reading, options, typed)

    data = request.data
    fitted = fit(data.columns, formulas[0], options, data.of_words, cut=None)
    result = _regression(request, fitted)
    if options.versus is not None:
        other = fit(data.columns, formulas[1], options, data.of_words, fitted.cut)
        result = _with_comparison(result, _regression(request, other))
    if options.predict is not None:
        result = _with_predictions(result, fitted, options)
    return result


def _is_path(value: Any) -> bool:
    return isinstance(value, str | os.PathLike)


def _regression(request: _Request, fitted: Fitted) -> Regression:
    data = request.data
    options = request.options
    part = fitted.counts
    formula = part.design.formula
    coefficients = estimates.coefficients_of(part)
    effects, entangled = find_effects(part, coefficients, fitted.likelihood.raises_counts)
    check = checks.check_fit(part, generator(options.seed, Stream.FIT))

    others = rivals.fit_rivals(part)
    if formula.group:
        better = rivals.better_with_intercepts(part)
    else:
        better = rivals.better_rival(others, coefficients)

    result = Regression(
        source=plain(data.source),
        formula=formula.text,
        model=options.model,
        rows=len(part.design.counts),
        rows_left_out=fitted.rows_left_out,
        coefficients=coefficients,
        shape=estimates.shape_of(part),
        effects=_beside_better(effects, others, better),
        entangled=entangled,
        draws=part.draws_by_name(),
        loglik=part.loglik,
        spread=estimates.spread_of(part),
        hurdle=_hurdle(fitted.hurdle) if fitted.hurdle else None,
        fit=_with_sentences(check),
        rivals=others,
        better_rival=better,
        rejected=check.gross_misfit or better is not None,
        prior_influence=_prior_influence(part, coefficients),
        settings=_sampling(fitted, options),
        _fitted=fitted,
        _reading=request.reading,
        _retry=_retry(request, fitted, better.name) if better else None,
    )
    warnings = [*data.warnings, *part.design.warnings, *_warnings_of_options(fitted, options)]
    return replace(result, warnings=(*warnings, *_warnings(result, fitted)))


def _beside_better(
    effects: Sequence[Effect], others: Sequence[Rival], better: BetterRival | None
) -> tuple[Effect, ...]:
    directions = {}
    for rival in others:
        if better and rival.name == better.name:
            directions = rivals.directions_in(rival, rivals.BORDERLINE)
    return tuple(replace(e, in_better_model=directions.get(e.coefficient)) for e in effects)


def _retry(request: _Request, fitted: Fitted, model: str) -> str:
    """How to fit another model to the same counts: a command, or in Python the keywords."""
    design = fitted.all_rows
    ours = request.options
    is_cut_plain = request.data.of_words or design.counts.min() == 0
    options = with_model(ours, model, fitted.cut, is_cut_plain)
    if request.typed is not None:
        words = ["regress", request.typed, "--formula", design.formula.text]
        if design.formula.text == ours.versus:
            options = replace(options, versus=None)
        return command_line(words, options, request.reading)
    keywords = {name: getattr(options, name) for name in ("model", "zeros", "min_count", "sampler")}
    changed = [f"{k}={value!r}" for k, value in keywords.items() if value != getattr(ours, k)]
    return f"regress(…, {', '.join(changed)})"


def _with_comparison(result: Regression, other: Regression) -> Regression:
    of_other = [f"For --versus: {w}" for w in other.warnings if w not in result.warnings]
    return replace(result, comparison=result.compare(other), warnings=(*result.warnings, *of_other))


def _with_predictions(result: Regression, fitted: Fitted, options: RegressOptions) -> Regression:
    predictions = predicted(result, options)
    warnings = [*result.warnings, *cautions.beyond_data(predictions, fitted)]
    if result.spread and predictions["new_group"].any():
        warnings.append(cautions.new_groups(predictions["new_group"].sum(), len(predictions)))
    return replace(result, predictions=predictions, warnings=tuple(warnings))


def _prior_influence(part: Part, coefficients: Sequence[Coefficient]) -> tuple[PriorInfluence, ...]:
    intercepts = part.sampled.intercepts
    without_prior = intercepts.without_prior if intercepts else part.mle
    assert without_prior is not None  # the MLE is left out only for a random intercept
    return checks.prior_influence(coefficients, part.sampled.mode, estimates.at_peak(without_prior))


def _hurdle(part: Part) -> Hurdle:
    coefficients = estimates.coefficients_of(part)
    effects, entangled = find_effects(part, coefficients, raises_counts=True)
    return Hurdle(
        rows=len(part.design.counts),
        coefficients=coefficients,
        loglik=part.loglik,
        spread=estimates.spread_of(part),
        prior_influence=_prior_influence(part, coefficients),
        effects=effects,
        entangled=entangled,
    )


def _with_sentences(check: PredictiveCheck) -> PredictiveCheck:
    warning = cautions.gross_misfit(check) if check.gross_misfit else None
    return replace(check, verdict=findings.fit_verdict(check), warning=warning)


def _sampling(fitted: Fitted, options: RegressOptions) -> Sampling:
    sampled = fitted.counts.sampled
    is_shifted = fitted.cut.least == 0 and options.model != NEGATIVE_BINOMIAL
    return Sampling(
        prior_sd=options.prior_sd,
        sampler=options.sampler,
        method=sampled.method,
        run=sampled.run,
        seed=options.seed,
        prior=options.chosen_prior,
        zeros=options.zeros if is_shifted or fitted.hurdle else None,
        min_count=1 if is_shifted else fitted.cut.least,
        cut=fitted.cut.reason,
        weights=options.weights,
        divergences=sampled.divergences,
    )


def _warnings_of_options(fitted: Fitted, options: RegressOptions) -> Iterator[str]:
    if options.model == NEGATIVE_BINOMIAL and options.zeros == "shift":
        yield cautions.NOT_SHIFTED
    if fitted.cut.reason == "no-zeros":
        yield cautions.CUT_FOR_NO_ZEROS
    has_offset = fitted.counts.rows.offset is not None
    if fitted.hurdle and has_offset and only_in_offset(fitted.hurdle.design):
        yield cautions.HURDLE_WITHOUT_OFFSET


def _warnings(result: Regression, fitted: Fitted) -> Iterator[str]:
    prior = result.settings.prior
    which_rows = f"whose counts are all {fitted.cut.least:,}"
    yield from _warnings_of_part(result, fitted.counts, prior, which_rows)
    for check in result.fit.along:
        if check.missed_trend:
            yield cautions.missed_trend(check, fitted.counts.design.data.frame[check.covariate])
    yield from _warnings_of_misfit(result)
    if result.rejected and not result.better_rival and fitted.counts.design.counts.min() == 0:
        yield cautions.TRY_A_HURDLE
    if result.hurdle and fitted.hurdle:
        which_rows = "that are all zero or all above it"
        for warning in _warnings_of_part(result.hurdle, fitted.hurdle, prior, which_rows):
            yield f"For the hurdle: {warning}"


def _warnings_of_misfit(result: Regression) -> Iterator[str]:
    if result.better_rival:
        yield cautions.better_rival(result.better_rival, result.model, result._retry)
    if result.fit.warning:
        yield result.fit.warning
    if result.rejected and result.spread:
        yield cautions.meaningless_spread(result.spread)


def _warnings_of_part(
    found: Regression | Hurdle, part: Part, prior: str, which_rows: str
) -> Iterator[str]:
    """``which_rows`` describes the rows that a coefficient without an MLE singles out."""
    if names := estimates.singling_out_rows(part):
        yield cautions.no_mle(names, which_rows, others_have_one=part.mle is not None)
    shape = found.shape if isinstance(found, Regression) else None
    tied = estimates.tied_to_shape(part)
    if shape and part.mle and tied is not None:
        yield cautions.shape_without_mle(shape.name, tied, grows=part.mle.coefficients[-1] > 0)
    if found.prior_influence:
        yield cautions.prior_influence(found.prior_influence, found.coefficients, prior)
    parameters = [each for each in (*found.coefficients, shape, found.spread) if each]
    if unconverged := checks.unconverged(parameters):
        yield cautions.not_converged(unconverged, len(parameters))
    if part.sampled.divergences:
        yield cautions.diverged(part.sampled.divergences, part.sampled.run)
