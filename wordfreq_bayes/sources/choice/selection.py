"""The documents that are to be read, each with all that is known of it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..formats.format import Document
from ..options import ReadOptions
from ..tables.grid import Grid
from ..tables.headers import split_header
from .labels import Found, Labels
from .metadata import Record
from .sieve import Sieve, Subset


class Selection:
    """It counts what it keeps, so each pass over the sources takes a new one."""

    def __init__(self, labels: Labels, options: ReadOptions) -> None:
        self.labels = labels
        self.sieve = Sieve(options.where, options.decimal)
        self.takes_all = labels.is_empty and not options.where

    def may_want(self, file: str) -> bool:
        """If not, the file need not be opened."""
        return not (self.sieve.conditions and self.sieve.rules_out(self.labels.of_file(file)))

    def chosen(self, file: str, documents: Iterable[Document]) -> Iterator[Document]:
        if self.takes_all:
            yield from documents
            return
        is_kept = False
        for document in documents:
            record = self.labels.of_document(file, document.name, document.metadata)
            document = replace(document, metadata=record)
            if isinstance(document.content, Grid) and self.sieve.undecided(record):
                rows = self.chosen_rows(document.content, record)
                is_kept = rows is not None
                document = replace(document, content=rows or document.content)
            elif not document.continues:
                is_kept = self.sieve.keeps(record)
            if is_kept:
                yield document

    def among(self, contents: Iterable[Found]) -> Iterator[Document]:
        for file, document in contents:
            yield from self.chosen(file, [document])

    def chosen_rows(self, grid: Grid, record: Record) -> Grid | None:
        """A table with its header and the rows that are kept, if there are any."""
        table = grid.whole()
        names, below = split_header(table, [each.column for each in self.sieve.conditions])
        header_rows = len(table.rows) - len(below.rows)
        places = [
            place
            for place, row in enumerate(below.rows, header_rows)
            if self.sieve.keeps({**dict(zip(names, row, strict=False)), **record})
        ]
        if not places:
            return None
        places = [*range(header_rows), *places]
        rows = [table.rows[place] for place in places]
        return replace(table, rows=rows, lines=[table.lines[place] for place in places])

    def outcome(self, shown: str) -> tuple[Subset | None, list[str]]:
        """What was kept, and any warnings. Raises if nothing was."""
        subset = self.sieve.subset(shown)
        return subset, [*self.labels.warnings, *self.sieve.warnings()]
