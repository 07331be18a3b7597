"""The negative binomial regression, in which the predictor is the log of the mean.

With q = mean / (mean + size) and p = 1 − q, a count k has the chance

    q^k p^size · size (size + 1) ⋯ (size + k − 1) / k!

Above a least count of 0, that is divided by the chance of reaching it.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import betainc, betaincinv, betaln

from ....counts import Floats
from .likelihood import Likelihood, LogShape
from .rising import log_rising

# No mean is followed further out than this, either way.
LARGEST_LOG_ODDS = 600
LARGEST_POISSON = 1e18


class _Chances(NamedTuple):
    log_p: Floats
    log_q: Floats
    size: Floats

    @classmethod
    def of(cls, linear: Floats, log_shape: LogShape) -> "_Chances":
        log_odds = linear - log_shape
        # Each of the two keeps its precision when it is tiny, and they share one logarithm.
        log_larger = -np.log1p(np.exp(-np.abs(log_odds)))
        log_p = log_larger - np.maximum(log_odds, 0)
        log_q = log_larger + np.minimum(log_odds, 0)
        return cls(log_p, log_q, np.exp(log_shape))

    def logpmf(self, k: Floats | float) -> Floats:
        log_ways = -betaln(k + 1, self.size) - np.log(k + self.size)
        return k * self.log_q + self.size * self.log_p + log_ways

    def log_reaching(self, k: Floats | float) -> Floats:
        """log P(K ≥ k), for k from 1."""
        if np.all(k == 1):
            reaching = -np.expm1(self.size * self.log_p)
        else:
            reaching = betainc(k, self.size, np.exp(self.log_q))
        if reaching.min(initial=1) > 0:
            return np.log(reaching)
        # Where it underflows, its first term stands for it.
        with np.errstate(divide="ignore"):
            return np.maximum(np.log(reaching), self.logpmf(k))


class NegativeBinomial(Likelihood):
    name = "negative-binomial"
    symbol = "μ"
    shape_name = "size"
    shape_sd = 2.5
    raises_counts = True

    def predictor_terms(self, counts: Floats, linear: Floats, log_shape: LogShape) -> Floats:
        chances = _Chances.of(linear, log_shape)
        return counts * chances.log_q + chances.size * chances.log_p - self._log_cut(chances)

    def shape_terms(self, counts: Floats, log_shape: Floats) -> Floats:
        return log_rising(np.tile(np.exp(log_shape), (len(counts), 1)), counts)

    def slopes(self, counts: Floats, linear: Floats, log_shape: LogShape) -> Floats:
        chances = _Chances.of(linear, log_shape)
        whole = counts * np.exp(chances.log_p) - chances.size * np.exp(chances.log_q)
        return whole - self._cut_slopes(chances)

    def curvatures(self, counts: Floats, linear: Floats, log_shape: LogShape) -> Floats:
        chances = _Chances.of(linear, log_shape)
        whole = (counts + chances.size) * np.exp(chances.log_p + chances.log_q)
        at_least = self.slopes(np.array([[float(self.least)]]), linear, log_shape)
        return whole + self._cut_slopes(chances) * at_least

    def logpmf(self, counts: Floats, linear: Floats, log_shape: LogShape) -> Floats:
        chances = _Chances.of(linear, log_shape)
        return chances.logpmf(counts) - self._log_cut(chances)

    def sf(self, counts: Floats | float, linear: Floats, log_shape: LogShape) -> Floats:
        chances = _Chances.of(linear, log_shape)
        log_above = chances.log_reaching(np.maximum(counts, 0) + 1) - self._log_cut(chances)
        return np.where(counts < self.least, 1, np.exp(np.minimum(log_above, 0)))

    def mean(self, linear: Floats, log_shape: LogShape) -> Floats:
        """The slope has the expectation 0, and is linear in the count."""
        chances = _Chances.of(linear, log_shape)
        with np.errstate(over="ignore"):
            return np.exp(linear) + self._cut_slopes(chances) * np.exp(-chances.log_p)

    def sample(self, linear: Floats, log_shape: float, rng: np.random.Generator) -> Floats:
        """Events come at a gamma rate. Draw when the least count is reached, then the rest."""
        odds = np.exp(np.minimum(linear - log_shape, LARGEST_LOG_ODDS))
        waited = self._waiting_times(_Chances.of(linear, log_shape), rng)
        rate = rng.standard_gamma(np.exp(log_shape) + self.least, linear.shape) / (1 + waited)
        expected = np.clip(rate * (odds - waited), 0, LARGEST_POISSON)
        return self.least + rng.poisson(expected).astype(float)

    def _waiting_times(self, chances: _Chances, rng: np.random.Generator) -> Floats | float:
        """On a clock that stops at the odds q / p, given that the least count comes by then."""
        if self.least == 0:
            return 0
        level = rng.random(chances.log_p.shape) * np.exp(self._log_cut(chances))
        if self.least == 1:
            return np.expm1(-np.log1p(-level) / chances.size)
        share = betaincinv(self.least, chances.size, level)
        return share / np.maximum(1 - share, np.finfo(float).eps)

    def _log_cut(self, chances: _Chances) -> Floats | float:
        return chances.log_reaching(self.least) if self.least else 0

    def _cut_slopes(self, chances: _Chances) -> Floats | float:
        """The derivative of `_log_cut` by the predictor."""
        if self.least == 0:
            return 0
        return self.least * np.exp(chances.logpmf(self.least) - self._log_cut(chances))
