"""A report as a folder: its page, figures, tables and data, made in memory and written together."""

import base64
from collections.abc import Mapping, Sequence
from functools import cache, partial
from pathlib import Path

import jinja2

from .. import __version__
from ..system.files import write_folder
from ..system.workers import aside
from .figure import saved
from .records import to_json, versions
from .section import Plot, Report
from .table import SortableTable, Table

CITATION = (
    "Leisen, Rossini and Villa, “A Note on the Posterior Inference for the Yule–Simon Distribution”"
)


def write_page(
    report: Report,
    folder: Path,
    formats: Sequence[str] = (),
    more_files: Mapping[str, bytes] | None = None,
) -> Path:
    """Figures are saved as PNG, and in each of ``formats``. Returns the path of the page."""
    sections = [(section, list(section.blocks())) for section in report.sections if section]
    blocks = [block for _, own in sections for block in own]
    plots = [block for block in blocks if isinstance(block, Plot)]
    draw, share = partial(_images, {"png", *formats}), (len(plots) + 1) // 2
    with aside(partial(draw, plots[share:])) as other_images:
        files = {**report.files(), **(more_files or {}), "result.json": to_json(report.document())}
        images = draw(plots[:share]) | other_images()
    files |= images
    for block in blocks:
        for row in block.extras if isinstance(block, SortableTable) else ():
            # A batch's pages stay where they were written.
            if row.get("page") and not (folder / row["page"]).is_file():
                row["page"] = None
        if isinstance(block, Table) and block.name:
            files[f"{block.name}.md"] = block.to_markdown()
            files[f"{block.name}.tex"] = block.to_latex()
    pictures = {plot.name: f"{plot.name}.png" for plot in plots}
    if report.embeds_pictures:
        pictures = {name: _embedded(images[file]) for name, file in pictures.items()}
    files["index.html"] = _template().render(
        report=report, sections=sections, pictures=pictures, files=sorted(files)
    )
    write_folder(folder, files)
    return folder / "index.html"


def _images(extensions: set[str], plots: Sequence[Plot]) -> dict[str, bytes]:
    return {
        f"{plot.name}.{extension}": image
        for plot in plots
        for extension, image in saved(plot, extensions).items()
    }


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
    software = ", ".join(f"{name} {number}" for name, number in versions().items())
    environment.filters["kind"] = lambda block: type(block).__name__
    known = {"citation": CITATION, "software": software, "version": __version__}
    return environment.get_template("page.html", globals=known)
