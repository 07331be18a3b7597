"""Waring's distribution, B(k − 1 + c, ρ + 1) / B(c, ρ), which is Yule–Simon at c = 1.

The prior on ρ is a Gamma, as for Yule–Simon, and log c ~ N(0, 1.5²). The posterior is found by
quadrature in the logarithms of the two, and by a sampler.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from scipy.special import betaln, logsumexp

from ...counts import Floats
from ...settings import RunLength
from ..metropolis import visited
from .distribution import (
    SEARCHED_REPLICATES,
    Distribution,
    Family,
    is_quick_to_simulate,
    widest_gap,
)
from .model import Mle, Model, Phrases, Posterior, Prediction, gamma_log_constant

LOG_C_SD = 1.5
PLAUSIBLE_MEMBERS = 200
# Where the logarithm of a parameter is larger than this, the search has found no peak.
RUNAWAY = 9
DIFFERENCE_STEP = 1e-3

# The quadrature starts from these spans, and zooms in on where the density is not negligible.
LOG_RHO_SPAN = (-25.0, 32.0)
LOG_C_SPAN = (-15.0, 40.0)
NEGLIGIBLE = 18  # how far the log density is then below its peak
MOST_ZOOMS = 12
ZOOM_POINTS = 13
INNER_POINTS = 25
OUTER_POINTS = 41
SPLINE_POINTS = 4001

# The sampler proposes from a t distribution, which a few rounds of importance sampling tune.
PROPOSAL_FREEDOM = 4
FIRST_CORRELATIONS = [[1, 0.8], [0.8, 1]]
TUNING_ROUNDS = 2
TUNING_DRAWS = 3000

Span = tuple[float, float]


@dataclass(frozen=True)
class Waring(Family):
    name = "waring"
    label = "Waring"
    nests_yule_simon = True
    starts: ClassVar = [(0.0, 0.0), (1.5, 3.0)]
    bounds: ClassVar = [(-10, 12), (-15, 35)]

    rho: float
    c: float

    @classmethod
    def at(cls, free: Floats, min_count: int) -> "Waring":
        rho, c = np.exp(free).tolist()
        return cls(min_count=min_count, rho=rho, c=c)

    def log_weight(self, k: Floats) -> Floats:
        return betaln(k - 1 + self.c, self.rho + 1)

    def log_weight_from(self, k: Floats) -> Floats:
        return betaln(k - 1 + self.c, self.rho)


class WaringModel(Model):
    family = Waring
    extra_parameters: ClassVar = {"c": 1}
    phrases = Phrases(
        parameters=(
            "In Waring's distribution ρ (rho) sets how fast large counts thin out, and c shifts "
            "the smallest."
        ),
        sampler="Sampler",
        mle="MLE",
        algorithm="Metropolis–Hastings",
        against_the_prior=(
            "Its part on c, which keeps c within some twenty times of 1, can do that, and so can "
            "--prior-shape and --prior-rate."
        ),
        other_priors=f", with log c ~ N(0, {LOG_C_SD}²)",
        without_power_tail=(
            "These counts may have no power tail: Waring's model becomes the geometric as ρ and c "
            "grow together, and the data do not rule that out. The prior sets their upper ends."
        ),
    )

    def _loglik(self, log_rho: Floats, log_c: Floats) -> Floats:
        rho, c = np.broadcast_arrays(np.exp(log_rho), np.exp(log_c))
        total = -self.spectrum.types * betaln(self.min_count - 1 + c, rho)
        for count, size in zip(self.spectrum.counts, self.spectrum.sizes, strict=True):
            total += size * betaln(count - 1 + c, rho + 1)
        return total

    def _log_density(self, log_rho: Floats, log_c: Floats) -> Floats:
        rho_prior = self.prior.shape * log_rho - self.prior.rate * np.exp(log_rho)
        c_prior = -((log_c / LOG_C_SD) ** 2) / 2
        return self._loglik(log_rho, log_c) + rho_prior + c_prior

    @cached_property
    def marginals(self) -> dict[str, Posterior]:
        def with_c_first(log_c: Floats, log_rho: Floats) -> Floats:
            return self._log_density(log_rho, log_c)

        constant = gamma_log_constant(self.prior) - math.log(LOG_C_SD * math.sqrt(math.tau))
        return {
            "rho": _marginal(self._log_density, LOG_RHO_SPAN, LOG_C_SPAN, constant),
            "c": _marginal(with_c_first, LOG_C_SPAN, LOG_RHO_SPAN, constant),
        }

    @cached_property
    def most_likely(self) -> Waring:
        return Waring.most_likely(self.spectrum, self.min_count)

    @cached_property
    def mle(self) -> Mle:
        """There is none where the tail is too light, and the two parameters run off together."""
        rho = self.most_likely.rho
        peak = np.log([rho, self.most_likely.c])
        if self.spectrum.counts[-1] == self.min_count or np.abs(peak).max() > RUNAWAY:
            return Mle()
        information = self._information(*peak)
        if not information > 0:
            return Mle()
        return Mle(rho=rho, se=rho / math.sqrt(information))

    def _information(self, log_rho: float, log_c: float) -> float:
        """The observed information on log ρ when c is unknown too, by finite differences."""
        steps = np.array([-DIFFERENCE_STEP, 0, DIFFERENCE_STEP])
        loglik = self._loglik(log_rho + steps[:, None], log_c + steps)
        bend_in_rho = -np.diff(loglik[:, 1], 2)[0]
        bend_in_c = -np.diff(loglik[1], 2)[0]
        mixed_bend = (loglik[0, 2] + loglik[2, 0] - loglik[0, 0] - loglik[2, 2]) / 4
        if not bend_in_c > 0:
            return 0
        return (bend_in_rho - mixed_bend**2 / bend_in_c) / DIFFERENCE_STEP**2

    @property
    def may_lack_power_tail(self) -> bool:
        """The geometric is the limit as 1 / ρ goes to 0. Is that within two standard errors?"""
        if self.mle.rho is None or self.mle.se is None:
            return True
        return self.mle.se > self.mle.rho / 2

    def chains(
        self,
        run: RunLength,
        sampler: str,
        rng: np.random.Generator,
        advance: Callable[[int], object],
    ) -> dict[str, Floats]:
        """By independence Metropolis–Hastings."""
        centre, covariance = self._tuned_proposal(rng)
        points, log_weights = self._propose(centre, covariance, run.chains * run.iterations, rng)
        draws = np.exp(points[visited(log_weights, run, rng)])
        advance(run.iterations)
        return {"rho": draws[..., 0], "c": draws[..., 1]}

    def _tuned_proposal(self, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """A centre and a covariance for log ρ and log c."""
        # The two lie along a ridge. Its direction is that of their marginal quantiles.
        quantiles = [marginal.quantile([0.16, 0.5, 0.84]) for marginal in self.marginals.values()]
        lower, centre, upper = np.log(quantiles).T
        spread = (upper - lower) / 2
        covariance = np.outer(spread, spread) * FIRST_CORRELATIONS
        for _ in range(TUNING_ROUNDS):
            points, log_weights = self._propose(centre, covariance, TUNING_DRAWS, rng)
            weights = np.exp(log_weights - log_weights.max())
            centre = np.average(points, axis=0, weights=weights)
            # A little of the old keeps it from collapsing when one point has all the weight.
            covariance = np.cov(points.T, aweights=weights, ddof=0) + 1e-4 * covariance
        return centre, covariance

    def _propose(
        self, centre: Floats, covariance: Floats, size: int, rng: np.random.Generator
    ) -> tuple[Floats, Floats]:
        """Points, a row each, and the log of the posterior over the proposal at each."""
        t = rng.standard_normal((size, 2))
        t *= np.sqrt(PROPOSAL_FREEDOM / rng.chisquare(PROPOSAL_FREEDOM, (size, 1)))
        points = centre + t @ np.linalg.cholesky(covariance).T
        points = points.clip(-100, 100)  # so that their exponentials stay finite
        log_proposal = (
            -(PROPOSAL_FREEDOM + 2) / 2 * np.log1p((t * t).sum(axis=1) / PROPOSAL_FREEDOM)
        )
        return points, self._log_density(*points.T) - log_proposal

    def plausible_members(
        self, draws: Mapping[str, Floats], rng: np.random.Generator
    ) -> list[Distribution]:
        pairs = np.column_stack([draws["rho"].ravel(), draws["c"].ravel()])
        chosen = rng.choice(pairs, PLAUSIBLE_MEMBERS)
        return [Waring(min_count=self.min_count, rho=rho, c=c) for rho, c in chosen]

    def distances_by_chance(self, rng: np.random.Generator) -> Floats:
        best = self.most_likely
        if not is_quick_to_simulate(best, self.spectrum.types):
            return np.empty(0)
        distances = []
        for _ in range(SEARCHED_REPLICATES):
            sample = best.simulated(self.spectrum.types, rng)
            refitted = Waring.most_likely(sample, self.min_count, near=np.log([best.rho, best.c]))
            distance, _ = widest_gap(sample, refitted.sf)
            distances.append(distance)
        return np.array(distances)

    def predict(
        self, counts: Floats, members: Sequence[Distribution], rng: np.random.Generator
    ) -> Prediction | None:
        types = self.spectrum.types
        if not all(is_quick_to_simulate(member, types) for member in members):
            return None
        lowest = np.array(float(self.min_count))
        return Prediction(
            lowest_share=float(np.mean([1 - member.sf(lowest) for member in members])),
            reaching=np.vstack(
                [member.simulated(types, rng).reaching(counts) for member in members]
            ),
        )


def _marginal(
    log_density: Callable[[Floats, Floats], Floats], span: Span, other_span: Span, constant: float
) -> Posterior:
    """The posterior of the first argument of ``log_density``, with the second integrated out."""
    from scipy.interpolate import CubicSpline

    def integrated(firsts: Floats) -> Floats:
        rows = firsts.reshape(-1, 1)
        spans = np.tile(other_span, (len(rows), 1))
        seconds = _zoomed(lambda grid: log_density(rows, grid), spans, INNER_POINTS)
        steps = seconds[:, 1] - seconds[:, 0]
        totals = logsumexp(log_density(rows, seconds), axis=1) + np.log(steps)
        return totals.reshape(firsts.shape)

    (knots,) = _zoomed(integrated, np.array([span]), OUTER_POINTS)
    spline = CubicSpline(knots, integrated(knots))
    fine_grid = np.linspace(knots[0], knots[-1], SPLINE_POINTS)
    return Posterior.on_grid(fine_grid, spline(fine_grid), constant)


def _zoomed(log_density: Callable[[Floats], Floats], spans: Floats, points: int) -> Floats:
    """For each span, an even grid over the part where the density is not negligible."""
    for _ in range(MOST_ZOOMS):
        grid = np.linspace(spans[:, 0], spans[:, 1], ZOOM_POINTS, axis=1)
        heights = log_density(grid)
        is_likely = heights > heights.max(axis=1, keepdims=True) - NEGLIGIBLE
        first = is_likely.argmax(axis=1)
        last = ZOOM_POINTS - 1 - is_likely[:, ::-1].argmax(axis=1)
        ends = np.column_stack([first - 1, last + 1]).clip(0, ZOOM_POINTS - 1)
        spans = np.take_along_axis(grid, ends, axis=1)
        if (last - first >= ZOOM_POINTS // 2).all():
            break
    return np.linspace(spans[:, 0], spans[:, 1], points, axis=1)
