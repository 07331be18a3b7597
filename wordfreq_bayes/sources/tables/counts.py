"""A grid as counts: every number checked, and every row accounted for."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import compress
from typing import Any, NamedTuple

from ... import limits
from ...counts import Spectrum, WordCounts, checked_already
from ...errors import NoTextError, WordfreqError, quoted
from ..options import ReadOptions
from .grid import UNIQ, Grid
from .headers import NO_COLUMN, column_label
from .layout import ONE_COUNT_A_LINE, Layout, find_layout
from .numbers import MISSING, evident_decimal, parse
from .occurrences import Occurrences, find_occurrences

_TOTAL = re.compile(r"(?i)(grand )?(totals?|sum|all|summe|gesamt\w*|totaal|totale)\b.{0,12}")
# The apostrophe that keeps a spreadsheet from running a word such as =1+1 as a formula.
_GUARDED = re.compile(r"'+[=+\-@]")
EXACT_DIGITS = 15  # a float holds any whole number of this length
# In a shorter table, a row may be the sum of the others by chance.
FEWEST_ROWS_WITH_A_TOTAL = 5


@dataclass(frozen=True)
class CountTable:
    name: str
    data: Mapping[str, int] | Spectrum  # a spectrum where the items have no names
    of_words: bool
    read_as: str
    record: dict[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()


def read_counts(grid: Grid, options: ReadOptions) -> CountTable:
    if options.count_column == NO_COLUMN and (rows := find_occurrences(grid, options.word_column)):
        return _read_occurrences(rows)
    layout = find_layout(grid, options)
    tally = _Tally(layout, warnings=list(layout.doubts(options)))

    @cache
    def decimal_in(index: int) -> str | None:
        """Any row may hold the clue, so this reads the table again."""
        cells = {cell for block in layout.blocks() for cell in block.column(index)}
        return _decimal_of(list(cells), grid.delimiter)

    decimal = options.decimal or decimal_in
    for block, is_last in _marking_the_last(tally.less_blanks(layout.blocks())):
        counts = column_of_counts(block, layout.count, decimal)
        sizes = None
        if layout.size is not None:
            sizes = column_of_counts(block, layout.size, decimal, "class size")
        if is_last and is_total_row(block, counts, tally.rows, tally.total):
            tally.warnings.append(total_row_warning(block))
            counts.pop()
        if counts:
            tally.add(block, counts, sizes)

    data = tally.result()
    first_line, last_line = (end.line for end in tally.ends)
    columns = layout.columns_by_role()
    described = [layout.kind, f"rows {first_line:,}–{last_line:,}"]
    if layout.kind != ONE_COUNT_A_LINE or layout.names:
        described += [f"{role} in {column}" for role, column in columns.items()]
    return CountTable(
        name=grid.name,
        data=data,
        of_words=layout.of_words,
        read_as=", ".join(described),
        record={"rows": (first_line, last_line), "columns": columns},
        warnings=(*tally.warnings, *tally.closing_warnings()),
    )


def _read_occurrences(table: Occurrences) -> CountTable:
    name = table.data.name
    counts: Counter[str] = Counter()
    for block in table.data.blocks():
        block.require_width(table.item + 1, table.width)
        counts.update(_column_of_names(block, table.item))
        _require_few_enough(name, counts, "Bring the counts alone, or their spectrum.")
    column = column_label(table.names, table.item)
    blanks = counts.pop("", 0)
    if not counts:
        raise NoTextError(f"{name} has nothing in {column}. Name the items with --word-column.")
    first_line = table.data.lines[0]
    last_line = block.lines[-1]
    last_name = block.column(table.item)[-1]
    return CountTable(
        name=name,
        data=checked_already(dict(counts), None),
        of_words=table.of_words,
        read_as=(
            f"one token or sighting a row, rows {first_line:,}–{last_line:,}, names in {column}"
        ),
        record={"rows": (first_line, last_line), "columns": {"names": column}},
        warnings=tuple(_doubts_of_occurrences(table, counts, blanks, last_name)),
    )


def _doubts_of_occurrences(
    table: Occurrences, counts: Counter[str], blanks: int, last: str
) -> Iterator[str]:
    data = table.data
    if blanks:
        yield f"{data.name}: left out {blanks:,} of the rows, which name no item."
    if missing := counts["NA"]:
        yield (
            f"{data.name}: 'NA' was counted as an item, in {missing:,} of the rows. If it marks a "
            "missing name, leave those cells blank."
        )
    if not table.names and counts[data.column(table.item, 1)[0]] == 1:
        yield (
            f"{data.name}, row {data.lines[0]} was counted, but may be a title or header. "
            "If it is a header, give that name to --word-column."
        )
    if counts[last] == 1 and _TOTAL.fullmatch(last):
        yield f"{data.name}: {quoted(last)} was counted as an item. If it is a total, remove it."
    spellings: dict[str, str] = {}
    for name in counts:
        plain = unicodedata.normalize("NFKC", name).casefold().removesuffix(".")
        if (twin := spellings.setdefault(plain, name)) != name:
            yield (
                f"{data.name}: names such as {quoted(twin)} and {quoted(name)} were kept apart. "
                "Spell them alike, or name their column with --text-column to read it as text."
            )
            break


def _require_few_enough(table: str, items: Mapping[str, int], way_out: str) -> None:
    if len(items) > limits.NAMED_ITEMS:
        raise WordfreqError(
            f"{table} names over {limits.NAMED_ITEMS:,} items, which is the limit. {way_out}"
        )


def _marking_the_last(blocks: Iterable[Grid]) -> Iterator[tuple[Grid, bool]]:
    remaining = iter(blocks)
    block = next(remaining, None)
    while block:
        following = next(remaining, None)
        yield block, following is None
        block = following


class _CountedRow(NamedTuple):
    line: int
    value: int


@dataclass
class _Tally:
    """The blocks of a table so far."""

    layout: Layout
    warnings: list[str]
    named: dict[str, int] = field(default_factory=dict)
    classes: Counter[int] = field(default_factory=Counter)  # how many items have each count
    rows: int = 0
    total: int = 0
    ends: tuple[_CountedRow, ...] = ()  # the first row and the last, where a total may stand
    repeats: int = 0
    first_repeated: str = ""
    blanks: int = 0
    first_blank: int = 0  # its line

    def less_blanks(self, blocks: Iterable[Grid]) -> Iterator[Grid]:
        """Exports leave a count of zero blank. A row that lacks the cell stays, as a fault."""
        index = self.layout.count
        for block in blocks:
            if self.layout.size is not None or all(block.column(index)):
                yield block
                continue
            is_kept = [row[index : index + 1] != [""] for row in block.rows]
            if not all(is_kept):
                self.blanks += is_kept.count(False)
                self.first_blank = self.first_blank or block.lines[is_kept.index(False)]
            if rows := list(compress(block.rows, is_kept)):
                yield replace(block, rows=rows, lines=list(compress(block.lines, is_kept)))

    def add(self, block: Grid, counts: list[int], sizes: list[int] | None) -> None:
        """Add as many of the block's rows as there are ``counts``."""
        self.rows += len(counts)
        self.total += sum(counts)
        first = self.ends[0] if self.ends else _CountedRow(block.lines[0], counts[0])
        last = _CountedRow(block.lines[len(counts) - 1], counts[-1])
        self.ends = (first, last)
        if sizes is None:
            self.classes.update(counts)
        else:
            for count, size in zip(counts, sizes, strict=False):
                self.classes[count] += size
        if self.layout.label is not None:
            self._add_names(block, _column_of_names(block, self.layout.label), counts)

    def _add_names(self, block: Grid, names: list[str], counts: list[int]) -> None:
        if not (all(names) and all(counts) and _added_if_all_new(self.named, names, counts)):
            for name, count, line in zip(names, counts, block.lines, strict=False):
                self._add_name(name, count, line)
        _require_few_enough(
            block.name, self.named, "Say --word-column none to read the counts alone."
        )

    def _add_name(self, name: str, count: int, line: int) -> None:
        table = self.layout.data
        if not name and table.delimiter == UNIQ:
            self.warnings.append(f"{table.name}, row {line} counts empty lines, and was left out.")
        elif count and name in self.named:
            self.named[name] += count
            self.repeats += 1
            self.first_repeated = self.first_repeated or name
        elif count:
            self.named[name or f"(row {line})"] = count

    def result(self) -> WordCounts | Spectrum:
        if not any(count and size for count, size in self.classes.items()):
            raise NoTextError(
                f"{self.layout.data.name} has no count above zero. Check that it is the right file."
            )
        spectrum = Spectrum(list(self.classes), list(self.classes.values()))
        if self.layout.label is None:
            return spectrum
        # Rows that were summed or left out make the spectrum of the rows useless.
        is_spectrum_of_names = spectrum.types == len(self.named)
        return checked_already(self.named, spectrum if is_spectrum_of_names else None)

    def closing_warnings(self) -> Iterator[str]:
        name = self.layout.data.name
        if self.layout.label is not None and self.rows >= FEWEST_ROWS_WITH_A_TOTAL:
            for end in self.ends:
                if 2 * end.value == self.total:
                    yield (
                        f"{name}, row {end.line} equals the sum of the others. "
                        "If it is a total, remove it."
                    )
        if zeros := self.classes[0]:
            yield f"{name}: left out {zeros:,} with a count of zero; the model starts at 1."
        if self.blanks:
            yield (
                f"{name}: left out {self.blanks:,} with a blank count, the first in row "
                f"{self.first_blank:,}."
            )
        if self.layout.announced_types > self.rows:
            yield (
                f"{name} lists {self.rows:,} of its {self.layout.announced_types:,} words. "
                f"Fit the part that is whole with --min-count {min(self.classes) + 1}."
            )
        if self.repeats:
            yield (
                f"{name}: {self.repeats:,} of the rows name an item twice, such as "
                f"{quoted(self.first_repeated)}. Their counts were summed."
            )


def _added_if_all_new(named: dict[str, int], names: list[str], counts: list[int]) -> bool:
    """Finding a name among millions is the slow step, so it is done once, and undone if need be."""
    before = len(named)
    list(map(named.setdefault, names, counts))
    if len(named) == before + len(counts):
        return True
    while len(named) > before:
        named.popitem()
    return False


def _column_of_names(block: Grid, index: int) -> list[str]:
    names = block.column(index)
    # One look at all the names spares most blocks a look at each.
    together = "\n" + "\n".join(names)
    if block.delimiter in (",", ";") and "\n'" in together:
        names = [name[1:] if _GUARDED.match(name) else name for name in names]
    if not unicodedata.is_normalized("NFC", together):
        names = [unicodedata.normalize("NFC", name) for name in names]
    return names


def _decimal_of(cells: list[str], delimiter: str | None) -> str | None:
    if evident := evident_decimal(cells):
        return evident
    # 3.000 beside 12.000 is a matter of format; 3.000 beside 12 may well be three thousand.
    if all(cell.endswith(".000") for cell in cells):
        return "point"
    if delimiter == ";" and all(cell.endswith(",000") for cell in cells):
        return "comma"
    return None


def column_of_counts(
    data: Grid, index: int, decimal: str | Callable[[int], str | None] | None, what: str = "count"
) -> list[int]:
    """``decimal`` is the mark, or finds it for a column; if None, these cells decide."""
    cells = data.column(index)
    distinct = dict.fromkeys(cells)  # few, since most counts are small
    counts = {cell: int(cell) for cell in distinct if _is_plain_count(cell)}
    if unusual := [cell for cell in distinct if cell not in counts]:
        mark = decimal(index) if callable(decimal) else decimal
        if decimal is None:
            mark = _decimal_of(cells, data.delimiter)
        for cell in unusual:
            number = parse(cell, mark or "point")
            if flaw := _flaw_of_count(cell, number, is_mark_known=mark is not None):
                raise data.fault(cells.index(cell), f"the {what} {flaw}")
            counts[cell] = int(number or 0)
    return list(map(counts.__getitem__, cells))


def _is_plain_count(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) <= EXACT_DIGITS


def _flaw_of_count(cell: str, number: float | None, is_mark_known: bool) -> str | None:
    """What keeps a cell from being a count, worded to follow "the count"."""
    if number is None and cell.lower() in MISSING:
        return "is missing. Fill it in or remove the row."
    if number is None:
        return f"{quoted(cell)} is not a number. Correct or remove it."
    if not is_mark_known and re.fullmatch(r"\d+\.\d{3}", cell) and parse(cell, "comma") is not None:
        return (
            f"{cell} is a fraction, unless the point marks thousands. "
            "If it does, say --decimal comma."
        )
    if number > limits.COUNT:
        return f"is over the limit of {limits.COUNT:g}. Correct it."
    if number < 0 or number % 1 != 0:
        kind = "negative" if number < 0 else "fractional"
        shown = quoted(cell.removesuffix("e0"))  # `cell_text` adds that to a typed number
        return f"{shown} is {kind}. Use raw counts: 1, 2, 3 and so on."
    return None


def is_total_row(
    data: Grid, counts: Sequence[float], rows_above: int = 0, total_above: int = 0
) -> bool:
    """Whether the last row is called a total, and is the sum of at least two others."""
    is_called_so = any(_TOTAL.fullmatch(cell) for cell in data.rows[-1])
    is_sum = counts[-1] == total_above + sum(counts[:-1])
    return is_called_so and is_sum and rows_above + len(counts) > 2


def total_row_warning(data: Grid) -> str:
    return f"{data.name}, row {data.lines[-1]} is the total of the others, and was left out."
