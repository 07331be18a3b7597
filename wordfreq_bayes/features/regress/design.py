"""From rows and a formula to counts and a design matrix."""

import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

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
from .formula import Formula

LARGEST_COVARIATE = 1e100


@dataclass(frozen=True)
class Design:
    formula: Formula
    data: Columns
    counts: Floats  # none if the formula has no left side
    matrix: Floats
    names: tuple[str, ...]
    regressors: tuple[str, ...]  # the columns that the right side uses
    levels: dict[str, list[Any]]  # of those that are factors
    spec: Any  # formulaic's record of the encoding
    warnings: tuple[str, ...]
    unseen: str = "that the fit has not seen"  # said of a level that new rows bring

    def only(self, kept: np.ndarray, condition: str) -> "Design":
        """Encoded anew for some of the rows, so that a level that has none gets no coefficient."""
        if kept.all():
            return self
        data = replace(self.data, frame=self.data.frame[kept], from_file=False)
        fewer, unseen = build(data, self.formula), f"in which no row {condition}"
        dropped = [
            f"'{name}' has levels {unseen}: {some_of(gone)}. They were left out, and the first "
            f"that is left is {quoted(fewer.levels[name][0])}."
            for name, levels in fewer.levels.items()
            if (gone := [_spelt(level) for level in self.levels[name] if level not in levels])
        ]
        doubts = tuple(dict.fromkeys([*self.warnings, *dropped]))
        return replace(fewer, counts=self.counts[kept], warnings=doubts, unseen=unseen)

    @cached_property
    def weights(self) -> Floats:
        if (name := self.formula.weights) is None:
            return np.ones(len(self.matrix))
        weights = pd.to_numeric(self.data.frame[name], errors="coerce").to_numpy(float)
        if not (good := (weights >= 0) & (weights == np.floor(weights))).all():
            raise self.data.fault(
                at := int(good.argmin()),
                f"the weight is {self.data.frame[name].iloc[at]}. --weights says how many rows "
                "each row stands for, so give whole numbers.",
            )
        if weights.sum() > limits.ITEMS:
            raise WordfreqError(f"The weights add up to more than the limit of {limits.ITEMS:,}.")
        return weights

    @cached_property
    def group_names(self) -> list[str]:
        if (name := self.formula.group) is None:
            return []
        names = sorted(map(_spelt, self.data.frame[name].unique()))
        if not 2 <= len(names) <= limits.GROUPS:
            raise WordfreqError(
                f"{self.data.shown}: a random intercept takes 2 to {limits.GROUPS:,} groups, and "
                f"'{name}' has {len(names):,}. Leave it out, or merge groups."
            )
        return names

    def groups_of(self, data: Columns) -> Floats | None:
        """Each row's group, numbered from 1. One that the fit has not seen comes after all."""
        if (name := self.formula.group) is None:
            return None
        given = data.frame.get(name, pd.Series(np.nan, data.frame.index))
        if self.data.frame[name].dtype.kind in "iuf":  # the fit read 007 as 7
            given = pd.to_numeric(given, errors="coerce")
        spelt = given.astype(object).map(_spelt).str.normalize("NFC").where(given.notna())
        found = pd.Index(self.group_names).get_indexer(pd.Index(spelt))
        return found % (len(self.group_names) + 1) + 1.0

    def matrix_for(self, new: Columns) -> Floats:
        """New rows, encoded as the fitted ones were."""
        new = new.typed(self.regressors, {*self.levels, "word", *self.formula.all.factors})
        for name in self.regressors:
            if self.data.frame[name].dtype.kind == "f" and new.frame[name].dtype.kind not in "iuf":
                at = int(pd.to_numeric(new.frame[name], errors="coerce").isna().argmax())
                raise new.fault(
                    at,
                    f"'{name}' is {quoted(new.frame[name].iloc[at])}. Give a number, as in the "
                    "fit.",
                )
        for name, known in self.levels.items():
            # A file holds "2" where a DataFrame held 2.
            by_spelling = {_spelt(level): level for level in known}
            spelt = new.frame[name].astype(object).map(_spelt)
            if (unseen := ~spelt.isin(by_spelling)).any():
                at = int(unseen.argmax())
                raise new.fault(
                    at,
                    f"'{name}' is {quoted(spelt.iloc[at])}, a level {self.unseen}. "
                    f"Use one of {', '.join(list(by_spelling)[:12])}.",
                )
            new.frame[name] = spelt.map(by_spelling).astype(self.data.frame[name].dtype)
        # A term such as x - x.mean() looks at other rows, so it must see the fitted ones.
        fitted = len(self.matrix) if "(" in self.formula.fixed else 0
        frames = [self.data.frame[list(self.regressors)][:fitted], new.frame[list(self.regressors)]]
        with _evaluating(self.formula):
            both = pd.concat(frames, ignore_index=True)
            matrix = np.asarray(self.spec.get_model_matrix(both, context={}), dtype=float)
        encoded = _finite(new, matrix[fitted:], self.names)
        if not np.allclose(matrix[:fitted], self.matrix[:fitted], rtol=1e-9, atol=1e-12):
            raise WordfreqError(
                "A term of the formula depends on the other rows, as x.mean() does, so it cannot "
                "be used to predict. Write center(x), scale(x) or the number itself."
            )
        return encoded


def build(data: Columns, formula: Formula) -> Design:
    used = formula.columns(list(data.frame.columns), data.shown)
    data = data.typed(used, formula.all.factors)
    frame, right_side = data.frame, formula.right
    named = dict.fromkeys([*right_side.names, *(used if formula.uses_every_column else ())])
    own = frame.drop(columns=list(formula.aside))
    regressors = tuple(name for name in named if name in own and name != formula.response)
    levels = {
        name: sorted(frame[name].unique(), key=_spelt)
        for name in regressors
        if name in right_side.factors or frame[name].dtype.kind not in "iuf"
        # Text that is used only through its methods, as in word.str.len(), is no factor.
        if name in right_side.bare or name not in right_side.names
    }
    for name, values in levels.items():
        if len(values) > limits.COEFFICIENTS:
            raise WordfreqError(
                f"{data.shown}: '{name}' is not numbers and has {len(values):,} levels, over the "
                f"limit of {limits.COEFFICIENTS} coefficients. Make it numbers, or merge levels."
            )
        if len(values) == 1:
            raise WordfreqError(f"{data.shown}: '{name}' is the same in every row. Leave it out.")

    with _evaluating(formula):
        sides = formulaic.model_matrix(
            formula.fixed, own.reset_index(drop=True), na_action="ignore", context={}
        )
        left, right = sides if formula.has_left_side else (None, sides)
        names, matrix = tuple(map(str, right.columns)), np.asarray(right, dtype=float)
    if not 0 < len(names) <= limits.COEFFICIENTS:
        raise UsageError(
            f"The formula gives {len(names):,} coefficients; 1 to {limits.COEFFICIENTS} are "
            "allowed."
        )
    counts = np.empty(0) if left is None else _counts(data, left, formula.response)
    _require_full_rank(data, _finite(data, matrix, names), names)
    doubts = (*formula.warnings, *look_alikes(levels))
    return Design(
        formula, data, counts, matrix, names, regressors, levels, right.model_spec, doubts
    )


@contextmanager
def _evaluating(formula: Formula) -> Iterator[None]:
    """A formula is code, and can fail in any way."""
    try:
        with warnings.catch_warnings(action="ignore"):
            warnings.simplefilter("error", DataMismatchWarning)
            yield
    except MemoryError:
        raise
    except Exception as error:
        kind = UsageError if isinstance(error, FormulaParsingError | SyntaxError) else WordfreqError
        raise kind(formula.unusable(error)) from error


def look_alikes(levels: dict[str, list[Any]]) -> Iterator[str]:
    """A warning for each factor with two levels that may be one, typed in two ways."""
    for name, values in levels.items():
        first_spelling: dict[str, str] = {}
        for level in map(_spelt, values):
            bare = unicodedata.normalize("NFKC", level).casefold().rstrip(".")
            if (other := first_spelling.setdefault(" ".join(bare.split()), level)) != level:
                yield (
                    f"'{name}' has the levels {quoted(other)} and {quoted(level)}, which were "
                    "kept apart. If they are one, spell them alike."
                )
                break


def _spelt(level: Any) -> str:
    return str(int(level)) if isinstance(level, float) and level.is_integer() else str(level)


def _counts(data: Columns, left: Any, response: str | None) -> Floats:
    if left.shape[1] != 1 or (response and data.frame[response].dtype.kind not in "iuf"):
        raise WordfreqError(
            f"{data.shown}: the left side of the formula must be one column of counts."
        )
    counts = np.asarray(left, dtype=float)[:, 0]
    good = (counts >= 0) & (counts <= limits.COUNT) & (counts == np.floor(counts))
    if not good.all():
        at = int(good.argmin())
        raise data.fault(
            at,
            f"the count is {counts[at]:g}, but the model is for whole numbers. "
            "Correct it or remove the row.",
        )
    return counts


def _finite(data: Columns, matrix: Floats, names: tuple[str, ...]) -> Floats:
    if (bad := ~(np.abs(matrix) < LARGEST_COVARIATE)).any():
        row, column = np.argwhere(bad)[0]
        raise data.fault(
            row,
            f"'{names[column]}' comes to {matrix[row, column]:g}, which is missing or not a "
            "usable number. Correct the row, or change the formula.",
        )
    return matrix


def _require_full_rank(data: Columns, matrix: Floats, names: tuple[str, ...]) -> None:
    if not (columns := collinear_columns(matrix)):
        return
    first, *others = (f"'{names[column]}'" for column in columns)
    cause = f"is collinear with {listed(others[:8])}" if others else "is zero in every row"
    rows = len(matrix)
    few = f" There are only {rows} rows for {len(names)} coefficients." * (rows < len(names))
    raise WordfreqError(
        f"{data.shown}: {first} {cause}, so its effect cannot be told apart.{few} "
        "Leave it out of the formula."
    )
