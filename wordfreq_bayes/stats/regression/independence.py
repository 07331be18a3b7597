"""Independence Metropolis–Hastings with a multivariate t proposal.

No proposal depends on the chain's state, so all are scored at once, and only the cheap
accept-or-reject step runs in turn.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...counts import Floats
from ...settings import RunLength
from ..metropolis import visited
from .mode import Laplace
from .target import Target

# A posterior this close to normal needs no better proposal; one this far needs gradients.
GOOD_EFFICIENCY, LEAST_EFFICIENCY = 0.75, 0.25
# A chain sticks at a proposal for about as many steps as its weight is times the average.
HEAVIEST_WEIGHT = 50
CELLS_A_ROUND = 20_000_000


@dataclass(frozen=True)
class Proposal:
    centre: Floats
    root: Floats
    freedom: float

    def draw(self, target: Target, size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Points, and the log of their weights: the target's density over the proposal's."""
        z = rng.standard_normal((size, target.dimension))
        z *= np.sqrt(self.freedom / rng.chisquare(self.freedom, (size, 1)))
        theta = self.centre + z @ self.root.T
        own = (self.freedom + target.dimension) / 2 * np.log1p((z * z).sum(axis=1) / self.freedom)
        return theta, target.log_density(theta) + own


def sample(
    target: Target,
    laplace: Laplace,
    run: RunLength,
    rng: np.random.Generator,
    advance: Callable[[int], object] = lambda _: None,
) -> Floats | None:
    """Kept draws of θ, as (chains, draws, coefficients); None where they would mix poorly."""
    proposal = _tuned(target, laplace, rng)
    if proposal is None:
        return None
    total, rounds = run.chains * run.iterations, []
    step = max(CELLS_A_ROUND // len(target.design), run.chains)
    for done in range(0, total, step):
        rounds.append(proposal.draw(target, min(step, total - done), rng))
        advance(len(rounds[-1][0]))
    theta, log_weights = map(np.concatenate, zip(*rounds, strict=True))
    if _weights(log_weights).max() > HEAVIEST_WEIGHT:
        return None
    return theta[visited(log_weights, run, rng)[:, run.burn_in :]]


def _tuned(target: Target, laplace: Laplace, rng: np.random.Generator) -> Proposal | None:
    """Try the normal approximation in a pilot run, and failing that the pilot's own moments."""
    proposal = Proposal(laplace.mode, laplace.root, 25 + 2 * target.dimension)
    if _efficiency(_weights(proposal.draw(target, 300, rng)[1])) > GOOD_EFFICIENCY:
        return proposal
    proposal = Proposal(laplace.mode, laplace.root, 6 + target.dimension)
    for _ in range(2):
        theta, log_weights = proposal.draw(target, 2000, rng)
        weights = _weights(log_weights)
        if _efficiency(weights) * len(theta) < 10 * target.dimension:
            return None
        covariance = np.atleast_2d(np.cov(theta.T, aweights=weights))
        centre = np.average(theta, axis=0, weights=weights)
        proposal = Proposal(centre, np.linalg.cholesky(covariance), proposal.freedom)
    return proposal if _efficiency(weights) > LEAST_EFFICIENCY else None


def _weights(log_weights: Floats) -> Floats:
    weights = np.exp(log_weights - log_weights.max())
    return weights / weights.mean()


def _efficiency(weights: Floats) -> float:
    return float(1 / np.mean(weights**2))
