"""How the fit moves as the least count rises, and where the tail begins.

The tail begins at the cut with the least KS distance, and is tested by a bootstrap that chooses the
cut anew in each replicate (Clauset, Shalizi and Newman, 2009).
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from scipy.special import betaln

from ...counts import Floats, Spectrum
from ...errors import UsageError
from ..models.distribution import SEARCHED_REPLICATES, Distribution, is_quick_to_simulate
from ..models.yule_simon.distribution import YuleSimon
from ..models.yule_simon.likelihood import Levels
from ..models.yule_simon.model import YuleSimonModel
from ..models.yule_simon.together import Spectra
from ..models.zeta import Zeta, log_hurwitz_zeta
from .goodness import ks_test, share_as_far
from .rivals import FittedModel, fit_models

FEWEST_IN_TAIL = 50
# Clauset, Shalizi and Newman rule a power law out at this p-value or below.
RULED_OUT = 0.1
# The lowest cuts are all tried; higher ones in steps of equal ratio.
LOW_CUTS = 40
HIGH_CUTS = 40
CUT_LIMIT = 1e15
# A power law is a claim about several sizes of count: the largest must be so many times the cut.
SHORTEST_TAIL_RATIO = 10
# Zeta's likelihood is searched on grids of this many points, each as wide as two steps of the last.
SEARCH_POINTS = 9
SEARCH_ROUNDS = 13

TailFit = Literal["untested", "fails", "too short", "fits"]


@dataclass(frozen=True)
class Cut:
    """Only the best has an ``interval``, and a ``p_value`` only after the bootstrap."""

    min_count: int
    types: int
    rho: float
    se: float
    ks: float
    interval: tuple[float, float] | None = None
    p_value: float | None = None
    outcome: TailFit = field(default="untested", repr=False)


@dataclass(frozen=True)
class ZetaTail:
    min_count: int
    types: int
    exponent: float
    ks: float
    interval: tuple[float, float]
    p_value: float | None = None
    outcome: TailFit = field(default="untested", repr=False)


@dataclass(frozen=True)
class TailScan:
    """``p_value`` tests ``best`` as if its cut had been fixed beforehand, so it flatters it."""

    best: Cut
    p_value: float | None
    zeta: ZetaTail
    cuts: tuple[Cut, ...]
    models: tuple[FittedModel, ...] = ()  # above the best cut, after the bootstrap


def tail_fit(p_value: float, cut: int, largest_count: float) -> TailFit:
    if p_value <= RULED_OUT:
        return "fails"
    if largest_count < SHORTEST_TAIL_RATIO * cut:
        return "too short"
    return "fits"


class _Tails:
    """A spectrum from each of many cuts up, as rows that are fitted together."""

    def __init__(self, spectrum: Spectrum, min_count: int) -> None:
        self.counts = spectrum.counts
        self.cuts = _cuts_to_try(spectrum, min_count)[:, None]
        self.sizes = np.where(self.counts >= self.cuts, spectrum.sizes, 0)
        self.types = self.sizes.sum(axis=1)

    def yule_simon(self) -> tuple[Floats, Floats]:
        """Each tail's ρ and KS distance."""
        rho = Spectra(self.counts, self.sizes, self.cuts).mles()[:, None]
        counts = np.maximum(self.counts, self.cuts)
        reaching = np.exp(betaln(counts, rho) - betaln(self.cuts, rho))
        above = reaching * self.counts / (self.counts + rho)
        return rho[:, 0], self._distances(reaching, above)

    def zeta(self) -> tuple[Floats, Floats]:
        """Each tail's exponent and KS distance."""
        s = self._zeta_exponents()
        counts = np.maximum(self.counts, self.cuts)
        log_total = log_hurwitz_zeta(s, self.cuts)
        # Row by row, since the sum takes two dozen times the memory of its argument.
        log_reaching = np.array([log_hurwitz_zeta(*row) for row in zip(s, counts, strict=True)])
        reaching = np.exp(log_reaching - log_total)
        exactly = np.exp(-s * np.log(counts) - log_total)
        return s[:, 0], self._distances(reaching, reaching - exactly)

    def _zeta_exponents(self) -> Floats:
        """A column of MLEs, from a search of log(s − 1) on ever finer grids."""
        mean_log_count = (self.sizes @ np.log(self.counts) / self.types)[:, None]
        low, high = Zeta.bounds[0]
        centre = np.full(self.cuts.shape, (low + high) / 2)
        reach = (high - low) / 2
        for _ in range(SEARCH_ROUNDS):
            grid = centre + np.linspace(-reach, reach, SEARCH_POINTS)
            s = 1 + np.exp(grid)
            loss = s * mean_log_count + log_hurwitz_zeta(s, self.cuts)
            centre = np.take_along_axis(grid, loss.argmin(axis=1, keepdims=True), axis=1)
            reach = 2 * reach / (SEARCH_POINTS - 1)
        return 1 + np.exp(centre)

    def _distances(self, reaching: Floats, above: Floats) -> Floats:
        """From the model's P(K ≥ k) and P(K > k) at each count."""
        shares = self.sizes / self.types[:, None]
        observed = np.cumsum(shares[:, ::-1], axis=1)[:, ::-1]
        gaps = np.maximum(np.abs(observed - reaching), np.abs(observed - shares - above))
        return np.where(shares > 0, gaps, 0).max(axis=1)


def _cuts_to_try(spectrum: Spectrum, min_count: int) -> Floats:
    counts = spectrum.counts
    is_usable = (spectrum.reaching(counts) >= FEWEST_IN_TAIL) & (counts < CUT_LIMIT)
    cuts = np.union1d(counts[is_usable], [min_count])
    if len(cuts) > LOW_CUTS + HIGH_CUTS:
        spaced = np.geomspace(cuts[LOW_CUTS], cuts[-1], HIGH_CUTS).round()
        cuts = np.union1d(cuts[:LOW_CUTS], spaced)
    return cuts[cuts < counts[-1]]


def scan(spectrum: Spectrum, min_count: int, rng: np.random.Generator) -> TailScan | None:
    """None where fewer than two cuts leave enough words."""
    tails = _Tails(spectrum, min_count)
    if len(tails.cuts) < 2:
        return None
    cuts = _yule_simon_cuts(tails, spectrum)
    best = min(cuts, key=lambda cut: cut.ks)
    above_best = YuleSimonModel(spectrum.at_least(best.min_count), best.min_count)
    return TailScan(
        best=replace(best, interval=_around(best.rho, best.se)),
        p_value=ks_test(above_best, rng).p_value,
        zeta=_closest_zeta(tails),
        cuts=tuple(cuts),
    )


def _yule_simon_cuts(tails: _Tails, spectrum: Spectrum) -> list[Cut]:
    estimates, distances = tails.yule_simon()
    cuts = []
    for row, rho in enumerate(estimates.tolist()):
        min_count = int(tails.cuts[row, 0])
        information = Levels.for_sums(spectrum.at_least(min_count), min_count).information(rho)
        cut = Cut(
            min_count=min_count,
            types=int(tails.types[row]),
            rho=rho,
            se=rho / information**0.5,
            ks=float(distances[row]),
        )
        cuts.append(cut)
    return cuts


def _closest_zeta(tails: _Tails) -> ZetaTail:
    exponents, distances = tails.zeta()
    row = distances.argmin()
    min_count = int(tails.cuts[row, 0])
    types = int(tails.types[row])
    s = float(exponents[row])

    # The information in one count is the second derivative of log ζ(s, min_count).
    step = (s - 1) / 100
    log_totals = log_hurwitz_zeta(s + step * np.arange(-1, 2), np.array(float(min_count)))
    bend = np.diff(log_totals, 2)[0]
    se = step / max(types * bend, 1e-12) ** 0.5
    return ZetaTail(
        min_count=min_count,
        types=types,
        exponent=s,
        ks=float(distances[row]),
        interval=_around(s, se),
    )


def tested(
    untested: TailScan,
    spectrum: Spectrum,
    min_count: int,
    rng: np.random.Generator,
    advance: Callable[[int], object] = lambda _: None,
) -> TailScan:
    """With p-values, with intervals that allow for the choice of cut, and with the rivals."""

    def bootstrap(
        tail: Distribution, refit: Callable[[_Tails], tuple[Floats, Floats]], distance: float
    ) -> tuple[float, float]:
        """The p-value of ``distance``, and the SD of the estimate."""
        if not is_quick_to_simulate(tail, spectrum.at_least(tail.min_count).types):
            raise UsageError(
                "These counts are too many or too large for --tail-test. Leave it out."
            )
        best_estimates = []
        best_distances = []
        for _ in range(SEARCHED_REPLICATES):
            tails = _Tails(_resampled(spectrum, tail, rng), min_count)
            if len(tails.cuts) > 0:
                estimates, distances = refit(tails)
                best_estimates.append(estimates[distances.argmin()])
                best_distances.append(distances.min())
            advance(1)
        return share_as_far(np.array(best_distances), distance), float(np.std(best_estimates))

    best = untested.best
    p_value, sd = bootstrap(YuleSimon(best.rho, best.min_count), _Tails.yule_simon, best.ks)
    outcome = tail_fit(p_value, best.min_count, spectrum.counts[-1])
    best = replace(best, p_value=p_value, interval=_around(best.rho, sd), outcome=outcome)

    zeta = untested.zeta
    p_value, sd = bootstrap(Zeta(zeta.min_count, zeta.exponent), _Tails.zeta, zeta.ks)
    outcome = tail_fit(p_value, zeta.min_count, spectrum.counts[-1])
    zeta = replace(zeta, p_value=p_value, interval=_around(zeta.exponent, sd), outcome=outcome)

    models = fit_models(spectrum.at_least(best.min_count), best.min_count)
    return replace(untested, best=best, zeta=zeta, models=models)


def _resampled(spectrum: Spectrum, tail: Distribution, rng: np.random.Generator) -> Spectrum:
    """A sample that follows the observed counts below the cut, and ``tail`` from there up."""
    is_below = spectrum.counts < tail.min_count
    observed_sizes = np.append(spectrum.sizes[is_below], spectrum.sizes[~is_below].sum())
    sizes = rng.multinomial(spectrum.types, observed_sizes / spectrum.types)
    above = tail.simulated(max(sizes[-1], 1), rng)
    return Spectrum(
        counts=np.append(spectrum.counts[is_below], above.counts),
        sizes=np.append(sizes[:-1], above.sizes),
    )


def _around(estimate: float, se: float) -> tuple[float, float]:
    """The normal 95% interval of a positive parameter."""
    return float(max(estimate - 1.96 * se, 0)), float(estimate + 1.96 * se)
