"""Sentences that the questions about words share."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from ....report.numbers import NOTHING, number, significant, some_of
from .evidence import Unit
from .texts import STRETCHES

_UNITS = {"author": "authors", "text": "texts", "stretch": "stretches"}
SOURCES_NAMED = 5


def as_span(span: tuple[float, float]) -> str:
    """Of a column of metadata. A year has no comma, and a few months show as its fractions."""
    first, last = span
    decimals = 0 if last - first >= 10 else 2
    return "–".join(f"{round(end, decimals):g}" if abs(end) >= 1 else f"{end:.3g}" for end in span)


def of_stretches(names: Sequence[str]) -> str:
    return (
        f"A text that stands alone is cut into stretches. So this is about {some_of(names, 3)} "
        "as written, and not about an author or a genre."
    )


def as_rate(per_million: float) -> str:
    if per_million >= 100 or per_million < 0.001:
        return number(per_million, 0)
    return significant(per_million, 2)


def as_evidence(units: int | None, unit: Unit | None) -> str:
    return f"{units:,} {_UNITS[unit]}" if unit else NOTHING


def how_read(sources: Sequence[Mapping[str, Any]], between: str = " ") -> str:
    named = sources[:SOURCES_NAMED]
    return between.join(f"{each['name']} was read as {each['read_as']}." for each in named)


def of_the_rate(units: Collection[Unit | None], author: str | None) -> str:
    """For a paragraph of methods."""
    kinds = {
        "author": f"the texts of one {author}",
        "text": "a text",
        "stretch": f"one of {STRETCHES} continuous stretches of a text that stood alone",
    }
    used = [described for unit, described in kinds.items() if unit in units]
    return (
        f"The unit of evidence was {' or '.join(used)}. A rate is the mean over the units, each "
        "weighted by its length up to the median length."
    )
