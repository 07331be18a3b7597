"""Plots of counts against the model. ``items`` is what was counted, in the plural."""

from collections.abc import Sequence
from itertools import cycle, islice

import numpy as np

from ...counts import Spectrum, WordCounts
from ...report.style import (
    BLUE,
    COLOURS,
    DASHES,
    GREY,
    INK,
    MARKERS,
    RED,
    SHADED,
    Axes,
    can_draw,
    log_scale,
)
from ...report.table import shortened
from ...stats.checks.goodness import Band
from ...stats.checks.rivals import FittedModel
from ...stats.checks.stability import Stability
from ...stats.checks.tail import TailScan
from ...stats.models.model import Model

MOST_POINTS = 600
_BAND = "The model's 95% band"


def _label(axes: Axes, items: str, which: str) -> None:
    across = "Times a word occurs, k" if items == "words" else "Count, k"
    axes.set(xlabel=across, ylabel=f"{shortened(items, 14).capitalize()} {which}")


def observed_and_fitted(axes: Axes, spectrum: Spectrum, model: Model, items: str) -> None:
    levels = np.unique(np.geomspace(model.min_count, spectrum.counts[-1] + 4, 100).round())
    fitted = spectrum.types * np.exp(model.logpmf(levels))
    axes.plot(spectrum.counts, spectrum.sizes, "o", color=INK, markersize=3, label="Observed")
    axes.plot(levels, np.maximum(fitted, 0.01), color=BLUE, label=model.label)
    axes.set_ylim(0.7, 2 * max(spectrum.sizes.max(), fitted.max()))
    log_scale(axes, "x")
    log_scale(axes, "y")
    axes.legend(loc="upper right")
    _label(axes, items, "with that count")


def survival(
    axes: Axes, spectrum: Spectrum, band: Band, models: Sequence[FittedModel], items: str
) -> None:
    floor = 0.5
    lower, upper = np.maximum(band.lower, floor), np.maximum(band.upper, floor)
    axes.fill_between(band.counts, lower, upper, label=_BAND, **SHADED)
    for at, (model, colour, dashes) in enumerate(zip(models, cycle(COLOURS), cycle(DASHES))):
        expected = np.maximum(spectrum.types * model.distribution.sf(band.counts - 1), floor / 10)
        # Two models may all but coincide, so each has its own marks at its own places.
        marks: dict = {"marker": MARKERS[at % 6], "markevery": (0.03 * at, 0.16), "markersize": 5}
        label = model.distribution.label
        axes.plot(
            band.counts,
            expected,
            color=colour,
            linestyle=dashes,
            linewidth=1.1,
            label=label,
            markerfacecolor="white",
            zorder=3,
            **marks,
        )
    counts = spectrum.counts
    if len(counts) > MOST_POINTS:
        spaced = np.geomspace(counts[0], counts[-1], MOST_POINTS)
        counts = counts[np.unique(np.searchsorted(counts[:-1], spaced))]
    axes.plot(counts, spectrum.reaching(counts), "o", color=INK, markersize=2.2, label="Observed")
    axes.set_ylim(floor * 1.2, 1.6 * spectrum.types)
    log_scale(axes, "x")
    log_scale(axes, "y")
    axes.legend(loc="upper right")
    _label(axes, items, "with a count of k or more")


def low_counts(axes: Axes, band: Band, items: str) -> None:
    """Side by side the bands would be too thin to see, so the gap from their middle is shown."""
    middle = (band.lower + band.upper) / 2
    axes.bar(band.counts, band.upper - band.lower, 0.7, band.lower - middle, label=_BAND, **SHADED)
    axes.axhline(0, color=BLUE, linewidth=0.8)
    axes.plot(band.counts, band.observed - middle, "o", color=INK, label="Observed")
    axes.use_sticky_edges = False
    axes.locator_params(axis="x", nbins=15 if band.counts[-1] < 100 else 5, integer=True)
    axes.legend(loc="best")
    _label(axes, items, "above or below prediction")


def moving_cut(axes: Axes, scan: TailScan) -> None:
    cuts, rho, se = np.array([(cut.min_count, cut.rho, cut.se) for cut in scan.cuts]).T
    axes.fill_between(cuts, rho - 1.96 * se, rho + 1.96 * se, label="95% interval", **SHADED)
    axes.plot(cuts, rho, color=BLUE, label="MLE")
    axes.axvline(scan.best.min_count, color=RED, linestyle="--", linewidth=1, label="Closest fit")
    log_scale(axes, "x")
    axes.legend(loc="best")
    axes.set(xlabel="Least count fitted", ylabel="ρ")


def stretches(axes: Axes, result: Stability) -> None:
    centre, reach = np.mean(result.rho), 1.96 * result.shuffled_sd
    axes.axhspan(centre - reach, centre + reach, label="95% spread when shuffled", **SHADED)
    axes.plot(np.arange(len(result.rho)) + 1, result.rho, "o-", color=GREY, linewidth=0.8,
              markerfacecolor=INK, markeredgecolor=INK, label="One stretch")  # fmt: skip
    axes.locator_params(axis="x", nbins=10, integer=True)
    axes.margins(y=0.2)
    axes.legend(loc="best")
    axes.set(
        xlabel=f"Stretch of {result.stretch_tokens:,} tokens, in the order of the text", ylabel="ρ"
    )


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
