"""Independence Metropolis–Hastings with a multivariate t proposal.

No proposal depends on the chain's state, so all are scored at once, and only the cheap
accept-or-reject step runs in turn.
"""

from dataclasses import dataclass

import numpy as np

from ...counts import Floats
from ...settings import RunLength
from ..metropolis import visited
from .mode import Laplace
from .target import Advance, Target, unwatched

# A posterior this close to normal needs no better proposal.
GOOD_EFFICIENCY = 0.75
# One that is further from it than this needs gradients.
LEAST_EFFICIENCY = 0.25
# A chain sticks at a proposal for about as many steps as its weight is times the average.
HEAVIEST_WEIGHT = 50
SHORT_PILOT = 300
LONG_PILOT = 2000
LONG_PILOTS = 2
# A pilot's covariance is of use only with so many effective draws for each coefficient.
FEWEST_FOR_COVARIANCE = 10
CELLS_A_ROUND = 20_000_000


@dataclass(frozen=True)
class Proposal:
    """A multivariate t, whose scale matrix is ``root @ root.T``."""

    centre: Floats
    root: Floats
    freedom: float

    def draw(self, target: Target, size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Points, and the log of their weights: the target's density over the proposal's."""
        normal = rng.standard_normal((size, target.dimension))
        student = normal * np.sqrt(self.freedom / rng.chisquare(self.freedom, (size, 1)))
        theta = self.centre + student @ self.root.T
        square_distance = (student * student).sum(axis=1)
        exponent = (self.freedom + target.dimension) / 2
        log_proposal = -exponent * np.log1p(square_distance / self.freedom)
        return theta, target.log_density(theta) - log_proposal


def sample(
    target: Target,
    laplace: Laplace,
    run: RunLength,
    rng: np.random.Generator,
    advance: Advance = unwatched,
) -> Floats | None:
    """Kept draws of θ, as (chains, draws, coefficients); None where they would mix poorly."""
    proposal = _tuned_proposal(target, laplace, rng)
    if proposal is None:
        return None

    total = run.chains * run.iterations
    theta = np.empty((total, target.dimension))
    log_weights = np.empty(total)
    round_size = max(CELLS_A_ROUND // len(target.design), run.chains)
    for start in range(0, total, round_size):
        size = min(round_size, total - start)
        block = slice(start, start + size)
        theta[block], log_weights[block] = proposal.draw(target, size, rng)
        advance(size)

    if _weights(log_weights).max() > HEAVIEST_WEIGHT:
        return None
    held = visited(log_weights, run, rng)
    return theta[held[:, run.burn_in :]]


def _tuned_proposal(target: Target, laplace: Laplace, rng: np.random.Generator) -> Proposal | None:
    """Try the normal approximation in a pilot run, and failing that the pilot's own moments."""
    nearly_normal = Proposal(laplace.mode, laplace.root, freedom=25 + 2 * target.dimension)
    _, log_weights = nearly_normal.draw(target, SHORT_PILOT, rng)
    if _efficiency(_weights(log_weights)) > GOOD_EFFICIENCY:
        return nearly_normal

    heavy_tailed = Proposal(laplace.mode, laplace.root, freedom=6 + target.dimension)
    for _ in range(LONG_PILOTS):
        theta, log_weights = heavy_tailed.draw(target, LONG_PILOT, rng)
        weights = _weights(log_weights)
        efficiency = _efficiency(weights)
        if efficiency * LONG_PILOT < FEWEST_FOR_COVARIANCE * target.dimension:
            return None
        covariance = np.atleast_2d(np.cov(theta.T, aweights=weights))
        heavy_tailed = Proposal(
            centre=np.average(theta, axis=0, weights=weights),
            root=np.linalg.cholesky(covariance),
            freedom=heavy_tailed.freedom,
        )
    return heavy_tailed if efficiency > LEAST_EFFICIENCY else None


def _weights(log_weights: Floats) -> Floats:
    """The weights, scaled to a mean of 1."""
    weights = np.exp(log_weights - log_weights.max())
    return weights / weights.mean()


def _efficiency(weights: Floats) -> float:
    """The effective share of the draws, by Kish's formula."""
    return float(1 / np.mean(weights**2))
