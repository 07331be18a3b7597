"""`growth`: how a vocabulary has grown, and how many new words more text would bring."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from ... import limits
from ...corpus import Order
from ...counts import Floats, Spectrum
from ...errors import UsageError, WordfreqError
from ...options import group
from ...report.records import plain
from ...report.section import Report
from ...settings import Stream, generator
from ...sources.corpus import Corpus
from ...sources.options import ReadOptions
from ...sources.read import read
from ...sources.resolve import Source, resolve
from ...stats.text.subsample import subsample
from ..common.library import takes
from ..common.result import Presented
from ..common.richness import has_whole_order, reference
from .forecast import FURTHEST, Calibration, Evidence, expected_types, forecast
from .options import GrowthOptions
from .result import Backtest, Forecast, GrowthRecord, Point
from .sections import describe
from .wording import far_forecasts, growth_warnings

FEWEST_TOKENS, FEWEST_TYPES = 200, 20
USUAL_TIMES, CURVE_POINTS = (2, 4, 10), 64


class Growth(Presented, GrowthRecord):
    """The result of `growth`. Its attributes bear the names that its JSON gives them.

    Attributes
    ----------
    tokens, types, curve
        The source's size, and its vocabulary at each of some lengths up to that.
    forecasts, next
        For each length: the ``types`` with their 95% ``interval``, and how many are ``new``. The
        same for the author's next work, if it was asked for.
    unseen_share
        The share of further tokens that will be words not seen so far.
    backtest
        What the first half would have forecast, beside the ``actual`` vocabulary.
    method
        "stretches" of running text, "counts" of words, or a "sample" of other things.
    source, seed, warnings
        How the source was read, and what is doubtful.

    Examples
    --------
    >>> wb.growth("moby-dick").to_frame()["tokens"].tolist()
    [424644, 849288, 2123220]
    """

    _declared = GrowthOptions

    def _describe(self) -> Report:
        return describe(self)


@takes(options=group(GrowthOptions), reading=group(ReadOptions))
def growth(
    data: Any = None,
    *,
    text: str | Iterable[str] | None = None,
    tokens: Iterable[str] | None = None,
    options: GrowthOptions,
    reading: ReadOptions,
) -> Growth:
    """Forecast how many distinct words, or other items, a longer text or sample would hold.

    Parameters
    ----------
    data, text, tokens
        As for `analyze`.

    Returns
    -------
    Growth

    Examples
    --------
    >>> round(wb.growth("moby-dick", at=300_000).forecasts[0].new, -3)
    3000.0
    """
    return growth_of_sources(resolve(data, text, tokens), reading, options)


def growth_of_sources(
    sources: Sequence[Source], reading: ReadOptions, options: GrowthOptions
) -> Growth:
    at = options.at or ()
    next_work = options.next
    seed = options.seed
    corpus = read(sources, reading, math.inf)
    if reason := cannot_forecast(corpus):
        raise WordfreqError(reason)
    size = corpus.spectrum.tokens
    if any(n <= size for n in at):
        raise UsageError(f"--at is a total length, so it must be above the source's {size:,}.")
    if (furthest := max([size + (next_work or 0), *at])) > FURTHEST * size:
        raise UsageError(
            f"Nothing can be said beyond {FURTHEST} times the source's length, which is "
            f"{FURTHEST * size:,}. Ask for less, or bring more."
        )
    if next_work and corpus.items != "words":
        raise UsageError("--next is for an author's words. Use --at, or say --items words.")
    found = grown(corpus, sorted(set(at)) or [size * n for n in USUAL_TIMES], next_work, seed)
    doubts = (*corpus.warnings, *growth_warnings(corpus.spectrum, corpus.title, found.method))
    return Growth(**vars(replace(found, warnings=(*doubts, *far_forecasts(furthest / size)))))


def cannot_forecast(corpus: Corpus) -> str | None:
    spectrum = corpus.spectrum
    if spectrum.tokens < FEWEST_TOKENS or spectrum.types < FEWEST_TYPES:
        return (
            f"{corpus.name} is too short to tell: a forecast takes {FEWEST_TYPES} distinct "
            f"{corpus.items}, whose counts add up to {FEWEST_TOKENS}. Bring more."
        )
    if spectrum.types > limits.LISTED_ITEMS or spectrum.tokens > 10**15:
        return (
            f"A forecast takes up to {limits.LISTED_ITEMS:,} items. Bring a part of {corpus.name}."
        )
    return None


def grown(corpus: Corpus, at: Sequence[int], next_work: int | None, seed: int) -> GrowthRecord:
    spectrum, order = corpus.spectrum, corpus.order if has_whole_order(corpus) else None
    method = "stretches" if order else "counts" if corpus.items == "words" else "sample"
    evidence = Evidence.of_text(order) if order else Evidence.of_counts(spectrum)
    size, calibration = spectrum.tokens, calibration_of(method)

    def band(lengths: Sequence[int] | Floats, constants: Calibration = calibration) -> Floats:
        more = np.array(lengths, dtype=float) - size
        new = forecast(evidence, 1 + more / size, constants, generator(seed, Stream.GROWTH))
        return np.minimum(new, more)  # no more new words than tokens

    def forecasts(lengths: Sequence[int], constants: Calibration = calibration) -> list[Forecast]:
        rows = zip(lengths, *(spectrum.types + band(lengths, constants)).tolist(), strict=True)
        return [
            Forecast(int(n), mid, (low, high), mid - spectrum.types) for n, low, mid, high in rows
        ]

    drawn = np.linspace(size, max(at), 100)
    next_constants = calibration_of(f"next {method}") if next_work else calibration
    return GrowthRecord(
        source=plain(corpus.provenance()),
        tokens=size,
        types=spectrum.types,
        method=method,
        curve=_curve(spectrum, order),
        forecasts=tuple(forecasts(at)),
        next=forecasts([size + next_work], next_constants)[0] if next_work else None,
        unseen_share=min(evidence.unseen_share * calibration.unseen_factor, 1.0),
        backtest=_backtest(spectrum, order, calibration, generator(seed, Stream.GROWTH, 1)),
        seed=seed,
        warnings=(),
        band=np.vstack([drawn, spectrum.types + band(drawn)]),
    )


def calibration_of(method: str) -> Calibration:
    """Other things than words have their own bend and no known bias, but are no easier."""
    if method == "sample":
        return replace(calibration_of("counts"), usual_bend=None, bias=0, unseen_factor=1)
    return Calibration(**reference()["growth"][method])


def _curve(spectrum: Spectrum, order: Order | None) -> tuple[Point, ...]:
    edges = [spectrum.tokens * at // CURVE_POINTS for at in range(CURVE_POINTS + 1)]
    if not order:
        types = expected_types(spectrum, np.array(edges[1:]) / spectrum.tokens).tolist()
        return tuple(map(Point, edges[1:], types))
    seen, points = order.counts(0, 0) > 0, []
    for start, stop in pairwise(edges):
        seen |= order.counts(start, stop) > 0
        points.append(Point(stop, int(seen.sum())))
    return tuple(points)


def _backtest(
    spectrum: Spectrum, order: Order | None, calibration: Calibration, rng: np.random.Generator
) -> Backtest:
    half = spectrum.tokens // 2
    if order:
        evidence = Evidence.of_text(order, half)
    else:
        counts = np.repeat(spectrum.counts, spectrum.sizes.astype(int)).astype(np.int64)
        evidence = Evidence.of_counts(Spectrum.from_counts(subsample(counts, half, rng)))
    seen = int(evidence.sizes.sum())
    new = forecast(evidence, np.array([spectrum.tokens / half]), calibration, rng)[:, 0]
    low, types, high = (seen + np.minimum(new, spectrum.tokens - half)).tolist()
    covered = low <= spectrum.types <= high
    return Backtest(half, seen, spectrum.tokens, types, (low, high), spectrum.types, covered)
