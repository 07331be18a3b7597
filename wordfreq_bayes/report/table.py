"""A small table of text, in each form that a report needs. Users' text stays text in all."""

import csv
import html
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from . import latex

_FORMULA = re.compile(r"(?!-[0-9]+\.[0-9]+$)'*[=+\-@]")


def guarded(cell: object) -> object:
    """A spreadsheet runs a cell that starts with = + - or @, unless an apostrophe comes first."""
    is_formula = isinstance(cell, str) and _FORMULA.match(cell)
    return f"'{cell}" if is_formula else cell


def to_csv(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(guarded, row) for row in rows)
    return text.getvalue()


def on_one_line(text: str) -> str:
    """Without control characters, which a terminal would obey."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)


def shortened(text: str, longest: int = 28) -> str:
    return on_one_line(text if len(text) <= longest else text[: longest - 1] + "…")


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1  # these come first and are set flush left; numbers follow
    name: str = ""  # under which a report saves it as Markdown and LaTeX

    def to_text(self) -> str:
        lines = [[on_one_line(cell) for cell in row] for row in (self.header, *self.rows)]
        widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]

        def padded(index: int, cell: str) -> str:
            space = " " * (widths[index] - _width(cell))
            return cell + space if index < self.text_columns else space + cell

        return "\n".join("  ".join(padded(*c) for c in enumerate(line)).rstrip() for line in lines)

    def to_csv(self) -> str:
        """As shown, but with hyphens for minus signs, so that numbers read as numbers."""
        return to_csv([cell.replace("−", "-") for cell in row] for row in (self.header, *self.rows))

    def to_markdown(self) -> str:
        def line(cells: Iterable[str]) -> str:
            return f"| {' | '.join(cells)} |\n"

        escaped = [[markdown(cell) for cell in row] for row in (self.header, *self.rows)]
        rule = [":--" if i < self.text_columns else "--:" for i in range(len(self.header))]
        return "".join(map(line, [escaped[0], rule, *escaped[1:]]))

    def to_latex(self) -> str:
        lines = [[on_one_line(cell) for cell in row] for row in (self.header, *self.rows)]
        return latex.table(lines[0], lines[1:], self.text_columns)

    def to_html(self) -> str:
        def line(cells: Iterable[str], tag: str) -> str:
            sides = ("left" if i < self.text_columns else "right" for i in range(len(self.header)))
            tagged = (
                f'<{tag} style="text-align:{side}">{html.escape(cell)}</{tag}>'
                for side, cell in zip(sides, cells, strict=True)
            )
            return f"<tr>{''.join(tagged)}</tr>\n"

        body = "".join(line(row, "td") for row in self.rows)
        return f"<table><thead>{line(self.header, 'th')}</thead><tbody>\n{body}</tbody></table>"


@dataclass(frozen=True)
class SortableTable(Table):
    """``extras`` has the keys by which each row sorts, and maybe its name, page and notes."""

    extras: Sequence[dict[str, Any]] = ()
    page_rows: int = 25


def ends_of(table: Table, most: int = 12) -> Table:
    """A sorted table's first and last rows, if it has more than fit a terminal."""
    rows, half = table.rows, most // 2 - 1
    gap = [f"… {len(rows) - 2 * half:,} more", *[""] * (len(table.header) - 1)]
    shown = [*rows[:half], gap, *rows[-half:]] if len(rows) > most else rows
    return Table(table.header, shown, table.text_columns)


def markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]|$~]", r"\\\g<0>", html.escape(on_one_line(text), quote=False))


def _width(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(character) in "WF" for character in text)
    return len(text) + wide - sum(unicodedata.category(character) == "Mn" for character in text)
