"""Numbers and lists as they are written for a reader."""

import math
from collections.abc import Sequence

NOTHING = "–"


def decimals_for(uncertainty: float) -> int:
    """Enough decimals to show one or two digits of a standard deviation."""
    return min(max(math.ceil(-math.log10(uncertainty / 3)), 0), 12) if uncertainty > 0 else 3


def number(value: float | None, decimals: int = 3) -> str:
    if value is None or not math.isfinite(value):
        return NOTHING
    return (f"{value:z,.{decimals}f}" if abs(value) < 1e15 else f"{value:.3g}").replace("-", "−")


def significant(value: float | None, digits: int = 3) -> str:
    if not value or not math.isfinite(value):
        return number(value, 0)
    if abs(value) < 1e-6:
        return f"{value:.1e}".replace("-", "−")
    return number(value, max(digits - 1 - math.floor(math.log10(abs(value))), 0))


def span(interval: Sequence[float], decimals: int = 3) -> str:
    return f"{number(interval[0], decimals)} to {number(interval[1], decimals)}"


def percent(share: float | None, decimals: int = 1) -> str:
    return NOTHING if share is None else f"{100 * share:.{decimals}f}%"


def p_value(p: float | None) -> str:
    return NOTHING if p is None else "< 0.001" if p < 0.001 else f"{p:.{3 if p < 0.1 else 2}f}"


def listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def some_of(names: Sequence[str], most: int = 5) -> str:
    rest = [f"{len(names) - most:,} more"] if names[most:] else []
    return listed([*names[:most], *rest])
