"""A small table of text, in each form that a report needs. Users' text stays text in all."""

import csv
import html
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self
from urllib.parse import quote

from . import latex

# A negative number is no formula.
_FORMULA = re.compile(r"(?!-[0-9]+(\.[0-9]+)?$)'*[=+\-@]")
_NAME_WIDTH = 16
_CONTEXT_WIDTH = 34


def guarded(cell: object) -> object:
    """A spreadsheet runs a cell that starts with = + - or @, unless an apostrophe comes first."""
    if isinstance(cell, str) and _FORMULA.match(cell):
        return f"'{cell}"
    return cell


def to_csv(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(guarded, row) for row in rows)
    return text.getvalue()


def on_one_line(text: str) -> str:
    """Without control characters, which a terminal would obey."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)


def shortened(text: str, longest: int = 28) -> str:
    """Cut in the middle, because long names often differ only at their ends."""
    if len(text) > longest:
        start = longest // 2
        ending = longest - start - 1
        text = f"{text[:start]}…{text[len(text) - ending :]}"
    return on_one_line(text)


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1  # these come first and are set flush left; numbers follow
    name: str = ""  # under which a report saves it as CSV, Markdown and LaTeX
    kept_as: str = ""  # of one that has no name: that of the report's CSV with its figures
    words: Sequence[str] = ()  # for each row, the word that it is about

    @property
    def files(self) -> dict[str, str]:
        """Those of a report that hold it, by their kind."""
        if self.name:
            endings = {"CSV": "csv", "Markdown": "md", "LaTeX": "tex"}
            return {kind: f"{self.name}.{ending}" for kind, ending in endings.items()}
        return {"CSV": f"{self.kept_as}.csv"} if self.kept_as else {}

    @property
    def name_columns(self) -> int:
        """How many of the first columns may name a file."""
        return 0 if self.words else self.text_columns

    def with_names_changed(self, change: Callable[[str], str]) -> Self:
        names = self.name_columns
        return replace(self, rows=[[*map(change, row[:names]), *row[names:]] for row in self.rows])

    def to_text(self) -> str:
        lines = self._lines()
        widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]

        def padded(cell: str, width: int, side: str) -> str:
            space = " " * (width - _width(cell))
            return cell + space if side == "left" else space + cell

        sides = self._sides()
        return "\n".join("  ".join(map(padded, line, widths, sides)).rstrip() for line in lines)

    def to_csv(self) -> str:
        """As shown, but with hyphens for minus signs, so that numbers read as numbers."""
        return to_csv([cell.replace("−", "-") for cell in row] for row in (self.header, *self.rows))

    def to_markdown(self) -> str:
        header, *rows = ([markdown(cell) for cell in line] for line in self._lines())
        rule = [":--" if side == "left" else "--:" for side in self._sides()]
        return "".join(f"| {' | '.join(cells)} |\n" for cells in (header, rule, *rows))

    def to_latex(self) -> str:
        header, *rows = self._lines()
        return latex.table(header, rows, self.text_columns)

    def to_html(self, to_lines: str | None = None) -> str:
        """``to_lines`` is an address that a word completes. Each row's word then links there."""

        def line(cells: Iterable[str], tag: str) -> str:
            tagged = (
                f'<{tag} style="text-align:{side}">{cell}</{tag}>'
                for side, cell in zip(self._sides(), cells, strict=True)
            )
            return f"<tr>{''.join(tagged)}</tr>\n"

        head = line(map(html.escape, self.header), "th")
        body = [
            line([self._linked(first, place, to_lines), *map(html.escape, rest)], "td")
            for place, (first, *rest) in enumerate(self.rows)
        ]
        return f"<table><thead>{head}</thead><tbody>\n{''.join(body)}</tbody></table>"

    def _linked(self, cell: str, row: int, to_lines: str | None) -> str:
        if not (to_lines and self.words):
            return html.escape(cell)
        address = to_lines + quote(self.words[row], safe="", errors="replace")
        return f'<a href="{html.escape(address)}">{html.escape(cell)}</a>'

    def _lines(self) -> list[list[str]]:
        """The header and then the rows, with each cell on one line."""
        return [[on_one_line(cell) for cell in row] for row in (self.header, *self.rows)]

    def _sides(self) -> list[str]:
        columns = range(len(self.header))
        return ["left" if column < self.text_columns else "right" for column in columns]


class WholeTable(NamedTuple):
    header: Sequence[str]
    sides: Sequence[str]
    rows: Sequence[Sequence[str]]
    extras: Sequence[dict[str, Any]]


@dataclass(frozen=True)
class SortableTable(Table):
    """``extras`` may have the keys by which each row sorts, and its name, page and notes.

    Without keys, the first column sorts as text and the others as numbers. A key of None sorts
    last. ``metadata`` has further columns, which only the page shows.
    """

    extras: Sequence[dict[str, Any]] = ()
    page_rows: int = 25
    metadata: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def with_names_changed(self, change: Callable[[str], str]) -> Self:
        def changed(value: Any) -> Any:
            if isinstance(value, list):
                return list(map(changed, value))
            return change(value) if isinstance(value, str) else value

        if self.words:
            return self
        extras = [{name: changed(value) for name, value in row.items()} for row in self.extras]
        return replace(super().with_names_changed(change), extras=extras)

    def with_metadata(self) -> WholeTable:
        """Its first column follows the names, and the others follow the figures."""
        if not self.metadata:
            return WholeTable(self.header, self._sides(), self.rows, self.extras)

        def joined(own: Sequence[Any], more: Sequence[Any]) -> list[Any]:
            figures = own[self.text_columns : len(self.header)]
            return [*own[: self.text_columns], more[0], *figures, *more[1:]]

        rows = []
        extras = []
        records = zip(*self.metadata.values(), strict=True)
        for row, extra, record in zip(self.rows, self.extras, records, strict=True):
            rows.append(joined(row, [shortened(cell, 40) for cell in record]))
            extras.append(extra | {"keys": joined(extra["keys"], record)})
        header = joined(self.header, list(self.metadata))
        further = ["left further"] * (len(self.metadata) - 1)  # there is no room for them in print
        return WholeTable(header, joined(self._sides(), ["left", *further]), rows, extras)


@dataclass(frozen=True)
class Lines(Table):
    """A concordance. Each row is a text's name, what is left of the match, it, and the rest."""

    @property
    def name_columns(self) -> int:
        return 1

    def to_text(self) -> str:
        """A terminal gets as much of the context as fits."""
        names = [shortened(name, _NAME_WIDTH) for name, *_ in self.rows]
        name_width = max(map(_width, names))
        lines = []
        for name, (_, left, match, right) in zip(names, self._lines()[1:], strict=True):
            before = left[-_CONTEXT_WIDTH:]
            gap = name_width - _width(name) + _CONTEXT_WIDTH - _width(before)
            lines.append(f"{name}  {' ' * gap}{before}[{match}]{right[:_CONTEXT_WIDTH]}")
        return "\n".join(lines)

    def to_html(self, to_lines: str | None = None) -> str:
        rows = []
        for place, (name, left, match, right) in enumerate(self._lines()[1:]):
            linked = self._linked(match, place, to_lines)
            rows.append(
                f"<tr><td><bdi>{html.escape(name)}</bdi></td>"
                f'<td style="text-align:end;white-space:pre"><div>{html.escape(left)}</div></td>'
                '<td style="text-align:start;white-space:pre">'
                f"<b>{linked}</b>{html.escape(right)}</td></tr>\n"
            )
        return f'<table class="lines" dir="{self._direction()}">{"".join(rows)}</table>'

    def _sides(self) -> list[str]:
        return ["left", "right", "left", "left"]

    def _direction(self) -> str:
        first_letters = [match[:1] or " " for _, _, match, _ in self.rows]
        runs_leftwards = {"R", "AL"} & set(map(unicodedata.bidirectional, first_letters))
        return "rtl" if runs_leftwards else "ltr"


def ends_of(table: Table, most: int = 12) -> Table:
    """A sorted table's first and last rows, if it has more than fit a terminal."""
    rows = table.rows
    if len(rows) > most:
        at_each_end = most // 2 - 1
        gap = [""] * len(table.header)
        gap[0] = f"… {len(rows) - 2 * at_each_end:,} more"
        rows = [*rows[:at_each_end], gap, *rows[-at_each_end:]]
    return Table(table.header, rows, table.text_columns)


def markdown(text: str) -> str:
    """``text`` escaped, so that Markdown shows it as it is."""
    without_tags = html.escape(on_one_line(text), quote=False)
    return re.sub(r"[\\`*_\[\]|$~]", r"\\\g<0>", without_tags)


def _width(text: str) -> int:
    """In a terminal, where an East Asian character takes two places and an accent none."""
    wide = sum(unicodedata.east_asian_width(character) in "WF" for character in text)
    accents = sum(unicodedata.category(character) == "Mn" for character in text)
    return len(text) + wide - accents
