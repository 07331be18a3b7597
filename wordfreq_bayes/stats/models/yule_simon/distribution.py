"""The Yule–Simon distribution, f(k; ρ) = ρ B(k, ρ + 1), whole or given k ≥ ``min_count``.

Everything goes through ``betaln``: a difference of ``gammaln`` is off by 0.001 at k = 10^12.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import betaln

from ....counts import Floats
from ....errors import UsageError
from ....settings import require_whole

LARGEST_DRAW = 1e300


@dataclass(frozen=True)
class YuleSimon:
    """The distribution with shape ``rho``, a number or an array that broadcasts.

    Quantiles and draws are whole numbers held as floats: at ρ = 0.05 one draw in nine
    is beyond a 64-bit integer. They stop at 1e300.
    """

    rho: float | Floats
    min_count: int = 1

    def __post_init__(self) -> None:
        rho = np.asarray(self.rho, dtype=float)
        if not np.all((rho > 0) & (rho < np.inf)):
            raise UsageError("rho must be a finite number above 0.")
        require_whole("min_count", self.min_count, 1)
        object.__setattr__(self, "rho", rho if rho.ndim else float(rho))

    def logpmf(self, k: ArrayLike) -> Floats:
        """log P(K = k)."""
        k = np.asarray(k, dtype=float)
        inside = betaln(np.maximum(k, 1), self.rho + 1) - betaln(self.min_count, self.rho)
        return np.where((k < self.min_count) | (k > np.floor(k)), -np.inf, inside)[()]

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
            # The slack lets an exact tie, such as P(K ≤ 1) = 1/2 at ρ = 1, survive rounding.
            target = np.log1p(-p) * (1 - 4e-15) + 4e-15
        shape = np.broadcast_shapes(p.shape, np.shape(self.rho))
        below, above = np.full(shape, self.min_count - 1.0), np.full(shape, LARGEST_DRAW)
        found = least_count(lambda k: self.logsf(k) <= target, below, above)
        return np.where(p == 1, np.inf, found)[()]

    def sample(
        self,
        size: int | tuple[int, ...] | None = None,
        seed: int | np.random.Generator | None = None,
    ) -> Floats:
        """Independent draws: new ones at each call, unless ``seed`` fixes them."""
        # A geometric count whose success chance is Beta(ρ, min_count).
        rng = np.random.default_rng(seed)
        size = np.shape(self.rho) if size is None else size
        # Gamma(ρ) as Gamma(ρ + 1) U^(1/ρ), which keeps its precision at a small ρ.
        odds = rng.standard_gamma(self.rho + 1, size) / rng.standard_gamma(self.min_count, size)
        odds *= np.exp(-rng.standard_exponential(size) / self.rho)
        with np.errstate(divide="ignore", over="ignore"):
            failures = np.floor(rng.standard_exponential(size) / np.log1p(odds))
        return np.minimum(self.min_count + failures, LARGEST_DRAW)


def least_count(
    is_enough: Callable[[Floats], NDArray[np.bool_]], below: Floats, above: Floats
) -> Floats:
    """By bisection, the least whole numbers in (below, above] that are enough."""
    while True:
        gap = above - below
        # Halve the logarithm while the bracket is wide, then the bracket itself.
        wide = gap > 4 * (below + 1)
        middle = np.floor(np.where(wide, np.sqrt(below + 1) * np.sqrt(above), below + gap / 2))
        is_open = (middle > below) & (middle < above)
        if not is_open.any():
            return above
        enough = is_enough(middle)
        above = np.where(is_open & enough, middle, above)
        below = np.where(is_open & ~enough, middle, below)
