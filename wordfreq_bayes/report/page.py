"""A report as a folder: its page, figures, tables and data, made in memory and written together."""

import base64
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

import jinja2

from .. import __version__
from ..system.files import write_folder
from .figure import saved
from .records import to_json, versions
from .repeats import said_once
from .section import Paragraph, Plot, Report, Section
from .table import SortableTable, Table

MOST_WARNINGS = 30
CITATION = (
    "Leisen, Rossini and Villa, “A Note on the Posterior Inference for the Yule–Simon Distribution”"
)
REFERENCE = (
    "Leisen, F., Rossini, L. and Villa, C. (2016). A Note on the Posterior Inference for the "
    "Yule–Simon Distribution. arXiv:1604.07304."
)


def write_page(
    report: Report,
    folder: Path,
    formats: Sequence[str] = (),
    more_files: Mapping[str, bytes] | None = None,
) -> Path:
    """Figures are saved as PNG, and in each of ``formats``. Returns the path of the page."""
    files = {**report.files(), **(more_files or {}), "result.json": to_json(report.document())}
    sections = [(section, list(section.blocks())) for section in _sections_of(report)]
    blocks = [block for _, section_blocks in sections for block in section_blocks]
    plots = [block for block in blocks if isinstance(block, Plot)]
    tables = [block for block in blocks if isinstance(block, Table)]

    files["methods.txt"] = f"{report.methods}\n\n{REFERENCE}\n"
    pictures = {}  # the address of each plot, as the page gives it
    for plot in plots:
        images = saved(plot, {"png", *formats})
        for extension, image in images.items():
            files[f"{plot.name}.{extension}"] = image
        if report.embeds_pictures:
            pictures[plot.name] = _embedded(images["png"])
        else:
            pictures[plot.name] = f"{plot.name}.png"
    for table in tables:
        if table.name:
            files[f"{table.name}.md"] = table.to_markdown()
            files[f"{table.name}.tex"] = table.to_latex()
        if isinstance(table, SortableTable):
            _drop_dead_links(table, folder)

    files["index.html"] = _template().render(
        report=report,
        sections=sections,
        warnings=said_once([*report.warnings, *report.notes], MOST_WARNINGS),
        pictures=pictures,
        files=sorted(files),
    )
    write_folder(folder, files)
    return folder / "index.html"


def _sections_of(report: Report) -> list[Section]:
    quotable = [Paragraph(text, "quotable") for text in (report.methods, REFERENCE)]
    return [*filter(None, report.sections), Section("For a paper", quotable)]


def _drop_dead_links(table: SortableTable, folder: Path) -> None:
    """A row's own page is not there if the report is written again in another folder."""
    for row in table.extras:
        if row.get("page") and not (folder / row["page"]).is_file():
            row["page"] = None


def _embedded(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    software = ", ".join(f"{name} {version}" for name, version in versions().items())
    constants = {"citation": CITATION, "software": software, "version": __version__}
    return environment.get_template("page.html", globals=constants)
