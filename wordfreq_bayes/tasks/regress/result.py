"""A fitted regression, which can predict and be compared."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...counts import Floats
from ...errors import UsageError
from ...report.regression import describe
from ...report.section import Report
from ...results.regression import LooComparison, RegressionRecord
from ...settings import require_type
from ...sources.options import ReadOptions
from ...stats.regression.target import Rows
from ..presenting import Presented
from .data import load_new_rows
from .design import Design
from .effects import curves, effects
from .loo import compare_scores, row_scores
from .prediction import predictions

AT_LEAST, QUANTILES = (2, 10), (0.9, 0.99)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Regression(Presented, RegressionRecord):
    """The result of `regress`. Its attributes bear the names that its JSON gives them.

    Attributes
    ----------
    coefficients
        Each one's ``name``, its posterior ``mean``, ``sd`` and 95% ``interval``, and its ``mle``.
    draws
        Each coefficient's (chains, draws) after the burn-in: a posterior group for ArviZ.
    loglik
        At the MLE; None where none exists.
    fit
        The posterior predictive check, with its ``verdict``.
    comparison, predictions
        What ``versus=`` and ``predict=`` asked for; otherwise None.
    source, formula, rows, settings, warnings
        What was fitted and how, and what is doubtful.

    Examples
    --------
    >>> wb.regress("moby-dick", "count ~ length").to_frame().index.tolist()
    ['Intercept', 'length']
    """

    _design: Design
    _rows: Rows
    _beta: Floats  # (chains, draws, coefficients)
    _options: ReadOptions

    def predict(
        self,
        rows: Any,
        *,
        at_least: Sequence[int] = AT_LEAST,
        quantiles: Sequence[float] = QUANTILES,
    ) -> pd.DataFrame:
        """Predict the count of each new row.

        Parameters
        ----------
        rows
            A DataFrame, a dict of columns, the path of a table, or an array of the regressors.
        at_least
            The counts k for which to give P(K ≥ k).
        quantiles
            The quantiles to give, besides the median.

        Returns
        -------
        pandas.DataFrame
            ρ, the median, the quantiles, the chances and the mean, each with its 95% interval.
            The mean is NaN where ρ may be 1 or less, because it is then infinite.

        Examples
        --------
        >>> fit = wb.regress("moby-dick", "count ~ length")
        >>> fit.predict({"word": ["sea", "circumnavigation"]})["median"].tolist()
        [3.0, 1.0]
        """
        design = self._design
        if isinstance(rows, np.ndarray) or (isinstance(rows, list) and np.ndim(rows) == 2):
            rows = pd.DataFrame(rows)
            if rows.shape[1] != len(design.regressors):
                raise UsageError(f"Give one column for each of {', '.join(design.regressors)}.")
            rows.columns = design.regressors
        new = load_new_rows(rows, design.regressors, "tokenizer" in self.source, self._options)
        counts, levels = np.atleast_1d(at_least).tolist(), np.atleast_1d(quantiles).tolist()
        predicted = predictions(design.matrix_for(new), self._beta, counts, levels)
        given = new.frame
        if new.from_file:  # its numbers are still text
            given = given.assign(**new.typed({*given} - {*design.levels, "word"}, ()).frame)
        given = given.rename(columns=lambda name: f"{name}_given" if name in predicted else name)
        return pd.concat([given.reset_index(drop=True), predicted], axis=1).set_axis(given.index)

    def compare(self, other: "Regression") -> LooComparison:
        """Compare with another formula by leave-one-out cross-validation.

        Parameters
        ----------
        other
            A regression on the same rows.

        Returns
        -------
        LooComparison
            The ``verdict``, the ``better`` formula if either clearly is, and the ``difference``
            in expected log predictive density with its ``se``.

        Examples
        --------
        >>> fit = wb.regress("moby-dick", "count ~ length")
        >>> fit.compare(wb.regress("moby-dick", "count ~ 1")).better
        'count ~ length'
        """
        require_type("other", other, Regression, "the result of regress")
        if not np.array_equal(self._design.counts, other._design.counts):
            raise UsageError(
                "Two formulas can be compared only on the same counts in the same order."
            )
        scores = [row_scores(fit._rows, fit._beta) for fit in (self, other)]
        return compare_scores((self.formula, other.formula), scores)

    def _describe(self) -> Report:
        return describe(self, *effects(self._design), lambda: curves(self._design, self._beta))
