"""A table of documents saved as text. It is read row by row, so it may be of any size."""

import csv
import io
from collections.abc import Iterator

from ...errors import WordfreqError
from ..options import ReadOptions
from ..raw.blob import Blob
from ..tables.documents import NumberedRow, texts_in
from .format import Document, Format

_DELIMITERS = "\t,;|"


def _claims(blob: Blob, options: ReadOptions) -> bool:
    return bool(options.text_column)


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    for name, text, metadata in texts_in(blob.name, _rows(blob), options.text_column or "text"):
        yield Document(name, text, metadata)


def _rows(blob: Blob) -> Iterator[NumberedRow]:
    csv.field_size_limit(2**31 - 1)
    header = blob.head().decode(errors="ignore").lstrip().partition("\n")[0]
    delimiter = "\t" if "\t" in header else max(_DELIMITERS, key=header.count)
    with io.TextIOWrapper(blob.open(), "utf-8-sig", newline="") as lines:
        reader, line = csv.reader(lines, delimiter=delimiter, strict=True), 1
        try:
            for row in reader:
                if any(row):
                    yield line, row
                line = reader.line_num + 1
        except csv.Error as error:
            raise WordfreqError(
                f"{blob.name}, row {line}: its quotation marks do not pair up. Double those inside "
                "a cell, or save the table as xlsx."
            ) from error


DOCUMENTS = Format("documents", "a table of documents", _claims, _read, options=("text_column",))
