"""What `regress` finds. The result can also predict, and be compared with another."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from ...counts import Floats
from ...errors import UsageError
from ...report.records import document
from ...report.section import Report
from ...settings import RunLength, require_type
from ...sources.options import ReadOptions
from ...stats.diagnostics import ChainSummary
from ..common.library import declared_by, naming_keywords, warn
from ..common.result import Presented
from . import cautions, left_out, prediction
from .cut import Reason
from .data import load_new_rows
from .findings import compared_names, comparison_verdict
from .fit import Fitted
from .inference_data import inference_data
from .options import RegressOptions
from .sections import describe

AT_LEAST = (2, 10)
QUANTILES = (0.9, 0.99)

# Which way a coefficient moves the counts.
Direction = Literal["smaller", "larger", "unclear"]


@dataclass(frozen=True)
class Coefficient(ChainSummary):
    """The posterior of one coefficient, beside its MLE, which is None where none exists."""

    name: str
    mle: float | None
    se: float | None


@dataclass(frozen=True)
class Effect:
    """A coefficient that means something alone: of a number, a yes or no, or a factor's level."""

    coefficient: str
    regressor: str
    direction: Direction
    is_yes_or_no: bool = False
    level: str | None = None
    reference: str | None = None  # the level that it stands against, where that can be named
    in_better_model: Direction | None = None  # by the MLE of a rival that fits clearly better


@dataclass(frozen=True)
class PriorInfluence:
    """A coefficient that the prior pulls away from the data, or whose interval it narrows."""

    coefficient: str
    pulls: bool
    narrows: bool
    estimate_without: float  # what the data alone say
    se_without: float


@dataclass(frozen=True)
class Hurdle:
    """The logistic regression for a count above 0."""

    rows: int
    coefficients: tuple[Coefficient, ...]
    loglik: float | None
    spread: Coefficient | None
    prior_influence: tuple[PriorInfluence, ...] = field(repr=False)
    effects: tuple[Effect, ...] = field(repr=False)  # "larger" is a larger chance of a count
    entangled: tuple[str, ...] = field(repr=False)


@dataclass(frozen=True)
class Along:
    """In each bin of a covariate, the share of rows ``above`` a count, with its 95% band."""

    covariate: str
    p_value: float | None  # None if the formula gives each bin a coefficient
    pooled_p_value: float | None  # a trend is missed only if both are small
    places: list[str] | Floats  # a factor's levels, or the mean of a number in each bin
    above: int
    observed: Floats
    predicted: Floats
    lower: Floats
    upper: Floats
    missed_trend: bool


@dataclass(frozen=True, kw_only=True)
class PredictiveCheck:
    """Shares of the rows in each class of counts. ``lower`` to ``upper`` is the 95% band."""

    verdict: str = ""
    classes: tuple[str, ...]
    observed: Floats
    predicted: Floats
    lower: Floats
    upper: Floats
    classes_outside: int = field(repr=False)  # how many lie outside the band
    gross_misfit: bool
    warning: str | None = field(default=None, repr=False)
    along: tuple[Along, ...]


@dataclass(frozen=True)
class Estimate:
    name: str
    mle: float | None
    se: float | None


@dataclass(frozen=True)
class Rival:
    name: str
    loglik: float
    aic: float
    gain: float  # in log-likelihood, over the fitted model
    coefficients: tuple[Estimate, ...]
    shape: Estimate | None  # its log


@dataclass(frozen=True)
class BetterRival:
    """A rival that fits clearly better than the fitted model."""

    name: str
    gain: float
    missed: tuple[str, ...]  # the coefficients that only the rival finds clear
    doubted: tuple[str, ...]  # those that only the fitted model finds clear


@dataclass(frozen=True)
class Score:
    """How well a formula predicts left-out rows: their expected log predictive density."""

    formula: str
    model: str
    cut: Reason | None
    elpd: float
    se: float
    unreliable_rows: int


@dataclass(frozen=True)
class LooComparison:
    """``difference`` is the first model's expected log predictive density less the second's."""

    models: tuple[Score, Score]
    difference: float
    se: float
    better: str | None  # where the difference is clear, its formula, with its model if they differ
    verdict: str = ""


@dataclass(frozen=True)
class Sampling:
    prior_sd: float
    sampler: str  # as it was asked for
    method: str  # what was then used
    run: RunLength
    seed: int
    prior: str
    zeros: str | None
    min_count: int
    cut: Reason | None  # why the model is cut below `min_count`, if it is
    weights: str | None
    divergences: int | None  # of Hamiltonian Monte Carlo, after its warm-up


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Regression(Presented):
    """The result of `regress`. Its attributes bear the names that its JSON gives them.

    Attributes
    ----------
    model, shape
        The distribution of the counts; and Waring's c or the negative binomial's size, with the
        attributes of a coefficient. Yule–Simon has no shape.
    rejected
        Whether the fit is grossly off or a rival fits clearly better.
    coefficients
        Each one's ``name``, its posterior ``mean``, ``sd`` and 95% ``interval``, and its ``mle``.
    effects, entangled
        The coefficients that mean something alone, each with the ``direction`` in which it moves
        the counts; and the regressors whose effect is spread over several coefficients.
    draws
        Each coefficient's (chains, draws) after the burn-in.
    loglik
        At the MLE; None where none exists.
    fit
        The posterior predictive check, with its ``verdict``, whether there is a ``gross_misfit``,
        and the check for a ``missed_trend`` ``along`` each covariate.
    rivals, better_rival
        The two other models, each with its ``gain`` in log-likelihood;
        and the one that fits clearly better, or None.
    prior_influence
        The coefficients that the prior ``pulls`` or ``narrows``.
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

    source: dict[str, Any]
    formula: str
    model: str
    rows: int
    rows_left_out: int
    coefficients: tuple[Coefficient, ...]
    shape: Coefficient | None
    effects: tuple[Effect, ...]
    entangled: tuple[str, ...]
    draws: dict[str, Floats]
    loglik: float | None
    spread: Coefficient | None
    hurdle: Hurdle | None
    fit: PredictiveCheck
    rivals: tuple[Rival, ...]
    better_rival: BetterRival | None
    rejected: bool
    prior_influence: tuple[PriorInfluence, ...]
    settings: Sampling
    warnings: tuple[str, ...] = ()
    comparison: LooComparison | None = None
    predictions: pd.DataFrame | None = None

    _declared = RegressOptions
    _fitted: Fitted
    _reading: ReadOptions
    _retry: str | None  # how to fit the better model: a command, or in Python the keywords

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        content: dict[str, Any] = {
            "source": self.source,
            "formula": self.formula,
            "model": self.model,
            "rows": self.rows,
            "rows_left_out": self.rows_left_out,
            "coefficients": [{"name": c.name} | vars(c) for c in self.coefficients],
            "shape": {"name": self.shape.name} | vars(self.shape) if self.shape else None,
            "loglik": self.loglik,
            "fit": self.fit,
            "rivals": self.rivals,
            "better_rival": self.better_rival,
            "rejected": self.rejected,
            "settings": self.settings,
        }
        if self.spread:
            content["spread"] = self.spread
        if self.hurdle:
            content["hurdle"] = self.hurdle
        if self.comparison:
            content["comparison"] = self.comparison
        if self.predictions is not None:
            content["predictions"] = self.predictions.to_dict("records")
        return document(content, self.warnings)

    def to_frame(self) -> pd.DataFrame:
        """The coefficients, a row each."""
        columns = ["mean", "median", "sd", "lower", "upper", "ess", "rhat", "mle", "se"]
        rows = [
            (c.mean, c.median, c.sd, *c.interval, c.ess, c.rhat, c.mle, c.se)
            for c in self.coefficients
        ]
        names = pd.Index([c.name for c in self.coefficients], name="name")
        return pd.DataFrame(rows, index=names, columns=columns, dtype=float)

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
            The mean is NaN where ρ may be 1 or less, because it is then infinite. A row whose
            predictions lie far above every fitted count is marked ``beyond_data``, with a warning.

        Examples
        --------
        >>> fit = wb.regress("moby-dick", "count ~ length")
        >>> fit.predict({"word": ["sea", "circumnavigation"]})["median"].tolist()
        [3.0, 1.0]
        """
        counts = tuple(np.atleast_1d(at_least).tolist())
        levels = tuple(np.atleast_1d(quantiles).tolist())
        predictions = predicted(
            self, RegressOptions(predict=rows, at_least=counts, quantiles=levels)
        )
        warn(cautions.beyond_data(predictions, self._fitted), depth=1)
        return predictions

    def to_inference_data(self) -> Any:
        """The draws and each row's log-likelihood, for ArviZ, which you must have installed.

        Returns
        -------
        arviz.InferenceData
            Or from ArviZ 1.0 on, the ``xarray.DataTree`` that took its place. It has at most 4,000
            draws, and fewer for many rows. A row with a weight stands there as many times.

        Examples
        --------
        >>> fit = wb.regress({"k": [1, 1, 4, 2, 9, 1], "x": [0, 1, 2, 3, 4, 5]}, "k ~ x")
        >>> fit.to_inference_data().log_likelihood["count"].shape
        (4, 1000, 6)
        """
        return inference_data(self._fitted)

    def compare(self, other: "Regression") -> LooComparison:
        """Compare with another formula or model by leave-one-out cross-validation.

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
        our_rows = self._fitted.all_rows
        their_rows = other._fitted.all_rows
        weights = our_rows.weights
        same_counts = np.array_equal(our_rows.counts, their_rows.counts)
        if not (same_counts and np.array_equal(weights, their_rows.weights)):
            raise UsageError("Two fits can be compared only on the same counts in the same order.")

        ours = left_out.leave_one_out(self._fitted)
        theirs = left_out.leave_one_out(other._fitted)
        difference, se = left_out.total_and_se(ours.log_density - theirs.log_density, weights)
        scores = (_score(self, ours, weights), _score(other, theirs, weights))
        comparison = LooComparison(
            models=scores,
            difference=difference,
            se=se,
            better=left_out.better_formula(*compared_names(scores), difference, se),
        )
        return replace(comparison, verdict=comparison_verdict(comparison))

    def _describe(self) -> Report:
        return describe(self, self._fitted, self._retry)


def predicted(result: Regression, options: RegressOptions) -> pd.DataFrame:
    design = result._fitted.counts.design
    new = load_new_rows(
        options.predict,
        regressors=design.regressors,
        group=design.formula.group,
        of_text="tokenizer" in result.source,
        reading=result._reading,
    )
    at_least = AT_LEAST if options.at_least is None else options.at_least
    quantiles = QUANTILES if options.quantiles is None else options.quantiles
    return prediction.predict(result._fitted, new, at_least, quantiles)


def _score(result: Regression, rows: left_out.LeftOut, weights: Floats) -> Score:
    elpd, se = left_out.total_and_se(rows.log_density, weights)
    return Score(
        formula=result.formula,
        model=result.model,
        cut=result.settings.cut,
        elpd=elpd,
        se=se,
        unreliable_rows=rows.unreliable_rows,
    )
