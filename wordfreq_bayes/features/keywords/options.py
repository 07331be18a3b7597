"""The options of `keywords`."""

from dataclasses import dataclass

from ...errors import UsageError
from ...options import Kind, option
from ...settings import require_type
from ..common.options import LEAST_COUNT, GroupOptions


def _level(flag: str, given: object) -> str:
    require_type(flag, given, str | int, "the name of a group")
    return str(given)


_LEVEL = Kind(str | int, _level, metavar="LEVEL")


@dataclass(frozen=True, kw_only=True)
class KeywordOptions(GroupOptions):
    target: str | None = option(
        None, _LEVEL, "Set this group against the rest. By default each group has its turn."
    )
    against: str | None = option(None, _LEVEL, "Set the target against this group alone.")
    min_count: int = option(10, LEAST_COUNT, "Test the words that occur so often in all.")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.against is not None and self.target is None:
            raise UsageError("--against needs a group to set against it. Add --target.")
