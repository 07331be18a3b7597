"""Texts brought to one length, for `compare` and `batch`."""

import math
import zlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ... import limits
from ...corpus import Corpus
from ...errors import WordfreqError
from ...report.records import plain
from ...settings import Settings, Stream, generator
from ...stats.text import subsample, windows
from ...stats.text.windows import AtLength
from .basis import Basis, LengthRule, Size, plan
from .fitting import fit_corpus
from .many.items import Item
from .many.job import Job
from .many.run import Rows, Run

SUBSAMPLES = 200
FEWEST_SUBSAMPLES = 20
CURVE_POINTS = 9
CURVE_SUBSAMPLES = 8
# Bundled counts keep their order only by stretches. A window should span this many of them.
FEWEST_GRAINS = 10


class TooShortError(WordfreqError):
    """At that length nothing is left to measure."""


@dataclass(frozen=True)
class Measured:
    """One source. ``at`` is None where it has not been measured on a basis, or cannot be."""

    source: dict[str, Any]
    whole: dict[str, Any]
    has_order: bool
    is_cut: bool
    warnings: Sequence[str]
    at: AtLength | None

    @classmethod
    def of(cls, corpus: Corpus, settings: Settings, basis: Basis | None = None) -> "Measured":
        fitted, warnings = fit_corpus(corpus, settings)
        at = at_length(corpus, basis, settings) if basis else None
        if at and basis and basis.method == "windows":
            warnings += _coarse_order(corpus, at.tokens)
        whole = {
            "tokens": corpus.spectrum.tokens,
            "types": corpus.spectrum.types,
            "mean": fitted.exact.mean,
            "interval": fitted.exact.interval,
        }
        return cls(
            source=plain(corpus.provenance()),
            whole=whole,
            has_order=corpus.is_running_text,
            is_cut=bool(settings.min_count > 1 and corpus.spectrum.counts[0] > 1),
            warnings=warnings,
            at=at,
        )

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Measured":
        def with_a_tuple(estimate: Mapping[str, Any]) -> dict[str, Any]:
            return {**estimate, "interval": tuple(estimate["interval"])}

        return cls(
            source=stored["source"],
            whole=with_a_tuple(stored["whole"]),
            has_order=stored["has_order"],
            is_cut=stored["is_cut"],
            warnings=stored["warnings"],
            at=AtLength(**with_a_tuple(stored["at"])) if stored["at"] else None,
        )

    @property
    def tokens(self) -> int:
        return self.whole["tokens"]


@dataclass
class Measures:
    """Sources on one basis, by name."""

    basis: Basis
    texts: dict[str, Measured]
    left_out: dict[str, str]  # the reasons
    warnings: list[str] = field(default_factory=list)
    curves: dict[str, tuple[AtLength, ...]] = field(default_factory=dict)

    @classmethod
    def planned(
        cls, whole: Mapping[str, Measured], asked: Basis, usual_length: LengthRule
    ) -> "Measures":
        """The basis, and the sources that are long enough for it. They are yet to be measured."""
        sizes = {
            name: Size(text.tokens, text.has_order, text.source["items"])
            for name, text in whole.items()
        }
        measures = cls(plan(sizes, asked, usual_length), {}, {})
        tokens = measures.basis.tokens or 0
        for name, text in whole.items():
            if text.tokens >= tokens:
                measures.texts[name] = text
            else:
                reason = f"It has only {text.tokens:,} tokens, fewer than {tokens:,}."
                measures.left_out[name] = reason
        return measures

    @property
    def lengths(self) -> list[int]:
        return [text.tokens for text in self.texts.values()]

    def leave_out(self, reasons: Mapping[str, str]) -> None:
        self.left_out |= reasons
        self.texts = {name: text for name, text in self.texts.items() if name not in reasons}


@dataclass(frozen=True)
class Measuring(Job):
    """The common length depends on all the texts, so many are measured in two passes.

    The first finds their lengths, and measures them on a likely basis if there is one. The second
    has work to do only where that guess was wrong.
    """

    table = "measures"
    basis: Basis | None
    is_first_pass: bool = False

    @classmethod
    def first_pass(cls, settings: Settings, asked: Basis, likely_tokens: int | None) -> "Measuring":
        tokens = asked.tokens or likely_tokens
        guess = None
        if tokens and asked.method in ("auto", "windows"):
            guess = Basis("windows", tokens, asked.measure)
        return cls(settings, guess, is_first_pass=True)

    @property
    def order_tokens(self) -> float:
        return math.inf if self.basis and self.basis.method == "windows" else 0

    def find(self, corpus: Corpus, folder: str) -> dict[str, Any]:
        measured = Measured.of(corpus, self.settings, self.basis)
        return plain(measured) | {"basis": self._stored_basis()}

    def is_done(self, item: Item, found: dict[str, Any]) -> bool:
        return self.is_first_pass or found["basis"] == self._stored_basis()

    def _stored_basis(self) -> list[Any] | None:
        if self.basis is None:
            return None
        seed = None if self.basis.method == "windows" else self.settings.seed
        return [*self.basis, seed]


def measured_in(rows: Rows, items: Sequence[Item]) -> tuple[dict[str, Measured], dict[str, str]]:
    """What was measured, and why the rest was not."""
    measured = {}
    reasons = {}
    for item in items:
        row = rows[item]
        if row.found:
            measured[item.name] = Measured.from_json(row.found)
        else:
            reasons[item.name] = row.reason
    return measured, reasons


def second_pass(run: Run, items: Sequence[Item], planned: Measures, settings: Settings) -> Measures:
    long_enough = [item for item in items if item.name in planned.texts]
    rows = run.rows(long_enough, Measuring(settings, planned.basis))
    measured, reasons = measured_in(rows, long_enough)
    return Measures(planned.basis, measured, planned.left_out | reasons)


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
        estimate = windows.at_length(corpus.order, tokens, settings, basis.measure)

    if estimate:
        return estimate
    if basis.measure != "rho":
        raise TooShortError(
            f"{corpus.name} is too short at {tokens:,} tokens to tell that measure."
        )
    raise TooShortError(
        f"At {tokens:,} tokens no count of {corpus.name} reaches {settings.min_count}. Lower "
        "--min-count."
    )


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


def _coarse_order(corpus: Corpus, tokens: int) -> list[str]:
    grain = corpus.order.grain if corpus.order else 1
    if grain == 1 or tokens >= FEWEST_GRAINS * grain:
        return []
    return [
        f"The bundled counts of {corpus.title} keep its order only to within {grain} tokens, which "
        "makes windows this short look richer than they are. Use its text, or more --tokens."
    ]
