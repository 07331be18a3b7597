"""The Yule–Simon distribution, f(k; ρ) = ρ B(k, ρ + 1), whole or given k ≥ ``min_count``.

Everything goes through ``betaln``: a difference of ``gammaln`` is off by 0.001 at k = 10^12.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaln

from ....counts import Floats
from ....errors import UsageError
from ....settings import require_whole
from ..distribution import LARGEST_DRAW, Distribution, least_count

# This lets an exact tie, such as P(K ≤ 1) = 1/2 at ρ = 1, survive rounding.
TIE_SLACK = 4e-15


@dataclass(frozen=True)
class YuleSimon(Distribution):
    """The Yule–Simon distribution, P(K = k) = ρ B(k, ρ + 1).

    Quantiles and draws are whole numbers held as floats: at ρ = 0.05 one draw in nine
    is beyond a 64-bit integer. They stop at 1e300.

    Parameters
    ----------
    rho
        The shape ρ, above 0: a number, or an array that broadcasts.
    min_count
        The least count. Above 1, the distribution is that of K given K ≥ ``min_count``.

    Examples
    --------
    >>> model = wb.YuleSimon(1.0)
    >>> model.pmf([1, 2, 3]).round(3).tolist()
    [0.5, 0.167, 0.083]
    >>> model.sample(1000, seed=1).shape
    (1000,)
    """

    name = "yule-simon"
    label = "Yule–Simon"

    rho: float | Floats
    min_count: int = 1

    def __post_init__(self) -> None:
        try:
            rho = np.asarray(self.rho, dtype=float)
        except (TypeError, ValueError):
            rho = np.array(np.nan)
        if not np.all((rho > 0) & (rho < np.inf)):
            raise UsageError("rho must be a finite number above 0.")
        require_whole("min_count", self.min_count, 1)
        object.__setattr__(self, "rho", rho if rho.ndim else float(rho))

    def logpmf(self, k: ArrayLike) -> Floats:
        """log P(K = k)."""
        k = np.asarray(k, dtype=float)
        inside = betaln(np.maximum(k, 1), self.rho + 1) - betaln(self.min_count, self.rho)
        is_impossible = (k < self.min_count) | (k > np.floor(k))
        return np.where(is_impossible, -np.inf, inside)[()]

    def pmf(self, k: ArrayLike) -> Floats:
        """P(K = k)."""
        return np.exp(self.logpmf(k))

    def logsf(self, k: ArrayLike) -> Floats:
        """log P(K > k)."""
        first_above = np.maximum(np.floor(np.asarray(k, dtype=float)) + 1, self.min_count)
        return betaln(first_above, self.rho) - betaln(self.min_count, self.rho)

    def sf(self, k: ArrayLike) -> Floats:
        """P(K > k)."""
        return np.exp(self.logsf(k))

    def cdf(self, k: ArrayLike) -> Floats:
        """P(K ≤ k)."""
        return -np.expm1(self.logsf(k))

    def quantile(self, p: ArrayLike) -> Floats:
        """The least k with P(K ≤ k) ≥ p."""
        p = np.asarray(p, dtype=float)
        if not np.all((p >= 0) & (p <= 1)):
            raise UsageError("A quantile's probability must lie between 0 and 1.")
        with np.errstate(divide="ignore"):
            target = np.log1p(-p) * (1 - TIE_SLACK) + TIE_SLACK
        shape = np.broadcast_shapes(p.shape, np.shape(self.rho))
        below = np.full(shape, self.min_count - 1.0)
        above = np.full(shape, LARGEST_DRAW)
        counts = least_count(lambda k: self.logsf(k) <= target, below, above)
        return np.where(p == 1, np.inf, counts)[()]

    def sample(
        self,
        size: int | tuple[int, ...] | None = None,
        seed: int | np.random.Generator | None = None,
    ) -> Floats:
        """Independent draws: new ones at each call, unless ``seed`` fixes them."""
        if size is None:
            size = np.shape(self.rho)
        failures = beta_geometric(self.rho, self.min_count, size, np.random.default_rng(seed))
        return np.minimum(self.min_count + failures, LARGEST_DRAW)

    def rvs(
        self,
        size: int | tuple[int, ...] | None = None,
        random_state: int | np.random.Generator | np.random.RandomState | None = None,
    ) -> Floats:
        """`sample`, as SciPy spells it."""
        if isinstance(random_state, np.random.RandomState):
            return self.sample(size, np.random.default_rng(random_state.randint(2**31, size=4)))
        return self.sample(size, random_state)

    def ppf(self, q: ArrayLike) -> Floats:
        """`quantile`, as SciPy spells it."""
        return self.quantile(q)

    def mean(self) -> Floats:
        """The expected count, which is infinite unless ρ is above 1."""
        with np.errstate(divide="ignore"):
            return self.min_count * self.rho / np.maximum(self.rho - 1, 0)


def beta_geometric(
    rho: Floats | float,
    start: Floats | float,
    size: int | tuple[int, ...],
    rng: np.random.Generator,
) -> Floats:
    """The failures before the first success, whose chance is Beta(ρ, ``start``)."""
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        # Gamma(ρ) as Gamma(ρ + 1) U^(1/ρ), which keeps its precision at a small ρ.
        odds = rng.standard_gamma(rho + 1, size) / rng.standard_gamma(start, size)
        odds *= np.exp(-rng.standard_exponential(size) / rho)
        failures = np.floor(rng.standard_exponential(size) / np.log1p(odds))
    return np.fmin(failures, LARGEST_DRAW)
