"""Plots of MCMC draws, each of shape (chains, draws), onto axes that the caller provides."""

from itertools import cycle

import numpy as np

from ..counts import Floats
from ..stats.diagnostics import RHAT_LIMIT, progressive_means, shrink_factors
from ..stats.models.model import Posterior
from .style import BLUE, COLOURS, DASHES, GREY, INK, PALE, RED, Axes, log_scale

# A trace is thinned to this many points in all; more would only be more ink.
TRACE_POINTS = 3000
MEAN_POINTS = 600
# The mean of fewer draws is so wild that it would set the scale of the plot.
FIRST_MEAN = 10
HISTOGRAM_BINS = 50
# The shrink factors begin too late to show the end of a shorter burn-in.
SHORTEST_MARKED_BURN_IN = 10


def _iteration_ticks(axes: Axes) -> None:
    is_narrow = axes.get_position().width < 0.5
    axes.locator_params(axis="x", nbins=3 if is_narrow else 6)
    axes.xaxis.set_major_formatter("{x:,.0f}")


def trace(axes: Axes, draws: Floats, name: str, burn_in: int = 0) -> None:
    step = max(draws.size // TRACE_POINTS, 1)
    shown = np.arange(0, draws.shape[1], step)
    for chain, colour in zip(draws, cycle(COLOURS)):
        axes.plot(burn_in + 1 + shown, chain[shown], color=colour, linewidth=0.4, alpha=0.75)
    _iteration_ticks(axes)
    axes.set(xlabel="Iteration", ylabel=name)


def histogram(
    axes: Axes,
    draws: Floats,
    name: str,
    exact: Posterior | None = None,
    mark: tuple[str, float | None] = ("", None),
) -> None:
    """``mark`` is a value to point out, with its label."""
    low, high = np.quantile(draws, [0.0002, 0.9998])
    counts, edges = np.histogram(draws, HISTOGRAM_BINS, (low, high))
    heights = counts / (draws.size * np.diff(edges))
    axes.stairs(heights, edges, fill=True, color=PALE, label="Draws" if exact else None)
    if exact:
        grid = np.linspace(exact.quantile(0.0001), exact.quantile(0.9999), 300)
        density = np.interp(grid, exact.rho, exact.density)
        axes.plot(grid, density, color=BLUE, label="Exact posterior")
    label, value = mark
    width = high - low
    # A value far from the draws would squeeze them into a corner.
    if value is not None and low - width < value < high + width:
        axes.axvline(value, color=RED, linestyle="--", linewidth=1.1, label=label)
    labelled, _ = axes.get_legend_handles_labels()
    if labelled:
        axes.legend(loc="upper right", handlelength=1.4)
    axes.locator_params(axis="x", nbins=7 if exact else 4)
    axes.set(xlabel=name, ylabel="Density")


def running_means(axes: Axes, draws: Floats, name: str, exact_mean: float | None = None) -> None:
    last = draws.shape[1] - 1
    first = min(FIRST_MEAN - 1, last)
    shown = np.unique(np.linspace(first, last, MEAN_POINTS).astype(int))
    for means, colour, dashes in zip(progressive_means(draws), cycle(COLOURS), cycle(DASHES)):
        axes.plot(shown + 1, means[shown], color=colour, linestyle=dashes, linewidth=1.1)
    if exact_mean is not None:
        axes.axhline(exact_mean, color=INK, linewidth=0.6, label="Exact mean")
        axes.legend(loc="upper right")
    _iteration_ticks(axes)
    axes.set(xlabel="Draws after the burn-in", ylabel=f"Mean of {name} so far")


def gelman_rubin(axes: Axes, chains: Floats, burn_in: int) -> None:
    """``chains`` include the burn-in, which is where they differ."""
    axes.plot(*shrink_factors(chains), color=BLUE)
    axes.axhline(RHAT_LIMIT, color=RED, linestyle="--", linewidth=0.9, label=f"Limit, {RHAT_LIMIT}")
    if burn_in >= SHORTEST_MARKED_BURN_IN:
        axes.axvline(burn_in, color=GREY, linestyle=":", linewidth=0.9, label="End of the burn-in")
    log_scale(axes, "x")
    axes.legend(loc="upper right")
    axes.set(xlabel="Last iteration", ylabel="Gelman–Rubin shrink factor")
