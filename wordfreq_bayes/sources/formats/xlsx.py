"""One sheet of an xlsx workbook, as a grid."""

from collections.abc import Iterator
from itertools import islice, starmap
from typing import Any

from ...errors import NoTextError, WordfreqError, did_you_mean
from ..options import ReadOptions
from ..raw.archives import document_parts
from ..raw.blob import Blob
from ..tables.documents import texts_in
from ..tables.grid import Grid
from ..tables.numbers import is_number
from .format import Document, Format, parsing

SHEET_ROWS = 2**20


def _claims(blob: Blob, options: ReadOptions) -> bool:
    return "xl/workbook.xml" in document_parts(blob)


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    import openpyxl

    wanted = options.sheet
    with parsing(blob, "xlsx"), blob.open() as file:
        book = openpyxl.load_workbook(file, read_only=True, data_only=True)
        sheets = {sheet.title: sheet for sheet in book.worksheets}
        if wanted and wanted not in sheets:
            hint = did_you_mean(wanted, sheets) or f" It has {', '.join(sheets)}."
            raise WordfreqError(f"{blob.name} has no sheet '{wanted}'.{hint}")
        names = [wanted] if wanted else [n for n, s in sheets.items() if s.sheet_state == "visible"]
        filled = {name: grid for name in names if (grid := _grid(blob.name, sheets[name])).rows}
    if not filled:
        raise NoTextError(f"{blob.name} is empty. Check that it is the right file or sheet.")
    # A sheet of notes beside the data is no rival to it.
    tables = [name for name, grid in filled.items() if _has_numbers(grid)] or list(filled)
    if len(tables) > 1:
        raise WordfreqError(
            f"{blob.name} has several sheets: {', '.join(filled)}. Name one with --sheet."
        )
    warning = f"Of the sheets of {blob.name}, only '{tables[0]}' holds numbers, and it was read."
    grid = filled[tables[0]]
    if options.text_column:
        rows = zip(grid.lines, grid.rows, strict=True)
        yield from starmap(Document, texts_in(blob.name, rows, options.text_column))
        return
    content = "\n".join(map("\t".join, grid.rows)) if options.format == "text" else grid
    yield Document(blob.name, content, warnings=[warning] if len(filled) > 1 else [])


def _has_numbers(grid: Grid) -> bool:
    return any(is_number(cell) for row in grid.rows for cell in row)


def _grid(name: str, sheet: Any) -> Grid:
    sheet.reset_dimensions()  # some programs write wrong ones, and rows would be lost
    cells = ([_text(value) for value in row] for row in islice(sheet.values, SHEET_ROWS))
    numbered = [(number, row) for number, row in enumerate(cells, 1) if any(row)]
    used = sorted({index for _, row in numbered for index, cell in enumerate(row) if cell})
    rows = [[row[index] if index < len(row) else "" for index in used] for _, row in numbered]
    return Grid(name, rows, [number for number, _ in numbered], delimiter=None)


def _text(value: Any) -> str:
    if isinstance(value, float):
        # With an exponent, 1.234 cannot be taken for a thousand and more.
        exponent = "" if "e" in repr(value) else "e0"
        return str(int(value)) if value.is_integer() else f"{value!r}{exponent}"
    if isinstance(value, bool):
        return str(value).lower()  # a spreadsheet turns the words "true" and "false" into these
    return "" if value is None else str(value).strip()


XLSX = Format("xlsx", "xlsx", _claims, _read, binary=True, options=("sheet", "text_column"))
