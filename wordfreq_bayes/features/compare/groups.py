"""Groups of texts: from their metadata and a formula to means, effects and trends."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import pandas as pd

from ... import limits
from ...counts import Floats
from ...errors import UsageError, WordfreqError
from ...settings import Stream, generator
from ...sources.tables.columns import MISSING_LEVELS, Columns
from ...stats.text import groups
from ..regress.design import Design, build, look_alikes
from ..regress.formula import Formula
from .group_wording import anonymous, ignored_authors
from .metadata import Record
from .result import ComparisonRecord, Difference, Group, GroupEffect, Trend, is_clear

TREND_POINTS, MOST_CELLS = 25, 5_000_000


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
        return [*sorted(self.formula.required), *filter(None, [self.formula.group])]

    def columns(self, available: Sequence[str], shown: str) -> list[str]:
        """Those that every text must have. Raises if any that the formula names is not there."""
        if self.formula.group:
            Formula(f"~ `{self.formula.group}`", one_sided=True).columns(available, shown)
        return self.formula.columns(available, shown)


def gap_in(record: Record | None, columns: Sequence[str]) -> str | None:
    """Why a text cannot be placed in the model, if it cannot."""
    if not record:
        return "The metadata has no row for it."
    empty = (name for name in columns if _is_empty(record, name))
    if (name := next(empty, None)) is None:
        return None
    mark = (
        f" ('{record[name]}' stands for a gap; rename it if it is a group)"
        if record.get(name)
        else ""
    )
    return f"Its cell in '{name}' is empty{mark}."


def _is_empty(record: Record, column: str) -> bool:
    return record.get(column, "").lower() in MISSING_LEVELS


def design_of(
    question: Question, records: Mapping[str, Record], shown: str, delimiter: str | None
) -> Design:
    frame = pd.DataFrame(list(records.values()), [repr(name) for name in records], dtype=object)
    return build(Columns(frame, shown, delimiter=delimiter), question.formula)


def with_groups(
    result: ComparisonRecord, question: Question, design: Design, can_tell: bool
) -> ComparisonRecord:
    texts, group = result.texts, question.formula.group
    if len(texts) <= len(design.names):
        raise WordfreqError(
            f"The formula has {len(design.names)} coefficients, and there are only {len(texts)} "
            "texts, so nothing shows how much texts vary within a group. Bring more of each."
        )
    alone = [text.name for text in texts if group and _is_empty(text.metadata, group)]
    members = [(t.name,) if t.name in alone else t.metadata.get(group or "") for t in texts]
    clusters = pd.factorize(pd.Series(members))[0] if group else None
    y, se = np.array([(text.mean, text.se) for text in texts]).T
    rng = generator(result.settings.seed, Stream.GROUPS)
    draws = groups.posterior(y, se, design.matrix, clusters, rng)

    def difference(a: str, b: str, values: Floats) -> Difference:
        mean, interval = _summary(values)
        return Difference(a, b, mean, interval, is_clear(interval, can_tell))

    effects = [
        GroupEffect(name, mean, float(values.std()), interval, is_clear(interval, can_tell))
        for name, values in zip(design.names, draws.beta.T, strict=True)
        for mean, interval in [_summary(values)]
    ]
    frame, trends = design.data.frame, []
    for column in (c for c in design.regressors if c not in design.levels):
        if frame[column].dtype.kind == "f":
            values = np.linspace(frame[column].min(), frame[column].max(), TREND_POINTS)
            along = draws.beta @ _averaged(design, column, values).T
            band = np.insert(np.quantile(along, [0.025, 0.975], axis=0), 1, along.mean(axis=0), 0)
            change = difference(f"{values[-1]:g}", f"{values[0]:g}", along[:, -1] - along[:, 0])
            is_curved = can_tell and np.abs(np.diff(band[1], 2)).max() > 1e-9
            differs = groups.chance_of_no_difference(along) < 0.05 if is_curved else None
            trends.append(Trend(column, frame[column].to_numpy(), values, band, change, differs))
    spread = {"texts": float(np.median(draws.tau))}
    if group:
        spread[group if group != "texts" else "`texts`"] = float(np.median(draws.sigma))
    used = [*design.regressors, *filter(None, [group])]
    warnings = (
        *result.warnings,
        *design.warnings,
        *anonymous(alone, group),
        *look_alikes({group: [m for m in members if isinstance(m, str)]} if group else {}),
        *ignored_authors(texts, used, question.formula.text),
    )
    by = question.by or next(iter(design.regressors), None)
    result = replace(
        result, by=by, formula=question.formula.text, effects=tuple(effects), spread=spread,
        trends=tuple(trends), warnings=warnings,
    )  # fmt: skip
    if by not in design.levels:
        return result

    levels = sorted(design.levels[by])
    means, sizes = draws.beta @ _averaged(design, by, levels).T, frame[by].value_counts()
    spelt = {level: text.metadata[by] for level, text in zip(frame[by], texts, strict=True)}
    each = {spelt[level]: values for level, values in zip(levels, means.T, strict=True)}
    pairs = combinations(each, 2) if len(each) <= limits.COMPARED_TEXTS else ()
    differences = tuple(difference(a, b, each[a] - each[b]) for a, b in pairs)
    # Of many pairs some are clear by chance, so all groups are tested together.
    differ = groups.chance_of_no_difference(means) < 0.05 if can_tell else None
    return replace(
        result,
        groups=tuple(Group(spelt[v], int(sizes[v]), *_summary(each[spelt[v]])) for v in levels),
        groups_differ=differences[0].clear if len(differences) == 1 else differ,
        group_differences=differences,
    )


def _summary(draws: Floats) -> tuple[float, tuple[float, float]]:
    lower, upper = np.quantile(draws, [0.025, 0.975]).tolist()
    return float(draws.mean()), (lower, upper)


def _averaged(design: Design, column: str, values: Sequence | Floats) -> Floats:
    """For each value, the design's average row if every text had that value in ``column``."""
    frame = design.data.frame[list(design.regressors)]
    rows = max(MOST_CELLS // (len(values) * len(design.names)), 1) if frame.columns[1:].size else 1
    others = frame.iloc[np.unique(np.linspace(0, len(frame) - 1, rows).round().astype(int))]
    stacked = pd.concat([others.assign(**{column: value}) for value in values])
    matrix = design.matrix_for(Columns(stacked, design.data.shown))
    return matrix.reshape(len(values), len(others), -1).mean(axis=1)
