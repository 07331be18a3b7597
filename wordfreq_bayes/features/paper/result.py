"""What the studies behind the paper's tables and figures find."""

from dataclasses import dataclass, field
from typing import Any

from ...counts import Floats
from ...settings import RunLength
from ...stats.diagnostics import ChainSummary


@dataclass(frozen=True)
class Protocol:
    """Averages over repeats of the sampler on one sample."""

    mean: float
    median: float
    mse_mean: float
    mse_median: float
    interval: tuple[float, float]
    mle: float | None


@dataclass(frozen=True)
class Performance:
    """An estimator over fresh samples. The standard errors are those of the simulation."""

    samples: int
    average: float
    bias: float
    bias_se: float
    mse: float
    mse_se: float
    width: float
    coverage: float


@dataclass(frozen=True)
class Cell:
    """One parameter, at one true value and one size of sample."""

    parameter: str
    truth: float
    n: int
    published: dict[str, Any]
    protocol: Protocol | None
    bayes: Performance
    mle: Performance  # on the samples that have one, with Wald's interval
    bayes_where_mle_exists: Performance
    median: Performance | None = None  # the posterior median, on the samples that have an MLE


@dataclass(frozen=True)
class Study:
    """The cells of Table 1 or Table 2, and how they were run."""

    cells: list[Cell]
    run: RunLength
    seed: int


@dataclass(frozen=True)
class Panel:
    """One parameter in one of the paper's figures."""

    figure: int
    label: str
    parameter: str
    truth: float | None
    published: dict[str, str]
    ours: ChainSummary
    burn_in: int
    draws: Floats = field(repr=False)
