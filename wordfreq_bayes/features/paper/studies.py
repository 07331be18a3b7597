"""The simulation studies behind Tables 1 and 2, each run in two ways.

The paper's protocol repeats the sampler on one sample, so its "MSE" is that one sample's
squared error. A study of an estimator needs a fresh sample for every repeat.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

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

SWEEP = [(rho, n) for rho in (0.1, 0.3, 1.0, 2.0, 10.0) for n in (30, 500)]
Z_95 = 1.959964
FRESH_RUN = RunLength(chains=1, iterations=4_100, burn_in=100)


@dataclass(frozen=True)
class Effort:
    protocol: RunLength  # a chain for each repeat
    table1_samples: int
    table2_samples: int


FULL = Effort(RunLength(20, 50_000, 10_000), table1_samples=2000, table2_samples=1000)
QUICK = Effort(RunLength(4, 2_500, 500), table1_samples=100, table2_samples=30)


def table1(effort: Effort, seed: int, jobs: int = 1) -> list[Cell]:
    return _run_cells("Table 1", partial(_table1_cell, effort, seed), len(TABLE_1), jobs)


def table2(effort: Effort, seed: int, jobs: int = 1) -> list[Cell]:
    return _run_cells("Table 2", partial(_table2_cell, effort, seed), len(TABLE_2), jobs)


def _run_cells(label: str, work: Callable[[int], list[Cell]], count: int, jobs: int) -> list[Cell]:
    cells = []
    with progress(label, count, " cells") as advance:
        for finished in map_in_order(work, range(count), jobs):
            cells += finished
            advance(1)
    return cells


def _table1_cell(effort: Effort, seed: int, index: int) -> list[Cell]:
    row, run = TABLE_1[index], effort.protocol
    rng, fresh_rng = generator(seed, Stream.STUDY, 1, index).spawn(2)
    model = YuleSimon(row.rho)

    spectrum = Spectrum.from_counts(model.sample(row.n, rng))
    chains = gibbs.run_chains(
        gibbs.literal, spectrum, Prior(), rng, chains=run.chains, iterations=run.iterations
    )
    protocol = _protocol(chains[:, run.burn_in :], row.rho, fixed_point_mle(spectrum).rho)

    fresh = _fresh_fits(model, row.n, effort.table1_samples, fresh_rng)
    return [_cell("ρ", row.rho, row.n, row._asdict(), protocol, fresh)]


def _fresh_fits(model: YuleSimon, n: int, samples: int, rng: np.random.Generator) -> Floats:
    results = []
    for _ in range(samples):
        counts = np.minimum(model.sample(n, rng), limits.COUNT)
        _, posterior, mle = fit(Spectrum.from_counts(counts), Prior())
        results.append((posterior.mean, *posterior.interval, mle.rho, mle.se, posterior.median))
    return np.array(results, dtype=float)


def sweep(effort: Effort, seed: int, jobs: int = 1) -> list[Cell]:
    """The paper says that ρ from 0.1 to 10 gave results in line with Table 1, but shows none."""
    return _run_cells("The sweep of ρ", partial(_sweep_cell, effort, seed), len(SWEEP), jobs)


def _sweep_cell(effort: Effort, seed: int, index: int) -> list[Cell]:
    (rho, n), rng = SWEEP[index], generator(seed, Stream.STUDY, 4, index)
    return [
        _cell("ρ", rho, n, {}, None, _fresh_fits(YuleSimon(rho), n, effort.table1_samples, rng))
    ]


def simulate_regression(beta: Sequence[float], n: int, rng: np.random.Generator) -> Rows:
    """As in the paper: an intercept, and regressors uniform on (0, 1)."""
    design = np.column_stack([np.ones(n), rng.random((n, len(beta) - 1))])
    return Rows.merge(YuleSimon(np.exp(design @ beta)).sample(seed=rng), design)


def paper_regression(rows: Rows, run: RunLength, rng: np.random.Generator) -> Floats:
    """Kept draws of β by the paper's sampler under its prior, as (coefficients, chains, draws)."""
    target = Target.of(rows, prior=1)
    theta = within_gibbs.sample(target, find_mode(target), run, rng)
    return np.moveaxis(theta @ target.to_beta.T, -1, 0)


def _table2_cell(effort: Effort, seed: int, index: int) -> list[Cell]:
    cell = TABLE_2[index]
    rng, fresh_rng = generator(seed, Stream.STUDY, 2, index).spawn(2)
    rows = simulate_regression(cell.beta, cell.n, rng)
    draws, (mles, _) = paper_regression(rows, effort.protocol, rng), _mle_or_nan(rows)
    samples = (
        simulate_regression(cell.beta, cell.n, fresh_rng) for _ in range(effort.table2_samples)
    )
    fresh, cells = np.array([_fresh_fit(sample, fresh_rng) for sample in samples]), []
    for at, (name, truth, entry) in enumerate(zip(("β₀", "β₁"), cell.beta, cell[2:], strict=True)):
        protocol = _protocol(draws[at], truth, float(mles[at]))
        cells.append(_cell(name, truth, cell.n, entry._asdict(), protocol, fresh[:, :, at]))
    return cells


def _fresh_fit(rows: Rows, rng: np.random.Generator) -> Floats:
    target = Target.of(rows, prior=1)
    laplace = find_mode(target)
    theta = independence.sample(target, laplace, FRESH_RUN, rng)
    if theta is None:
        theta, _ = hamiltonian.sample(target, laplace, RunLength(2, 3000, hamiltonian.WARM_UP), rng)
    beta = theta.reshape(-1, target.dimension) @ target.to_beta.T
    return np.vstack(
        [beta.mean(axis=0), np.quantile(beta, [0.025, 0.975], axis=0), *_mle_or_nan(rows)]
    )


def _mle_or_nan(rows: Rows) -> tuple[Floats, Floats]:
    if unbounded_coefficients(rows):
        return np.full(2, np.nan), np.full(2, np.nan)
    mle = maximum_likelihood(rows)
    return mle.coefficients, mle.se


def _protocol(draws: Floats, truth: float, mle: float | None) -> Protocol:
    means, medians = draws.mean(axis=1), np.median(draws, axis=1)
    lower, upper = np.quantile(draws, [0.025, 0.975], axis=1).mean(axis=1).tolist()
    errors = (float(np.mean((estimates - truth) ** 2)) for estimates in (means, medians))
    return Protocol(
        float(means.mean()), float(medians.mean()), next(errors), next(errors), (lower, upper), mle
    )


def _cell(
    name: str,
    truth: float,
    n: int,
    published: dict[str, Any],
    protocol: Protocol | None,
    fresh: Floats,
) -> Cell:
    """A row of ``fresh`` has a mean, its interval, the MLE, its error, and maybe the median."""
    with_mle = fresh[~np.isnan(fresh[:, 3])]
    mle, se = with_mle[:, 3:5].T
    return Cell(
        name, truth, n, published, protocol,
        bayes=_performance(truth, *fresh[:, :3].T),
        mle=_performance(truth, mle, mle - Z_95 * se, mle + Z_95 * se),
        bayes_where_mle_exists=_performance(truth, *with_mle[:, :3].T),
        median=_performance(truth, *with_mle[:, [5, 1, 2]].T) if fresh.shape[1] > 5 else None,
    )  # fmt: skip


def _performance(truth: float, estimates: Floats, lower: Floats, upper: Floats) -> Performance:
    errors, root_n = estimates - truth, np.sqrt(len(estimates))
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
