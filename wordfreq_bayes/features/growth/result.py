"""What `growth` finds."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from ...counts import Floats
from ...report.records import document, plain
from ...report.section import Report
from ..common.result import Presented
from .options import GrowthOptions
from .sections import describe

if TYPE_CHECKING:
    import pandas as pd

Method = Literal["stretches", "counts", "sample"]
Position = Literal["below", "inside", "above"]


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
    position: Position  # of the actual vocabulary, against the interval

    @property
    def is_far_off(self) -> bool:
        """Whether it missed, with under half or over twice the new words that were forecast."""
        forecast = self.types - self.from_types
        came = self.actual - self.from_types
        return not self.covered and max(forecast, came) > 2 * min(forecast, came)


@dataclass(frozen=True, repr=False, eq=False)
class Growth(Presented):
    """The result of `growth`. Its attributes bear the names that its JSON gives them.

    Attributes
    ----------
    tokens, types, curve
        The source's size, and its vocabulary at each of some lengths up to that.
    forecasts, next
        For each length: the ``types`` with their 95% ``interval``, and how many are ``new``. The
        same for the author's next work, if it was asked for.
    unseen_share
        The share of further tokens that will be words not seen so far.
    backtest
        What the first half would have forecast, beside the ``actual`` vocabulary. Its
        ``position`` says whether that lies "below", "inside" or "above" the interval. That says
        little of how the forecasts will do.
    method
        "stretches" of running text, "counts" of words, or a "sample" of other things.
    documents, drifts
        How many texts the source was taken to hold; None for counts, which do not tell. And
        whether the words of a collection change from its first texts to its last.
    source, seed, warnings
        How the source was read, and what is doubtful.

    Examples
    --------
    >>> wb.growth("moby-dick").to_frame()["tokens"].tolist()
    [424644, 849288, 2123220]
    """

    source: dict[str, Any]
    tokens: int
    types: int
    method: Method
    documents: int | None
    drifts: bool
    curve: tuple[Point, ...]
    forecasts: tuple[Forecast, ...]
    next: Forecast | None
    unseen_share: float
    backtest: Backtest
    seed: int
    warnings: tuple[str, ...]
    band: Floats = field(repr=False)  # four rows: lengths, and the lower limit, figure and upper

    _declared = GrowthOptions

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        content = plain(self)
        warnings = content.pop("warnings")
        return document(content, warnings)

    def to_frame(self) -> "pd.DataFrame":
        """The forecasts, a row each."""
        import pandas as pd

        rows = [(row.tokens, row.types, *row.interval, row.new) for row in self.forecasts]
        return pd.DataFrame(rows, columns=["tokens", "types", "lower", "upper", "new"])

    def _describe(self) -> Report:
        return describe(self)
