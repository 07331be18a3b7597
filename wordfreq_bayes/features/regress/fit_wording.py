"""Whether a regression fits, in plain words."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...counts import Floats
from ...report.numbers import number, p_value, percent, some_of
from .records import Along, Coefficient, PredictiveCheck, Rival

# A gap is worth a warning when it is this large, and this many standard deviations.
GROSS_GAP, GROSS_DEVIATIONS = 0.05, 4
# So often does a sound formula get a warning for any of its covariates.
FALSE_ALARMS = 0.01
CLEAR_GAIN = 6  # with the one more parameter, an AIC that is lower by 10
RIVALS = {"waring": "Waring's regression", "negative-binomial": "The negative binomial"}


def misfit(
    classes: Sequence[str], observed: Floats, band: Floats, spread: Floats
) -> tuple[str, str | None]:
    """The verdict of the predictive check, and a warning if the misfit is gross."""
    lower, predicted, upper = band
    gaps = np.abs(observed - predicted)
    worst = int(gaps.argmax())
    gap = (
        f"{percent(observed[worst])} of the rows have a count of {classes[worst]}, "
        f"where the model predicts {percent(predicted[worst])}"
    )
    outside = int(np.sum((observed < lower) | (observed > upper)))
    verdict = (
        f"At its worst the model is off by {number(100 * gaps[worst], 1)} percentage points: "
        f"{gap}. Of {len(classes)} classes of counts, {outside} "
        f"{'lies' if outside == 1 else 'lie'} outside the 95% band; chance alone seldom puts more "
        "than one there."
    )
    warning = None
    if (gaps > np.maximum(GROSS_GAP, GROSS_DEVIATIONS * spread)).any():
        cut = " The lowest class is empty: for a list that was cut, use --min-count." * (
            not observed[0]
        )
        warning = f"The model fits poorly, so the coefficients may mislead: {gap}.{cut}"
    return verdict, warning


def trends(along: Sequence[Along]) -> Iterator[str]:
    tested = [each for each in along if each.p_value is not None]
    for each in tested:
        if (each.p_value or 0) < FALSE_ALARMS / len(tested):
            name, gap = each.covariate, np.ptp(each.observed - each.predicted)
            spelt = name if name.isidentifier() else f"`{name}`"
            term = spelt if isinstance(each.places, list) else f"bs({spelt}, df=4)"
            p = p_value(each.p_value)
            yield (
                f"The formula misses how the counts change along {name} (p {'= ' * (p[0] != '<')}"
                f"{p}): from one stretch to another its error shifts by up to "
                f"{number(100 * gap, 1)} percentage points. Try the term {term}."
            )


def rivals(found: Sequence[Rival], own: Sequence[Coefficient]) -> str | None:
    """About the best, if it is clearly better than Yule–Simon."""
    best = max(found, key=lambda rival: rival.gain, default=None)
    if best is None or best.gain < CLEAR_GAIN:
        return None
    missed, doubted = [], []
    for ours, theirs in zip(own, best.coefficients, strict=True):
        if ours.name != "Intercept" and theirs.mle is not None and theirs.se is not None:
            we_find, z = np.prod(ours.interval) > 0, abs(theirs.mle) / theirs.se
            missed += [ours.name] * bool(z > 1.96 and not we_find)
            doubted += [ours.name] * bool(z < 1.96 and we_find)
    return (
        f"{RIVALS[best.name]} fits clearly better, by {number(best.gain, 1)} in log-likelihood."
        + f" It finds effects that Yule–Simon misses: {some_of(missed)}." * bool(missed)
        + f" It does not bear out the effect of {some_of(doubted)}." * bool(doubted)
        + " Prefer its coefficients, which are among the rivals."
    )


def warnings(
    check: PredictiveCheck, found: Sequence[Rival], own: Sequence[Coefficient]
) -> Iterator[str]:
    return filter(None, [*trends(check.along), rivals(found, own), check.warning])
