"""Which coefficients mean something alone, and which way each of those moves the counts."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..common.design import Design
from ..common.formula import Uses, is_offset
from .part import Part
from .result import Coefficient, Direction, Effect

Z_95 = 1.96


class Term(NamedTuple):
    """One term of the formula, such as ``x``, ``g`` or ``x:g``."""

    name: str
    coefficients: list[str]
    regressors: set[str]


def direction_of(interval: tuple[float, float], raises_counts: bool = False) -> Direction:
    """Which way a coefficient moves the counts, from its 95% interval.

    ``raises_counts`` says whether a positive one does. A larger ρ shrinks them.
    """
    lower, upper = interval
    if lower <= 0 <= upper:
        return "unclear"
    return "larger" if (lower > 0) == raises_counts else "smaller"


def find_effects(
    part: Part, coefficients: Sequence[Coefficient], raises_counts: bool
) -> tuple[tuple[Effect, ...], tuple[str, ...]]:
    """The effects, and the regressors whose effect is spread over several coefficients."""
    directions = {c.name: direction_of(c.interval, raises_counts) for c in coefficients}
    design = part.design
    has_offset = part.rows.offset is not None
    terms = [term for term in _terms(design) if has_offset or not is_offset(term.name)]
    effects: list[Effect] = []
    entangled: set[str] = set()
    for term in terms:
        if is_offset(term.name):
            continue
        is_shared = any(term.regressors & other.regressors for other in terms if other is not term)
        if is_shared:
            entangled |= term.regressors
        elif term.coefficients == [term.name]:
            effects.append(_effect_of_number(design, term, directions))
        elif levels := _levels_against_reference(term):
            effects.extend(_effects_of_levels(design, term, levels, directions))
        else:
            entangled |= term.regressors
    return tuple(effects), tuple(sorted(entangled))


def only_in_offset(design: Design) -> set[str]:
    """The columns that an offset uses, and no other term."""
    used = [term.regressors for term in _terms(design) if not is_offset(term.name)]
    return set(design.regressors).difference(*used)


def _terms(design: Design) -> list[Term]:
    """The terms other than the intercept."""
    terms = []
    for encoded in design.spec.structure:
        factors = [(f.expr, f.eval_method.name == "PYTHON") for f in encoded.term.factors]
        name = ":".join(expression for expression, _ in factors)
        if name != "1":
            regressors = set(Uses.of(factors).names) & set(design.regressors)
            terms.append(Term(name=name, coefficients=list(encoded.columns), regressors=regressors))
    return terms


def _effect_of_number(design: Design, term: Term, directions: Mapping[str, Direction]) -> Effect:
    values = design.matrix[:, design.names.index(term.name)]
    return Effect(
        coefficient=term.name,
        regressor=term.name,
        direction=directions[term.name],
        is_yes_or_no=bool(np.isin(values, (0, 1)).all()),
    )


def _levels_against_reference(term: Term) -> list[str]:
    """The level of each coefficient, as b in g[T.b]; none if the term is coded in another way."""
    pattern = re.compile(rf"{re.escape(term.name)}\[T\.(.*)\]", re.DOTALL)
    levels = []
    for coefficient in term.coefficients:
        match = pattern.fullmatch(coefficient)
        if match is None:
            return []
        levels.append(match[1])
    return levels


def _effects_of_levels(
    design: Design, term: Term, levels: Sequence[str], directions: Mapping[str, Direction]
) -> list[Effect]:
    # The reference can be named if the term is one column's, and just one of its levels is missing.
    regressor = term.name
    reference = None
    if len(term.regressors) == 1:
        (column,) = term.regressors
        missing = set(map(str, design.levels.get(column, ()))) - set(levels)
        if len(missing) == 1:
            regressor = column
            (reference,) = missing
    return [
        Effect(
            coefficient=coefficient,
            regressor=regressor,
            direction=directions[coefficient],
            level=level,
            reference=reference,
        )
        for coefficient, level in zip(term.coefficients, levels, strict=True)
    ]
