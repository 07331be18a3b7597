"""What `growth` finds."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ...counts import Floats
from ...report.records import document

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Point:
    tokens: int
    types: float


@dataclass(frozen=True)
class Forecast:
    """The vocabulary at a total length of ``tokens``, of which ``new`` words are not yet seen."""

    tokens: int
    types: float
    interval: tuple[float, float]
    new: float


@dataclass(frozen=True)
class Backtest:
    """What the first half would have forecast for the whole."""

    from_tokens: int
    from_types: int
    tokens: int
    types: float
    interval: tuple[float, float]
    actual: int
    covered: bool


@dataclass(frozen=True, repr=False, eq=False)
class GrowthRecord:
    source: dict[str, Any]
    tokens: int
    types: int
    method: str
    curve: tuple[Point, ...]
    forecasts: tuple[Forecast, ...]
    next: Forecast | None
    unseen_share: float
    backtest: Backtest
    seed: int
    warnings: tuple[str, ...]
    band: Floats = field(repr=False)  # four rows: lengths, and the lower limit, figure and upper

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        content = {k: v for k, v in vars(self).items() if k not in ("band", "warnings")}
        return document(content, self.warnings)

    def to_frame(self) -> "pd.DataFrame":
        """The forecasts, a row each."""
        import pandas as pd

        rows = [(f.tokens, f.types, *f.interval, f.new) for f in self.forecasts]
        return pd.DataFrame(rows, columns=["tokens", "types", "lower", "upper", "new"])
