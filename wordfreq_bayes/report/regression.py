"""The report of a regression."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from ..results.regression import Coefficient, Curve, Effect, RegressionRecord
from ..system.files import safe_name
from .exports import draws_csv, frame_csv
from .facts import source_facts
from .findings import regression as words
from .numbers import NOTHING, decimals_for, number, significant, span
from .plots import chains as chain_plots
from .plots import regression as plots
from .plots.style import Axes
from .section import Brief, Paragraph, Plot, Report, Section
from .table import Table, shortened

MOST_FIGURES = 30
PREDICTIONS_SHOWN = 20


def describe(
    result: RegressionRecord,
    effects: Sequence[Effect],
    entangled: Sequence[str],
    curves: Callable[[], Iterable[Curve]],
) -> Report:
    """``entangled`` are the regressors whose effect is spread over several coefficients."""
    source, rows = result.source, f"{result.rows:,} rows"
    title = f"{source.get('title', source['name'])}: {result.formula}"
    sentences = words.effects(effects, entangled, {c.name: c for c in result.coefficients})
    finding: list[Brief | str] = [
        Brief(Paragraph("\n".join(sentences), "strong") if effects or entangled else None),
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
            Section("Effects", [lambda: _effects(curves())]),
            *(section(result) for section in (_fit, _predictions, _chains)),
        ],
        document=result.to_dict,
        files=lambda: _files(result),
        facts=[*source_facts(source), ("Seed", str(result.settings.seed))],
        warnings=result.warnings,
    )


def _files(result: RegressionRecord) -> dict[str, str]:
    frames = {"coefficients": result.to_frame().reset_index(), "predictions": result.predictions}
    tables = {
        f"{name}.csv": frame_csv(frame) for name, frame in frames.items() if frame is not None
    }
    return tables | {"draws.csv": draws_csv(result.draws)}


def _coefficients(result: RegressionRecord) -> Section:
    rows = []
    for c in result.coefficients:
        places = decimals_for(c.sd)
        mle = "none exists" if c.mle is None else number(c.mle, places)
        posterior = [number(c.mean, places), number(c.sd, places), span(c.interval, places)]
        rows.append(
            [c.name, *posterior, mle, number(c.se, places), number(c.ess, 0), number(c.rhat)]
        )
    header = ["Coefficient", "Mean", "SD", "95% interval", "MLE", "SE", "ESS", "R-hat"]
    loglik = Paragraph(f"The log-likelihood at the MLE is {number(result.loglik, 2)}.", "note")
    table = Table(header, rows, name="coefficients")
    return Section("Coefficients", [Brief(table), None if result.loglik is None else loglik])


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
    return Section("Does the model fit?", [Brief(result.fit.verdict), plot])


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

    figures = [
        Plot(f"coefficient-{place}", each.name, partial(draw, each), 2.2, {"columns": 2})
        for place, each in enumerate(result.coefficients[:MOST_FIGURES], 1)
    ]
    title = "Trace and histogram of each coefficient"
    title += f" (the first {MOST_FIGURES})" if result.coefficients[MOST_FIGURES:] else ""
    return Section(title, [Brief(words.method(result.settings)), *figures], folded=True)
