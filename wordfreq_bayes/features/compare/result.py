"""What `compare` finds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ...report.records import document
from ...report.section import Report
from ...settings import Prior
from ...sources.choice.sieve import Subset
from ...stats.text.windows import AtLength
from ..common.result import Presented
from .agreement import Agreement
from .answers import Answer, Difference, Group, GroupEffect, Trend
from .options import CompareOptions
from .sections import describe

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, slots=True)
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
    measures: dict[str, float]
    whole: dict[str, Any]
    metadata: Mapping[str, str]
    source: dict[str, Any]
    warnings: tuple[str, ...]
    curve: tuple[AtLength, ...] = field(repr=False)


@dataclass(frozen=True)
class LeftOut:
    name: str
    reason: str


@dataclass(frozen=True)
class LikelyAuthor:
    """A column whose texts are alike, though they were counted as independent."""

    column: str
    changes_finding: bool
    allowed_for: "Comparison" = field(repr=False)  # the result with that column as the author


@dataclass(frozen=True)
class ComparisonSettings:
    prior: Prior
    min_count: int
    seed: int
    window: int  # of MATTR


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
        ``measures`` has its figure by each measure, and ``whole`` its own length and its ρ there.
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
    measures
        The same question by ρ, types and MTLD, as far as the texts allow. Each has its ``name``,
        and its own ``differences``, ``effects``, ``groups``, ``groups_differ`` and so on.
    agreement
        Whether those three tell one story of ``a`` against ``b``, the pair that differs most. The
        ``verdict`` is "agree", "disagree", "partly" or "none". ``richer`` names one of the two only
        if all three agree.
    likely_author, duplicates
        A ``column`` whose texts are alike though the formula ignores it, and whether allowing for
        it ``changes_finding``; and each set of texts that have the same words and length.
    confounded_with
        The column of authors, if each group has only one. No difference is then called clear.
    left_out, name_column, unmatched_rows
        The texts that were not compared, each with its ``reason``; the column of metadata that
        names the texts; and its rows with no text.
    subset
        With ``where``: those conditions, and that they ``kept`` so many ``of`` so many.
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
    left_out: tuple[LeftOut, ...]
    settings: ComparisonSettings
    warnings: tuple[str, ...]
    duplicates: tuple[tuple[str, ...], ...]
    name_column: str | None = None
    unmatched_rows: tuple[str, ...] = ()
    subset: Subset | None = None
    differences: tuple[Difference, ...] = ()
    measures: tuple[Answer, ...] = ()
    agreement: Agreement | None = None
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
    likely_author: LikelyAuthor | None = None
    confounded_with: str | None = None
    next_command: str | None = field(default=None, repr=False)

    _declared = CompareOptions

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        keys = ["tokens", "method", "measure", "items", "texts", "differences", "left_out"]
        if self.formula:
            keys += ["by", "formula", "groups", "groups_differ", "group_differences"]
            keys += ["effects", "spread", "likely_author", "confounded_with"]
        keys += ["measures", "agreement", "duplicates"]
        keys += ["name_column", "unmatched_rows", "subset", "settings"]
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
        **text.measures,
    }
