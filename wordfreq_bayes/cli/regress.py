from typing import Any

import click

from ..settings import REGRESSION_PRIORS, REGRESSION_SAMPLERS, ZEROS, RegressionSettings
from ..sources.options import ReadOptions
from . import flags
from .flags import choice, option
from .output import Output

COUNT, LEVEL = click.IntRange(1), click.FloatRange(0, 1, min_open=True, max_open=True)


@click.command()
@click.argument("data")
@flags.report
@flags.reading
@flags.seed
@option("--formula", required=True, help="Such as 'k ~ x + group'. It is run as Python code.")
@option("--zeros", type=click.Choice(ZEROS), help="Fit the count plus 1, or model zeros apart.")
@option("--min-count", default=1, help="Fit only the counts from this one up.")
@option("--weights", metavar="COLUMN", help="How many rows each row stands for.")
@choice("--prior", REGRESSION_PRIORS, "N(0, 1) on raw columns, or N(0, 2.5²) on standardised ones.")
@option("--prior-sd", default=1.0, help="Multiplies that prior's SD.")
@choice("--sampler", REGRESSION_SAMPLERS, "The fast one, or the paper's Metropolis within Gibbs.")
@option("--chains", default=4, help="MCMC chains.")
@option("--iterations", type=int, help="Of each chain, with the burn-in.  [default: by sampler]")
@option("--burn-in", type=int, help="Iterations to discard.  [default: by sampler]")
@option("--versus", metavar="FORMULA", help="Compare with this formula by leave-one-out.")
@option("--predict", metavar="FILE", help="Predict for the rows of this table.")
@option("--at-least", type=COUNT, multiple=True, help="Predict P(count ≥ this).  [default: 2, 10]")
@option("--quantile", type=LEVEL, multiple=True, help="Predict it too.  [default: 0.9, 0.99]")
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
    from ..features.common.result import report_of
    from ..features.regress.task import regress_source
    from ..sources.resolve import resolve_one

    source, settings = resolve_one(data), RegressionSettings(**sampling)
    folder = output.folder(f"{source.name}-regression")
    asked = versus, predict or None, at_least or None, quantile or None
    output.publish(report_of(regress_source([source], formula, options, settings, *asked)), folder)
