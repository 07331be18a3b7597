"""What one measure says of the texts: of their pairs, their groups and their trends."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from ...counts import Floats

# More distinct numbers than this are hardly the codes of groups.
MOST_CODES = 12

Direction = Literal["curves", "rises", "falls", "unclear", "cannot tell"]


@dataclass(frozen=True)
class Difference:
    """The figure of ``a`` less that of ``b``. ``clear`` is None where the method cannot tell."""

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
    columns: frozenset[str] = field(default=frozenset(), repr=False)  # of the metadata, in its term


class Trend(NamedTuple):
    """The model's figure along a numeric column, averaged over the other columns."""

    column: str
    texts: Floats  # each text's own value
    values: Floats
    band: Floats  # three rows: the lower limit, the mean and the upper limit
    change: Difference  # from the first of the values to the last
    curve_differs: bool | None  # from a level line; None if the formula gives a straight one

    @property
    def direction(self) -> Direction:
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
class Answer:
    name: str  # of the measure
    differences: tuple[Difference, ...]
    effects: tuple[GroupEffect, ...] = ()
    groups: tuple[Group, ...] = ()
    groups_differ: bool | None = None
    group_differences: tuple[Difference, ...] = ()
    spread: dict[str, float] | None = None
    trends: tuple[Trend, ...] = field(default=(), repr=False)

    def trend_with(self, column: str | None) -> Trend | None:
        return next((trend for trend in self.trends if trend.column == column), None)

    def finding(self, by: str | None) -> Direction | Literal["differs", "alike"]:
        """About that column, in a word."""
        if trend := self.trend_with(by):
            return trend.direction
        if self.groups_differ is None:
            return "cannot tell"
        return "differs" if self.groups_differ else "alike"

    def contrasts(self, by: str | None) -> tuple[Difference, ...]:
        """The differences that answer a question about that column, or else about the texts."""
        if by is None:
            return self.differences
        if trend := self.trend_with(by):
            return () if trend.direction == "curves" else (trend.change,)
        if self.groups_differ is False:  # among many pairs, one that seems clear is then chance
            return tuple(replace(pair, clear=False) for pair in self.group_differences)
        return self.group_differences
