"""What texts are compared on: the method, the common length, and what that can tell."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from statistics import median_low
from typing import NamedTuple

from ...errors import WordfreqError
from ...stats.text.richness import MATTR_WINDOW
from ...stats.text.windows import FEWEST_TOKENS

# Long enough to tell novels apart, and short enough that a novella has several windows.
USUAL_TOKENS = 10_000
# ρ falls by about 0.05 for each doubling of a novel, which is several times its uncertainty.
VERY_DIFFERENT_LENGTHS = 1.5

# From the lengths of the texts to the one at which they are compared.
LengthRule = Callable[[Collection[int]], int]


class Basis(NamedTuple):
    method: str  # "windows", "thinning" or "whole"; in what is asked for, also "auto"
    tokens: int | None  # None for whole samples; in what is asked for, to leave it open
    measure: str = "rho"
    window: int = MATTR_WINDOW
    companions: tuple[str, ...] = ()  # further measures, which only windows give
    for_pairs: bool = False  # whether those need their errors, which take six times as long


@dataclass(frozen=True)
class Size:
    """As much of a source as the plan needs."""

    tokens: int
    has_order: bool
    items: str


def plan(sizes: Mapping[str, Size], asked: Basis, usual_length: LengthRule) -> Basis:
    """What was asked for, with whatever was left open filled in to suit these sources."""
    method = _method_for(sizes, asked)
    if method == "whole":
        return Basis("whole", None)
    lengths = [size.tokens for size in sizes.values()]
    tokens = asked.tokens or usual_length(lengths)
    if asked.measure == "mattr" and tokens < asked.window:
        raise WordfreqError(
            f"The texts are compared at {tokens:,} tokens, which is less than MATTR's window of "
            f"{asked.window:,}. Lower --window, or raise --tokens."
        )
    return asked._replace(method=method, tokens=tokens)


def _method_for(sizes: Mapping[str, Size], asked: Basis) -> str:
    method = asked.method if asked.measure == "rho" else "windows"
    unordered = [name for name, size in sizes.items() if not size.has_order]
    if method == "windows" and unordered:
        raise WordfreqError(
            f"Windows need the running text, and {unordered[0]} has only counts. "
            "Bring its text, or leave out --method and --measure."
        )
    if method != "auto":
        return method
    if not unordered:
        return "windows"
    of_words = any(size.has_order or size.items == "words" for size in sizes.values())
    return "thinning" if of_words or asked.tokens else "whole"


def shortest_usual(lengths: Collection[int]) -> int:
    """The shortest length, but for those so far below the median that they would spoil all."""
    long_enough = [length for length in lengths if length >= FEWEST_TOKENS]
    if len(long_enough) > 1:
        lengths = long_enough
    least = min(median_low(lengths) / 4, USUAL_TOKENS)
    return min(length for length in lengths if length >= least)


def length_for_a_corpus(lengths: Collection[int]) -> int:
    return min(shortest_usual(lengths), USUAL_TOKENS)


def too_few_tokens(length: int, tokens: int) -> str:
    noun = "token" if length == 1 else "tokens"
    return f"It has only {length:,} {noun}, fewer than {tokens:,}."


def are_unequal(lengths: Collection[int]) -> bool:
    return bool(lengths) and max(lengths) > VERY_DIFFERENT_LENGTHS * min(lengths)


def can_tell(basis: Basis, lengths: Collection[int], items: str) -> bool:
    """Whether a difference that the method finds would be one of the sources themselves."""
    if basis.method == "windows":
        return (basis.tokens or 0) >= FEWEST_TOKENS
    if basis.method == "whole" and items != "words":
        return True
    return not are_unequal(lengths)


def counted(items: Collection[str]) -> str:
    """What several sources count. A list that does not say goes with those that do."""
    named = set(items) - {"items"}
    if "words" in named or not items:
        return "words"
    return named.pop() if len(named) == 1 else "items"


def method_warnings(basis: Basis, lengths: Collection[int], items: str) -> list[str]:
    if basis.method == "thinning" and items != "words":
        return [
            f"Thinning is for words. Drawn from counts of independent {items}, it raises ρ for no "
            "real reason. Leave out --tokens, or if these are words, say --items words."
        ]
    if can_tell(basis, lengths, items):
        return []
    if basis.method == "windows":
        return [f"Windows of under {FEWEST_TOKENS} tokens are too short to tell texts apart."]
    bias = "Thinning favours the longer list" if basis.tokens else "ρ falls as a text grows"
    return [
        f"{bias}, so no difference is called clear where the lengths differ by more than half. "
        "Running texts can be compared fairly, by windows."
    ]
