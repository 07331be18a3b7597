"""A batch with a row for each document, such as each row of a table."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...corpus import Corpus
from ...errors import WordfreqError
from ...report.records import plain
from ...sources.assemble import require_short_words
from ...sources.options import ReadOptions
from ...sources.tables.headers import named_column
from ...stats.text import richness
from ...stats.text.windows import AtLength
from ..common.at_length import at_length
from ..common.basis import Basis, too_few_tokens
from ..common.documents import Documents, names_of
from ..common.equal_length import Measured
from ..common.many.items import Item
from ..common.many.job import Row
from ..common.many.run import Rows
from .rows import Fitting, at_equal_length, summary_row, with_metadata

Found = dict[str, Any]


@dataclass(frozen=True)
class FittingEach(Fitting):
    """What it finds for a file is a list of ``documents``, and ``warnings`` about them all."""

    needs_documents = True
    reading: ReadOptions
    tokens: int | None
    requires_name_column: bool  # or else it may be a column of the table of metadata

    def deciding(self, reading: ReadOptions) -> dict[str, Any]:
        own = {"each": "document", "tokens": self.tokens, "name_column": reading.name_column}
        return super().deciding(reading) | own

    def find(self, corpus: Corpus, folder: str) -> Found:
        if len(corpus.documents) <= 1:
            return {"documents": [self._only_document(corpus, folder)], "warnings": []}
        names = names_of(corpus.documents, self._naming(corpus))
        if corpus.order is None:
            lists = [self._word_list(corpus, place, name) for place, name in enumerate(names)]
            return {"documents": lists, "warnings": list(corpus.warnings)}
        places = {name: place for place, name in enumerate(names)}
        documents = Documents(corpus, places, self.reading, self.settings)
        whole, reasons = documents.whole()
        figures = dict(self._figures(documents, whole))
        equal = self._at_one_length(documents, whole)

        rows = []
        for name, entry in zip(names, corpus.documents, strict=True):
            row: Found = {"name": name, "metadata": entry.metadata, "reason": reasons.get(name, "")}
            if name in whole:
                row |= {"found": figures[name], "equal": equal.get(name)}
            rows.append(row)
        return {"documents": rows, "warnings": list(corpus.warnings)}

    def _only_document(self, corpus: Corpus, folder: str) -> Found:
        if corpus.is_running_text and corpus.counts:
            require_short_words(corpus.counts, corpus.name)
        equal = None
        if self.tokens and corpus.order:
            equal = at_length(corpus, Basis("windows", self.tokens), self.settings)
        is_a_speaker = self.reading.split and corpus.documents
        return {
            "name": names_of(corpus.documents, self.reading)[0] if is_a_speaker else None,
            "metadata": corpus.documents[0].metadata if corpus.documents else {},
            "reason": "",
            "found": super().find(corpus, folder),
            "equal": _with_interval(equal),
        }

    def _word_list(self, corpus: Corpus, place: int, name: str) -> Found:
        """Such as a row of a matrix."""
        row = {"name": name, "metadata": corpus.documents[place].metadata, "reason": ""}
        try:
            own = replace(corpus.subset([place]), name=name, title=name, warnings=())
            return row | {"found": super().find(own, "")}
        except WordfreqError as error:
            return row | {"reason": error.message}

    def _naming(self, corpus: Corpus) -> ReadOptions:
        """With the column of names as the documents spell it. Raises if they lack it."""
        asked = self.reading.name_column
        if asked is None or not self.requires_name_column:
            return self.reading
        columns = list(corpus.documents[0].metadata)
        place = named_column(corpus.name, columns, len(columns), asked)
        return replace(self.reading, name_column=columns[place])

    def _figures(
        self, documents: Documents, whole: Mapping[str, Measured]
    ) -> Iterator[tuple[str, Found]]:
        min_count = self.settings.min_count
        corpus = documents.corpus
        for names, passages in documents.in_lots(whole):
            spectra = passages.spectra()
            fitted = spectra.at_least(min_count)
            mles = fitted.mles()
            sizes = np.column_stack([fitted.tokens, fitted.types]).astype(int).tolist()
            estimates = plain(np.column_stack([mles, fitted.standard_errors(mles)]))
            measures = richness.of_each(spectra, passages, self.window)
            for name, (tokens, types), (mle, se), its_measures in zip(
                names, sizes, estimates, measures, strict=True
            ):
                text = whole[name]
                lower, upper = text.whole["interval"]
                found = {
                    "tokens": tokens,
                    "types": types,
                    "mean": text.whole["mean"],
                    "lower": lower,
                    "upper": upper,
                    "mle": mle,
                    "se": se,
                    "read_as": corpus.read_as,
                    "items": corpus.items,
                    "warnings": list(text.warnings),
                    "richness": vars(its_measures),
                }
                yield name, found

    def _at_one_length(
        self, documents: Documents, whole: Mapping[str, Measured]
    ) -> dict[str, list[float] | None]:
        if not self.tokens:
            return {}
        long_enough = {name: text for name, text in whole.items() if text.tokens >= self.tokens}
        measured, _ = documents.on_basis(long_enough, Basis("windows", self.tokens))
        return {name: _with_interval(text.at) for name, text in measured.items()}


def _with_interval(estimate: AtLength | None) -> list[float] | None:
    return [estimate.mean, *estimate.interval] if estimate else None


def summary_rows(items: Sequence[Item], rows: Rows, tokens: int | None) -> list[dict[str, Any]]:
    """Each has its document's metadata after its name. A file that failed gets one row."""
    documents = [(item, document) for item in items for document in _documents_of(rows[item])]
    times = Counter(document["name"] or item.name for item, document in documents)
    summaries = []
    for item, document in documents:
        name = document["name"] or item.name
        if times[name] > 1 and document["name"]:
            name = f"{item.name}/{name}"
        row = Row(item.key, document.get("found"), document["reason"], rows[item].version)
        equal = _equal_columns(name, document, tokens) if tokens else None
        summaries.append(summary_row(name, row, page=None, equal=equal))
    records = [{**document["metadata"], **item.metadata} for item, document in documents]
    return with_metadata(summaries, records)


def _documents_of(row: Row) -> list[Found]:
    if row.found:
        return row.found["documents"]
    return [{"name": None, "metadata": {}, "reason": row.reason}]


def _equal_columns(name: str, document: Found, tokens: int) -> Found:
    found = document.get("found")
    reason = ""
    if found and found["tokens"] < tokens:
        reason = too_few_tokens(found["tokens"], tokens)
    elif found and not document.get("equal") and not (found["richness"] or {}).get("mtld"):
        reason = "It is not a running text. `wordfreq compare` brings such counts to one length."
    return at_equal_length(name, document.get("equal"), reason)
