"""One sheet of a workbook: xlsx, the older xls, or OpenDocument's ods."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

from ...errors import NoTextError, WordfreqError, did_you_mean
from ..options import ReadOptions
from ..raw.archives import document_parts
from ..raw.blob import Blob
from ..tables.documents import SAMPLE_ROWS, text_column
from ..tables.grid import Grid
from ..tables.numbers import cell_text, is_number
from .documents import of_rows
from .format import Document, Format, parsing

# A formula that no spreadsheet has yet worked out, as scripts write them.
_NO_VALUE = re.compile(
    rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>|</c>)'
)


def _claims(blob: Blob, options: ReadOptions) -> bool:
    is_xls = blob.suffix == ".xls" and blob.read(0, 4) == b"\xd0\xcf\x11\xe0"
    is_ods = b"mimetypeapplication/vnd.oasis.opendocument.spreadsheet" in blob.read(0, 100)
    return is_xls or bool(
        (parts := document_parts(blob)) and (is_ods or "xl/workbook.xml" in parts)
    )


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    with parsing(blob, "xlsx"):
        filled = _filled_sheets(blob, options.sheet)
    if not filled:
        raise NoTextError(f"{blob.name} is empty. Check that it is the right file or sheet.")
    # A sheet of notes beside the data is no rival to it.
    tables = [name for name, grid in filled.items() if _has_numbers(grid)] or list(filled)
    if len(tables) > 1:
        raise WordfreqError(
            f"{blob.name} has several sheets: {', '.join(filled)}. Name one with --sheet."
        )
    warning = f"Of the sheets of {blob.name}, only '{tables[0]}' holds numbers, and it was read."
    grid, warnings = filled[tables[0]], [warning] if len(filled) > 1 else []
    top = list(zip(grid.lines, grid.rows[:SAMPLE_ROWS], strict=False))
    if options.format == "text":
        yield Document(blob.name, "\n".join(map("\t".join, grid.rows)), warnings=warnings)
    elif column := text_column(blob.name, top, options):
        for document in of_rows(blob.name, zip(grid.lines, grid.rows, strict=True), column):
            yield replace(document, warnings=warnings)
            warnings = []
    else:
        yield Document(blob.name, grid, warnings=warnings)


def _filled_sheets(blob: Blob, wanted: str | None) -> dict[str, Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with blob.open() as file:
        book = CalamineWorkbook.from_filelike(file)
    sheets = {s.name: s for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet}
    if wanted and wanted not in sheets:
        hint = did_you_mean(wanted, sheets) or f" It has {', '.join(sheets)}."
        raise WordfreqError(f"{blob.name} has no sheet '{wanted}'.{hint}")
    visible = [name for name, sheet in sheets.items() if sheet.visible == SheetVisibleEnum.Visible]
    grids = {
        n: _grid(blob.name, book.get_sheet_by_name(n)) for n in ([wanted] if wanted else visible)
    }
    if not all(cell for grid in grids.values() for row in grid.rows for cell in row):
        _refuse_empty_formulas(blob)
    return {name: grid for name, grid in grids.items() if grid.rows}


def _refuse_empty_formulas(blob: Blob) -> None:
    for part in sorted(p for p in document_parts(blob) if p.startswith("xl/worksheets/sheet")):
        with blob.open() as file, zipfile.ZipFile(file) as book:
            if b"</f>" in (sheet := book.read(part)) and (found := _NO_VALUE.search(sheet)):
                raise WordfreqError(
                    f"{blob.name}: the formula in cell {found[1].decode()} has no value yet. Open "
                    "the file in a spreadsheet and save it."
                )


def _has_numbers(grid: Grid) -> bool:
    return any(map(is_number, chain.from_iterable(grid.rows)))


def _grid(name: str, sheet: Any) -> Grid:
    cells = (list(map(cell_text, row)) for row in sheet.to_python())
    first = sheet.start[0] + 1 if sheet.start else 1
    numbered = [(number, row) for number, row in enumerate(cells, first) if any(row)]
    rows = [row for _, row in numbered]
    used = [at for at in range(sheet.width) if any(row[at] for row in rows)]
    rows = rows if len(used) == sheet.width else [[row[at] for at in used] for row in rows]
    return Grid(name, rows, [number for number, _ in numbered], delimiter=None)


XLSX = Format("xlsx", "a workbook", _claims, _read, binary=True, options=("sheet", "text_column"))
