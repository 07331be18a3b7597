"""What a user should be warned of: doubtful counts, a prior at odds with them, a poor chain."""

import math

from ...report.numbers import decimals_for, listed, number, significant
from ...stats.checks.tail import FEWEST_IN_TAIL
from ...stats.diagnostics import ChainSummary
from ...stats.models.yule_simon.exact import Posterior
from ...stats.models.yule_simon.mle import Mle

# In Monte Carlo standard errors. A sound sampler strays this far once in some 100,000 runs.
DISAGREEMENT = 4.5


def may_be_geometric(mle: Mle) -> bool:
    """Whether Waring's 1 / ρ is within two standard errors of 0."""
    return not (mle.rho and mle.se) or mle.se > mle.rho / 2


def prior_warnings(exact: Posterior, mle: Mle, model: str = "yule-simon") -> list[str]:
    if model == "waring" and may_be_geometric(mle):
        return [
            "These counts may have no power tail: Waring's model becomes the geometric as ρ and c "
            "grow together, and the data do not rule that out. The prior sets their upper ends."
        ]
    if not mle.rho or not mle.se or abs(math.log(exact.median / mle.rho)) < mle.se / mle.rho:
        return []
    way_out = (
        "Its part on c, which keeps c within some twenty times of 1, can do that, and so can "
        "--prior-shape and --prior-rate."
        if model == "waring"
        else "Unless you mean that, lower --prior-shape and --prior-rate."
    )
    return [
        f"The prior pulls ρ from {significant(mle.rho)} (the MLE) to {significant(exact.mean)}, "
        f"well away from what the data say. {way_out}"
    ]


def untested_tail() -> str:
    return f"--tail-test was not run: it needs two cuts that each leave {FEWEST_IN_TAIL} items."


def sampler_warnings(summary: ChainSummary, exact: Posterior) -> list[str]:
    warnings = []
    if faults := summary.faults():
        warnings.append(
            f"The sampler has not converged: {listed(faults)}. Rely on the exact posterior, "
            "or raise --iterations and --burn-in."
        )
    tails = exact.probability_below(summary.interval) - [0.025, 0.975]
    tail_error = math.sqrt(0.025 * 0.975 / summary.ess)
    # The bulk's effective size flatters the tails, hence the doubled allowance for them.
    strays = abs(summary.mean - exact.mean) / summary.mcse, abs(tails).max() / (2 * tail_error)
    if max(strays) > DISAGREEMENT:
        places = decimals_for(exact.sd) + 1
        warnings.append(
            f"The sampler (mean {number(summary.mean, places)}) and the exact posterior "
            f"({number(exact.mean, places)}) disagree by more than Monte Carlo error. "
            "Rely on the exact posterior."
        )
    return warnings
