"""Each word in one group against another."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...counts import Floats
from ...stats.text import rates
from ...system.progress import progress
from ..common.words.evidence import PER_MILLION, Evidence, Sample
from .question import Question
from .result import Group, Word


@dataclass(frozen=True)
class Contrast:
    target: Sample
    other: Sample
    ratios: rates.Ratios

    @classmethod
    def of(cls, target: Sample, other: Sample) -> "Contrast":
        if target.unit and other.unit:
            return cls(target, other, rates.ratios(target.units, other.units))
        return cls(target, other, rates.bare_ratios(target.units, other.units))

    @property
    def weighted_p_values(self) -> Floats:
        counts = self.target.units.totals + self.other.units.totals
        return rates.weighted_p_values(self.ratios.p_value, counts)

    def words(
        self, words: Sequence[str], groups: Sequence[str], kept: NDArray[np.bool_], limit: float
    ) -> Iterator[Word]:
        """Those that are ``kept``. A word is clear if its weighted p-value is within ``limit``."""
        ratios = self.ratios
        counts = np.column_stack([self.target.units.totals, self.other.units.totals]).tolist()
        per_million = (PER_MILLION * np.column_stack(ratios.rates)).tolist()
        intervals = np.column_stack([ratios.low, ratios.high]).tolist()
        is_clear = (self.weighted_p_values <= limit).tolist()
        g2 = rates.log_likelihood(self.target.units, self.other.units).tolist()
        has_units = bool(self.target.unit and self.other.unit)
        for at in np.flatnonzero(kept).tolist():
            rate, other_rate = per_million[at]
            yield Word(
                word=words[at],
                group=groups[0] if rate >= other_rate else groups[-1],
                counts=(int(counts[at][0]), int(counts[at][1])),
                rates=(rate, other_rate),
                ratio=float(ratios.ratio[at]),
                interval=tuple(intervals[at]) if has_units else None,
                p_value=float(ratios.p_value[at]) if has_units else None,
                clear=is_clear[at] if has_units else None,
                g2=g2[at],
            )


def contrasted(
    question: Question, evidence: Evidence, words: Sequence[str]
) -> tuple[list[Group], list[Word]]:
    sides = question.sides()
    contrasts = {}
    with progress("Testing each word", len(sides), " groups") as advance:
        for name, (target, other) in sides.items():
            contrasts[name] = Contrast.of(evidence.sample(target), evidence.sample(other))
            advance(1)
    p_values = np.concatenate([each.weighted_p_values for each in contrasts.values()])
    limit = rates.discovery_limit(p_values)
    names = list(question.grouping.groups)
    if question.kind == "pair":
        (contrast,) = contrasts.values()
        groups = [_group(names[0], contrast.target), _group(names[1], contrast.other)]
        return groups, list(contrast.words(words, names, np.ones(len(words), bool), limit))

    leads = np.array([np.subtract(*each.ratios.rates) for each in contrasts.values()])
    is_commoner = leads > 0
    is_commoner[leads.argmax(axis=0), np.arange(len(words))] = True  # so that none is lost
    found: list[Word] = []
    with progress("Listing the words", len(sides), " groups") as advance:
        for (name, contrast), kept in zip(contrasts.items(), is_commoner, strict=True):
            found += contrast.words(words, [name], kept, limit)
            advance(1)
    return [_group(name, contrast.target) for name, contrast in contrasts.items()], found


def _group(name: str, sample: Sample) -> Group:
    return Group(name, sample.texts, sample.size, sample.tokens, sample.unit)
