"""What a fitted regression predicts: for new rows, for its own, and for each left out.

With a random intercept, a design is sparse and has a column for each group too.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ...counts import Floats
from ..diagnostics import leave_one_out
from ..models.model import least_count
from ..models.yule_simon.distribution import YuleSimon
from .rows import Rows, row_loglik

BLOCK_CELLS = 2_000_000
REPLICATES, FEWEST_REPLICATES, MOST_REPLICATED_ROWS = 200, 40, 10_000_000
# The lowest count of each class in the predictive check, where the least is 1.
CLASS_EDGES = np.array([1, 2, 3, 4, 6, 11, 31, 101], dtype=float)


def thinned(draws: Floats, most: int) -> Floats:
    """About ``most`` evenly spaced draws, still as (chains, draws, coefficients)."""
    return draws[:, :: max(draws.shape[0] * draws.shape[1] // most, 1)]


def rho_of(log_rho: Floats) -> Floats:
    return np.exp(np.clip(log_rho, -300, 300))


def _log_rho_blocks(design: Floats, draws: Floats) -> Iterator[tuple[slice, Floats]]:
    flat = draws.reshape(-1, draws.shape[-1])
    step = max(BLOCK_CELLS // len(flat), 1)
    for start in range(0, design.shape[0], step):
        rows = slice(start, start + step)
        yield rows, design[rows] @ flat.T


def rho_quantiles(design: Floats, draws: Floats) -> Floats:
    """The 2.5%, 50% and 97.5% points of each row's ρ, as three arrays."""
    blocks = _log_rho_blocks(design, draws)
    return rho_of(np.hstack([np.quantile(b, [0.025, 0.5, 0.975], axis=1) for _, b in blocks]))


def chances_of_reaching(design: Floats, draws: Floats, counts: Sequence[int], least: int) -> Floats:
    """The posterior predictive P(K ≥ k), as (counts, rows)."""
    chances = np.empty((len(counts), design.shape[0]))
    for rows, log_rho in _log_rho_blocks(design, draws):
        model = YuleSimon(rho_of(log_rho), least)
        for at, count in enumerate(counts):
            chances[at, rows] = model.sf(count - 1).mean(axis=1)
    return chances


def predictive_quantile(design: Floats, draws: Floats, p: float, least: int) -> Floats:
    """Each row's least k with a posterior predictive P(K ≤ k) of at least p."""

    def of_block(rho: Floats) -> Floats:
        # It lies between the quantiles under the largest and the smallest ρ, which often agree.
        edges = rho.max(axis=1), rho.min(axis=1)
        low, high = (YuleSimon(edge, least).quantile(p) for edge in edges)
        unsure = low < high
        model = YuleSimon(rho[unsure], least)
        high[unsure] = least_count(
            lambda k: model.sf(k[:, None]).mean(axis=1) <= 1 - p, low[unsure] - 1, high[unsure]
        )
        return high

    return np.concatenate([of_block(rho_of(block)) for _, block in _log_rho_blocks(design, draws)])


def class_shares(
    counts: Floats, weights: Floats, design: Floats, draws: Floats, least: int,
    rng: np.random.Generator,
) -> tuple[Floats, Floats]:  # fmt: skip
    """The observed share of rows in each class of counts, and the same in each replicate."""
    edges, single = CLASS_EDGES * least, bool((weights == 1).all())

    def totals(sample: Floats) -> np.ndarray:
        return np.bincount(np.searchsorted(edges, sample, side="right") - 1, weights, len(edges))

    def replicate(rho: Floats) -> np.ndarray:
        if single:
            return totals(YuleSimon(rho, least).sample(seed=rng))
        chances = -np.diff(YuleSimon(rho[:, None], least).sf(edges - 1), append=0)
        return rng.multinomial(weights.astype(int), chances.clip(0, 1) * (1 - 1e-9)).sum(axis=0)

    affordable = min(max(MOST_REPLICATED_ROWS // len(counts), FEWEST_REPLICATES), REPLICATES)
    chosen = thinned(draws, affordable).reshape(-1, draws.shape[-1])
    replicates = np.array([replicate(rho_of(design @ beta)) for beta in chosen])
    return totals(counts) / weights.sum(), replicates / weights.sum()


def loo_by_row(
    rows: Rows, design: Floats, draws: Floats, advance: Callable[[int], object] = lambda _: None
) -> tuple[Floats, Floats]:
    """The leave-one-out log density and Pareto k of each of the original rows."""
    density, pareto_k = np.empty((2, len(rows.counts)))
    for block, log_rho in _log_rho_blocks(design, draws):
        loglik = row_loglik(rows.counts[block, None], log_rho, rows.min_count)
        density[block], pareto_k[block] = leave_one_out(loglik.reshape(-1, *draws.shape[:2]))
        advance(len(loglik))
    return density[rows.position], pareto_k[rows.position]
