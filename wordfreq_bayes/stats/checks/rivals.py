"""Rival models, fitted by maximum likelihood and each tested against Yule–Simon."""

import math
from dataclasses import dataclass, field

from scipy.special import chdtrc, ndtr

from ...counts import Floats, Spectrum
from ..models.model import Family, Model
from ..models.registry import RIVALS
from ..models.yule_simon.distribution import YuleSimon
from ..models.yule_simon.mle import fixed_point_mle
from .goodness import too_few_to_tell

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class FittedModel:
    """A fitted model. A positive ``statistic`` speaks for it and against Yule–Simon."""

    name: str
    parameters: dict[str, float]
    loglik: float
    aic: float
    distribution: Model = field(repr=False)
    test: str | None = None  # "likelihood-ratio" or "vuong"
    statistic: float | None = None
    p_value: float | None = None
    outcome: str | None = None  # "better", "worse" or "tie"


def fit_models(spectrum: Spectrum, min_count: int = 1) -> tuple[FittedModel, ...]:
    """Yule–Simon, then its rivals. Nothing where the counts are too few to tell."""
    rho = fixed_point_mle(spectrum, min_count).rho
    if rho is None or too_few_to_tell(spectrum, min_count):
        return ()
    ours = YuleSimon(rho, min_count)
    loglik = ours.loglik(spectrum)
    return (
        FittedModel(ours.name, ours.parameters, loglik, 2 - 2 * loglik, ours),
        *(_tested(family.most_likely(spectrum, min_count), ours, spectrum) for family in RIVALS),
    )


def _tested(rival: Family, ours: YuleSimon, spectrum: Spectrum) -> FittedModel:
    gains = rival.logpmf(spectrum.counts) - ours.logpmf(spectrum.counts)
    gain, extra_parameters = float(gains @ spectrum.sizes), len(rival.parameters) - 1
    if rival.nests_yule_simon:
        test, statistic = "likelihood-ratio", max(2 * gain, 0)
        p_value = float(chdtrc(extra_parameters, statistic))
    else:
        test, statistic = "vuong", _vuong(gains, spectrum.sizes, extra_parameters)
        p_value = float(2 * ndtr(-abs(statistic)))
    outcome = "tie" if p_value >= SIGNIFICANCE else "better" if statistic > 0 else "worse"
    loglik = ours.loglik(spectrum) + gain
    aic = 2 * len(rival.parameters) - 2 * loglik
    return FittedModel(
        rival.name, rival.parameters, loglik, aic, rival, test, statistic, p_value, outcome
    )


def _vuong(gains: Floats, sizes: Floats, extra_parameters: int) -> float:
    """Vuong's (1989) z, with Akaike's correction for the rival's extra parameters.

    The correction can cancel a gain but not reverse it. Two models that nearly coincide have
    almost no variance between them, and the correction alone would then look decisive.
    """
    total = float(gains @ sizes)
    spread = math.sqrt((gains - total / sizes.sum()) ** 2 @ sizes)
    corrected = max(total - extra_parameters, 0) if total > 0 else total
    # With one distinct count there is no spread at all, and a real gain must still count.
    return corrected / max(spread, 0.01)
