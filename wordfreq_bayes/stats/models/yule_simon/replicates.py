"""Many simulated spectra at once, without drawing word by word.

Of the N_j words that reach level j, Binomial(N_j, j / (j + ρ)) reach the next. Only the few
that survive the last level are drawn singly.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ....counts import Floats
from .distribution import YuleSimon
from .likelihood import level_sums, newton_peak

REPLICATES = 999
# Tens of millions of items get fewer replicates, so that a test still takes seconds.
FEWEST_REPLICATES = 99
VARIATE_BUDGET = 10_000_000
BLOCK_CELLS = 1_000_000
# A word that is drawn singly takes three variates, and a level takes one.
VARIATES_A_WORD = 3
DEPTHS = np.unique(np.geomspace(1, 1e7, 100).round())
# Times the least count, this is the largest ρ that a replicate gets, also one that has no MLE.
# Beyond it the distance from the model would be all rounding error.
HUGE_RHO = 1e9


@dataclass(frozen=True)
class Replicates:
    levels: Floats  # j, from the least count to one above the cut
    reaching: Floats  # N_j, a row for each replicate
    owner: NDArray[np.intp]  # the replicate of each word above the cut
    tail: Floats  # its count, rising within each replicate

    def reaching_at(self, counts: Floats) -> Floats:
        """N_k in each replicate, for each k of ``counts``."""
        columns: list[NDArray] = []
        for count in counts:
            if count <= self.levels[-1]:
                columns.append(self.reaching[:, int(count - self.levels[0])])
            else:
                owners = self.owner[self.tail >= count]
                columns.append(np.bincount(owners, minlength=len(self.reaching)))
        return np.column_stack(columns)

    def refit(self, start: float) -> Floats:
        """Each replicate's MLE, or a huge ρ where it has none."""
        levels = self.levels[:-1]
        reaching = self.reaching[:, :-1]
        types = self.reaching[:, 0]
        has_mle = self.reaching[:, 1] > 0

        def step_at(rho: Floats) -> Floats:
            shares = rho[:, None] / (rho[:, None] + levels)
            level_drag = reaching * shares
            level_curvature = level_drag * (1 - shares)
            tail_drag, tail_curvature = level_sums(rho[self.owner], self.levels[-1], self.tail)
            slope = types - level_drag.sum(axis=1) - self._by_replicate(tail_drag)
            curvature = level_curvature.sum(axis=1) + self._by_replicate(tail_curvature)
            return np.where(has_mle, slope / curvature, 0)

        largest = HUGE_RHO * levels[0]
        starts = np.where(has_mle, start, largest)
        return np.minimum(newton_peak(step_at, starts, tolerance=1e-6), largest)

    def _by_replicate(self, values: Floats) -> NDArray:
        """The totals of a value that each word above the cut has."""
        return np.bincount(self.owner, values, minlength=len(self.reaching))

    def ks_distances(self, rho: Floats) -> Floats:
        """Each replicate's Kolmogorov–Smirnov distance from the model with its own ``rho``."""
        types = self.reaching[0, 0]
        levels = self.levels[:-1]
        expected = np.cumprod(levels / (levels + rho[:, None]), axis=1)
        distances = np.abs(self.reaching[:, 1:] / types - expected).max(axis=1)
        np.maximum.at(distances, self.owner, self._tail_gaps(rho[self.owner]))
        return distances

    def _tail_gaps(self, rho: Floats) -> Floats:
        """The gap between the observed and the expected share at each word above the cut."""
        types = self.reaching[0, 0]
        replicate_ends = np.cumsum(self.reaching[:, -1])
        later_words = replicate_ends[self.owner] - np.arange(len(self.tail)) - 1
        expected_above = YuleSimon(rho, int(self.levels[0])).sf(self.tail)
        expected_reaching = expected_above * (1 + rho / self.tail)
        gap_above = np.abs(later_words / types - expected_above)
        gap_reaching = np.abs((later_words + 1) / types - expected_reaching)

        # Among ties only the first and last word sit on the staircase; the others lie between.
        is_first = (np.diff(self.tail, prepend=0) != 0) | (np.diff(self.owner, prepend=-1) != 0)
        is_last = np.roll(is_first, -1)
        return np.maximum(np.where(is_last, gap_above, 0), np.where(is_first, gap_reaching, 0))


def affordable(types: int, rho: float, min_count: int) -> int:
    """How many replicates to simulate. It is 0 where even the fewest would take too long."""
    _, cost = _cheapest_cut(types, rho, min_count)
    if cost * REPLICATES <= VARIATE_BUDGET:
        return REPLICATES
    if cost * FEWEST_REPLICATES <= 3 * VARIATE_BUDGET:
        return FEWEST_REPLICATES
    return 0


def _cheapest_cut(types: int, rho: float, min_count: int) -> tuple[int, float]:
    """How many levels to walk, and the expected number of variates a replicate then needs."""
    surviving = YuleSimon(rho, min_count).sf(min_count + DEPTHS - 1)
    costs = DEPTHS + VARIATES_A_WORD * types * surviving
    return int(DEPTHS[costs.argmin()]), float(costs.min())


def simulate(
    types: int, rho: Floats, min_count: int, rng: np.random.Generator
) -> Iterator[Replicates]:
    """One spectrum of ``types`` words for each of ``rho``, in blocks that bound the memory."""
    depth, cost = _cheapest_cut(types, float(np.median(rho)), min_count)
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
        for one_replicate in np.split(tail, np.cumsum(survivors)[:-1]):
            one_replicate.sort()
        yield Replicates(
            levels=levels, reaching=reaching.T[rows].astype(float), owner=owner, tail=tail
        )
