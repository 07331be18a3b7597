"""Texts brought to one length, for `compare` and `batch`."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...corpus import Corpus
from ...report.records import plain
from ...settings import Settings
from ...stats.text.windows import AtLength
from ...system.files import sha256
from .at_length import Figure, at_length, coarse_order, companions_of
from .basis import Basis, LengthRule, Size, plan, too_few_tokens
from .fitting import fit_corpus
from .many.items import Item
from .many.job import Job
from .many.run import Rows, Run

FINGERPRINT_DIGITS = 16


@dataclass(frozen=True, slots=True)
class Measured:
    """One source. ``at`` is None where it has not been measured on a basis, or cannot be."""

    source: dict[str, Any]
    whole: dict[str, Any]
    has_order: bool
    is_cut: bool
    warnings: Sequence[str]
    fingerprint: str | None  # of a running text
    at: AtLength | None = None
    companions: Mapping[str, Figure] = field(default_factory=dict)

    @classmethod
    def of(cls, corpus: Corpus, settings: Settings, basis: Basis | None = None) -> "Measured":
        fitted, warnings = fit_corpus(corpus, settings)
        at = at_length(corpus, basis, settings) if basis else None
        companions = {}
        if at and basis and basis.method == "windows":
            warnings += coarse_order(corpus, at.tokens)
            companions = companions_of(corpus, basis, settings)
        words = corpus.counts if corpus.is_running_text else None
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
            fingerprint=fingerprint_of(words) if words else None,
            at=at,
            companions=companions,
        )

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Measured":
        def with_a_tuple(estimate: Mapping[str, Any]) -> dict[str, Any]:
            return {**estimate, "interval": tuple(estimate["interval"])}

        companions = stored.get("companions", {})
        return cls(
            source=stored["source"],
            whole=with_a_tuple(stored["whole"]),
            has_order=stored["has_order"],
            is_cut=stored["is_cut"],
            warnings=stored["warnings"],
            fingerprint=stored.get("fingerprint"),
            at=AtLength(**with_a_tuple(stored["at"])) if stored["at"] else None,
            companions={name: Figure(**figure) for name, figure in companions.items()},
        )

    @property
    def tokens(self) -> int:
        return self.whole["tokens"]

    def figure(self, measure: str) -> Figure:
        """By one of its companions, or else by the measure that was asked for."""
        assert self.at
        return self.companions.get(measure) or Figure(self.at.mean, self.at.se)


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
                measures.left_out[name] = too_few_tokens(text.tokens, tokens)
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
            guess = asked._replace(method="windows", tokens=tokens)
        return cls(settings, guess, is_first_pass=True)

    @property
    def order_tokens(self) -> float:
        return math.inf if self.basis and self.basis.method == "windows" else 0

    def find(self, corpus: Corpus, folder: str) -> dict[str, Any]:
        measured = Measured.of(corpus, self.settings, self.basis)
        return plain(measured) | {"basis": self._stored(self.basis)}

    def is_done(self, item: Item, found: dict[str, Any]) -> bool:
        if self.is_first_pass:
            return True
        # Figures with their errors serve too where none are needed.
        with_errors = self.basis and self.basis._replace(for_pairs=True)
        return found["basis"] in (self._stored(self.basis), self._stored(with_errors))

    def _stored(self, basis: Basis | None) -> list[Any] | None:
        if basis is None:
            return None
        seed = None if basis.method == "windows" else self.settings.seed
        return plain([*basis, seed])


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


def fingerprint_of(counts: Mapping[str, int]) -> str:
    """Texts share it if they have the same words and the same length."""
    content = "\n".join([str(sum(counts.values())), *sorted(counts)])
    return sha256(content.encode(errors="replace"))[:FINGERPRINT_DIGITS]
