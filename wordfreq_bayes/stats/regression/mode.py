"""The posterior's mode and the MLE, by Newton's method. Both surfaces are concave."""

from dataclasses import dataclass, replace

import numpy as np

from ...counts import Floats
from .rows import Rows, row_loglik
from .target import Target, standardiser

# R's tolerance for a column that the others determine.
COLLINEAR = 1e-7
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
    theta = np.zeros(target.dimension)
    height = target.log_density(theta[None])[0]
    for _ in range(300):
        values, vectors = np.linalg.eigh(target.precision(theta))
        root = vectors / np.sqrt(np.maximum(values, 1e-14))
        gradient = target.gradient(theta[None])[0]
        step = root @ (root.T @ gradient)
        if step @ gradient < 1e-10:
            return Laplace(theta + step, root)
        # Far out the surface is nearly a plane, and a full step would leap for miles.
        step /= max(np.abs(target.design @ step).max() / 10, 1)
        for _ in range(40):
            reached = target.log_density((theta + step)[None])[0]
            if reached >= height - 1e-12 * abs(height):
                break
            step /= 2
        theta, height = theta + step, reached
    return Laplace(theta, root)


def maximum_likelihood(rows: Rows) -> RegressionMle:
    if not unbounded_coefficients(rows):
        return _peak(rows, np.inf)
    prior = standardiser(rows.design, rows.weights) / BOUNDLESS
    held, prior_sd = _peak(rows, prior), np.linalg.norm(np.linalg.inv(prior), axis=1)
    # What the data leave open stays nearly as wide as that prior, and all else is far narrower.
    return replace(held, se=np.where(held.se > prior_sd / 1000, np.inf, held.se))


def _peak(rows: Rows, prior: float | Floats) -> RegressionMle:
    target = Target.of(rows, prior)
    peak = find_mode(target)
    loglik = rows.weights @ row_loglik(rows.counts, target.design @ peak.mode, rows.min_count)
    se = np.linalg.norm(target.to_beta @ peak.root, axis=1)
    return RegressionMle(target.to_beta @ peak.mode, se, float(loglik))


def unbounded_coefficients(rows: Rows) -> list[int]:
    """The coefficients along which the likelihood rises for ever; none if the MLE exists.

    The least count is likelier the larger its ρ. So no MLE exists if some direction raises ρ for
    rows with that count, lowers it for none, and leaves all other rows alone.
    """
    scale = np.linalg.norm(rows.design, axis=0)
    unit, higher = rows.design / scale, rows.factors > 1
    square = np.linalg.qr(np.vstack([unit[higher], np.zeros((len(scale),) * 2)]), mode="r")
    _, singular, directions = np.linalg.svd(square)
    free = directions[singular < 1e-11].T
    if not free.size:
        return []

    from scipy.optimize import linprog

    moves = unit[~higher] @ free
    moves = np.unique((moves / np.abs(moves).max()).round(10), axis=0)
    found = linprog(-moves.sum(axis=0), A_ub=-moves, b_ub=np.zeros(len(moves)), bounds=(-1, 1))
    if not found.success or found.fun > -1e-6:
        return []
    direction = np.abs(free @ found.x)
    return np.flatnonzero(direction > 1e-6 * direction.max()).tolist()


def collinear_columns(design: Floats) -> list[int]:
    """The first column that earlier ones determine, followed by those; none at full rank."""
    scale = np.linalg.norm(design, axis=0)
    if not scale.all():
        return [int(scale.argmin())]
    padding = np.zeros((max(design.shape[1] - len(design), 0), design.shape[1]))
    r = np.asarray(np.linalg.qr(np.vstack([design / scale, padding]), mode="r"))
    for column in np.flatnonzero(np.abs(np.diag(r)) < COLLINEAR).tolist():
        shares = np.linalg.solve(r[:column, :column], r[:column, column])
        return [column, *np.flatnonzero(np.abs(shares) > 1e-6).tolist()]
    return []
