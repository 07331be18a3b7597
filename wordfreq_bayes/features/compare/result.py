"""What `compare` finds."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from ...counts import Floats
from ...report.records import document
from ...settings import Prior
from ...stats.text.windows import AtLength

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Text:
    """One text at the common length. ``whole`` gives its own length and its ρ there."""

    name: str
    title: str
    mean: float
    interval: tuple[float, float]
    se: float
    mle: float | None
    types: float
    subsamples: int
    whole: dict[str, Any]
    metadata: dict[str, str]
    source: dict[str, Any]
    warnings: tuple[str, ...]
    curve: tuple[AtLength, ...] = field(repr=False)


@dataclass(frozen=True)
class LeftOut:
    name: str
    reason: str


@dataclass(frozen=True)
class Difference:
    """ρ of ``a`` less ρ of ``b``. ``clear`` is None where the method cannot tell."""

    a: str
    b: str
    mean: float
    interval: tuple[float, float]
    clear: bool | None


def is_clear(interval: tuple[float, float], can_tell: bool) -> bool | None:
    return interval[0] > 0 or interval[1] < 0 if can_tell else None


@dataclass(frozen=True)
class Group:
    name: str
    texts: int
    mean: float
    interval: tuple[float, float]


@dataclass(frozen=True)
class GroupEffect:
    name: str
    mean: float
    sd: float
    interval: tuple[float, float]
    clear: bool | None


class Trend(NamedTuple):
    """The model's ρ along a numeric column, averaged over the other columns."""

    column: str
    texts: Floats  # each text's own value
    values: Floats
    band: Floats  # three rows: the lower limit, the mean and the upper limit
    change: Difference  # from the first of the values to the last
    curve_differs: bool | None  # from a level line; None if the formula gives a straight one


@dataclass(frozen=True)
class ComparisonSettings:
    prior: Prior
    min_count: int
    seed: int


@dataclass(frozen=True, repr=False, eq=False)
class ComparisonRecord:
    tokens: int | None
    method: str
    measure: str
    items: str
    texts: tuple[Text, ...]
    differences: tuple[Difference, ...]
    left_out: tuple[LeftOut, ...]
    name_column: str | None
    unmatched_rows: tuple[str, ...]
    settings: ComparisonSettings
    warnings: tuple[str, ...]
    by: str | None = None
    formula: str | None = None
    groups: tuple[Group, ...] = ()
    groups_differ: bool | None = None
    group_differences: tuple[Difference, ...] = ()
    effects: tuple[GroupEffect, ...] = ()
    spread: dict[str, float] | None = None
    trends: tuple[Trend, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        keys = ["tokens", "method", "measure", "items", "texts", "differences", "left_out"]
        if self.formula:
            keys += ["by", "formula", "groups", "groups_differ", "group_differences", "effects"]
            keys += ["spread"]
        content = {
            key: getattr(self, key) for key in (*keys, "name_column", "unmatched_rows", "settings")
        }
        return document(content, self.warnings)

    def to_frame(self) -> "pd.DataFrame":
        """Each text at the common length, a row each, with its metadata."""
        import pandas as pd

        rows = [
            (t.name, t.mean, *t.interval, t.mle, t.types, t.whole["tokens"], t.whole["mean"], t.se)
            for t in self.texts
        ]
        columns = ["name", "mean", "lower", "upper", "mle", "types", "whole_tokens", "whole_mean"]
        frame = pd.DataFrame(rows, columns=[*columns, "se"])
        metadata = pd.DataFrame([text.metadata for text in self.texts])
        metadata = metadata.rename(columns=lambda name: name + "_metadata" * (name in frame))
        return frame.join(metadata).set_index("name")
