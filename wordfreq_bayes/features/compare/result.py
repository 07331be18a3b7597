"""What `compare` finds."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from ...counts import Floats
from ...report.records import document
from ...report.section import Report
from ...settings import Prior
from ...stats.text.windows import AtLength
from ..common.result import Presented
from .options import CompareOptions
from .sections import describe

if TYPE_CHECKING:
    import pandas as pd

# More distinct numbers than this are hardly the codes of groups.
MOST_CODES = 12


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
    if not can_tell:
        return None
    lower, upper = interval
    return lower > 0 or upper < 0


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

    @property
    def direction(self) -> Literal["curves", "rises", "falls", "unclear", "cannot tell"]:
        if self.curve_differs:
            return "curves"
        if self.change.clear is None:
            return "cannot tell"
        if not self.change.clear:
            return "unclear"
        return "rises" if self.change.mean > 0 else "falls"

    @property
    def may_be_groups(self) -> bool:
        """Whether the column holds a few whole numbers that repeat, as codes for groups do."""
        codes = set(self.texts.tolist())
        are_few = len(codes) <= MOST_CODES and len(codes) < len(self.texts)
        return are_few and all(code.is_integer() for code in codes)


@dataclass(frozen=True)
class ComparisonSettings:
    prior: Prior
    min_count: int
    seed: int


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Presented):
    """The result of `compare`. Its attributes bear the names that its JSON gives them.

    Attributes
    ----------
    tokens, method, measure, items
        The common length, which is None for whole samples; how it was reached; what is compared;
        and what was counted.
    texts
        Each text's ``name``, and the ``mean``, ``se`` and 95% ``interval`` of its ρ at that length.
        ``whole`` has its own length and its ρ there.
    differences
        For each pair ``a`` and ``b`` of up to 50 texts: the ``mean`` and ``interval`` of a − b, and
        whether it is ``clear``. That is None where the method cannot tell.
    groups, groups_differ, group_differences
        With ``by``: each group's ``mean`` and ``interval``, whether they differ when all are tested
        together, and each pair's difference.
    effects, spread, trends
        The model's coefficients, the SD between texts and between authors or the like, and ρ along
        each numeric column.
    other_effects, depends_on_others
        The clear coefficients that are not about ``by`` alone, and whether one of them makes its
        effect depend on another column.
    left_out, name_column, unmatched_rows
        The texts that were not compared, each with its ``reason``; the column of metadata that
        names the texts; and its rows with no text.
    settings, warnings
        How the texts were fitted, and what is doubtful.

    Examples
    --------
    >>> wb.compare(["ulysses", "moby-dick"], tokens=50_000).to_frame().index.tolist()
    ['ulysses', 'moby-dick']
    """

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
    other_effects: tuple[GroupEffect, ...] = ()
    depends_on_others: bool = False

    _declared = CompareOptions

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        keys = ["tokens", "method", "measure", "items", "texts", "differences", "left_out"]
        if self.formula:
            keys += ["by", "formula", "groups", "groups_differ", "group_differences"]
            keys += ["effects", "spread"]
        keys += ["name_column", "unmatched_rows", "settings"]
        return document({key: getattr(self, key) for key in keys}, self.warnings)

    def to_frame(self) -> "pd.DataFrame":
        """Each text at the common length, a row each, with its metadata."""
        import pandas as pd

        frame = pd.DataFrame([_figures_of(text) for text in self.texts])
        metadata = pd.DataFrame([text.metadata for text in self.texts])
        clashing = {name: f"{name}_metadata" for name in frame.columns}
        return frame.join(metadata.rename(columns=clashing)).set_index("name")

    def _describe(self) -> Report:
        return describe(self)


def _figures_of(text: Text) -> dict[str, Any]:
    lower, upper = text.interval
    return {
        "name": text.name,
        "mean": text.mean,
        "lower": lower,
        "upper": upper,
        "mle": text.mle,
        "types": text.types,
        "whole_tokens": text.whole["tokens"],
        "whole_mean": text.whole["mean"],
        "se": text.se,
    }
