"""Runs of words as the things to count, made from the order of the single words."""

import numpy as np

from ....corpus import Passage
from ....errors import NoTextError, WordfreqError
from .texts import NO_TOKEN, Texts

RARE = " "  # stands for any run that is too rare to be named


def require_order(texts: Texts, needed_for: str) -> None:
    if len(texts.running) < len(texts.entries):
        raise WordfreqError(
            f"A word list has no order, which {needed_for} needs. Give the texts themselves."
        )
    if texts.order.grain > 1:
        raise WordfreqError(
            f"A novel's bundled counts have no order, which {needed_for} needs. Run with a "
            "network, or put its text in the --corpora folder."
        )


def in_runs(texts: Texts, size: int, min_count: int) -> Texts:
    """Each token stands for the run that it opens."""
    require_order(texts, "--ngram")
    starts = np.flatnonzero(texts.opens_a_run(size))
    if not starts.size:
        raise NoTextError(f"The texts hold no run of {size} words. Lower --ngram.")
    runs = texts.numbers[starts].astype(np.int64)
    for offset in range(1, size):
        longer = runs * len(texts.words) + texts.numbers[starts + offset]
        _, runs = np.unique(longer, return_inverse=True)

    named = np.flatnonzero(np.bincount(runs) >= min_count)
    example = np.zeros(runs.max() + 1, np.intp)
    example[runs] = starts
    spelt = np.array(texts.words, object)[texts.numbers[example[named, None] + np.arange(size)]]
    words = [NO_TOKEN, RARE, *map(" ".join, spelt)]

    number_of_run = np.full(len(example), words.index(RARE), np.uint32)
    number_of_run[named] = np.arange(len(words) - len(named), len(words))
    tokens = np.full(len(texts.numbers), words.index(NO_TOKEN), np.uint32)
    tokens[starts] = number_of_run[runs]
    return texts.counted_as(Passage(words, tokens), {})
