"""Many spectra fitted at once, as the windows of a text and the rows of a table need."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import betaln, ndtri, zeta

from ....counts import Floats
from ....settings import Prior
from .fit import log_prior
from .likelihood import level_sums, newton_peak

# This grid of log ρ spans the posterior under any prior that is allowed.
COARSE_STEP = 0.5
COARSE_GRID = np.arange(-30, 32, COARSE_STEP)
NEGLIGIBLE = 25  # how far the log density is below its peak where the fine grid ends
QUANTILE_REFINEMENT = 4
TINY_SHARE = 1e-12


@dataclass(frozen=True)
class Spectra:
    """In sample i, ``sizes[i, j]`` words occur ``counts[j]`` times."""

    counts: Floats
    sizes: Floats
    min_count: int | Floats  # for `mles` it may be a column, with each sample's own

    @classmethod
    def of(cls, samples: Iterable[NDArray[np.int64]], min_count: int) -> "Spectra":
        """Each sample has a count for every word. Those below ``min_count`` are left out."""
        classes = [np.unique(sample[sample >= min_count], return_counts=True) for sample in samples]
        all_counts = np.unique(np.concatenate([counts for counts, _ in classes]))
        all_sizes = np.zeros((len(classes), len(all_counts)))
        for row, (counts, sizes) in zip(all_sizes, classes, strict=True):
            row[np.searchsorted(all_counts, counts)] = sizes
        return cls(counts=all_counts.astype(float), sizes=all_sizes, min_count=min_count)

    @property
    def types(self) -> Floats:
        return self.sizes.sum(axis=1)

    @property
    def tokens(self) -> Floats:
        return self.sizes @ self.counts

    def at_least(self, min_count: int) -> "Spectra":
        kept = self.counts >= min_count
        return Spectra(self.counts[kept], self.sizes[:, kept], min_count)

    def posterior_means(self, prior: Prior) -> Floats:
        """By quadrature on one grid for all, which makes the likelihoods a matrix product."""
        grid = self._grid(prior)
        weights = np.exp(self._log_posteriors(grid, prior))
        return weights @ np.exp(grid) / weights.sum(axis=1)

    def posterior_quantiles(self, prior: Prior, shares: Sequence[float]) -> Floats:
        """A row for each sample. The samples should be of like size, for they share a grid."""
        from scipy.integrate import cumulative_simpson

        grid = self._grid(prior, QUANTILE_REFINEMENT)
        below = cumulative_simpson(np.exp(self._log_posteriors(grid, prior)), initial=0)
        # The normal score is nearly straight in log ρ, so it interpolates well.
        scores = ndtri((below / below[:, -1:]).clip(TINY_SHARE, 1 - TINY_SHARE))
        wanted = ndtri(shares)
        return np.exp([np.interp(wanted, row, grid) for row in scores])

    def _grid(self, prior: Prior, refinement: int = 1) -> Floats:
        """Of log ρ."""
        is_likely = self._log_posteriors(COARSE_GRID, prior) > -NEGLIGIBLE
        likely = COARSE_GRID[is_likely.any(axis=0)]
        # The SD of log ρ is at least about 1 / √(n + shape), and a mean needs no smaller step.
        step = min(0.8 / np.sqrt(self.types.max() + prior.shape), COARSE_STEP / 2)
        return np.arange(likely[0] - COARSE_STEP, likely[-1] + COARSE_STEP, step / refinement)

    def _log_posteriors(self, log_rho: Floats, prior: Prior) -> Floats:
        """A row for each sample, with its peak at 0."""
        min_count = int(np.max(self.min_count))
        rho = np.exp(log_rho)
        logpmf = betaln(self.counts[:, None], rho + 1) - betaln(min_count, rho)
        heights = self.sizes @ logpmf + log_prior(prior, log_rho, min_count)
        return heights - heights.max(axis=1, keepdims=True)

    def mles(self) -> Floats:
        """Each sample's MLE. It is NaN where no count is above the least."""
        exists = ((self.sizes > 0) & (self.counts > self.min_count)).any(axis=1)
        min_counts = np.broadcast_to(self.min_count, (len(self.sizes), 1))[exists]
        sizes = self.sizes[exists]

        def step_at(rho: Floats) -> Floats:
            drag, curvature = level_sums(rho[:, None], min_counts, self.counts)
            return (sizes * (1 - drag)).sum(axis=1) / (sizes * curvature).sum(axis=1)

        mles = np.full(len(self.sizes), np.nan)
        mles[exists] = newton_peak(step_at, start=np.ones(len(sizes)))
        return mles

    def standard_errors(self, mles: Floats) -> Floats:
        """Of the MLEs, from the observed information."""
        rho = mles[:, None]
        drag, _ = level_sums(rho, self.min_count, self.counts)
        squares = zeta(2, rho + self.min_count) - zeta(2, rho + self.counts + 1)
        information = (self.sizes * (drag - rho**2 * squares)).sum(axis=1)
        return mles / np.sqrt(information)
