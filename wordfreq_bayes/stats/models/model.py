"""A model: a family of distributions with a prior, and so a posterior for the counts at hand."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ...counts import Floats, Spectrum
from ...settings import Prior, RunLength
from .distribution import Distribution


@dataclass(frozen=True)
class Posterior:
    """The posterior of one parameter. ``rho`` is the grid of its values, whatever its name."""

    mean: float
    median: float
    sd: float
    interval: tuple[float, float]
    log_marginal_likelihood: float
    rho: Floats = field(repr=False, compare=False)
    density: Floats = field(repr=False, compare=False)
    cdf: Floats = field(repr=False, compare=False)

    @classmethod
    def on_grid(cls, logs: Floats, heights: Floats, prior_constant: float) -> "Posterior":
        """From the log density of a parameter's logarithm, at evenly spaced ``logs``."""
        values = np.exp(logs)
        step = logs[1] - logs[0]
        weights = np.exp(heights - heights.max())
        log_evidence = heights.max() + math.log(weights.sum() * step) + prior_constant

        weights /= weights.sum()
        mean = float((weights * values).sum())
        cdf = np.cumsum(weights) - weights / 2
        lower, median, upper = np.interp([0.025, 0.5, 0.975], cdf, values).tolist()
        return cls(
            mean=mean,
            median=median,
            sd=math.sqrt((weights * (values - mean) ** 2).sum()),
            interval=(lower, upper),
            log_marginal_likelihood=float(log_evidence),
            rho=values,
            density=weights / (step * values),
            cdf=cdf,
        )

    def quantile(self, p: ArrayLike) -> Floats:
        return np.interp(np.asarray(p), self.cdf, self.rho)

    def probability_below(self, rho: ArrayLike) -> Floats:
        return np.interp(np.asarray(rho), self.rho, self.cdf)


@dataclass(frozen=True)
class Mle:
    """The maximum-likelihood estimate of ρ. It is None where the likelihood has no peak."""

    rho: float | None = None
    se: float | None = None
    iterations: int = 0


@dataclass(frozen=True)
class Prediction:
    """What new samples of the same size look like, over the whole posterior."""

    lowest_share: float  # the expected share of items with the least count
    reaching: Floats  # a row a sample: how many items reach each of the counts asked for


@dataclass(frozen=True)
class Phrases:
    """What a report says of one model and not of another."""

    parameters: str  # what they mean; {leaning} stands for what a larger ρ does to the items
    sampler: str  # in the table of estimates
    mle: str  # in the same table
    algorithm: str  # among the facts of the run; {sampler} stands for the value of --sampler
    against_the_prior: str  # what to do if the prior pulls ρ away from the data
    other_priors: str = ""  # follows the prior on ρ in a sentence
    without_power_tail: str = ""  # the warning where `Model.may_lack_power_tail`


@dataclass(frozen=True)
class Model(ABC):
    """All that `analyze` asks of a model. Its first parameter is ρ, and its tail is k^−(ρ+1).

    ``family`` has the label, the named parameters, the likelihood, the survival function and
    the draws. The methods give the posterior, and the replicates that test the fit.
    """

    family: ClassVar[type[Distribution]]
    phrases: ClassVar[Phrases]
    # Each parameter besides ρ, with the value at which the model is Yule–Simon's.
    extra_parameters: ClassVar[Mapping[str, float]] = {}

    spectrum: Spectrum  # from the least count up
    min_count: int = 1
    prior: Prior = field(default_factory=Prior)

    @property
    @abstractmethod
    def marginals(self) -> dict[str, Posterior]:
        """Each parameter's exact posterior, by name."""

    @property
    @abstractmethod
    def mle(self) -> Mle:
        """The maximum-likelihood estimate of ρ."""

    @property
    @abstractmethod
    def most_likely(self) -> Distribution | None:
        """The member of the family whose fit is tested, if there is one."""

    @property
    def at_posterior_mean(self) -> Distribution:
        """The member of the family that a report shows."""
        means = {name: posterior.mean for name, posterior in self.marginals.items()}
        return self.family(min_count=self.min_count, **means)  # type: ignore[call-arg]

    @property
    def may_lack_power_tail(self) -> bool:
        """Whether the counts allow a limit of the family in which the tail is no power law."""
        return False

    @abstractmethod
    def chains(
        self,
        run: RunLength,
        sampler: str,
        rng: np.random.Generator,
        advance: Callable[[int], object],
    ) -> dict[str, Floats]:
        """Each parameter's draws, as (chains, iterations). ``advance`` is told of each done."""

    @abstractmethod
    def plausible_members(
        self, draws: Mapping[str, Floats], rng: np.random.Generator
    ) -> list[Distribution]:
        """Members that stand for the posterior. ``draws`` are the chains after their burn-in."""

    @abstractmethod
    def distances_by_chance(self, rng: np.random.Generator) -> Floats:
        """The KS distances of refitted samples from `most_likely`; none if they cost too much."""

    @abstractmethod
    def predict(
        self, counts: Floats, members: Sequence[Distribution], rng: np.random.Generator
    ) -> Prediction | None:
        """New samples, given the `plausible_members`; None if they cost too much."""


def evenly_spread(size: int) -> Floats:
    """Probabilities at which so many quantiles stand for a whole distribution."""
    return (np.arange(size) + 0.5) / size


def gamma_log_constant(prior: Prior) -> float:
    """The log of the factor that makes the Gamma prior's density add up to 1."""
    return prior.shape * math.log(prior.rate) - math.lgamma(prior.shape)
