"""The one fit that every command makes of a spectrum."""

from typing import NamedTuple

from ....counts import Spectrum
from ....settings import Prior
from .exact import Posterior, exact_posterior
from .mle import Mle, fixed_point_mle


class Fit(NamedTuple):
    spectrum: Spectrum  # the part that was fitted
    exact: Posterior
    mle: Mle


def fit(spectrum: Spectrum, prior: Prior, min_count: int = 1) -> Fit:
    """The exact posterior and the MLE of ρ, from the counts of ``min_count`` and more."""
    part = spectrum.at_least(min_count)
    return Fit(part, exact_posterior(part, prior, min_count), fixed_point_mle(part, min_count))
