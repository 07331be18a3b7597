"""Fitting one formula to its data."""

import numpy as np

from ... import limits
from ...errors import UsageError, WordfreqError
from ...report.records import plain
from ...settings import Stream, generator
from ...sources.options import ReadOptions
from ...stats.regression.rows import Rows
from . import fit_wording as words
from .checks import checked
from .data import Data
from .design import Design, build
from .formula import Formula
from .options import RegressOptions
from .part import Part
from .records import Hurdle, Sampling
from .result import Regression


def fit(data: Data, formula: Formula, options: ReadOptions, settings: RegressOptions) -> Regression:
    given = build(data.columns, formula)
    whole = _some_of(given, given.weights > 0, "has a weight above 0")
    _require_sound(whole, settings)
    shift, least = int(settings.zeros == "shift"), settings.min_count
    kept = whole.counts + shift >= least
    design = _some_of(whole, kept, f"has a count of {least:,} or more")
    groups = design.groups_of(design.data)
    rows = Rows.merge(design.counts + shift, design.matrix, design.weights, least, groups)
    part = Part.fit(design, rows, settings, generator(settings.seed, Stream.SAMPLER))
    check, rivals = checked(part, shift, generator(settings.seed, Stream.FIT))
    warnings = [
        *data.warnings,
        *design.warnings,
        *part.warnings(settings, f"whose counts are all {least - shift:,}"),
        *words.warnings(check, rivals, part.coefficients),
    ]
    gate = None
    if settings.zeros == "hurdle":
        rows = Rows.logistic(kept, whole.matrix, whole.weights, whole.groups_of(whole.data))
        gate = Part.fit(whole, rows, settings, generator(settings.seed, Stream.SAMPLER, 1))
        its_own = gate.warnings(settings, "that are all zero or all above it")
        warnings += [f"For the hurdle: {warning}" for warning in its_own]
    sampled = part.sampled
    draws = dict(zip(design.names, np.moveaxis(sampled.draws, -1, 0), strict=True))
    if sampled.intercepts:
        draws[f"sd({formula.group})"] = sampled.intercepts.spread
    return Regression(
        source=plain(data.source),
        formula=formula.text,
        rows=len(design.counts),
        coefficients=part.coefficients,
        draws=draws,
        loglik=part.loglik,
        fit=check,
        settings=Sampling(
            settings.prior_sd, settings.sampler, sampled.method, sampled.run, settings.seed,
            settings.prior, settings.zeros, least, settings.weights, sampled.divergences,
        ),
        warnings=tuple(warnings),
        rivals=rivals,
        spread=part.spread,
        hurdle=Hurdle(len(kept), gate.coefficients, gate.loglik, gate.spread) if gate else None,
        rows_left_out=len(given.counts) - len((whole if gate else design).counts),
        _part=part,
        _gate=gate,
        _options=options,
    )  # fmt: skip


def _some_of(design: Design, kept: np.ndarray, condition: str) -> Design:
    if not kept.any():
        raise WordfreqError(f"{design.data.shown}: no row {condition}, so there is nothing to fit.")
    return design.only(kept, condition)


def _require_sound(design: Design, settings: RegressOptions) -> None:
    zeros = design.counts == 0
    if zeros.any() and settings.zeros is None and settings.min_count == 1:
        raise design.data.fault(
            int(zeros.argmax()),
            f"the count is 0, as in {zeros.sum():,} of the {len(zeros):,} rows, but the model "
            "starts at 1. Use --zeros shift to fit the count plus 1, or --zeros hurdle to model "
            "the zeros apart.",
        )
    if settings.zeros == "hurdle" and not zeros.any():
        raise WordfreqError(f"{design.data.shown} has no count of 0. Leave out --zeros.")
    if settings.sampler == "paper" and design.formula.group:
        raise UsageError("The paper's sampler has no random intercept. Leave out --sampler.")
    if settings.sampler == "paper" and design.weights.sum() > limits.LISTED_ITEMS / settings.chains:
        raise UsageError("These rows are too many for the paper's sampler. Leave out --sampler.")
