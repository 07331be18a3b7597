"""What a worker does: one item to one row. A row depends on nothing but its item and the job."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from .... import __version__
from ....errors import WordfreqError, WriteError, first_line
from ....settings import Settings
from ....sources.options import ReadOptions
from .selection import Item

# Raise it with any change that gives some source other counts or estimates. A resumed batch
# then computes its older rows again.
METHOD = 2


@dataclass(frozen=True)
class Row:
    source: str  # the item's key
    found: dict[str, Any] | None  # in JSON's own types; None if the item failed
    reason: str = ""
    # What computed it.
    version: str = __version__
    method: int = METHOD


def failed(item: Item, reason: str) -> Row:
    return Row(item.key, None, reason.encode(errors="replace").decode())


@dataclass(frozen=True)
class Job(ABC):
    table: ClassVar[str]  # where the state keeps its rows

    options: ReadOptions
    settings: Settings

    @abstractmethod
    def find(self, item: Item) -> dict[str, Any]: ...

    def deciding(self) -> dict[str, Any]:
        """The settings that can change a row."""
        settings, reading = self.settings, self.options.choices()
        return {"prior": settings.prior, "min_count": settings.min_count, "reading": reading}

    def place(self, item: Item) -> str:
        """Where it writes files for the item, if anywhere."""
        return ""

    def is_done(self, item: Item, found: dict[str, Any]) -> bool:
        """Whether what an earlier run found, with the same file and settings, still serves."""
        return True

    def __call__(self, items: Sequence[Item]) -> list[Row]:
        return [self._row(item) for item in items]

    def _row(self, item: Item) -> Row:
        try:
            return Row(item.key, self.find(item), "", __version__, METHOD)
        except WriteError:
            raise
        except WordfreqError as error:
            return failed(item, error.message)
        except Exception as error:  # even a fault of ours must not stop the other items
            return failed(item, f"Unexpected {type(error).__name__}: {first_line(error)}.")
