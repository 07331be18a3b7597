"""A fitted regression."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..counts import Floats
from ..display import Displayed, decimals_for, number, span
from ..errors import UsageError
from ..records import FORMAT, plain, versions
from ..sources.options import ReadOptions
from ..stats.diagnostics import ChainSummary
from ..stats.regression.posterior import Sampled
from ..stats.regression.target import Rows
from ..table import Table
from .check import PredictiveCheck
from .data import load_new_rows
from .design import Design
from .effects import effects
from .loo import LooComparison, compare_scores, row_scores
from .prediction import predictions

METHOD_NAMES = {
    "independence": "independence Metropolis–Hastings",
    "hamiltonian": "Hamiltonian Monte Carlo",
    "paper": "the paper's Metropolis within Gibbs",
}


@dataclass(frozen=True)
class Coefficient(ChainSummary):
    """The posterior of one coefficient, beside its MLE, which is None where none exists."""

    name: str
    mle: float | None
    se: float | None


@dataclass(frozen=True, repr=False, eq=False)
class Regression(Displayed):
    """The result of `regress`. ``loglik`` is at the MLE, and None where none exists."""

    coefficients: tuple[Coefficient, ...]
    loglik: float | None
    fit: PredictiveCheck
    warnings: tuple[str, ...]
    _design: Design
    _rows: Rows
    _sampled: Sampled
    _options: ReadOptions
    _prior_sd: float
    _seed: int

    @property
    def formula(self) -> str:
        return self._design.formula.text

    @property
    def draws(self) -> dict[str, Floats]:
        """Each coefficient's (chains, draws) after the burn-in: a posterior group for ArviZ."""
        return dict(zip(self._design.names, np.moveaxis(self._sampled.draws, -1, 0), strict=True))

    def predict(
        self,
        rows: Any,
        *,
        at_least: Sequence[int] = (2, 10),
        quantiles: Sequence[float] = (0.9, 0.99),
    ) -> pd.DataFrame:
        """For each new row: ρ, the median, quantiles, P(K ≥ k) and the mean, with 95% intervals.

        ``rows`` is a DataFrame, a dict of columns, a path, or an array of the regressors.
        The mean is NaN where ρ may be 1 or less, because it is then infinite.
        """
        design = self._design
        if isinstance(rows, np.ndarray) or (isinstance(rows, list) and np.ndim(rows) == 2):
            rows = pd.DataFrame(rows)
            if rows.shape[1] != len(design.regressors):
                raise UsageError(f"Give one column for each of {', '.join(design.regressors)}.")
            rows.columns = design.regressors
        new = load_new_rows(rows, design.data, design.regressors, design.levels, self._options)
        counts, levels = np.atleast_1d(at_least).tolist(), np.atleast_1d(quantiles).tolist()
        found = predictions(design.matrix_for(new), self._sampled.draws, counts, levels)
        given = new.frame.rename(columns=lambda name: f"{name}_given" if name in found else name)
        return pd.concat([given.reset_index(drop=True), found], axis=1).set_axis(new.frame.index)

    def compare(self, other: "Regression") -> LooComparison:
        """Compare with another formula on the same rows, by leave-one-out cross-validation."""
        if not np.array_equal(self._design.counts, other._design.counts):
            raise UsageError(
                "Two formulas can be compared only on the same counts in the same order."
            )
        scores = [row_scores(fit._rows, fit._sampled.draws) for fit in (self, other)]
        return compare_scores((self.formula, other.formula), scores)

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        data, sampled = self._design.data, self._sampled
        return plain(
            {
                "format": FORMAT,
                "source": {
                    "origin": "table",
                    **data.details,
                    "name": data.name,
                    "read_as": data.read_as,
                },
                "formula": self.formula,
                "rows": len(data.frame),
                "coefficients": [{"name": c.name} | vars(c) for c in self.coefficients],
                "loglik": self.loglik,
                "fit": self.fit,
                "settings": {
                    "prior_sd": self._prior_sd,
                    "sampler": "paper" if sampled.method == "paper" else "auto",
                    "method": sampled.method,
                    "run": sampled.run,
                    "seed": self._seed,
                },
                "versions": versions(),
                "warnings": self.warnings,
            }
        )

    def to_frame(self) -> pd.DataFrame:
        """The coefficients, a row each."""
        columns = ["mean", "median", "sd", "lower", "upper", "ess", "rhat", "mle", "se"]
        rows = [
            (c.mean, c.median, c.sd, *c.interval, c.ess, c.rhat, c.mle, c.se)
            for c in self.coefficients
        ]
        return pd.DataFrame(rows, pd.Index(self._design.names, name="name"), columns, dtype=float)

    def _table(self) -> Table:
        rows = []
        for c in self.coefficients:
            places = decimals_for(c.sd)
            mle = "none exists" if c.mle is None else number(c.mle, places)
            posterior = [number(c.mean, places), number(c.sd, places), span(c.interval, places)]
            rows.append(
                [c.name, *posterior, mle, number(c.se, places), number(c.ess, 0), number(c.rhat)]
            )
        return Table(
            ["Coefficient", "Mean", "SD", "95% interval", "MLE", "SE", "ESS", "R-hat"], rows
        )

    @property
    def _effects(self) -> list[str]:
        return effects(self._design, {c.name: c for c in self.coefficients})

    def _method(self) -> str:
        run = self._sampled.run
        return (
            f"Sampled by {METHOD_NAMES[self._sampled.method]}: {run.chains} × {run.iterations:,} "
            f"iterations, burn-in {run.burn_in:,}, prior N(0, {self._prior_sd:g}²)."
        )

    def _parts(self) -> list[str | Table]:
        data = self._design.data
        rule = "A positive coefficient means a larger ρ, and so smaller counts."
        return [
            f"{data.shown}: {self.formula}, {len(data.frame):,} rows\nRead as {data.read_as}.",
            self._table(),
            "\n".join([rule, *self._effects]),
            self.fit.verdict,
            self._method(),
        ]
