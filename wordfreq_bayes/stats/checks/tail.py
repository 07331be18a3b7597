"""How the fit moves as the least count rises, and where the tail begins.

The tail begins at the cut with the least KS distance, and is tested by a bootstrap that chooses the
cut anew in each replicate (Clauset, Shalizi and Newman, 2009).
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import betaln

from ...counts import Floats, Spectrum
from ...errors import UsageError
from ..models.model import Model
from ..models.yule_simon.distribution import YuleSimon
from ..models.yule_simon.levels import Levels
from ..models.yule_simon.together import Spectra
from ..models.zeta import Zeta, log_hurwitz_zeta
from .goodness import ks_test, searched_replicates, share_as_far
from .rivals import FittedModel, fit_models

FEWEST_IN_TAIL = 50
# The lowest cuts are all tried; higher ones in steps of equal ratio.
LOW_CUTS, HIGH_CUTS = 40, 40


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


@dataclass(frozen=True)
class ZetaTail:
    min_count: int
    types: int
    exponent: float
    ks: float
    interval: tuple[float, float]
    p_value: float | None = None


@dataclass(frozen=True)
class TailScan:
    """``p_value`` tests ``best`` as if its cut had been fixed beforehand, so it flatters it."""

    best: Cut
    p_value: float | None
    zeta: ZetaTail
    cuts: tuple[Cut, ...]
    models: tuple[FittedModel, ...] = ()  # above the best cut, after the bootstrap


class _Tails:
    """A spectrum from each of many cuts up, as rows that are fitted together."""

    def __init__(self, spectrum: Spectrum, min_count: int) -> None:
        counts = self.counts = spectrum.counts
        cuts = np.union1d(
            counts[(spectrum.reaching(counts) >= FEWEST_IN_TAIL) & (counts < 1e15)], [min_count]
        )
        if len(cuts) > LOW_CUTS + HIGH_CUTS:
            spaced = np.geomspace(cuts[LOW_CUTS], cuts[-1], HIGH_CUTS).round()
            cuts = np.union1d(cuts[:LOW_CUTS], spaced)
        self.cuts = cuts[cuts < counts[-1], None]
        self.sizes = spectrum.sizes * (counts >= self.cuts)
        self.types = self.sizes.sum(axis=1)

    def yule_simon(self) -> tuple[Floats, Floats]:
        """Each tail's ρ and KS distance."""
        rho = Spectra(self.counts, self.sizes, self.cuts).mles()[:, None]
        reaching = np.exp(betaln(np.maximum(self.counts, self.cuts), rho) - betaln(self.cuts, rho))
        return rho[:, 0], self._distances(reaching, reaching * self.counts / (self.counts + rho))

    def zeta(self) -> tuple[Floats, Floats]:
        """Each tail's exponent and KS distance. The likelihood is searched on ever finer grids."""
        mean_log = (self.sizes @ np.log(self.counts) / self.types)[:, None]
        centre = np.full(self.cuts.shape, 2.5)
        for reach in 12.5 / 4.0 ** np.arange(13):
            grid = centre + np.linspace(-reach, reach, 9)
            loss = (s := 1 + np.exp(grid)) * mean_log + log_hurwitz_zeta(s, self.cuts)
            centre = np.take_along_axis(grid, loss.argmin(axis=1, keepdims=True), axis=1)
        s, counts = 1 + np.exp(centre), np.maximum(self.counts, self.cuts)
        total = log_hurwitz_zeta(s, self.cuts)
        reaching = np.exp(
            np.array([log_hurwitz_zeta(*row) for row in zip(s, counts, strict=True)]) - total
        )
        return s[:, 0], self._distances(reaching, reaching - np.exp(-s * np.log(counts) - total))

    def _distances(self, reaching: Floats, above: Floats) -> Floats:
        """From the model's P(K ≥ k) and P(K > k) at each count."""
        shares = self.sizes / self.types[:, None]
        observed = np.cumsum(shares[:, ::-1], axis=1)[:, ::-1]
        gaps = np.maximum(np.abs(observed - reaching), np.abs(observed - shares - above))
        return (gaps * (shares > 0)).max(axis=1)


def scan(spectrum: Spectrum, min_count: int, rng: np.random.Generator) -> TailScan | None:
    """None where fewer than two cuts leave enough words."""
    tails, cuts = _Tails(spectrum, min_count), []
    if len(tails.cuts) < 2:
        return None
    places = [(int(cut), int(types)) for (cut,), types in zip(tails.cuts, tails.types, strict=True)]
    for (cut, types), rho, ks in zip(
        places, *map(np.ndarray.tolist, tails.yule_simon()), strict=True
    ):
        information = Levels.for_sums(spectrum.at_least(cut), cut).information(rho)
        cuts.append(Cut(cut, types, rho, rho / information**0.5, ks))
    best, (exponents, distances) = min(cuts, key=lambda cut: cut.ks), tails.zeta()
    p_value = ks_test(spectrum.at_least(best.min_count), best.min_count, rng).p_value

    (cut, types), s = places[distances.argmin()], float(exponents[distances.argmin()])
    step = (s - 1) / 100
    curvature = np.diff(log_hurwitz_zeta(s + step * np.arange(-1, 2), np.array(float(cut))), 2)[0]
    se = step / max(types * curvature, 1e-12) ** 0.5
    zeta = ZetaTail(cut, types, s, float(distances.min()), _around(s, se))
    return TailScan(replace(best, interval=_around(best.rho, best.se)), p_value, zeta, tuple(cuts))


def tested(
    found: TailScan, spectrum: Spectrum, min_count: int, rng: np.random.Generator,
    advance: Callable[[int], object] = lambda _: None,
) -> TailScan:  # fmt: skip
    """With p-values, with intervals that allow for the choice of cut, and with the rivals."""

    def bootstrap(
        model: Model, fit: Callable[[_Tails], tuple[Floats, Floats]], ks: float
    ) -> tuple[float, float]:
        """The p-value, and the SD of the estimate."""
        below, tail = spectrum.counts < model.min_count, spectrum.at_least(model.min_count)
        results = []
        if not (replicates := searched_replicates(tail, model)):
            raise UsageError(
                "These counts are too many or too large for --tail-test. Leave it out."
            )
        shares = np.append(spectrum.sizes[below], tail.types) / spectrum.types
        for _ in range(replicates):
            *lower, in_tail = rng.multinomial(spectrum.types, shares)
            drawn = model.simulated(max(in_tail, 1), rng)
            sample = Spectrum(
                np.append(spectrum.counts[below], drawn.counts), np.append(lower, drawn.sizes)
            )
            if len((tails := _Tails(sample, min_count)).cuts):
                estimates, distances = fit(tails)
                results.append((estimates[distances.argmin()], distances.min()))
            advance(1)
        estimates, distances = np.array(results).T
        return share_as_far(distances, ks), float(estimates.std())

    best, zeta = found.best, found.zeta
    p_value, sd = bootstrap(YuleSimon(best.rho, best.min_count), _Tails.yule_simon, best.ks)
    best = replace(best, p_value=p_value, interval=_around(best.rho, sd))
    p_value, sd = bootstrap(Zeta(zeta.min_count, zeta.exponent), _Tails.zeta, zeta.ks)
    zeta = replace(zeta, p_value=p_value, interval=_around(zeta.exponent, sd))
    models = fit_models(spectrum.at_least(best.min_count), best.min_count)
    return replace(found, best=best, zeta=zeta, models=models)


def _around(estimate: float, se: float) -> tuple[float, float]:
    return float(max(estimate - 1.96 * se, 0)), float(estimate + 1.96 * se)
