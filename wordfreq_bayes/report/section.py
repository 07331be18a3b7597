"""What a report is made of.

The page shows all. The terminal and a notebook show what is brief, and --verbose adds the other
sentences and tables.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from .table import SortableTable, Table


@dataclass(frozen=True)
class Paragraph:
    """A sentence or more that the page sets apart. An ordinary one is a plain string."""

    text: str
    style: Literal["headline", "strong", "lines", "note", "quotable", "command", ""] = ""
    lead: str = ""  # a question that it answers


@dataclass(frozen=True)
class Plot:
    """A figure that is yet to be drawn. ``draw`` gets the axes of each panel. Sizes are inches."""

    name: str
    caption: str
    draw: Callable[..., None]
    height: float = 3.4
    layout: Mapping[str, Any] = field(default_factory=dict)  # rows, columns, left and top margins


@dataclass(frozen=True)
class Brief:
    """Marks what the terminal and a notebook show too."""

    block: str | Paragraph | Table | None


class OnlyBrief(Brief):
    """Marks what they show in place of something longer, and the page does not."""


Block = str | Paragraph | Table | Plot


@dataclass(frozen=True)
class Section:
    """An entry that is costly to make can be a function, which only the page calls."""

    title: str
    entries: Sequence[Block | Brief | Callable[[], Iterable[Block]] | None]
    folded: bool = False

    def blocks(self) -> Iterator[Block]:
        """What the page shows. Entries that are None or empty are left out."""
        for entry in self.entries:
            if isinstance(entry, OnlyBrief):
                continue
            content = entry.block if isinstance(entry, Brief) else entry
            if callable(content):
                yield from (block for block in content() if block)
            elif content:
                yield content

    def brief(self) -> list[str | Table]:
        """What the terminal and a notebook show."""
        return list(_printable(entry.block for entry in self.entries if isinstance(entry, Brief)))

    def verbose(self) -> list[str | Table]:
        """That and the rest, under the title. Figures and long lists are left to the page."""
        entries = [entry for entry in self.entries if not isinstance(entry, SortableTable)]
        contents = [entry.block if isinstance(entry, Brief) else entry for entry in entries]
        parts = list(_printable(contents))
        if parts and self.title:
            return [f"{self.title}\n{'-' * len(self.title)}", *parts]
        return parts


def _printable(contents: Iterable[object]) -> Iterator[str | Table]:
    for content in contents:
        if isinstance(content, Paragraph):
            yield content.text
        elif isinstance(content, str | Table) and content:
            yield content


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    opening: str  # what the terminal says in place of those two
    sections: Sequence[Section | None]  # the first is the finding
    document: Callable[[], dict[str, Any]]  # the JSON
    files: Callable[[], Mapping[str, str | bytes]]  # data to save beside the page
    methods: str  # a paragraph to paste into a paper
    facts: Sequence[tuple[str, str]] = ()  # of how the result was made
    warnings: Sequence[str] = ()
    notes: Sequence[str] = ()  # the warnings of single texts, which come after those
    embeds_pictures: bool = True

    def brief(self, *, verbose: bool = False) -> list[str | Table]:
        parts: list[str | Table] = []
        if self.opening:
            parts.append(self.opening)
        for section in self.sections:
            if section:
                parts += section.verbose() if verbose else section.brief()
        return parts

    def plots(self) -> Iterator[Plot]:
        for section in self.sections:
            if section:
                yield from (block for block in section.blocks() if isinstance(block, Plot))
