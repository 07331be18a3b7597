"""Plots of a vocabulary: its words by rank, and its growth."""

from itertools import islice

import numpy as np

from ...counts import Spectrum, WordCounts
from ...results.growth import GrowthRecord
from ...stats.models.model import Model
from ..table import shortened
from .style import BLUE, INK, RED, SHADED, Axes, can_draw, log_scale

LABELS = 14


def rank_frequency(
    axes: Axes, spectrum: Spectrum, counts: WordCounts | None, model: Model, items: str
) -> None:
    """Each count is a step as wide as the words that share it."""
    last = spectrum.reaching(spectrum.counts)
    ranks = np.column_stack([last, last - spectrum.sizes + 1]).ravel()
    axes.plot(ranks, np.repeat(spectrum.counts, 2), color=INK, linewidth=1.6, label="Observed")
    levels = np.unique(np.geomspace(model.min_count, 3 * spectrum.counts[-1], 80).round())
    expected = spectrum.types * model.sf(levels - 1)
    shown = expected >= 1
    axes.plot(expected[shown], levels[shown], "--", color=BLUE, label=f"{model.label} model")
    axes.set(xlim=(0.8, 5 * spectrum.types), ylim=(0.7 * model.min_count, 4 * spectrum.counts[-1]))
    ranked, height = list(islice(counts or (), spectrum.types)), np.inf
    step = (4 * spectrum.counts[-1] / model.min_count) ** (1 / 18)
    if counts:
        for rank in np.unique(np.geomspace(1, len(ranked), LABELS).round().astype(int)):
            count = counts[word := ranked[rank - 1]]
            if count * step < height and can_draw(word):  # or it would touch the label before
                axes.plot(rank, count, "o", color=RED, markersize=4)
                label = shortened(word, 16)
                axes.annotate(label, (rank, count), (4, 3), textcoords="offset points")
                height = count
    log_scale(axes, "x")
    log_scale(axes, "y")
    axes.legend(loc="lower left")
    times = "Times it occurs" if items == "words" else "Count"
    axes.set(xlabel=f"Rank among the {shortened(items, 20)}, from the commonest", ylabel=times)


def growth(axes: Axes, result: GrowthRecord) -> None:
    lengths, lower, middle, upper = result.band
    tokens, types = np.array([(0, 0), *((p.tokens, p.types) for p in result.curve)], float).T
    axes.plot(tokens, types, color=INK, linewidth=1.8, label="Observed")
    axes.plot(lengths, middle, "--", color=BLUE, label="Forecast")
    axes.fill_between(lengths, lower, upper, label="95% band", **SHADED)
    if sequel := result.next:
        reach = np.abs(np.array(sequel.interval) - sequel.types)[:, None]
        axes.errorbar(
            sequel.tokens, sequel.types, reach, fmt="s", color=RED, label="With a new work"
        )
    items = result.source["items"]
    axes.locator_params(nbins=5)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:,.0f}")
    axes.legend(loc="lower right")
    across = "Length in tokens" if items == "words" else "Total count"
    axes.set(
        xlabel=across, ylabel=f"Distinct {shortened(items, 14)}", xlim=(0, None), ylim=(0, None)
    )
