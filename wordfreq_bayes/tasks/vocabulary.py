"""A text's richness, and its standing among the reference novels."""

import json
from functools import cache
from typing import Any

from ..results.analysis import Standing
from ..settings import Prior, Settings
from ..sources.corpus import Corpus
from ..sources.remote.novels import BUNDLE
from ..stats.text import richness, windows

# A text is English if these make up this share of it.
ENGLISH, ENGLISH_SHARE = ("the", "and", "of", "to", "that", "is", "was", "with"), 0.1
_OTHER_WORDS = {"keep_case", "stopwords", "stem", "ngram", "word_rules"}


@cache
def reference() -> dict[str, Any]:
    """What corpora/make_reference.py measured on 99 English novels."""
    return json.loads((BUNDLE / "eltec.json").read_bytes())


def has_whole_order(corpus: Corpus) -> bool:
    return bool(corpus.order) and corpus.order.tokens == corpus.spectrum.tokens  # type: ignore[union-attr]


def richness_of(corpus: Corpus) -> richness.Richness:
    order = corpus.order
    is_running = order and order.grain == 1 and has_whole_order(corpus)
    return richness.of(
        corpus.spectrum, order.between(0, order.tokens) if order and is_running else None
    )


def standing_of(corpus: Corpus, settings: Settings) -> Standing | None:
    """Only for English that was counted and fitted as the novels were."""
    counts, order, details = corpus.counts, corpus.order, corpus.details
    is_alike = details.get("tokenizer") == "words" and not any(map(details.get, _OTHER_WORDS))
    if not (
        counts and order and is_alike and settings.min_count == 1 and settings.prior == Prior()
    ):
        return None
    lengths = [int(n) for n in reference()["rho"] if int(n) <= order.tokens]
    if (
        not lengths
        or sum(counts.get(w, 0) for w in ENGLISH) < ENGLISH_SHARE * corpus.spectrum.tokens
    ):
        return None
    own, theirs = (
        windows.at_length(order, max(lengths), settings),
        reference()["rho"][str(max(lengths))],
    )
    assert own is not None
    above = sum(rho < own.mean for rho in theirs)
    return Standing(
        own.tokens,
        own.mean,
        own.interval,
        above,
        len(theirs),
        tuple(theirs),
        reference()["richness"],
    )
