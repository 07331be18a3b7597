"""The leading words of each group, and a few lines of each from that group's texts."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..common.words.lines import Concordance, evenly
from ..common.words.texts import Places
from .result import Change, Example, Group, Word

LEADING_IN_ALL = 24
FEWEST_OF_A_GROUP = 3
LINES_OF_A_WORD = 3


def leading(groups: Sequence[Group], words: Sequence[Word | Change]) -> dict[str, list[Any]]:
    """``words`` come best first."""
    most = max(LEADING_IN_ALL // len(groups), FEWEST_OF_A_GROUP)
    leaders: dict[str, list[Any]] = {group.name: [] for group in groups}
    for word in words:
        if len(leaders[word.group]) < most:
            leaders[word.group].append(word)
    return leaders


def examples(
    leaders: Mapping[str, Sequence[Word | Change]],
    groups: Mapping[str, Places],
    concordance: Concordance,
    ngram: int,
) -> Iterator[Example]:
    texts = concordance.texts
    number_of = {word: number for number, word in enumerate(texts.words)}
    is_leading = np.zeros(len(texts.words), bool)
    is_leading[[number_of[each.word] for words in leaders.values() for each in words]] = True
    tokens = np.flatnonzero(is_leading[texts.numbers])
    tokens = tokens[concordance.is_written(tokens)]
    places = texts.texts_at(tokens)
    for name, words in leaders.items():
        own = tokens[np.isin(places, groups[name])] if name in groups else tokens
        own_numbers = texts.numbers[own]
        for each in words:
            chosen = evenly(own[own_numbers == number_of[each.word]], LINES_OF_A_WORD)
            if chosen.size:
                lines = concordance.lines(chosen, np.full(len(chosen), ngram))
                yield Example(each.word, name, tuple(lines))
