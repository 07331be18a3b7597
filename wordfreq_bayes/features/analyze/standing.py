"""A text's richness, and its standing among the reference novels."""

from ...settings import Prior, Settings
from ...sources.corpus import Corpus
from ...stats.text import windows
from ..common.richness import reference
from .result import Standing

# A text is English if these make up this share of it.
ENGLISH, ENGLISH_SHARE = ("the", "and", "of", "to", "that", "is", "was", "with"), 0.1
_OTHER_WORDS = {"keep_case", "stopwords", "stem", "ngram", "word_rules"}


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
