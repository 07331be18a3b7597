"""Numbers and lists as they are written for a reader."""

import math
from collections.abc import Sequence

NOTHING = "–"
MINUS = "−"
MOST_DECIMALS = 12
# Beyond these sizes a number is written with an exponent.
HUGE = 1e15
TINY = 1e-6


def decimals_for(uncertainty: float) -> int:
    """Enough decimals to show one or two digits of a standard deviation."""
    if uncertainty > 0:
        decimals = math.ceil(-math.log10(uncertainty / 3))
        return min(max(decimals, 0), MOST_DECIMALS)
    return 3


def number(value: float | None, decimals: int = 3) -> str:
    if value is None or not math.isfinite(value):
        return NOTHING
    text = f"{value:z,.{decimals}f}" if abs(value) < HUGE else f"{value:.3g}"
    return text.replace("-", MINUS)


def significant(value: float | None, digits: int = 3) -> str:
    if not value or not math.isfinite(value):
        return number(value, 0)
    if abs(value) < TINY:
        return f"{value:.1e}".replace("-", MINUS)
    exponent = math.floor(math.log10(abs(value)))
    return number(value, max(digits - 1 - exponent, 0))


def span(interval: Sequence[float], decimals: int = 3) -> str:
    return f"{number(interval[0], decimals)} to {number(interval[1], decimals)}"


def percent(share: float | None, decimals: int = 1) -> str:
    if share is None:
        return NOTHING
    if 0 < 100 * share < 10**-decimals:
        return f"{significant(100 * share, 2)}%"
    return f"{100 * share:.{decimals}f}%"


def p_value(p: float | None) -> str:
    if p is None:
        return NOTHING
    if p < 0.001:
        return "< 0.001"
    if p < 0.1:
        return f"{p:.3f}"
    return f"{p:.2f}"


def listed(names: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} and {names[-1]}"


def some_of(names: Sequence[str], most: int = 5) -> str:
    """Such as "a, b and 7 more"."""
    if len(names) <= most:
        return listed(names)
    return listed([*names[:most], f"{len(names) - most:,} more"])
