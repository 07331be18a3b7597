"""What became of the paper's claims, in words. Every figure comes from the results."""

from collections.abc import Sequence

from ...report.numbers import listed, number, percent, significant
from .claims import LARGE_SAMPLE, SMALL_SAMPLE, Agreement, RegressionClaims, RhoClaims, slopes_of
from .result import Cell

# The two true slopes of Table 2.
MILD_SLOPE = -1
STEEP_SLOPE = 5


def table1(cells: Sequence[Cell], claims: RhoClaims) -> list[str]:
    contests = "; ".join(map(_contest, claims.small_cells))
    without_mle = sum(cell.bayes.samples - cell.mle.samples for cell in cells)
    protocol = (
        "Table 1 cannot be reproduced as printed. The paper repeats the sampler on one sample, so "
        "its MSE is the squared error of that sample, and another sample gives another. An "
        "estimator's MSE takes fresh samples, and is given below."
    )
    outcome = (
        f"The claim that the posterior recovers ρ {_holds(claims.recovers_rho)}: its 95% intervals "
        f"cover the truth in {_coverage(cells)} of samples. The claim that it beats the MLE in "
        f"small samples holds in {claims.mean_wins} of the {len(claims.small_cells)} cells with "
        f"n = {SMALL_SAMPLE} for the posterior mean, and in {claims.median_wins} for the median. "
        "On the samples that have an MLE, the MSE of the mean, the median and the MLE is, "
        f"{contests}. The posterior also exists in the {without_mle:,} samples in which every "
        "count is 1 and no MLE does."
    )
    return [protocol, outcome]


def _contest(cell: Cell) -> str:
    mean = significant(cell.bayes_where_mle_exists.mse)
    median = significant(cell.median.mse if cell.median else None)
    return f"at ρ = {cell.truth:g}, {mean}, {median} and {significant(cell.mle.mse)}"


def sweep(cells: Sequence[Cell], claims: RhoClaims) -> str:
    return (
        "The claim that ρ from 0.1 to 10 gives results in line with these "
        f"{_holds(claims.recovers_rho)}: the intervals cover the truth in {_coverage(cells)} of "
        f"samples. At n = {SMALL_SAMPLE} the median has a lower MSE than the MLE for "
        f"{claims.median_wins} of the {len(claims.small_cells)} values."
    )


def table2(cells: Sequence[Cell], claims: RegressionClaims) -> list[str]:
    slopes = slopes_of(cells)
    mild = [cell for cell in slopes if cell.truth == MILD_SLOPE]
    steep = [cell for cell in slopes if cell.truth == STEEP_SLOPE]
    printed_widths = [
        float(cell.published["upper"]) - float(cell.published["lower"]) for cell in slopes
    ]
    our_widths = [cell.bayes.width for cell in slopes]
    pulled_to = listed([f"{cell.bayes.average:.2f} at n = {cell.n}" for cell in steep])
    widths = (
        "Table 2 cannot be reproduced as printed. The published intervals of the slope are "
        f"{_range(printed_widths, 1)} wide whatever the sample size; under the stated model and "
        f"prior they are {_range(our_widths, 2)} wide on average."
    )
    closeness = (
        f"The claim that the estimates lie very close to the truth {_holds(claims.close_to_truth)}."
        f" The N(0, I) prior pulls a slope of {STEEP_SLOPE} to {pulled_to}, and its intervals "
        f"cover the truth in {_coverage(steep)} of samples. For a slope of "
        f"{number(MILD_SLOPE, 0)}, which the prior finds plausible, they cover it in "
        f"{_coverage(mild)}."
    )
    against_mle = (
        "The claim that Bayes beats the MLE in small samples holds, by MSE, for "
        f"{claims.small_wins} of the {claims.coefficients} coefficients at n = {SMALL_SAMPLE}, "
        f"where the MLE is erratic. At n = {LARGE_SAMPLE} it holds for {claims.large_wins} of "
        f"{claims.coefficients}."
    )
    return [widths, closeness, against_mle]


def table3(agreement: Agreement) -> str:
    agreeing = agreement.estimates - len(agreement.differences)
    opening = f"{agreeing} of the {agreement.estimates} estimates round to the published ones"
    exceptions = [
        f"the {other.figure} of {other.novel} ({number(other.here)} against {other.published})"
        for other in agreement.differences
    ]
    if exceptions:
        opening += f"; the rest: {listed(exceptions)}"
    return (
        f"{opening}. The numbers of distinct words differ by at most {agreement.widest_gap:,}. The "
        "paper does not say how it prepared the texts: the editions, the story's lines and the "
        "tokeniser 'paper' were inferred by matching those numbers."
    )


def _holds(holds: bool) -> str:
    return "holds" if holds else "does not hold"


def _range(values: Sequence[float], digits: int) -> str:
    return f"{significant(min(values), digits)} to {significant(max(values), digits)}"


def _coverage(cells: Sequence[Cell]) -> str:
    shares = [cell.bayes.coverage for cell in cells]
    return f"{percent(min(shares), 0)} to {percent(max(shares), 0)}"
