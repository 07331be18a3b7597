"""What a fitted regression predicts: for new rows, for its own, and for each left out.

Draws are (chains, draws, coefficients). With a random intercept, a design is sparse and has a
column for each group too.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ...counts import Floats
from ..diagnostics import leave_one_out
from ..models.distribution import least_count
from ..models.yule_simon.distribution import YuleSimon
from .rows import Rows, row_loglik
from .target import Advance, unwatched

# Rows times draws held in memory at a time.
BLOCK_CELLS = 2_000_000
MOST_REPLICATES = 200
FEWEST_REPLICATES = 40
MOST_REPLICATED_ROWS = 10_000_000
# The lowest count of each class in the predictive check, where the least is 1.
CLASS_EDGES = np.array([1, 2, 3, 4, 6, 11, 31, 101], dtype=float)
LARGEST_LOG_RHO = 300


def thinned(draws: Floats, wanted: int) -> Floats:
    """About ``wanted`` evenly spaced draws, still as (chains, draws, coefficients)."""
    total = draws.shape[0] * draws.shape[1]
    spacing = max(total // wanted, 1)
    return draws[:, ::spacing]


def affordable(draws: Floats, rows: int, *, cells: int, fewest: int, most: int) -> Floats:
    """The draws, thinned so that rows times draws is about ``cells``, within two limits."""
    wanted = min(max(cells // rows, fewest), most)
    return thinned(draws, wanted)


def rho_of(log_rho: Floats) -> Floats:
    return np.exp(np.clip(log_rho, -LARGEST_LOG_RHO, LARGEST_LOG_RHO))


def _log_rho_blocks(design: Floats, draws: Floats) -> Iterator[tuple[slice, Floats]]:
    """For one block of rows after another, where it lies and its log ρ as (rows, draws)."""
    betas = draws.reshape(-1, draws.shape[-1])
    block_size = max(BLOCK_CELLS // len(betas), 1)
    for start in range(0, design.shape[0], block_size):
        block = slice(start, start + block_size)
        yield block, design[block] @ betas.T


def rho_quantiles(design: Floats, draws: Floats) -> Floats:
    """The 2.5%, 50% and 97.5% points of each row's ρ, as three arrays."""
    quantiles = np.empty((3, design.shape[0]))
    for block, log_rho in _log_rho_blocks(design, draws):
        quantiles[:, block] = np.quantile(log_rho, [0.025, 0.5, 0.975], axis=1)
    return rho_of(quantiles)


def chances_of_reaching(design: Floats, draws: Floats, counts: Sequence[int], least: int) -> Floats:
    """The posterior predictive P(K ≥ k), as (counts, rows)."""
    chances = np.empty((len(counts), design.shape[0]))
    for block, log_rho in _log_rho_blocks(design, draws):
        model = YuleSimon(rho_of(log_rho), least)
        for index, count in enumerate(counts):
            chances[index, block] = model.sf(count - 1).mean(axis=1)
    return chances


def predictive_quantile(design: Floats, draws: Floats, p: float, least: int) -> Floats:
    """Each row's least k with a posterior predictive P(K ≤ k) of at least p."""
    blocks = _log_rho_blocks(design, draws)
    return np.concatenate([_mixture_quantile(rho_of(log_rho), p, least) for _, log_rho in blocks])


def _mixture_quantile(rho: Floats, p: float, least: int) -> Floats:
    """The quantile of each row's even mixture over its draws of ρ."""
    # It lies between the quantiles under the largest and the smallest ρ, which often agree.
    lowest = YuleSimon(rho.max(axis=1), least).quantile(p)
    highest = YuleSimon(rho.min(axis=1), least).quantile(p)
    unsure = lowest < highest
    mixture = YuleSimon(rho[unsure], least)

    def is_reached(k: Floats) -> np.ndarray:
        return mixture.sf(k[:, None]).mean(axis=1) <= 1 - p

    quantiles = highest.copy()
    quantiles[unsure] = least_count(is_reached, lowest[unsure] - 1, highest[unsure])
    return quantiles


def class_shares(
    counts: Floats,
    weights: Floats,
    design: Floats,
    draws: Floats,
    least: int,
    rng: np.random.Generator,
) -> tuple[Floats, Floats]:
    """The observed share of rows in each class of counts, and the same in each replicate."""
    edges = CLASS_EDGES * least
    is_weighted = (weights != 1).any()

    def class_totals(sample: Floats) -> np.ndarray:
        classes = np.searchsorted(edges, sample, side="right") - 1
        return np.bincount(classes, weights, minlength=len(edges))

    def replicate(rho: Floats) -> np.ndarray:
        if not is_weighted:
            return class_totals(YuleSimon(rho, least).sample(seed=rng))
        chances_of_edges = YuleSimon(rho[:, None], least).sf(edges - 1)
        chances = -np.diff(chances_of_edges, append=0)
        # NumPy refuses chances whose sum is rounded to over 1.
        chances = chances.clip(0, 1) * (1 - 1e-9)
        return rng.multinomial(weights.astype(int), chances).sum(axis=0)

    chosen = affordable(
        draws,
        len(counts),
        cells=MOST_REPLICATED_ROWS,
        fewest=FEWEST_REPLICATES,
        most=MOST_REPLICATES,
    )
    betas = chosen.reshape(-1, draws.shape[-1])
    replicates = np.array([replicate(rho_of(design @ beta)) for beta in betas])
    return class_totals(counts) / weights.sum(), replicates / weights.sum()


def loo_by_row(
    rows: Rows, design: Floats, draws: Floats, advance: Advance = unwatched
) -> tuple[Floats, Floats]:
    """The leave-one-out log density and Pareto k of each of the original rows."""
    log_density = np.empty(len(rows.counts))
    pareto_k = np.empty(len(rows.counts))
    for block, log_rho in _log_rho_blocks(design, draws):
        loglik = row_loglik(rows.counts[block, None], log_rho, rows.min_count)
        by_chain = loglik.reshape(-1, *draws.shape[:2])
        log_density[block], pareto_k[block] = leave_one_out(by_chain)
        advance(len(loglik))
    return log_density[rows.position], pareto_k[rows.position]
