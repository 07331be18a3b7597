"""One text's figures at a given length, by windows or by thinning."""

import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ... import limits
from ...corpus import Corpus, Order
from ...errors import WordfreqError
from ...settings import Settings, Stream, generator
from ...stats.text import subsample
from ...stats.text.windows import MOST_WINDOWS, AtLength, Windows
from .basis import Basis

SUBSAMPLES = 200
FEWEST_SUBSAMPLES = 20
CURVE_POINTS = 9
CURVE_SUBSAMPLES = 8
# Bundled counts keep their order only by stretches. A window should span this many of them.
FEWEST_GRAINS = 10
# MTLD reads token by token, so it is not taken unasked over windows that hold more than this.
MOST_TOKENS_FOR_MTLD = 4_000_000


class TooShortError(WordfreqError):
    """At that length nothing is left to measure."""

    @classmethod
    def of(cls, name: str, tokens: int, basis: Basis, settings: Settings) -> "TooShortError":
        if basis.measure != "rho":
            return cls(f"{name} is too short at {tokens:,} tokens to tell that measure.")
        return cls(
            f"At {tokens:,} tokens no count of {name} reaches {settings.min_count}. Lower "
            "--min-count."
        )


@dataclass(frozen=True, slots=True)
class Figure:
    mean: float
    se: float  # 0 if it was not asked for


def at_length(
    corpus: Corpus, basis: Basis, settings: Settings, subsamples: int = SUBSAMPLES
) -> AtLength | None:
    """None if the corpus is too short, or has no order for windows."""
    tokens = basis.tokens or corpus.spectrum.tokens
    if tokens > corpus.spectrum.tokens:
        return None
    if basis.method != "windows":
        estimate = _by_thinning(corpus, basis, settings, subsamples)
    elif corpus.order is None:
        return None
    elif basis.measure in ("mattr", "mtld") and corpus.order.grain > 1:
        raise WordfreqError(
            f"That measure needs the text of {corpus.title}, and not its bundled counts. Run "
            "with a network, or choose another --measure."
        )
    else:
        (estimate,) = _windows_of(corpus.order, basis, settings).estimates(basis.measure)
    if estimate is None:
        raise TooShortError.of(corpus.name, tokens, basis, settings)
    return estimate


def companions_of(corpus: Corpus, basis: Basis, settings: Settings) -> dict[str, Figure]:
    """Of a text that has been measured by windows."""
    assert corpus.order
    (figures,) = companions(_windows_of(corpus.order, basis, settings), basis)
    if corpus.order.grain > 1:
        figures.pop("mtld", None)
    return figures


def companions(windows: Windows, basis: Basis) -> list[dict[str, Figure]]:
    """For each text, its figures by the measures that go beside the one that was asked for."""
    longest = np.diff(windows.spans).max()
    in_windows = min(2 * longest, MOST_WINDOWS * windows.tokens)
    figures: list[dict[str, Figure]] = [{} for _ in windows.spans]
    for measure in basis.companions:
        if measure == "mtld" and in_windows > MOST_TOKENS_FOR_MTLD:
            continue
        for of_text, figure in zip(figures, _figures(windows, measure, basis), strict=True):
            of_text[measure] = figure
    return figures


def by_length(corpus: Corpus, basis: Basis, settings: Settings) -> tuple[AtLength, ...]:
    """From a tenth of the common length up to the whole, for a plot."""
    if not basis.tokens:
        return ()
    lengths = np.geomspace(max(basis.tokens / 10, 1), corpus.spectrum.tokens, CURVE_POINTS)
    points = []
    for tokens in np.unique(lengths.round()).astype(int).tolist():
        with suppress(TooShortError):
            point = at_length(corpus, basis._replace(tokens=tokens), settings, CURVE_SUBSAMPLES)
            if point:
                points.append(point)
    return tuple(points)


def coarse_order(corpus: Corpus, tokens: int) -> list[str]:
    """A warning, if windows of that length are too short for what is known of the order."""
    grain = corpus.order.grain if corpus.order else 1
    if grain == 1 or tokens >= FEWEST_GRAINS * grain:
        return []
    return [
        f"The bundled counts of {corpus.title} keep its order only to within {grain} tokens, which "
        "makes windows this short look richer than they are. Use its text, or more --tokens."
    ]


def _windows_of(order: Order, basis: Basis, settings: Settings) -> Windows:
    assert basis.tokens
    return Windows(order, np.array([[0, order.tokens]]), basis.tokens, settings, basis.window)


def _figures(windows: Windows, measure: str, basis: Basis) -> Iterator[Figure]:
    if not basis.for_pairs:
        yield from (Figure(mean, 0.0) for mean in windows.means(measure).tolist())
        return
    for estimate in windows.estimates(measure):
        assert estimate, "these measures exist at every length"
        yield Figure(estimate.mean, estimate.se)


def _by_thinning(
    corpus: Corpus, basis: Basis, settings: Settings, subsamples: int
) -> AtLength | None:
    spectrum = corpus.spectrum
    if basis.tokens and (spectrum.types > limits.LISTED_ITEMS or spectrum.tokens > 10**15):
        raise WordfreqError(
            f"{corpus.name} is too large to subsample: the limits are {limits.LISTED_ITEMS:,} "
            "items and 10^15 tokens. Analyse it by itself."
        )
    tokens = basis.tokens or spectrum.tokens
    # Seeded by its own counts, a text gets one value whatever it is compared with.
    checksum = zlib.crc32(spectrum.counts.tobytes() + spectrum.sizes.tobytes())
    rng = generator(settings.seed, Stream.SUBSAMPLE, checksum, tokens)
    affordable = max(limits.LISTED_ITEMS // spectrum.types, FEWEST_SUBSAMPLES)
    return subsample.at_length(spectrum, tokens, min(affordable, subsamples), settings, rng)
