"""The report of a regression."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from ..display import NOTHING, significant
from ..errors import WordfreqError
from ..records import plain
from ..regression import Regression
from ..regression.check import PredictiveCheck
from ..regression.loo import LooComparison
from ..stats.regression import predictive
from ..system.files import safe_name
from ..table import Table, shortened
from . import chain_plots
from .analysis import source_facts
from .bundle import Bundle
from .exports import frame_csv
from .style import BLUE, INK, PALE, log_scale, panels

MOST_FIGURES = 30
MOST_LEVELS = 15
PREDICTIONS_SHOWN = 20


def add_regression(
    bundle: Bundle,
    regression: Regression,
    comparison: LooComparison | None = None,
    predictions: pd.DataFrame | None = None,
) -> None:
    chains = {}
    for place, coefficient in enumerate(regression.coefficients[:MOST_FIGURES], 1):
        name, shown = f"coefficient-{place}", shortened(coefficient.name, 22)
        with bundle.figure(name, height=2.2) as figure:
            left, right = panels(figure, columns=2)
            draws = regression.draws[coefficient.name]
            chain_plots.trace(left, draws, shown, regression._sampled.run.burn_in)
            chain_plots.histogram(right, draws, shown, mark=("MLE", coefficient.mle))
        chains[name] = coefficient.name
    effects = _add_effects(bundle, regression)
    _add_check(bundle, regression.fit)

    bundle.add_result(document(regression, comparison, predictions))
    bundle.add_draws(regression.draws)
    bundle.add_table("coefficients", regression._table())
    bundle.files["coefficients.csv"] = frame_csv(regression.to_frame().reset_index())
    if predictions is not None:
        bundle.files["predictions.csv"] = frame_csv(predictions)
    data = regression._design.data
    bundle.add_page(
        "regression.html",
        title=f"{data.details.get('title', data.name)}: {regression.formula}",
        rows=len(data.frame),
        sentences=regression._effects,
        warnings=regression.warnings,
        coefficients=regression._table(),
        loglik=regression.loglik,
        effects=effects,
        chains=chains,
        check=regression.fit.verdict,
        comparison=comparison,
        predictions=None if predictions is None else prediction_table(predictions),
        made=[
            *source_facts({**data.details, "read_as": data.read_as}),
            ("Sampler and prior", regression._method()),
            ("Seed", str(regression._seed)),
        ],
    )


def document(
    regression: Regression, comparison: LooComparison | None, predictions: pd.DataFrame | None
) -> dict[str, Any]:
    result = regression.to_dict()
    if comparison:
        result["comparison"] = plain(comparison)
    if predictions is not None:
        result["predictions"] = plain(predictions.to_dict("records"))
    return result


def prediction_table(predictions: pd.DataFrame) -> Table:
    """The first rows. Intervals other than ρ's are left to the CSV."""
    shown = predictions.head(PREDICTIONS_SHOWN)
    names = [
        n for n in shown.columns if not n.endswith(("_lower", "_upper")) or n.startswith("rho_")
    ]

    def cell(value: Any) -> str:
        if not isinstance(value, float):
            return str(value)
        return (
            NOTHING
            if np.isnan(value)
            else f"{value:.0f}"
            if value.is_integer() and value < 1e15
            else significant(value)
        )

    return Table(names, [list(map(cell, row)) for row in shown[names].itertuples(index=False)], 0)


def _add_effects(bundle: Bundle, regression: Regression) -> dict[str, str]:
    """ρ along each regressor, with the others at their median or commonest value."""
    design, frame = regression._design, regression._design.data.frame
    numeric = [
        n for n in design.regressors if n not in design.levels and frame[n].dtype.kind == "f"
    ]
    typical = {
        name: frame[name].quantile(0.5, interpolation="lower")
        if name in numeric
        else frame[name].mode().iloc[0]
        for name in design.regressors
    }
    draws, added = predictive.thinned(regression._sampled.draws, 2000), {}
    for place, name in enumerate([*numeric, *design.levels][:MOST_FIGURES], 1):
        values = design.levels.get(name, [])[:MOST_LEVELS] or _usual_range(frame[name])
        try:
            matrix = design.matrix_for(
                replace(design.data, frame=pd.DataFrame(typical | {name: values}))
            )
        except WordfreqError:  # a term such as C(x > 2) or 1 / x need not exist between the data
            continue
        file = f"effect-{place}-{safe_name(name)}"
        with bundle.plot(file, height=2.6) as axes:
            _effect(axes, name, values, predictive.rho_quantiles(matrix, draws))
        added[file] = name
    return added


def _usual_range(column: pd.Series) -> np.ndarray:
    """A few outliers, such as one word of 69 letters, would squeeze all else into a corner."""
    low, high = column.quantile([0.001, 0.999], interpolation="nearest")
    return np.linspace(low, high, 60) if low < high else np.linspace(column.min(), column.max(), 60)


def _effect(axes: Axes, name: str, values: Any, rho: np.ndarray) -> None:
    low, middle, high = rho
    if isinstance(values, list):
        places = np.arange(len(values))
        axes.vlines(places, low, high, color=BLUE)
        axes.plot(places, middle, "o", color=BLUE)
        axes.set_xticks(
            places, [shortened(str(value), max(64 // len(values), 4)) for value in values]
        )
        axes.set_xlim(-0.5, len(values) - 0.5)
    else:
        axes.fill_between(values, low, high, color=PALE, linewidth=0)
        axes.plot(values, middle, color=BLUE)
    if high.max() > 10 * low.min():
        log_scale(axes, "y")
    axes.set(xlabel=shortened(name, 60), ylabel="ρ (higher: smaller counts)")


def _add_check(bundle: Bundle, fit: PredictiveCheck) -> None:
    with bundle.plot("predictive-check", height=2.8) as axes:
        axes.bar(fit.classes, fit.predicted, 0.6, color=PALE, label="Predicted")
        places = np.arange(len(fit.classes))
        axes.vlines(places, fit.lower, fit.upper, color=BLUE, label="95% band")
        axes.plot(places, fit.observed, "o", color=INK, label="Observed")
        axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        axes.legend(loc="best")
        axes.set(xlabel="Count", ylabel="Share of rows")
