"""Many spectra fitted at once, as the windows of a text need."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import betaln, digamma

from ....counts import Floats
from ....settings import Jeffreys, Prior
from . import jeffreys

# In log ρ. It spans the posterior under any prior that is allowed.
COARSE_GRID = np.arange(-30, 32, 0.5)
NEGLIGIBLE = 25


@dataclass(frozen=True)
class Spectra:
    """In sample i, ``sizes[i, j]`` words occur ``counts[j]`` times."""

    counts: Floats
    sizes: Floats
    min_count: int | Floats  # for `mles` it may be a column, with each sample's own

    @classmethod
    def of(cls, samples: Iterable[NDArray[np.int64]], min_count: int) -> "Spectra":
        """Each sample has a count for every word. Those below ``min_count`` are left out."""
        each = [np.unique(sample[sample >= min_count], return_counts=True) for sample in samples]
        counts = np.unique(np.concatenate([own for own, _ in each]))
        sizes = np.zeros((len(each), len(counts)))
        for row, (own, words) in zip(sizes, each, strict=True):
            row[np.searchsorted(counts, own)] = words
        return cls(counts.astype(float), sizes, min_count)

    @property
    def types(self) -> Floats:
        return self.sizes.sum(axis=1)

    def posterior_means(self, prior: Prior) -> Floats:
        """By quadrature on one grid for all, which makes the likelihoods a matrix product."""

        least = int(np.max(self.min_count))

        def heights(log_rho: Floats) -> Floats:
            rho = np.exp(log_rho)
            logpmf = betaln(self.counts[:, None], rho + 1) - betaln(least, rho)
            density = self.sizes @ logpmf + prior.shape * log_rho - prior.rate * rho
            density += jeffreys.log_weight(log_rho, least) if isinstance(prior, Jeffreys) else 0
            return density - density.max(axis=1, keepdims=True)

        likely = COARSE_GRID[(heights(COARSE_GRID) > -NEGLIGIBLE).any(axis=0)]
        # The SD of log ρ is at least about 1 / √(n + shape), and smaller steps add nothing.
        step = min(0.8 / np.sqrt(self.types.max() + prior.shape), 0.25)
        grid = np.arange(likely[0] - 0.5, likely[-1] + 0.5, step)
        weights = np.exp(heights(grid))
        return weights @ np.exp(grid) / weights.sum(axis=1)

    def mles(self) -> Floats:
        """By Newton's method in log ρ. NaN where no count is above the least."""
        exists = (self.sizes * (self.counts > self.min_count)).any(axis=1)
        least = np.broadcast_to(self.min_count, (len(self.sizes), 1))[exists]
        sizes, rho = self.sizes[exists], np.ones((exists.sum(), 1))
        for _ in range(100):
            low, high = rho + least, rho + self.counts + 1
            slopes = rho * (digamma(high) - digamma(low))
            # The curvature only steers, so ψ′(x) ≈ 1 / (x − ½) is close enough.
            curvatures = np.abs(slopes - rho**2 * (1 / (low - 0.5) - 1 / (high - 0.5)))
            step = (sizes * (1 - slopes)).sum(axis=1) / (sizes * curvatures).sum(axis=1)
            rho *= np.exp(np.clip(step, -1, 1))[:, None]
            if (np.abs(step) < 1e-8).all():
                break
        mles = np.full(len(self.sizes), np.nan)
        mles[exists] = rho[:, 0]
        return mles
