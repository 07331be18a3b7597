"""What `keywords` finds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from ...report.records import document
from ...report.section import Report
from ..common.result import Presented
from ..common.words.evidence import Unit
from ..common.words.lines import Line
from .options import KeywordOptions
from .sections import describe

if TYPE_CHECKING:
    import pandas as pd

Kind = Literal["pair", "each", "trend"]


@dataclass(frozen=True)
class Group:
    """Along a trend it is half of the units, whose values lie within ``span``."""

    name: str
    texts: int
    units: int | None
    tokens: int
    unit: Unit | None
    span: tuple[float, float] | None = None


@dataclass(frozen=True, slots=True)
class Word:
    word: str
    group: str  # in which it is commoner
    counts: tuple[int, int]
    rates: tuple[float, float]
    ratio: float
    interval: tuple[float, float] | None
    p_value: float | None
    clear: bool | None
    g2: float


@dataclass(frozen=True, slots=True)
class Change:
    word: str
    group: str  # "rising" or "falling"
    counts: tuple[int, int]
    rates: tuple[float, float]
    z: float
    p_value: float
    clear: bool
    g2: float


@dataclass(frozen=True)
class Example:
    word: str
    group: str
    lines: tuple[Line, ...]


@dataclass(frozen=True)
class LikelyAuthor:
    column: str
    clear: int  # how many words would be, with that column as the author


@dataclass(frozen=True, repr=False, eq=False)
class Keywords(Presented):
    """The result of `keywords`. Its attributes bear the names that its JSON gives them.

    Attributes
    ----------
    words
        Every tested word, best evidence first, with the ``group`` in which it is commoner. Its
        ``counts`` and ``rates`` a million are the target's and then the other's, and ``ratio`` is
        the first rate over the second. It also has a 95% ``interval``, a ``p_value``, whether it
        is ``clear``, and ``g2``. A trend has ``z`` in place of the ratio.
    kind, by, groups
        A "pair" of groups, of which the first is the target; "each" group as the target in turn;
        or a "trend", whose groups are the upper half of the values and the lower.
    tested, clear, g2_passes
        How many words were tested, how many are clear, and how many G² would pass.
    unit, author, likely_author
        What counts as evidence: "author", "text", "stretch", or None for word lists. The column
        of authors; or a ``column`` that acts like one, and how many words are ``clear`` by it.
    examples
        A few ``lines`` of each leading word.
    sources, min_count, ngram, warnings
        How the texts were read and counted, and what is doubtful.

    Examples
    --------
    >>> words = wb.keywords(["moby-dick", "war-and-peace"]).to_frame()
    >>> print(*words.loc["whale", ["group", "count", "other_count", "clear"]])
    moby-dick 1030 0 True
    """

    kind: Kind
    by: str | None
    unit: Unit | None
    author: str | None
    likely_author: LikelyAuthor | None
    min_count: int
    ngram: int
    tested: int
    clear: int | None
    g2_passes: int
    groups: tuple[Group, ...]
    words: tuple[Word, ...] | tuple[Change, ...]
    examples: tuple[Example, ...]
    sources: tuple[Mapping[str, Any], ...]
    warnings: tuple[str, ...]
    leading: Mapping[str, list[Word] | list[Change]] = field(repr=False)  # of each group
    why_no_lines: str = field(repr=False)

    _declared = KeywordOptions

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        keys = ["kind", "by", "unit", "author", "likely_author", "min_count", "ngram", "tested"]
        keys += ["clear", "g2_passes", "groups", "words", "examples", "sources"]
        return document({key: getattr(self, key) for key in keys}, self.warnings)

    def to_frame(self) -> "pd.DataFrame":
        """The tested words, a row each."""
        import pandas as pd

        return pd.DataFrame(map(_figures_of, self.words)).set_index("word")

    def _describe(self) -> Report:
        return describe(self)


def _figures_of(word: Word | Change) -> dict[str, Any]:
    if isinstance(word, Change):
        size: dict[str, float | None] = {"z": word.z}
    else:
        lower, upper = word.interval or (None, None)
        size = {"ratio": word.ratio, "lower": lower, "upper": upper}
    return {
        "word": word.word,
        "group": word.group,
        "count": word.counts[0],
        "other_count": word.counts[1],
        "rate": word.rates[0],
        "other_rate": word.rates[1],
        **size,
        "p_value": word.p_value,
        "clear": word.clear,
        "g2": word.g2,
    }
