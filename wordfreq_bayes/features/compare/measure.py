"""Measuring the texts of a comparison. Only a corpus of files goes to the workers."""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ... import limits
from ...corpus import Corpus
from ...errors import WordfreqError
from ...sources.options import ReadOptions
from ...sources.read import read
from ...system.progress import progress
from ..common.at_length import by_length
from ..common.basis import USUAL_TOKENS, Basis, length_for_a_corpus, shortest_usual
from ..common.equal_length import Measured, Measures, Measuring, measured_in, second_pass
from ..common.many.run import running
from .agreement import RICHNESS
from .options import CompareOptions
from .texts import Texts


def of_few(texts: Texts, reading: ReadOptions, options: CompareOptions) -> Measures:
    """They were named one by one, so one that fails stops all, and the shortest sets the length."""
    settings = options.settings
    reading = replace(reading, metadata=None, where=texts.where_within)
    corpora = {
        name: given if isinstance(given, Corpus) else read(given, reading, math.inf)
        for name, given in texts.few.items()
    }
    whole = {name: Measured.of(corpus, settings) for name, corpus in corpora.items()}
    are_few = len(whole) <= limits.COMPARED_TEXTS
    asked = _asked(options, len(whole))
    measures = Measures.planned(whole, asked, min if are_few else length_for_a_corpus)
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
    texts: Texts, reading: ReadOptions, options: CompareOptions, folder: Path | None
) -> Measures:
    """One that fails is left out."""
    items = texts.items
    asked = _asked(options, len(texts.names))
    sizing = Measuring.first_pass(options.settings, asked, USUAL_TOKENS)
    with running(items, texts.labels, reading, folder, options.scheduler) as run:
        (sizes,) = run.first_pass(items, [sizing], keeps_order=not options.tokens)
        whole, reasons = measured_in(sizes, items)
        for documents in texts.documents:
            measured, failures = documents.whole()
            whole |= measured
            reasons |= failures
        reasons |= _tables_among_texts(whole)
        usable = {name: text for name, text in whole.items() if name not in reasons}
        if not usable:
            name, reason = next(iter(reasons.items()))
            raise WordfreqError(f"No text could be read. The first, {name}: {reason}")
        planned = Measures.planned(usable, asked, length_for_a_corpus)
        planned.basis = planned.basis._replace(for_pairs=_are_paired(len(planned.texts), options))
        measures = second_pass(run, items, planned, options.settings)
    for documents in texts.documents:
        measured, failures = documents.on_basis(planned.texts, planned.basis)
        measures.texts |= measured
        reasons |= failures
    measures.left_out |= reasons
    measures.warnings += run.warnings
    return measures


def _asked(options: CompareOptions, texts: int) -> Basis:
    companions = tuple(name for name in RICHNESS if name != options.measure)
    return Basis(
        method=options.method,
        tokens=options.tokens,
        measure=options.measure,
        window=options.window,
        companions=companions if options.min_count == 1 else (),
        for_pairs=_are_paired(texts, options),
    )


def _are_paired(texts: int, options: CompareOptions) -> bool:
    """Whether the answer is about pairs of texts."""
    return texts <= limits.COMPARED_TEXTS and not (options.by or options.formula)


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
