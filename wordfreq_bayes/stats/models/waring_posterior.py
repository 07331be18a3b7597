"""The posterior of Waring's ρ and c: by quadrature in their logarithms, and by a sampler.

The prior on ρ is a Gamma, as for Yule–Simon, and log c ~ N(0, 1.5²).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import betaln, logsumexp

from ...counts import Floats, Spectrum
from ...settings import Prior, RunLength
from ..metropolis import visited
from .waring import Waring
from .yule_simon.exact import Posterior
from .yule_simon.mle import Mle

LOG_C_SD = 1.5
LOG_RHO_SPAN, LOG_C_SPAN = (-25.0, 32.0), (-15.0, 40.0)
NEGLIGIBLE, COARSE, FINE = 18, 13, 41
FREEDOM = 4  # of the sampler's t proposal

Surface = Callable[[Floats, Floats], Floats]


@dataclass(frozen=True)
class WaringPosterior:
    spectrum: Spectrum
    prior: Prior
    min_count: int

    def loglik(self, log_rho: Floats, log_c: Floats) -> Floats:
        rho, c = np.broadcast_arrays(np.exp(log_rho), np.exp(log_c))
        total = -self.spectrum.types * betaln(self.min_count - 1 + c, rho)
        for count, size in zip(self.spectrum.counts, self.spectrum.sizes, strict=True):
            total += size * betaln(count - 1 + c, rho + 1)
        return total

    def log_density(self, log_rho: Floats, log_c: Floats) -> Floats:
        log_prior = self.prior.shape * log_rho - self.prior.rate * np.exp(log_rho)
        return self.loglik(log_rho, log_c) + log_prior - (log_c / LOG_C_SD) ** 2 / 2

    def marginals(self) -> dict[str, Posterior]:
        shape, rate = self.prior.shape, self.prior.rate
        constant = shape * math.log(rate) - math.lgamma(shape) - math.log(LOG_C_SD * math.tau**0.5)
        of_rho = _marginal(self.log_density, LOG_RHO_SPAN, LOG_C_SPAN)
        of_c = _marginal(lambda c, rho: self.log_density(rho, c), LOG_C_SPAN, LOG_RHO_SPAN)
        return {
            name: Posterior.on_grid(*each, constant)
            for name, each in (("rho", of_rho), ("c", of_c))
        }

    def mle(self) -> tuple[Mle, Waring]:
        """There is none where the tail is too light, and the two parameters run off together."""
        best = Waring.most_likely(self.spectrum, self.min_count)
        centre, steps = np.log([best.rho, best.c]), np.array([-1e-3, 0, 1e-3])
        if self.spectrum.counts[-1] == self.min_count or np.abs(centre).max() > 9:
            return Mle(None, None, 0), best
        near = self.loglik(centre[0] + steps[:, None], centre[1] + steps)
        own, other = -np.diff(near[:, 1], 2)[0], -np.diff(near[1], 2)[0]
        mixed = (near[0, 2] + near[2, 0] - near[0, 0] - near[2, 2]) / 4
        information = (own - mixed**2 / other) / steps[2] ** 2 if other > 0 else 0
        if not information > 0:
            return Mle(None, None, 0), best
        return Mle(best.rho, best.rho / math.sqrt(information), 0), best

    def chains(
        self, marginals: dict[str, Posterior], run: RunLength, rng: np.random.Generator
    ) -> Floats:
        """Of ρ and of c, each (chains, iterations), by independence Metropolis–Hastings."""
        # The two lie along a ridge. Its direction is that of their marginal quantiles.
        ridge = np.log([each.quantile([0.16, 0.5, 0.84]) for each in marginals.values()])
        centre, spread = ridge[:, 1], (ridge[:, 2] - ridge[:, 0]) / 2
        covariance = np.outer(spread, spread) * [[1, 0.8], [0.8, 1]]
        for size in (3000, 3000, run.chains * run.iterations):
            z = rng.standard_normal((size, 2))
            z *= np.sqrt(FREEDOM / rng.chisquare(FREEDOM, (size, 1)))
            points = (centre + z @ np.linalg.cholesky(covariance).T).clip(-100, 100)
            own = (FREEDOM + 2) / 2 * np.log1p((z * z).sum(axis=1) / FREEDOM)
            weights = self.log_density(*points.T) + own
            shares = np.exp(weights - weights.max())
            centre = np.average(points, axis=0, weights=shares)
            covariance = np.cov(points.T, aweights=shares, ddof=0) + 1e-4 * covariance
        return np.exp(np.moveaxis(points[visited(weights, run, rng)], -1, 0))


def _marginal(
    surface: Surface, span: tuple[float, float], other: tuple[float, float]
) -> tuple[Floats, Floats]:
    """A fine grid of the first coordinate, and there the log of the integral over the second."""
    from scipy.interpolate import CubicSpline

    def integrated(firsts: Floats) -> Floats:
        rows = firsts.reshape(-1, 1)
        grid = _zoomed(lambda seconds: surface(rows, seconds), np.tile(other, (len(rows), 1)), 25)
        totals = logsumexp(surface(rows, grid), axis=1) + np.log(grid[:, 1] - grid[:, 0])
        return totals.reshape(firsts.shape)

    (grid,) = _zoomed(integrated, np.array([span]), FINE)
    fine = np.linspace(grid[0], grid[-1], 4001)
    return fine, CubicSpline(grid, integrated(grid))(fine)


def _zoomed(heights: Callable[[Floats], Floats], spans: Floats, points: int) -> Floats:
    """For each span, an even grid over the part where the density is not negligible."""
    for _ in range(12):
        grid = np.linspace(spans[:, 0], spans[:, 1], COARSE, axis=1)
        found = heights(grid)
        likely = found > found.max(axis=1, keepdims=True) - NEGLIGIBLE
        first, last = likely.argmax(axis=1), COARSE - 1 - likely[:, ::-1].argmax(axis=1)
        ends = np.column_stack([first - 1, last + 1]).clip(0, COARSE - 1)
        spans = np.take_along_axis(grid, ends, axis=1)
        if (last - first >= COARSE // 2).all():
            break
    return np.linspace(spans[:, 0], spans[:, 1], points, axis=1)
