"""What `compare` finds."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..settings import Prior
from ..stats.text.subsample import AtLength
from .records import document

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Text:
    """One text at the common length. ``whole`` gives its own length and its ρ there."""

    name: str
    mean: float
    interval: tuple[float, float]
    mle: float | None
    types: float
    subsamples: int
    whole: dict[str, Any]
    source: dict[str, Any]
    curve: tuple[AtLength, ...] = field(repr=False)


@dataclass(frozen=True)
class Difference:
    """ρ of ``a`` less ρ of ``b``."""

    a: str
    b: str
    mean: float
    interval: tuple[float, float]

    @property
    def clear(self) -> bool:
        return self.interval[0] > 0 or self.interval[1] < 0


@dataclass(frozen=True)
class ComparisonSettings:
    prior: Prior
    min_count: int
    seed: int


@dataclass(frozen=True, repr=False, eq=False)
class ComparisonRecord:
    tokens: int
    texts: tuple[Text, ...]
    differences: tuple[Difference, ...]
    settings: ComparisonSettings
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        keys = ("tokens", "texts", "differences", "settings")
        return document({key: getattr(self, key) for key in keys}, self.warnings)

    def to_frame(self) -> "pd.DataFrame":
        """Each text at the common length, a row each."""
        import pandas as pd

        rows = [
            (t.name, t.mean, *t.interval, t.mle, t.types, t.whole["tokens"], t.whole["mean"])
            for t in self.texts
        ]
        columns = ["name", "mean", "lower", "upper", "mle", "types", "whole_tokens", "whole_mean"]
        return pd.DataFrame(rows, columns=columns).set_index("name")
