"""A report as a folder: its page, figures, tables and data, made in memory and written together."""

import base64
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

import jinja2

from .. import __version__
from ..results.published import CITATION
from ..results.records import to_json, versions
from ..system.files import write_folder
from .plots.figure import saved
from .section import Plot, Report
from .table import SortableTable, Table


def write_page(
    report: Report,
    folder: Path,
    formats: Sequence[str] = (),
    more_files: Mapping[str, bytes] | None = None,
) -> Path:
    """Figures are saved as PNG, and in each of ``formats``. Returns the path of the page."""
    files = {**report.files(), **(more_files or {}), "result.json": to_json(report.document())}
    sections = [(section, list(section.blocks())) for section in report.sections if section]
    pictures = {}
    for block in (block for _, blocks in sections for block in blocks):
        for row in block.extras if isinstance(block, SortableTable) else ():
            # A batch's pages stay where they were written.
            if row.get("page") and not (folder / row["page"]).is_file():
                row["page"] = None
        if isinstance(block, Table) and block.name:
            files[f"{block.name}.md"] = block.to_markdown()
            files[f"{block.name}.tex"] = block.to_latex()
        elif isinstance(block, Plot):
            images = saved(block, {"png", *formats})
            files |= {f"{block.name}.{extension}": image for extension, image in images.items()}
            embedded = f"data:image/png;base64,{base64.b64encode(images['png']).decode()}"
            pictures[block.name] = embedded if report.embeds_pictures else f"{block.name}.png"
    files["index.html"] = _template().render(
        report=report, sections=sections, pictures=pictures, files=sorted(files)
    )
    write_folder(folder, files)
    return folder / "index.html"


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    software = ", ".join(f"{name} {number}" for name, number in versions().items())
    environment.filters["kind"] = lambda block: type(block).__name__
    known = {"citation": CITATION, "software": software, "version": __version__}
    return environment.get_template("page.html", globals=known)
