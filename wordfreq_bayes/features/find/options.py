"""The options of `find`."""

from dataclasses import dataclass

from ...options import one_of, option, whole_number
from ..common.options import GroupOptions


@dataclass(frozen=True, kw_only=True)
class FindOptions(GroupOptions):
    context: int = option(8, whole_number(0, 200), "How many words to show on each side.")
    sort: str | None = option(
        None,
        one_of("left", "right"),
        "Sort the lines by the words on that side. By default they are in the order of the texts.",
    )
    limit: int = option(
        10_000, whole_number(0), "The most lines to keep, spread evenly over all; 0 for no limit."
    )
