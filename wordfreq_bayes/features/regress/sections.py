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
from ...system.files import safe_name
from ..common.facts import source_facts
from . import methods, plots, wording
from .fit import Fitted, Part
from .prediction import curves

if TYPE_CHECKING:
    from .result import Coefficient, Estimate, Hurdle, Regression

MOST_FIGURES = 30
PREDICTIONS_SHOWN = 20
# The characters of a coefficient's name that fit beside its trace.
NAME_WIDTH = 22
# A whole number is written in full up to this size.
LARGEST_IN_FULL = 1e15


def describe(result: Regression, fitted: Fitted) -> Report:
    source = result.source
    title = f"{source.get('title', source['name'])}: {result.formula}"
    rows = wording.rows_fitted(result)
    return Report(
        title=title,
        subtitle=f"Yule–Simon regression on {rows}",
        opening=f"{title}, {rows}\nRead as {source['read_as']}.",
        sections=[
            _finding(result),
            Section("Coefficients", _estimates(result, table_name="coefficients")),
            _hurdle(result),
            Section("Effects", [lambda: _effect_plots(fitted.counts)]),
            _fit(result, fitted.lowest_count),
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


def _finding(result: Regression) -> Section:
    entries: list[Brief | str] = []
    if sentences := list(wording.effects(result)):
        entries.append(Brief(Paragraph("\n".join(sentences), "strong")))
    if result.spread:
        entries.append(Brief(wording.spread(result.spread)))
    entries.append(Brief("A positive coefficient means a larger ρ, and so smaller counts."))
    entries.append(
        "Each row has its own ρ, and log ρ is a sum of the terms. The intercept is log ρ where "
        "every other term is 0."
    )
    if result.comparison:
        entries.append(Brief(result.comparison.verdict))
    return Section("", entries)


def _hurdle(result: Regression) -> Section | None:
    if result.hurdle is None:
        return None
    meaning = "The hurdle: a positive coefficient raises the log odds of a count above 0."
    return Section("Zero or not", [Brief(meaning), *_estimates(result.hurdle, table_name="hurdle")])


def _estimates(part: Regression | Hurdle, table_name: str) -> list[Brief | Paragraph]:
    header = ["Coefficient", "Mean", "SD", "95% interval", "MLE", "SE", "ESS", "R-hat"]
    # With a random intercept no MLE is looked for.
    for_no_mle = NOTHING if part.spread else "none exists"
    rows = [_estimate_row(c, for_no_mle) for c in (*part.coefficients, *_named_spread(part))]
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


def _named_spread(part: Regression | Hurdle) -> list[Coefficient]:
    """The SD of a random intercept, if there is one, under the name that its draws have."""
    if part.spread is None:
        return []
    return [replace(part.spread, name=f"sd({part.spread.name})")]


def _effect_plots(part: Part) -> Iterator[Plot]:
    for place, curve in enumerate(islice(curves(part), MOST_FIGURES), 1):
        yield Plot(
            name=f"effect-{place}-{safe_name(curve.regressor)}",
            caption=f"ρ by {curve.regressor}, with its 95% interval. Other regressors are at "
            "their median or commonest value.",
            draw=partial(plots.effect, curve=curve),
            height=2.6,
        )


def _fit(result: Regression, lowest_count: int) -> Section:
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
            draw=partial(plots.along, check=check, lowest_count=lowest_count),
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
    rows.append(["Log of c, or of size", NOTHING, *(_mle_and_se(rival.shape) for rival in rivals)])
    rows.append(["Gain in log-likelihood", NOTHING, *(number(rival.gain, 1) for rival in rivals)])
    header = ["Coefficient", "yule-simon", *(rival.name for rival in rivals)]
    table = Table(header, rows, name="rivals")
    note = (
        "MLEs with their standard errors. The negative binomial's are for the log of the mean, so "
        "there a positive one means larger counts. Where a rival's shape has a huge error, the "
        "data do not fix it, and that rival's intercept means nothing either."
    )
    if result.better_rival:
        return Section("Rivals", [Brief(note), Brief(table)])
    return Section("Rivals", ["No rival fits clearly better.", note, table], folded=True)


def _mle_and_se(estimate: Estimate | Coefficient) -> str:
    if not estimate.se:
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
    shown = result.predictions.head(PREDICTIONS_SHOWN)[columns]
    rows = [[_prediction_cell(value) for value in row] for row in shown.itertuples(index=False)]
    caption = f"Predictions, {len(rows):,} of {len(result.predictions):,} rows:"
    table = Table(columns, rows, text_columns=0)
    note = (
        "A mean is given only where ρ is clearly above 1. predictions.csv has every row and every "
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

    shown = [*result.coefficients[:MOST_FIGURES], *_named_spread(result)]
    figures = [
        Plot(
            name=f"coefficient-{place}",
            caption=coefficient.name,
            draw=partial(draw, coefficient),
            height=2.2,
            layout={"columns": 2},
        )
        for place, coefficient in enumerate(shown, 1)
    ]
    title = "Trace and histogram of each coefficient"
    if len(result.coefficients) > MOST_FIGURES:
        title += f" (the first {MOST_FIGURES})"
    return Section(title, [Brief(wording.method(result.settings)), *figures], folded=True)


def _files(result: Regression, part: Part) -> dict[str, str]:
    files = {"coefficients.csv": frame_csv(result.to_frame().reset_index())}
    if result.predictions is not None:
        files["predictions.csv"] = frame_csv(result.predictions)
    intercepts = part.group_intercepts()
    if intercepts is not None:
        files["groups.csv"] = frame_csv(intercepts)
    files["draws.csv"] = draws_csv(result.draws)
    return files
