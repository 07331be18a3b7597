"""Which column of the metadata behaves like the author's? Its name is no guide.

Such a column repeats its values, and texts with the same value are more alike than the design
explains. An analysis of variance tests that, on ranks, so that a few odd texts decide nothing.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.linalg import pinvh
from scipy.special import fdtrc, ndtri

from ...counts import Floats
from .groups import Numbers, summing

FALSE_ALARMS = 0.05  # at most, over all the columns and measures together
FEWEST_VALUES = 3  # a column of two is a trait, such as gender
ROUNDING = 1e-8


@dataclass(frozen=True)
class _Likeness:
    p_value: float  # the least of any measure
    correlation: float  # of two texts with the same value, averaged over the measures
    overlap: float  # how many other texts share a text's value and its place in the design

    def weight(self) -> tuple[bool, float]:
        """Intervals that are too narrow matter more than those that are too wide."""
        variance_missed = self.correlation * self.overlap
        # A coarse column, such as party, borrows some likeness from the authors within it.
        # Counting the correlation again prefers the column that is its source. Of two columns
        # that say the same, rounding lets the first win.
        return variance_missed > 0, round(self.correlation * abs(variance_missed), 6)


def likely_column(figures: Floats, design: Floats, columns: Mapping[str, Numbers]) -> str | None:
    """The column whose texts are alike and that matters most to the design, if there is one.

    ``figures`` is (texts, measures), and a measure with a NaN is passed over. Each of ``columns``
    numbers its values from 0, with −1 for a gap.
    """
    basis, _ = np.linalg.qr(design)
    scores = _normal_scores(figures[:, np.isfinite(figures).all(axis=0)], basis)
    if scores.size == 0:
        return None
    tested = {
        name: likeness
        for name, values in columns.items()
        if (likeness := _likeness(scores, basis, values))
    }
    tests = len(tested) * scores.shape[1]
    alike = [name for name in tested if tested[name].p_value * tests < FALSE_ALARMS]
    return max(alike, key=lambda name: tested[name].weight(), default=None)


def _normal_scores(figures: Floats, basis: Floats) -> Floats:
    """Of what the design leaves unexplained, for each measure of which it leaves anything."""
    residuals = _unexplained(figures, basis)
    varies = np.ptp(residuals, axis=0) > ROUNDING * np.abs(figures).max(axis=0)
    scores = np.empty((len(figures), varies.sum()))
    for place, measure in enumerate(residuals.T[varies]):
        # Rounding keeps ties tied. Otherwise the order of the rows would rank them.
        rounded = np.round(measure / measure.std(), 6)
        _, distinct, ties = np.unique(rounded, return_inverse=True, return_counts=True)
        scores[:, place] = ndtri((ties.cumsum() - ties / 2) / len(figures))[distinct]
    return _unexplained(scores, basis)


def _unexplained(figures: Floats, basis: Floats) -> Floats:
    return figures - basis @ (basis.T @ figures)


def _likeness(scores: Floats, basis: Floats, values: Numbers) -> _Likeness | None:
    """None if the column has too few values or repeats, or adds nothing to the design."""
    texts, coefficients = basis.shape
    if len(np.unique(values[values >= 0])) < FEWEST_VALUES:
        return None
    gaps_apart = np.where(values < 0, -1 - np.arange(texts), values)
    _, clusters, sizes = np.unique(gaps_apart, return_inverse=True, return_counts=True)
    members = summing(clusters)
    basis_sums = members @ basis
    score_sums = members @ scores

    # Least squares on the design, with each cluster's mean taken out of everything.
    basis_means = basis_sums / sizes[:, None]
    within = np.eye(coefficients) - basis_means.T @ basis_sums
    inverse, rank = pinvh(within, atol=ROUNDING, return_rank=True)
    crossed = basis_means.T @ score_sums
    explained = (1 / sizes) @ score_sums**2 + (crossed * (inverse @ crossed)).sum(axis=0)
    left = np.maximum((scores**2).sum(axis=0) - explained, ROUNDING)
    freedom_used = len(sizes) + rank - coefficients
    freedom_left = texts - len(sizes) - rank
    if freedom_used < 1 or freedom_left < 1:
        return None

    f = (explained / freedom_used) / (left / freedom_left)
    usual_size = (texts - (basis_sums**2).sum()) / freedom_used
    contrast_sums = basis_sums - np.outer(sizes, basis.mean(axis=0))
    return _Likeness(
        p_value=fdtrc(freedom_used, freedom_left, f.max()),
        correlation=np.mean(np.maximum(f - 1, 0) / (np.maximum(f - 1, 0) + usual_size)),
        overlap=(contrast_sums**2).sum() / max(coefficients - 1, 1) - 1,
    )
