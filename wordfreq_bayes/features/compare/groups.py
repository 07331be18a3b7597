"""Groups of texts: from their metadata and a formula to means, effects and trends."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import pandas as pd

from ... import limits
from ...counts import Floats
from ...errors import UsageError, WordfreqError
from ...report.numbers import some_of
from ...settings import Stream, generator
from ...sources.tables.columns import MISSING_LEVELS, Columns
from ...stats.text import groups
from ..common.design import Design, build, look_alikes
from ..common.formula import Formula
from .metadata import Metadata, Record
from .result import Comparison, Difference, Group, GroupEffect, Text, Trend, is_clear

SIGNIFICANCE = 0.05
TREND_POINTS = 25
MOST_CELLS = 5_000_000
_AUTHOR = re.compile(r"(?i)author|autor|auteur|writer|speaker|poet|creator|artist|user|student")
_OF_AN_AUTHOR = re.compile(r"(?i)gender|sex|birth|death|born|died|age\b|year|nation|countr|class")


@dataclass(frozen=True)
class Question:
    by: str | None
    formula: Formula

    @classmethod
    def of(cls, by: str | None, formula: str | None) -> "Question":
        parsed = Formula(f"~ `{by}`" if formula is None else formula, one_sided=True)
        if by and by not in parsed.right.names:
            raise UsageError(f"The formula must have the --by column, `{by}`, among its terms.")
        return cls(by, parsed)

    @property
    def wanted(self) -> list[str]:
        """The columns that it names."""
        columns = sorted(self.formula.required)
        if self.formula.group:
            columns.append(self.formula.group)
        return columns

    def unplaced(self, records: Mapping[str, Record], table: Metadata) -> dict[str, str]:
        """The texts that have no place in the model, and why. Raises if the rest make no model."""
        available = list(dict.fromkeys(name for record in records.values() for name in record))
        if not available:
            raise UsageError("--by and --formula need --metadata, or a table of documents.")
        if self.formula.group:  # it may have gaps, but must be there
            Formula(f"~ `{self.formula.group}`", one_sided=True).columns(available, table.shown)
        needed = self.formula.columns(available, table.shown)
        gaps = {name: gap for name, record in records.items() if (gap := _gap_in(record, needed))}
        placed = {name: record for name, record in records.items() if name not in gaps}
        if not placed:
            raise WordfreqError(
                f"{table.shown}: no text has all of {', '.join(needed)}. Fill them in."
            )
        self.design(placed, table)
        return gaps

    def design(self, records: Mapping[str, Record], table: Metadata) -> Design:
        frame = pd.DataFrame(list(records.values()), [repr(name) for name in records], dtype=object)
        return build(Columns(frame, table.shown, delimiter=table.delimiter), self.formula)


def with_groups(
    result: Comparison, question: Question, design: Design, can_tell: bool
) -> Comparison:
    texts = result.texts
    author = question.formula.group
    if len(texts) <= len(design.names):
        raise WordfreqError(
            f"The formula has {len(design.names)} coefficients, and there are only {len(texts)} "
            "texts, so nothing shows how much texts vary within a group. Bring more of each."
        )
    by = question.by or next(iter(design.regressors), None)
    draws = groups.posterior(
        np.array([text.mean for text in texts]),
        design.matrix,
        _clusters(texts, author) if author else None,
        pd.factorize(design.data.frame[by])[0] if by in design.levels else None,
        generator(result.settings.seed, Stream.GROUPS),
    )
    effects = tuple(_effects(design, draws.beta, can_tell))
    trends = tuple(_trends(design, draws.beta, can_tell))
    others = other_effects(effects, by, [trend.column for trend in trends])
    result = replace(
        result,
        by=by,
        formula=question.formula.text,
        effects=effects,
        spread=_spread(draws, author),
        trends=trends,
        other_effects=others,
        depends_on_others=any(_is_interaction(e.name) and str(by) in e.name for e in others),
        warnings=(*result.warnings, *design.warnings, *_of_authors(texts, question, design)),
    )
    if by is None or by not in design.levels:
        return result
    return _with_levels(result, by, design, draws.beta, can_tell)


def are_different(means: Floats) -> bool:
    """From draws of each group's mean, as (draws, groups).

    Of many pairs some are clear by chance, so all the groups are tested together.
    """
    return groups.chance_of_no_difference(means) < SIGNIFICANCE


def other_effects(
    effects: Sequence[GroupEffect], by: str | None, trends: Collection[str]
) -> tuple[GroupEffect, ...]:
    """The clear coefficients that neither the groups of ``by`` nor a trend account for."""
    told = {"Intercept", *trends}
    return tuple(
        effect
        for effect in effects
        if effect.clear and effect.name not in told
        if _is_interaction(effect.name) or str(by) not in effect.name
    )


def lost_groups(column: str, records: Mapping[str, Record], kept: Collection[str]) -> list[str]:
    """A warning of the groups that have no text left."""
    levels = {name: record.get(column, "") for name, record in records.items()}
    lost = sorted(set(levels.values()) - {levels[name] for name in kept} - {""})
    if all(level.replace(".", "").isdecimal() for level in lost):  # a trend has no groups to lose
        return []
    return [f"No text is left whose {column} is {some_of(lost)}."]


def _with_levels(
    result: Comparison, by: str, design: Design, beta: Floats, can_tell: bool
) -> Comparison:
    column = design.data.frame[by]
    levels = sorted(design.levels[by])
    means = beta @ _averaged(design, by, levels).T
    as_written = dict(zip(column, (text.metadata[by] for text in result.texts), strict=True))
    sizes = column.value_counts()

    draws = {}
    summaries = []
    for level, its_draws in zip(levels, means.T, strict=True):
        name = as_written[level]
        draws[name] = its_draws
        mean = float(its_draws.mean())
        summaries.append(Group(name, int(sizes[level]), mean, _interval(its_draws)))

    differences = []
    if len(draws) <= limits.COMPARED_TEXTS:
        for a, b in combinations(draws, 2):
            differences.append(_difference(a, b, draws[a] - draws[b], can_tell))

    differ = None
    if len(differences) == 1:
        differ = differences[0].clear
    elif can_tell:
        differ = are_different(means)
    return replace(
        result, groups=tuple(summaries), groups_differ=differ, group_differences=tuple(differences)
    )


def _effects(design: Design, beta: Floats, can_tell: bool) -> Iterator[GroupEffect]:
    for name, draws in zip(design.names, beta.T, strict=True):
        interval = _interval(draws)
        clear = is_clear(interval, can_tell)
        yield GroupEffect(name, float(draws.mean()), float(draws.std()), interval, clear)


def _trends(design: Design, beta: Floats, can_tell: bool) -> Iterator[Trend]:
    for name in design.regressors:
        column = design.data.frame[name]
        if name in design.levels or column.dtype.kind != "f":
            continue
        values = np.linspace(column.min(), column.max(), TREND_POINTS)
        along = beta @ _averaged(design, name, values).T
        mean = along.mean(axis=0)
        lower, upper = np.quantile(along, [0.025, 0.975], axis=0)
        rise = along[:, -1] - along[:, 0]
        is_curved = np.abs(np.diff(mean, 2)).max() > 1e-9
        yield Trend(
            column=name,
            texts=column.to_numpy(),
            values=values,
            band=np.array([lower, mean, upper]),
            change=_difference(f"{values[-1]:g}", f"{values[0]:g}", rise, can_tell),
            curve_differs=are_different(along) if is_curved and can_tell else None,
        )


def _spread(draws: groups.Draws, author: str | None) -> dict[str, float]:
    spread = {"texts": float(np.median(draws.tau))}
    if author:
        name = "`texts`" if author == "texts" else author
        spread[name] = float(np.median(draws.sigma))
    return spread


def _difference(a: str, b: str, draws: Floats, can_tell: bool) -> Difference:
    interval = _interval(draws)
    return Difference(a, b, float(draws.mean()), interval, is_clear(interval, can_tell))


def _interval(draws: Floats) -> tuple[float, float]:
    lower, upper = np.quantile(draws, [0.025, 0.975]).tolist()
    return lower, upper


def _averaged(design: Design, column: str, values: Sequence | Floats) -> Floats:
    """For each value, the design's average row if every text had that value in ``column``."""
    frame = design.data.frame[list(design.regressors)]
    affordable = max(MOST_CELLS // (len(values) * len(design.names)), 1)
    rows = affordable if len(frame.columns) > 1 else 1
    sample = frame.iloc[np.unique(np.linspace(0, len(frame) - 1, rows).round().astype(int))]
    stacked = pd.concat([sample.assign(**{column: value}) for value in values])
    matrix = design.matrix_for(Columns(stacked, design.data.shown))
    return matrix.reshape(len(values), len(sample), -1).mean(axis=1)


def _is_interaction(coefficient: str) -> bool:
    without_levels = re.sub(r"\[.*?\]", "", coefficient)
    return ":" in without_levels


def _clusters(texts: Sequence[Text], author: str) -> np.ndarray:
    """Each text's author, numbered from 0. A text without one has one of its own."""
    members = [
        (text.name,) if _is_empty(text.metadata, author) else text.metadata[author]
        for text in texts
    ]
    numbers, _ = pd.factorize(pd.Series(members))
    return numbers


def _of_authors(texts: Sequence[Text], question: Question, design: Design) -> Iterator[str]:
    author = question.formula.group
    if author is None:
        yield from _ignored_authors(texts, design.regressors, question.formula.text)
        return
    if anonymous := [text.name for text in texts if _is_empty(text.metadata, author)]:
        yield (
            f"'{author}' is empty for {some_of(anonymous)}, so each such row was taken to have its "
            "own."
        )
    names = [text.metadata[author] for text in texts if not _is_empty(text.metadata, author)]
    yield from look_alikes({author: names})


def _ignored_authors(texts: Sequence[Text], used: Sequence[str], formula: str) -> list[str]:
    """Several books by one hand are not independent evidence about its group."""
    columns = [
        column
        for column in texts[0].metadata
        if _AUTHOR.search(column) and not _OF_AN_AUTHOR.search(column)
    ]
    if set(columns) & set(used):
        return []
    for column in columns:
        cells = [text.metadata.get(column, "") for text in texts]
        authors = [cell for cell in cells if cell not in ("", "NA")]
        if 1 < len(set(authors)) < len(authors):
            term = column if column.isidentifier() else f"`{column}`"
            return [
                f"The column '{column}' has {len(set(authors)):,} names for {len(authors):,} rows, "
                "and the formula ignores it, so the intervals may be too narrow. "
                f"Use --formula '{formula} + (1 | {term})'."
            ]
    return []


def _gap_in(record: Record, columns: Sequence[str]) -> str | None:
    """Why a text cannot be placed in the model, if it cannot."""
    if not record:
        return "The metadata has no row for it."
    for column in columns:
        if not record.get(column):
            return f"Its cell in '{column}' is empty."
        if _is_empty(record, column):
            return (
                f"Its cell in '{column}' is empty ('{record[column]}' stands for a gap; rename it "
                "if it is a group)."
            )
    return None


def _is_empty(record: Record, column: str) -> bool:
    return record.get(column, "").lower() in MISSING_LEVELS
