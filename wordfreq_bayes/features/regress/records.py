"""What `regress` finds."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd

from ...counts import Floats
from ...report.records import document
from ...settings import RunLength
from ...stats.diagnostics import ChainSummary


@dataclass(frozen=True)
class Coefficient(ChainSummary):
    """The posterior of one coefficient, beside its MLE, which is None where none exists."""

    name: str
    mle: float | None
    se: float | None


@dataclass(frozen=True)
class Estimate:
    name: str
    mle: float | None
    se: float | None


@dataclass(frozen=True)
class Rival:
    name: str
    loglik: float
    aic: float
    gain: float  # in log-likelihood, over Yule–Simon
    coefficients: tuple[Estimate, ...]
    shape: Estimate


@dataclass(frozen=True)
class Hurdle:
    """The logistic regression for a count above 0."""

    rows: int
    coefficients: tuple[Coefficient, ...]
    loglik: float | None
    spread: Coefficient | None


@dataclass(frozen=True)
class Along:
    """In each bin of a covariate, the share of rows above the least count, with its 95% band."""

    covariate: str
    p_value: float | None  # None if the formula gives each bin a coefficient
    places: list[str] | Floats
    observed: Floats
    predicted: Floats
    lower: Floats
    upper: Floats


@dataclass(frozen=True)
class PredictiveCheck:
    """Shares of the rows in each class of counts. ``lower`` to ``upper`` is the 95% band."""

    verdict: str
    classes: tuple[str, ...]
    observed: Floats
    predicted: Floats
    lower: Floats
    upper: Floats
    warning: str | None = field(repr=False)
    along: tuple[Along, ...] = ()


@dataclass(frozen=True)
class Score:
    formula: str
    elpd: float
    se: float
    unreliable_rows: int


@dataclass(frozen=True)
class LooComparison:
    """``difference`` is the first model's expected log predictive density less the second's."""

    models: tuple[Score, Score]
    difference: float
    se: float
    better: str | None  # its formula, where the difference is clear
    verdict: str


class Effect(NamedTuple):
    """A coefficient that means something alone: of a number, a yes or no, or a factor's level."""

    coefficient: str
    regressor: str
    is_yes_or_no: bool = False
    level: str | None = None
    reference: str | None = None  # the level that it stands against, where that can be named


class Curve(NamedTuple):
    """ρ along one regressor, with the others at their median or commonest value."""

    regressor: str
    values: list[Any] | Floats  # a factor's levels, or a range of numbers
    rho: Floats  # three rows: the lower limit, the median and the upper limit


@dataclass(frozen=True)
class Sampling:
    prior_sd: float
    sampler: str  # as it was asked for
    method: str  # what was then used
    run: RunLength
    seed: int
    prior: str = "paper"
    zeros: str | None = None
    min_count: int = 1
    weights: str | None = None
    divergences: int | None = None  # of Hamiltonian Monte Carlo, after its warm-up


@dataclass(frozen=True, repr=False, eq=False)
class RegressionRecord:
    source: dict[str, Any]
    formula: str
    rows: int
    coefficients: tuple[Coefficient, ...]
    draws: dict[str, Floats]
    loglik: float | None
    fit: PredictiveCheck
    settings: Sampling
    warnings: tuple[str, ...]
    comparison: LooComparison | None = None
    predictions: pd.DataFrame | None = None
    rivals: tuple[Rival, ...] = ()
    spread: Coefficient | None = None
    hurdle: Hurdle | None = None
    rows_left_out: int = 0

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        keys = ["source", "formula", "rows", "rows_left_out", "coefficients", "loglik", "fit"]
        keys += ["rivals", "settings"]
        keys += [key for key in ("spread", "hurdle", "comparison") if getattr(self, key)]
        content = {key: getattr(self, key) for key in keys}
        content["coefficients"] = [{"name": c.name} | vars(c) for c in self.coefficients]
        if self.predictions is not None:
            content["predictions"] = self.predictions.to_dict("records")
        return document(content, self.warnings)

    def to_frame(self) -> pd.DataFrame:
        """The coefficients, a row each."""
        columns = ["mean", "median", "sd", "lower", "upper", "ess", "rhat", "mle", "se"]
        rows = [
            (c.mean, c.median, c.sd, *c.interval, c.ess, c.rhat, c.mle, c.se)
            for c in self.coefficients
        ]
        names = pd.Index([c.name for c in self.coefficients], name="name")
        return pd.DataFrame(rows, names, columns, dtype=float)
