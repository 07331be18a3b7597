"""A grid as counts: every number checked, and every row accounted for."""

import re
import unicodedata
from collections import Counter, deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import chain, pairwise
from typing import Any

from ... import limits
from ...counts import Spectrum, WordCounts, checked_already
from ...errors import NoTextError, WordfreqError, quoted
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
    data, tally = layout.data, _Tally(layout, list(layout.doubts(options)))

    @cache
    def decimal_in(index: int) -> str | None:
        """Any row may hold the clue, so this reads the table again."""
        cells = dict.fromkeys(cell for block in layout.blocks() for cell in block.column(index))
        return _decimal_of(list(cells), data.delimiter)

    decimal = options.decimal or decimal_in
    for block, following in pairwise(chain(layout.blocks(), [None])):
        assert block
        counts, sizes = column_of_counts(block, layout.count, decimal), None
        if layout.size is not None:
            sizes = column_of_counts(block, layout.size, decimal, "class size")
        if not following and is_total_row(block, counts, tally.rows, tally.total):
            tally.warnings.append(total_row_warning(block))
            counts.pop()
        if counts:
            tally.add(block, counts, sizes)
    result, rows = tally.result(), (data.lines[0], tally.ends[-1][0])

    roles = {"counts": layout.count, "names": layout.label, "class sizes": layout.size}
    columns = {role: layout.column_name(at) for role, at in roles.items() if at is not None}
    described = [f"{role} in {column}" for role, column in columns.items()]
    if layout.kind == "one count a line" and not layout.names:
        described = []
    read_as = ", ".join([layout.kind, f"rows {rows[0]:,}–{rows[1]:,}", *described])
    record = {"rows": rows, "columns": columns}
    return CountTable(grid.name, result, layout.of_words, read_as, record, tuple(tally.warnings))


@dataclass
class _Tally:
    """The blocks of a table so far."""

    layout: Layout
    warnings: list[str]
    named: dict[str, int] = field(default_factory=dict)
    classes: Counter[int] = field(default_factory=Counter)  # how many items have each count
    rows: int = 0
    total: int = 0
    ends: list[tuple[int, int]] = field(default_factory=list)  # the first and last line and count
    repeats: int = 0
    first_repeated: str = ""

    def add(self, block: Grid, counts: list[int], sizes: list[int] | None) -> None:
        self.rows, self.total = self.rows + len(counts), self.total + sum(counts)
        first = self.ends[0] if self.ends else (block.lines[0], counts[0])
        self.ends = [first, (block.lines[len(counts) - 1], counts[-1])]
        if sizes is None:
            self.classes.update(counts)
        else:
            for count, size in zip(counts, sizes, strict=False):
                self.classes[count] += size
        if self.layout.label is not None:
            self._add_names(block, block.column(self.layout.label, len(counts)), counts)

    def _add_names(self, block: Grid, names: list[str], counts: list[int]) -> None:
        named, together = self.named, "\n".join(["", *names])
        if block.delimiter in (",", ";") and "\n'" in together:
            names = [
                name[1:] if name[:1] == "'" and _GUARDED.match(name) else name for name in names
            ]
        if not unicodedata.is_normalized("NFC", together):
            names = [unicodedata.normalize("NFC", name) for name in names]
        # Finding a name among millions is the slow step, so it is done once, and undone if need be.
        before = len(named)
        deque(map(named.setdefault, names, counts), maxlen=0)
        if len(named) - before < len(names) or not (all(counts) and all(names)):
            while len(named) > before:
                named.popitem()
            self._add_singly(block, names, counts)
        if len(named) > limits.NAMED_ITEMS:
            raise WordfreqError(
                f"{block.name} names over {limits.NAMED_ITEMS:,} items, which is the limit. "
                "Say --word-column none to read the counts alone."
            )

    def _add_singly(self, block: Grid, names: list[str], counts: list[int]) -> None:
        for name, count, line in zip(names, counts, block.lines, strict=False):
            if not name and block.delimiter == UNIQ:
                self.warnings.append(
                    f"{block.name}, row {line} counts empty lines, and was left out."
                )
            elif name in self.named and count:
                self.repeats, self.first_repeated = self.repeats + 1, self.first_repeated or name
                self.named[name] += count
            elif count:
                self.named[name or f"(row {line})"] = count

    def result(self) -> WordCounts | Spectrum:
        layout, name, classes = self.layout, self.layout.data.name, self.classes
        if not any(count and size for count, size in classes.items()):
            raise NoTextError(f"{name} has no count above zero. Check that it is the right file.")
        self.warnings += [
            f"{name}, row {line} equals the sum of the others. If it is a total, remove it."
            for line, count in self.ends
            if layout.label is not None and self.rows >= 5 and 2 * count == self.total
        ]
        if zeros := classes[0]:
            self.warnings.append(
                f"{name}: left out {zeros:,} with a count of zero; the model starts at 1."
            )
        if (layout.announced_types or 0) > self.rows:
            self.warnings.append(
                f"{name} lists {self.rows:,} of its {layout.announced_types:,} words. "
                f"Fit the part that is whole with --min-count {min(classes) + 1}."
            )
        if self.repeats:
            self.warnings.append(
                f"{name}: {self.repeats:,} of the rows name an item twice, such as "
                f"{quoted(self.first_repeated)}. Their counts were summed."
            )
        spectrum = Spectrum(list(classes), list(classes.values()))
        if layout.label is None:
            return spectrum
        is_of_each_row = spectrum.types == len(self.named) and layout.size is None
        return checked_already(self.named, spectrum if is_of_each_row else None)


def _decimal_of(cells: list[str], delimiter: str | None) -> str | None:
    if known := evident_decimal(cells):
        return known
    # 3.000 beside 12.000 is a matter of format; 3.000 beside 12 may well be three thousand.
    if all(cell.endswith(".000") for cell in cells):
        return "point"
    return "comma" if delimiter == ";" and all(c.endswith(",000") for c in cells) else None


def column_of_counts(
    data: Grid, index: int, decimal: str | Callable[[int], str | None] | None, what: str = "count"
) -> list[int]:
    """``decimal`` is the mark, or finds it for a column; if None, these cells decide."""
    cells = data.column(index)
    distinct = set(cells)  # few, since most counts are small
    digits = "".join(distinct)
    if digits.isascii() and digits.isdigit() and all(0 < len(cell) < 16 for cell in distinct):
        return list(map(dict(zip(distinct, map(int, distinct), strict=True)).__getitem__, cells))
    known = decimal(index) if callable(decimal) else decimal or _decimal_of(cells, data.delimiter)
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


def is_total_row(
    data: Grid, counts: Sequence[float], rows_above: int = 0, total_above: int = 0
) -> bool:
    """Whether the last row is called a total, and is the sum of the others."""
    called_so = any(_TOTAL.fullmatch(cell) for cell in data.rows[-1])
    is_sum = counts[-1] == total_above + sum(counts[:-1])
    return called_so and rows_above + len(counts) > 2 and is_sum


def total_row_warning(data: Grid) -> str:
    return f"{data.name}, row {data.lines[-1]} is the total of the others, and was left out."
