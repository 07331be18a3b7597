"""`growth`: how a vocabulary has grown, and how many new words more text would bring."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from ... import limits
from ...corpus import Corpus, Order
from ...counts import Floats, Spectrum
from ...errors import UsageError, WordfreqError
from ...options import group
from ...report.records import plain
from ...settings import Stream, generator
from ...sources.options import ReadOptions
from ...sources.read import read
from ...sources.resolve import Source, resolve
from ...stats.models.yule_simon.fit import whole_from
from ...stats.text.subsample import subsample
from ..common.library import takes
from .calibration import Calibration, calibration_of, calibration_of_next_work, shipped
from .method import FEWEST_TOKENS, FURTHEST, Evidence, chances_in_random_parts, types_ahead
from .options import GrowthOptions
from .result import Backtest, Forecast, Growth, Method, Point, Position

FEWEST_TYPES = 20
MOST_TOKENS = 10**15
USUAL_TIMES = (2, 4, 10)
ROUGH_BEYOND = 10  # times the length
CURVE_POINTS = 64
BAND_POINTS = 100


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
    return growth_of_corpus(read(sources, reading, math.inf), options)


def growth_of_corpus(corpus: Corpus, options: GrowthOptions) -> Growth:
    if reason := cannot_forecast(corpus):
        raise WordfreqError(reason)
    size = corpus.spectrum.tokens
    lengths = sorted(set(options.at or [size * times for times in USUAL_TIMES]))
    furthest = max(*lengths, size + (options.next or 0))
    if min(lengths) <= size:
        raise UsageError(f"--at is a total length, so it must be above the source's {size:,}.")
    if furthest > FURTHEST * size:
        raise UsageError(
            f"Nothing can be said beyond {FURTHEST} times the source's length, which is "
            f"{FURTHEST * size:,}. Ask for less, or bring more."
        )
    if options.next and corpus.items != "words":
        raise UsageError("--next is for an author's words. Use --at, or say --items words.")
    if options.documents and corpus.items != "words":
        raise UsageError("--documents is for texts and their words. Drop it, or say --items words.")

    result = forecast(corpus, lengths, options.next, options.seed, options.documents)
    return replace(result, warnings=_warnings(corpus, result, furthest / size))


def cannot_forecast(corpus: Corpus) -> str | None:
    """The reason why no forecast can be made, if there is one."""
    spectrum = corpus.spectrum
    if spectrum.tokens < FEWEST_TOKENS or spectrum.types < FEWEST_TYPES:
        return (
            f"{corpus.name} is too short to tell: a forecast takes {FEWEST_TYPES} distinct "
            f"{corpus.items}, whose counts add up to {FEWEST_TOKENS}. Bring more."
        )
    if spectrum.types > limits.LISTED_ITEMS or spectrum.tokens > MOST_TOKENS:
        return (
            f"A forecast takes up to {limits.LISTED_ITEMS:,} items. Bring a part of {corpus.name}."
        )
    return None


def forecast(
    corpus: Corpus,
    lengths: Sequence[int],
    next_work: int | None,
    seed: int,
    documents: int | None = None,
) -> Growth:
    """The vocabulary at each of the total ``lengths``, and with a new work of so many tokens."""
    spectrum = corpus.spectrum
    order = corpus.whole_order
    documents = documents or documents_in(corpus)
    method: Method
    if order:
        method = "stretches"
        evidence = Evidence.of_text(order, documents=documents or 1)
        curve = _observed_curve(order)
    else:
        method = "counts" if corpus.items == "words" else "sample"
        evidence = Evidence.of_counts(spectrum)
        curve = _expected_curve(spectrum)
    calibration = calibration_of(method, documents, evidence.drifts, shipped())

    with_next_work = None
    if next_work:
        total = spectrum.tokens + next_work
        for_next_work = calibration_of_next_work(method)
        (with_next_work,) = _forecasts(evidence, [total], for_next_work, seed)
    return Growth(
        source=plain(corpus.provenance()),
        tokens=spectrum.tokens,
        types=spectrum.types,
        method=method,
        documents=documents,
        drifts=evidence.drifts,
        curve=curve,
        forecasts=_forecasts(evidence, lengths, calibration, seed),
        next=with_next_work,
        unseen_share=min(evidence.unseen_share * calibration.unseen_factor, 1.0),
        backtest=_backtest(spectrum, order, method, documents, seed),
        seed=seed,
        warnings=(),
        band=_band(evidence, max(lengths), calibration, seed),
    )


def documents_in(corpus: Corpus) -> int | None:
    """How many texts it joins. A table of counts does not tell."""
    if not corpus.is_running_text:
        return None
    files = corpus.details.get("files", [corpus.details])
    unlisted_files = corpus.details.get("file_count", 1) - len(files)
    return sum(file.get("documents") or 1 for file in files) + unlisted_files


def _forecasts(
    evidence: Evidence, lengths: Sequence[int], calibration: Calibration, seed: int
) -> tuple[Forecast, ...]:
    rng = generator(seed, Stream.GROWTH)
    band = types_ahead(evidence, np.array(lengths, dtype=float), calibration, rng)
    return tuple(
        Forecast(tokens=int(length), types=types, interval=(low, high), new=types - evidence.types)
        for length, (low, types, high) in zip(lengths, band.T.tolist(), strict=True)
    )


def _band(evidence: Evidence, furthest: int, calibration: Calibration, seed: int) -> Floats:
    """It has the random draws of the forecasts, so the plot agrees with the table."""
    rng = generator(seed, Stream.GROWTH)
    lengths = np.linspace(evidence.tokens, furthest, BAND_POINTS)
    return np.vstack([lengths, types_ahead(evidence, lengths, calibration, rng)])


def _curve_lengths(tokens: int) -> list[int]:
    return [tokens * point // CURVE_POINTS for point in range(1, CURVE_POINTS + 1)]


def _observed_curve(order: Order) -> tuple[Point, ...]:
    is_seen = order.counts(0, 0) > 0
    points = []
    for start, stop in pairwise([0, *_curve_lengths(order.tokens)]):
        is_seen |= order.counts(start, stop) > 0
        points.append(Point(tokens=stop, types=int(is_seen.sum())))
    return tuple(points)


def _expected_curve(spectrum: Spectrum) -> tuple[Point, ...]:
    """A list has no order, so its curve is the average over random parts of it."""
    lengths = _curve_lengths(spectrum.tokens)
    shares = np.array(lengths) / spectrum.tokens
    types = spectrum.sizes @ chances_in_random_parts(spectrum, shares)
    return tuple(map(Point, lengths, types.tolist()))


def _backtest(
    spectrum: Spectrum, order: Order | None, method: Method, documents: int | None, seed: int
) -> Backtest:
    rng = generator(seed, Stream.GROWTH, 1)
    half = spectrum.tokens // 2
    if order:
        documents = math.ceil((documents or 1) / 2)
        evidence = Evidence.of_text(order, half, documents)
    else:
        counts = np.repeat(spectrum.counts, spectrum.sizes.astype(int)).astype(np.int64)
        evidence = Evidence.of_counts(Spectrum.from_counts(subsample(counts, half, rng)))
    calibration = calibration_of(method, documents, evidence.drifts, shipped())
    whole = np.array([spectrum.tokens], dtype=float)
    low, types, high = types_ahead(evidence, whole, calibration, rng)[:, 0].tolist()
    position = position_of(spectrum.types, (low, high))
    return Backtest(
        from_tokens=half,
        from_types=evidence.types,
        tokens=spectrum.tokens,
        types=types,
        interval=(low, high),
        actual=spectrum.types,
        covered=position == "inside",
        position=position,
    )


def position_of(actual: float, interval: tuple[float, float]) -> Position:
    """Where the actual vocabulary lies. The limits belong to the interval."""
    low, high = interval
    if actual < low:
        return "below"
    if actual > high:
        return "above"
    return "inside"


def _warnings(corpus: Corpus, result: Growth, furthest_times: float) -> tuple[str, ...]:
    warnings = list(corpus.warnings)
    if result.method != "stretches" and whole_from(corpus.spectrum, 1):
        warnings.append(
            f"{corpus.title} looks like the top of a list: the lowest counts are missing or "
            "scarce. A forecast rests on those, so if the list was cut it is far too low. Bring "
            "the whole list."
        )
    if result.drifts:
        warnings.append(
            f"The words of {corpus.title} change from its first texts to its last. If further "
            "texts go on changing, they can bring far more new words than forecast, so the "
            "intervals reach much higher."
        )
    if furthest_times > ROUGH_BEYOND:
        warnings.append(
            f"A forecast at {furthest_times:,.0f} times the length is rough: beyond "
            f"{ROUGH_BEYOND}, errors of a fifth are usual."
        )
    return tuple(warnings)
