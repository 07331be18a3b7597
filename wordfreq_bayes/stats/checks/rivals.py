"""Rival models, fitted by maximum likelihood and each tested against Yule–Simon."""

import math
from dataclasses import asdict, dataclass, field

import numpy as np
from scipy.optimize import minimize, minimize_scalar
from scipy.special import chdtrc, ndtr

from ...counts import Floats, Spectrum
from ..families import RIVALS, Family, Waring
from ..models.yule_simon.distribution import YuleSimon
from ..models.yule_simon.mle import fixed_point_mle
from .goodness import too_few_to_tell

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Model:
    """A fitted model. A positive ``statistic`` speaks for it and against Yule–Simon."""

    name: str
    parameters: dict[str, float]
    loglik: float
    aic: float
    distribution: Family | YuleSimon = field(repr=False)
    test: str | None = None  # "likelihood-ratio" or "vuong"
    statistic: float | None = None
    p_value: float | None = None
    outcome: str | None = None  # "better", "worse" or "tie"


def fit_family(family: type[Family], spectrum: Spectrum, min_count: int) -> Family:
    def loss(free: Floats) -> float:
        logpmf = family.at(np.atleast_1d(free), min_count).logpmf(spectrum.counts)
        return min(-float(logpmf @ spectrum.sizes) / spectrum.types, 1e100)

    if len(family.bounds) == 1:
        found = minimize_scalar(loss, bounds=family.bounds[0], options={"xatol": 1e-8})
        return family.at(np.array([found.x]), min_count)

    def search(start: Floats) -> tuple[float, Floats]:
        simplex = start + 0.3 * np.vstack([np.zeros(2), np.eye(2)])
        options = {"initial_simplex": simplex, "xatol": 1e-6, "fatol": 1e-10}
        found = minimize(loss, start, method="Nelder-Mead", bounds=family.bounds, options=options)
        return found.fun, found.x

    _, best = min((search(np.array(start)) for start in family.starts), key=lambda end: end[0])
    return family.at(best, min_count)


def fit_models(spectrum: Spectrum, min_count: int = 1) -> tuple[Model, ...]:
    """Yule–Simon, then its rivals. Nothing where the counts are too few to tell."""
    rho = fixed_point_mle(spectrum, min_count).rho
    if rho is None or too_few_to_tell(spectrum, min_count):
        return ()
    ours = YuleSimon(rho, min_count)
    our_logpmf = ours.logpmf(spectrum.counts)
    our_loglik = float(our_logpmf @ spectrum.sizes)
    models = [Model("yule-simon", {"rho": rho}, our_loglik, 2 - 2 * our_loglik, ours)]
    for family in RIVALS:
        rival = fit_family(family, spectrum, min_count)
        parameters = {name: value for name, value in asdict(rival).items() if name != "min_count"}
        gains = rival.logpmf(spectrum.counts) - our_logpmf
        loglik = our_loglik + float(gains @ spectrum.sizes)
        if family is Waring:
            test, statistic = "likelihood-ratio", max(2 * (loglik - our_loglik), 0)
            p_value = float(chdtrc(1, statistic))
        else:
            test, statistic = "vuong", _vuong(gains, spectrum.sizes, len(parameters) - 1)
            p_value = float(2 * ndtr(-abs(statistic)))
        outcome = "tie" if p_value >= SIGNIFICANCE else "better" if statistic > 0 else "worse"
        aic = 2 * len(parameters) - 2 * loglik
        models.append(
            Model(family.name, parameters, loglik, aic, rival, test, statistic, p_value, outcome)
        )
    return tuple(models)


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
