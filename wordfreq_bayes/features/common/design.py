"""From rows and a formula to counts and a design matrix."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import formulaic
import numpy as np
import pandas as pd
from formulaic.errors import DataMismatchWarning, FormulaParsingError

from ... import limits
from ...counts import Floats
from ...errors import UsageError, WordfreqError, quoted
from ...report.numbers import listed, some_of
from ...sources.tables.columns import Columns
from ...stats.regression.mode import collinear_columns
from .columns import look_alikes
from .formula import FUNCTIONS, Formula, is_offset
from .width import fewest_coefficients

LARGEST_COVARIATE = 1e100
# An offset is a logarithm. One larger than this must be the exposure itself.
LARGEST_OFFSET = 50
# How many names a message lists.
LEVELS_SHOWN = 12
COLLINEAR_SHOWN = 8


class Encoded(NamedTuple):
    matrix: Floats
    offset: Floats | None

    def is_close_to(self, other: "Encoded") -> bool:
        return all(
            np.allclose(ours, theirs, rtol=1e-9, atol=1e-12)
            for ours, theirs in zip(self, other, strict=True)
            if ours is not None and theirs is not None
        )


@dataclass(frozen=True)
class Design:
    formula: Formula
    data: Columns
    counts: Floats  # empty if the formula has no left side
    matrix: Floats
    offset: Floats | None  # the sum of the terms in offset()
    names: tuple[str, ...]  # of the matrix's columns
    regressors: tuple[str, ...]  # the columns of the data that the right side uses
    levels: dict[str, list[Any]]  # of those that are factors
    spec: Any  # formulaic's record of the encoding
    warnings: tuple[str, ...]
    why_unknown: str = "that the fit has not seen"  # said of a level that only new rows have

    def only(self, kept: np.ndarray, condition: str) -> "Design":
        """The design of the rows that meet a condition, such as "has a weight above 0".

        They are encoded anew, so that a level that has no row left gets no coefficient.
        """
        if not kept.any():
            raise WordfreqError(
                f"{self.data.shown}: no row {condition}, so there is nothing to fit."
            )
        if kept.all():
            return self
        data = replace(self.data, frame=self.data.frame[kept], from_file=False)
        smaller = build(data, self.formula)
        why_unknown = f"in which no row {condition}"
        notes = list(self.warnings)
        for name, remaining in smaller.levels.items():
            if gone := [_spelt(level) for level in self.levels[name] if level not in remaining]:
                notes.append(
                    f"'{name}' has levels {why_unknown}: {some_of(gone)}. They were left out, and "
                    f"the first that is left is {quoted(remaining[0])}."
                )
        return replace(
            smaller, counts=self.counts[kept], warnings=tuple(notes), why_unknown=why_unknown
        )

    @cached_property
    def weights(self) -> Floats:
        if self.formula.weights is None:
            return np.ones(len(self.matrix))
        column = self.data.frame[self.formula.weights]
        weights = pd.to_numeric(column, errors="coerce").to_numpy(float)
        row = _first_row(~_is_whole(weights))
        if row is not None:
            raise self.data.fault(
                row,
                f"the weight is {column.iloc[row]}. --weights says how many rows "
                "each row stands for, so give whole numbers.",
            )
        if weights.sum() > limits.ITEMS:
            raise WordfreqError(f"The weights add up to more than the limit of {limits.ITEMS:,}.")
        return weights

    @cached_property
    def group_names(self) -> list[str]:
        """The groups of the random intercept; none without one."""
        column = self.formula.group
        if column is None:
            return []
        names = sorted(map(_spelt, self.data.frame[column].unique()))
        if not 2 <= len(names) <= limits.GROUPS:
            raise WordfreqError(
                f"{self.data.shown}: a random intercept takes 2 to {limits.GROUPS:,} groups, and "
                f"'{column}' has {len(names):,}. Leave it out, or merge groups."
            )
        return names

    @cached_property
    def groups(self) -> Floats | None:
        """The group of each fitted row, as `groups_of` numbers them."""
        return self.groups_of(self.data)

    def groups_of(self, data: Columns) -> Floats | None:
        """Each row's group, numbered from 1. One that the fit has not seen comes after all."""
        column = self.formula.group
        if column is None:
            return None
        given = data.frame.get(column, pd.Series(np.nan, data.frame.index))
        if is_numbers(self.data.frame[column]):  # the fit read 007 as 7
            given = pd.to_numeric(given, errors="coerce")
        spelt = given.astype(object).map(_spelt).str.normalize("NFC").where(given.notna())
        places = pd.Index(self.group_names).get_indexer(pd.Index(spelt))
        return np.where(places < 0, len(self.group_names), places) + 1.0

    def encode(self, new: Columns) -> Encoded:
        """New rows, encoded as the fitted ones were."""
        new = new.typed(self.regressors, {*self.levels, "word", *self.formula.all.factors})
        for name in self.regressors:
            if self.data.frame[name].dtype.kind == "f":
                _require_numbers(new, name)
        for name in self.levels:
            new.frame[name] = self._as_fitted_levels(new, name)

        # A term such as x - x.mean() looks at other rows. To find out, evaluate the fitted too.
        has_calls = "(" in self.formula.fixed
        fitted_rows = len(self.matrix) if has_calls else 0
        columns = list(self.regressors)
        with _evaluating(self.formula):
            frames = [self.data.frame[columns][:fitted_rows], new.frame[columns]]
            stacked = pd.concat(frames, ignore_index=True)
            matrix = np.asarray(self.spec.get_model_matrix(stacked, context=FUNCTIONS), dtype=float)
        fitted_again, encoded = np.split(matrix, [fitted_rows])
        terms = tuple(map(str, self.spec.column_names))
        before = Encoded(self.matrix, self.offset)
        if has_calls and not _without_offsets(self.data, fitted_again, terms).is_close_to(before):
            raise WordfreqError(
                "A term of the formula depends on the other rows, as x.mean() does, so it cannot "
                "be used to predict. Write center(x), scale(x) or the number itself."
            )
        return _without_offsets(new, encoded, terms)

    def _as_fitted_levels(self, new: Columns, name: str) -> pd.Series:
        """A factor's column, matched by spelling: a file holds "2" where a DataFrame held 2."""
        by_spelling = {_spelt(level): level for level in self.levels[name]}
        spelt = new.frame[name].astype(object).map(_spelt)
        row = _first_row(~spelt.isin(by_spelling))
        if row is not None:
            raise new.fault(
                row,
                f"'{name}' is {quoted(spelt.iloc[row])}, a level {self.why_unknown}. "
                f"Use one of {', '.join(list(by_spelling)[:LEVELS_SHOWN])}.",
            )
        return spelt.map(by_spelling).astype(self.data.frame[name].dtype)


def build(data: Columns, formula: Formula) -> Design:
    used = formula.columns(list(data.frame.columns), data.shown)
    data = data.typed(used, formula.all.factors)
    # A dot in the formula must not take in the weights or the groups.
    frame = data.frame.drop(columns=formula.extra_columns).reset_index(drop=True)
    regressors = _regressors(formula, list(frame.columns))
    levels = {name: _levels(data, name) for name in regressors if _is_factor(formula, frame, name)}

    with _evaluating(formula):
        fewest = fewest_coefficients(formula, frame, levels)
    if fewest > limits.COEFFICIENTS:
        raise _wrong_width(f"at least {fewest:,}")
    with _evaluating(formula):
        sides = formulaic.model_matrix(formula.fixed, frame, na_action="ignore", context=FUNCTIONS)
        right = sides.rhs if formula.has_left_side else sides
        evaluated = np.asarray(right, dtype=float)
    terms = tuple(map(str, right.columns))
    names = tuple(term for term in terms if not is_offset(term))
    if not 0 < len(names) <= limits.COEFFICIENTS:
        raise _wrong_width(f"{len(names):,}")
    counts = _counts(data, sides.lhs, formula.response) if formula.has_left_side else np.empty(0)
    matrix, offset = _without_offsets(data, evaluated, terms)
    _require_full_rank(data, matrix, names)
    return Design(
        formula=formula,
        data=data,
        counts=counts,
        matrix=matrix,
        offset=offset,
        names=names,
        regressors=regressors,
        levels=levels,
        spec=right.model_spec,
        warnings=(*formula.warnings, *_look_alikes(levels)),
    )


def _without_offsets(data: Columns, evaluated: Floats, terms: tuple[str, ...]) -> Encoded:
    """Part the columns that get a coefficient from those that are simply added."""
    _require_finite(data, evaluated, terms)
    are_offsets = np.array([is_offset(term) for term in terms])
    if not are_offsets.any():
        return Encoded(evaluated, None)
    if not all(term.endswith(")") for term in terms if is_offset(term)):
        raise WordfreqError(f"{data.shown}: an offset must be one column of numbers.")
    offset = evaluated[:, are_offsets].sum(axis=1)
    row = _first_row(np.abs(offset) > LARGEST_OFFSET)
    if row is not None:
        raise data.fault(
            row,
            f"the offset is {offset[row]:g}, but it must be the log of the exposure. "
            "Write offset(np.log(exposure)).",
        )
    return Encoded(evaluated[:, ~are_offsets], offset)


def _wrong_width(coefficients: str) -> UsageError:
    return UsageError(
        f"The formula gives {coefficients} coefficients; 1 to {limits.COEFFICIENTS} are allowed. "
        "Change its terms, or merge levels."
    )


def _look_alikes(levels: dict[str, list[Any]]) -> Iterator[str]:
    for name, values in levels.items():
        yield from look_alikes(name, map(_spelt, values))


def is_numbers(column: pd.Series) -> bool:
    return column.dtype.kind in "iuf"


def _regressors(formula: Formula, columns: Sequence[str]) -> tuple[str, ...]:
    named = list(formula.right.names)
    if formula.uses_every_column:
        named.extend(columns)
    return tuple(n for n in dict.fromkeys(named) if n in columns and n != formula.response)


def _is_factor(formula: Formula, frame: pd.DataFrame, name: str) -> bool:
    # Text that is used only through its methods, as in word.str.len(), is no factor.
    if name in formula.right.names and name not in formula.right.bare:
        return False
    return name in formula.right.factors or not is_numbers(frame[name])


def _levels(data: Columns, name: str) -> list[Any]:
    levels = sorted(data.frame[name].unique(), key=_spelt)
    if len(levels) > limits.COEFFICIENTS:
        raise WordfreqError(
            f"{data.shown}: '{name}' is not numbers and has {len(levels):,} levels, over the "
            f"limit of {limits.COEFFICIENTS} coefficients. Make it numbers, or merge levels."
        )
    if len(levels) == 1:
        raise WordfreqError(f"{data.shown}: '{name}' is the same in every row. Leave it out.")
    return levels


def _spelt(level: Any) -> str:
    if isinstance(level, float) and level.is_integer():
        return str(int(level))
    return str(level)


@contextmanager
def _evaluating(formula: Formula) -> Iterator[None]:
    """A formula is code, and can fail in any way."""
    try:
        with warnings.catch_warnings(action="ignore"):
            warnings.simplefilter("error", DataMismatchWarning)
            yield
    except MemoryError:
        raise
    except (FormulaParsingError, SyntaxError) as error:
        raise UsageError(formula.unusable(error)) from error
    except Exception as error:
        raise WordfreqError(formula.unusable(error)) from error


def _counts(data: Columns, left: Any, response: str | None) -> Floats:
    is_text = response is not None and not is_numbers(data.frame[response])
    if left.shape[1] != 1 or is_text:
        raise WordfreqError(
            f"{data.shown}: the left side of the formula must be one column of counts."
        )
    counts = np.asarray(left, dtype=float)[:, 0]
    row = _first_row(~_is_whole(counts) | (counts > limits.COUNT))
    if row is not None:
        raise data.fault(
            row,
            f"the count is {counts[row]:g}, but the model is for whole numbers. "
            "Correct it or remove the row.",
        )
    return counts


def _is_whole(values: Floats) -> np.ndarray:
    return (values >= 0) & (values == np.floor(values))


def _first_row(is_faulty: np.ndarray | pd.Series) -> int | None:
    return int(is_faulty.argmax()) if is_faulty.any() else None


def _require_numbers(new: Columns, name: str) -> None:
    column = new.frame[name]
    if not is_numbers(column):
        row = int(pd.to_numeric(column, errors="coerce").isna().argmax())
        raise new.fault(
            row, f"'{name}' is {quoted(column.iloc[row])}. Give a number, as in the fit."
        )


def _require_finite(data: Columns, matrix: Floats, names: tuple[str, ...]) -> None:
    is_usable = np.abs(matrix) < LARGEST_COVARIATE
    if not is_usable.all():
        row, column = np.argwhere(~is_usable)[0]
        raise data.fault(
            row,
            f"'{names[column]}' comes to {matrix[row, column]:g}, which is missing or not a "
            "usable number. Correct the row, or change the formula.",
        )


def _require_full_rank(data: Columns, matrix: Floats, names: tuple[str, ...]) -> None:
    columns = collinear_columns(matrix)
    if not columns:
        return
    first, *others = (f"'{names[column]}'" for column in columns)
    if others:
        cause = f"{first} is collinear with {listed(others[:COLLINEAR_SHOWN])}"
    else:
        cause = f"{first} is zero in every row"
    message = f"{data.shown}: {cause}, so its effect cannot be told apart."
    if len(matrix) < len(names):
        message += f" There are only {len(matrix)} rows for {len(names)} coefficients."
    raise WordfreqError(f"{message} Leave it out of the formula.")
