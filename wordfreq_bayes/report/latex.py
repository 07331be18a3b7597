"""A table in LaTeX that fits the text width of a plain article. Users' text stays text.

Widths are counted in digits of the type in use, unless their names say points.
"""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

LINE_POINTS = 345
GAP_POINTS = 8  # between columns
DIGIT_POINTS = {"normalsize": 5.0, "small": 4.63, "footnotesize": 4.25, "scriptsize": 3.99}
LETTER_WIDTH = 1.15
NARROW_SAVES = 0.38  # for a character such as i
WIDE_ADDS = 0.55  # for a character such as W
NARROWEST_TEXT = 14  # characters
LONGEST_UNBROKEN_WORD = 12
ROWS_ON_A_PAGE = 30

_ESCAPES = {character: "\\" + character for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    '"': "''",
    "ρ": r"$\rho$",
    "β": r"$\beta$",
    "μ": r"$\mu$",
    "σ": r"$\sigma$",
    "₀": "$_0$",
    "₁": "$_1$",
    "₂": "$_2$",
    "−": "$-$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
}
_ENGINE = "% Some letters here need LuaLaTeX or XeLaTeX, with fontspec and a font that has them."
_BEYOND_PDFLATEX = re.compile("[^ -~¡£§©°¿À-ÏÑ-Ýß-ïñ-ýÿĆ-ďĚěĞğİıĹ-ľŁ-ňŐ-ťŮ-űŹ-ž–—‘’“”…]")


@dataclass
class _Column:
    name: str
    is_text: bool
    full_width: float  # at which no cell is wrapped
    width: float

    @property
    def wraps(self) -> bool:
        return self.width < self.full_width

    @property
    def side(self) -> str:
        return "l" if self.is_text else "r"

    def specification(self, size: str) -> str:
        if self.wraps:
            return f"p{{{self.width * DIGIT_POINTS[size]:.0f}pt}}"
        return self.side

    def heading(self) -> str:
        """The name, with its words stacked if it is wider than the column."""
        letters = max(int(self.width / LETTER_WIDTH), 1)
        lines = textwrap.wrap(self.name, letters, break_long_words=False, break_on_hyphens=False)
        if len(lines) < 2 or _width(self.name) <= self.width:
            return _escaped(self.name)
        stack = r"\\".join(rf"\strut {_escaped(line)}" for line in lines)
        return rf"\shortstack[{self.side}]{{{stack}}}"

    def cell(self, text: str) -> str:
        if self.wraps:
            return r"\raggedright " + " ".join(map(_breakable, text.split()))
        return _escaped(text)


def table(header: Sequence[str], rows: Sequence[Sequence[str]], text_columns: int) -> str:
    columns = [
        _narrow_column(name, [row[index] for row in rows], is_text=index < text_columns)
        for index, name in enumerate(header)
    ]
    size, gap_points = _fit_to_line(columns)
    headings = " & ".join(column.heading() for column in columns)
    body = [" & ".join(map(_Column.cell, columns, row)) for row in rows]
    specifications = "".join(column.specification(size) for column in columns)

    opening = rf"{{\{size}\setlength{{\tabcolsep}}{{{gap_points // 2}pt}}"
    if len(rows) > ROWS_ON_A_PAGE:
        environment = "longtable"
        comments = [r"% Needs \usepackage{booktabs,longtable}"]
        rule_under_headings = r"\midrule\endhead"
    else:
        environment = "tabular"
        comments = [r"% Needs \usepackage{booktabs}"]
        rule_under_headings = r"\midrule"
        opening += r"\noindent"
    if any(map(_BEYOND_PDFLATEX.search, [headings, *body])):
        comments.append(_ENGINE)
    lines = [
        *comments,
        opening,
        rf"\begin{{{environment}}}{{@{{}}{specifications}@{{}}}}",
        r"\toprule",
        rf"{headings} \tabularnewline",
        rule_under_headings,
        *(rf"{line} \tabularnewline" for line in body),
        r"\bottomrule",
        rf"\end{{{environment}}}}}",
    ]
    return "\n".join(lines) + "\n"


def _narrow_column(name: str, cells: Sequence[str], is_text: bool) -> _Column:
    """A column as narrow as is easy to read. Text may be wrapped, and numbers never."""
    full_width = max(map(_width, [*name.split(), *cells]), default=1)
    width = min(full_width, NARROWEST_TEXT * LETTER_WIDTH) if is_text else full_width
    return _Column(name=name, is_text=is_text, full_width=full_width, width=width)


def _fit_to_line(columns: Sequence[_Column]) -> tuple[str, int]:
    """Give each column its width. Returns the size of type, and the gap between columns."""
    size = _size_of_type(columns)
    gap_points = GAP_POINTS
    if _spare_room(columns, size, gap_points) < 0:
        gap_points //= 2
        for column in columns:
            if column.is_text:
                squeezed = min(column.full_width, NARROWEST_TEXT / 2)
                column.width = max([squeezed, *map(_width, column.name.split())])

    spare = max(_spare_room(columns, size, gap_points), 0)
    wanted = max(sum(column.full_width - column.width for column in columns), 1)
    granted = min(spare / wanted, 1)
    for column in columns:
        column.width += granted * (column.full_width - column.width)
    return size, gap_points


def _size_of_type(columns: Sequence[_Column]) -> str:
    """Type is made smaller before text is wrapped. The smallest is the last resort."""
    full_width = sum(column.full_width for column in columns)
    for size in ("normalsize", "small"):
        if full_width <= _room(columns, size, GAP_POINTS):
            return size
    if _spare_room(columns, "footnotesize", GAP_POINTS) >= 0:
        return "footnotesize"
    return "scriptsize"


def _room(columns: Sequence[_Column], size: str, gap_points: int) -> float:
    return (LINE_POINTS - gap_points * (len(columns) - 1)) / DIGIT_POINTS[size]


def _spare_room(columns: Sequence[_Column], size: str, gap_points: int) -> float:
    return _room(columns, size, gap_points) - sum(column.width for column in columns)


def _width(text: str) -> float:
    letters = sum(map(str.isalpha, text))
    narrow = sum(map(text.count, " .,:;()'ijlt"))
    wide = sum(character.isupper() or character in "mw%−–—" for character in text)
    return len(text) + (LETTER_WIDTH - 1) * letters - NARROW_SAVES * narrow + WIDE_ADDS * wide


def _escaped(text: str) -> str:
    return "".join(_ESCAPES.get(character, character) for character in text)


def _breakable(word: str) -> str:
    """A long name may have no space, so it may break after every few characters."""
    if len(word) <= LONGEST_UNBROKEN_WORD:
        return _escaped(word)
    return r"\allowbreak{}".join(map(_escaped, re.findall(".{1,7}", word)))
