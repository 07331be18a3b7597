"""The Gibbs sampler of Leisen, Rossini and Villa, in two forms of one Markov chain.

Both draw S = Σ −log t_i with t_i ~ Beta(ρ + m, k_i − m + 1), and then ρ ~ Gamma(a + n, b + S).
Each yields blocks of draws, of shape (iterations, chains), for as long as it is asked.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import numpy as np

from .. import limits
from ..counts import Floats, Spectrum
from ..errors import UsageError
from ..settings import Prior
from .levels import Levels

Sampler = Callable[[Spectrum, Prior, int, Floats, np.random.Generator], Iterator[Floats]]

# Variates drawn ahead at a time: enough to hide the cost of the call, few enough to stay in cache.
BLOCK_VARIATES = 100_000
THREADED_VARIATES = 5_000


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
    while True:
        t = rng.beta(rho[:, None] + min_count, excess)
        total = -np.log(t).sum(axis=1)
        rho = rng.standard_gamma(prior.shape + spectrum.types, len(rho)) / (prior.rate + total)
        yield rho[None]


def grouped(
    spectrum: Spectrum, prior: Prior, min_count: int, rho: Floats, rng: np.random.Generator
) -> Iterator[Floats]:
    """The same chain with words pooled by level, and no approximation.

    −log Beta(ρ + 1, k) is a sum of exponentials with rates ρ + 1, ..., ρ + k. So for any cut J,

        S = Σ_{j ≤ J} Gamma(N_j) / (ρ + j) + Σ_{k_i > J} log(1 + Gamma(k_i − J) / Gamma(ρ + J + 1)).

    No numerator depends on ρ, so they are drawn ahead in blocks.
    """
    levels = Levels.of(spectrum, min_count, tail_cost=2 * spectrum.sizes)
    if len(levels.levels) + levels.tail_sizes.sum() < THREADED_VARIATES:
        yield from _side_by_side(levels, prior, rho, rng)
        return
    # NumPy draws without the interpreter's lock, so costly chains gain from a thread each.
    starts = zip(rho[:, None], rng.spawn(len(rho)), strict=True)
    chains = [_side_by_side(levels, prior, start, own_rng) for start, own_rng in starts]
    with ThreadPoolExecutor(len(chains)) as threads:
        while True:
            yield np.hstack(list(threads.map(lambda c: np.vstack(list(islice(c, 20))), chains)))


def _side_by_side(
    levels: Levels, prior: Prior, rho: Floats, rng: np.random.Generator
) -> Iterator[Floats]:
    tail = np.repeat(levels.tail_counts, levels.tail_sizes.astype(int)) - levels.cut
    shapes = np.concatenate([levels.reaching, tail])
    chains, low = len(rho), len(levels.levels)
    block = max(BLOCK_VARIATES // (chains * len(shapes)), 1)

    terms = np.empty((chains, len(shapes)))
    level_terms, tail_terms = terms[:, :low], terms[:, low:]
    tail_rows = list(tail_terms) if len(tail) else []
    above_cut = levels.cut + 1
    while True:
        numerators = rng.standard_gamma(shapes, (block, chains, len(shapes)))
        draws = rng.standard_gamma(prior.shape + levels.types, (block, chains))
        for numerator, draw in zip(numerators, draws, strict=True):
            np.add(rho[:, None], levels.levels, out=level_terms)
            # One call a chain: NumPy is much faster with a scalar shape than with an array.
            for row, value in zip(tail_rows, rho.tolist(), strict=False):
                rng.standard_gamma(value + above_cut, out=row)
            np.divide(numerator, terms, out=terms)
            np.log1p(tail_terms, out=tail_terms)
            draw /= np.add.reduce(terms, 1) + prior.rate
            rho = draw
        yield draws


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
    blocks = sampler(spectrum, prior, min_count, mode * np.geomspace(0.2, 5, chains), rng)
    draws, done = np.empty((chains, iterations)), 0
    while done < iterations:
        block = next(blocks)[: iterations - done]
        draws[:, done : done + len(block)] = block.T
        done += len(block)
        advance(len(block))
    return draws
