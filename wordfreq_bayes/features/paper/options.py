"""The options of `reproduce`."""

from dataclasses import dataclass

from ...options import SWITCH, option
from ..common.options import Seeded

PARTS = ("table1", "table2", "table3", "figures")


@dataclass(frozen=True, kw_only=True)
class PaperOptions(Seeded):
    quick: bool = option(False, SWITCH, "Use short chains and few samples, for a look in seconds.")
