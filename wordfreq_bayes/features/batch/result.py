"""What `batch` finds."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ...report.records import document

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False, eq=False)
class BatchRecord:
    rows: list[dict[str, Any]]  # those of summary.csv, in the order of the sources
    reused: int
    equal_tokens: int | None
    equal_method: str | None
    items: str
    settings: dict[str, Any]
    warnings: tuple[str, ...]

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
        keys = (
            "ok",
            "failed",
            "reused",
            "equal_tokens",
            "equal_method",
            "items",
            "rows",
            "settings",
        )
        return document({key: getattr(self, key) for key in keys}, self.warnings)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each source, with the columns of summary.csv."""
        import pandas as pd

        frame = pd.DataFrame(self.rows)
        frame["warnings"] = frame["warnings"].map(" ".join)
        for name in ("tokens", "types"):
            # Whole numbers stay whole beside a failed row's gap, and beyond 64 bits.
            values = [row[name] for row in self.rows]
            fits = max(filter(None, values), default=0) < 2**63
            frame[name] = pd.Series(values, dtype="Int64" if fits else object)
        estimates = frame.filter(
            regex="(mean|lower|upper|mle)$|^(se|ttr|hapax_share|mattr|mtld|hdd|yule_k)$"
        ).columns
        return frame.astype(dict.fromkeys(estimates, float))
