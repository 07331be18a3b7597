"""Whether ρ, the vocabulary's size and MTLD tell one story. Only then is anything called richer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from .answers import Difference

RICHNESS = ("rho", "types", "mtld")

Verdict = Literal["agree", "disagree", "partly", "none"]


@dataclass(frozen=True)
class Agreement:
    """The measures' word on ``a`` against ``b``: two texts, two groups, or a trend's two ends."""

    verdict: Verdict
    a: str
    b: str
    higher: tuple[str, ...]  # the measures that are clearly higher in a
    lower: tuple[str, ...]
    unclear: tuple[str, ...]
    richer: str | None  # a or b, if all three measures were taken and agree
    pairs: int
    opposed_pairs: int  # in which one measure is clearly higher and another clearly lower
    chosen_by: str  # the measure in which a and b are furthest apart


def agreement_of(contrasts: Mapping[str, Sequence[Difference]]) -> Agreement | None:
    """Each measure has a difference for the same pairs. None if there is nothing to set beside."""
    by_pair = [
        dict(zip(contrasts, differences, strict=True))
        for differences in zip(*contrasts.values(), strict=False)
    ]
    can_tell = all(each.clear is not None for pair in by_pair for each in pair.values())
    if len(contrasts) < 2 or not by_pair or not can_tell:
        return None

    leading = _leading_measure(by_pair)
    telling = max(by_pair, key=lambda pair: (bool(pair[leading].clear), abs(pair[leading].mean)))
    higher = _clear_in(telling, sign=1)
    lower = _clear_in(telling, sign=-1)
    unclear = tuple(name for name, difference in telling.items() if not difference.clear)
    verdict = _verdict(higher, lower, unclear)
    first, *_ = telling.values()
    richer = None
    if verdict == "agree" and set(telling) == set(RICHNESS):
        richer = first.a if higher else first.b
    opposed = [pair for pair in by_pair if _clear_in(pair, sign=1) and _clear_in(pair, sign=-1)]
    return Agreement(
        verdict=verdict,
        a=first.a,
        b=first.b,
        higher=higher,
        lower=lower,
        unclear=unclear,
        richer=richer,
        pairs=len(by_pair),
        opposed_pairs=len(opposed),
        chosen_by=leading,
    )


def _leading_measure(by_pair: Sequence[Mapping[str, Difference]]) -> str:
    """The first that has a clear gap, or else the first."""
    measures = list(by_pair[0])
    clear = [name for name in measures if any(pair[name].clear for pair in by_pair)]
    return (clear or measures)[0]


def _clear_in(pair: Mapping[str, Difference], sign: int) -> tuple[str, ...]:
    return tuple(name for name, each in pair.items() if each.clear and each.mean * sign > 0)


def _verdict(higher: Sequence[str], lower: Sequence[str], unclear: Sequence[str]) -> Verdict:
    if higher and lower:
        return "disagree"
    if not higher and not lower:
        return "none"
    return "partly" if unclear else "agree"
