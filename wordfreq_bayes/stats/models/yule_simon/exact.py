"""The exact posterior of ρ, by quadrature in log ρ, where its density is log-concave."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike
from scipy.special import betaln

from ....counts import Floats, Spectrum
from ....errors import WordfreqError
from ....settings import Jeffreys, Prior
from . import jeffreys
from .levels import Levels

# The grid ends where the density has fallen to e^-40 of its peak.
NEGLIGIBLE = 40


@dataclass(frozen=True)
class Posterior:
    mean: float
    median: float
    sd: float
    interval: tuple[float, float]
    log_marginal_likelihood: float
    rho: Floats = field(repr=False, compare=False)
    density: Floats = field(repr=False, compare=False)
    cdf: Floats = field(repr=False, compare=False)

    @classmethod
    def on_grid(cls, logs: Floats, heights: Floats, prior_constant: float) -> "Posterior":
        """From the log density of a parameter's logarithm, at evenly spaced ``logs``."""
        weights, values, step = np.exp(heights - heights.max()), np.exp(logs), logs[1] - logs[0]
        evidence = float(heights.max() + math.log(weights.sum() * step) + prior_constant)
        weights /= weights.sum()
        cdf, mean = np.cumsum(weights) - weights / 2, float((weights * values).sum())
        lower, median, upper = np.interp([0.025, 0.5, 0.975], cdf, values).tolist()
        sd = math.sqrt((weights * (values - mean) ** 2).sum())
        return cls(
            mean, median, sd, (lower, upper), evidence, values, weights / (step * values), cdf
        )

    def quantile(self, p: ArrayLike) -> Floats:
        return np.interp(np.asarray(p), self.cdf, self.rho)

    def probability_below(self, rho: ArrayLike) -> Floats:
        return np.interp(np.asarray(rho), self.rho, self.cdf)


def log_likelihood(spectrum: Spectrum, rho: ArrayLike, min_count: int = 1) -> Floats:
    """The log-likelihood at each of ``rho``."""
    rho = np.asarray(rho, dtype=float)
    unscaled = betaln(spectrum.counts, rho[..., None] + 1) @ spectrum.sizes
    return unscaled - spectrum.types * betaln(min_count, rho)


def exact_posterior(spectrum: Spectrum, prior: Prior, min_count: int = 1) -> Posterior:
    def log_density(log_rho: Floats) -> Floats:
        rho = np.exp(log_rho)
        weight = jeffreys.log_weight(log_rho, min_count) if isinstance(prior, Jeffreys) else 0
        log_prior = prior.shape * log_rho - prior.rate * rho + weight
        return log_likelihood(spectrum, rho, min_count) + log_prior

    if isinstance(prior, Jeffreys) and (spectrum.counts - min_count) @ spectrum.sizes < 3:
        raise WordfreqError(
            f"Nearly every count is {min_count:,}, so under Jeffreys' prior the mean or SD of ρ is "
            "infinite or ruled by its far tail. Leave out --prior."
        )

    levels = Levels.for_sums(spectrum, min_count)
    mode = levels.peak(prior.shape, prior.rate)
    spread = (levels.information(mode) + prior.rate * mode) ** -0.5
    low, high = _ends(log_density, math.log(mode), spread)
    centre, reach = (high + low) / 2, (high - low) / 2

    # The log density is analytic within π of the real axis, so a Chebyshev series through a
    # few points gives it to rounding error on the whole grid, at a fraction of the cost.
    degree = 10 + math.ceil(12 * reach)
    nodes = chebyshev.chebpts1(degree + 1)
    series = log_density(centre + reach * nodes) @ chebyshev.chebvander(nodes, degree)
    series *= 2 / len(nodes)
    series[0] /= 2
    grid = np.linspace(-1, 1, 2001 if reach < 1 else 16001)
    heights = chebyshev.chebval(grid, series)
    if isinstance(prior, Jeffreys):  # it has no finite total, so the data have no probability
        return Posterior.on_grid(centre + reach * grid, heights, math.nan)
    prior_constant = prior.shape * math.log(prior.rate) - math.lgamma(prior.shape)
    return Posterior.on_grid(centre + reach * grid, heights, prior_constant)


def _ends(log_density: Callable[[Floats], Floats], mode: float, spread: float) -> Floats:
    """Walk out on each side until the density is negligible. Small samples have long tails."""
    floor = log_density(np.array(mode)) - NEGLIGIBLE
    # A flat top can end in a cliff, so the first step is short whatever the curvature says.
    offsets = np.array([-1.0, 1.0]) * min(10 * spread, 1)
    while (short := log_density(mode + offsets) > floor).any():
        offsets += short * np.clip(offsets / 3, -1, 1)
    return mode + offsets
