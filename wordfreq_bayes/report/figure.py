"""Turning a `Plot` into a matplotlib figure, and that into files.

The style is set on each figure and its axes. Matplotlib's own settings belong to the program that
calls us, which may be drawing in another thread.
"""

import io
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cbook import normalize_kwargs
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text
from PIL import Image

from .legends import uncover
from .section import Plot

WIDTH = 6.4  # inches: the text width of a journal's page
DPI = 200
NOTEBOOK_DPI = 100

FONT = "DejaVu Sans"
# It has a box for each letter that FONT lacks. Matplotlib warns of such letters unless it is named.
FALLBACK_FONT = "Last Resort High-Efficiency"
FONT_SIZE = 10
TEXT = {"fontsize": FONT_SIZE, "color": "black"}
LINE = {"linewidth": 1.4}
MARKED_LINE = {**LINE, "markersize": 3.5}
LEGEND = {"frameon": False, "fontsize": 9, "title_fontsize": FONT_SIZE, "labelcolor": "black"}

# Margins in inches. A plot chooses its own left and top ones.
RIGHT_MARGIN = 0.25
BOTTOM_MARGIN = 0.55
GAP_BETWEEN_COLUMNS = 0.8
GAP_BETWEEN_ROWS = 0.5

_CHANGING_A_SETTING = threading.Lock()


class StyledAxes(Axes):
    """Axes that draw in our style, unless a call asks for something else."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, facecolor="white", **options)
        self.spines[["top", "right"]].set_visible(False)
        self.spines[["bottom", "left"]].set(linewidth=0.7, edgecolor="black")
        self.tick_params(colors="black", labelsize=FONT_SIZE, grid_color="#B0B0B0", gridOn=False)
        self.ticklabel_format(useOffset=False, useMathText=False)
        self.xaxis.label.update(TEXT)
        self.yaxis.label.update(TEXT)

    def plot(self, *args: Any, **options: Any) -> Any:
        return super().plot(*args, **_with_defaults(options, MARKED_LINE))

    def errorbar(self, *args: Any, **options: Any) -> Any:
        return super().errorbar(*args, **_with_defaults(options, MARKED_LINE))

    def hlines(self, *args: Any, **options: Any) -> Any:
        return super().hlines(*args, **_with_defaults(options, LINE))

    def vlines(self, *args: Any, **options: Any) -> Any:
        return super().vlines(*args, **_with_defaults(options, LINE))

    def annotate(self, *args: Any, **options: Any) -> Any:
        return super().annotate(*args, **_with_defaults(options, TEXT, Text))

    def legend(self, *args: Any, **options: Any) -> Any:
        legend = super().legend(*args, **(LEGEND | options))
        _set_as_plain_text(legend)  # before it is measured
        return legend

    def set_title(self, *args: Any, **options: Any) -> Any:
        # Without a height, matplotlib measures every tick label to find one.
        return super().set_title(*args, **_with_defaults(options, {**TEXT, "y": 1.0}, Text))


def _with_defaults(options: dict[str, Any], defaults: dict, artist: type = Line2D) -> dict:
    """Short names, such as ``lw``, are spelt out so that they replace the default too."""
    return defaults | normalize_kwargs(options, artist)


class NotebookFigure(Figure):
    """A notebook shows a plain Figure only after pyplot has been used."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return _png(self), {"width": round(NOTEBOOK_DPI * self.get_figwidth())}


def drawn(plot: Plot) -> Figure:
    figure = NotebookFigure((WIDTH, plot.height), dpi=DPI, facecolor="white")
    figure.set_layout_engine("none")
    plot.draw(*_panels(figure, **plot.layout))
    _set_as_plain_text(figure)
    uncover(figure)
    return figure


def saved(plot: Plot, extensions: Iterable[str]) -> dict[str, bytes]:
    """The file's content for each of ``extensions``. The same plot gives the same bytes."""
    figure = drawn(plot)
    writers = {"pdf": _pdf, "png": _png, "svg": _svg}
    return {extension: writers[extension](figure) for extension in sorted(extensions)}


def _panels(
    figure: Figure, rows: int = 1, columns: int = 1, left: float = 0.85, top: float = 0.15
) -> list[Axes]:
    """Axes with margins fixed in inches. An automatic layout would draw everything twice."""
    width, height = figure.get_size_inches()
    gap_between_rows = GAP_BETWEEN_ROWS + top
    panel_width = (width - left - RIGHT_MARGIN - GAP_BETWEEN_COLUMNS * (columns - 1)) / columns
    panel_height = (height - top - BOTTOM_MARGIN - gap_between_rows * (rows - 1)) / rows
    grid = figure.add_gridspec(
        rows,
        columns,
        left=left / width,
        right=1 - RIGHT_MARGIN / width,
        bottom=BOTTOM_MARGIN / height,
        top=1 - top / height,
        wspace=GAP_BETWEEN_COLUMNS / panel_width,
        hspace=gap_between_rows / panel_height,
    )
    places = range(rows * columns)
    return [figure.add_subplot(grid[place], axes_class=StyledAxes) for place in places]


def _set_as_plain_text(artist: Artist) -> None:
    """A name such as $x_1$ is the user's text, and not mathematics."""
    for text in artist.findobj(Text):
        text.set_parse_math(False)
        text.set_usetex(False)
        text.set_fontfamily([FONT, FALLBACK_FONT])


def _png(figure: Figure) -> bytes:
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    # Figures are opaque, and three channels are quicker to compress than four.
    picture = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())
    content = io.BytesIO()
    picture.convert("RGB").save(content, "png", dpi=(figure.dpi, figure.dpi), compress_level=3)
    return content.getvalue()


def _pdf(figure: Figure) -> bytes:
    content = io.BytesIO()
    with _setting("pdf.fonttype", 42):  # TrueType, which journals ask for
        figure.savefig(content, format="pdf", metadata={"CreationDate": None})
    return content.getvalue()


def _svg(figure: Figure) -> bytes:
    content = io.BytesIO()
    with _setting("svg.hashsalt", "wordfreq"):  # or the ids in the file are random
        figure.savefig(content, format="svg", metadata={"Date": None})
    return content.getvalue()


@contextmanager
def _setting(name: Any, value: object) -> Iterator[None]:
    """Change one of matplotlib's settings for a moment, where no argument can say the same.

    Its own `rc_context` would put back all settings, and so undo what another thread has set.
    """
    with _CHANGING_A_SETTING:
        before = matplotlib.rcParams[name]
        matplotlib.rcParams[name] = value
        try:
            yield
        finally:
            matplotlib.rcParams[name] = before
