"""The warnings of a regression, in plain words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ...report.numbers import listed, number, p_value, significant, some_of
from ...settings import RunLength
from ..common.formula import spelt_in_formula
from .findings import MODEL_NAMES, fits_better, worst_class
from .fit import Fitted

if TYPE_CHECKING:
    from .result import Along, BetterRival, Coefficient, PredictiveCheck, PriorInfluence

FEW_VALUES = 8

NOT_SHIFTED = "The negative binomial takes zeros as they are, so --zeros shift was not used."
CUT_FOR_NO_ZEROS = (
    "No count is 0, though the ordinary negative binomial would expect several. So zeros were "
    "taken to be impossible, and the model is cut below 1. If they are possible, use --min-count 0."
)
TRY_A_HURDLE = "If the zeros may have a cause of their own, try --zeros hurdle."
HURDLE_WITHOUT_OFFSET = (
    "The offset is only in the model of the counts above 0. To let the zeros depend on it too, "
    "add its term without offset()."
)

# Whether the model fits.


def gross_misfit(check: PredictiveCheck) -> str:
    warning = f"The model fits poorly, so the coefficients may mislead: {worst_class(check)}."
    if check.observed[0] == 0:
        warning += " The lowest class is empty: for a list that was cut, use --min-count."
    return warning


def missed_trend(check: Along, values: pd.Series) -> str:
    p = p_value(max(check.p_value or 0, check.pooled_p_value or 0))
    if not p.startswith("<"):
        p = f"= {p}"
    shift = np.ptp(check.observed - check.predicted)
    term = spelt_in_formula(check.covariate)
    if not isinstance(check.places, list):
        term = _freer_term(term, values)
    return (
        f"The formula misses how the counts change along {check.covariate} (p {p}). The gap "
        f"between the data and the model differs by up to {number(100 * shift, 1)} percentage "
        f"points from one range of it to another. Try the term {term} for it."
    )


def _freer_term(column: str, values: pd.Series) -> str:
    """A spline's one knot is at the median, which must not be at an end."""
    if values.nunique() <= FEW_VALUES:
        return f"C({column})"
    if values.min() < values.median() < values.max():
        return f"bs({column}, df=4)"
    return f"bs({column}, df=3)"


def better_rival(rival: BetterRival, model: str, retry: str | None) -> str:
    sentences = [fits_better(rival)]
    if rival.missed:
        missed = some_of(rival.missed)
        sentences.append(f"It finds effects that {MODEL_NAMES[model]} misses: {missed}.")
    if rival.doubted:
        sentences.append(f"It does not bear out the effect of {some_of(rival.doubted)}.")
    sentences.append(f"Fit it with: {retry}")
    return " ".join(sentences)


def meaningless_spread(spread: Coefficient) -> str:
    return (
        f"Because the model does not fit, the SD from one {spread.name} to another means little: "
        "a wrong distribution can take up that spread, or feign it."
    )


# Where the figures come from the prior or the sampler, and not from the data.


def no_mle(coefficients: Sequence[str], which_rows: str, others_have_one: bool) -> str:
    warning = (
        f"No maximum-likelihood estimate exists: {some_of(coefficients)} can single out rows "
        f"{which_rows}, so the likelihood rises without end. The posterior exists, but there "
        "it depends on --prior-sd."
    )
    if others_have_one:
        warning += " Any other coefficient keeps its MLE."
    return warning


def shape_without_mle(shape: str, tied: Sequence[str], grows: bool) -> str:
    names = listed([shape, *tied])
    way = "grows without end" if grows else "goes to 0"
    return (
        f"No maximum-likelihood estimate exists for {names}: the likelihood keeps rising as "
        f"{shape} {way}. The posterior exists, but there it depends on the prior."
    )


def prior_influence(
    influences: Sequence[PriorInfluence], coefficients: Sequence[Coefficient], prior: str
) -> str:
    by_name = {coefficient.name: coefficient for coefficient in coefficients}
    pulled = []
    narrowed = []
    for influence in influences:
        posterior = by_name[influence.coefficient]
        if influence.pulls:
            without = significant(influence.estimate_without)
            pulled.append(f"{posterior.name} from {without} to {significant(posterior.mean)}")
        if influence.narrows:
            without = significant(influence.se_without, 2)
            sd = significant(posterior.sd, 2)
            narrowed.append(f"{posterior.name} (SD {sd}, against {without})")

    sentences = []
    if pulled:
        sentences.append(f"The prior pulls {some_of(pulled)}, well away from what the data say.")
    if narrowed:
        sentences.append(
            f"The prior, not the data, makes these intervals narrow: {some_of(narrowed)}."
        )
    if prior == "scaled":
        sentences.append("Unless you mean that, raise --prior-sd.")
    else:
        sentences.append("Unless you mean that, use --prior scaled, or raise --prior-sd.")
    return " ".join(sentences)


def not_converged(unconverged: Sequence[Coefficient], parameters: int) -> str:
    worst = min(unconverged, key=lambda coefficient: coefficient.ess)
    names = worst.name
    if len(unconverged) > 1:
        names += f" and {len(unconverged) - 1} more"
    return (
        f"The sampler has not converged for {names}: {listed(worst.faults(parameters))}. "
        "Raise --iterations and --burn-in."
    )


def diverged(divergences: int, run: RunLength) -> str:
    return (
        f"{divergences:,} of the sampler's {run.chains * run.kept:,} paths diverged, so it may "
        "have missed a steep edge of the posterior. A smaller --prior-sd makes that edge gentler."
    )


def new_groups(rows_in_new_groups: int, rows: int) -> str:
    return (
        f"{rows_in_new_groups:,} of the {rows:,} rows to predict for are in no group that the fit "
        "has seen, so their intervals allow for the whole spread between groups."
    )


def beyond_data(predictions: pd.DataFrame, fitted: Fitted) -> Iterator[str]:
    if rows := predictions["beyond_data"].sum():
        yield (
            f"For {rows:,} of the {len(predictions):,} rows, a prediction lies far beyond the "
            f"largest count in the data, {number(fitted.counts.design.counts.max(), 0)}. Such a "
            "figure rests on the model's tail or on the formula, and no data bear it out. "
            "The column beyond_data marks them."
        )
