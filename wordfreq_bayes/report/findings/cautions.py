"""What a user should be warned of: doubtful counts, a prior at odds with them, a poor chain."""

import math

from ...counts import Spectrum
from ...stats.checks.tail import FEWEST_IN_TAIL
from ...stats.checks.truncation import whole_from
from ...stats.diagnostics import ChainSummary
from ...stats.models.yule_simon.exact import Posterior
from ...stats.models.yule_simon.mle import Mle
from ..numbers import decimals_for, listed, number, significant

# In Monte Carlo standard errors. A sound sampler strays this far once in some 100,000 runs.
DISAGREEMENT = 4.5


def count_warnings(spectrum: Spectrum, min_count: int, table_title: str | None) -> list[str]:
    """Of counts that should not be fitted as they are. Only a table can have been cut."""
    if spectrum.counts[-1] == min_count:
        return [
            f"Every count is {min_count:,}, so no maximum-likelihood estimate exists, "
            "and the whole interval comes from the prior: the data say only that ρ is large."
        ]
    if table_title is not None and (trusted := whole_from(spectrum, min_count)):
        return [
            f"{table_title} looks like the top of a list: the lowest counts are missing or "
            f"scarce. If it was cut, this fit is badly wrong: use --min-count {trusted:.0f}."
        ]
    return []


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


def of_the_cut(min_count: int) -> str:
    return (
        f"Only counts of {min_count:,} or more were fitted, and the types are those. An equal "
        "length and the measures of richness take in the lower counts too."
    ) * (min_count > 1)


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


def growth_warnings(spectrum: Spectrum, title: str, method: str) -> list[str]:
    if method == "stretches" or not whole_from(spectrum, 1):
        return []
    return [
        f"{title} looks like the top of a list: the lowest counts are missing or scarce. A "
        "forecast rests on those, so if the list was cut it is far too low. Bring the whole list."
    ]


def far_forecasts(times: float) -> list[str]:
    far = (
        f"A forecast at {times:,.0f} times the length is rough: beyond 10, errors of a fifth are "
        "usual."
    )
    return [far] if times > 10 else []
