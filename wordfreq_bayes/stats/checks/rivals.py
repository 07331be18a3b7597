"""Rival distributions, fitted by maximum likelihood and each tested against Yule–Simon."""

import math
from dataclasses import dataclass, field
from typing import Literal

from scipy.special import chdtrc, ndtr

from ...counts import Floats, Spectrum
from ..models.distribution import Distribution, Family
from ..models.registry import RIVALS
from ..models.yule_simon.distribution import YuleSimon
from ..models.yule_simon.fit import fixed_point_mle
from .goodness import SIGNIFICANCE, too_few_to_tell

# On light tails, or a pure power law, a rival's parameters run off together and mean nothing.
UNBOUNDED = 10_000
# With one distinct count the gains have no spread at all, and a real gain must still count.
LEAST_SPREAD = 0.01

Outcome = Literal["better", "worse", "tie"]


@dataclass(frozen=True)
class FittedModel:
    """A fitted model. A positive ``statistic`` speaks for it and against Yule–Simon."""

    name: str
    parameters: dict[str, float]
    loglik: float
    aic: float
    distribution: Distribution = field(repr=False)
    test: str | None = None  # "likelihood-ratio" or "vuong"
    statistic: float | None = None
    p_value: float | None = None
    outcome: Outcome | None = None
    is_limiting_form: bool = field(default=False, repr=False)  # its parameters have run off


def fit_models(spectrum: Spectrum, min_count: int = 1) -> tuple[FittedModel, ...]:
    """Yule–Simon, then its rivals. Nothing where the counts are too few to tell."""
    rho = fixed_point_mle(spectrum, min_count).rho
    if rho is None or too_few_to_tell(spectrum, min_count):
        return ()
    yule_simon = YuleSimon(rho, min_count)
    loglik = yule_simon.loglik(spectrum)
    baseline = FittedModel(
        name=yule_simon.name,
        parameters=yule_simon.parameters,
        loglik=loglik,
        aic=_aic(yule_simon, loglik),
        distribution=yule_simon,
    )
    rivals = [family.most_likely(spectrum, min_count) for family in RIVALS]
    return (baseline, *(_tested(rival, baseline, spectrum) for rival in rivals))


def _tested(rival: Family, baseline: FittedModel, spectrum: Spectrum) -> FittedModel:
    gains = rival.logpmf(spectrum.counts) - baseline.distribution.logpmf(spectrum.counts)
    gain = float(gains @ spectrum.sizes)
    extra_parameters = len(rival.parameters) - len(baseline.parameters)
    if rival.nests_yule_simon:
        test = "likelihood-ratio"
        statistic = max(2 * gain, 0)
        p_value = float(chdtrc(extra_parameters, statistic))
    else:
        test = "vuong"
        statistic = _vuong(gains, spectrum.sizes, extra_parameters)
        p_value = float(2 * ndtr(-abs(statistic)))
    loglik = baseline.loglik + gain
    return FittedModel(
        name=rival.name,
        parameters=rival.parameters,
        loglik=loglik,
        aic=_aic(rival, loglik),
        distribution=rival,
        test=test,
        statistic=statistic,
        p_value=p_value,
        outcome=outcome_of(statistic, p_value),
        is_limiting_form=is_limiting_form(rival),
    )


def outcome_of(statistic: float, p_value: float) -> Outcome:
    if p_value >= SIGNIFICANCE:
        return "tie"
    return "better" if statistic > 0 else "worse"


def is_limiting_form(rival: Distribution) -> bool:
    return any(abs(value) > UNBOUNDED for value in rival.parameters.values())


def _aic(distribution: Distribution, loglik: float) -> float:
    return 2 * len(distribution.parameters) - 2 * loglik


def _vuong(gains: Floats, sizes: Floats, extra_parameters: int) -> float:
    """Vuong's (1989) z, with Akaike's correction for the rival's extra parameters.

    The correction can cancel a gain but not reverse it. Two models that nearly coincide have
    almost no variance between them, and the correction alone would then look decisive.
    """
    gain = float(gains @ sizes)
    spread = math.sqrt((gains - gain / sizes.sum()) ** 2 @ sizes)
    if gain > 0:
        gain = max(gain - extra_parameters, 0)
    return gain / max(spread, LEAST_SPREAD)
