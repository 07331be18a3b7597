import click

from .. import limits
from ..errors import UsageError
from ..settings import require_between
from ..sources.options import ReadOptions
from . import flags
from .output import Output

SIZE = click.IntRange(1, limits.SIMULATED_COUNTS)


@click.command()
@flags.listing
@flags.fetching
@flags.seed
@click.option("--rho", type=float, required=True, help="The distribution's parameter ρ.")
@click.option("-n", "size", type=SIZE, required=True, metavar="N", help="How many counts.")
def simulate(rho: float, size: int, seed: int, options: ReadOptions, output: Output) -> None:
    """Print random Yule–Simon counts, one a line."""
    from ..stats.models.yule_simon.distribution import YuleSimon

    require_between("--rho", rho, 0.001, 1e9)
    drawn = YuleSimon(rho).sample(size, seed)
    if drawn.max() > limits.COUNT:
        raise UsageError(
            f"At ρ = {rho:g} some counts exceed the limit of {limits.COUNT:g}. Raise --rho."
        )
    counts = list(map(int, drawn.tolist()))
    output.listing(
        "counts.txt",
        lambda: "\n".join(map(str, counts)) + "\n",
        lambda: {"rho": rho, "n": size, "seed": seed, "counts": counts},
    )
