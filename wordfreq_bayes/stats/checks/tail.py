"""How the fit moves as the least count rises, and where the tail begins.

The tail begins at the cut with the least KS distance (Clauset, Shalizi and Newman, 2009).
"""

from dataclasses import dataclass

import numpy as np

from ...counts import Spectrum
from ..models.yule_simon.distribution import YuleSimon
from ..models.yule_simon.mle import fixed_point_mle
from ..models.zeta import Zeta
from .goodness import ks_test, widest_gap

FEWEST_IN_TAIL = 50
# The lowest cuts are all tried; higher ones in steps of equal ratio.
LOW_CUTS, HIGH_CUTS = 40, 40


@dataclass(frozen=True)
class Cut:
    min_count: int
    types: int
    rho: float
    se: float
    ks: float


@dataclass(frozen=True)
class ZetaTail:
    min_count: int
    types: int
    exponent: float
    ks: float


@dataclass(frozen=True)
class TailScan:
    """``p_value`` tests ``best`` as if its cut had been fixed beforehand, so it flatters it."""

    best: Cut
    p_value: float | None
    zeta: ZetaTail
    cuts: tuple[Cut, ...]


def scan(spectrum: Spectrum, min_count: int, rng: np.random.Generator) -> TailScan | None:
    """None where fewer than two cuts leave enough words."""
    cuts, zetas = [], []
    for cut in _candidates(spectrum, min_count):
        tail = spectrum.at_least(cut)
        mle = fixed_point_mle(tail, cut)
        if mle.rho is None or mle.se is None:
            continue
        distance, _ = widest_gap(tail, YuleSimon(mle.rho, cut).sf)
        cuts.append(Cut(cut, tail.types, mle.rho, mle.se, distance))
        zeta = Zeta.most_likely(tail, cut)
        zetas.append(ZetaTail(cut, tail.types, zeta.s, widest_gap(tail, zeta.sf)[0]))
    if len(cuts) < 2:
        return None
    best = min(cuts, key=lambda cut: cut.ks)
    p_value = ks_test(spectrum.at_least(best.min_count), best.min_count, rng).p_value
    return TailScan(best, p_value, min(zetas, key=lambda fit: fit.ks), tuple(cuts))


def _candidates(spectrum: Spectrum, min_count: int) -> list[int]:
    enough = spectrum.counts[spectrum.reaching(spectrum.counts) >= FEWEST_IN_TAIL]
    counts = np.union1d(enough[enough < 1e15], [min_count])
    if len(counts) > LOW_CUTS + HIGH_CUTS:
        spaced = np.geomspace(counts[LOW_CUTS], counts[-1], HIGH_CUTS).round()
        counts = np.union1d(counts[:LOW_CUTS], spaced)
    return [int(count) for count in counts]
