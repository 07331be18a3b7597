"""Fitting a regression, and saying what the user should beware of."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..display import listed, significant
from ..settings import (
    DEFAULT_SEED,
    REGRESSION_SAMPLERS,
    RunLength,
    Stream,
    generator,
    require_between,
    require_choice,
)
from ..sources.options import ReadOptions
from ..stats.regression.mode import RegressionMle, maximum_likelihood, unbounded_coefficients
from ..stats.regression.posterior import Sampled, sample_posterior
from ..stats.regression.target import Rows
from ..system.progress import progress
from .check import check
from .data import Data, from_arrays, load
from .design import Design, build
from .formula import Formula
from .result import Coefficient, Regression

# Iterations and burn-in. The default sampler's draws are nearly independent.
PAPER_RUN, USUAL_RUN, LARGE_DATA_RUN = (50_000, 10_000), (5_000, 500), (1_100, 100)
LARGE_DATA_ROWS = 20_000
# The prior is said to pull when it moves the mode this many standard errors from the MLE.
PULL = 1.0


@dataclass(frozen=True)
class RegressionSettings:
    prior_sd: float = 1.0
    sampler: str = "auto"
    chains: int = 4
    iterations: int | None = None
    burn_in: int | None = None
    seed: int = DEFAULT_SEED

    def __post_init__(self) -> None:
        require_between("--prior-sd", self.prior_sd, 1e-6, 1e6)
        require_choice("--sampler", self.sampler, REGRESSION_SAMPLERS)
        generator(self.seed, Stream.SAMPLER)
        self.run(rows=1)

    def run(self, rows: int) -> RunLength:
        large = rows > LARGE_DATA_ROWS
        usual, burn_in = (
            PAPER_RUN if self.sampler == "paper" else LARGE_DATA_RUN if large else USUAL_RUN
        )
        if self.iterations is None:
            chosen = burn_in if self.burn_in is None else self.burn_in
            return RunLength(self.chains, usual - burn_in + chosen, chosen)
        chosen = min(burn_in, self.iterations // 5) if self.burn_in is None else self.burn_in
        return RunLength(self.chains, self.iterations, chosen)


def regress(
    data: Any,
    formula: Any,
    *,
    prior_sd: float = RegressionSettings.prior_sd,
    sampler: str = RegressionSettings.sampler,
    chains: int = RegressionSettings.chains,
    iterations: int | None = None,
    burn_in: int | None = None,
    seed: int = DEFAULT_SEED,
    **reading: Any,
) -> Regression:
    """Yule–Simon regression, ρ_i = exp(x_i′β), under the prior β ~ N(0, prior_sd² I).

    Call it as ``regress(data, "k ~ x + group")`` on a DataFrame, a table's path or a text (with
    the columns word, count and length), or as ``regress(counts, covariates)`` on arrays, to which
    an intercept is added. A formula is Python code: take none from someone you do not trust.
    """
    settings = RegressionSettings(prior_sd, sampler, chains, iterations, burn_in, seed)
    if not isinstance(formula, str):
        data, formula = from_arrays(data, formula)
    options, parsed = ReadOptions.from_keywords(reading), Formula(formula)
    return fit(load(data, [parsed], options), parsed, options, settings)


def fit(
    data: Data, formula: Formula, options: ReadOptions, settings: RegressionSettings
) -> Regression:
    design = build(data, formula)
    rows = Rows.merge(design.counts, design.matrix)
    unbounded = [design.names[column] for column in unbounded_coefficients(rows)]
    mle = None if unbounded else maximum_likelihood(rows)
    sampled = sample_posterior(
        rows,
        settings.prior_sd,
        settings.sampler,
        settings.run(len(rows.counts)),
        generator(settings.seed, Stream.SAMPLER),
        may_extend=settings.iterations is None,
        progress=progress,
    )
    coefficients = tuple(
        Coefficient(
            **vars(summary),
            name=name,
            mle=float(mle.coefficients[at]) if mle else None,
            se=float(mle.se[at]) if mle else None,
        )
        for at, (name, summary) in enumerate(zip(design.names, sampled.summaries, strict=True))
    )
    predictive = check(
        design.counts, design.matrix, sampled.draws, generator(settings.seed, Stream.FIT)
    )
    # With no MLE, a far wider prior still shows what the data say of the other coefficients.
    unpulled = mle or maximum_likelihood(rows, 1000 * settings.prior_sd)
    warnings = (
        *design.data.warnings,
        *([_no_mle(unbounded)] if unbounded else []),
        *_prior_pull(design, sampled, unpulled, settings.prior_sd),
        *_poor_convergence(coefficients),
        *filter(None, [predictive.warning]),
    )
    loglik = mle.loglik if mle else None
    return Regression(
        coefficients,
        loglik,
        predictive,
        warnings,
        design,
        rows,
        sampled,
        options,
        settings.prior_sd,
        settings.seed,
    )


def _no_mle(unbounded: list[str]) -> str:
    return (
        f"No maximum-likelihood estimate exists: {listed(unbounded[:8])} can single out rows whose "
        "counts are all 1, so the likelihood rises without end. The posterior exists, but there "
        "it depends on --prior-sd."
    )


def _prior_pull(design: Design, sampled: Sampled, mle: RegressionMle, prior_sd: float) -> list[str]:
    names = design.names
    # The mode, not the mean: a skewed posterior is no sign of the prior.
    pulled = np.flatnonzero(np.abs(sampled.mode - mle.coefficients) > PULL * mle.se)
    if not len(pulled):
        return []
    moves = [
        f"{names[at]} from {significant(mle.coefficients[at])} to "
        f"{significant(sampled.summaries[at].mean)}"
        for at in pulled[:6]
    ]
    wide_enough = 10 ** np.ceil(
        np.log10(max(2 * np.abs(mle.coefficients[pulled]).max(), 2 * prior_sd))
    )
    spread = design.matrix.std(axis=0)
    off_centre = ((spread > 0) & (np.abs(design.matrix.mean(axis=0)) > 5 * spread)).any()
    centre = ", or centre the covariates, as in center(year)" if off_centre else ""
    return [
        f"The prior pulls {listed(moves)}, well away from what the data say. "
        f"Unless you mean that, widen it, as in --prior-sd {wide_enough:g}{centre}."
    ]


def _poor_convergence(coefficients: tuple[Coefficient, ...]) -> list[str]:
    poor = [c for c in coefficients if c.faults(len(coefficients))]
    if not poor:
        return []
    worst = min(poor, key=lambda coefficient: coefficient.ess)
    others = f" and {len(poor) - 1} more" if poor[1:] else ""
    return [
        f"The sampler has not converged for {worst.name}{others}: "
        f"{listed(worst.faults(len(coefficients)))}. Raise --iterations and --burn-in."
    ]
