"""Many simulated spectra at once, without drawing word by word.

Of the N_j words that reach level j, Binomial(N_j, j / (j + ρ)) reach the next. Only the few
that survive the last level are drawn singly.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import digamma

from ....counts import Floats
from .distribution import YuleSimon

BLOCK_CELLS = 1_000_000


@dataclass(frozen=True)
class Replicates:
    levels: Floats  # j, from the least count to one above the cut
    reaching: Floats  # N_j, a row for each replicate
    owner: NDArray[np.intp]  # the replicate of each word above the cut
    tail: Floats  # its count, rising within each replicate

    def reaching_at(self, counts: Floats) -> Floats:
        """N_k in each replicate, for each k of ``counts``."""
        rows = len(self.reaching)
        columns = [
            self.reaching[:, int(k - self.levels[0])]
            if k <= self.levels[-1]
            else np.bincount(self.owner[self.tail >= k], minlength=rows)
            for k in counts
        ]
        return np.column_stack(columns)

    def refit(self, start: float) -> Floats:
        """Each replicate's MLE, by Newton's method in log ρ. Where none exists: a huge ρ."""
        rows, top = len(self.reaching), self.levels[-1]
        levels, reaching = self.levels[:-1], self.reaching[:, :-1]
        rho = np.full(rows, start)
        for _ in range(40):
            share = rho[:, None] / (rho[:, None] + levels)
            weighted = reaching * share
            low, high = (rho + top)[self.owner], rho[self.owner] + self.tail + 1
            steps = digamma(high) - digamma(rho + top)[self.owner]
            tail_sum = rho * np.bincount(self.owner, steps, rows)
            # The curvature only steers, so ψ′(x) ≈ 1 / (x − ½) is close enough.
            squares = np.bincount(self.owner, 1 / (low - 0.5) - 1 / (high - 0.5), rows)
            curvature = (weighted * (1 - share)).sum(axis=1) + np.abs(tail_sum - rho**2 * squares)
            step = (reaching[:, 0] - weighted.sum(axis=1) - tail_sum) / curvature
            previous, rho = rho, np.minimum(rho * np.exp(np.clip(step, -1, 1)), 1e9 * levels[0])
            if np.abs(rho / previous - 1).max() < 1e-6:
                break
        return rho

    def ks_distances(self, rho: Floats) -> Floats:
        """Each replicate's Kolmogorov–Smirnov distance from the model with its own ``rho``."""
        types, levels = self.reaching[0, 0], self.levels[:-1]
        model = np.cumprod(levels / (levels + rho[:, None]), axis=1)
        distances = np.abs(self.reaching[:, 1:] / types - model).max(axis=1)

        # Among ties only the first and last word sit on the staircase; the others lie between.
        later = np.cumsum(self.reaching[:, -1])[self.owner] - np.arange(len(self.tail)) - 1
        first = (np.diff(self.tail, prepend=0) != 0) | (np.diff(self.owner, prepend=-1) != 0)
        last = np.roll(first, -1)
        own = rho[self.owner]
        beyond = YuleSimon(own, int(levels[0])).sf(self.tail)
        before = beyond * (1 + own / self.tail)
        gaps = np.maximum(
            last * np.abs(later / types - beyond), first * np.abs((later + 1) / types - before)
        )
        np.maximum.at(distances, self.owner, gaps)
        return distances


def cheapest_cut(types: int, rho: float, min_count: int) -> tuple[int, float]:
    """How many levels to walk, and the expected number of variates a replicate then needs."""
    depths = np.unique(np.geomspace(1, 1e7, 100).round())
    costs = depths + 3 * types * YuleSimon(rho, min_count).sf(min_count + depths - 1)
    return int(depths[costs.argmin()]), float(costs.min())


def simulate(
    types: int, rho: Floats, min_count: int, rng: np.random.Generator
) -> Iterator[Replicates]:
    """One spectrum of ``types`` words for each of ``rho``, in blocks that bound the memory."""
    depth, cost = cheapest_cut(types, float(np.median(rho)), min_count)
    levels = np.arange(min_count, min_count + depth + 1.0)
    reaching = np.empty((depth + 1, len(rho)), dtype=np.int64)
    reaching[0] = types
    for step, level in enumerate(levels[:-1]):
        reaching[step + 1] = rng.binomial(reaching[step], level / (level + rho))
    blocks = min(len(rho), 1 + int(len(rho) * cost / BLOCK_CELLS))
    for rows in np.array_split(np.arange(len(rho)), blocks):
        survivors = reaching[-1, rows]
        owner = np.repeat(np.arange(len(rows)), survivors)
        tail = YuleSimon(rho[rows][owner], min_count + depth).sample(seed=rng)
        for part in np.split(tail, np.cumsum(survivors)[:-1]):
            part.sort()
        yield Replicates(levels, reaching.T[rows].astype(float), owner, tail)
