"""The documents of one corpus, such as a table's rows, named and measured all together."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np

from ...corpus import Corpus, Entry
from ...errors import NoTextError, UsageError, WordfreqError
from ...report.records import plain
from ...settings import Settings
from ...sources.choice.metadata import naming_columns, records_of
from ...sources.formats.documents import DOCUMENTS
from ...sources.formats.format import Document
from ...sources.formats.registry import Opened
from ...sources.options import ReadOptions
from ...sources.read import doubts_of_document
from ...sources.resolve import Local, printable
from ...sources.tables.headers import named_column
from ...stats.text.passages import Passages
from ...stats.text.windows import TOKENS_AT_A_TIME, Windows
from ...system.progress import progress
from .at_length import TooShortError, at_length, companions
from .basis import Basis
from .equal_length import Measured, fingerprint_of
from .fitting import without_an_mle

DOCUMENTS_AT_A_TIME = 2000
TOKENS_A_STEP = 1_000_000  # of the progress
FRAME = "The DataFrame"

Reasons = dict[str, str]  # why each of some documents has no figure


@dataclass(frozen=True)
class Documents:
    corpus: Corpus
    places: Mapping[str, int]  # in the corpus, by name
    reading: ReadOptions
    settings: Settings

    def entry(self, name: str) -> Entry:
        return self.corpus.documents[self.places[name]]

    def without(self, names: Collection[str]) -> "Documents":
        kept = {name: place for name, place in self.places.items() if name not in names}
        return replace(self, places=kept)

    def whole(self) -> tuple[dict[str, Measured], Reasons]:
        """Each at its own length."""
        provenance = plain(self.corpus.provenance())
        provenance["documents"] = 1
        measured = {}
        reasons = {}
        with progress("Counting", len(self.places), " texts") as advance:
            for name in self.places:
                try:
                    measured[name] = self._counted(name, provenance)
                except WordfreqError as error:
                    reasons[name] = error.message
                advance(1)

        prior = self.settings.prior
        for names, passages in self.in_lots(measured if self.corpus.order else {}):
            spectra = passages.spectra().at_least(self.settings.min_count)
            means = spectra.posterior_means(prior).tolist()
            intervals = spectra.posterior_quantiles(prior, [0.025, 0.975]).tolist()
            for name, mean, interval in zip(names, means, intervals, strict=True):
                measured[name].whole.update(mean=mean, interval=tuple(interval))
        return measured, reasons

    def on_basis(
        self, whole: Mapping[str, Measured], basis: Basis
    ) -> tuple[dict[str, Measured], Reasons]:
        """Of those of its own that are in ``whole``, which must be long enough."""
        whole = {name: whole[name] for name in self.places if name in whole}
        if basis.method != "windows":
            return self._one_by_one(whole, basis)
        measured: dict[str, Measured] = {}
        reasons: Reasons = {}
        ends = np.cumsum([text.tokens for text in whole.values()]) // TOKENS_A_STEP
        with progress("Measuring", len(whole), " texts") as advance:
            for _, lot in groupby(zip(ends, whole, strict=True), lambda pair: pair[0]):
                some = {name: whole[name] for _, name in lot}
                its_measured, its_reasons = self._by_windows(some, basis)
                measured |= its_measured
                reasons |= its_reasons
                advance(len(some))
        return measured, reasons

    def _by_windows(
        self, whole: Mapping[str, Measured], basis: Basis
    ) -> tuple[dict[str, Measured], Reasons]:
        assert self.corpus.order and basis.tokens
        spans = np.array([(entry.start, entry.stop) for entry in map(self.entry, whole)])
        windows = Windows(self.corpus.order, spans, basis.tokens, self.settings, basis.window)
        found = zip(
            whole, windows.estimates(basis.measure), companions(windows, basis), strict=True
        )
        measured = {}
        reasons = {}
        for name, estimate, figures in found:
            if estimate:
                measured[name] = replace(whole[name], at=estimate, companions=figures)
            else:
                reasons[name] = TooShortError.of(name, basis.tokens, basis, self.settings).message
        return measured, reasons

    def in_lots(self, names: Collection[str]) -> Iterator[tuple[list[str], Passages]]:
        """Their tokens. Those of a lot are of like length, so one grid of ρ suits them all."""

        def digits_of_length(name: str) -> int:
            entry = self.entry(name)
            return (entry.stop - entry.start).bit_length()

        for digits, group in groupby(sorted(names, key=digits_of_length), digits_of_length):
            alike = list(group)
            size = min(max(TOKENS_AT_A_TIME // 2**digits, 1), DOCUMENTS_AT_A_TIME)
            for first in range(0, len(alike), size):
                lot = alike[first : first + size]
                yield lot, Passages.of([self.corpus.tokens_of(self.entry(name)) for name in lot])

    def _counted(self, name: str, provenance: Mapping[str, object]) -> Measured:
        """All but the fit of a running text."""
        entry = self.entry(name)
        if entry.counts is not None:
            return Measured.of(self._alone(name), self.settings)
        counts = self.corpus.counts_of(entry)
        if not counts:
            raise NoTextError(f"{entry.name} holds no words.")
        min_count = self.settings.min_count
        largest = max(counts.values())
        if largest < min_count:
            raise WordfreqError(
                f"No count reaches {min_count:,}: the largest is {largest:,}. Lower --min-count."
            )
        warnings = doubts_of_document(self.corpus, entry, counts, self.reading)
        if largest == min_count:
            warnings.append(without_an_mle(name, min_count))
        source = {**provenance, "file": entry.name}
        if entry.metadata:
            source["metadata"] = entry.metadata
        return Measured(
            source=source,
            whole={"tokens": entry.stop - entry.start, "types": len(counts)},
            has_order=True,
            is_cut=False,
            warnings=tuple(warnings),
            fingerprint=fingerprint_of(counts),
        )

    def _alone(self, name: str) -> Corpus:
        return replace(self.corpus.subset([self.places[name]]), name=name, title=name, warnings=())

    def _one_by_one(
        self, whole: Mapping[str, Measured], basis: Basis
    ) -> tuple[dict[str, Measured], Reasons]:
        measured = {}
        reasons = {}
        for name, text in whole.items():
            try:
                estimate = at_length(self._alone(name), basis, self.settings)
            except WordfreqError as error:
                reasons[name] = error.message
            else:
                assert estimate
                measured[name] = replace(text, at=replace(estimate, draws=None))
        return measured, reasons


def rows_of_frame(frame: Any, column: str | None) -> Opened:
    if not column:
        raise UsageError("Name the DataFrame's column of texts with text_column.")
    records = records_of(frame, "texts")
    less_the_index = list(records[0])[-len(frame.columns) :]
    place = named_column(FRAME, less_the_index, len(less_the_index), column)
    rows = [
        Document(f"row {number}", record.pop(less_the_index[place]), record, is_part=True)
        for number, record in records.items()
    ]
    return Opened(DOCUMENTS, rows)


def distinct_names(names: Sequence[str]) -> list[str]:
    times = Counter(names)
    return [name if times[name] == 1 else f"{name} ({at})" for at, name in enumerate(names, 1)]


def names_of(documents: Sequence[Document | Entry], reading: ReadOptions) -> list[str]:
    """From a column that names each document once, or else from their places in the file."""
    for choice in _possible_names(documents, reading):
        names = [printable(name) for name in choice]
        if all(names) and len(set(names)) == len(names):
            return names
    return [f"{printable(each.name)} ({number})" for number, each in enumerate(documents, 1)]


def _possible_names(
    documents: Sequence[Document | Entry], reading: ReadOptions
) -> Iterator[list[str]]:
    places = [document.name for document in documents]
    if reading.split:  # each place is a file, a stroke and a speaker
        parts = [place.rpartition("/") for place in places]
        yield [speaker for _, _, speaker in parts]
        yield [f"{Local(file).name}/{speaker}" for file, _, speaker in parts]
    else:
        columns = naming_columns(list(documents[0].metadata) if documents else [])
        for column in filter(None, [reading.name_column, *columns]):
            yield [document.metadata.get(column, "") for document in documents]
        yield [Local(place).name for place in places]
    yield places
