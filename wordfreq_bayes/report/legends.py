"""A legend lies in a corner of its panel, unless it would cover something there."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox


def uncover(figure: Figure) -> None:
    """Move each legend that covers data into a new strip at the top of the figure."""
    for axes in figure.axes:
        legend = axes.get_legend()
        if legend is None:
            continue
        width, height = map(int, figure.bbox.size)
        renderer = RendererAgg(width, height, figure.dpi)
        box = legend.get_window_extent(renderer)
        if _has_ink(axes, box, renderer):
            columns = max(int(axes.bbox.x1 / box.width) - 1, 1)
            _move_up(figure, axes, columns, legend.get_title().get_text())


def _has_ink(axes: Axes, box: Bbox, renderer: RendererAgg) -> bool:
    axes.autoscale_view()
    for artist in (*axes.lines, *axes.collections, *axes.patches, *axes.texts):
        artist.draw(renderer)
    opacity = np.asarray(renderer.buffer_rgba())[::-1, :, 3]
    left, bottom, right, top = (max(int(edge), 0) for edge in box.extents)
    return bool(opacity[bottom:top, left:right].any())


def _move_up(figure: Figure, axes: Axes, columns: int, title: str) -> None:
    legend = axes.legend(
        loc="upper right",
        bbox_to_anchor=(axes.get_position().x1, 1),
        bbox_transform=figure.transFigure,
        ncols=columns,
        title=title or None,
    )
    before = figure.get_figheight()
    figure.set_figheight(before + legend.get_window_extent().height / figure.dpi)
    shrunk = before / figure.get_figheight()
    for panel in figure.axes:
        left, bottom, width, height = panel.get_position().bounds
        panel.set_position((left, bottom * shrunk, width, height * shrunk))
