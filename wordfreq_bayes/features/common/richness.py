"""The measures of a vocabulary: what each means, and their values for a corpus."""

from typing import NamedTuple

from ...corpus import Corpus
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
        "MTLD", "MTLD is higher the longer a text runs on before its words repeat", "steady", 1
    ),
    "hdd": Measure("HD-D", "HD-D is the expected TTR of 42 tokens drawn at random", "steady"),
    "yule-k": Measure(
        "Yule's K", "Yule's K is higher the more often words are repeated", "steady", 1
    ),
}


def richness_of(corpus: Corpus, window: int = richness.MATTR_WINDOW) -> richness.Richness:
    order = corpus.whole_order
    if order is None or order.grain > 1:
        return richness.of(corpus.spectrum, None)
    return richness.of(corpus.spectrum, order.whole().tokens, window)
