"""What is asked about groups of texts, and whether their metadata can answer it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import pandas as pd

from ...errors import UsageError, WordfreqError, quoted
from ...sources.choice.metadata import Metadata, Record, is_empty
from ...sources.tables.columns import Columns
from ..common.design import Design, build
from ..common.formula import Formula, no_such_column, spelt_in_formula

TRIED_FIRST = 200  # documents


@dataclass(frozen=True)
class Question:
    by: str | None
    formula: Formula
    author: str | None  # the column whose texts are not independent

    @classmethod
    def of(cls, by: str | None, formula: str | None, author: str | None = None) -> "Question":
        # Either would end the quoted name too soon or too late, and the rest would be run as code.
        if by and formula is None and ("`" in by or by.endswith("\\")):
            raise UsageError(f"--by cannot take {quoted(by)}, for its ` or \\. Rename the column.")
        parsed = Formula(f"~ `{by}`" if formula is None else formula, one_sided=True)
        if by and by not in parsed.right.names:
            raise UsageError(f"The formula must have the --by column, `{by}`, among its terms.")
        if author and parsed.group not in (None, author):
            raise UsageError(
                f"The formula has (1 | {parsed.group}), and there can be only one such term. "
                "Leave it out, or --author."
            )
        if author in parsed.right.names:
            raise UsageError(
                f"'{author}' is among the columns that are compared, so it cannot be the author "
                "too. Leave out --author."
            )
        return cls(by, parsed, author or parsed.group)

    @property
    def as_formula(self) -> str:
        if self.author and not self.formula.group:
            return f"{self.formula.text} + (1 | {spelt_in_formula(self.author)})"
        return self.formula.text

    @property
    def wanted(self) -> list[str]:
        """The columns that it names."""
        columns = sorted(self.formula.required)
        if self.author:
            columns.append(self.author)
        return columns

    def require_columns(self, records: Iterable[Record], table: Metadata) -> list[str]:
        """Those that are known once all that it names are. ``records`` is read no further."""
        available = dict.fromkeys(table.columns)
        remaining = iter(records)
        while lacking := [column for column in self.wanted if column not in available]:
            record = next(remaining, None)
            if record is None and not available:
                raise UsageError(
                    "--by and --formula need --metadata, --names, or a table of documents."
                )
            if record is None:
                raise no_such_column(table.shown, lacking[0], list(available))
            available |= dict.fromkeys(record)
        return list(available)

    def try_on(self, documents: Iterator[tuple[str, Record]], table: Metadata) -> None:
        """Raises if the documents make no model. The first few may be enough to tell."""
        records = dict(islice(documents, TRIED_FIRST))
        try:
            self.unplaced(records, table)
        except WordfreqError:
            self.unplaced(records | dict(documents), table)

    def unplaced(self, records: Mapping[str, Record], table: Metadata) -> dict[str, str]:
        """The texts that have no place in the model, and why. Raises if the rest make no model."""
        self.require_columns(records.values(), table)
        available = list(dict.fromkeys(name for record in records.values() for name in record))
        needed = self.formula.columns(available, table.shown)
        gaps = {name: gap for name, record in records.items() if (gap := _gap_in(record, needed))}
        placed = {name: record for name, record in records.items() if name not in gaps}
        if not placed:
            raise WordfreqError(
                f"{table.shown}: no text has all of {', '.join(needed)}. Fill them in."
            )
        self.design(placed, table)
        return gaps

    def design(self, records: Mapping[str, Record], table: Metadata) -> Design:
        frame = pd.DataFrame(list(records.values()), [repr(name) for name in records], dtype=object)
        columns = Columns(frame, table.shown, decimal=table.decimal, delimiter=table.delimiter)
        return build(columns, self.formula)


def _gap_in(record: Record, columns: Sequence[str]) -> str | None:
    """Why a text cannot be placed in the model, if it cannot."""
    if not record:
        return "The metadata has no row for it."
    for column in columns:
        if not record.get(column):
            return f"Its cell in '{column}' is empty."
        if is_empty(record, column):
            return (
                f"Its cell in '{column}' is empty ('{record[column]}' stands for a gap; rename it "
                "if it is a group)."
            )
    return None
