"""One linear predictor, fitted: that of the counts, or a hurdle's for being above zero."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ...counts import Floats
from ...sources.tables.columns import Columns
from ...stats.regression.mode import RegressionMle, maximum_likelihood, unbounded_coefficients
from ...stats.regression.posterior import Sampled, sample_posterior
from ...stats.regression.rows import Rows, indicators
from ...stats.regression.target import standardiser
from ...system.progress import progress
from . import doubts
from .design import Design
from .options import SCALED_PRIOR_SD, RegressOptions
from .records import Coefficient


@dataclass(frozen=True)
class Part:
    design: Design
    rows: Rows
    sampled: Sampled
    mle: RegressionMle | None  # None with a random intercept

    @classmethod
    def fit(
        cls, design: Design, rows: Rows, settings: RegressOptions, rng: np.random.Generator
    ) -> "Part":
        scaled = settings.prior == "scaled"
        sampled = sample_posterior(
            rows,
            settings.prior_sd * (SCALED_PRIOR_SD if scaled else 1),
            settings.sampler,
            settings.run(len(rows.counts)),
            rng,
            may_extend=settings.iterations is None,
            progress=progress,
            standardiser=standardiser(design.matrix, design.weights) if scaled else None,
        )
        return cls(design, rows, sampled, None if sampled.intercepts else maximum_likelihood(rows))

    @cached_property
    def coefficients(self) -> tuple[Coefficient, ...]:
        mles = finite_or_none(self.mle) if self.mle else [(None, None)] * len(self.design.names)
        return tuple(
            Coefficient(**vars(summary), name=name, mle=best, se=se)
            for name, summary, (best, se) in zip(
                self.design.names, self.sampled.summaries, mles, strict=False
            )
        )

    @property
    def spread(self) -> Coefficient | None:
        if (name := self.design.formula.group) is None:
            return None
        return Coefficient(**vars(self.sampled.spread_summary), name=name, mle=None, se=None)

    @property
    def loglik(self) -> float | None:
        return self.mle.loglik if self.mle and np.isfinite(self.mle.se).all() else None

    @property
    def joint(self) -> Floats:
        """Draws of all that `widened` has a column for."""
        return self.sampled.intercepts.joint if self.sampled.intercepts else self.sampled.draws

    def widened(self, matrix: Floats, groups: Floats | None) -> Any:
        if groups is None:
            return matrix
        own = indicators(groups, len(self.design.group_names) + 1)
        return sparse.hstack([sparse.csr_array(matrix), own], format="csr")

    def encoded(self, new: Columns) -> tuple[Any, Floats]:
        """New rows, and the draws that go with them."""
        return self.widened(self.design.matrix_for(new), self.design.groups_of(new)), self.joint

    def intercepts(self) -> pd.DataFrame | None:
        """Each group's own."""
        if not (names := self.design.group_names):
            return None
        own = self.joint[..., len(self.design.names) : -1]
        lower, upper = np.quantile(own, [0.025, 0.975], axis=(0, 1))
        return pd.DataFrame(
            {"group": names, "mean": own.mean((0, 1)), "lower": lower, "upper": upper}
        )

    def warnings(self, settings: RegressOptions, singled_out: str) -> Iterator[str]:
        sampled, coefficients = self.sampled, self.coefficients
        unbounded = [c.name for c in coefficients if c.mle is None]
        if not self.mle:
            unbounded = [coefficients[at].name for at in unbounded_coefficients(self.rows)]
        if unbounded:
            yield doubts.no_mle(unbounded, singled_out, others_have_one=bool(self.mle))
        unpulled = sampled.intercepts.without_prior if sampled.intercepts else self.mle
        assert unpulled
        yield from doubts.of_the_prior(coefficients, sampled.mode, unpulled, settings)
        yield from doubts.of_the_sampler([*coefficients, *filter(None, [self.spread])], sampled)


def finite_or_none(mle: RegressionMle) -> list[tuple[float | None, float | None]]:
    pairs = np.c_[mle.coefficients, mle.se].tolist()
    return [(best, se) if se < np.inf else (None, None) for best, se in pairs]
