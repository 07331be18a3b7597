"""How much of a text a word list covers, as teachers and lexicographers ask."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...corpus import DOCUMENT_MARK, Corpus
from ...counts import WordCounts
from ...errors import UsageError, WordfreqError
from ...report.numbers import percent
from ...report.table import Table, shortened
from ...sources.options import ReadOptions
from ...sources.read import read_documents
from ...sources.resolve import resolve
from ...sources.words.tokenize import Tokenizer, filtered
from ..common.words.reading import with_writing
from .parts import Parts

LACKING_KEPT = 100
LACKING_PRINTED = 20


@dataclass(frozen=True)
class WordList:
    words: frozenset[str]  # as the text's own would be counted
    size: int
    read_as: str
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, given: Any, reading: ReadOptions) -> "WordList":
        if reading.ngram > 1:
            raise UsageError("--coverage is about single words. Leave out --ngram.")
        if isinstance(given, Iterable) and not isinstance(given, str | Mapping | os.PathLike):
            sources = resolve(text=list(given))
        else:
            sources = resolve(given)
        own_reading = ReadOptions(
            tokenizer=reading.tokenizer,
            keep_case=reading.keep_case,
            word_rules=reading.word_rules,
            offline=reading.offline,
            corpora=reading.corpora,
            mirror=reading.mirror,
        )
        corpus = read_documents(sources, with_writing(own_reading))
        if corpus.counts is None:
            raise WordfreqError(f"{corpus.name} names no words. Give --coverage a list of words.")
        tokenizer = Tokenizer.of(reading)
        spelt = set(map(tokenizer.normalise, corpus.counts))
        lines = map(tokenizer.normalise, _lines_of(corpus))
        covered = dict.fromkeys([*spelt, *map(tokenizer.lemma, spelt), *lines], 1)
        warnings = corpus.warnings if not corpus.is_running_text else ()
        return cls(frozenset(filtered(covered, reading)), len(spelt), corpus.read_as, warnings)


def _lines_of(corpus: Corpus) -> list[str]:
    """A line such as "grey heron" may be one item of a table, though it is two words of a text."""
    if not (corpus.order and corpus.order.writing):
        return []
    written = corpus.order.writing.text.replace(DOCUMENT_MARK, b"\n").decode(errors="ignore")
    return [line.strip() for line in written.splitlines()]


def coverage(parts: Parts, listed: WordList, reading: ReadOptions) -> dict[str, Any]:
    """As the JSON has it."""
    texts = parts.texts
    spelt = Tokenizer.of(reading).normalise  # a table keeps its own spelling
    is_listed = np.array([spelt(word) in listed.words for word in texts.words], float)
    counts = parts.counts.counts
    tokens = counts.sum(axis=1)
    types = (counts > 0).sum(axis=1)
    shares = zip(counts @ is_listed / tokens, (counts > 0) @ is_listed / types, strict=True)
    totals = counts.sum(axis=0)
    lacking = np.flatnonzero((totals > 0) & (is_listed == 0))
    commonest = WordCounts({texts.words[number]: int(totals[number]) for number in lacking})
    found = {
        "listed": listed.size,
        "read_as": listed.read_as,
        "tokens": float(totals @ is_listed / totals.sum()),
        "types": float(is_listed[totals > 0].mean()),
        "lacking": [
            {"word": word, "count": count} for word, count in commonest.most_common(LACKING_KEPT)
        ],
    }
    if parts.label:
        found["parts"] = [
            {"name": name, "tokens": float(of_tokens), "types": float(of_types)}
            for name, (of_tokens, of_types) in zip(parts.places, shares, strict=True)
        ]
    return found


def in_words(found: Mapping[str, Any], label: str | None) -> Iterator[str | Table]:
    yield (
        f"The list's {found['listed']:,} words cover {_share(found['tokens'])} of the tokens and "
        f"{_share(found['types'])} of the types. It was read as {found['read_as']}."
    )
    if label:
        rows = [
            [shortened(part["name"], 50), _share(part["tokens"]), _share(part["types"])]
            for part in found["parts"]
        ]
        yield Table([label.capitalize(), "Tokens covered", "Types covered"], rows)
    if lacking := found["lacking"][:LACKING_PRINTED]:
        rows = [[shortened(each["word"], 50), f"{each['count']:,}"] for each in lacking]
        yield Table(["Not in the list", "Count"], rows)


def _share(share: float) -> str:
    """Never rounded up to all."""
    return percent(share if share == 1 else min(share, 0.999))
