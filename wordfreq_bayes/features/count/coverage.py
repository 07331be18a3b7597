"""How much of a text a word list covers, as teachers and lexicographers ask."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from ...counts import WordCounts
from ...errors import UsageError, some_quoted
from ...report.numbers import percent
from ...report.table import Table, shortened
from ...sources.options import ReadOptions
from ...sources.words.tokenize import Tokenizer, filtered
from .parts import Parts
from .wordlist import entries_of

LACKING_KEPT = 100
LACKING_PRINTED = 20


@dataclass(frozen=True)
class WordList:
    entries: frozenset[str]
    words: frozenset[str]  # all that they cover, as the text's own would be counted

    @classmethod
    def of(cls, given: Any, reading: ReadOptions) -> "WordList":
        if reading.ngram > 1:
            raise UsageError("--coverage is about single words. Leave out --ngram.")
        tokenizer = Tokenizer.of(reading)
        entries = frozenset(map(tokenizer.normalise, entries_of(given)))
        # The tokeniser may part an entry such as "e-mail", or give its lemma.
        as_counted = [tokenizer.tokenize(entry) for entry in entries if " " not in entry]
        words = dict.fromkeys(chain(entries, *as_counted), 1)
        return cls(entries, frozenset(filtered(words, reading)))

    def warnings(self, parts: Parts, reading: ReadOptions) -> Iterator[str]:
        phrases = sorted(entry for entry in self.entries if " " in entry)
        if phrases and parts.texts.running.size:
            yield (
                "An entry of several words covers no single word of a text: "
                f"{some_quoted(phrases, 3)}. If those are single words, give each its own line."
            )
        if reading.stopwords:
            yield "The stop words were taken out before the coverage was measured."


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
        "listed": len(listed.entries),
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
        f"The list's {found['listed']:,} entries cover {_share(found['tokens'])} of the tokens and "
        f"{_share(found['types'])} of the types."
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
