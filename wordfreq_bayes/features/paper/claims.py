"""Which of the paper's claims hold.

Every figure in a sentence, and each "holds" or "does not hold", comes from the results.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ...report.numbers import listed, number, percent, significant
from .result import Cell


def of_table1(cells: Sequence[Cell]) -> list[str]:
    small = [cell for cell in cells if cell.n == 30]
    contest = [
        f"at ρ = {c.truth:g}, {significant(c.bayes_where_mle_exists.mse)}, "
        f"{significant(c.median.mse if c.median else None)} and {significant(c.mle.mse)}"
        for c in small
    ]
    wins = sum(c.bayes_where_mle_exists.mse < c.mle.mse for c in small)
    return [
        "Table 1 cannot be reproduced as printed. The paper repeats the sampler on one sample, so "
        "its MSE is the squared error of that sample, and another sample gives another. An "
        "estimator's MSE takes fresh samples, and is given below.",
        "The claim that the posterior recovers ρ "
        f"{_holds(all(c.bayes.coverage > 0.9 for c in cells))}: its 95% intervals cover the truth "
        f"in {_coverage(cells)} of samples. The claim that it beats the MLE in small samples "
        f"holds in {wins} of the {len(small)} cells with n = 30 for the posterior mean, and in "
        f"{_median_wins(small)} for the median. On the samples that have an MLE, the MSE of the "
        f"mean, the median and the MLE is, {'; '.join(contest)}. The posterior also exists in the "
        f"{sum(c.bayes.samples - c.mle.samples for c in cells):,} samples in which every count is "
        "1 and no MLE does.",
    ]


def of_sweep(cells: Sequence[Cell]) -> str:
    small = [cell for cell in cells if cell.n == 30]
    return (
        f"The claim that ρ from 0.1 to 10 gives results in line with these "
        f"{_holds(all(c.bayes.coverage > 0.9 for c in cells))}: the intervals cover the truth in "
        f"{_coverage(cells)} of samples. At n = 30 the median has a lower MSE than the MLE for "
        f"{_median_wins(small)} of the {len(small)} values."
    )


def _median_wins(cells: Sequence[Cell]) -> int:
    return sum(bool(cell.median and cell.median.mse < cell.mle.mse) for cell in cells)


def of_table2(cells: Sequence[Cell]) -> list[str]:
    slopes = [cell for cell in cells if cell.parameter == "β₁"]
    mild, steep = ([cell for cell in slopes if cell.truth == truth] for truth in (-1, 5))
    printed_widths = [float(c.published["upper"]) - float(c.published["lower"]) for c in slopes]
    small = [cell for cell in cells if cell.n == 30]
    wins = sum(c.bayes_where_mle_exists.mse < c.mle.mse for c in small)
    recovered = all(abs(cell.bayes.bias) < 0.5 for cell in slopes)
    return [
        f"Table 2 cannot be reproduced as printed. The published intervals of the slope are "
        f"{_range(printed_widths, 1)} wide whatever the sample size; under the stated model and "
        f"prior they are {_range([cell.bayes.width for cell in slopes], 2)} wide on average.",
        f"The claim that the estimates lie very close to the truth {_holds(recovered)}. The N(0, "
        "I) prior pulls a slope of 5 to "
        f"{listed([f'{c.bayes.average:.2f} at n = {c.n}' for c in steep])}, and its intervals "
        f"cover the truth in {_coverage(steep)} of samples. For a slope of −1, which the prior "
        f"finds plausible, they cover it in {_coverage(mild)}.",
        f"The claim that Bayes beats the MLE in small samples holds, by MSE, for {wins} of the "
        f"{len(small)} coefficients at n = 30, where the MLE is erratic. At n = 500 it holds for "
        f"{sum(c.bayes.mse < c.mle.mse for c in cells if c.n == 500)} of {len(small)}.",
    ]


def of_table3(differences: Sequence[Mapping[str, Any]], total: int, widest_gap: int) -> str:
    exceptions = [
        f"the {d['figure']} of {d['novel']} ({number(d['here'])} against {d['published']})"
        for d in differences
    ]
    return (
        f"{total - len(differences)} of the {total} estimates round to the published ones"
        + (f"; the rest: {listed(exceptions)}. " if exceptions else ". ")
        + f"The numbers of distinct words differ by at most {widest_gap:,}. The paper does not "
        "say how it prepared the texts: the editions, the story's lines and the tokeniser 'paper' "
        "were inferred by matching those numbers."
    )


def _holds(holds: bool) -> str:
    return "holds" if holds else "does not hold"


def _range(values: Sequence[float], digits: int) -> str:
    return f"{significant(min(values), digits)} to {significant(max(values), digits)}"


def _coverage(cells: Iterable[Cell]) -> str:
    shares = [cell.bayes.coverage for cell in cells]
    return f"{percent(min(shares), 0)} to {percent(max(shares), 0)}"
