"""Which of the paper's claims hold, as data that the wording reads."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .published import Table3Row
from .result import Cell

SMALL_SAMPLE = 30
LARGE_SAMPLE = 500
LEAST_COVERAGE = 0.9  # of intervals that promise 0.95
MOST_BIAS = 0.5  # of a slope that is said to lie very close to the truth


@dataclass(frozen=True)
class RhoClaims:
    """The posterior recovers ρ, and it beats the MLE in small samples."""

    recovers_rho: bool
    small_cells: list[Cell]
    mean_wins: int  # the small cells in which it has a lower MSE than the MLE
    median_wins: int


@dataclass(frozen=True)
class RegressionClaims:
    """The slopes lie very close to the truth, and Bayes beats the MLE in small samples."""

    close_to_truth: bool
    coefficients: int  # at each size of sample
    small_wins: int
    large_wins: int


class Novel(NamedTuple):
    """Our row of Table 3, and the published one."""

    title: str
    types: int
    estimates: Mapping[str, float | None]  # under the names that `printed_estimates` gives
    published: Table3Row


@dataclass(frozen=True)
class Difference:
    """An estimate of ours that does not round to the published one."""

    novel: str
    figure: str
    published: str
    here: float | None


@dataclass(frozen=True)
class Agreement:
    """How far Table 3 is reproduced."""

    estimates: int
    differences: list[Difference]
    widest_gap: int  # in the number of distinct words


def of_rho(cells: Sequence[Cell]) -> RhoClaims:
    small = [cell for cell in cells if cell.n == SMALL_SAMPLE]
    return RhoClaims(
        recovers_rho=all(cell.bayes.coverage > LEAST_COVERAGE for cell in cells),
        small_cells=small,
        mean_wins=sum(map(_mean_beats_mle, small)),
        median_wins=sum(map(_median_beats_mle, small)),
    )


def of_regression(cells: Sequence[Cell]) -> RegressionClaims:
    small = [cell for cell in cells if cell.n == SMALL_SAMPLE]
    large = [cell for cell in cells if cell.n == LARGE_SAMPLE]
    return RegressionClaims(
        close_to_truth=all(abs(cell.bayes.bias) < MOST_BIAS for cell in slopes_of(cells)),
        coefficients=len(small),
        small_wins=sum(map(_mean_beats_mle, small)),
        large_wins=sum(cell.bayes.mse < cell.mle.mse for cell in large),
    )


def of_novels(novels: Sequence[Novel]) -> Agreement:
    differences = []
    for novel in novels:
        for name, printed in printed_estimates(novel.published).items():
            ours = novel.estimates[name]
            if ours is None or f"{ours:.2f}" != printed:
                differences.append(
                    Difference(novel=novel.title, figure=name, published=printed, here=ours)
                )
    return Agreement(
        estimates=sum(len(novel.estimates) for novel in novels),
        differences=differences,
        widest_gap=max(abs(novel.types - novel.published.n) for novel in novels),
    )


def printed_estimates(row: Table3Row) -> dict[str, str]:
    return {
        "mean": row.mean,
        "median": row.median,
        "lower limit": row.lower,
        "upper limit": row.upper,
        "MLE": row.fixed_point,
    }


def slopes_of(cells: Sequence[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell.parameter == "β₁"]


def _mean_beats_mle(cell: Cell) -> bool:
    return cell.bayes_where_mle_exists.mse < cell.mle.mse


def _median_beats_mle(cell: Cell) -> bool:
    return cell.median is not None and cell.median.mse < cell.mle.mse
