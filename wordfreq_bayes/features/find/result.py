"""What `find` finds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ...counts import Floats
from ...report.records import document, plain
from ...report.section import Report
from ..common.result import Presented
from ..common.words.evidence import Unit
from ..common.words.lines import Line
from .options import FindOptions
from .sections import describe

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Form:
    form: str
    count: int


@dataclass(frozen=True)
class Rate:
    """In some texts. Along a number they are a period, whose values lie within ``span``."""

    name: str
    count: int
    tokens: int
    texts: int
    units: int | None
    rate: float
    interval: tuple[float, float] | None
    unit: Unit | None
    span: tuple[float, float] | None = None


@dataclass(frozen=True)
class Difference:
    """The first of two groups over the second."""

    ratio: float
    interval: tuple[float, float]
    p_value: float
    clear: bool


@dataclass(frozen=True)
class Trend:
    z: float
    p_value: float
    clear: bool


@dataclass(frozen=True, slots=True)
class InText:
    name: str
    count: int
    tokens: int


@dataclass(frozen=True, repr=False, eq=False)
class Occurrences(Presented):
    """The result of `find`. Its attributes bear the names that its JSON gives them.

    Attributes
    ----------
    query, count, forms
        What was looked for, how often it occurs, and each ``form`` that matched.
    tokens, rate, interval, unit, author
        The length of the texts, and the rate a million tokens with its 95% interval. That comes
        from how the rate varies by "author", "text" or "stretch". One word list has none.
    texts, texts_with, dp
        Its count in each text, how many texts have it, and Gries' DP.
    by, groups, difference, trend
        Its rate in each group or period. Of two groups, the ``ratio`` of their rates and whether
        it is ``clear``; along a number, the ``z`` of its trend and whether that is.
    likely_author
        A column whose texts are alike, though it was not named as the author.
    lines
        The concordance: the ``text``, the ``position`` in it of the first token, counted from 1,
        and the ``left``, the ``match`` and the ``right`` as they were written.
    sources, warnings
        How the texts were read, and what is doubtful.

    Examples
    --------
    >>> found = wb.find("elm*", text="The Elms stood by an elm, and an ash.", context=2)
    >>> found.to_frame()[["left", "match", "right"]].values.tolist()
    [['The ', 'Elms', ' stood by'], ['by an ', 'elm', ', and an']]
    """

    query: str
    count: int
    tokens: int
    rate: float
    interval: tuple[float, float] | None
    unit: Unit | None
    author: str | None
    likely_author: str | None
    texts_with: int
    dp: float | None
    forms: tuple[Form, ...]
    by: str | None
    groups: tuple[Rate, ...]
    difference: Difference | None
    trend: Trend | None
    texts: tuple[InText, ...]
    lines: tuple[Line, ...]
    sources: tuple[Mapping[str, Any], ...]
    warnings: tuple[str, ...]
    records: Sequence[Mapping[str, str]] = field(repr=False)  # each text's metadata
    along: Floats | None = field(repr=False)  # each text's value of `by`
    places: Mapping[str, Floats] = field(repr=False)  # in some texts, from 0 to 1
    resembles: str = field(repr=False)  # the question to ask, if nothing was found

    _declared = FindOptions

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        content = plain(self)
        warnings = content.pop("warnings")
        return document(content, warnings)

    def to_frame(self) -> "pd.DataFrame":
        """The lines, a row each."""
        import pandas as pd

        columns = ["text", "position", "left", "match", "right"]
        return pd.DataFrame(map(vars, self.lines), columns=columns)

    def _describe(self) -> Report:
        return describe(self)
