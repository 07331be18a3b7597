"""What a user should be warned of: doubtful counts, a prior at odds with them, a poor chain."""

import math

from .counts import Spectrum
from .display import decimals_for, listed, number, significant
from .sources.corpus import Corpus
from .stats.diagnostics import ChainSummary
from .stats.models.yule_simon.distribution import YuleSimon
from .stats.models.yule_simon.exact import Posterior
from .stats.models.yule_simon.mle import Mle, fixed_point_mle

# In Monte Carlo standard errors. A sound sampler strays this far once in some 100,000 runs.
DISAGREEMENT = 4.5


def data_warnings(corpus: Corpus, min_count: int) -> list[str]:
    """Those from reading, and those about counts that should not be fitted as they are."""
    found, spectrum = list(corpus.warnings), corpus.spectrum.at_least(min_count)
    if spectrum.counts[-1] == min_count:
        found.append(
            f"Every count is {min_count:,}, so no maximum-likelihood estimate exists, "
            "and the upper end of the posterior comes from the prior."
        )
    elif corpus.origin == "table" and (whole_from := _whole_from(spectrum, min_count)):
        found.append(
            f"{corpus.title} looks like the top of a list: the lowest counts are missing or "
            "scarce. If it was cut, this fit is badly wrong: use --min-count "
            f"{whole_from:.0f}."
        )
    return found


def _whole_from(spectrum: Spectrum, min_count: int) -> float | None:
    """The count from which a list that looks cut can be trusted; None if it looks whole."""
    lowest, sizes = spectrum.counts[0], spectrum.sizes
    # Under the model every class is larger than the next, so a clearly smaller one was cut into.
    split = len(sizes) > 1 and sizes[1] - sizes[0] > 2 * math.sqrt(sizes[0] + sizes[1])
    # The lowest classes can be empty by chance. With --min-count the user has thought of cuts.
    model = YuleSimon(fixed_point_mle(spectrum, min_count).rho or 1, min_count)
    gap = spectrum.types * model.logsf(lowest - 1) < math.log(0.1 if min_count == 1 else 0.001)
    return lowest + split if gap or split else None


def prior_warnings(exact: Posterior, mle: Mle) -> list[str]:
    if (
        mle.rho is None
        or mle.se is None
        or abs(math.log(exact.median / mle.rho)) < mle.se / mle.rho
    ):
        return []
    return [
        f"The prior pulls ρ from {significant(mle.rho)} (the MLE) to {significant(exact.mean)}, "
        "well away from what the data say. Unless you mean that, lower --prior-shape and "
        "--prior-rate."
    ]


def sampler_warnings(summary: ChainSummary, exact: Posterior) -> list[str]:
    found = []
    if faults := summary.faults():
        found.append(
            f"The sampler has not converged: {listed(faults)}. Rely on the exact posterior, "
            "or raise --iterations and --burn-in."
        )
    tails = exact.probability_below(summary.interval) - [0.025, 0.975]
    tail_error = math.sqrt(0.025 * 0.975 / summary.ess)
    # The bulk's effective size flatters the tails, hence the doubled allowance for them.
    strays = abs(summary.mean - exact.mean) / summary.mcse, abs(tails).max() / (2 * tail_error)
    if max(strays) > DISAGREEMENT:
        places = decimals_for(exact.sd) + 1
        found.append(
            f"The sampler (mean {number(summary.mean, places)}) and the exact posterior "
            f"({number(exact.mean, places)}) disagree by more than Monte Carlo error. "
            "Rely on the exact posterior."
        )
    return found
