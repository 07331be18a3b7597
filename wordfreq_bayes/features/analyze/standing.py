"""A text's standing among the reference novels."""

import json
from functools import cache
from typing import Any

from ...corpus import Corpus
from ...settings import Prior, Settings
from ...sources.remote.novels import BUNDLE
from ...stats.text import windows
from . import decisions
from .result import Standing

# A text is English if these words make up this share of it.
ENGLISH = ("the", "and", "of", "to", "that", "is", "was", "with")
ENGLISH_SHARE = 0.1
# Each of these options changes what a word is.
OTHER_WORDS = ("keep_case", "stopwords", "stem", "ngram", "word_rules")


@cache
def reference() -> dict[str, Any]:
    """What corpora/make_reference.py measured on 99 English novels."""
    return json.loads((BUNDLE / "eltec.json").read_bytes())


def standing_of(corpus: Corpus, settings: Settings) -> Standing | None:
    """Only for English running text that was counted and fitted as the novels were."""
    order = corpus.order
    if not (order and _is_treated_like_the_novels(corpus, settings) and _is_english(corpus)):
        return None
    rho_by_length = reference()["rho"]
    lengths = [int(length) for length in rho_by_length if int(length) <= order.tokens]
    if not lengths:
        return None

    tokens = max(lengths)
    their_rho = tuple(rho_by_length[str(tokens)])
    estimate = windows.at_length(order, tokens, settings)
    assert estimate is not None
    above = len([rho for rho in their_rho if rho < estimate.mean])
    return Standing(
        tokens=tokens,
        rho=estimate.mean,
        interval=estimate.interval,
        above=above,
        novels=len(their_rho),
        place=decisions.place_among(their_rho, above, estimate.interval, tokens),
        is_rough=decisions.is_rough(tokens),
        their_rho=their_rho,
        their_richness=reference()["richness"],
    )


def _is_treated_like_the_novels(corpus: Corpus, settings: Settings) -> bool:
    return (
        corpus.details.get("tokenizer") == "words"
        and not any(corpus.details.get(option) for option in OTHER_WORDS)
        and settings.min_count == 1
        and settings.prior == Prior()
    )


def _is_english(corpus: Corpus) -> bool:
    if not corpus.counts:
        return False
    english_tokens = sum(corpus.counts.get(word, 0) for word in ENGLISH)
    return english_tokens >= ENGLISH_SHARE * corpus.spectrum.tokens
