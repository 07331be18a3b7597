"""The posterior's mode and the MLE, by Newton's method."""

from dataclasses import dataclass, replace

import numpy as np

from ...counts import Floats
from .rows import Rows
from .target import Prior, Target, standardiser

MOST_STEPS = 300
MOST_HALVINGS = 40
# The search ends when a step promises less than this gain in log density.
NEGLIGIBLE_GAIN = 1e-10
# No step changes a row's predictor, or the log of the shape, by more than this.
LONGEST_STEP = 10
LONGEST_SHAPE_STEP = 2
# R's tolerance for a column that the others determine.
COLLINEAR = 1e-7
# A column's part in a direction counts as none below this.
NEGLIGIBLE_PART = 1e-6
# The SD of a prior that moves no finite MLE, and only keeps the others from running off.
BOUNDLESS = 1e4
# The same for the log of a shape. With an error above the second figure, that has run off.
BOUNDLESS_SHAPE = 300
RUNAWAY_SE = 10
# A coefficient whose correlation with such a shape is above this has run off with it.
TIED = 0.9


@dataclass(frozen=True)
class Laplace:
    """The normal approximation in θ: ``mode + root @ z`` for standard normal z."""

    mode: Floats
    root: Floats


@dataclass(frozen=True)
class RegressionMle:
    coefficients: Floats  # and last, the log of any shape
    se: Floats  # from the observed information; infinite where a coefficient singles out rows
    loglik: float  # its supremum
    runaways: tuple[int, ...] = ()  # a shape that has no peak, and what is tied to it


def find_mode(target: Target) -> Laplace:
    theta: Floats = np.zeros(target.dimension)
    if target.rows.has_shape:
        # Far from the peak, the shape would bend to make up for the coefficients.
        theta = _climb(target, theta, free=slice(-1), negligible=1).mode
    return _climb(target, theta, free=slice(None), negligible=NEGLIGIBLE_GAIN)


def _climb(target: Target, theta: Floats, free: slice, negligible: float) -> Laplace:
    log_density = target.log_density(theta[None])[0]
    for _ in range(MOST_STEPS):
        root = covariance_root(target.precision(theta)[free, free], least_curvature=1e-14)
        gradient = target.gradient(theta[None])[0]
        step = np.zeros_like(theta)
        step[free] = root @ (root.T @ gradient[free])
        if step @ gradient < negligible:
            return Laplace(mode=theta + _shortened(step, target), root=root)
        theta, reached = _step_uphill(target, theta, log_density, _shortened(step, target))
        if reached <= log_density:
            break  # the promise was rounding error
        log_density = reached
    return Laplace(mode=theta, root=root)


def _shortened(step: Floats, target: Target) -> Floats:
    """Far out the surface is nearly a plane, and a full step would leap for miles."""
    excess = np.abs(target.design @ step).max() / LONGEST_STEP
    if target.rows.has_shape:
        excess = max(excess, abs(step[-1]) / LONGEST_SHAPE_STEP)
    return step / max(excess, 1)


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
    """A matrix R for which RR′ is the inverse of ``precision``, even if that is all but flat.

    With a shape the surface may curve upwards. Turning that round keeps Newton's step uphill.
    """
    curvatures, directions = np.linalg.eigh(precision)
    return directions / np.sqrt(np.maximum(np.abs(curvatures), least_curvature))


def boundless_prior(rows: Rows) -> Prior:
    """So wide that it moves no finite MLE."""
    return Prior(standardiser(rows.design, rows.weights) / BOUNDLESS, BOUNDLESS_SHAPE)


def maximum_likelihood(rows: Rows) -> RegressionMle:
    prior = boundless_prior(rows)
    if not unbounded_coefficients(rows):
        return _peak(rows, prior._replace(matrix=np.zeros_like(prior.matrix)))
    peak = _peak(rows, prior)
    # What the data leave open stays nearly as wide as that prior, and all else is far narrower.
    prior_sd = np.linalg.norm(np.linalg.inv(prior.matrix), axis=1)
    se = peak.se.copy()
    se[np.flatnonzero(se[: len(prior_sd)] > prior_sd / 1000)] = np.inf
    return replace(peak, se=se)


def _peak(rows: Rows, prior: Prior) -> RegressionMle:
    target = Target.of(rows, prior)
    laplace = find_mode(target)
    theta = laplace.mode[None]
    logliks = rows.logpmf(target.design @ theta.T, target.log_shape(theta))
    root = target.to_beta @ laplace.root
    return RegressionMle(
        coefficients=target.to_beta @ laplace.mode,
        se=np.linalg.norm(root, axis=1),
        loglik=(rows.weights @ logliks).item(),
        runaways=_runaways(root) if rows.has_shape else (),
    )


def _runaways(root: Floats) -> tuple[int, ...]:
    """A model has limits, such as Poisson's, that no finite shape reaches."""
    se = np.linalg.norm(root, axis=1)
    if se[-1] < RUNAWAY_SE:
        return ()
    correlations = root @ root[-1] / (se * se[-1])
    return tuple(np.flatnonzero(np.abs(correlations) > TIED).tolist())


def unbounded_coefficients(rows: Rows) -> list[int]:
    """The coefficients along which the likelihood rises for ever; none if the MLE exists.

    The least count grows ever likelier as its predictor moves one way. So no MLE exists if some
    direction moves rows with that count that way, none the other, and leaves all other rows alone.
    """
    design = rows.design / np.linalg.norm(rows.design, axis=0)
    is_least = rows.is_least
    free_directions = _null_space(design[~is_least])
    if free_directions.size == 0:
        return []

    from scipy.optimize import linprog

    # How each free direction moves the predictor of each row with the least count.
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
