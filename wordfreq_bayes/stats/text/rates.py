"""How often words are used, and how sure that is. The evidence is units, and never single tokens.

A unit is an author, a text or a stretch of one. A word comes in bursts, so its rate varies
between units far more than independent tokens would let it. docs/words.md has the formulas.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, diags_array
from scipy.special import (
    betainc,
    betaincinv,
    chdtri,
    gammainccinv,
    gammaincinv,
    ndtr,
    ndtri,
    stdtr,
    stdtrit,
    xlogy,
)

from ...counts import Floats
from .groups import summing

FALSE_DISCOVERIES = 0.05
_LEAST_TAIL = 1e-300
_LEAST_FREEDOM = 0.5
_FREEDOM_OF_A_UNIT = 8  # set by shuffling real authors; see benchmarks/false_keywords.py


class Units(NamedTuple):
    counts: csr_array  # a row for each unit, and a column for each word
    tokens: Floats  # the length of each unit, with the words that have no column

    @property
    def rates(self) -> csr_array:
        return diags_array(1 / self.tokens) @ self.counts

    @property
    def totals(self) -> Floats:
        return self.counts.sum(axis=0)

    @property
    def usual_length(self) -> float:
        return float(np.median(self.tokens))

    def rows(self, places: NDArray[np.intp]) -> "Units":
        return Units(self.counts[places], self.tokens[places])

    def columns(self, words: NDArray[np.intp]) -> "Units":
        return Units(self.counts[:, words], self.tokens)

    def merged(self, members: NDArray[np.intp]) -> "Units":
        """Those with the same number become one."""
        adding = summing(members)
        return Units(adding @ self.counts, adding @ self.tokens)

    def weights(self, usual_length: float) -> Floats:
        """No long book decides."""
        return np.minimum(self.tokens, usual_length)


@dataclass(frozen=True)
class _Group:
    """What the units of one group say of each word."""

    rate: Floats
    variance: Floats  # of the rate, by the jackknife
    poisson: float  # times the rate, this is the variance that independent tokens would give
    units: float  # the effective number
    weight: float

    @classmethod
    def of(cls, units: Units, usual_length: float) -> "_Group":
        weights = units.weights(usual_length)
        shares = weights / weights.sum()
        rates = units.rates
        rate = shares @ rates
        pulls = (shares / (1 - shares)) ** 2
        variance = _squares_about(rate, rates, pulls) * (1 - 1 / len(shares))
        poisson = np.sum(shares**2 / units.tokens)
        return cls(rate, variance, poisson, 1 / np.sum(shares**2), weights.sum())

    @property
    def seen_scale(self) -> Floats:
        """The variance over the rate, or 0 where the word was never used."""
        return self.variance / np.where(self.rate > 0, self.rate, 1)


class Rates(NamedTuple):
    rate: Floats
    low: Floats
    high: Floats


class Ratios(NamedTuple):
    rates: tuple[Floats, Floats]
    ratio: Floats
    low: Floats
    high: Floats
    p_value: Floats


class Trends(NamedTuple):
    z: Floats
    p_value: Floats


def mean_rates(units: Units, usual_length: float) -> Floats:
    weights = units.weights(usual_length)
    return weights @ units.rates / weights.sum()


def rates(units: Units) -> Rates:
    """Each word's rate, with its 95% interval. There must be two units or more."""
    group = _Group.of(units, units.usual_length)
    scale = np.maximum(group.poisson, group.seen_scale)
    shape = group.rate / scale + 0.5
    tail = _tail(max(group.units - 1, _LEAST_FREEDOM))
    low = scale * gammaincinv(shape, tail)
    high = scale * gammainccinv(shape, tail)
    return Rates(group.rate, np.minimum(low, group.rate), high)


def ratios(target: Units, other: Units) -> Ratios:
    """Each word's rate in the target over that in the other. Each needs two units or more."""
    usual_length = float(np.median(np.concatenate([target.tokens, other.tokens])))
    a = _Group.of(target, usual_length)
    b = _Group.of(other, usual_length)
    scale_a, scale_b = _scales(a, b)
    shape_a = a.rate / scale_a + 0.5
    shape_b = b.rate / scale_b + 0.5

    below_one = betainc(shape_a, shape_b, scale_b / (scale_a + scale_b))
    above_one = betainc(shape_b, shape_a, scale_a / (scale_a + scale_b))
    # The half in the shapes must not make a word seem common in a small group that lacks it.
    doubt = np.where(a.rate > b.rate, below_one, above_one)
    z = ndtri(np.clip(doubt, _LEAST_TAIL, 0.5))
    freedom = _freedom(a, b)
    tail = _tail(freedom)
    scale = scale_a / scale_b
    with np.errstate(divide="ignore", over="ignore"):
        median = scale * _beta_prime(shape_a, shape_b, 0.5)
        low = scale * _beta_prime(shape_a, shape_b, tail)
        high = scale / _beta_prime(shape_b, shape_a, tail)
    return Ratios((a.rate, b.rate), median, low, high, 2 * stdtr(freedom, z))


def bare_ratios(target: Units, other: Units) -> Ratios:
    """Where nothing shows how rates vary. A little is added to both, so that 0 has a ratio too."""
    rate_a, rate_b = (side.totals / side.tokens.sum() for side in (target, other))
    one_token = 1 / (target.tokens.sum() + other.tokens.sum())
    ratio = (rate_a + one_token) / (rate_b + one_token)
    unknown = np.full(len(ratio), np.nan)
    return Ratios((rate_a, rate_b), ratio, unknown, unknown, unknown)


def can_show_a_trend(along: Floats) -> bool:
    return len(along) > 2 and not np.allclose(along, along[0], rtol=1e-12, atol=0)


def trends(units: Units, along: Floats) -> Trends:
    """Whether each word's rate rises with ``along``, which has a value for each unit."""
    weights = units.weights(units.usual_length)
    shares = weights / weights.sum()
    unit_rates = units.rates
    rate = shares @ unit_rates
    levers = weights * (along - shares @ along)
    seen = _squares_about(rate, unit_rates, levers**2)
    poisson = rate * np.sum(levers**2 / units.tokens)
    variance = np.maximum(seen, poisson)
    z = levers @ unit_rates / np.sqrt(np.where(variance > 0, variance, 1))
    freedom = max(1 / np.sum(shares**2) - 2, _LEAST_FREEDOM)
    return Trends(z, 2 * stdtr(freedom, -np.abs(z)))


def weighted_p_values(p_values: Floats, counts: Floats) -> Floats:
    """A common word gets more of the error that is allowed, since it has more power."""
    weights = np.sqrt(counts)
    return p_values * weights.mean() / weights


def discovery_limit(p_values: Floats) -> float:
    """The highest that Benjamini and Hochberg's rule passes. Weights may put some above 1."""
    ranked = np.sort(p_values[~np.isnan(p_values)])
    limits = FALSE_DISCOVERIES * np.arange(1, len(ranked) + 1) / max(len(ranked), 1)
    return ranked[ranked <= limits].max(initial=-1)


def log_likelihood(target: Units, other: Units) -> Floats:
    """Dunning's G², over the word and all other words in both groups."""
    used = np.array([target.totals, other.totals], float)
    lengths = np.array([[target.tokens.sum()], [other.tokens.sum()]])
    cells = np.stack([used, lengths - used])
    expected = cells.sum(axis=1, keepdims=True) * lengths / lengths.sum()
    terms = xlogy(cells, cells) - xlogy(cells, expected)
    return np.maximum(2 * terms.sum(axis=(0, 1)), 0)


def log_likelihood_limit(words: int) -> float:
    """What G² must pass, by Bonferroni's correction for so many words."""
    return chdtri(1, FALSE_DISCOVERIES / words)


def dispersion(units: Units) -> Floats:
    """Gries' DP: 0 for a word that is spread as the tokens are, and near 1 for one in one place."""
    cells = units.counts.tocoo()
    expected = (units.tokens / units.tokens.sum())[cells.row]
    observed = cells.data / np.maximum(units.totals, 1)[cells.col]
    excess = np.maximum(observed - expected, 0)
    return np.bincount(cells.col, excess, units.counts.shape[1]).astype(float)


def _scales(a: _Group, b: _Group) -> list[Floats]:
    """A word's burstiness is pooled, because a group in which it is rare cannot show any."""
    excess = sum(
        np.maximum(group.variance - group.rate * group.poisson, 0) * group.units * (group.units - 1)
        for group in (a, b)
    )
    squares = sum(group.rate**2 * (group.units - 1) for group in (a, b))
    burstiness = excess / np.where(squares > 0, squares, 1)
    overall = np.average([a.rate, b.rate], axis=0, weights=[a.weight, b.weight])
    return [
        np.maximum(
            group.poisson + burstiness * np.maximum(group.rate, overall) / group.units,
            group.seen_scale,
        )
        for group in (a, b)
    ]


def _freedom(a: _Group, b: _Group) -> float:
    """Two or three authors share some habit by chance, however many others lack it."""
    of_the_smaller = _FREEDOM_OF_A_UNIT * (min(a.units, b.units) - 1)
    return max(min(a.units + b.units - 2, of_the_smaller), _LEAST_FREEDOM)


def _beta_prime(a: Floats, b: Floats, level: float) -> Floats:
    """A quantile of the ratio of two gamma variables with these shapes."""
    share = betaincinv(a, b, level)
    return share / (1 - share)


def _squares_about(mean: Floats, values: csr_array, weights: Floats) -> Floats:
    """The sum of weight × (value − mean)² for each column, without making the table dense."""
    squares = weights @ values.power(2) - 2 * mean * (weights @ values) + mean**2 * weights.sum()
    return np.maximum(squares, 0)


def _tail(freedom: float) -> float:
    """What lies beyond each end of a 95% interval, when its spread is itself estimated."""
    return float(ndtr(stdtrit(freedom, 0.025)))
