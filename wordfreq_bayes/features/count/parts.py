"""The counts of each group or document, and how evenly a word is spread."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...sources.options import ReadOptions
from ...sources.resolve import Source
from ...stats.text.rates import Units, dispersion
from ..common.words.evidence import PER_MILLION, Evidence
from ..common.words.groups import Grouping, by_column, by_text
from ..common.words.reading import read_texts
from ..common.words.texts import Places, Texts
from .options import CountOptions


@dataclass(frozen=True)
class Parts:
    texts: Texts
    label: str | None  # "group" or "text"; None if the whole is the only part
    places: Mapping[str, Places]
    warnings: Sequence[str]

    @classmethod
    def of(cls, sources: Sequence[Source], reading: ReadOptions, options: CountOptions) -> "Parts":
        texts = read_texts([sources], reading)
        label = None
        grouping = Grouping(None, {"": np.flatnonzero(texts.units.tokens)})
        if options.by:
            label = "group"
            grouping = by_column(texts, options.by, reading.decimal)
        if options.each:
            label = "text"
            grouping = by_text(texts)
        return cls(texts, label, grouping.groups, [*texts.warnings, *grouping.warnings])

    @property
    def counts(self) -> Units:
        """A row for each part."""
        sizes = [len(places) for places in self.places.values()]
        in_turn = self.texts.units.rows(np.concatenate(list(self.places.values())))
        return in_turn.merged(np.repeat(np.arange(len(sizes)), sizes))

    def long_table(self, with_dispersion: bool) -> dict[str, list[Any]]:
        """By its columns. Within each part the commonest words come first."""
        counts = self.counts
        cells = counts.counts.tocoo()
        words = np.array(self.texts.words, object)
        alphabetical = np.argsort(np.argsort(words))
        in_order = np.lexsort([alphabetical[cells.col], -cells.data, cells.row])
        parts = cells.row[in_order]
        numbers = cells.col[in_order]
        found = cells.data[in_order]

        table = {}
        if self.label:
            table[self.label] = np.array(list(self.places), object)[parts].tolist()
        table["word"] = words[numbers].tolist()
        table["count"] = list(map(int, found.tolist()))
        if with_dispersion:
            table["rate"] = np.round(PER_MILLION * found / counts.tokens[parts], 3).tolist()
            table["texts"] = []
            table["dp"] = []
            of_each_part = np.split(numbers, np.flatnonzero(np.diff(parts)) + 1)
            for places, own in zip(self.places.values(), of_each_part, strict=True):
                table["texts"] += self._having(places)[own].tolist()
                table["dp"] += self._dispersions(places, own)
        return table

    def _having(self, places: Places) -> Places:
        """For each word, how many of these texts have it."""
        return (self.texts.units.rows(places).counts > 0).sum(axis=0)

    def _dispersions(self, places: Places, numbers: Places) -> Iterator[float | None]:
        sample = Evidence(self.texts, lambda units: units.columns(numbers)).sample(places)
        for value in dispersion(sample.units).tolist():
            yield round(value, 4) if sample.unit else None
