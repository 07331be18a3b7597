"""The options of `count`."""

from dataclasses import dataclass
from typing import Any

from ...errors import UsageError
from ...options import SWITCH, TABLE, Options, one_of, option, text


@dataclass(frozen=True, kw_only=True)
class CountOptions(Options):
    dispersion: bool = option(
        False, SWITCH, "Add each word's rate a million, how many texts have it, and Gries' DP."
    )
    by: str | None = option(None, text("COLUMN"), "Count each group of this column by itself.")
    each: str | None = option(None, one_of("document"), "Count each document by itself.")
    coverage: Any = option(
        None,
        TABLE,
        "Say how much of the text this word list covers. In Python it may be a list of words.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.by and self.each:
            raise UsageError("--by and --each both part the texts. Leave out one of them.")
        if self.dispersion and self.each:
            raise UsageError("--dispersion tells how words spread over texts. Leave out --each.")
        if self.dispersion and self.coverage is not None:
            raise UsageError("--coverage gives no table of words. Leave out --dispersion.")

    @property
    def is_plain(self) -> bool:
        """Whether the counts of the whole are all that is asked for."""
        return not (self.dispersion or self.by or self.each) and self.coverage is None
