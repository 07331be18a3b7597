"""Warnings that differ only in a name or in their figures, said once."""

import re
from collections.abc import Iterable, Sequence

from .numbers import listed

MOST_LINES = 12
# Fewer warnings than this are as quickly read in full.
FEWEST_REPEATS = 3
NAMES_SHOWN = 3
MOST_NAME_WORDS = 10
# Warnings of one kind end with at least so many of the same words.
ENDING_WORDS = 2

_FIGURE_OR_QUOTATION = re.compile(r"\d+(?:[.,]\d+)*|\B'[^']*'\B")

Words = tuple[str, ...]


def said_once(warnings: Iterable[str], most_lines: int = MOST_LINES) -> list[str]:
    """A line for each kind of warning, in order, and one that counts those beyond the limit."""
    kinds: dict[Words, list[str]] = {}
    unsaid = 0
    for warning in dict.fromkeys(warnings):
        shape = _shape(warning)
        kind = next((known for known in kinds if _are_alike(known, shape)), shape)
        # The limit also keeps the time in proportion to the number of warnings.
        if kind in kinds or len(kinds) < most_lines:
            kinds.setdefault(kind, []).append(warning)
        else:
            unsaid += 1

    lines: list[str] = []
    for alike in kinds.values():
        if len(lines) >= most_lines:
            unsaid += len(alike)
        elif len(alike) < FEWEST_REPEATS:
            lines += alike
        else:
            lines.append(_one_line_for(alike))
    if unsaid:
        lines.append(f"The JSON has {unsaid:,} more.")
    return lines


def _shape(warning: str) -> Words:
    return tuple(_FIGURE_OR_QUOTATION.sub("#", warning).split())


def _are_alike(one: Words, other: Words) -> bool:
    """Whether the two differ in no more than one early stretch, which could be a name."""
    if one[-ENDING_WORDS:] != other[-ENDING_WORDS:]:
        return False
    if one == other:
        return True
    start = _shared_start([one, other])
    ending = _shared_ending([one[start:], other[start:]])
    name = one[start : len(one) - ending]
    other_name = other[start : len(other) - ending]
    return (
        start < ending
        and _could_be_a_name(name)
        and _could_be_a_name(other_name)
        and set(name).isdisjoint(other_name)
    )


def _could_be_a_name(words: Words) -> bool:
    return len(words) <= MOST_NAME_WORDS and ": " not in " ".join(words)


def _shared_start(sentences: Sequence[Words]) -> int:
    for place, words in enumerate(zip(*sentences, strict=False)):
        if len(set(words)) > 1:
            return place
    return min(map(len, sentences))


def _shared_ending(sentences: Sequence[Words]) -> int:
    return _shared_start([words[::-1] for words in sentences])


def _one_line_for(alike: Sequence[str]) -> str:
    first = alike[0]
    others = len(alike) - 1
    names = _names_in(alike[: NAMES_SHOWN + 1])[1:]
    if not names:
        return f"{first} The JSON has {others:,} more like this."
    if others > len(names):
        names.append(f"{others - len(names):,} more")
    return f"{first} There are similar warnings for {listed(names)}."


def _names_in(alike: Sequence[str]) -> list[str]:
    """What each warning is about. There are no names if only their figures differ."""
    sentences = [tuple(warning.split()) for warning in alike]
    start = _shared_start(sentences)
    ending = _shared_ending([_shape(warning) for warning in alike])
    names = []
    for warning, words in zip(alike, sentences, strict=True):
        stop = max(len(_shape(warning)) - ending, start + 1)
        name = " ".join(words[start:stop])
        if name.endswith(":"):  # all before a colon is the name, as in "row 12:"
            name = " ".join(words[:stop])
        elif start > 0 and not any(map(str.isalpha, name)):
            return []
        names.append(name.rstrip(":;,"))
    return names
