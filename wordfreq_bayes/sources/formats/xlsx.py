"""One sheet of a workbook: xlsx, the older xls, or OpenDocument's ods."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from typing import Any

from ...errors import NotAmongError, NoTextError, WordfreqError, did_you_mean, first_line
from ..options import ReadOptions
from ..raw.archives import document_parts
from ..raw.blob import Blob
from ..tables.grid import Grid
from ..tables.numbers import cell_text, is_number
from .documents import documents_of, text_column
from .format import Document, Format, parsing

_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
_ODS_SIGNATURE = b"mimetypeapplication/vnd.oasis.opendocument.spreadsheet"
# A formula that no spreadsheet has yet worked out, as scripts write them.
_NO_VALUE = re.compile(
    rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>|</c>)'
)


def _claims(blob: Blob, options: ReadOptions) -> bool:
    if blob.suffix == ".xls" and blob.read(0, len(_XLS_SIGNATURE)) == _XLS_SIGNATURE:
        return True
    parts = document_parts(blob)
    if not parts:
        return False
    return "xl/workbook.xml" in parts or _ODS_SIGNATURE in blob.read(0, 100)


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    with parsing(blob, "xlsx"), _catching_panics(blob.name):
        sheets = _filled_sheets(blob, options.sheet)
    chosen = _choose_sheet(blob.name, sheets)
    warnings = []
    if len(sheets) > 1:
        warnings.append(
            f"Of the sheets of {blob.name}, only '{chosen}' holds numbers, and it was read."
        )
    grid = sheets[chosen]
    if options.format == "text":
        text = "\n".join("\t".join(row) for row in grid.rows)
        yield Document(blob.name, text, warnings=warnings)
    elif column := text_column(grid, options):
        for document in documents_of(blob.name, grid.numbered_rows(), column):
            yield replace(document, warnings=[*warnings, *document.warnings])
            warnings = []
    else:
        yield Document(blob.name, grid, warnings=warnings)


@contextmanager
def _catching_panics(book: str) -> Iterator[None]:
    """A panic in calamine's Rust is no `Exception`, and its class cannot be imported."""
    try:
        yield
    except BaseException as error:
        if type(error).__name__ != "PanicException":
            raise
        raise WordfreqError(
            f"{book} has a cell that cannot be read, such as a date far below zero "
            f"({first_line(error)}). Correct it, or save the sheet as CSV."
        ) from error


def _choose_sheet(book: str, sheets: dict[str, Grid]) -> str:
    if not sheets:
        raise NoTextError(f"{book} is empty. Check that it is the right file or sheet.")
    # A sheet of notes beside the data is no rival to it.
    with_numbers = [name for name, grid in sheets.items() if any(map(is_number, _cells(grid)))]
    candidates = with_numbers or list(sheets)
    if len(candidates) > 1:
        raise WordfreqError(
            f"{book} has several sheets: {', '.join(sheets)}. Name one with --sheet."
        )
    return candidates[0]


def _filled_sheets(blob: Blob, wanted: str | None) -> dict[str, Grid]:
    """The wanted sheet, or else the visible ones, unless they are empty."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with blob.open() as file:
        book = CalamineWorkbook.from_filelike(file)
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets]
    if wanted and wanted not in names:
        hint = did_you_mean(wanted, names) or f" It has {', '.join(names)}."
        raise NotAmongError(f"{blob.name} has no sheet '{wanted}'.{hint}", names)
    visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    chosen = [wanted] if wanted else visible
    grids = {name: _grid(blob.name, book.get_sheet_by_name(name)) for name in chosen}
    if any("" in _cells(grid) for grid in grids.values()):
        _refuse_empty_formulas(blob)
    return {name: grid for name, grid in grids.items() if grid.rows}


def _refuse_empty_formulas(blob: Blob) -> None:
    parts = [part for part in document_parts(blob) if part.startswith("xl/worksheets/sheet")]
    for part in sorted(parts):
        with blob.open() as file, zipfile.ZipFile(file) as book:
            sheet = book.read(part)
        if b"</f>" not in sheet:  # far quicker than the search
            continue
        if formula := _NO_VALUE.search(sheet):
            raise WordfreqError(
                f"{blob.name}: the formula in cell {formula[1].decode()} has no value yet. Open "
                "the file in a spreadsheet and save it."
            )


def _cells(grid: Grid) -> Iterator[str]:
    return chain.from_iterable(grid.rows)


def _grid(name: str, sheet: Any) -> Grid:
    """A sheet less its empty rows and columns."""
    top_line = sheet.start[0] + 1 if sheet.start else 1
    rows = []
    lines = []
    for line, values in enumerate(sheet.to_python(), top_line):
        row = list(map(cell_text, values))
        if any(row):
            rows.append(row)
            lines.append(line)
    filled = [index for index in range(sheet.width) if any(row[index] for row in rows)]
    if len(filled) < sheet.width:
        rows = [[row[index] for index in filled] for row in rows]
    return Grid(name, rows, lines, delimiter=None)


XLSX = Format(
    name="xlsx",
    label="a workbook",
    claims=_claims,
    read=_read,
    binary=True,
    options=("sheet", "text_column"),
)
