from typing import Any

import click

from ..settings import REGRESSION_SAMPLERS
from ..sources.options import ReadOptions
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
    from ..sources.resolve import resolve_one
    from ..tasks.presenting import report_of
    from ..tasks.regress.fit import RegressionSettings
    from ..tasks.regress.task import regress_source

    source, settings = resolve_one(data), RegressionSettings(**sampling)
    folder = output.folder(f"{source.name}-regression")
    asked = versus, predict or None, at_least or None, quantile or None
    output.publish(report_of(regress_source(source, formula, options, settings, *asked)), folder)
