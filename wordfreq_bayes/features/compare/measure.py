"""Choosing the method and the length for a comparison, and measuring each text."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from ... import limits
from ...errors import WordfreqError
from ...settings import Settings
from ...sources.options import ReadOptions
from ...sources.read import read
from ...sources.resolve import Source
from ...stats.text.windows import AtLength
from ...system.progress import progress
from ..common.equal_length import (
    USUAL_TOKENS,
    Basis,
    Measured,
    Measuring,
    by_length,
    measure_items,
    method_for,
    shortest_usual,
)
from ..common.many.run import running
from ..common.many.selection import Item
from ..common.wording import too_short


@dataclass
class Measures:
    basis: Basis
    texts: dict[str, Measured]
    left_out: dict[str, str]
    warnings: list[str] = field(default_factory=list)
    curves: dict[str, tuple[AtLength, ...]] = field(default_factory=dict)


def of_few(
    sources: Mapping[str, list[Source]], asked: Basis, options: ReadOptions, settings: Settings
) -> Measures:
    """Read once, here, since a pipe cannot be read again. A source that fails stops all."""
    corpora = {name: read(each, options, math.inf) for name, each in sources.items()}
    whole = {name: Measured.of(corpus, settings) for name, corpus in corpora.items()}
    found = _planned(whole, asked, is_corpus=len(whole) > limits.COMPARED_TEXTS)
    with progress("Measuring", len(found.texts), " sources") as advance:
        for name in found.texts:
            found.texts[name] = Measured.of(corpora[name], settings, found.basis)
            if len(whole) <= limits.COMPARED_TEXTS:
                found.curves[name] = by_length(corpora[name], found.basis, settings)
            advance(1)
    return found


def of_corpus(
    items: list[Item], asked: Basis, options: ReadOptions, settings: Settings,
    folder: Path | None, scheduler: str | None,
) -> Measures:  # fmt: skip
    """The length depends on all the texts. Where the first guess is right, each is read once."""
    guess = Basis("windows", asked.tokens or USUAL_TOKENS, asked.measure)
    job = Measuring(options, settings, guess, is_a_guess=True)
    with running(items, options, folder, scheduler) as run:
        first, reasons = measure_items(run, items, job)
        if 2 * sum(each.has_order for each in first.values()) > len(first):
            tables = (item for item, each in first.items() if not each.has_order)
            reasons |= dict.fromkeys(tables, "It is a table, and the others are running texts.")
        usable = {item.name: each for item, each in first.items() if item not in reasons}
        if not usable:
            item, reason = next(iter(reasons.items()))
            raise WordfreqError(f"No text could be read. The first, {item.name}: {reason}")
        found = _planned(usable, asked, is_corpus=True)
        job = replace(job, basis=found.basis, is_a_guess=False)
        measured, failures = measure_items(run, [i for i in items if i.name in found.texts], job)
    found.texts = {item.name: each for item, each in measured.items()}
    found.left_out |= {item.name: reason for item, reason in (reasons | failures).items()}
    found.warnings += run.warnings
    return found


def _planned(whole: dict[str, Measured], asked: Basis, is_corpus: bool) -> Measures:
    method = method_for(list(whole.values()), asked)
    if method == "whole":
        return Measures(Basis(method, None), whole, {})
    lengths = [each.tokens for each in whole.values()]
    usual = min(shortest_usual(lengths), USUAL_TOKENS) if is_corpus else min(lengths)
    tokens = asked.tokens or usual
    short = {name: too_short(e.tokens, tokens) for name, e in whole.items() if e.tokens < tokens}
    long_enough = {name: each for name, each in whole.items() if name not in short}
    found = Measures(Basis(method, tokens, asked.measure), long_enough, short)
    if not asked.tokens and tokens < (better := shortest_usual(lengths)) and not is_corpus:
        found.warnings.append(
            f"{min(whole, key=lambda name: whole[name].tokens)} is far shorter than the rest, and "
            f"sets the length for all. With --tokens {better} it would be left out."
        )
    return found
