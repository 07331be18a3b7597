"""The posterior's mode and the MLE, by Newton's method. Both surfaces are concave."""

from dataclasses import dataclass, replace

import numpy as np

from ...counts import Floats
from .rows import Rows, row_loglik
from .target import Target, standardiser

MOST_STEPS = 300
MOST_HALVINGS = 40
# The search ends when a step promises less than this gain in log density.
NEGLIGIBLE_GAIN = 1e-10
# No step changes a row's log ρ by more than this.
LONGEST_STEP = 10
# R's tolerance for a column that the others determine.
COLLINEAR = 1e-7
# A column's part in a direction counts as none below this.
NEGLIGIBLE_PART = 1e-6
# The SD of a prior that moves no finite MLE, and only keeps the others from running off.
BOUNDLESS = 1e4


@dataclass(frozen=True)
class Laplace:
    """The normal approximation in θ: ``mode + root @ z`` for standard normal z."""

    mode: Floats
    root: Floats


@dataclass(frozen=True)
class RegressionMle:
    coefficients: Floats
    se: Floats  # from the observed information; infinite where a coefficient has no MLE
    loglik: float  # its supremum


def find_mode(target: Target) -> Laplace:
    theta: Floats = np.zeros(target.dimension)
    log_density = target.log_density(theta[None])[0]
    for _ in range(MOST_STEPS):
        root = covariance_root(target.precision(theta), least_curvature=1e-14)
        gradient = target.gradient(theta[None])[0]
        step = root @ (root.T @ gradient)
        if step @ gradient < NEGLIGIBLE_GAIN:
            return Laplace(mode=theta + step, root=root)
        # Far out the surface is nearly a plane, and a full step would leap for miles.
        step /= max(np.abs(target.design @ step).max() / LONGEST_STEP, 1)
        theta, log_density = _step_uphill(target, theta, log_density, step)
    return Laplace(mode=theta, root=root)


def _step_uphill(
    target: Target, theta: Floats, log_density: float, step: Floats
) -> tuple[Floats, float]:
    """Halve the step until it loses no height. Return the new point and its log density."""
    rounding = 1e-12 * abs(log_density)
    for _ in range(MOST_HALVINGS):
        reached = target.log_density((theta + step)[None])[0]
        if reached >= log_density - rounding:
            break
        step = step / 2
    return theta + step, reached


def covariance_root(precision: Floats, least_curvature: float) -> Floats:
    """A matrix R for which RR′ is the inverse of ``precision``, even if that is all but flat."""
    curvatures, directions = np.linalg.eigh(precision)
    return directions / np.sqrt(np.maximum(curvatures, least_curvature))


def boundless_prior(rows: Rows) -> Floats:
    """A prior matrix so wide that it moves no finite MLE."""
    return standardiser(rows.design, rows.weights) / BOUNDLESS


def maximum_likelihood(rows: Rows) -> RegressionMle:
    if not unbounded_coefficients(rows):
        return _peak(rows, prior=np.inf)
    prior = boundless_prior(rows)
    peak = _peak(rows, prior)
    # What the data leave open stays nearly as wide as that prior, and all else is far narrower.
    prior_sd = np.linalg.norm(np.linalg.inv(prior), axis=1)
    is_open = peak.se > prior_sd / 1000
    return replace(peak, se=np.where(is_open, np.inf, peak.se))


def _peak(rows: Rows, prior: float | Floats) -> RegressionMle:
    target = Target.of(rows, prior)
    laplace = find_mode(target)
    logliks = row_loglik(rows.counts, target.design @ laplace.mode, rows.min_count)
    return RegressionMle(
        coefficients=target.to_beta @ laplace.mode,
        se=np.linalg.norm(target.to_beta @ laplace.root, axis=1),
        loglik=float(rows.weights @ logliks),
    )


def unbounded_coefficients(rows: Rows) -> list[int]:
    """The coefficients along which the likelihood rises for ever; none if the MLE exists.

    The least count is likelier the larger its ρ. So no MLE exists if some direction raises ρ for
    rows with that count, lowers it for none, and leaves all other rows alone.
    """
    design = rows.design / np.linalg.norm(rows.design, axis=0)
    is_least = rows.factors <= 1
    free_directions = _null_space(design[~is_least])
    if free_directions.size == 0:
        return []

    from scipy.optimize import linprog

    # How each free direction moves the log ρ of each row with the least count.
    moves = design[is_least] @ free_directions
    moves = np.unique((moves / np.abs(moves).max()).round(10), axis=0)
    # Look for the mixture of them that raises those rows most, while it lowers none.
    best = linprog(-moves.sum(axis=0), A_ub=-moves, b_ub=np.zeros(len(moves)), bounds=(-1, 1))
    if not best.success or -best.fun < NEGLIGIBLE_PART:
        return []
    parts = np.abs(free_directions @ best.x)
    return np.flatnonzero(parts > NEGLIGIBLE_PART * parts.max()).tolist()


def collinear_columns(design: Floats) -> list[int]:
    """The first column that earlier ones determine, followed by those; none at full rank."""
    lengths = np.linalg.norm(design, axis=0)
    if not lengths.all():
        return [int(lengths.argmin())]
    triangle = _square_triangle(design / lengths)
    is_determined = np.abs(np.diag(triangle)) < COLLINEAR
    if not is_determined.any():
        return []
    column = int(is_determined.argmax())
    parts = np.linalg.solve(triangle[:column, :column], triangle[:column, column])
    return [column, *np.flatnonzero(np.abs(parts) > NEGLIGIBLE_PART).tolist()]


def _null_space(design: Floats) -> Floats:
    """As columns, the directions that move no row of ``design``."""
    _, singular_values, directions = np.linalg.svd(_square_triangle(design))
    return directions[singular_values < 1e-11].T


def _square_triangle(design: Floats) -> Floats:
    """R of the QR decomposition, which is square even if there are fewer rows than columns."""
    columns = design.shape[1]
    padded = np.vstack([design, np.zeros((columns, columns))])
    return np.asarray(np.linalg.qr(padded, mode="r"))
