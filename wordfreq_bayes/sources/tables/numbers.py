"""Numbers as people write them: 1234, 1,234, 1 234, 12.0, 1.2E+3 and 1.234,5."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import pairwise

_MISSING_MARKS = "na n/a nan null none <na> - -- — ? ."
_SPREADSHEET_ERRORS = "#n/a #value! #div/0! #ref! #num! #name? #null!"
MISSING = frozenset(["", *_MISSING_MARKS.split(), *_SPREADSHEET_ERRORS.split()])
# Among the levels of a factor, "none" and "-" are as likely to be meant as to be missing.
MISSING_LEVELS = MISSING - {"none", "null", "-", "--", "—", "?", "."}
# A longer run of whole numbers with no gap is a numbering of rows, since a tally would have gaps.
LONGEST_TALLY_WITHOUT_GAPS = 200


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    in_thousands = rf"[1-9]\d{{0,2}}(?:[{grouping} '’]\d{{3}})+"
    in_lakhs = r"[1-9]\d?(?:,\d\d)+,\d{3}"
    whole_part = rf"(?:{in_thousands}|{in_lakhs}|\d+)"
    digits = rf"(?:{whole_part}(?:[{decimal}]\d*)?|[{decimal}]\d+)"
    return re.compile(rf"[-+]?{digits}(?:[eE][-+]?\d+)?", re.ASCII)


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
_LETTER = re.compile(r"[^\W\d_eE]")
_WIDE_SIGNS = str.maketrans("−－．，", "--.,")
_TO_PYTHON = {"point": str.maketrans("", "", ", '’"), "comma": str.maketrans(",", ".", ". '’")}


def parse(cell: str, decimal: str = "point") -> float | None:
    """The number in ``cell``, given which mark is the decimal one; None if there is none."""
    if not cell.isascii():
        if _LETTER.search(cell):
            return None
        cell = "".join(map(_in_ascii, cell)).translate(_WIDE_SIGNS)
    if not _PATTERNS[decimal].fullmatch(cell):
        return None
    if decimal == "comma" and cell.count(",") > 1:
        return None
    return float(cell.translate(_TO_PYTHON[decimal]))


def _in_ascii(character: str) -> str:
    """Any script's digit as 0 to 9, and any space as the plain one."""
    if character.isspace():
        return " "
    return str(unicodedata.decimal(character, character))


def is_number(cell: str) -> bool:
    return cell.isdecimal() or parse(cell) is not None or parse(cell, "comma") is not None


def mostly_numbers(cells: Iterable[str]) -> bool:
    present = [cell for cell in cells if cell.lower() not in MISSING]
    numbers = [cell for cell in present if is_number(cell)]
    return len(numbers) > len(present) / 2


def evident_decimal(cells: Iterable[str]) -> str | None:
    """The decimal mark, if more cells are numbers by one convention than by the other."""
    marked = [cell for cell in cells if "," in cell or "." in cell]
    by_point = sum(1 for cell in marked if parse(cell, "point") is not None)
    by_comma = sum(1 for cell in marked if parse(cell, "comma") is not None)
    if by_point == by_comma:
        return None
    return "point" if by_point > by_comma else "comma"


def is_numbering(cells: Sequence[str], fewest: int = 5) -> bool:
    """Whether the cells mostly go up by one, as ranks and the numbers of lines and verses do."""
    numbers = [parse(cell) for cell in cells]
    steps = [b - a for a, b in pairwise(numbers) if a is not None and b is not None]
    return len(steps) >= fewest - 1 and steps.count(1) >= 0.8 * len(steps)


def looks_like_a_tally(values: Sequence[float], times: Sequence[float]) -> bool:
    """Whether numbers that name the rows are small counts, and the higher ones the rarer."""
    if len(values) < 3 or len(set(values)) < len(values):
        return False
    if not all(value >= 0 and value % 1 == 0 for value in values) or min(values) > 5:
        return False
    has_gaps = max(values) - min(values) >= len(values)
    if not has_gaps and len(values) > LONGEST_TALLY_WITHOUT_GAPS:
        return False
    ordered = [count for _, count in sorted(zip(values, times, strict=True))]
    half = len(ordered) // 2
    peaks_early = max(ordered[:3]) == max(ordered)
    falls_off = sum(ordered[:half]) > 2 * sum(ordered[-half:])
    return peaks_early and falls_off


def cell_text(value: object) -> str:
    """A typed value of a spreadsheet or of JSON, as a cell that reads back to the same."""
    if isinstance(value, float):
        if value.is_integer():
            return str(int(value))
        if re.fullmatch(r"-?\d{1,3}\.\d{3}", repr(value)):
            return f"{value!r}e0"  # so that 1.234 cannot be taken for a thousand and more
        return repr(value)
    if isinstance(value, bool):
        return str(value).lower()  # a spreadsheet turns the words "true" and "false" into these
    return "" if value is None else str(value).strip()
