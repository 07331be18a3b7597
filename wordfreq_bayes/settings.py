"""The settings of an analysis with their defaults, checked before any work begins."""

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
SAMPLERS = ("grouped", "literal")
REGRESSION_SAMPLERS = ("auto", "paper")
METHODS = ("auto", "windows", "thinning", "whole")
MEASURES = ("rho", "types", "mattr", "mtld", "hdd", "yule-k")
MODELS, PRIORS = ("yule-simon", "waring"), ("gamma", "jeffreys")
REGRESSION_PRIORS, ZEROS = ("paper", "scaled"), ("shift", "hurdle")
SCALED_PRIOR_SD = 2.5
FIGURE_FORMATS = ("png", "pdf", "svg")
FEWEST_KEPT_DRAWS = 20
# A regression's iterations and burn-in. The default sampler's draws are nearly independent.
PAPER_RUN, USUAL_RUN, LARGE_DATA_RUN = (50_000, 10_000), (5_000, 500), (1_100, 100)
LARGE_DATA_ROWS = 20_000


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
    if isinstance(value, str) and value.lower() not in ("false", "no", "off", "0"):
        return
    if getattr(value, "ndim", 0) or not (isinstance(value, int) or value in (True, False, None)):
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

    require_whole("--seed", seed, 0)
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(stream, *branch)))


@dataclass(frozen=True)
class Prior:
    """A Gamma prior on rho; by default the paper's."""

    shape: float = 0.25
    rate: float = 0.05

    def __post_init__(self) -> None:
        require_between("--prior-shape", self.shape, 1e-6, 1e6)
        require_between("--prior-rate", self.rate, 1e-6, 1e6)


@dataclass(frozen=True)
class Jeffreys(Prior):
    """Jeffreys' prior: a Gamma of shape and rate 0, times the root of the information in log ρ."""

    shape: float = 0.0
    rate: float = 0.0
    name: str = "jeffreys"

    def __post_init__(self) -> None:
        pass


def prior_of(name: str, shape: float, rate: float) -> Prior:
    require_choice("--prior", name, PRIORS)
    gamma = Prior(shape, rate)
    if name == "jeffreys" and gamma != Prior():
        raise UsageError("--prior-shape and --prior-rate are for the Gamma prior. Leave them out.")
    return Jeffreys() if name == "jeffreys" else gamma


@dataclass(frozen=True)
class RunLength:
    """How much MCMC to run; by default the paper's. Iterations include the burn-in."""

    chains: int = 3
    iterations: int = 10_000
    burn_in: int = 1_000

    def __post_init__(self) -> None:
        require_whole("--chains", self.chains, 1, limits.CHAINS)
        require_whole(
            "--iterations", self.iterations, FEWEST_KEPT_DRAWS, limits.DRAWS // self.chains
        )
        require_whole("--burn-in", self.burn_in, 0)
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

    def __post_init__(self) -> None:
        require_choice("--sampler", self.sampler, SAMPLERS)
        require_choice("--model", self.model, MODELS)
        require_switch("--tail-test", self.tail_test)
        if self.model == "waring" and isinstance(self.prior, Jeffreys):
            raise UsageError("Jeffreys' prior is for the Yule–Simon model. Leave out --prior.")
        if self.model == "waring" and self.sampler != Settings.sampler:
            raise UsageError("Waring's model has a sampler of its own. Leave out --sampler.")
        if self.tail_test and not self.checks:
            raise UsageError("--tail-test is one of the checks, so they cannot be left out.")
        require_whole("--min-count", self.min_count, 1, 10**15)
        require_whole("--seed", self.seed, 0)
        require_switch("checks", self.checks)


@dataclass(frozen=True)
class RegressionSettings:
    prior_sd: float = 1.0
    sampler: str = "auto"
    chains: int = 4
    iterations: int | None = None
    burn_in: int | None = None
    seed: int = DEFAULT_SEED
    prior: str = "paper"
    zeros: str | None = None
    min_count: int = 1
    weights: str | None = None

    def __post_init__(self) -> None:
        require_choice("--prior", self.prior, REGRESSION_PRIORS)
        require_whole("--min-count", self.min_count, 1, 10**15)
        require_type("--weights", self.weights, str | None, "a column's name")
        if self.zeros is not None:
            require_choice("--zeros", self.zeros, ZEROS)
            if self.min_count > 1:
                raise UsageError("--min-count leaves no zeros. Leave out it or --zeros.")
        require_between("--prior-sd", self.prior_sd, 1e-6, 1e6)
        require_choice("--sampler", self.sampler, REGRESSION_SAMPLERS)
        for flag, value in (("--iterations", self.iterations), ("--burn-in", self.burn_in)):
            require_whole(flag, 0 if value is None else value, 0)
        require_whole("--seed", self.seed, 0)
        self.run(rows=1)

    def run(self, rows: int) -> RunLength:
        large = rows > LARGE_DATA_ROWS
        usual, burn_in = (
            PAPER_RUN if self.sampler == "paper" else LARGE_DATA_RUN if large else USUAL_RUN
        )
        if self.iterations is None:
            chosen = burn_in if self.burn_in is None else self.burn_in
            return RunLength(self.chains, usual - burn_in + chosen, chosen)
        chosen = min(burn_in, self.iterations // 5) if self.burn_in is None else self.burn_in
        return RunLength(self.chains, self.iterations, chosen)
