"""What `batch` finds."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ...report.records import document
from ...report.section import Report
from ...sources.choice.sieve import Subset
from ..common.result import Presented
from .options import BatchOptions
from .sections import describe

if TYPE_CHECKING:
    import pandas as pd

SIZES = ("tokens", "types")
ESTIMATES = ("mean", "lower", "upper", "mle", "se")
AT_EQUAL_LENGTH = ("equal_mean", "equal_lower", "equal_upper")
RICHNESS = ("ttr", "hapax_share", "mattr", "mtld", "hdd", "yule_k")


@dataclass(frozen=True, repr=False, eq=False)
class Batch(Presented):
    """The result of `batch`. Its JSON has the same names for all but ``can_rank``.

    Attributes
    ----------
    rows
        A dict for each source, with the columns of summary.csv.
    reused
        How many rows an earlier run had finished.
    equal_tokens, equal_method
        At what length and how the ``equal_`` columns compare the texts; None without them.
    items
        What was counted, such as "words".
    can_rank
        Whether the figures rank the sources themselves, and not partly their lengths.
    subset
        With ``where``: those conditions, and that they ``kept`` so many ``of`` so many.
    settings, warnings
        How the sources were fitted, and what is doubtful about the batch as a whole.

    Examples
    --------
    >>> result = wb.batch(["moby-dick", "no-such-file.txt"])
    >>> result.ok, result.failed
    (1, 1)
    """

    rows: list[dict[str, Any]]  # those of summary.csv, in the order of the sources
    reused: int
    equal_tokens: int | None
    equal_method: str | None
    items: str
    can_rank: bool
    settings: dict[str, Any]
    warnings: tuple[str, ...]
    subset: Subset | None = None

    _declared = BatchOptions

    @property
    def ok(self) -> int:
        """How many sources were analysed."""
        return sum(row["status"] == "ok" for row in self.rows)

    @property
    def failed(self) -> int:
        """How many could not be. Each has its ``reason`` in its row."""
        return len(self.rows) - self.ok

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        content = {
            "ok": self.ok,
            "failed": self.failed,
            "reused": self.reused,
            "equal_tokens": self.equal_tokens,
            "equal_method": self.equal_method,
            "items": self.items,
            "rows": self.rows,
            "subset": self.subset,
            "settings": self.settings,
        }
        return document(content, self.warnings)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each source, with the columns of summary.csv."""
        import pandas as pd

        frame = pd.DataFrame(self.rows)
        frame["warnings"] = frame["warnings"].map(" ".join)
        for name in SIZES:
            # Whole numbers stay whole beside a failed row's gap, and beyond 64 bits.
            values = [row[name] for row in self.rows]
            fit_in_64_bits = all(value is None or value < 2**63 for value in values)
            frame[name] = pd.Series(values, dtype="Int64" if fit_in_64_bits else object)
        figures = [name for name in (*ESTIMATES, *AT_EQUAL_LENGTH, *RICHNESS) if name in frame]
        return frame.astype(dict.fromkeys(figures, float))

    def _describe(self) -> Report:
        return describe(self)
