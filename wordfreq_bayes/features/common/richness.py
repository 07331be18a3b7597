"""The measures of a vocabulary, as a reader meets them."""

import json
from functools import cache
from typing import Any, NamedTuple

from ...corpus import Corpus
from ...sources.remote.novels import BUNDLE
from ...stats.text import richness


class Measure(NamedTuple):
    name: str
    meaning: str
    with_length: str  # how it moves as a text grows
    decimals: int = 3


MEASURES = {
    "rho": Measure("ρ", "ρ is higher the more a vocabulary leans towards rare words", "falls"),
    "types": Measure(
        "vocabulary size", "Vocabulary size is the number of distinct words", "rises", 0
    ),
    "ttr": Measure("TTR", "TTR is the number of distinct words over that of tokens", "falls"),
    "hapax_share": Measure(
        "Share of hapaxes", "Hapaxes are the distinct words that occur once", "falls"
    ),
    "mattr": Measure("MATTR", "MATTR is the average TTR of 100 running tokens", "steady"),
    "mtld": Measure(
        "MTLD", "MTLD is how many tokens it takes for the TTR to fall to 0.72", "steady", 1
    ),
    "hdd": Measure("HD-D", "HD-D is the expected TTR of 42 tokens drawn at random", "steady"),
    "yule-k": Measure(
        "Yule's K", "Yule's K is higher the more often words are repeated", "steady", 1
    ),
}


@cache
def reference() -> dict[str, Any]:
    """What corpora/make_reference.py measured on 99 English novels."""
    return json.loads((BUNDLE / "eltec.json").read_bytes())


def has_whole_order(corpus: Corpus) -> bool:
    return bool(corpus.order) and corpus.order.tokens == corpus.spectrum.tokens  # type: ignore[union-attr]


def richness_of(corpus: Corpus) -> richness.Richness:
    order = corpus.whole_order
    is_in_its_own_order = order is not None and order.grain == 1
    tokens = order.whole().tokens if order and is_in_its_own_order else None
    return richness.of(corpus.spectrum, tokens)
