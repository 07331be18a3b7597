"""Which texts are set against which."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ... import limits
from ...errors import UsageError, WordfreqError, quoted, some_quoted
from ...sources.options import ReadOptions
from ..common.columns import columns_of
from ..common.words.groups import Grouping, by_column, by_source, by_text
from ..common.words.texts import Places, Texts
from .options import KeywordOptions
from .result import Kind

THE_REST = "the rest"


@dataclass(frozen=True)
class Question:
    kind: Kind
    grouping: Grouping  # of those texts only that take part

    @classmethod
    def of(
        cls, texts: Texts, names: Sequence[str], reading: ReadOptions, options: KeywordOptions
    ) -> "Question":
        """``names`` are those of the sources."""
        by = options.by
        if by is None and len(names) == 1:
            by = reading.split
        if by:
            grouping = by_column(texts, by, reading.decimal)
        elif len(names) > 1:
            grouping = by_source(texts, names)
        else:
            grouping = by_text(texts)
        _require_two(grouping)

        if options.target is not None:
            pair = _pair(grouping, options.target, options.against)
            return cls("pair", Grouping(grouping.column, pair, None, grouping.warnings))
        if grouping.along is not None:
            return cls("trend", grouping)
        if len(names) == 2:
            return cls("pair", grouping)
        _require_few(grouping, texts)
        return cls("each", grouping)

    def sides(self) -> dict[str, tuple[Places, Places]]:
        """For each target: its texts, and those that it is set against."""
        groups = self.grouping.groups
        targets = list(groups)[:1] if self.kind == "pair" else list(groups)
        placed = self.grouping.placed
        return {name: (groups[name], np.setdiff1d(placed, groups[name])) for name in targets}


def _pair(grouping: Grouping, target: str, against: str | None) -> Mapping[str, Places]:
    groups = grouping.groups
    target = grouping.group_named(target, "--target")
    others = [name for name in groups if name != target]
    if against is not None:
        others = [grouping.group_named(against, "--against")]
    if others == [target]:
        raise UsageError("--target and --against name the same group. Change one of them.")
    other = others[0]
    if len(others) > 1:
        other = "the others" if target == THE_REST else THE_REST
    return {target: groups[target], other: np.concatenate([groups[name] for name in others])}


def _require_two(grouping: Grouping) -> None:
    if len(grouping.groups) > 1:
        return
    if grouping.column:
        (level,) = grouping.groups
        raise WordfreqError(
            f"Every text has the {grouping.column} {quoted(level)}, so there is nothing to set it "
            "against. Choose another column, or widen --where."
        )
    raise UsageError(
        "Keywords take two texts or more. Name a second source. For a table with a text in each "
        "row add --text-column, and for a play or a transcript --split speaker."
    )


def _require_few(grouping: Grouping, texts: Texts) -> None:
    count = len(grouping.groups)
    if count <= limits.WORD_GROUPS:
        return
    too_many = f"which is more than the {limits.WORD_GROUPS} that can each have a turn"
    if grouping.column:
        raise UsageError(
            f"'{grouping.column}' has {count:,} groups, {too_many}. Choose one with --target, or "
            "some with --where."
        )
    advice = "Put them in groups with --by, and --metadata or --names."
    if columns := columns_of(texts.records):
        advice = f"Put them in groups with --by. Their columns are {some_quoted(columns, 12)}."
    raise UsageError(f"There are {count:,} texts, {too_many}. {advice}")
