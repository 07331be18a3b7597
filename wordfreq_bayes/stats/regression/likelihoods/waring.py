"""Waring's regression, in which the predictor is log ρ, and Yule–Simon's, which has c = 1.

With a least count m, let s = m − 1 + c, and let a count k have n = k − m + 1 terms. Its chance is

    ρ · s (s + 1) ⋯ (s + n − 2) / ((ρ + s) (ρ + s + 1) ⋯ (ρ + s + n − 1))

Counts that start at 0 are fitted as the count plus 1.
"""

from typing import ClassVar

import numpy as np
from scipy.special import betaln, digamma, zeta

from ....counts import Floats
from ...models.waring import LOG_C_SD
from ...models.yule_simon.distribution import beta_geometric
from .likelihood import LARGEST_PREDICTOR, Likelihood, LogShape
from .rising import LARGEST_LOG, SHORT, log_rising, rows_with_more_than

# Past this log ρ, ρ itself would overflow.
LARGEST_LOG_RHO = 700
# Past this argument a difference of digammas is mostly rounding error.
LARGEST_FOR_DIGAMMA = 1e5


class Waring(Likelihood):
    name = "waring"
    symbol = "ρ"
    shape_name: ClassVar[str | None] = "c"
    shape_sd = LOG_C_SD
    raises_counts = False

    def predictor_terms(self, counts: Floats, linear: Floats, log_shape: LogShape) -> Floats:
        terms = self._terms(counts)
        if linear.max() > LARGEST_LOG:
            # From there on, the log-likelihood is a straight line.
            moderate = np.minimum(linear, LARGEST_LOG)
            straight_part = (terms - 1) * (linear - moderate)
            return self.predictor_terms(counts, moderate, log_shape) - straight_part
        first = np.exp(linear)
        first += self._start(log_shape)
        return linear - log_rising(first, terms)

    def shape_terms(self, counts: Floats, log_shape: Floats) -> Floats:
        terms = self._terms(counts)
        start = np.tile(self._start(log_shape), (len(terms), 1))
        return log_rising(start, terms) - np.log(start + (terms - 1))

    def slopes(self, counts: Floats, linear: Floats, log_shape: LogShape) -> Floats:
        """1 − Σ ρ / (ρ + s + j), over the terms."""
        terms = self._terms(counts)
        start = self._start(log_shape)
        rho = np.exp(np.minimum(linear, LARGEST_LOG))
        slopes = start / (rho + start)

        # The rows above the least count have further terms, whose reciprocals are summed here.
        top = rows_with_more_than(terms)[1]
        first = rho[:top] + start
        sums = digamma(first + terms[:top]) - digamma(first + 1)
        if top > 0 and first.max() > LARGEST_FOR_DIGAMMA:
            integrals = np.log1p((terms[:top] - 1) / (first + 0.5))
            sums = np.where(first > LARGEST_FOR_DIGAMMA, integrals, sums)
        slopes[:top] -= rho[:top] * sums
        return slopes

    def curvatures(self, counts: Floats, linear: Floats, log_shape: LogShape) -> Floats:
        """Σ ρ (s + j) / (ρ + s + j)², over the terms."""
        terms = self._terms(counts)
        start = self._start(log_shape)
        rho = np.exp(np.minimum(linear, LARGEST_LOG))
        tops = rows_with_more_than(terms)
        sums = np.zeros_like(rho)
        for j, top in enumerate(tops[:SHORT]):
            sums[:top] += (start + j) / (rho[:top] + start + j) ** 2

        top = tops[SHORT]
        first = rho[:top] + start + SHORT
        stop = rho[:top] + start + terms[:top]
        rest = digamma(stop) - digamma(first) - rho[:top] * (zeta(2, first) - zeta(2, stop))
        # Where ρ dwarfs the count, the rest is far smaller than its rounding error.
        sums[:top] += np.where(rho[:top] < 1e6 * (start + terms[:top]), np.maximum(rest, 0), 0)
        return rho * sums

    def logpmf(self, counts: Floats, linear: Floats, log_shape: LogShape) -> Floats:
        terms = self._terms(counts)
        start = self._start(log_shape)
        rho = np.exp(np.minimum(linear, LARGEST_LOG_RHO))
        overflow = np.maximum(linear - LARGEST_LOG_RHO, 0) * terms
        # This is ρ B(s, ρ), written so that ρ may underflow.
        log_total = betaln(start, rho + 1) + np.log(start + rho)
        return linear + betaln(start + terms - 1, rho + 1) - log_total - overflow

    def sf(self, counts: Floats | float, linear: Floats, log_shape: LogShape) -> Floats:
        start = self._start(log_shape)
        rho = _rho(linear)
        return np.exp(betaln(start + np.maximum(self._terms(counts), 0), rho) - betaln(start, rho))

    def mean(self, linear: Floats, log_shape: LogShape) -> Floats:
        with np.errstate(divide="ignore"):
            return self.least + self._start(log_shape) / np.maximum(_rho(linear) - 1, 0)

    def sample(self, linear: Floats, log_shape: float, rng: np.random.Generator) -> Floats:
        return self.least + beta_geometric(_rho(linear), self._start(log_shape), linear.shape, rng)

    def _terms(self, counts: Floats | float) -> Floats:
        return np.subtract(counts, self.least - 1)

    def _start(self, log_shape: LogShape) -> Floats:
        return self.least + self.shift - 1 + np.exp(log_shape)


class YuleSimon(Waring):
    name = "yule-simon"
    shape_name = None


def _rho(linear: Floats) -> Floats:
    return np.exp(np.clip(linear, -LARGEST_PREDICTOR, LARGEST_PREDICTOR))
