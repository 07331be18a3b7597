from dataclasses import replace
from typing import Any

import click

from ..settings import REGRESSION_SAMPLERS
from ..sources.options import ReadOptions
from ..table import Table
from . import flags
from .output import Output


@click.command()
@click.argument("data")
@flags.report
@flags.reading
@flags.seed
@click.option("--formula", required=True, help="Such as 'k ~ x + group'. It is run as Python code.")
@click.option(
    "--prior-sd", default=1.0, show_default=True, help="Of each coefficient's normal prior."
)
@click.option(
    "--sampler",
    type=click.Choice(REGRESSION_SAMPLERS),
    default="auto",
    show_default=True,
    help="The fast default, or the paper's Metropolis within Gibbs.",
)
@click.option("--chains", default=4, show_default=True, help="MCMC chains.")
@click.option(
    "--iterations", type=int, help="Of each chain, with the burn-in.  [default: by sampler]"
)
@click.option("--burn-in", type=int, help="Iterations to discard.  [default: by sampler]")
@click.option("--versus", metavar="FORMULA", help="Compare with this formula by leave-one-out.")
@click.option("--predict", metavar="FILE", help="Predict for the rows of this table.")
@click.option(
    "--at-least",
    type=click.IntRange(1),
    multiple=True,
    metavar="K",
    help="Predict P(count ≥ K). May be repeated.  [default: 2, 10]",
)
@click.option(
    "--quantile",
    type=click.FloatRange(0, 1, True, True),
    multiple=True,
    metavar="P",
    help="Predict this quantile. May be repeated.  [default: 0.9, 0.99]",
)
def regress(
    data: str,
    formula: str,
    versus: str | None,
    predict: str | None,
    at_least: tuple[int, ...],
    quantile: tuple[float, ...],
    options: ReadOptions,
    output: Output,
    **sampling: Any,
) -> None:
    """Regress counts on other columns: ρ = exp(x′β).

    DATA is a table, or a text, which has one row a word and the columns word, count and length.
    """
    from ..regression.data import load
    from ..regression.fit import RegressionSettings, fit
    from ..regression.formula import Formula
    from ..report.bundle import Bundle
    from ..report.regression import add_regression, document, prediction_table
    from ..sources.read import existing_path, source_name

    if (at_least or quantile) and not predict:
        raise click.UsageError("--at-least and --quantile go with --predict FILE.")
    settings = RegressionSettings(**sampling)
    formulas = [Formula(text) for text in (formula, versus) if text is not None]
    folder = output.folder(f"{source_name(data)}-regression")
    new_rows = predict and existing_path(predict)

    rows = load(data, formulas, options)
    regression, *rival = (fit(rows, each, options, settings) for each in formulas)
    comparison = regression.compare(*rival) if rival else None
    of_rival = [
        f"For --versus: {w}" for r in rival for w in r.warnings if w not in regression.warnings
    ]
    regression = replace(regression, warnings=(*regression.warnings, *of_rival))
    wanted: dict[str, Any] = {"at_least": at_least, "quantiles": quantile}
    predictions = (
        regression.predict(new_rows, **{k: v for k, v in wanted.items() if v}) if new_rows else None
    )

    page = None
    if folder:
        bundle = Bundle(output.figures)
        add_regression(bundle, regression, comparison, predictions)
        page = bundle.write(folder)
    parts: list[str | Table] = regression._parts()
    parts += [comparison.verdict] if comparison else []
    if predictions is not None:
        table = prediction_table(predictions)
        parts += [f"Predictions, {len(table.rows):,} of {len(predictions):,} rows:", table]

    output.show(
        lambda: document(regression, comparison, predictions),
        parts,
        regression.warnings,
        page,
    )
