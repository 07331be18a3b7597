"""A file that is one table, before anything is made of its cells."""

from contextlib import suppress
from typing import Any, NamedTuple

from ..errors import NoTextError
from .formats.registry import Opened, open_documents
from .log import heeded_choices
from .options import ReadOptions
from .raw.archives import unpack
from .raw.blob import Blob
from .tables.grid import Grid


class Cells(NamedTuple):
    grid: Grid
    details: dict[str, Any]
    warnings: list[str]


def only_table(blob: Blob, options: ReadOptions) -> Cells | None:
    cells = None
    for place, member in enumerate(unpack(blob)):
        if place > 0:
            return None
        with suppress(NoTextError), open_documents(member, options) as opened:
            cells = _cells_of(blob, opened, options)
    return cells


def _cells_of(blob: Blob, opened: Opened, options: ReadOptions) -> Cells | None:
    documents = iter(opened.documents)
    first = next(documents, None)
    if not first or not isinstance(first.content, Grid) or next(documents, None):
        return None
    heeded = {"format", "encoding", "decimal", "where", *opened.format.options}
    choices, ignored = heeded_choices(options, heeded, blob.name)
    warnings = [*first.warnings, *ignored]
    if opened.warning:
        warnings.insert(0, opened.warning)
    details = {"file": blob.name, "sha256": blob.sha256(), **choices}
    return Cells(first.content.whole(), details, warnings)
