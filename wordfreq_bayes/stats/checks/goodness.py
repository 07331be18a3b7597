"""Does the model fit? The Kolmogorov–Smirnov test, and posterior predictive bands."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...counts import Floats, Spectrum
from ..models.model import POOLED_COUNTS, Model
from ..models.waring import Waring
from ..models.yule_simon.distribution import YuleSimon
from ..models.yule_simon.exact import Posterior
from ..models.yule_simon.mle import fixed_point_mle
from ..models.yule_simon.replicates import cheapest_cut, simulate

REPLICATES = 999
# Tens of millions of items get fewer replicates, so that the test still takes seconds.
FEWEST_REPLICATES = 99
VARIATE_BUDGET = 10_000_000
SEARCHED_REPLICATES, MOST_DRAWN_SINGLY = 199, 3000
FEWEST_TYPES = 20
SPECTRUM_CLASSES = 15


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
    return spectrum.types < FEWEST_TYPES or spectrum.counts[-1] == min_count


def widest_gap(spectrum: Spectrum, sf: Callable[[Floats], Floats]) -> tuple[float, float]:
    """The KS distance from the model with survival function ``sf``, and the count where it is."""
    # The observed curve is flat between counts, so the gap is widest at one end of a step.
    ends = np.concatenate([spectrum.counts, spectrum.counts - 1])
    from_here = spectrum.reaching(spectrum.counts)
    observed = np.concatenate([from_here - spectrum.sizes, from_here]) / spectrum.types
    gaps = np.abs(observed - sf(ends))
    return float(gaps.max()), float(ends[gaps.argmax()])


def affordable_replicates(types: int, rho: float, min_count: int) -> int:
    _, cost = cheapest_cut(types, rho, min_count)
    if cost * FEWEST_REPLICATES > 3 * VARIATE_BUDGET:
        return 0
    return REPLICATES if cost * REPLICATES <= VARIATE_BUDGET else FEWEST_REPLICATES


def ks_test(spectrum: Spectrum, min_count: int, rng: np.random.Generator) -> KsTest:
    """The distance from the fitted model, against that of refitted replicates."""
    rho = fixed_point_mle(spectrum, min_count).rho
    if rho is None:
        return KsTest()
    model = YuleSimon(rho, min_count)
    replicates = affordable_replicates(spectrum.types, rho, min_count)
    blocks = simulate(spectrum.types, np.full(replicates, rho), min_count, rng)
    by_chance = (block.ks_distances(block.refit(rho)) for block in blocks)
    return _tested(spectrum, model, by_chance if replicates else ())


def ks_test_of_waring(spectrum: Spectrum, best: Waring, rng: np.random.Generator) -> KsTest:
    def distance() -> Floats:
        sample, near = best.simulated(spectrum.types, rng), np.log([best.rho, best.c])
        return np.array(widest_gap(sample, Waring.most_likely(sample, best.min_count, near).sf)[:1])

    return _tested(spectrum, best, (distance() for _ in range(searched_replicates(spectrum, best))))


def searched_replicates(spectrum: Spectrum, model: Model) -> int:
    """For a model that is refitted one replicate at a time."""
    drawn_singly = spectrum.types * model.sf(np.array([model.min_count + POOLED_COUNTS - 1.0]))[0]
    return SEARCHED_REPLICATES if drawn_singly < MOST_DRAWN_SINGLY else 0


def _tested(spectrum: Spectrum, model: Model, by_chance: Iterable[Floats]) -> KsTest:
    distance, at = widest_gap(spectrum, model.sf)
    observed = 1 - float(spectrum.reaching(at + 1)) / spectrum.types
    place = int(at), observed, 1 - float(model.sf(np.array(at)))
    if too_few_to_tell(spectrum, model.min_count) or not (blocks := list(by_chance)):
        return KsTest(distance, None, 0, None, *place)
    distances = np.concatenate(blocks)
    p_value, replicates = share_as_far(distances, distance), len(distances)
    return KsTest(distance, p_value, replicates, float(np.quantile(distances, 0.95)), *place)


def share_as_far(by_chance: Floats, distance: float) -> float:
    # Small samples repeat the observed spectrum exactly; rounding must not break such ties.
    return (1 + int(np.sum(by_chance >= distance * (1 - 1e-6)))) / (1 + len(by_chance))


def predictive_bands(
    spectrum: Spectrum, posterior: Posterior, min_count: int, rng: np.random.Generator
) -> Predictive | None:
    """What new samples of the same size would look like, with ρ drawn from the posterior."""
    replicates = affordable_replicates(spectrum.types, posterior.median, min_count)
    if not replicates:
        return None
    rho = posterior.quantile((np.arange(replicates) + 0.5) / replicates)
    blocks, once = simulate(spectrum.types, rho, min_count, rng), np.mean(rho / (rho + min_count))
    return _bands(
        spectrum, min_count, float(once), lambda k: [each.reaching_at(k) for each in blocks]
    )


def predictive_bands_of(
    spectrum: Spectrum, drawn: Sequence[Model], rng: np.random.Generator
) -> Predictive | None:
    """The same for any model, from some members that were drawn from its posterior."""
    if not all(searched_replicates(spectrum, model) for model in drawn):
        return None
    least, samples = drawn[0].min_count, [model.simulated(spectrum.types, rng) for model in drawn]
    once = np.mean([1 - model.sf(np.array(float(least))) for model in drawn])
    return _bands(spectrum, least, float(once), lambda k: [each.reaching(k) for each in samples])


def _bands(
    spectrum: Spectrum,
    min_count: int,
    predicted: float,
    replicated: Callable[[Floats], list[Floats]],
) -> Predictive:
    low = np.arange(min_count, min_count + SPECTRUM_CLASSES + 1.0)
    wide = np.unique(np.geomspace(min_count, max(spectrum.counts[-1], low[-1]), 50).round())
    reaching = np.vstack(replicated(np.append(low, wide)))

    def band(counts: Floats, observed: Floats, predicted: Floats) -> Band:
        return Band(counts, observed, *np.quantile(predicted, [0.025, 0.975], axis=0))

    classes = band(low[:-1], -np.diff(spectrum.reaching(low)), -np.diff(reaching[:, : len(low)]))
    survival = band(wide, spectrum.reaching(wide), reaching[:, len(low) :])
    once = np.array([classes.observed[0], classes.lower[0], classes.upper[0]]) / spectrum.types
    observed, lower, upper = once.tolist()
    return Predictive(observed, predicted, (lower, upper), classes, survival)
