"""Plots of counts against the model. ``items`` is what was counted, in the plural."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from ...counts import Floats, Spectrum, WordCounts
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
from ...stats.models.distribution import Distribution

MOST_POINTS = 600
MOST_LABELS = 14
LINES_OF_TEXT = 18  # so many labels fit one above the other in the plot of ranks
# A logarithmic axis has no 0, so fewer words than this are drawn just below its lower end.
FLOOR = 0.5
_BAND = "The model's 95% band"


def rank_frequency(
    axes: Axes, spectrum: Spectrum, counts: WordCounts | None, fitted: Distribution, items: str
) -> None:
    """Each count is a step as wide as the words that share it."""
    last_ranks = spectrum.reaching(spectrum.counts)
    first_ranks = last_ranks - spectrum.sizes + 1
    ranks = np.column_stack([last_ranks, first_ranks]).ravel()
    axes.plot(ranks, np.repeat(spectrum.counts, 2), color=INK, linewidth=1.6, label="Observed")

    largest = spectrum.counts[-1]
    levels = _whole_numbers_between(fitted.min_count, 3 * largest, points=80)
    expected_ranks = spectrum.types * fitted.sf(levels - 1)
    shown = expected_ranks >= 1
    axes.plot(expected_ranks[shown], levels[shown], "--", color=BLUE, label=f"{fitted.label} model")
    axes.set(xlim=(0.8, 5 * spectrum.types), ylim=(0.7 * fitted.min_count, 4 * largest))
    if counts:
        line_height = (4 * largest / fitted.min_count) ** (1 / LINES_OF_TEXT)
        _name_some_words(axes, counts, spectrum.types, line_height)

    log_scale(axes, "x")
    log_scale(axes, "y")
    axes.legend(loc="lower left")
    axes.set(
        xlabel=f"Rank among the {shortened(items, 20)}, from the commonest",
        ylabel="Times it occurs" if items == "words" else "Count",
    )


def _name_some_words(axes: Axes, counts: WordCounts, types: int, line_height: float) -> None:
    """``line_height`` is the ratio of two counts whose labels would touch."""
    ranked = list(islice(counts, types))
    named_ranks = []
    named_counts: list[int] = []
    for rank in _whole_numbers_between(1, len(ranked), MOST_LABELS).astype(int):
        word = ranked[rank - 1]
        count = counts[word]
        has_room = not named_counts or count * line_height < named_counts[-1]
        if has_room and can_draw(word):
            axes.annotate(shortened(word, 16), (rank, count), (4, 3), textcoords="offset points")
            named_ranks.append(rank)
            named_counts.append(count)
    axes.plot(named_ranks, named_counts, "o", color=RED, markersize=4)


def observed_and_fitted(axes: Axes, spectrum: Spectrum, fitted: Distribution, items: str) -> None:
    levels = _whole_numbers_between(fitted.min_count, spectrum.counts[-1] + 4, points=100)
    expected = spectrum.types * np.exp(fitted.logpmf(levels))
    axes.plot(spectrum.counts, spectrum.sizes, "o", color=INK, markersize=3, label="Observed")
    axes.plot(levels, np.maximum(expected, 0.01), color=BLUE, label=fitted.label)
    axes.set_ylim(0.7, 2 * max(spectrum.sizes.max(), expected.max()))
    log_scale(axes, "x")
    log_scale(axes, "y")
    axes.legend(loc="upper right")
    _label_counts(axes, items, "with that count")


def survival(
    axes: Axes, spectrum: Spectrum, band: Band, models: Sequence[FittedModel], items: str
) -> None:
    lower = np.maximum(band.lower, FLOOR)
    upper = np.maximum(band.upper, FLOOR)
    axes.fill_between(band.counts, lower, upper, label=_BAND, **SHADED)
    for place, model in enumerate(models):
        expected = spectrum.types * model.distribution.sf(band.counts - 1)
        axes.plot(
            band.counts,
            np.maximum(expected, FLOOR / 10),
            label=model.distribution.label,
            color=COLOURS[place % len(COLOURS)],
            linestyle=DASHES[place % len(DASHES)],
            linewidth=1.1,
            # Two models may all but coincide, so each has its own marks at its own places.
            marker=MARKERS[place % len(MARKERS)],
            markevery=(0.03 * place, 0.16),
            markersize=5,
            markerfacecolor="white",
            zorder=3,
        )

    counts = spectrum.counts
    if len(counts) > MOST_POINTS:
        spaced = np.geomspace(counts[0], counts[-1], MOST_POINTS)
        counts = counts[np.unique(np.searchsorted(counts[:-1], spaced))]
    axes.plot(counts, spectrum.reaching(counts), "o", color=INK, markersize=2.2, label="Observed")
    axes.set_ylim(1.2 * FLOOR, 1.6 * spectrum.types)
    log_scale(axes, "x")
    log_scale(axes, "y")
    axes.legend(loc="upper right")
    _label_counts(axes, items, "with a count of k or more")


def low_counts(axes: Axes, band: Band, items: str) -> None:
    """Side by side the bands would be too thin to see, so the gap from their middle is shown."""
    middle = (band.lower + band.upper) / 2
    heights = band.upper - band.lower
    axes.bar(band.counts, heights, width=0.7, bottom=-heights / 2, label=_BAND, **SHADED)
    axes.axhline(0, color=BLUE, linewidth=0.8)
    axes.plot(band.counts, band.observed - middle, "o", color=INK, label="Observed")
    axes.use_sticky_edges = False
    has_short_labels = band.counts[-1] < 100
    axes.locator_params(axis="x", nbins=15 if has_short_labels else 5, integer=True)
    _legend_above(axes)
    _label_counts(axes, items, "above or below prediction")


def moving_cut(axes: Axes, scan: TailScan) -> None:
    cuts = [cut.min_count for cut in scan.cuts]
    rho = np.array([cut.rho for cut in scan.cuts])
    reach = 1.96 * np.array([cut.se for cut in scan.cuts])
    axes.fill_between(cuts, rho - reach, rho + reach, label="95% interval", **SHADED)
    axes.plot(cuts, rho, color=BLUE, label="MLE")
    axes.axvline(scan.best.min_count, color=RED, linestyle="--", linewidth=1, label="Closest fit")
    log_scale(axes, "x")
    _legend_above(axes)
    axes.set(xlabel="Least count fitted", ylabel="ρ")


def stretches(axes: Axes, result: Stability) -> None:
    centre = np.mean(result.rho)
    reach = 1.96 * result.shuffled_sd
    axes.axhspan(centre - reach, centre + reach, label="95% spread when shuffled", **SHADED)
    axes.plot(
        np.arange(len(result.rho)) + 1,
        result.rho,
        "o-",
        label="One stretch",
        color=GREY,
        linewidth=0.8,
        markerfacecolor=INK,
        markeredgecolor=INK,
    )
    axes.locator_params(axis="x", nbins=10, integer=True)
    axes.margins(y=0.1)
    _legend_above(axes)
    axes.set(
        xlabel=f"Stretch of {result.stretch_tokens:,} tokens, in the order of the text", ylabel="ρ"
    )


def _whole_numbers_between(low: float, high: float, points: int) -> Floats:
    """At most so many, evenly spread along a logarithmic axis."""
    return np.unique(np.geomspace(low, high, points).round())


def _legend_above(axes: Axes) -> None:
    """For a plot in which the data may lie in any corner."""
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0)


def _label_counts(axes: Axes, items: str, which: str) -> None:
    axes.set(
        xlabel="Times a word occurs, k" if items == "words" else "Count, k",
        ylabel=f"{shortened(items, 14).capitalize()} {which}",
    )
