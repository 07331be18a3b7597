"""A grid as counts: every number checked, and every row accounted for."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ... import limits
from ...counts import Spectrum
from ...errors import NoTextError, quoted
from ..options import ReadOptions
from .grid import UNIQ, Grid
from .layout import Layout, find_layout
from .numbers import MISSING, evident_decimal, parse

_TOTAL = re.compile(r"(?i)(grand )?(totals?|sum|all|summe|gesamt\w*|totaal|totale)\b.{0,12}")
# The apostrophe that keeps a spreadsheet from running a word such as =1+1 as a formula.
_GUARDED = re.compile(r"'+[=+\-@]")


@dataclass(frozen=True)
class CountTable:
    name: str
    data: Mapping[str, int] | Spectrum  # a spectrum where the items have no names
    of_words: bool
    read_as: str
    record: dict[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()


def read_counts(grid: Grid, options: ReadOptions) -> CountTable:
    layout = find_layout(grid, options)
    data, warnings = layout.data, list(layout.doubts(options))
    counts = column_of_counts(data, layout.count, options.decimal)
    if is_total_row(data, counts):
        warnings.append(total_row_warning(data))
        counts.pop()
    elif layout.label is not None and len(counts) >= 5:
        warnings += [
            f"{data.name}, row {data.lines[at]} equals the sum of the others. If it is a total, "
            "remove it."
            for at in (0, -1)
            if 2 * counts[at] == sum(counts)
        ]
    sizes = [1] * len(counts)
    if layout.size is not None:
        sizes = column_of_counts(data, layout.size, options.decimal, "class size")[: len(counts)]
    pairs = list(zip(counts, sizes, strict=True))
    if not any(count and size for count, size in pairs):
        raise NoTextError(f"{grid.name} has no count above zero. Check that it is the right file.")
    if zeros := sum(size for count, size in pairs if count == 0):
        warnings.append(
            f"{grid.name}: left out {zeros:,} with a count of zero; the model starts at 1."
        )
    if (layout.announced_types or 0) > len(counts):
        warnings.append(
            f"{grid.name} lists {len(counts):,} of its {layout.announced_types:,} words. "
            f"Fit the part that is whole with --min-count {min(counts) + 1}."
        )
    result = Spectrum(counts, sizes) if layout.label is None else _by_name(layout, counts, warnings)

    rows = data.lines[0], data.lines[len(counts) - 1]
    roles = {"counts": layout.count, "names": layout.label, "class sizes": layout.size}
    columns = {role: layout.column_name(at) for role, at in roles.items() if at is not None}
    described = [f"{role} in {column}" for role, column in columns.items()]
    if layout.kind == "one count a line" and not layout.names:
        described = []
    read_as = ", ".join([layout.kind, f"rows {rows[0]:,}–{rows[1]:,}", *described])
    record = {"rows": rows, "columns": columns}
    return CountTable(grid.name, result, layout.of_words, read_as, record, tuple(warnings))


def column_of_counts(data: Grid, index: int, decimal: str | None, what: str = "count") -> list[int]:
    cells = data.column(index)
    known = decimal or evident_decimal(cells)
    # 3.000 beside 12.000 is a matter of format; 3.000 beside 12 may well be three thousand.
    if not known and all(cell.endswith(".000") for cell in cells):
        known = "point"
    elif not known and data.delimiter == ";" and all(cell.endswith(",000") for cell in cells):
        known = "comma"

    counts = []
    for at, cell in enumerate(cells):
        if cell.isascii() and cell.isdigit() and len(cell) < 16:
            counts.append(int(cell))
            continue
        number = parse(cell, known or "point")
        if number is None and cell.lower() in MISSING:
            raise data.fault(at, f"the {what} is missing. Fill it in or remove the row.")
        if number is None:
            raise data.fault(
                at, f"the {what} {quoted(cell)} is not a number. Correct or remove it."
            )
        if not known and re.fullmatch(r"\d+\.\d{3}", cell) and parse(cell, "comma") is not None:
            raise data.fault(
                at,
                f"the {what} {cell} is a fraction, unless the point marks thousands. "
                "If it does, say --decimal comma.",
            )
        if number > limits.COUNT:
            raise data.fault(at, f"the {what} is over the limit of {limits.COUNT:g}. Correct it.")
        if number < 0 or number % 1:
            wrong = "negative" if number < 0 else "fractional"
            shown = quoted(cell.removesuffix("e0"))
            raise data.fault(
                at, f"the {what} {shown} is {wrong}. Use raw counts: 1, 2, 3 and so on."
            )
        counts.append(int(number))
    return counts


def is_total_row(data: Grid, counts: Sequence[float]) -> bool:
    """Whether the last row is called a total, and is the sum of the others."""
    called_so = any(_TOTAL.fullmatch(cell) for cell in data.rows[-1])
    return called_so and len(counts) > 2 and counts[-1] == sum(counts[:-1])


def total_row_warning(data: Grid) -> str:
    return f"{data.name}, row {data.lines[-1]} is the total of the others, and was left out."


def _by_name(layout: Layout, counts: list[int], warnings: list[str]) -> dict[str, int]:
    assert layout.label is not None
    data = layout.data
    totals: Counter[str] = Counter()
    repeated = []
    for name, count, line in zip(data.column(layout.label), counts, data.lines, strict=False):
        if not name and data.delimiter == UNIQ:
            warnings.append(f"{data.name}, row {line} counts empty lines, and was left out.")
            continue
        if _GUARDED.match(name) and data.delimiter in (",", ";"):
            name = name[1:]
        name = unicodedata.normalize("NFC", name) or f"(row {line})"
        if count:
            repeated += [name] * (name in totals)
            totals[name] += count
    if repeated:
        warnings.append(
            f"{data.name}: {len(repeated):,} of the rows name an item twice, such as "
            f"{quoted(repeated[0])}. Their counts were summed."
        )
    return totals
