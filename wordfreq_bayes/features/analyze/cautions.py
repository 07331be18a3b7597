"""What a user should be warned of: a prior at odds with the counts, or a poor chain."""

from ...report.numbers import decimals_for, listed, number, significant
from ...stats.checks.tail import FEWEST_IN_TAIL
from ...stats.diagnostics import ChainSummary
from ...stats.models.model import Mle, Model, Posterior
from ...stats.models.yule_simon.model import YuleSimonModel
from .decisions import prior_pulls, sampler_strays

UNTESTED_TAIL = (
    f"--tail-test was not run: it needs two cuts that each leave {FEWEST_IN_TAIL} items."
)


def model_warnings(model: Model) -> list[str]:
    if model.may_lack_power_tail:
        return [model.phrases.without_power_tail]
    return prior_warnings(model.marginals["rho"], model.mle, type(model))


def prior_warnings(exact: Posterior, mle: Mle, model: type[Model] = YuleSimonModel) -> list[str]:
    if not prior_pulls(exact, mle):
        return []
    return [
        f"The prior pulls ρ from {significant(mle.rho)} (the MLE) to {significant(exact.mean)}, "
        f"well away from what the data say. {model.phrases.against_the_prior}"
    ]


def sampler_warnings(summary: ChainSummary, exact: Posterior) -> list[str]:
    warnings = []
    if faults := summary.faults():
        warnings.append(
            f"The sampler has not converged: {listed(faults)}. Rely on the exact posterior, "
            "or raise --iterations and --burn-in."
        )
    if sampler_strays(summary, exact):
        places = decimals_for(exact.sd) + 1
        warnings.append(
            f"The sampler (mean {number(summary.mean, places)}) and the exact posterior "
            f"({number(exact.mean, places)}) disagree by more than Monte Carlo error. "
            "Rely on the exact posterior."
        )
    return warnings
