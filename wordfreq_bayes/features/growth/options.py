"""The options of `growth`."""

from dataclasses import dataclass

from ...options import option, several, whole_number
from ..common.options import Seeded


@dataclass(frozen=True, kw_only=True)
class GrowthOptions(Seeded):
    at: tuple[int, ...] | None = option(
        None,
        several(whole_number(1)),
        "Forecast for this total length in tokens; by default for 2, 4 and 10 times the source's.",
    )
    next: int | None = option(
        None, whole_number(1), "The length in tokens of a new work by the same author."
    )
    documents: int | None = option(
        None,
        whole_number(1),
        "How many separate texts the source holds; by default one for each file or row.",
    )
