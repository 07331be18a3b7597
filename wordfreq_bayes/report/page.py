"""A report as a page, with its figures, tables and data. All is made in memory."""

import base64
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple, TypeVar
from urllib.parse import quote

import jinja2

from .. import __version__
from ..system.files import write_folder
from .figure import DPI, WIDTH, saved
from .paths import Folders
from .records import to_json, versions
from .repeats import said_once
from .section import Block, Paragraph, Plot, Report, Section
from .table import SortableTable, Table

MOST_WARNINGS = 30
CITATION = (
    "Leisen, Rossini and Villa, “A Note on the Posterior Inference for the Yule–Simon Distribution”"
)
REFERENCE = (
    "Leisen, F., Rossini, L. and Villa, C. (2016). A Note on the Posterior Inference for the "
    "Yule–Simon Distribution. arXiv:1604.07304."
)

Files = dict[str, str | bytes]
Kind = TypeVar("Kind")


class Part(NamedTuple):
    """A section, with its blocks worked out."""

    title: str
    blocks: Sequence[Block]
    folded: bool


@dataclass(frozen=True)
class Page:
    report: Report
    parts: Sequence[Part]  # the first is the finding
    warnings: Sequence[str]
    facts: Sequence[tuple[str, str]]

    @classmethod
    def of(cls, report: Report, folders: Folders | None = None) -> "Page":
        """It shows none of the ``folders``. By default those are all that it names."""
        parts = [Part(each.title, list(each.blocks()), each.folded) for each in _sections(report)]
        blocks = [block for part in parts for block in part.blocks]
        warnings = [*report.warnings, *report.notes]
        facts = [text for fact in report.facts for text in fact]
        if folders is None:
            folders = Folders.named_in([*warnings, *facts, *_naming_files(blocks)])
        parts = [
            part._replace(blocks=[_without(folders, block) for block in part.blocks])
            for part in parts
        ]
        return cls(
            report=report,
            parts=parts,
            warnings=said_once(list(map(folders.removed, warnings)), MOST_WARNINGS),
            facts=[(folders.removed(name), folders.removed(value)) for name, value in report.facts],
        )

    @property
    def plots(self) -> dict[str, Plot]:
        return {plot.name: plot for plot in _blocks_of_kind(self.parts, Plot)}

    @cached_property
    def data(self) -> Files:
        """All its files but the figures, the JSON and itself."""
        quotable = [block.text for block in _blocks_of_kind(self.parts[-1:], Paragraph)]
        files: Files = {"methods.txt": "\n\n".join(quotable) + "\n", **self.report.files()}
        for table in _blocks_of_kind(self.parts, Table):
            writers = {"CSV": table.to_csv, "Markdown": table.to_markdown, "LaTeX": table.to_latex}
            for kind, name in table.files.items():
                if table.name and name not in files:  # a feature's own CSV has every row and digit
                    files[name] = writers[kind]()
        return files

    def as_folder(self, formats: Sequence[str], more_files: Mapping[str, bytes]) -> Files:
        """Figures are saved as PNG, and in each of ``formats``."""
        endings = list(dict.fromkeys(["png", *formats]))
        files = {**self.data, **more_files, "result.json": to_json(self.report.document())}
        embedded = {}
        for plot in self.plots.values():
            images = saved(plot, endings)
            files |= {f"{plot.name}.{ending}": image for ending, image in images.items()}
            if self.report.embeds_pictures:
                embedded[plot.name] = _embedded(images["png"])
        template = templates().get_template("page.html")
        links = Links(endings, embedded)
        files["index.html"] = template.render(page=self, links=links, files=sorted(files))
        return files


@dataclass
class Links:
    """Where a page's links lead. These are those of a folder; the app has its own."""

    figure_endings: Sequence[str]
    embedded: Mapping[str, str]

    def to_file(self, name: str) -> str:
        return quote(name)

    def to_picture(self, plot: Plot) -> str:
        return self.embedded.get(plot.name) or self.to_file(f"{plot.name}.png")

    @property
    def to_lines(self) -> str | None:
        """An address that a word completes."""
        return None


def write_page(
    report: Report,
    folder: Path,
    formats: Sequence[str] = (),
    more_files: Mapping[str, bytes] | None = None,
) -> Path:
    """Returns the path of the page."""
    page = Page.of(report)
    for table in _blocks_of_kind(page.parts, SortableTable):
        _drop_dead_links(table, folder)
    write_folder(folder, page.as_folder(formats, more_files or {}))
    return folder / "index.html"


@cache
def templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.globals |= {
        "citation": CITATION,
        "software": ", ".join(f"{name} {version}" for name, version in versions().items()),
        "version": __version__,
        "figure_width": WIDTH,
        "dpi": DPI,
        "worded": str,  # the app names its controls where a sentence names flags
    }
    return environment


def _sections(report: Report) -> list[Section]:
    quotable = [Paragraph(text, "quotable") for text in (report.methods, REFERENCE)]
    return [*filter(None, report.sections), Section("For a paper", quotable)]


def _blocks_of_kind(parts: Sequence[Part], kind: type[Kind]) -> list[Kind]:
    return [block for part in parts for block in part.blocks if isinstance(block, kind)]


def _naming_files(blocks: Sequence[Block]) -> Iterator[str]:
    """The texts that may hold a path. The user's own words and lines are not among them."""
    for block in blocks:
        if isinstance(block, Paragraph) and block.style == "command":
            yield block.text
        elif isinstance(block, Table):
            yield from (cell for row in block.rows for cell in row[: block.name_columns])


def _without(folders: Folders, block: Block) -> Block:
    if not folders.prefixes or isinstance(block, Plot):
        return block
    if isinstance(block, str):
        return folders.removed(block)
    if isinstance(block, Paragraph):
        return replace(block, text=folders.removed(block.text))
    return block.with_names_changed(folders.removed)


def _drop_dead_links(table: SortableTable, folder: Path) -> None:
    """A row's own page is not there if the report is written again in another folder."""
    for row in table.extras:
        if row.get("page") and not (folder / row["page"]).is_file():
            row["page"] = None


def _embedded(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"
