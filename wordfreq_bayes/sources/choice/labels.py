"""What --names and --metadata say of each file and document. It is settled before any is read."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import PurePath
from typing import NamedTuple

from ...errors import NoTextError, WordfreqError, quoted, some_quoted
from ..formats.format import Document
from ..formats.registry import open_documents
from ..options import ReadOptions
from ..raw.archives import unpack, unpacked_name
from ..raw.blob import Blob
from .metadata import Matched, Metadata, Naming, Record, load, naming_columns
from .names import NamePattern

Aliases = Mapping[str, Sequence[str]]  # what else a table may call each text


class Found(NamedTuple):
    """A document, and the file or the archive's member that holds it."""

    file: str
    document: Document


@dataclass(frozen=True)
class Labels:
    pattern: NamePattern | None = None
    table: Metadata = field(default_factory=Metadata)
    matched: Matched = field(default_factory=Matched)
    joins_on: str | None = None  # the rows are then about this column's values, such as speakers
    rows_are_about_files: bool = True
    warnings: Sequence[str] = ()

    @property
    def is_empty(self) -> bool:
        return not (self.pattern or self.matched.rows)

    def of_file(self, file: str) -> Record:
        return self.of_document(file, file, {})

    def of_document(self, file: str, name: str, own: Record) -> Record:
        """What the user says overrules what the document says of itself."""
        record = dict(own)
        if self.pattern:
            record |= self.pattern.fields_of(file)
        rows = self.matched.rows
        if self.joins_on:
            return {**record, **rows.get(record.get(self.joins_on, ""), {})}
        name = unpacked_name(name)
        while name and name not in rows:  # a row about a file is about all that it holds
            name = name.rpartition("/")[0]
        return {**record, **rows.get(name, {})}

    def lacking_a_row(self, records: Mapping[str, Record]) -> list[str]:
        """The warning, if the table is about some of these texts only."""
        columns = set(self.table.columns)
        lacking = [name for name, record in records.items() if not columns <= record.keys()]
        return [f"The metadata has no row for {some_quoted(lacking)}."] if lacking else []

    def within_files(self) -> "Labels":
        """Less what can be told of a file without opening it. Little is then sent to a worker."""
        if self.rows_are_about_files:
            return Labels(self.pattern)
        return Labels(self.pattern, Metadata(), self.matched, self.joins_on, False)


def labels_for(
    files: Aliases,
    contents: Callable[[], Iterable[Found]],
    options: ReadOptions,
    wanted: Sequence[str] = (),
) -> Labels:
    """The ``contents`` are looked at only where the files' own names may not be what is meant.

    The ``wanted`` columns help to find the table's header.
    """

    @cache
    def described() -> list[tuple[str, str, Record]]:
        return [(file, document.name, document.metadata) for file, document in contents()]

    pattern = NamePattern.of(options.names) if options.names else None
    warnings = []
    if pattern:
        names = list(files)
        if not any(map(pattern.fields_of, names)):
            names = list(dict.fromkeys(file for file, _, _ in described())) or names
        warnings += _misfits(pattern, names)
    table = load(options, wanted)
    if not table.rows:
        return Labels(pattern, table, warnings=warnings)

    by_file = {unpacked_name(file): aliases for file, aliases in files.items()}
    namings = {_BY_FILE: Naming(table, by_file, options.name_column)}
    if options.split or len(files) <= 1 or not namings[_BY_FILE].reach:
        inner = _texts_within(described(), Labels(pattern), options)
        namings |= {way: Naming(table, texts, options.name_column) for way, texts in inner}
    way = max(namings, key=lambda way: (namings[way].reach, -way.rank))
    if not namings[way].reach:
        way = max(namings, key=lambda way: len(namings[way].texts))  # for the error's example
    matched = namings[way].matched()
    warnings += table.warnings
    if matched.unmatched:
        warnings.append(
            f"{table.shown} has rows that name no text: {some_quoted(matched.unmatched)}."
        )
    return Labels(pattern, table, matched, way.column, way == _BY_FILE, warnings)


def contents_of(blob: Blob, options: ReadOptions) -> Iterator[Found]:
    """Each document of a file or archive. No word is counted."""
    for member in unpack(blob):
        with suppress(NoTextError), open_documents(member, options) as opened:
            for document in opened.documents:
                if not document.continues:
                    yield Found(member.name, document)


class _Way(NamedTuple):
    """What a table's rows may be about. Of two ways that name as many texts, the first is taken."""

    rank: int
    column: str | None = None


_BY_FILE = _Way(0)


def _texts_within(
    described: Sequence[tuple[str, str, Record]], labels: Labels, options: ReadOptions
) -> Iterator[tuple[_Way, Aliases]]:
    """The members of archives, the documents, and the values of a column such as speaker."""
    records = {name: labels.of_document(file, name, own) for file, name, own in described}
    yield _Way(1), {file: [] for file, _, _ in described}
    for column in filter(None, (options.split, options.name_column)):
        values = [record[column] for record in records.values() if record.get(column)]
        yield _Way(2, column), {value: [] for value in values}
    if not options.split:
        columns = dict.fromkeys(column for record in records.values() for column in record)
        naming = naming_columns(list(columns))
        aliases = {
            name: [record[column] for column in naming if column in record]
            for name, record in records.items()
        }
        yield _Way(3), aliases


def _misfits(pattern: NamePattern, files: Sequence[str]) -> list[str]:
    misfits = [PurePath(file).name for file in files if not pattern.fields_of(file)]
    hint = "A field cannot hold the signs that part it from the next, but {title} and * can."
    if misfits and len(misfits) == len(files):
        raise WordfreqError(
            f"No file's name, such as {quoted(misfits[0])}, fits --names '{pattern.typed}'. {hint}"
        )
    if misfits:
        return [
            f"These do not fit --names, and get nothing from it: {some_quoted(misfits)}. {hint}"
        ]
    return []
