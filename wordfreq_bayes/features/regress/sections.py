"""The report of a regression."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from ...report import chain_plots
from ...report.exports import draws_csv, frame_csv
from ...report.numbers import NOTHING, decimals_for, number, significant, span
from ...report.section import Brief, Paragraph, Plot, Report, Section
from ...report.style import Axes
from ...report.table import Table, shortened
from ...system.files import safe_name
from ..common.facts import source_facts
from . import fit_wording as of_fit
from . import plots
from . import wording as words
from .records import Coefficient, Curve, Effect, Estimate, Hurdle, RegressionRecord

MOST_FIGURES = 30
PREDICTIONS_SHOWN = 20


def describe(
    result: RegressionRecord,
    effects: Sequence[Effect],
    entangled: Sequence[str],
    curves: Callable[[], Iterable[Curve]],
    intercepts: Callable[[], pd.DataFrame | None],
) -> Report:
    """``entangled`` are the regressors whose effect is spread over several coefficients."""
    source, rows = result.source, words.rows_fitted(result)
    title = f"{source.get('title', source['name'])}: {result.formula}"
    sentences = words.effects(effects, entangled, {c.name: c for c in result.coefficients})
    finding: list[Brief | str] = [
        Brief(Paragraph("\n".join(sentences), "strong") if effects or entangled else None),
        Brief(words.spread(result.spread) if result.spread else None),
        Brief("A positive coefficient means a larger ρ, and so smaller counts."),
        "Each row has its own ρ, and log ρ is a sum of the terms. The intercept is log ρ where "
        "every other term is 0.",
        Brief(result.comparison.verdict if result.comparison else None),
    ]
    return Report(
        title=title,
        subtitle=f"Yule–Simon regression on {rows}",
        opening=f"{title}, {rows}\nRead as {source['read_as']}.",
        sections=[
            Section("", finding),
            _coefficients(result),
            _hurdle(result.hurdle) if result.hurdle else None,
            Section("Effects", [lambda: _effects(curves())]),
            *(section(result) for section in (_fit, _rivals, _predictions, _chains)),
        ],
        document=result.to_dict,
        files=lambda: _files(result, intercepts()),
        facts=[*source_facts(source), ("Seed", str(result.settings.seed))],
        warnings=result.warnings,
    )


def _files(result: RegressionRecord, intercepts: pd.DataFrame | None) -> dict[str, str]:
    frames = {"coefficients": result.to_frame().reset_index(), "predictions": result.predictions}
    frames["groups"] = intercepts
    tables = {
        f"{name}.csv": frame_csv(frame) for name, frame in frames.items() if frame is not None
    }
    return tables | {"draws.csv": draws_csv(result.draws)}


def _coefficients(result: RegressionRecord) -> Section:
    return Section("Coefficients", _estimates(result, "coefficients"))


def _hurdle(hurdle: Hurdle) -> Section:
    meaning = "The hurdle: a positive coefficient raises the log odds of a count above 0."
    return Section("Zero or not", [Brief(meaning), *_estimates(hurdle, "hurdle")])


def _estimates(part: RegressionRecord | Hurdle, name: str) -> list[Brief | Paragraph | None]:
    rows = []
    for c in (*part.coefficients, *_spread_row(part.spread)):
        places = decimals_for(c.sd)
        mle = "none exists" if c.mle is None and not part.spread else number(c.mle, places)
        posterior = [number(c.mean, places), number(c.sd, places), span(c.interval, places)]
        rows.append(
            [c.name, *posterior, mle, number(c.se, places), number(c.ess, 0), number(c.rhat)]
        )
    header = ["Coefficient", "Mean", "SD", "95% interval", "MLE", "SE", "ESS", "R-hat"]
    loglik = Paragraph(f"The log-likelihood at the MLE is {number(part.loglik, 2)}.", "note")
    return [Brief(Table(header, rows, name=name)), None if part.loglik is None else loglik]


def _spread_row(spread: Coefficient | None) -> list[Coefficient]:
    return [replace(spread, name=f"sd({spread.name})")] if spread else []


def _effects(curves: Iterable[Curve]) -> Iterator[Plot]:
    for place, curve in zip(range(1, MOST_FIGURES + 1), curves, strict=False):
        yield Plot(
            f"effect-{place}-{safe_name(curve.regressor)}",
            f"ρ by {curve.regressor}, with its 95% interval. Other regressors are at their median "
            "or commonest value.",
            partial(plots.effect, curve=curve),
            height=2.6,
        )


def _fit(result: RegressionRecord) -> Section:
    caption = "The observed counts against counts simulated from the fit, for the same rows."
    plot = Plot("predictive-check", caption, partial(plots.predictive_check, fit=result.fit), 2.8)
    least = result.settings.min_count - (result.settings.zeros == "shift")
    along = [
        Plot(
            f"check-{place}-{safe_name(each.covariate)}",
            f"The fit along {each.covariate}. Dots that leave the band in a pattern call for "
            "another term.",
            partial(plots.along, check=each, least=least),
            height=2.6,
        )
        for place, each in enumerate(result.fit.along, 1)
    ]
    return Section("Does the model fit?", [Brief(result.fit.verdict), plot, *along])


def _rivals(result: RegressionRecord) -> Section | None:
    if not result.rivals:
        return None

    def cell(estimate: Estimate | Coefficient) -> str:
        places = decimals_for(estimate.se or 1)
        return (
            f"{number(estimate.mle, places)} ({number(estimate.se, places)})"
            if estimate.se
            else NOTHING
        )

    rivals, names = result.rivals, [rival.name for rival in result.rivals]
    columns = zip(result.coefficients, *(rival.coefficients for rival in rivals), strict=True)
    rows = [[each[0].name, *map(cell, each)] for each in columns]
    rows.append(["Log of c, or of size", NOTHING, *(cell(rival.shape) for rival in rivals)])
    rows.append(["Gain in log-likelihood", NOTHING, *(number(rival.gain, 1) for rival in rivals)])
    note = (
        "MLEs with their standard errors. The negative binomial's are for the log of the mean, so "
        "there a positive one means larger counts. A shape with a huge error has run to its limit, "
        "and has taken the intercept with it."
    )
    table = Table(["Coefficient", "yule-simon", *names], rows, name="rivals")
    if of_fit.rivals(rivals, result.coefficients):
        return Section("Rivals", [Brief(note), Brief(table)])
    return Section("Rivals", ["No rival fits clearly better.", note, table], folded=True)


def _predictions(result: RegressionRecord) -> Section | None:
    """The first rows. Intervals other than ρ's are left to the CSV."""
    if result.predictions is None:
        return None
    shown = result.predictions.head(PREDICTIONS_SHOWN)
    names = [
        n for n in shown.columns if not n.endswith(("_lower", "_upper")) or n.startswith("rho_")
    ]
    rows = [list(map(_cell, row)) for row in shown[names].itertuples(index=False)]
    size = f"Predictions, {len(rows):,} of {len(result.predictions):,} rows:"
    note = Paragraph(
        "A mean is given only where ρ is clearly above 1. predictions.csv has every row and every "
        "interval.",
        "note",
    )
    return Section("Predictions", [Brief(size), Brief(Table(names, rows, 0)), note])


def _cell(value: Any) -> str:
    if not isinstance(value, float):
        return str(value)
    if math.isnan(value):
        return NOTHING
    return f"{value:.0f}" if value.is_integer() and value < 1e15 else significant(value)


def _chains(result: RegressionRecord) -> Section:
    def draw(coefficient: Coefficient, left: Axes, right: Axes) -> None:
        draws, name = result.draws[coefficient.name], shortened(coefficient.name, 22)
        chain_plots.trace(left, draws, name, result.settings.run.burn_in)
        chain_plots.histogram(right, draws, name, mark=("MLE", coefficient.mle))

    shown = [*result.coefficients[:MOST_FIGURES], *_spread_row(result.spread)]
    figures = [
        Plot(f"coefficient-{place}", each.name, partial(draw, each), 2.2, {"columns": 2})
        for place, each in enumerate(shown, 1)
    ]
    title = "Trace and histogram of each coefficient"
    title += f" (the first {MOST_FIGURES})" if result.coefficients[MOST_FIGURES:] else ""
    return Section(title, [Brief(words.method(result.settings)), *figures], folded=True)
