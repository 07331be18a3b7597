"""The simulation studies behind Tables 1 and 2, each run in two ways.

The paper's protocol repeats the sampler on one sample, so its "MSE" is that one sample's
squared error. A study of an estimator needs a fresh sample for every repeat.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ... import limits
from ...counts import Floats, Spectrum
from ...settings import Prior, RunLength, Stream, generator
from ...stats.models.yule_simon import gibbs
from ...stats.models.yule_simon.distribution import YuleSimon
from ...stats.models.yule_simon.fit import fit, fixed_point_mle
from ...stats.regression import hamiltonian, independence, within_gibbs
from ...stats.regression.mode import find_mode, maximum_likelihood, unbounded_coefficients
from ...stats.regression.rows import Rows
from ...stats.regression.target import Target
from ...system.progress import progress
from ...system.workers import map_in_order
from .published import TABLE_1, TABLE_2
from .result import Cell, Performance, Protocol

# The paper says that ρ from 0.1 to 10 gave results in line with Table 1, but shows none.
SWEEP = [(rho, n) for rho in (0.1, 0.3, 1.0, 2.0, 10.0) for n in (30, 500)]
COEFFICIENTS = ("β₀", "β₁", "β₂")
Z_95 = 1.959964
LIMITS_95 = (0.025, 0.975)
FRESH_RUN = RunLength(chains=1, iterations=4_100, burn_in=100)
FRESH_HAMILTONIAN_RUN = RunLength(chains=2, iterations=3000, burn_in=hamiltonian.WARM_UP)

# Each part has random numbers of its own, whichever others are run.
TABLE_1_KEY = 1
TABLE_2_KEY = 2
FIGURES_KEY = 3
SWEEP_KEY = 4


@dataclass(frozen=True)
class Effort:
    protocol: RunLength  # a chain for each repeat
    table1_samples: int
    table2_samples: int


FULL = Effort(RunLength(20, 50_000, 10_000), table1_samples=2000, table2_samples=1000)
QUICK = Effort(RunLength(4, 2_500, 500), table1_samples=100, table2_samples=30)


class FreshFits(NamedTuple):
    """The estimates of one parameter, each with an entry for every fresh sample."""

    mean: Floats
    lower: Floats
    upper: Floats
    mle: Floats  # NaN where a sample has none
    mle_se: Floats
    median: Floats | None = None


def table1(effort: Effort, seed: int, jobs: int = 1) -> list[Cell]:
    return _run_rows("Table 1", partial(table1_row, effort, seed), len(TABLE_1), jobs)


def sweep(effort: Effort, seed: int, jobs: int = 1) -> list[Cell]:
    return _run_rows("The sweep of ρ", partial(_sweep_row, effort, seed), len(SWEEP), jobs)


def table2(effort: Effort, seed: int, jobs: int = 1) -> list[Cell]:
    return _run_rows("Table 2", partial(table2_row, effort, seed), len(TABLE_2), jobs)


def _run_rows(label: str, work: Callable[[int], list[Cell]], count: int, jobs: int) -> list[Cell]:
    cells = []
    with progress(label, count, " cells") as advance:
        for finished in map_in_order(work, range(count), jobs):
            cells += finished
            advance(1)
    return cells


def table1_row(effort: Effort, seed: int, index: int) -> list[Cell]:
    row = TABLE_1[index]
    run = effort.protocol
    rng, fresh_rng = generator(seed, Stream.STUDY, TABLE_1_KEY, index).spawn(2)
    model = YuleSimon(row.rho)

    spectrum = Spectrum.from_counts(model.sample(row.n, rng))
    chains = gibbs.run_chains(
        gibbs.literal, spectrum, Prior(), rng, chains=run.chains, iterations=run.iterations
    )
    protocol = _protocol(chains[:, run.burn_in :], row.rho, fixed_point_mle(spectrum).rho)

    fresh = _fresh_fits_of_rho(model, row.n, effort.table1_samples, fresh_rng)
    return [_cell("ρ", row.rho, row.n, row._asdict(), protocol, fresh)]


def _sweep_row(effort: Effort, seed: int, index: int) -> list[Cell]:
    rho, n = SWEEP[index]
    rng = generator(seed, Stream.STUDY, SWEEP_KEY, index)
    fresh = _fresh_fits_of_rho(YuleSimon(rho), n, effort.table1_samples, rng)
    return [_cell("ρ", rho, n, published={}, protocol=None, fresh=fresh)]


def _fresh_fits_of_rho(
    model: YuleSimon, n: int, samples: int, rng: np.random.Generator
) -> FreshFits:
    estimates = []
    for _ in range(samples):
        counts = np.minimum(model.sample(n, rng), limits.COUNT)
        _, posterior, mle = fit(Spectrum.from_counts(counts), Prior())
        estimates.append((posterior.mean, *posterior.interval, mle.rho, mle.se, posterior.median))
    return FreshFits(*np.array(estimates, dtype=float).T)


def table2_row(effort: Effort, seed: int, index: int) -> list[Cell]:
    """The cells of the intercept and the slope."""
    row = TABLE_2[index]
    rng, fresh_rng = generator(seed, Stream.STUDY, TABLE_2_KEY, index).spawn(2)

    sample = simulate_regression(row.beta, row.n, rng)
    draws = paper_regression(sample, effort.protocol, rng)
    mles, _ = _mle_or_nan(sample)

    fresh_fits = _fresh_fits_of_beta(row.beta, row.n, effort.table2_samples, fresh_rng)
    cells = []
    for place, entry in enumerate((row.intercept, row.slope)):
        truth = row.beta[place]
        protocol = _protocol(draws[place], truth, float(mles[place]))
        name = COEFFICIENTS[place]
        cells.append(_cell(name, truth, row.n, entry._asdict(), protocol, fresh_fits[place]))
    return cells


def simulate_regression(beta: Sequence[float], n: int, rng: np.random.Generator) -> Rows:
    """As in the paper: an intercept, and regressors uniform on (0, 1)."""
    design = np.column_stack([np.ones(n), rng.random((n, len(beta) - 1))])
    counts = YuleSimon(np.exp(design @ beta)).sample(seed=rng)
    return Rows.merge(counts, design)


def paper_regression(rows: Rows, run: RunLength, rng: np.random.Generator) -> Floats:
    """Kept draws of β by the paper's sampler under its prior, as (coefficients, chains, draws)."""
    target = Target.of(rows, prior=1)
    theta = within_gibbs.sample(target, find_mode(target), run, rng)
    return np.moveaxis(theta @ target.to_beta.T, -1, 0)


def _fresh_fits_of_beta(
    beta: Sequence[float], n: int, samples: int, rng: np.random.Generator
) -> list[FreshFits]:
    """One for each coefficient."""
    estimates = []
    for _ in range(samples):
        rows = simulate_regression(beta, n, rng)
        draws = _quick_draws(rows, rng)
        lower, upper = np.quantile(draws, LIMITS_95, axis=0)
        mle, mle_se = _mle_or_nan(rows)
        estimates.append((draws.mean(axis=0), lower, upper, mle, mle_se))
    return [FreshFits(*of_coefficient) for of_coefficient in np.array(estimates).T]


def _quick_draws(rows: Rows, rng: np.random.Generator) -> Floats:
    """Draws of β under the paper's prior by a quicker sampler, as (draws, coefficients)."""
    target = Target.of(rows, prior=1)
    laplace = find_mode(target)
    theta = independence.sample(target, laplace, FRESH_RUN, rng)
    if theta is None:
        theta, _ = hamiltonian.sample(target, laplace, FRESH_HAMILTONIAN_RUN, rng)
    return theta.reshape(-1, target.dimension) @ target.to_beta.T


def _mle_or_nan(rows: Rows) -> tuple[Floats, Floats]:
    """The MLE of the intercept and the slope, and its standard errors."""
    if unbounded_coefficients(rows):
        return np.full(2, np.nan), np.full(2, np.nan)
    mle = maximum_likelihood(rows)
    return mle.coefficients, mle.se


def _protocol(draws: Floats, truth: float, mle: float | None) -> Protocol:
    """``draws`` has a row for each repeat."""
    means = draws.mean(axis=1)
    medians = np.median(draws, axis=1)
    lower, upper = np.quantile(draws, LIMITS_95, axis=1).mean(axis=1).tolist()
    return Protocol(
        mean=float(means.mean()),
        median=float(medians.mean()),
        mse_mean=float(np.mean((means - truth) ** 2)),
        mse_median=float(np.mean((medians - truth) ** 2)),
        interval=(lower, upper),
        mle=mle,
    )


def _cell(
    name: str,
    truth: float,
    n: int,
    published: dict[str, Any],
    protocol: Protocol | None,
    fresh: FreshFits,
) -> Cell:
    has_mle = ~np.isnan(fresh.mle)
    mle = fresh.mle[has_mle]
    wald_reach = Z_95 * fresh.mle_se[has_mle]
    lower = fresh.lower[has_mle]
    upper = fresh.upper[has_mle]
    median = None
    if fresh.median is not None:
        median = _performance(truth, fresh.median[has_mle], lower, upper)
    return Cell(
        parameter=name,
        truth=truth,
        n=n,
        published=published,
        protocol=protocol,
        bayes=_performance(truth, fresh.mean, fresh.lower, fresh.upper),
        mle=_performance(truth, mle, mle - wald_reach, mle + wald_reach),
        bayes_where_mle_exists=_performance(truth, fresh.mean[has_mle], lower, upper),
        median=median,
    )


def _performance(truth: float, estimates: Floats, lower: Floats, upper: Floats) -> Performance:
    errors = estimates - truth
    root_n = np.sqrt(len(estimates))
    return Performance(
        samples=len(estimates),
        average=float(estimates.mean()),
        bias=float(errors.mean()),
        bias_se=float(errors.std(ddof=1) / root_n),
        mse=float(np.mean(errors**2)),
        mse_se=float(np.std(errors**2, ddof=1) / root_n),
        width=float(np.mean(upper - lower)),
        coverage=float(np.mean((lower <= truth) & (truth <= upper))),
    )
