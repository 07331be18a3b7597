"""One linear predictor, fitted: that of the counts, or a hurdle's for being above zero."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ...counts import Floats
from ...sources.tables.columns import Columns
from ...stats.regression.mode import RegressionMle
from ...stats.regression.posterior import Sampled
from ...stats.regression.predictive import Posterior
from ...stats.regression.rows import Rows, indicators
from ..common.design import Design


@dataclass(frozen=True)
class Part:
    design: Design
    rows: Rows
    sampled: Sampled
    mle: RegressionMle | None  # None with a random intercept

    @property
    def loglik(self) -> float | None:
        """The log-likelihood at the MLE, unless a coefficient singles out rows."""
        if self.mle is None or not np.isfinite(self.mle.se).all():
            return None
        return self.mle.loglik

    @cached_property
    def typical(self) -> Posterior:
        """Of a row without a random intercept. Any offset has a last coefficient of 1."""
        draws = self.sampled.draws
        coefficients = draws[..., : len(self.design.names)]
        ones = np.ones(draws.shape[:2])
        if self.rows.offset is not None:
            coefficients = np.dstack([coefficients, ones])
        log_shape = draws[..., -1] if self.rows.has_shape else np.zeros_like(ones)
        return Posterior(self.rows.likelihood, coefficients, log_shape)

    @cached_property
    def posterior(self) -> Posterior:
        """That, and after it each group's random intercept and one for any new group."""
        intercepts = self.sampled.intercepts
        if intercepts is None:
            return self.typical
        thinned = self.typical.only(slice(None, None, intercepts.thinning))
        return replace(thinned, coefficients=np.dstack([thinned.coefficients, intercepts.u]))

    def columns(self, matrix: Floats, offset: Floats | None, groups: Floats | None = None) -> Any:
        """A column for each coefficient of `posterior`, or without ``groups`` of `typical`."""
        if offset is not None and self.rows.offset is not None:
            matrix = np.column_stack([matrix, offset])
        if groups is None:
            return matrix
        group_columns = indicators(groups, len(self.design.group_names) + 1)
        return sparse.hstack([sparse.csr_array(matrix), group_columns], format="csr")

    def columns_of_new(self, new: Columns) -> Any:
        return self.columns(*self.design.encode(new), self.design.groups_of(new))

    def columns_of_merged(self) -> Any:
        return self.columns(self.rows.design, self.rows.offset, self.rows.groups)

    def draws_by_name(self) -> dict[str, Floats]:
        columns = np.moveaxis(self.sampled.draws, -1, 0)
        draws = dict(zip(self.design.names, columns, strict=False))
        if shape := self.rows.likelihood.shape_name:
            draws[f"shape({shape})"] = np.exp(self.typical.log_shape)
        if self.sampled.intercepts:
            draws[f"sd({self.design.formula.group})"] = self.sampled.intercepts.spread
        return draws

    def group_intercepts(self) -> pd.DataFrame | None:
        """Each group's random intercept, with its 95% interval."""
        if self.sampled.intercepts is None:
            return None
        draws = self.sampled.intercepts.u[..., :-1]
        lower, upper = np.quantile(draws, [0.025, 0.975], axis=(0, 1))
        return pd.DataFrame(
            {
                "group": self.design.group_names,
                "mean": draws.mean(axis=(0, 1)),
                "lower": lower,
                "upper": upper,
            }
        )
