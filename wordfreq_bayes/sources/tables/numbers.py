"""Numbers as people write them: 1234, 1,234, 1 234, 12.0, 1.2E+3 and 1.234,5."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

MISSING = frozenset([
    "", "na", "n/a", "nan", "null", "none", "<na>", "-", "--", "—", "?", ".", "#n/a", "#value!",
    "#div/0!", "#ref!", "#num!", "#name?", "#null!",
])  # fmt: skip


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    groups = rf"[1-9]\d{{0,2}}(?:[{grouping} '’]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}"
    return re.compile(
        rf"(?a)[-+]?(?:(?:{groups}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?"
    )


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
_WIDE_SIGNS = str.maketrans("−－．，", "--.,")
_TO_PYTHON = {"point": str.maketrans("", "", ", '’"), "comma": str.maketrans(",", ".", ". '’")}


def parse(cell: str, decimal: str = "point") -> float | None:
    """The number in ``cell``, given which mark is the decimal one; None if there is none."""
    if not cell.isascii():
        # Full-width and other scripts' digits, no-break spaces and the true minus sign.
        plain = (str(unicodedata.decimal(c, " " if c.isspace() else c)) for c in cell)
        cell = "".join(plain).translate(_WIDE_SIGNS)
    if not _PATTERNS[decimal].fullmatch(cell) or (decimal == "comma" and cell.count(",") > 1):
        return None
    return float(cell.translate(_TO_PYTHON[decimal]))


def is_number(cell: str) -> bool:
    return cell.isdecimal() or parse(cell) is not None or parse(cell, "comma") is not None


def mostly_numbers(cells: Iterable[str]) -> bool:
    present = [cell for cell in cells if cell.lower() not in MISSING]
    return 2 * sum(map(is_number, present)) > len(present)


def evident_decimal(cells: Iterable[str]) -> str | None:
    """The decimal mark, if more cells are numbers by one convention than by the other."""
    if "".join(cells := list(cells)).isdigit():
        return None
    marked = (cell for cell in cells if "," in cell or "." in cell)
    lead = sum((parse(cell) is not None) - (parse(cell, "comma") is not None) for cell in marked)
    return "point" if lead > 0 else "comma" if lead < 0 else None


def looks_like_a_tally(values: Sequence[float], times: Sequence[float]) -> bool:
    """Whether numbers that name the rows are small counts, and the higher ones the rarer."""
    are_counts = len(set(values)) == len(values) > 2 and all(v >= 0 and v % 1 == 0 for v in values)
    # A long tally has gaps, and a long numbering of rows has none.
    if not are_counts or min(values) > 5 or max(values) - min(values) < len(values) > 200:
        return False
    ordered = [n for _, n in sorted(zip(values, times, strict=True))]
    half = len(ordered) // 2
    return max(ordered[:3]) == max(ordered) and sum(ordered[:half]) > 2 * sum(ordered[-half:])


def cell_text(value: object) -> str:
    """A typed value of a spreadsheet or of JSON, as a cell that reads back to the same."""
    if isinstance(value, float):
        # With an exponent, 1.234 cannot be taken for a thousand and more.
        exponent = "e0" if re.fullmatch(r"-?\d{1,3}\.\d{3}", repr(value)) else ""
        return str(int(value)) if value.is_integer() else f"{value!r}{exponent}"
    if isinstance(value, bool):
        return str(value).lower()  # a spreadsheet turns the words "true" and "false" into these
    return "" if value is None else str(value).strip()
