"""The coefficients in plain words. Only one that means something alone gets a sentence."""

import math
import re
from collections.abc import Iterator, Mapping

from ..display import decimals_for, listed, significant
from ..stats.diagnostics import ChainSummary
from .design import Design
from .formula import Formula


def effects(design: Design, summaries: Mapping[str, ChainSummary]) -> list[str]:
    terms = {str(part.term): list(part.columns) for part in design.spec.structure}
    terms.pop("1", None)
    uses = {
        term: {*Formula(f"0 ~ {term}").names, term, *term.split(":")} & set(design.regressors)
        for term in terms
    }
    sentences, entangled = [], set()
    for term, columns in terms.items():
        shared = any(uses[term] & others for other, others in uses.items() if other != term)
        alone = [] if shared else list(_sentences(design, term, uses[term], columns, summaries))
        sentences += alone
        entangled |= set() if alone else uses[term]
    if entangled:
        sentences.append(
            f"The effect of {listed(sorted(entangled))} is spread over several coefficients, which "
            "mean little one by one; the report's effect plots put them together."
        )
    return sentences


def _sentences(
    design: Design,
    term: str,
    used: set[str],
    columns: list[str],
    summaries: Mapping[str, ChainSummary],
) -> Iterator[str]:
    if columns == [term]:
        values = design.matrix[:, design.names.index(term)]
        is_yes_or_no = ((values == 0) | (values == 1)).all()
        subject = f"Where {term} holds, that" if is_yes_or_no else f"One more unit of {term}"
        yield f"{subject} {_multiplies(summaries[term])}."
        return
    found = [re.fullmatch(rf"(?s){re.escape(term)}\[T\.(.*)\]", column) for column in columns]
    levels = [level[1] for level in found if level]
    if len(levels) == len(columns):
        name = min(used) if len(used) == 1 else term
        others = [str(level) for level in design.levels.get(name, ()) if str(level) not in levels]
        name, reference = (name, others[0]) if len(others) == 1 else (term, "its reference level")
        for column, level in zip(columns, levels, strict=True):
            yield f"{name} = {level}, against {reference}, {_multiplies(summaries[column])}."


def _multiplies(summary: ChainSummary) -> str:
    (lower, upper), digits = summary.interval, max(decimals_for(summary.sd) + 1, 3)
    low, middle, high = (
        significant(math.exp(min(v, 700)), digits) for v in (lower, summary.median, upper)
    )
    direction = (
        "smaller counts" if lower > 0 else "larger counts" if upper < 0 else "no clear effect"
    )
    return f"multiplies ρ by {middle} (95% interval {low} to {high}): {direction}"
