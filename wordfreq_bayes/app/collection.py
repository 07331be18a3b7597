"""The texts that were brought, and how they are to be read."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePath

from ..features.common.command import as_typed
from ..report.paths import Folders
from ..sources.choice.metadata import is_the_metadata
from ..sources.offered import columns_in, sheets_in
from ..sources.options import ReadOptions
from ..sources.raw.archives import is_about_a_corpus, unpacked_name
from ..sources.raw.blob import File
from ..sources.resolve import Book, Local, Source, Upload, name_of, resolve_one
from ..sources.tables.headers import NO_COLUMN
from .controls import Entered, declared, values_of

OF_A_TABLE = declared(["text_column", "count_column", "word_column", "sheet"], ReadOptions)
OF_METADATA = declared(["names"], ReadOptions)
FURTHER = declared(
    """name_column split format encoding decimal tokenizer unit language word_rules stem pos exclude
    start end lines items keep_case join_hyphens keep_boilerplate""".split(),
    ReadOptions,
)
READING = [*OF_A_TABLE, *OF_METADATA, *FURTHER]
_TABLE_ENDINGS = {".csv", ".tsv", ".tab", ".xlsx", ".xls", ".ods", ".json", ".jsonl", ".ndjson"}
TABLES_OFFERED = 50


@dataclass(frozen=True)
class Collection:
    """It never changes, so an address that names it always gives the same answer."""

    sources: tuple[Source, ...]
    base: ReadOptions  # as the app was started, but with this collection's table of metadata
    entered: Entered
    pasted: str = ""

    @classmethod
    def of(cls, sources: Sequence[Source], base: ReadOptions) -> "Collection":
        """The controls begin as the flags were set."""
        entered = {
            option.keyword: as_typed(getattr(base, option.keyword), option)
            for option in READING
            if getattr(base, option.keyword) != option.default
        }
        return cls(tuple(sources), base, entered)

    @cached_property
    def texts(self) -> list[Source]:
        """The sources, less one that was chosen as the table of metadata."""
        return [
            source
            for source in self.sources
            if not (isinstance(source, Local | Upload) and self._is_the_metadata(source))
        ]

    @property
    def name(self) -> str:
        return name_of(self.texts)

    @property
    def are_folders(self) -> list[bool]:
        return [isinstance(each, Local | Upload) and each.is_folder for each in self.texts]

    @cached_property
    def folders(self) -> Folders:
        """Those that were named when the app was started. Nothing from a browser is looked up."""
        named = [source.typed for source in self.sources if isinstance(source, Local)]
        if isinstance(self.base.metadata, str | os.PathLike):
            named.append(str(self.base.metadata))
        return Folders.named_in(path.rstrip(os.sep) for path in named)

    def reading(self) -> ReadOptions:
        return replace(self.base, **values_of(READING, self.entered))

    @cached_property
    def files(self) -> list[File]:
        local = [source for source in self.sources if isinstance(source, Local | Upload)]
        return [file for source in local for file in source.files()]

    @cached_property
    def possible_metadata(self) -> list[File]:
        """The table that is in use, and those that came with the texts."""
        in_use = [self.base.metadata] if self.base.metadata else []
        beside = list(filter(_is_a_table, self.files)) if len(self.files) > 1 else []
        return list(dict.fromkeys([*in_use, *beside]))[:TABLES_OFFERED]

    @cached_property
    def in_its_table(self) -> dict[str, list[str]]:
        """The choices for the controls of a table: the columns and sheets of the first."""
        files = [file for file in self.files if file != self.base.metadata]
        files.sort(key=lambda file: (is_about_a_corpus(file.name), not _is_a_table(file)))
        if not files:
            return {}
        columns = columns_in(files[0], ReadOptions(sheet=self.entered.get("sheet") or None))
        with_none = [*columns, NO_COLUMN] if columns else []
        return {
            "text_column": columns,
            "count_column": with_none,
            "word_column": with_none,
            "sheet": sheets_in(files[0]),
        }

    def _is_the_metadata(self, source: Local | Upload) -> bool:
        file = source.typed if isinstance(source, Local) else source.path()
        return len(self.sources) > 1 and not source.is_folder and is_the_metadata(file, self.base)


def _is_a_table(file: File) -> bool:
    return PurePath(unpacked_name(file.name)).suffix.lower() in _TABLE_ENDINGS


def typed(source: Source) -> str:
    """As a command would name it."""
    match source:
        case Local(name):
            return name
        case Upload(name):
            is_mistaken = name.startswith("-") or not isinstance(resolve_one(name), Local)
            return f"./{name}" if is_mistaken else name
        case Book(number):
            return f"pg:{number}"
    return source.name
