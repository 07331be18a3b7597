"""Documents × words, or sites × species: each row becomes a document of counts."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import zip_longest

from ...errors import WordfreqError, quoted
from ..options import ReadOptions
from ..tables.grid import Grid, Row
from ..tables.headers import ROW_NUMBERS, WORDS, key, named_column, split_header
from ..tables.numbers import is_numbering, mostly_numbers
from .format import Document, Format
from .table import TABLE

_DOCUMENTS = frozenset("doc docid docs document documents text textid file filename".split())
_SAMPLES = frozenset("id site siteid sample sampleid plot plotid station transect quadrat".split())
_ITEMS = WORDS | frozenset("terms species taxon taxa otu otuid item".split())
_FUNCTION_WORDS = frozenset("the and of de la der und che и".split())
_TOTALS = ("total", "sum")
_YEARS = frozenset(map(str, range(1000, 2101)))
_DATE_AS_A_NUMBER = re.compile(r"\d{5,}(?:[.,]\d+)?")  # a spreadsheet's 44260, or 20210305


def rows_of(documents: Iterable[Document], options: ReadOptions) -> Iterator[Document]:
    for document in documents:
        if not isinstance(document.content, Grid):
            raise WordfreqError(f"{document.name} is not a table, so it is no matrix.")
        yield from _documents_of(document, document.content.whole(), options)


def _documents_of(table: Document, grid: Grid, options: ReadOptions) -> Iterator[Document]:
    names, data = split_header(grid, ())
    data.require_width(0, len(names))
    choices = {**table.choices, "a_row_for_each": "document"}
    of_words = key(names[0]) in _DOCUMENTS | WORDS
    if key(names[0]) in _ITEMS and not mostly_numbers(data.column(0)):
        choices["a_row_for_each"] = names[0]
        names, data = _transposed(names, data)
    of_words = of_words or not _FUNCTION_WORDS.isdisjoint(names)

    describing = _describing_columns(names, data, options)
    counts = {
        place: _counts_in(data, names[place], place, options)
        for place in range(len(names))
        if place not in describing
    }
    warnings = [*table.warnings, *_without_totals(names, data, counts)]
    if len(counts) < 2:
        raise WordfreqError(
            f"{grid.name} has fewer than two columns of counts, so it is no matrix. Leave out "
            "--format."
        )
    for position, cells in enumerate(zip(*counts.values(), strict=True)):
        row = [*data.rows[position], *[""] * len(names)]
        own: dict[str, int] = {}
        for place, count in zip(counts, cells, strict=True):
            if count:
                own[names[place]] = own.get(names[place], 0) + count
        yield Document(
            name=f"{grid.name}/row {data.lines[position]}",
            content=own,
            metadata={_column_name(names, place): row[place] for place in describing},
            warnings=warnings if position == 0 else (),
            choices=choices,
            is_part=True,
            of_words=of_words,
        )


def _transposed(names: Row, data: Grid) -> tuple[Row, Grid]:
    first, *rows = map(list, zip_longest(names, *data.rows, fillvalue=""))
    lines = range(2, len(rows) + 2)
    return ["name", *first[1:]], Grid(f"{data.name}, turned", rows, lines, data.delimiter)


def _describing_columns(names: Row, data: Grid, options: ReadOptions) -> list[int]:
    """Those that hold no counts: text, the rows' numbers, dates, and any that the user names."""
    excluded = {named_column(data.name, names, len(names), each) for each in options.exclude}
    describing: list[int] = []
    for place, name in enumerate(names):
        cells = data.column(place)
        is_text = any(cells) and not mostly_numbers(cells)
        is_id = len(describing) == place and _numbers_the_rows(name, cells)
        is_named = place in excluded or name == options.name_column
        if is_named or is_text or is_id or _says_when(name, cells):
            describing.append(place)
    return describing


def _says_when(name: str, cells: Row) -> bool:
    """The name alone does not tell, since "year" and "date" are also words to be counted."""
    if key(name) == "year":
        return _YEARS.issuperset(cells)
    is_called_so = any(part in key(name) for part in ("date", "datum", "day", "time"))
    filled = filter(None, cells)
    return is_called_so and any(cells) and all(map(_DATE_AS_A_NUMBER.fullmatch, filled))


def _numbers_the_rows(name: str, cells: Row) -> bool:
    is_called_so = key(name) in ROW_NUMBERS | _DOCUMENTS | _SAMPLES and "0" not in cells[1:]
    return is_called_so or is_numbering(cells)


def _column_name(names: Row, place: int) -> str:
    """R and pandas put no name above the rows' names."""
    return "name" if key(names[place]) in ("", "rownames", "unnamed0") else names[place]


def _counts_in(data: Grid, name: str, place: int, options: ReadOptions) -> list[int]:
    from ..tables.counts import column_of_counts

    cells = [[cell or "0"] for cell in data.column(place)]
    try:
        return column_of_counts(replace(data, rows=cells), 0, options.decimal)
    except WordfreqError as error:
        raise WordfreqError(
            f"{error.message} If {quoted(name)} is not a column of counts, name it with --exclude."
        ) from error


def _without_totals(names: Row, data: Grid, counts: dict[int, list[int]]) -> list[str]:
    """Takes a column and a last row of totals out of ``counts``, and says so."""
    from ..tables.counts import is_total_row, total_row_warning

    warnings = []
    row_sums = [sum(cells) for cells in zip(*counts.values(), strict=True)]
    for place in [place for place in counts if key(names[place]) in _TOTALS]:
        if row_sums == [2 * count for count in counts[place]]:
            del counts[place]
            warnings.append(f"{data.name}: {quoted(names[place])} is a total, and was left out.")
    if row_sums and is_total_row(data, row_sums):
        for column in counts.values():
            column.pop()
        warnings.append(total_row_warning(data))
    return warnings


MATRIX = Format("matrix", "a matrix", lambda blob, options: False, TABLE.read, options=("exclude",))
