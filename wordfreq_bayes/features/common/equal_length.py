"""Texts brought to one length, for `compare` and `batch`: the method, the length and the figure."""

import math
import zlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from statistics import median_low
from typing import Any, NamedTuple

import numpy as np

from ... import limits
from ...errors import WordfreqError
from ...report.records import plain
from ...settings import Settings, Stream, generator
from ...sources.corpus import Corpus
from ...sources.read import read
from ...stats.text import subsample, windows
from ...stats.text.windows import AtLength
from .fitting import fit_corpus
from .many.job import Job
from .many.run import Run
from .many.selection import Item
from .wording import coarse_order

SUBSAMPLES, FEWEST_SUBSAMPLES = 200, 20
# Long enough to tell novels apart, and short enough that a novella has several windows.
USUAL_TOKENS = 10_000


class Basis(NamedTuple):
    """What sources are compared on."""

    method: str
    tokens: int | None  # None for whole samples
    measure: str = "rho"


@dataclass(frozen=True)
class Measured:
    """One source. ``at`` is None where it cannot be measured on that basis."""

    source: dict[str, Any]
    whole: dict[str, Any]
    has_order: bool
    is_cut: bool
    warnings: Sequence[str]
    at: AtLength | None = None

    @property
    def tokens(self) -> int:
        return self.whole["tokens"]

    @classmethod
    def of(cls, corpus: Corpus, settings: Settings, basis: Basis | None = None) -> "Measured":
        (_, exact, _), warnings = fit_corpus(corpus, settings)
        spectrum, at = corpus.spectrum, basis and at_length(corpus, basis, settings)
        whole = {"tokens": spectrum.tokens, "types": spectrum.types}
        whole |= {"mean": exact.mean, "interval": exact.interval}  # type: ignore[dict-item]
        if at and basis and basis.method == "windows" and corpus.order:
            warnings += coarse_order(corpus.title, corpus.order.grain, at.tokens)
        is_cut = bool(settings.min_count > 1 and spectrum.counts[0] > 1)
        return cls(plain(corpus.provenance()), whole, bool(corpus.order), is_cut, warnings, at)

    @classmethod
    def from_json(cls, found: dict[str, Any]) -> "Measured":
        at = found["at"] and AtLength(**found["at"] | {"interval": tuple(found["at"]["interval"])})
        whole = found["whole"] | {"interval": tuple(found["whole"]["interval"])}
        own = {name: found[name] for name in ("source", "has_order", "is_cut", "warnings")}
        return cls(**own, whole=whole, at=at)


def method_for(sources: Sequence[Measured], wish: Basis) -> str:
    asked = wish.method if wish.measure == "rho" else "windows"
    unordered = [each.source["name"] for each in sources if not each.has_order]
    if asked == "windows" and unordered:
        raise WordfreqError(
            f"Windows need the running text, and {unordered[0]} has only counts. "
            "Bring its text, or leave out --method and --measure."
        )
    if asked != "auto" or not unordered:
        return "windows" if asked == "auto" else asked
    of_words = any(each.has_order or each.source["items"] == "words" for each in sources)
    return "thinning" if of_words or wish.tokens else "whole"


def shortest_usual(lengths: Sequence[int]) -> int:
    """The shortest length, but for those so far below the median that they would spoil all."""
    long_enough = [n for n in lengths if n >= windows.FEWEST_TOKENS]
    lengths = long_enough if long_enough[1:] else lengths
    usual = [n for n in lengths if n >= min(median_low(lengths) / 4, USUAL_TOKENS)]
    return min(usual)


def at_length(
    corpus: Corpus, basis: Basis, settings: Settings, subsamples: int = SUBSAMPLES
) -> AtLength | None:
    """None if the corpus is too short, or has no order for windows."""
    spectrum, tokens = corpus.spectrum, basis.tokens or corpus.spectrum.tokens
    if tokens > spectrum.tokens or (basis.method == "windows" and not corpus.order):
        return None
    if corpus.order and basis.method == "windows":
        found = windows.at_length(corpus.order, tokens, settings, basis.measure)
        if basis.measure in ("mattr", "mtld") and corpus.order.grain > 1:
            raise WordfreqError(
                f"That measure needs the text of {corpus.title}, and not its bundled counts. Run "
                "with a network, or choose another --measure."
            )
    elif basis.tokens and (spectrum.types > limits.LISTED_ITEMS or spectrum.tokens > 10**15):
        raise WordfreqError(
            f"{corpus.name} is too large to subsample: the limits are {limits.LISTED_ITEMS:,} "
            "items and 10^15 tokens. Analyse it by itself."
        )
    else:
        # Seeded by its own counts, a text gets one value whatever it is compared with.
        own = zlib.crc32(spectrum.counts.tobytes() + spectrum.sizes.tobytes())
        rng = generator(settings.seed, Stream.SUBSAMPLE, own, tokens)
        affordable = min(max(limits.LISTED_ITEMS // spectrum.types, FEWEST_SUBSAMPLES), subsamples)
        found = subsample.at_length(spectrum, tokens, affordable, settings, rng)
    if found is None and basis.measure != "rho":
        raise TooShortError(
            f"{corpus.name} is too short at {tokens:,} tokens to tell that measure."
        )
    if found is None:
        raise TooShortError(
            f"At {tokens:,} tokens no count of {corpus.name} reaches {settings.min_count}. Lower "
            "--min-count."
        )
    return found


class TooShortError(WordfreqError):
    """At that length nothing is left to fit."""


def by_length(corpus: Corpus, basis: Basis, settings: Settings) -> tuple[AtLength, ...]:
    """From a tenth of the common length up to the whole, for a plot."""
    if not basis.tokens:
        return ()
    points, lengths = [], np.geomspace(max(basis.tokens / 10, 1), corpus.spectrum.tokens, 9)
    for tokens in np.unique(lengths.round()).astype(int).tolist():
        with suppress(TooShortError):
            points.append(at_length(corpus, basis._replace(tokens=tokens), settings, subsamples=8))
    return tuple(filter(None, points))


@dataclass(frozen=True)
class Measuring(Job):
    table = "measures"

    basis: Basis
    is_a_guess: bool = False  # then any stored row will do, since it tells the length

    def find(self, item: Item) -> dict[str, Any]:
        corpus = read([item.source], self.options, math.inf)
        measured = Measured.of(corpus, self.settings, self.basis)
        return plain(measured) | {"basis": self._basis()}

    def is_done(self, item: Item, found: dict[str, Any]) -> bool:
        return self.is_a_guess or found["basis"] == self._basis()

    def _basis(self) -> list[Any]:
        return [*self.basis, None if self.basis.method == "windows" else self.settings.seed]


def measure_items(
    run: Run, items: Sequence[Item], job: Measuring
) -> tuple[dict[Item, Measured], dict[Item, str]]:
    """What was measured, and why the rest was not."""
    measured, reasons = {}, {}
    for item, row in zip(items, run.rows(items, job)[0], strict=True):
        if row.found:
            measured[item] = Measured.from_json(row.found)
        else:
            reasons[item] = row.reason
    return measured, reasons
