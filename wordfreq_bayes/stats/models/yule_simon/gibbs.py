"""The Gibbs sampler of Leisen, Rossini and Villa, in two forms of one Markov chain.

Both draw S = Σ −log t_i with t_i ~ Beta(ρ + m, k_i − m + 1), and then ρ ~ Gamma(a + n, b + S).
Each yields blocks of draws, of shape (iterations, chains), for as long as it is asked.
"""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from .... import limits
from ....counts import Floats, Spectrum
from ....errors import UsageError
from ....settings import Jeffreys, Prior
from .likelihood import Levels, jeffreys_log_density

Sampler = Callable[[Spectrum, Prior, int, Floats, np.random.Generator], Iterator[Floats]]

# Variates drawn ahead at a time: enough to hide the cost of the call, few enough to stay in cache.
BLOCK_VARIATES = 200_000
MOST_BLOCK_ITERATIONS = 500
BLOCKS_AHEAD = 3
# With fewer variates an iteration, a second thread only takes time from the loop that uses them.
COSTLY_ITERATION = 5_000
# Jeffreys' prior is costly to compute, so the sampler interpolates it on this grid of log ρ.
JEFFREYS_GRID = np.arange(-12, 50, 0.05)


def literal(
    spectrum: Spectrum, prior: Prior, min_count: int, rho: Floats, rng: np.random.Generator
) -> Iterator[Floats]:
    """The paper's form: one beta variate for every word in every iteration."""
    if spectrum.types * len(rho) > 3 * limits.LISTED_ITEMS:
        raise UsageError(
            f"{spectrum.types:,} items are too many for the literal sampler. "
            "--sampler grouped runs the same chain."
        )
    excess = np.repeat(spectrum.counts, spectrum.sizes.astype(int)) - min_count + 1
    accept = _acceptance(prior, min_count, rng)
    while True:
        t = rng.beta(rho[:, None] + min_count, excess)
        total = -np.log(t).sum(axis=1)
        drawn = rng.standard_gamma(prior.shape + spectrum.types, len(rho)) / (prior.rate + total)
        rho = np.array(accept(rho.tolist(), drawn.tolist()))
        yield rho[None]


def grouped(
    spectrum: Spectrum, prior: Prior, min_count: int, rho: Floats, rng: np.random.Generator
) -> Iterator[Floats]:
    """The same chain with words pooled by level, and no approximation.

    −log Beta(ρ + 1, k) is a sum of exponentials with rates ρ + 1, ..., ρ + k. So for any cut J,

        S = Σ_{j ≤ J} Gamma(N_j) / (ρ + j) + Σ_{k_i > J} log(1 + Gamma(k_i − J) / Gamma(ρ + J + 1)).

    No numerator depends on ρ, so they are drawn ahead, in blocks.
    """
    levels = Levels.of(spectrum, min_count, tail_cost=2 * spectrum.sizes)
    tail_excess = np.repeat(levels.tail_counts, levels.tail_sizes.astype(int)) - levels.cut
    above_cut = levels.cut + 1
    chains = len(rho)

    # One flat array holds every chain's level terms, then every chain's tail terms, and the
    # arrays below are views of it. The loop is all calls on a few hundred numbers, so its cost
    # is the number of calls: hence the work in place, and sums taken as products with ones.
    shapes = np.concatenate([np.tile(levels.reaching, chains), np.tile(tail_excess, chains)])
    terms = np.empty_like(shapes)
    level_terms, tail_terms = np.split(terms, [chains * len(levels.levels)])
    level_rows = level_terms.reshape(chains, -1)
    tail_rows = tail_terms.reshape(chains, -1)
    rows = list(zip(level_rows, tail_rows, strict=True))
    level_ones = np.ones(len(levels.levels))
    tail_ones = np.ones(len(tail_excess))

    current: list[float] = rho.astype(float).tolist()
    accept = _acceptance(prior, min_count, rng)
    for block in _gammas_ahead(shapes, rng):
        block_gammas = rng.standard_gamma(prior.shape + spectrum.types, (len(block), chains))
        draws = []
        for numerators, gammas in zip(block, block_gammas.tolist(), strict=True):
            # First the denominators, which depend on each chain's ρ; then the terms of S.
            for (level_row, tail_row), chain_rho in zip(rows, current, strict=True):
                np.add(levels.levels, chain_rho, level_row)
                rng.standard_gamma(chain_rho + above_cut, out=tail_row)
            np.divide(numerators, terms, terms)
            np.log1p(tail_terms, tail_terms)
            level_sums = level_rows.dot(level_ones).tolist()
            tail_sums = tail_rows.dot(tail_ones).tolist()
            drawn = [
                gamma / (prior.rate + level_sum + tail_sum)
                for gamma, level_sum, tail_sum in zip(gammas, level_sums, tail_sums, strict=True)
            ]
            current = accept(current, drawn)
            draws.append(current)
        yield np.array(draws)


def _acceptance(
    prior: Prior, min_count: int, rng: np.random.Generator
) -> Callable[[list[float], list[float]], list[float]]:
    """A function that gives each chain's next ρ, from the one it holds and the one just drawn.

    Under a Gamma prior that is the one drawn. Under Jeffreys' the one drawn is only a proposal,
    which a Metropolis step accepts or rejects.
    """
    if not isinstance(prior, Jeffreys):
        return lambda held, drawn: drawn
    log_prior = jeffreys_log_density(JEFFREYS_GRID, min_count)

    def metropolis(held: list[float], drawn: list[float]) -> list[float]:
        before, after = np.interp(np.log([held, drawn]), JEFFREYS_GRID, log_prior)
        is_accepted = after + rng.standard_exponential(len(held)) > before
        return np.where(is_accepted, drawn, held).tolist()

    return metropolis


def _gammas_ahead(shapes: Floats, rng: np.random.Generator) -> Iterator[Floats]:
    """Endless blocks of gamma variates, a row an iteration, drawn on other threads.

    NumPy draws without the interpreter's lock. Each block has its own generator, so the timing
    of the threads cannot change the result.
    """
    iterations = min(max(BLOCK_VARIATES // len(shapes), 1), MOST_BLOCK_ITERATIONS)
    size = (iterations, len(shapes))
    with ThreadPoolExecutor(1 if len(shapes) < COSTLY_ITERATION else 2) as threads:
        coming: deque[Future[Floats]] = deque()
        while True:
            block_rng = np.random.Generator(np.random.SFC64(rng.integers(2**63, size=2)))
            coming.append(threads.submit(block_rng.standard_gamma, shapes, size))
            if len(coming) > BLOCKS_AHEAD:
                yield coming.popleft().result()


SAMPLERS: dict[str, Sampler] = {"grouped": grouped, "literal": literal}


def run_chains(
    sampler: Sampler,
    spectrum: Spectrum,
    prior: Prior,
    rng: np.random.Generator,
    *,
    chains: int,
    iterations: int,
    min_count: int = 1,
    advance: Callable[[int], object] = lambda _: None,
) -> Floats:
    """Draws of shape (chains, iterations), from starts between a fifth and five times the mode."""
    mode = Levels.for_sums(spectrum, min_count).peak(prior.shape, prior.rate)
    starts = mode * np.geomspace(0.2, 5, chains)
    blocks = sampler(spectrum, prior, min_count, starts, rng)
    draws = np.empty((chains, iterations))
    done = 0
    while done < iterations:
        block = next(blocks)[: iterations - done]
        draws[:, done : done + len(block)] = block.T
        done += len(block)
        advance(len(block))
    return draws
