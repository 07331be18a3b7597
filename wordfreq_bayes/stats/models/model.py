"""What every model is: a distribution on the whole numbers from ``min_count`` up.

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
POOLED_COUNTS = 2000


class Model(ABC):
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
        below, above = np.full(size, self.min_count - 1.0), np.full(size, LARGEST_DRAW)
        return least_count(lambda k: self.sf(k) <= chances, below, above)

    def simulated(self, types: int, rng: np.random.Generator) -> Spectrum:
        """A sample's spectrum. Only the few items beyond the lowest counts are drawn singly."""
        low = self.min_count + np.arange(POOLED_COUNTS, dtype=float)
        chances = np.exp(self.logpmf(low))
        *sizes, rest = rng.multinomial(types, np.append(chances / max(chances.sum(), 1), 0))
        high = replace(self, min_count=int(low[-1]) + 1).sample(rest, rng)  # type: ignore[type-var]
        counts = np.append(low, np.minimum(high, limits.COUNT))
        return Spectrum(counts, np.append(sizes, np.ones(rest)))


@dataclass(frozen=True)
class Family(Model):
    """A model that is known up to a constant, and fitted by a numerical search."""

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
        return self.log_weight(k) - self.log_weight_from(np.array(float(self.min_count)))

    def sf(self, k: Floats) -> Floats:
        total = self.log_weight_from(np.array(float(self.min_count)))
        return np.exp(self.log_weight_from(k + 1) - total)

    @classmethod
    def most_likely(cls, spectrum: Spectrum, min_count: int, near: Floats | None = None) -> Self:
        """The member with the highest likelihood. A start ``near`` it makes the search shorter."""
        from scipy.optimize import minimize, minimize_scalar

        def loss(free: Floats) -> float:
            loglik = cls.at(np.atleast_1d(free), min_count).loglik(spectrum)
            return min(-loglik / spectrum.types, 1e100)

        if len(cls.bounds) == 1:
            best = minimize_scalar(loss, bounds=cls.bounds[0], options={"xatol": 1e-8})
            return cls.at(np.array([best.x]), min_count)
        ends = []
        for start in map(np.array, cls.starts if near is None else [near]):
            simplex = start + 0.3 * np.eye(len(start) + 1, len(start), -1)
            options = {"initial_simplex": simplex, "xatol": 1e-6, "fatol": 1e-10}
            options |= {} if near is None else {"xatol": 1e-3, "fatol": 1e-8}
            ends.append(
                minimize(loss, start, method="Nelder-Mead", bounds=cls.bounds, options=options)
            )
        return cls.at(min(ends, key=lambda end: end.fun).x, min_count)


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
