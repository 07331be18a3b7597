"""What a fitted regression predicts: for new rows, for its own, and for each left out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ...counts import Floats
from ..diagnostics import leave_one_out
from ..models.distribution import LARGEST_DRAW, halfway
from ..models.yule_simon.distribution import TIE_SLACK
from .likelihoods import Likelihood
from .likelihoods.likelihood import LARGEST_PREDICTOR, LogShape
from .rows import Rows
from .target import Advance, unwatched

# Rows times draws held in memory at a time.
BLOCK_CELLS = 2_000_000
MOST_REPLICATES = 200
FEWEST_REPLICATES = 40
MOST_REPLICATED_ROWS = 10_000_000
# The lowest count of each class in the predictive check, where the least is 1.
CLASS_EDGES = np.array([1, 2, 3, 4, 6, 11, 31, 101], dtype=float)
LOW_CLASSES = 5
_LEVELS = [0, 0.025, 0.5, 0.975, 1]

# Something that follows from the predictor and the shape, such as the mean.
Figure = Callable[[Floats, LogShape], Floats]


class Spread(NamedTuple):
    """Of a figure over the draws, for each row."""

    least: Floats
    lower: Floats
    median: Floats
    upper: Floats
    greatest: Floats


@dataclass(frozen=True)
class Posterior:
    """Draws, each as (chains, draws, ...).

    A design has a column for each of the ``coefficients``. With a random intercept it is sparse.
    """

    likelihood: Likelihood
    coefficients: Floats
    log_shape: Floats

    @property
    def size(self) -> int:
        return self.log_shape.size

    def only(self, kept: slice | np.ndarray) -> "Posterior":
        """Those draws of each chain."""
        coefficients = self.coefficients[:, kept]
        return replace(self, coefficients=coefficients, log_shape=self.log_shape[:, kept])

    def thinned(self, wanted: int) -> "Posterior":
        """About so many draws, evenly spaced."""
        return self.only(slice(None, None, max(self.size // wanted, 1)))

    def affordable(self, rows: int, *, cells: int, fewest: int, most: int) -> "Posterior":
        """Thinned so that rows times draws is about ``cells``, within two limits."""
        return self.thinned(min(max(cells // rows, fewest), most))

    def blocks(self, design: Any) -> Iterator[tuple[slice, Floats]]:
        """For each block of rows in turn, where it lies and its predictors as (rows, draws)."""
        coefficients = self.coefficients.reshape(self.size, -1)
        block_size = max(BLOCK_CELLS // self.size, 1)
        for start in range(0, design.shape[0], block_size):
            block = slice(start, start + block_size)
            yield block, design[block] @ coefficients.T

    def exp_linear(self, design: Any) -> Spread:
        """Of ρ, or of whatever else the predictor is the log of."""
        quantiles = [np.quantile(linear, _LEVELS, axis=1) for _, linear in self.blocks(design)]
        return Spread(*np.exp(np.hstack(quantiles).clip(-LARGEST_PREDICTOR, LARGEST_PREDICTOR)))

    def spread(self, figure: Figure, design: Any) -> Spread:
        """The figure must rise or fall steadily with the predictor."""
        if self.likelihood.shape_name is None:
            # It is then needed at five predictors, and not at every draw.
            return Spread(*np.sort(figure(np.log(self.exp_linear(design)), 0), axis=0))
        log_shape = self.log_shape.ravel()
        quantiles = [
            np.quantile(figure(linear, log_shape), _LEVELS, axis=1, method="inverted_cdf")
            for _, linear in self.blocks(design)
        ]
        return Spread(*np.hstack(quantiles))

    def average(self, figure: Figure, design: Any) -> Floats:
        log_shape = self.log_shape.ravel()
        means = [figure(linear, log_shape).mean(axis=1) for _, linear in self.blocks(design)]
        return np.concatenate(means)

    def quantile(self, p: float, design: Any) -> tuple[Floats, Spread]:
        """Each row's least k with a predictive P(K ≤ k) of at least p, and that of each draw."""
        by_draw = self.spread(_quantile(self.likelihood, p), design)
        log_shape = self.log_shape.ravel()

        def is_reached(k: Floats, rows: np.ndarray) -> np.ndarray:
            above = [
                self.likelihood.sf(k[block, None], linear, log_shape).mean(axis=1)
                for block, linear in self.blocks(design[rows])
            ]
            return np.concatenate(above) <= 1 - p

        # It lies between the least and the greatest of those, which often agree.
        return _least_counts(is_reached, by_draw.least - 1, by_draw.greatest.copy()), by_draw

    def logliks(self, counts: Floats, design: Any) -> Iterator[tuple[slice, Floats]]:
        """For one block of rows after another, their log-likelihoods as (rows, chains, draws)."""
        for block, linear in self.blocks(design):
            logliks = self.likelihood.logpmf(counts[block, None], linear, self.log_shape.ravel())
            yield block, logliks.reshape(-1, *self.log_shape.shape)

    def leave_one_out(
        self, counts: Floats, design: Any, advance: Advance = unwatched
    ) -> tuple[Floats, Floats]:
        """The leave-one-out log density and Pareto k of each row."""
        log_density = np.empty(len(counts))
        pareto_k = np.empty(len(counts))
        for block, logliks in self.logliks(counts, design):
            log_density[block], pareto_k[block] = leave_one_out(logliks)
            advance(len(logliks))
        return log_density, pareto_k


def _quantile(likelihood: Likelihood, p: float) -> Figure:
    most_above = (1 - p) * (1 + TIE_SLACK)

    def figure(linear: Floats, log_shape: LogShape) -> Floats:
        linears, log_shapes = (each.ravel() for each in np.broadcast_arrays(linear, log_shape))

        def is_reached(k: Floats, cells: np.ndarray) -> np.ndarray:
            return likelihood.sf(k, linears[cells], log_shapes[cells]) <= most_above

        below = np.full(linear.size, likelihood.least - 1.0)
        above = np.full(linear.size, LARGEST_DRAW)
        return _least_counts(is_reached, below, above).reshape(linear.shape)

    return figure


def _least_counts(
    is_reached: Callable[[Floats, np.ndarray], np.ndarray], below: Floats, above: Floats
) -> Floats:
    """By bisection in (below, above]. ``is_reached`` is asked only of the places still open."""
    places = np.arange(len(below))
    while True:
        # Most counts are small, so no try lies far above what is known to be too few.
        near = np.square(below[places].clip(0, np.sqrt(LARGEST_DRAW)) + 2).round()
        middle = np.minimum(halfway(below[places], above[places]), near)
        is_open = (middle > below[places]) & (middle < above[places])
        places = places[is_open]
        middle = middle[is_open]
        if places.size == 0:
            return above
        reached = is_reached(middle, places)
        above[places[reached]] = middle[reached]
        below[places[~reached]] = middle[~reached]


def class_edges(rows: Rows) -> Floats:
    """The lowest count of each class of the predictive check."""
    likelihood = rows.likelihood
    edges = CLASS_EDGES * (likelihood.least + likelihood.shift) - likelihood.shift
    if rows.has_shape and rows.count_quantiles(0.5) >= edges[LOW_CLASSES]:
        # The usual classes would hold most rows in one or two, and show little.
        shares = np.arange(1, len(edges)) / len(edges)
        return np.unique([likelihood.least, *rows.count_quantiles(shares) + 1])
    return edges


def class_shares(
    counts: Floats,
    weights: Floats,
    design: Any,
    edges: Floats,
    posterior: Posterior,
    rng: np.random.Generator,
) -> tuple[Floats, Floats]:
    """The observed share of rows in each class of counts, and the same in each replicate."""
    likelihood = posterior.likelihood
    is_weighted = (weights != 1).any()

    def class_totals(sample: Floats) -> np.ndarray:
        classes = np.searchsorted(edges, sample, side="right") - 1
        return np.bincount(classes, weights, minlength=len(edges))

    def replicate(coefficients: Floats, log_shape: float) -> np.ndarray:
        linear = design @ coefficients
        if not is_weighted:
            return class_totals(likelihood.sample(linear, log_shape, rng))
        chances_of_edges = likelihood.sf(edges - 1, linear[:, None], log_shape)
        chances = -np.diff(chances_of_edges, append=0)
        # NumPy refuses chances whose sum is rounded to over 1.
        chances = chances.clip(0, 1) * (1 - 1e-9)
        return rng.multinomial(weights.astype(int), chances).sum(axis=0)

    chosen = posterior.affordable(
        len(counts), cells=MOST_REPLICATED_ROWS, fewest=FEWEST_REPLICATES, most=MOST_REPLICATES
    )
    coefficients = chosen.coefficients.reshape(chosen.size, -1)
    replicates = np.array(list(map(replicate, coefficients, chosen.log_shape.ravel().tolist())))
    return class_totals(counts) / weights.sum(), replicates / weights.sum()
