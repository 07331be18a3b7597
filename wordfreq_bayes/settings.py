"""The settings of a fit with their defaults, the checks on a value, and the streams of chance."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from enum import IntEnum
from numbers import Integral, Real
from types import UnionType
from typing import TYPE_CHECKING

from . import limits
from .errors import UsageError, did_you_mean, quoted

if TYPE_CHECKING:
    import numpy as np

DEFAULT_SEED = 1955  # the year of Simon's paper
FEWEST_KEPT_DRAWS = 20


def require_whole(flag: str, value: object, least: int, most: float = math.inf) -> None:
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        allowed = f"from {least} to {most:,.0f}" if most < math.inf else f"of at least {least}"
        raise UsageError(f"{flag} must be a whole number {allowed}, not {value!r}.")


def require_between(flag: str, value: object, least: float, most: float) -> None:
    if not isinstance(value, Real) or not least <= float(value) <= most:
        raise UsageError(f"{flag} must be a number from {least:g} to {most:g}, not {value!r}.")


def require_type(flag: str, value: object, kind: type | UnionType, described: str) -> None:
    if not isinstance(value, kind):
        raise UsageError(f"{flag} must be {described}, not {quoted(value)}.")


def require_switch(flag: str, value: object) -> None:
    """A string goes by its truth, unless that is the opposite of what it says."""
    if isinstance(value, str):
        is_clear = value.lower() not in ("false", "no", "off", "0")
    elif getattr(value, "ndim", 0):
        is_clear = False
    else:
        is_clear = isinstance(value, int) or value in (True, False, None)
    if not is_clear:
        raise UsageError(f"{flag} must be True or False, not {quoted(value)}.")


def require_choice(flag: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        hint = did_you_mean(str(value), choices) or f" Choose from {', '.join(choices)}."
        raise UsageError(f"{flag} cannot be {value!r}.{hint}")


class Stream(IntEnum):
    """Each use of chance has its own stream, so that leaving one out does not move the others."""

    SAMPLER = 0
    FIT = 1
    TAIL = 2
    SUBSAMPLE = 3
    STUDY = 4
    SHUFFLE = 5
    GROUPS = 6
    GROWTH = 7


def generator(seed: int, stream: Stream, *branch: int) -> "np.random.Generator":
    import numpy as np

    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(stream, *branch)))


@dataclass(frozen=True)
class Prior:
    """A Gamma prior on rho; by default the paper's."""

    shape: float = 0.25
    rate: float = 0.05


@dataclass(frozen=True)
class Jeffreys(Prior):
    """Jeffreys' prior: a Gamma of shape and rate 0, times the root of the information in log ρ."""

    shape: float = 0.0
    rate: float = 0.0
    name: str = "jeffreys"


@dataclass(frozen=True)
class RunLength:
    """How much MCMC to run; by default the paper's. Iterations include the burn-in."""

    chains: int = 3
    iterations: int = 10_000
    burn_in: int = 1_000

    def __post_init__(self) -> None:
        most_iterations = limits.DRAWS // self.chains
        require_whole("--iterations", self.iterations, FEWEST_KEPT_DRAWS, most_iterations)
        if self.kept < FEWEST_KEPT_DRAWS:
            raise UsageError(
                f"A burn-in of {self.burn_in:,} leaves fewer than {FEWEST_KEPT_DRAWS} of the "
                f"{self.iterations:,} iterations. Lower --burn-in or raise --iterations."
            )

    @property
    def kept(self) -> int:
        return self.iterations - self.burn_in


@dataclass(frozen=True)
class Settings:
    """All that decides an analysis, once the counts are known."""

    prior: Prior = Prior()
    run: RunLength = RunLength()
    sampler: str = "grouped"
    min_count: int = 1
    checks: bool = True
    seed: int = DEFAULT_SEED
    model: str = "yule-simon"
    tail_test: bool = False
