"""The texts that were brought, and how they are to be read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePath

from ..features.common.command import as_typed
from ..sources.formats.registry import format_names
from ..sources.offered import columns_in, sheets_in
from ..sources.options import ReadOptions
from ..sources.raw.archives import is_about_a_corpus, unpacked_name
from ..sources.raw.blob import File
from ..sources.resolve import Book, Local, Source, Upload, name_of, resolve_one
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

    @property
    def name(self) -> str:
        return name_of(self.sources)

    @property
    def typed(self) -> list[str]:
        """The sources, as a command would name them."""
        return list(map(_typed, self.sources))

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

    def offered(self, may_be_a_table: bool) -> dict[str, list[str]]:
        """The choices of the controls. Columns and sheets are those of the first table."""
        offered = {"format": list(format_names())}
        texts = [file for file in self.files if file != self.base.metadata]
        texts.sort(key=lambda file: (is_about_a_corpus(file.name), not _is_a_table(file)))
        if texts and may_be_a_table:
            known = ReadOptions(sheet=self.entered.get("sheet"))
            columns = columns_in(texts[0], known)
            with_none = [*columns, "none"] if columns else []
            offered |= {"text_column": columns, "count_column": with_none, "word_column": with_none}
            offered["sheet"] = sheets_in(texts[0])
        return offered


def _is_a_table(file: File) -> bool:
    return PurePath(unpacked_name(file.name)).suffix.lower() in _TABLE_ENDINGS


def _typed(source: Source) -> str:
    match source:
        case Local(typed):
            return typed
        case Upload(typed):
            is_mistaken = typed.startswith("-") or not isinstance(resolve_one(typed), Local)
            return f"./{typed}" if is_mistaken else typed
        case Book(number):
            return f"pg:{number}"
    return source.name
