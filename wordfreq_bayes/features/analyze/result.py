"""What `analyze` finds."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ...counts import Floats, Spectrum, WordCounts
from ...report.records import document
from ...settings import Settings
from ...stats.checks.goodness import KsTest, Predictive
from ...stats.checks.rivals import SIGNIFICANCE, FittedModel
from ...stats.checks.stability import Stability
from ...stats.checks.tail import TailScan
from ...stats.diagnostics import ChainSummary
from ...stats.models.model import Model
from ...stats.models.waring import Waring
from ...stats.models.yule_simon.distribution import YuleSimon
from ...stats.models.yule_simon.exact import Posterior
from ...stats.models.yule_simon.mle import Mle
from ...stats.text.richness import Richness
from ..growth.result import Growth

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class FitCheck(KsTest):
    """The Kolmogorov–Smirnov test, the share of once-only words, and a verdict in words."""

    verdict: str = ""
    once_only: Predictive | None = None
    unexplained: tuple[int, ...] = ()  # the largest counts, if the model could not give them
    stops_short: bool = False  # whether the model would give a far larger one

    @property
    def holds_in_the_tail(self) -> bool:
        return (self.p_value or 0) > SIGNIFICANCE and not (self.unexplained or self.stops_short)


@dataclass(frozen=True)
class OwnSpread:
    """How sure ρ is by a jackknife over the text's fifths."""

    se: float
    interval: tuple[float, float]


@dataclass(frozen=True)
class Standing:
    """A text's ρ at ``tokens``, beside that of each reference novel."""

    tokens: int
    rho: float
    interval: tuple[float, float]
    above: int  # how many of the novels have a lower ρ
    novels: int
    their_rho: tuple[float, ...] = field(repr=False)
    their_richness: dict[str, list[float]] = field(repr=False)


@dataclass(frozen=True, repr=False, eq=False)
class AnalysisRecord:
    source: dict[str, Any]
    counts: WordCounts | None
    uncut: Spectrum
    spectrum: Spectrum
    trace: Floats
    gibbs: ChainSummary
    exact: Posterior
    mle: Mle
    settings: Settings
    warnings: tuple[str, ...]
    parameters: dict[str, Posterior]
    other_traces: dict[str, Floats]
    richness: Richness | None = None
    standing: Standing | None = None
    growth: Growth | None = None
    fit: FitCheck | None = None
    models: tuple[FittedModel, ...] = ()
    tail: TailScan | None = None
    stability: Stability | None = None
    own_spread: OwnSpread | None = None

    @property
    def types(self) -> int:
        """The number of distinct words fitted."""
        return self.spectrum.types

    @property
    def tokens(self) -> int:
        """The sum of their counts."""
        return self.spectrum.tokens

    @property
    def distribution(self) -> Model:
        """The model at the posterior mean."""
        if "c" in self.parameters:
            return Waring(self.settings.min_count, self.exact.mean, self.parameters["c"].mean)
        return YuleSimon(self.exact.mean, self.settings.min_count)

    @property
    def draws(self) -> dict[str, Floats]:
        """``{"rho": array of (chains, draws)}`` after the burn-in: a posterior group for ArviZ."""
        traces = {"rho": self.trace} | self.other_traces
        return {name: trace[:, self.settings.run.burn_in :] for name, trace in traces.items()}

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        checks = ("fit", "models", "tail", "stability", "own_spread") if self.fit else ()
        estimates = ("gibbs", "exact", "mle", "parameters")
        keys = ("source", "types", "tokens", *estimates, "richness", "standing", *checks)
        return document({key: getattr(self, key) for key in (*keys, "settings")}, self.warnings)

    def to_frame(self) -> "pd.DataFrame":
        """The three estimates of ρ, a row each."""
        import pandas as pd

        rows: list[tuple] = [
            (s.mean, s.median, s.sd, *s.interval) for s in (self.gibbs, self.exact)
        ]
        rows.append((self.mle.rho, None, self.mle.se, None, None))
        methods = pd.Index(["gibbs", "exact", "mle"], name="method")
        return pd.DataFrame(rows, methods, ["estimate", "median", "sd", "lower", "upper"], float)
