"""What `analyze` finds. `decisions.py` says how each conclusion is reached."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ...counts import Floats, Spectrum, WordCounts
from ...report.records import document
from ...settings import Settings
from ...stats.checks.goodness import KsTest, Predictive
from ...stats.checks.rivals import FittedModel
from ...stats.checks.stability import Stability
from ...stats.checks.tail import TailScan
from ...stats.diagnostics import ChainSummary
from ...stats.models.distribution import Distribution
from ...stats.models.model import Mle, Model, Posterior
from ...stats.models.registry import MODELS
from ...stats.text.richness import Richness, types_covering
from ..growth.result import Growth
from .decisions import Misfit, Place, Rivalry, TailSupport

if TYPE_CHECKING:
    import pandas as pd

COVERED = (0.8, 0.95, 0.98)


@dataclass(frozen=True, kw_only=True)
class FitCheck(KsTest):
    """The Kolmogorov–Smirnov test, the other checks of the fit, and what follows from them."""

    verdict: str = ""  # all of this in words
    once_only: Predictive | None
    unexplained: tuple[int, ...]  # the largest counts, if the model could not give them
    stops_short: bool  # whether the model would give a far larger one
    misfit: Misfit
    holds_in_the_tail: bool = field(repr=False)
    could_hide_a_misfit: bool = field(repr=False)
    p_is_a_bound: bool = field(repr=False)
    rivalry: Rivalry = field(repr=False)


@dataclass(frozen=True)
class OwnSpread:
    """How sure ρ is by a jackknife over the text's fifths."""

    se: float
    interval: tuple[float, float]


@dataclass(frozen=True)
class Rank:
    """A text's figure by one measure, and how many of the reference novels have a lower one."""

    value: float
    above: int
    theirs: tuple[float, ...] = field(repr=False)


@dataclass(frozen=True)
class Standing:
    """A text among the reference novels. Its ρ and its types are those at ``tokens``."""

    tokens: int
    rho: float
    interval: tuple[float, float]
    above: int  # how many of the novels have a lower ρ
    novels: int
    measures: dict[str, Rank]  # "rho", "types" and, given the whole text, "mtld"
    place: Place  # by those together
    is_rough: bool = field(repr=False)
    their_rho: tuple[float, ...] = field(repr=False)
    their_richness: dict[str, list[float]] = field(repr=False)


@dataclass(frozen=True)
class Coverage:
    """So many of the commonest words make up that share of the tokens."""

    share: float
    types: int


@dataclass(frozen=True, repr=False, eq=False)
class AnalysisRecord:
    source: dict[str, Any]
    counts: WordCounts | None
    uncut: Spectrum
    spectrum: Spectrum
    settings: Settings
    warnings: tuple[str, ...]

    parameters: dict[str, Posterior]
    exact: Posterior
    mle: Mle
    distribution: Distribution  # the model at the posterior mean
    tail_support: TailSupport
    gives_tail_exponent: bool  # whether ρ + 1 may be called so

    trace: Floats
    other_traces: dict[str, Floats]
    gibbs: ChainSummary
    converged: bool

    richness: Richness
    is_short_text: bool
    standing: Standing | None
    growth: Growth | None

    fit: FitCheck | None
    models: tuple[FittedModel, ...]
    tail: TailScan | None
    stability: Stability | None
    own_spread: OwnSpread | None

    @property
    def types(self) -> int:
        """The number of distinct words fitted."""
        return self.spectrum.types

    @property
    def tokens(self) -> int:
        """The sum of their counts."""
        return self.spectrum.tokens

    @property
    def coverage(self) -> tuple[Coverage, ...]:
        """How many ``types`` cover a ``share`` of 80, 95 and 98% of the tokens."""
        return tuple(Coverage(share, types_covering(self.uncut, share)) for share in COVERED)

    @property
    def draws(self) -> dict[str, Floats]:
        """``{"rho": array of (chains, draws)}`` after the burn-in: a posterior group for ArviZ."""
        return after_burn_in({"rho": self.trace, **self.other_traces}, self.settings)

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        keys = ["source", "types", "tokens", "gibbs", "exact", "mle", "parameters"]
        keys += ["richness", "standing", "coverage"]
        if self.fit:
            keys += ["fit", "models", "tail", "stability", "own_spread"]
        keys.append("settings")
        return document({key: getattr(self, key) for key in keys}, self.warnings)

    def to_frame(self) -> "pd.DataFrame":
        """The three estimates of ρ, a row each."""
        import pandas as pd

        rows: list[tuple] = [
            (posterior.mean, posterior.median, posterior.sd, *posterior.interval)
            for posterior in (self.gibbs, self.exact)
        ]
        rows.append((self.mle.rho, None, self.mle.se, None, None))
        return pd.DataFrame(
            rows,
            index=pd.Index(["gibbs", "exact", "mle"], name="method"),
            columns=["estimate", "median", "sd", "lower", "upper"],
            dtype=float,
        )


def after_burn_in(traces: dict[str, Floats], settings: Settings) -> dict[str, Floats]:
    return {name: trace[:, settings.run.burn_in :] for name, trace in traces.items()}


def model_of(result: AnalysisRecord) -> type[Model]:
    return MODELS[result.settings.model]
