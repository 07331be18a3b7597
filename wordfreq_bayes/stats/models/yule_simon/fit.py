"""The one fit that every command makes of a spectrum: the exact posterior of ρ, and its MLE."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from ....counts import Floats, Spectrum
from ....errors import WordfreqError
from ....settings import Jeffreys, Prior
from ..model import Mle, Posterior, gamma_log_constant
from .distribution import YuleSimon
from .likelihood import Levels, jeffreys_log_density, log_likelihood

# The posterior's grid ends where the density has fallen to e^-40 of its peak.
NEGLIGIBLE = 40
NARROW_GRID_POINTS = 2001
WIDE_GRID_POINTS = 16001
# Under Jeffreys' prior, the counts must add up to this much more than the least that they could.
JEFFREYS_LEAST_EXCESS = 3

MOST_ITERATIONS = 500
TOLERANCE = 1e-10

# A list looks cut if chance would leave its lowest classes empty less often than this.
RARE_GAP = 0.1
RARE_GAP_ABOVE_A_CUT = 0.001  # with --min-count, the user has thought of cuts


class Fit(NamedTuple):
    spectrum: Spectrum  # the part that was fitted
    exact: Posterior
    mle: Mle


def fit(spectrum: Spectrum, prior: Prior, min_count: int = 1) -> Fit:
    """The exact posterior and the MLE of ρ, from the counts of ``min_count`` and more."""
    part = spectrum.at_least(min_count)
    return Fit(
        spectrum=part,
        exact=exact_posterior(part, prior, min_count),
        mle=fixed_point_mle(part, min_count),
    )


def log_prior(prior: Prior, log_rho: Floats, min_count: int) -> Floats:
    """The log of the prior's density in log ρ, up to a constant."""
    if isinstance(prior, Jeffreys):
        return jeffreys_log_density(log_rho, min_count)
    return prior.shape * log_rho - prior.rate * np.exp(log_rho)


def exact_posterior(spectrum: Spectrum, prior: Prior, min_count: int = 1) -> Posterior:
    """By quadrature in log ρ, where the density is log-concave."""

    def log_density(log_rho: Floats) -> Floats:
        loglik = log_likelihood(spectrum, np.exp(log_rho), min_count)
        return loglik + log_prior(prior, log_rho, min_count)

    if isinstance(prior, Jeffreys):
        _require_enough_for_jeffreys(spectrum, min_count)
        prior_constant = math.nan  # it has no finite total, so the data have no probability
    else:
        prior_constant = gamma_log_constant(prior)

    levels = Levels.for_sums(spectrum, min_count)
    mode = levels.peak(prior.shape, prior.rate)
    spread = (levels.information(mode) + prior.rate * mode) ** -0.5
    low, high = _ends(log_density, math.log(mode), spread)
    logs, heights = _on_fine_grid(log_density, low, high)
    return Posterior.on_grid(logs, heights, prior_constant)


def _require_enough_for_jeffreys(spectrum: Spectrum, min_count: int) -> None:
    if (spectrum.counts - min_count) @ spectrum.sizes < JEFFREYS_LEAST_EXCESS:
        raise WordfreqError(
            f"Nearly every count is {min_count:,}, so under Jeffreys' prior the mean or SD of ρ is "
            "infinite or ruled by its far tail. Leave out --prior."
        )


def _ends(log_density: Callable[[Floats], Floats], mode: float, spread: float) -> Floats:
    """Walk out on each side until the density is negligible. Small samples have long tails."""
    floor = log_density(np.array(mode)) - NEGLIGIBLE
    # A flat top can end in a cliff, so the first step is short whatever the curvature says.
    offsets = np.array([-1.0, 1.0]) * min(10 * spread, 1)
    while True:
        is_short = log_density(mode + offsets) > floor
        if not is_short.any():
            return mode + offsets
        offsets[is_short] += np.clip(offsets[is_short] / 3, -1, 1)


def _on_fine_grid(
    log_density: Callable[[Floats], Floats], low: float, high: float
) -> tuple[Floats, Floats]:
    """An even grid from ``low`` to ``high``, and the log density on it.

    The log density is analytic within π of the real axis, so a Chebyshev series through a
    few points gives it to rounding error on the whole grid, at a fraction of the cost.
    """
    centre = (high + low) / 2
    reach = (high - low) / 2

    def on_unit_interval(x: Floats) -> Any:
        return log_density(centre + reach * x)

    series = chebyshev.chebinterpolate(on_unit_interval, deg=10 + math.ceil(12 * reach))
    grid = np.linspace(-1, 1, NARROW_GRID_POINTS if reach < 1 else WIDE_GRID_POINTS)
    return centre + reach * grid, chebyshev.chebval(grid, series)


def fixed_point_mle(spectrum: Spectrum, min_count: int = 1) -> Mle:
    """Iterate ρ ← n / Σ_i [ψ(ρ + k_i + 1) − ψ(ρ + m)], after Garcia Garcia (2011).

    The standard error comes from the observed information.
    """
    if spectrum.counts[-1] == min_count:
        return Mle()
    levels = Levels.for_sums(spectrum, min_count)
    rho = 1.0
    change = math.inf
    iterations = 0
    while change > TOLERANCE and iterations < MOST_ITERATIONS:
        previous = rho
        rho = levels.types / levels.harmonic_sum(rho)
        change = abs(rho / previous - 1)
        iterations += 1
    if change > TOLERANCE:
        # The iteration needs some 20 ρ steps, so at a large ρ Newton's method finishes it.
        rho = levels.peak(start=rho)
    return Mle(rho=rho, se=rho / math.sqrt(levels.information(rho)), iterations=iterations)


def whole_from(spectrum: Spectrum, min_count: int) -> float | None:
    """The count from which a list that looks cut can be trusted; None if it looks whole."""
    lowest = spectrum.counts[0]
    sizes = spectrum.sizes
    # Under the model every class is larger than the next, so a clearly smaller one was cut into.
    if len(sizes) > 1 and sizes[1] - sizes[0] > 2 * math.sqrt(sizes[0] + sizes[1]):
        return lowest + 1

    fitted = YuleSimon(fixed_point_mle(spectrum, min_count).rho or 1, min_count)
    log_chance_of_gap = spectrum.types * fitted.logsf(lowest - 1)
    rare = RARE_GAP if min_count == 1 else RARE_GAP_ABOVE_A_CUT
    if log_chance_of_gap < math.log(rare):
        return lowest
    return None
