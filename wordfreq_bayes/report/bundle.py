"""A report's files, made in memory and written together, so that none is ever half written."""

import base64
import io
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import __version__, display
from ..counts import Floats
from ..paper.published import CITATION
from ..records import to_json, versions
from ..settings import FIGURE_FORMATS, require_choice
from ..system.files import write_folder
from ..table import Table, to_csv
from .style import DPI, STYLE, WIDTH, panels

# Without dates and version stamps, the same run gives the same bytes.
_METADATA: dict[str, dict[str, Any]] = {
    "png": {"Software": None},
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
}


class Bundle:
    def __init__(self, formats: Sequence[str] = (), embed: bool = True) -> None:
        for extension in formats:
            require_choice("--figures", extension, FIGURE_FORMATS)
        self.formats = list(dict.fromkeys(["png", *formats]))
        self.embed = embed
        self.files: dict[str, bytes | str] = {}
        self.pictures: dict[str, str] = {}  # what a page puts in src

    @contextmanager
    def figure(self, name: str, height: float) -> Iterator[Figure]:
        """Draw in the block; the figure is saved at its end. Sizes are in inches."""
        with matplotlib.style.context(["default", STYLE]), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not")
            figure = Figure((WIDTH, height), dpi=DPI)
            yield figure
            saved = {extension: _saved(figure, extension) for extension in self.formats}
        self.files |= {f"{name}.{extension}": content for extension, content in saved.items()}
        embedded = f"data:image/png;base64,{base64.b64encode(saved['png']).decode()}"
        self.pictures[name] = embedded if self.embed else f"{name}.png"

    @contextmanager
    def plot(self, name: str, height: float = 3.4, **margins: float) -> Iterator[Axes]:
        """A figure with one pair of axes."""
        with self.figure(name, height) as figure:
            yield panels(figure, 1, 1, **margins)[0]

    def add_table(self, name: str, table: Table) -> None:
        self.files |= {f"{name}.md": table.to_markdown(), f"{name}.tex": table.to_latex()}

    def add_result(self, document: Mapping[str, Any]) -> None:
        self.files["result.json"] = to_json(document)

    def add_draws(self, draws: Mapping[str, Floats]) -> None:
        chain, draw = np.indices(next(iter(draws.values())).shape).reshape(2, -1) + 1
        columns = [chain.tolist(), draw.tolist(), *(d.ravel().tolist() for d in draws.values())]
        line = "%d,%d" + ",%.10g" * len(draws) + "\n"
        body = "".join(line % row for row in zip(*columns, strict=True))
        self.files["draws.csv"] = to_csv([["chain", "draw", *draws]]) + body

    def add_page(self, template: str, **context: Any) -> None:
        page = _templates().get_template(template)
        self.files["index.html"] = page.render(
            pictures=self.pictures, files=sorted(self.files), **context
        )

    def write(self, folder: Path) -> Path:
        write_folder(folder, self.files)
        return folder / "index.html"


def _saved(figure: Figure, extension: str) -> bytes:
    content = io.BytesIO()
    speed = {"pil_kwargs": {"compress_level": 3}} if extension == "png" else {}
    figure.savefig(content, format=extension, metadata=_METADATA[extension], **speed)  # type: ignore[arg-type]
    return content.getvalue()


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    software = ", ".join(f"{name} {number}" for name, number in versions().items())
    environment.globals |= {"citation": CITATION, "software": software, "version": __version__}
    environment.filters |= {
        "number": display.number,
        "percent": display.percent,
        "span": display.span,
    }
    return environment
