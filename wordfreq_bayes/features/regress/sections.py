"""The report of a regression."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any

from ...report import chain_plots
from ...report.exports import draws_csv, frame_csv
from ...report.numbers import NOTHING, decimals_for, number, significant, span
from ...report.section import Brief, Paragraph, Plot, Report, Section
from ...report.style import Axes
from ...report.table import Table, shortened
from ...report.terminal import UNWRAPPED
from ...stats.regression.likelihoods import MODELS
from ...system.files import safe_name
from ..common.facts import source_facts
from ..common.wording import capitalised
from . import findings, methods, plots
from .curves import curves
from .fit import Fitted
from .options import NEGATIVE_BINOMIAL
from .part import Part

if TYPE_CHECKING:
    from .result import Coefficient, Estimate, Hurdle, Regression

MOST_FIGURES = 30
PREDICTIONS_SHOWN = 20
# The characters of a coefficient's name that fit beside its trace.
NAME_WIDTH = 22
# A whole number is written in full up to this size.
LARGEST_IN_FULL = 1e15


def describe(result: Regression, fitted: Fitted, retry: str | None) -> Report:
    source = result.source
    title = f"{source.get('title', source['name'])}: {result.formula}"
    rows = methods.rows_fitted(result)
    model = methods.TITLES[result.model]
    return Report(
        title=title,
        subtitle=f"{model} on {rows}",
        opening=f"{title}\n{model} on {rows}. Read as {source['read_as']}.",
        sections=[
            Section("", list(_finding(result, retry))),
            Section("Coefficients", _coefficients(result)),
            _hurdle(result),
            Section("Effects", [lambda: _effect_plots(result, fitted.counts)]),
            _fit(result),
            _rivals(result),
            _predictions(result),
            _chains(result),
        ],
        document=result.to_dict,
        files=lambda: _files(result, fitted.counts),
        methods=methods.paragraph(result),
        facts=[*source_facts(source), ("Seed", str(result.settings.seed))],
        warnings=result.warnings,
    )


def _finding(result: Regression, retry: str | None) -> Iterator[Brief]:
    if result.rejected:
        yield Brief(Paragraph(findings.rejection(result), "headline"))
    if retry:
        yield Brief(Paragraph(f"{UNWRAPPED}{retry}", "command"))
    yield Brief(findings.missed_trends(result))
    if sentences := "\n".join(findings.effects(result)):
        yield Brief(Paragraph(sentences, "lines" if result.rejected else "strong"))
    if result.spread:
        yield Brief(findings.spread(result, result.spread))
    if result.hurdle and (sentences := "\n".join(findings.hurdle_effects(result.hurdle))):
        yield Brief(Paragraph(sentences, "strong"))
    if result.comparison:
        yield Brief(result.comparison.verdict)


def _coefficients(result: Regression) -> list[Brief | Paragraph | str]:
    symbol = MODELS[result.model].symbol
    entries: list[Brief | Paragraph | str] = [
        Brief(findings.meaning_of_signs(result)),
        f"Each row has its own {symbol}, and log {symbol} is a sum of the terms. The intercept is "
        f"log {symbol} where every other term is 0.",
        *_estimates(result, _parameters(result), table_name="coefficients"),
    ]
    if result.model == NEGATIVE_BINOMIAL:
        note = "The variance is μ + μ² / size. R calls the size theta; Stata's alpha is 1 / size."
        entries.append(Paragraph(note, "note"))
    return entries


def _hurdle(result: Regression) -> Section | None:
    if result.hurdle is None:
        return None
    meaning = "The hurdle: a positive coefficient raises the log odds of a count above 0."
    parameters = [*result.hurdle.coefficients, *_named("sd", result.hurdle.spread)]
    return Section(
        "Zero or not", [Brief(meaning), *_estimates(result.hurdle, parameters, "hurdle")]
    )


def _estimates(
    part: Regression | Hurdle, parameters: list[Coefficient], table_name: str
) -> list[Brief | Paragraph]:
    header = ["Coefficient", "Mean", "SD", "95% interval", "MLE", "SE", "ESS", "R-hat"]
    # With a random intercept no MLE is looked for.
    for_no_mle = NOTHING if part.spread else "none exists"
    rows = [_estimate_row(c, for_no_mle) for c in parameters]
    entries: list[Brief | Paragraph] = [Brief(Table(header, rows, name=table_name))]
    if part.loglik is not None:
        note = f"The log-likelihood at the MLE is {number(part.loglik, 2)}."
        entries.append(Paragraph(note, "note"))
    return entries


def _estimate_row(coefficient: Coefficient, for_no_mle: str) -> list[str]:
    decimals = decimals_for(coefficient.sd)
    return [
        coefficient.name,
        number(coefficient.mean, decimals),
        number(coefficient.sd, decimals),
        span(coefficient.interval, decimals),
        for_no_mle if coefficient.mle is None else number(coefficient.mle, decimals),
        number(coefficient.se, decimals),
        number(coefficient.ess, 0),
        number(coefficient.rhat),
    ]


def _parameters(result: Regression, most: int | None = None) -> list[Coefficient]:
    """At ``most`` so many coefficients, and after them all else."""
    return [
        *result.coefficients[:most],
        *_named("shape", result.shape),
        *_named("sd", result.spread),
    ]


def _named(kind: str, parameter: Coefficient | None) -> list[Coefficient]:
    """The parameter, if there is one, under the name that its draws have."""
    return [replace(parameter, name=f"{kind}({parameter.name})")] if parameter else []


def _effect_plots(result: Regression, part: Part) -> Iterator[Plot]:
    height = capitalised(findings.multiplied(result))
    direction = "larger" if part.rows.likelihood.raises_counts else "smaller"
    for place, curve in enumerate(islice(curves(part), MOST_FIGURES), 1):
        yield Plot(
            name=f"effect-{place}-{safe_name(curve.regressor)}",
            caption=f"{height} by {curve.regressor}, with its 95% interval. Other regressors are "
            "at their median or commonest value.",
            draw=partial(plots.effect, curve=curve, label=f"{height} (higher: {direction} counts)"),
            height=2.6,
        )


def _fit(result: Regression) -> Section:
    overall = Plot(
        name="predictive-check",
        caption="The observed counts against counts simulated from the fit, for the same rows.",
        draw=partial(plots.predictive_check, check=result.fit),
        height=2.8,
    )
    along = [
        Plot(
            name=f"check-{place}-{safe_name(check.covariate)}",
            caption=f"The fit along {check.covariate}. Dots that leave the band in a pattern call "
            "for another term.",
            draw=partial(plots.along, check=check),
            height=2.6,
        )
        for place, check in enumerate(result.fit.along, 1)
    ]
    return Section("Does the model fit?", [Brief(result.fit.verdict), overall, *along])


def _rivals(result: Regression) -> Section | None:
    rivals = result.rivals
    if not rivals:
        return None
    rows = []
    for index, ours in enumerate(result.coefficients):
        theirs = [_mle_and_se(rival.coefficients[index]) for rival in rivals]
        rows.append([ours.name, _mle_and_se(ours), *theirs])
    shapes = [_log_of(result.shape), *(rival.shape for rival in rivals)]
    rows.append(["Log of c, or of size", *map(_mle_and_se, shapes)])
    rows.append(["Gain in log-likelihood", NOTHING, *(number(rival.gain, 1) for rival in rivals)])
    header = ["Coefficient", result.model, *(rival.name for rival in rivals)]
    table = Table(header, rows, name="rivals")
    note = (
        "MLEs with their standard errors. The negative binomial's are for the log of the mean, so "
        "there a positive one means larger counts; in the others it means smaller ones. "
        "Where a rival's shape has a huge error, the "
        "data do not fix it, and that rival's intercept means nothing either."
    )
    if result.better_rival:
        return Section("Rivals", [Brief(note), Brief(table)])
    return Section("Rivals", ["No rival fits clearly better.", note, table], folded=True)


def _log_of(shape: Coefficient | None) -> Coefficient | None:
    if shape is None or shape.mle is None or shape.se is None:
        return None
    return replace(shape, mle=math.log(shape.mle), se=shape.se / shape.mle)


def _mle_and_se(estimate: Estimate | Coefficient | None) -> str:
    if estimate is None or not estimate.se:
        return NOTHING
    decimals = decimals_for(estimate.se)
    return f"{number(estimate.mle, decimals)} ({number(estimate.se, decimals)})"


def _predictions(result: Regression) -> Section | None:
    """The first rows. Intervals other than ρ's are left to the CSV."""
    if result.predictions is None:
        return None
    columns = [
        name
        for name in result.predictions.columns
        if name.startswith("rho_") or not name.endswith(("_lower", "_upper"))
    ]
    if not result.predictions["beyond_data"].any():
        columns.remove("beyond_data")
    shown = result.predictions.head(PREDICTIONS_SHOWN)[columns]
    rows = [[_prediction_cell(value) for value in row] for row in shown.itertuples(index=False)]
    caption = f"Predictions, {len(rows):,} of {len(result.predictions):,} rows:"
    table = Table(columns, rows, text_columns=0, kept_as="predictions")
    note = (
        "A mean is given only where it is clearly finite. predictions.csv has every row and every "
        "interval."
    )
    return Section("Predictions", [Brief(caption), Brief(table), Paragraph(note, "note")])


def _prediction_cell(value: Any) -> str:
    if not isinstance(value, float):
        return str(value)
    if math.isnan(value):
        return NOTHING
    if value.is_integer() and value < LARGEST_IN_FULL:
        return f"{value:.0f}"
    return significant(value)


def _chains(result: Regression) -> Section:
    def draw(coefficient: Coefficient, left: Axes, right: Axes) -> None:
        draws = result.draws[coefficient.name]
        label = shortened(coefficient.name, NAME_WIDTH)
        chain_plots.trace(left, draws, label, result.settings.run.burn_in)
        chain_plots.histogram(right, draws, label, mark=("MLE", coefficient.mle))

    shown = _parameters(result, MOST_FIGURES)
    figures = [
        Plot(
            name=f"coefficient-{place}",
            caption=f"Trace and histogram of {coefficient.name}.",
            draw=partial(draw, coefficient),
            height=2.2,
            layout={"columns": 2},
        )
        for place, coefficient in enumerate(shown, 1)
    ]
    title = "Trace and histogram of each coefficient"
    if len(result.coefficients) > MOST_FIGURES:
        title += f" (the first {MOST_FIGURES})"
    return Section(title, [Brief(methods.method(result.settings)), *figures], folded=True)


def _files(result: Regression, part: Part) -> dict[str, str]:
    files = {"coefficients.csv": frame_csv(result.to_frame().reset_index())}
    if result.predictions is not None:
        files["predictions.csv"] = frame_csv(result.predictions)
    intercepts = part.group_intercepts()
    if intercepts is not None:
        files["groups.csv"] = frame_csv(intercepts)
    files["draws.csv"] = draws_csv(result.draws)
    return files
