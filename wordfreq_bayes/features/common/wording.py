"""Words that several features use of their sources."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...counts import Spectrum
from ...report.numbers import number, some_of, span
from ...sources.choice.sieve import Subset
from .basis import are_unequal

_FIGURE_AND_INTERVAL = {
    "windows": (
        "Each text's figure is the average over continuous windows of that length",
        ", and its interval comes from how much the text varies",
    ),
    "thinning": (
        "With no order to go by, the longer lists were thinned by drawing at random. That favours "
        "the longer list, because its draws span more subjects",
        "",
    ),
    "whole": ("Each is taken whole", ", and its interval holds given the model"),
}


class Nouns(NamedTuple):
    source: str
    total: str
    distinct: str
    higher_rho: str


def nouns(items: str) -> Nouns:
    if items == "words":
        leaning = "A higher ρ means a vocabulary that leans more towards rare words."
        return Nouns("text", "Tokens", "Types", leaning)
    leaning = "A higher ρ means counts that lean more towards small values."
    return Nouns("sample", "Total count", items.capitalize(), leaning)


def of_the_method(method: str, items: str, in_groups: bool = False) -> str:
    """Where texts are ``in_groups``, the intervals that a reader sees are not their own."""
    figure, interval = _FIGURE_AND_INTERVAL[method]
    sentence = f"{figure}{interval}."
    if in_groups:
        sentence = (
            f"{figure}. The interval of a group or a trend comes from how much the "
            f"{nouns(items).source}s differ from one another."
        )
    if method == "whole" and items == "items":
        return f"{sentence} If the counts are of words, say --items words."
    return sentence


def of_no_repeats(names: Sequence[str]) -> str:
    return (
        f"No word is repeated in {some_of(names, 3)}. The MTLD of such a text is given as its "
        "length, which is only a lower bound: it may rank low though it is among the most varied."
    )


def of_the_cut(min_count: int) -> str:
    if min_count == 1:
        return ""
    return (
        f"Only counts of {min_count:,} or more were fitted, and the types are those. An equal "
        "length and the measures of richness take in the lower counts too."
    )


def differing_lengths(lengths: Sequence[int], advice: str = "") -> str | None:
    """What a table must say when it sets texts of very different length side by side."""
    if not are_unequal(lengths):
        return None
    return (
        f"These texts run from {span((min(lengths), max(lengths)), 0)} tokens. ρ falls as a text "
        f"grows, so their whole-text values partly rank them by length. {advice}"
    ).strip()


def titles_of(by_name: Mapping[str, str]) -> dict[str, str]:
    """A text goes by its name if it has no title, or shares it, as the speakers of a play do."""
    times = Counter(by_name.values())
    return {name: title if title and times[title] == 1 else name for name, title in by_name.items()}


def of_the_subset(subset: Subset | None) -> str:
    if subset is None:
        return ""
    conditions = " and ".join(subset.where)
    return f"Only those with {conditions} were taken: {subset.kept:,} of {subset.of:,}."


def distinct(items: str) -> str:
    """Words may be types or tokens, so they need the adjective. Other items do not."""
    return "distinct words" if items == "words" else items


def size(spectrum: Spectrum, items: str, min_count: int = 1) -> str:
    types = f"{number(spectrum.types, 0)} {distinct(items)}"
    if min_count > 1:
        types += f" with a count of at least {min_count:,}"
    tokens = number(spectrum.tokens, 0)
    if items == "words":
        return f"{types}, {tokens} tokens"
    return f"{types}, whose counts add up to {tokens}"


def capitalised(sentence: str) -> str:
    """A Greek letter stays small."""
    return sentence[0].upper() + sentence[1:] if sentence[0].isascii() else sentence
