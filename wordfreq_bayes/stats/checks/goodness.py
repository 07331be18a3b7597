"""Does a model fit? The Kolmogorov–Smirnov test, predictive bands, and the largest counts."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...counts import Floats, Spectrum
from ..models.distribution import Distribution, widest_gap
from ..models.model import Model

SIGNIFICANCE = 0.05
FEWEST_TYPES = 20
# The bands cover this many of the lowest classes, and this many points up to the largest count.
SPECTRUM_CLASSES = 15
SURVIVAL_POINTS = 50
# The largest count is at odds with the model if it, or one more extreme, has less than this chance.
RARE = 0.002
MOST_UNEXPLAINED = 20


@dataclass(frozen=True)
class KsTest:
    """``p_value`` is None where there are too few counts to tell, or too many to simulate."""

    ks: float | None = None
    p_value: float | None = None
    replicates: int = 0
    ks_by_chance: float | None = None  # the distance that 5% of true samples exceed
    at_count: int | None = None  # where the gap is widest
    observed_share: float | None = None  # of words with at most that count
    predicted_share: float | None = None


@dataclass(frozen=True)
class Band:
    """Observed numbers of words at ``counts``, and the central 95% of predicted ones."""

    counts: Floats
    observed: Floats
    lower: Floats
    upper: Floats


@dataclass(frozen=True)
class Predictive:
    """The share of words at the least count (the once-only words), and the bands behind it."""

    observed_share: float
    predicted_share: float
    interval: tuple[float, float]
    spectrum: Band = field(repr=False)  # words with exactly that count
    survival: Band = field(repr=False)  # words with at least that count


def too_few_to_tell(spectrum: Spectrum, min_count: int) -> bool:
    return bool(spectrum.types < FEWEST_TYPES or spectrum.counts[-1] == min_count)


def ks_test(model: Model, rng: np.random.Generator) -> KsTest:
    """The distance of the counts from the fitted model, against that of refitted replicates."""
    spectrum = model.spectrum
    fitted = model.most_likely
    if fitted is None:
        return KsTest()
    distance, at_count = widest_gap(spectrum, fitted.sf)
    untested = KsTest(
        ks=distance,
        at_count=int(at_count),
        observed_share=1 - float(spectrum.reaching(at_count + 1)) / spectrum.types,
        predicted_share=1 - float(fitted.sf(np.array(at_count))),
    )
    if too_few_to_tell(spectrum, model.min_count):
        return untested
    by_chance = model.distances_by_chance(rng)
    if len(by_chance) == 0:
        return untested
    return replace(
        untested,
        p_value=share_as_far(by_chance, distance),
        replicates=len(by_chance),
        ks_by_chance=float(np.quantile(by_chance, 0.95)),
    )


def share_as_far(by_chance: Floats, distance: float) -> float:
    """The bootstrap's p-value, in which the observed sample counts as one of the replicates."""
    # Small samples repeat the observed spectrum exactly; rounding must not break such ties.
    as_far = int(np.count_nonzero(by_chance >= distance * (1 - 1e-6)))
    return (1 + as_far) / (1 + len(by_chance))


def predictive_bands(
    model: Model, members: Sequence[Distribution], rng: np.random.Generator
) -> Predictive | None:
    """What new samples of the same size would look like. ``members`` stand for the posterior."""
    spectrum = model.spectrum
    # A class's size is a difference of two levels, so there is one more level than classes.
    low_counts = np.arange(model.min_count, model.min_count + SPECTRUM_CLASSES + 1.0)
    largest = max(spectrum.counts[-1], low_counts[-1])
    wide_counts = np.unique(np.geomspace(model.min_count, largest, SURVIVAL_POINTS).round())
    prediction = model.predict(np.append(low_counts, wide_counts), members, rng)
    if prediction is None:
        return None

    reaching_low, reaching_wide = np.hsplit(prediction.reaching, [len(low_counts)])
    classes = _band(
        counts=low_counts[:-1],
        observed=-np.diff(spectrum.reaching(low_counts)),
        predicted=-np.diff(reaching_low),
    )
    return Predictive(
        observed_share=float(classes.observed[0] / spectrum.types),
        predicted_share=prediction.lowest_share,
        interval=(
            float(classes.lower[0] / spectrum.types),
            float(classes.upper[0] / spectrum.types),
        ),
        spectrum=classes,
        survival=_band(wide_counts, spectrum.reaching(wide_counts), reaching_wide),
    )


def _band(counts: Floats, observed: Floats, predicted: Floats) -> Band:
    lower, upper = np.quantile(predicted, [0.025, 0.975], axis=0)
    return Band(counts=counts, observed=observed, lower=lower, upper=upper)


def unexplained(spectrum: Spectrum, members: Sequence[Distribution]) -> tuple[int, ...]:
    """From the top down, each count that would be far too large as the largest of those left.

    The KS distance hardly sees the largest counts, so they are checked by themselves.
    """
    top_counts = spectrum.counts[-MOST_UNEXPLAINED:]
    top_sizes = np.minimum(spectrum.sizes[-MOST_UNEXPLAINED:], MOST_UNEXPLAINED).astype(int)
    from_the_top = np.repeat(top_counts, top_sizes)[::-1][:MOST_UNEXPLAINED]
    too_large: list[int] = []
    for count in from_the_top.tolist():
        types_left = spectrum.types - len(too_large)
        if 1 - _chance_of_none_above(count - 1, types_left, members) > RARE:
            break
        too_large.append(int(count))
    return tuple(too_large)


def stops_short(spectrum: Spectrum, members: Sequence[Distribution]) -> bool:
    """Whether the model would nearly always give a count above the largest."""
    return _chance_of_none_above(spectrum.counts[-1], spectrum.types, members) < RARE


def _chance_of_none_above(count: float, types: int, members: Sequence[Distribution]) -> float:
    above = np.array([member.sf(np.array(count)) for member in members]).clip(0, 1 - 1e-16)
    return float(np.mean(np.exp(types * np.log1p(-above))))
