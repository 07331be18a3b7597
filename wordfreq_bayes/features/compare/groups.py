"""Groups of texts: from their figures and a design to means, effects and trends."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import pandas as pd

from ... import limits
from ...counts import Floats
from ...errors import WordfreqError
from ...settings import Stream, generator
from ...sources.choice.metadata import Record
from ...sources.tables.columns import Columns
from ...stats.text import groups
from ..common.columns import author_numbers
from ..common.design import Design
from .answers import Answer, Difference, Group, GroupEffect, Trend, is_clear

SIGNIFICANCE = 0.05
TREND_POINTS = 25
MOST_CELLS = 5_000_000


@dataclass(frozen=True)
class GroupModel:
    """One question about some texts, which can be put to each of their measures."""

    design: Design
    records: Sequence[Record]  # of each text
    by: str | None
    author: str | None
    can_tell: bool
    seed: int

    def __post_init__(self) -> None:
        texts, coefficients = self.design.matrix.shape
        if texts <= coefficients:
            raise WordfreqError(
                f"The formula has {coefficients} coefficients, and there are only {texts} texts, "
                "so nothing shows how much texts vary within a group. Bring more of each."
            )

    def answer(self, pairs: Answer, figures: Floats) -> Answer:
        """What was found for the pairs of texts, and with it what their groups show."""
        design = self.design
        clusters = author_numbers(self.records, self.author) if self.author else None
        classes = np.zeros(len(figures), np.intp)
        if self.by in design.levels:
            classes, _ = pd.factorize(design.data.frame[self.by])
        rng = generator(self.seed, Stream.GROUPS)
        draws = groups.posterior(figures, design.matrix, clusters, classes, rng)

        answer = replace(
            pairs,
            effects=tuple(self._effects(draws.beta)),
            trends=tuple(self._trends(draws.beta)),
            spread=self._spread(draws, np.bincount(classes)),
        )
        if self.by is None or self.by not in design.levels:
            return answer
        return self._with_levels(answer, self._means_by_level(self.by, draws.beta), self.by)

    def _means_by_level(self, by: str, beta: Floats) -> dict[object, Floats]:
        levels = sorted(self.design.levels[by])
        means = _averaged(self.design, by, levels) @ beta.T
        return dict(zip(levels, means, strict=True))

    def _with_levels(self, answer: Answer, means: Mapping[object, Floats], by: str) -> Answer:
        column = self.design.data.frame[by]
        as_written = dict(zip(column, (record[by] for record in self.records), strict=True))
        sizes = column.value_counts().to_dict()
        summaries = [
            Group(as_written[level], sizes[level], float(draws.mean()), _interval(draws))
            for level, draws in means.items()
        ]

        differences = []
        if len(means) <= limits.COMPARED_TEXTS:
            for a, b in combinations(means, 2):
                gap = means[a] - means[b]
                differences.append(self._difference(as_written[a], as_written[b], gap))

        differ = None
        if len(differences) == 1:
            differ = differences[0].clear
        elif self.can_tell:
            differ = are_different(np.column_stack(list(means.values())))
        return replace(
            answer,
            groups=tuple(summaries),
            groups_differ=differ,
            group_differences=tuple(differences),
        )

    def _effects(self, beta: Floats) -> Iterator[GroupEffect]:
        design = self.design
        for name, columns, draws in zip(design.names, _columns_of(design), beta.T, strict=True):
            interval = _interval(draws)
            clear = is_clear(interval, self.can_tell)
            mean = float(draws.mean())
            yield GroupEffect(name, mean, float(draws.std()), interval, clear, columns)

    def _trends(self, beta: Floats) -> Iterator[Trend]:
        design = self.design
        for name in design.regressors:
            column = design.data.frame[name]
            if name in design.levels or column.dtype.kind != "f":
                continue
            values = np.linspace(column.min(), column.max(), TREND_POINTS)
            along = beta @ _averaged(design, name, values).T
            mean = along.mean(axis=0)
            lower, upper = np.quantile(along, [0.025, 0.975], axis=0)
            rise = along[:, -1] - along[:, 0]
            is_curved = np.abs(np.diff(mean, 2)).max() > 1e-9 * np.abs(mean).max()
            yield Trend(
                column=name,
                texts=column.to_numpy(),
                values=values,
                band=np.array([lower, mean, upper]),
                change=self._difference(f"{values[-1]:g}", f"{values[0]:g}", rise),
                curve_differs=are_different(along) if is_curved and self.can_tell else None,
            )

    def _spread(self, draws: groups.Draws, class_sizes: np.ndarray) -> dict[str, float]:
        pooled = np.sqrt(np.average(draws.tau**2, axis=1, weights=class_sizes))
        spread = {"texts": float(np.median(pooled))}
        if self.author:
            name = "`texts`" if self.author == "texts" else self.author
            spread[name] = float(np.median(draws.sigma))
        return spread

    def _difference(self, a: str, b: str, draws: Floats) -> Difference:
        interval = _interval(draws)
        return Difference(a, b, float(draws.mean()), interval, is_clear(interval, self.can_tell))


def are_different(means: Floats) -> bool:
    """From draws of each group's mean, as (draws, groups).

    Of many pairs some are clear by chance, so all the groups are tested together.
    """
    return groups.chance_of_no_difference(means) < SIGNIFICANCE


def other_effects(
    effects: Sequence[GroupEffect], by: str | None, trends: Collection[str]
) -> tuple[GroupEffect, ...]:
    """The clear coefficients that neither the groups of ``by`` nor a trend account for."""
    told = [set(), {by}, *({column} for column in trends)]
    return tuple(effect for effect in effects if effect.clear and effect.columns not in told)


def _columns_of(design: Design) -> Iterator[frozenset[str]]:
    """For each coefficient, the columns that its term uses. The intercept has none."""
    for term, places in design.spec.term_indices.items():
        # The root of word.str.len is word, but a column's own name may have a dot.
        names = [
            str(variable) if variable in design.regressors else variable.root
            for variable in design.spec.term_variables[term]
        ]
        yield from [frozenset(names).intersection(design.regressors)] * len(places)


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
    matrix = design.encode(Columns(stacked, design.data.shown)).matrix
    return matrix.reshape(len(values), len(sample), -1).mean(axis=1)
