"""The options of `compare`."""

from dataclasses import dataclass

from ...errors import UsageError
from ...options import one_of, option, text, whole_number
from ..common.options import FitOptions, ManyTextsOptions


@dataclass(frozen=True, kw_only=True)
class CompareOptions(ManyTextsOptions, FitOptions):
    tokens: int | None = option(
        None,
        whole_number(1),
        "The common length. Shorter texts are left out. By default it is the shortest text's, "
        "and in a corpus 10,000 if the texts allow it.",
    )
    method: str = option(
        "auto",
        one_of("auto", "windows", "thinning", "whole"),
        "Windows of running text, thinning of word lists, or whole samples of other counts.",
    )
    measure: str = option(
        "rho",
        one_of("rho", "types", "mattr", "mtld", "hdd", "yule-k"),
        "The measure that leads the answer. All but rho need running texts.",
    )
    by: str | None = option(
        None,
        text("COLUMN"),
        "Compare the groups in this column of the metadata. A column of numbers gives a trend.",
    )
    author: str | None = option(
        None,
        text("COLUMN"),
        "Texts with the same value in this column are not independent. It stands for (1 | COLUMN).",
    )
    formula: str | None = option(
        None,
        text("FORMULA"),
        "The model for the groups, such as '~ period + (1 | author)'. It is run as Python code.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.measure != "rho" and self.method not in ("auto", "windows"):
            raise UsageError("That --measure has an interval only by windows. Leave out --method.")
        if self.measure != "rho" and self.min_count > 1:
            raise UsageError("--min-count is for ρ alone. Leave it out, or --measure.")
        if self.author and not (self.by or self.formula):
            raise UsageError("--author matters only when groups are compared. Add --by.")
        if self.tokens and self.method == "whole":
            raise UsageError("Whole samples have no common length. Leave out --tokens or --method.")
