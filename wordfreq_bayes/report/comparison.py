"""The report of a comparison at equal length."""

from itertools import cycle

import numpy as np

from ..comparison import Comparison
from ..table import shortened
from .bundle import Bundle
from .exports import frame_csv
from .interval_plot import add_intervals
from .style import COLOURS, DASHES, GREY, log_scale

MOST_IN_LEGEND = 12


def add_comparison(bundle: Bundle, comparison: Comparison) -> None:
    texts, settings = comparison.texts, comparison._settings
    series = {
        "Whole text": [(t.whole["mean"], *t.whole["interval"]) for t in texts],
        f"At {comparison.tokens:,} tokens": [(t.mean, *t.interval) for t in texts],
    }
    add_intervals(bundle, [text.name for text in texts], series)
    _add_curves(bundle, comparison, "rho-by-length", "mean", "ρ")
    _add_curves(bundle, comparison, "vocabulary-by-length", "types", "Vocabulary (types)")

    bundle.files["texts.csv"] = frame_csv(comparison.to_frame().reset_index())
    bundle.add_result(comparison.to_dict())
    bundle.add_table("texts", comparison._text_table())
    bundle.add_table("differences", comparison._difference_table())
    bundle.add_page(
        "comparison.html",
        title=f"{len(texts)} texts at equal length",
        finding=comparison._finding(),
        length_note=comparison._length_note(),
        warnings=comparison.warnings,
        texts=comparison._text_table(),
        differences=comparison._difference_table(),
        made=[
            *((text.name, text.source["read_as"]) for text in texts),
            (
                "Subsamples",
                f"up to {max(text.subsamples for text in texts)} a text, of tokens drawn without "
                "replacement",
            ),
            ("Prior", str(settings.prior)),
            ("Least count", str(settings.min_count)),
            ("Seed", str(settings.seed)),
        ],
    )


def _add_curves(bundle: Bundle, comparison: Comparison, name: str, field: str, title: str) -> None:
    with bundle.plot(name) as axes:
        lines = []
        for text, colour, dashes in zip(comparison.texts, cycle(COLOURS), cycle(DASHES)):
            lengths = [float(point.tokens) for point in text.curve]
            values = [getattr(point, field) for point in text.curve]
            lines += axes.plot(
                lengths, values, color=colour, linestyle=dashes, marker="o", markevery=[-1]
            )
            if field == "mean":
                lower, upper = np.array([point.interval for point in text.curve]).T
                axes.fill_between(lengths, lower, upper, color=colour, alpha=0.15, linewidth=0)
        lines.append(axes.axvline(comparison.tokens, color=GREY, linestyle=":", linewidth=1))
        log_scale(axes, "x")
        if len(comparison.texts) <= MOST_IN_LEGEND:
            # Labels are passed by hand: matplotlib would hide a name that starts with "_".
            labels = [
                *(f" {shortened(text.name)}" for text in comparison.texts),
                " Length compared",
            ]
            axes.legend(lines, labels, loc="upper right" if field == "mean" else "upper left")
        axes.set(xlabel="Length in tokens", ylabel=title)
