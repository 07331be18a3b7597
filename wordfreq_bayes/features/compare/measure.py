"""Measuring the texts of a comparison: a few in this process, and many on the workers."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from ... import limits
from ...errors import WordfreqError
from ...sources.options import ReadOptions
from ...sources.read import read
from ...sources.resolve import Source
from ...system.progress import progress
from ..common.basis import USUAL_TOKENS, Basis, length_for_a_corpus, shortest_usual
from ..common.equal_length import (
    Measured,
    Measures,
    Measuring,
    by_length,
    measured_in,
    second_pass,
)
from ..common.many.items import Item
from ..common.many.run import running
from .options import CompareOptions


def of_few(
    sources: Mapping[str, list[Source]], reading: ReadOptions, options: CompareOptions
) -> Measures:
    """They were named one by one, so one that fails stops all, and the shortest sets the length."""
    settings = options.settings
    corpora = {name: read(parts, reading, math.inf) for name, parts in sources.items()}
    whole = {name: Measured.of(corpus, settings) for name, corpus in corpora.items()}
    are_few = len(whole) <= limits.COMPARED_TEXTS
    measures = Measures.planned(whole, _asked(options), min if are_few else length_for_a_corpus)
    if are_few and not options.tokens:
        measures.warnings += _of_a_tiny_text(whole, measures.basis)

    with progress("Measuring", len(measures.texts), " sources") as advance:
        for name in measures.texts:
            measures.texts[name] = Measured.of(corpora[name], settings, measures.basis)
            if are_few:
                measures.curves[name] = by_length(corpora[name], measures.basis, settings)
            advance(1)
    return measures


def of_many(
    items: Sequence[Item], reading: ReadOptions, options: CompareOptions, folder: Path | None
) -> Measures:
    """One that fails is left out."""
    asked = _asked(options)
    sizing = Measuring.first_pass(options.settings, asked, USUAL_TOKENS)
    with running(items, reading, folder, options.scheduler) as run:
        (sizes,) = run.first_pass(items, [sizing], keeps_order=not options.tokens)
        whole, reasons = measured_in(sizes, items)
        reasons |= _tables_among_texts(whole)
        usable = {name: text for name, text in whole.items() if name not in reasons}
        if not usable:
            name, reason = next(iter(reasons.items()))
            raise WordfreqError(f"No text could be read. The first, {name}: {reason}")
        planned = Measures.planned(usable, asked, length_for_a_corpus)
        measures = second_pass(run, items, planned, options.settings)
    measures.left_out |= reasons
    measures.warnings += run.warnings
    return measures


def _asked(options: CompareOptions) -> Basis:
    return Basis(options.method, options.tokens, options.measure)


def _of_a_tiny_text(whole: Mapping[str, Measured], basis: Basis) -> list[str]:
    better = shortest_usual([text.tokens for text in whole.values()])
    if basis.tokens is None or basis.tokens >= better:
        return []
    shortest = min(whole, key=lambda name: whole[name].tokens)
    return [
        f"{shortest} is far shorter than the rest, and sets the length for all. With --tokens "
        f"{better} it would be left out."
    ]


def _tables_among_texts(whole: Mapping[str, Measured]) -> dict[str, str]:
    """A stray word list must not make a corpus of running texts go by thinning."""
    tables = [name for name, text in whole.items() if not text.has_order]
    if 2 * len(tables) >= len(whole):
        return {}
    return dict.fromkeys(tables, "It is a table, and the others are running texts.")
