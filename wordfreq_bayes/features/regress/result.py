"""A fitted regression, which can predict and be compared."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...counts import Floats
from ...errors import UsageError
from ...report.section import Report
from ...settings import require_type
from ...sources.options import ReadOptions
from ..common.library import declared_by, naming_keywords
from ..common.result import Presented
from .data import load_new_rows
from .effects import curves, effects
from .loo import compare_scores, row_scores
from .options import RegressOptions
from .part import Part
from .prediction import behind_hurdle, predictions
from .records import LooComparison, RegressionRecord
from .sections import describe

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
        The posterior predictive check, with its ``verdict`` and the check ``along`` each covariate.
    rivals
        Waring's and the negative binomial regression, each with its ``gain`` in log-likelihood.
    spread, hurdle
        The SD of a random intercept, and the logistic part of ``zeros="hurdle"``; otherwise None.
    comparison, predictions
        What ``versus=`` and ``predict=`` asked for; otherwise None.
    source, formula, rows, settings, warnings
        What was fitted and how, and what is doubtful.

    Examples
    --------
    >>> wb.regress("moby-dick", "count ~ length").to_frame().index.tolist()
    ['Intercept', 'length']
    """

    _declared = RegressOptions
    _part: Part
    _gate: Part | None  # a hurdle's part for being above zero
    _options: ReadOptions

    @naming_keywords(declared_by(RegressOptions, ReadOptions))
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
        part, gate, design, settings = self._part, self._gate, self._part.design, self.settings
        if isinstance(rows, np.ndarray) or (isinstance(rows, list) and np.ndim(rows) == 2):
            rows = pd.DataFrame(rows)
            if rows.shape[1] != len(design.regressors):
                raise UsageError(f"Give one column for each of {', '.join(design.regressors)}.")
            rows.columns = design.regressors
        new = load_new_rows(
            rows, design.regressors, design.formula.group, "tokenizer" in self.source, self._options
        )
        counts, levels = np.atleast_1d(at_least).tolist(), np.atleast_1d(quantiles).tolist()
        shift = int(settings.zeros == "shift")
        predicted = predictions(*part.encoded(new), counts, levels, settings.min_count, shift)
        if gate:
            predicted = behind_hurdle(predicted, *gate.encoded(new))
        given = new.frame
        if (groups := design.groups_of(new)) is not None:
            predicted["new_group"] = groups > len(design.group_names)
        if new.from_file:  # its numbers are still text
            names = {*design.levels, "word", *design.formula.aside}
            given = given.assign(**new.typed({*given} - names, ()).frame)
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
        if not all(map(np.array_equal, self._outcomes(), other._outcomes())):
            raise UsageError(
                "Two formulas can be compared only on the same counts in the same order."
            )
        scores = [row_scores(fit._part, fit._gate) for fit in (self, other)]
        return compare_scores((self.formula, other.formula), scores, self._outcomes()[1])

    def _outcomes(self) -> tuple[Floats, Floats]:
        design = (self._gate or self._part).design
        return design.counts, design.weights

    def _describe(self) -> Report:
        design, draws = self._part.design, self._part.sampled.draws
        return describe(
            self, *effects(design), lambda: curves(design, draws), self._part.intercepts
        )
