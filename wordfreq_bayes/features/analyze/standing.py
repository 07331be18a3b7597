"""A text's standing among the reference novels."""

import json
from collections.abc import Sequence
from functools import cache
from typing import Any

from ...corpus import Corpus
from ...settings import Prior, Settings
from ...sources.remote.novels import BUNDLE
from ...stats.text import windows
from . import decisions
from .result import Rank, Standing

# A text is English if these words make up this share of it.
ENGLISH = ("the", "and", "of", "to", "that", "is", "was", "with")
ENGLISH_SHARE = 0.1
# Each of these options changes what a word is.
OTHER_WORDS = ("keep_case", "stopwords", "stem", "ngram", "word_rules")


@cache
def reference() -> dict[str, Any]:
    """What corpora/make_reference.py measured on 99 English novels."""
    return json.loads((BUNDLE / "eltec.json").read_bytes())


def standing_of(corpus: Corpus, mtld: float | None, settings: Settings) -> Standing | None:
    """Only for English running text that was counted and fitted as the novels were."""
    order = corpus.order
    if not (order and _is_treated_like_the_novels(corpus, settings) and _is_english(corpus)):
        return None
    novels = reference()
    lengths = [int(length) for length in novels["rho"] if int(length) <= order.tokens]
    if not lengths:
        return None

    tokens = max(lengths)
    estimate = windows.at_length(order, tokens, settings)
    assert estimate is not None
    rho = _rank(estimate.mean, novels["rho"][str(tokens)])
    measures = {"rho": rho, "types": _rank(estimate.types, novels["types"][str(tokens)])}
    if mtld is not None:  # it does not move with length, so it needs no windows
        measures["mtld"] = _rank(mtld, novels["richness"]["mtld"])

    above = [rank.above for rank in measures.values()]
    is_unsure = mtld is None or decisions.could_be_usual(rho.theirs, estimate.interval, tokens)
    return Standing(
        tokens=tokens,
        rho=rho.value,
        interval=estimate.interval,
        above=rho.above,
        novels=len(rho.theirs),
        measures=measures,
        place=decisions.place_among(len(rho.theirs), above, is_unsure=is_unsure),
        is_rough=decisions.is_rough(tokens),
        their_rho=rho.theirs,
        their_richness=novels["richness"],
    )


def _rank(value: float, theirs: Sequence[float]) -> Rank:
    above = len([figure for figure in theirs if figure < value])
    return Rank(value=value, above=above, theirs=tuple(theirs))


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
