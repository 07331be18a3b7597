"""A distribution on the whole numbers from ``min_count`` up.

Most are a `Family`, which needs only its weights and a space in which to search.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from ... import limits
from ...counts import Floats, Spectrum

LARGEST_DRAW = 1e300
# A simulated spectrum gets the sizes of this many of its lowest classes from a single draw.
POOLED_COUNTS = 2000
# How many samples a bootstrap takes when it must fit each by a search of its own.
SEARCHED_REPLICATES = 199
MOST_DRAWN_SINGLY = 3000
WORST_LOSS = 1e100
SIMPLEX_EDGE = 0.3


class Distribution(ABC):
    """One member of a family, as a dataclass whose other fields are its parameters."""

    name: ClassVar[str]  # in JSON
    label: ClassVar[str]  # in a sentence, before "distribution"
    min_count: int

    @property
    def parameters(self) -> dict[str, float]:
        """Each parameter's value, by name."""
        return {name: value for name, value in vars(self).items() if name != "min_count"}

    @abstractmethod
    def logpmf(self, k: Floats) -> Floats:
        """log P(K = k)."""

    @abstractmethod
    def sf(self, k: Floats) -> Floats:
        """P(K > k), for k ≥ min_count − 1."""

    def loglik(self, spectrum: Spectrum) -> float:
        """The log-likelihood of a spectrum."""
        return float(self.logpmf(spectrum.counts) @ spectrum.sizes)

    def sample(self, size: int, seed: int | np.random.Generator | None = None) -> Floats:
        """Independent draws, by inverting the survival function."""
        chances = np.random.default_rng(seed).random(size)
        below = np.full(size, self.min_count - 1.0)
        above = np.full(size, LARGEST_DRAW)
        return least_count(lambda k: self.sf(k) <= chances, below, above)

    def simulated(self, types: int, rng: np.random.Generator) -> Spectrum:
        """A sample's spectrum. Only the few items beyond the lowest counts are drawn singly."""
        low_counts = self.min_count + np.arange(POOLED_COUNTS, dtype=float)
        chances = np.exp(self.logpmf(low_counts))
        chances /= max(chances.sum(), 1)
        # NumPy gives the last class whatever chance the others leave.
        class_sizes = rng.multinomial(types, np.append(chances, 0))
        high_items = class_sizes[-1]

        tail = replace(self, min_count=self.min_count + POOLED_COUNTS)  # type: ignore[type-var]
        high_counts = np.minimum(tail.sample(high_items, rng), limits.COUNT)
        return Spectrum(
            counts=np.append(low_counts, high_counts),
            sizes=np.append(class_sizes[:-1], np.ones(high_items)),
        )


@dataclass(frozen=True)
class Family(Distribution):
    """A distribution that is known up to a constant, and is fitted by a numerical search."""

    # Where to start and how far to go, in the free coordinates that `at` takes.
    starts: ClassVar[list[tuple[float, ...]]]
    bounds: ClassVar[list[tuple[float, float]]]
    # If Yule–Simon is one of its members, the two are compared by their likelihood ratio.
    nests_yule_simon: ClassVar[bool] = False

    min_count: int

    @classmethod
    @abstractmethod
    def at(cls, free: Floats, min_count: int) -> Self:
        """The member at a point of the space in which the likelihood is searched."""

    @abstractmethod
    def log_weight(self, k: Floats) -> Floats:
        """log P(K = k), up to a constant."""

    @abstractmethod
    def log_weight_from(self, k: Floats) -> Floats:
        """log P(K ≥ k), up to the same constant."""

    def logpmf(self, k: Floats) -> Floats:
        return self.log_weight(k) - self._log_total()

    def sf(self, k: Floats) -> Floats:
        return np.exp(self.log_weight_from(k + 1) - self._log_total())

    def _log_total(self) -> Floats:
        return self.log_weight_from(np.array(float(self.min_count)))

    @classmethod
    def most_likely(cls, spectrum: Spectrum, min_count: int, near: Floats | None = None) -> Self:
        """The member with the highest likelihood. A start ``near`` it makes the search shorter."""
        from scipy.optimize import OptimizeResult, minimize, minimize_scalar

        def loss(free: Floats) -> float:
            loglik = cls.at(np.atleast_1d(free), min_count).loglik(spectrum)
            return min(-loglik / spectrum.types, WORST_LOSS)

        def search_from(start: Floats, **tolerances: float) -> OptimizeResult:
            simplex = np.vstack([start, start + SIMPLEX_EDGE * np.eye(len(start))])
            options = {"initial_simplex": simplex, **tolerances}
            return minimize(loss, start, method="Nelder-Mead", bounds=cls.bounds, options=options)

        if len(cls.bounds) == 1:
            best = minimize_scalar(loss, bounds=cls.bounds[0], options={"xatol": 1e-8})
        elif near is not None:
            best = search_from(near, xatol=1e-3, fatol=1e-8)
        else:
            ends = [search_from(np.array(start), xatol=1e-6, fatol=1e-10) for start in cls.starts]
            best = min(ends, key=lambda end: end.fun)
        return cls.at(np.atleast_1d(best.x), min_count)


def least_count(
    is_enough: Callable[[Floats], NDArray[np.bool_]], below: Floats, above: Floats
) -> Floats:
    """By bisection, the least whole numbers in (below, above] that are enough."""
    while True:
        middle = halfway(below, above)
        is_open = (middle > below) & (middle < above)
        if not is_open.any():
            return above
        enough = is_enough(middle)
        above = np.where(is_open & enough, middle, above)
        below = np.where(is_open & ~enough, middle, below)


def halfway(below: Floats, above: Floats) -> Floats:
    """A whole number that halves the logarithm while the bracket is wide, and then the bracket."""
    gap = above - below
    is_wide = gap > 4 * (below + 1)
    return np.floor(np.where(is_wide, np.sqrt(below + 1) * np.sqrt(above), below + gap / 2))


def widest_gap(spectrum: Spectrum, sf: Callable[[Floats], Floats]) -> tuple[float, float]:
    """The Kolmogorov–Smirnov distance from the survival function ``sf``, and the count there."""
    # The observed curve is flat between counts, so the gap is widest at one end of a step.
    ends = np.concatenate([spectrum.counts, spectrum.counts - 1])
    reaching = spectrum.reaching(spectrum.counts)
    observed = np.concatenate([reaching - spectrum.sizes, reaching]) / spectrum.types
    gaps = np.abs(observed - sf(ends))
    return float(gaps.max()), float(ends[gaps.argmax()])


def is_quick_to_simulate(distribution: Distribution, types: int) -> bool:
    """Whether a sample of ``types`` items has few that `simulated` must draw singly."""
    last_pooled = np.array(distribution.min_count + POOLED_COUNTS - 1.0)
    return bool(types * distribution.sf(last_pooled) < MOST_DRAWN_SINGLY)
