"""Turning a `Plot` into a matplotlib figure, and that into files."""

import io
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .section import Plot
from .style import DPI, STYLE, WIDTH

# Without dates and version stamps, the same run gives the same bytes.
_SAVING: dict[str, dict[str, Any]] = {
    "png": {"metadata": {"Software": None}, "pil_kwargs": {"compress_level": 3}},
    "pdf": {"metadata": {"CreationDate": None}},
    "svg": {"metadata": {"Date": None}},
}


class NotebookFigure(Figure):
    """A notebook shows a plain Figure only after pyplot has been used."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        with _styled():
            return _image(self, "png"), {"width": round(100 * self.get_figwidth())}


def drawn(plot: Plot) -> Figure:
    with _styled():
        figure = NotebookFigure((WIDTH, plot.height), dpi=DPI)
        plot.draw(*_panels(figure, **plot.layout))
    return figure


def saved(plot: Plot, extensions: Iterable[str]) -> dict[str, bytes]:
    figure = drawn(plot)
    with _styled():
        return {extension: _image(figure, extension) for extension in sorted(extensions)}


@contextmanager
def _styled() -> Iterator[None]:
    with matplotlib.style.context(["default", STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not")
        yield


def _image(figure: Figure, extension: str) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=extension, **_SAVING[extension])
    return content.getvalue()


def _panels(
    figure: Figure, rows: int = 1, columns: int = 1, left: float = 0.85, top: float = 0.15
) -> list[Axes]:
    """Axes with margins fixed in inches. An automatic layout would draw everything twice."""
    width, height = figure.get_size_inches()
    right, bottom, gap_across, gap_down = 0.25, 0.55, 0.8, 0.5 + top
    each_width = (width - left - right - gap_across * (columns - 1)) / columns
    each_height = (height - top - bottom - gap_down * (rows - 1)) / rows
    across = {"left": left / width, "right": 1 - right / width}
    margins = across | {"bottom": bottom / height, "top": 1 - top / height}
    gaps = {"wspace": gap_across / each_width, "hspace": gap_down / each_height}
    return list(figure.subplots(rows, columns, squeeze=False, gridspec_kw=margins | gaps).flat)
