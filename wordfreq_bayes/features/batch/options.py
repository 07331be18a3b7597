"""The options of `batch`."""

from dataclasses import dataclass
from importlib.util import find_spec

from ...errors import UsageError
from ...options import SWITCH, one_of, option, text, whole_number
from ..common.options import ManyTextsOptions, SamplerOptions


@dataclass(frozen=True, kw_only=True)
class BatchOptions(ManyTextsOptions, SamplerOptions):
    each: str = option(
        "file",
        one_of("file", "document"),
        "What a row is. A document is a row of a table of texts, a file in an archive, or the "
        "like, and brings its metadata.",
    )
    tokens: int | None = option(
        None,
        whole_number(1),
        "Give each text's ρ at this length too. Without it only a batch of up to 50 texts gets "
        "that figure, at the length of the shortest, leaving out any far shorter than the rest.",
    )
    author: str = option("", text("WORDS"), "Add Gutenberg's books by this author.")
    pages: bool | None = option(
        None,
        SWITCH,
        "Run the sampler and the checks, and write a report, for each text. By default only the "
        "five novels get that.",
    )
    parquet: bool = option(False, SWITCH, "Write summary.parquet too.")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.each == "document" and self.pages:
            raise UsageError("--pages writes a report for each file. Leave it out, or --each.")
        if self.parquet and not find_spec("pyarrow"):
            raise UsageError(
                "--parquet needs pyarrow. Install this package with the extra [parquet]."
            )
