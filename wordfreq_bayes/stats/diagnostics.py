"""Summaries and convergence checks of MCMC draws, each of shape (chains, draws).

This is the one file that knows arviz-stats, whose interface still moves.
"""

import math
import warnings
from dataclasses import dataclass

import numpy as np
from scipy.linalg import toeplitz
from scipy.special import ndtri

from ..counts import Floats

# The thresholds of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021).
RHAT_LIMIT = 1.01
FEWEST_EFFECTIVE_DRAWS = 400
# A sound run fails Geweke's test in one of its chains this often.
GEWEKE_FALSE_ALARMS = 0.001


@dataclass(frozen=True)
class ChainSummary:
    """``rhat`` is the rank-normalised split Gelman–Rubin statistic; ``ess`` is for the bulk."""

    mean: float
    median: float
    sd: float
    interval: tuple[float, float]
    mcse: float
    ess: float
    rhat: float
    geweke: tuple[float, ...]

    def faults(self, parameters: int = 1) -> list[str]:
        """Each sign of poor convergence, as a clause. ``parameters`` share the false alarms."""
        faults = []
        if self.rhat >= RHAT_LIMIT:
            faults.append(f"the chains disagree (R-hat {self.rhat:.3f}, limit {RHAT_LIMIT})")
        if not self.ess >= FEWEST_EFFECTIVE_DRAWS:
            faults.append(
                f"they are worth only {self.ess:.0f} independent draws "
                f"({FEWEST_EFFECTIVE_DRAWS} are wanted)"
            )
        drift = max((abs(z) for z in self.geweke if math.isfinite(z)), default=0)
        tests = len(self.geweke) * parameters
        if drift > -ndtri(GEWEKE_FALSE_ALARMS / (2 * tests)):
            faults.append(f"a chain is still drifting (Geweke's z is {drift:.1f} in size)")
        return faults


def summarise(draws: Floats) -> ChainSummary:
    from arviz_stats.base import array_stats

    lower, median, upper = np.quantile(draws, [0.025, 0.5, 0.975]).tolist()
    with np.errstate(all="ignore"):
        return ChainSummary(
            mean=float(draws.mean()),
            median=median,
            sd=float(draws.std(ddof=1)),
            interval=(lower, upper),
            mcse=float(array_stats.mcse(draws)),
            ess=float(array_stats.ess(draws)),
            rhat=float(array_stats.rhat(_two_chains_or_more(draws))),
            geweke=tuple(geweke(chain) for chain in draws),
        )


def _two_chains_or_more(draws: Floats) -> Floats:
    """ArviZ wants two chains for R-hat. The halves of a single one serve."""
    if len(draws) > 1:
        return draws
    half = draws.shape[1] // 2
    return draws[0, : 2 * half].reshape(2, half)


def geweke(chain: Floats) -> float:
    """Geweke's (1992) z for the first tenth against the last half, with the windows of R's coda."""
    last = len(chain) - 1
    early = chain[: math.ceil(last / 10) + 1]
    late = chain[last // 2 :]
    variance = _variance_of_mean(early) + _variance_of_mean(late)
    if not variance > 0:
        return math.nan
    return float((early.mean() - late.mean()) / math.sqrt(variance))


def _variance_of_mean(series: Floats) -> float:
    """From the spectral density at zero of the Yule–Walker autoregression that AIC prefers."""
    if np.ptp(series) == 0:
        return 0.0
    n = len(series)
    centred = series - series.mean()
    highest = min(n - 2, int(10 * math.log10(n)))
    covariance = np.array([centred[lag:] @ centred[: n - lag] for lag in range(highest + 1)]) / n
    matrix = toeplitz(covariance)
    noise = np.linalg.cholesky(matrix).diagonal() ** 2  # what each order leaves unexplained
    order = int(np.argmin(n * np.log(noise) + 2 * np.arange(highest + 1)))
    coefficients = np.linalg.solve(matrix[:order, :order], covariance[1 : order + 1])
    return float(noise[order] / (n - order - 1) / (1 - coefficients.sum()) ** 2)


def progressive_means(draws: Floats) -> Floats:
    return np.cumsum(draws, axis=-1) / np.arange(1, draws.shape[-1] + 1)


def shrink_factors(draws: Floats, points: int = 60) -> tuple[Floats, Floats]:
    """Gelman and Rubin's (1992) plot: run lengths, and the factor on the later half of each."""
    ends = np.unique(np.geomspace(10, draws.shape[1], points).round().astype(int))
    factors = []
    for end in ends:
        window = draws[:, end // 2 : end]
        within = window.var(axis=1, ddof=1).mean()
        between = window.mean(axis=1).var(ddof=1)
        factors.append(math.sqrt(1 - 1 / window.shape[1] + between / within))
    return ends.astype(float), np.array(factors)


def leave_one_out(loglik: Floats) -> tuple[Floats, Floats]:
    """Each row's PSIS leave-one-out log density and Pareto k, from (rows, chains, draws)."""
    from arviz_stats.base import array_stats

    # A row that every draw predicts alike has no tail to smooth, and needs none.
    varies = np.ptp(loglik, axis=(1, 2)) > 1e-9
    density = loglik.mean(axis=(1, 2))
    pareto_k = np.zeros(len(loglik))
    if varies.any():
        with warnings.catch_warnings(action="ignore"):
            density[varies], pareto_k[varies], _ = array_stats.loo(loglik[varies])
    return density, pareto_k
