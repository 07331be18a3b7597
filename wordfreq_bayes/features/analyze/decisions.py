"""The conclusions of an analysis. Each is a pure function, and the result keeps its answer."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from statistics import mean, median
from typing import Literal

from ...stats.checks.goodness import SIGNIFICANCE, KsTest
from ...stats.checks.rivals import FittedModel
from ...stats.checks.tail import TailScan
from ...stats.diagnostics import ChainSummary
from ...stats.models.model import Mle, Posterior

# In Monte Carlo standard errors. A sound sampler strays this far once in some 100,000 runs.
DISAGREEMENT = 4.5
# A misfit is called real below this p-value, and then slight or large by its KS distance.
CONVINCING = 0.01
SLIGHT_DISTANCE = 0.01
LARGE_DISTANCE = 0.1
# Where chance alone gives a larger distance, a test that finds nothing says little.
WEAK_TEST_DISTANCE = 0.03
# By so much must an AIC be lower to name the best rival, and to beat a model that was chosen.
BEST_RIVAL_MARGIN = 2
CHOSEN_MODEL_MARGIN = 10
# A scan whose highest cut is below this count has seen only the body of the counts.
TAIL_BEGINS = 10
# So large a share of the novels at either end counts as rich, or as plain.
OUTER_SHARE = 0.25
# Measures disagree if more than this share of the novels lies between the places they give.
WIDEST_AGREEMENT = 1 / 3
# One short stretch of any novel strays further from the middle than whole novels do.
SURE_TOKENS = 3000
# The order of a text below this length is always kept.
SHORT_TEXT_TOKENS = 100_000

Misfit = Literal[
    "too few to tell", "untested", "none", "some sign", "real", "slight", "moderate", "large"
]
Place = Literal["rich", "usual", "plain", "perhaps rich", "perhaps plain", "mixed"]
TailSupport = Literal["too short", "disagrees", "agrees"]


@dataclass(frozen=True)
class Rivalry:
    """How the model that was fitted stands among the others."""

    better: tuple[FittedModel, ...] = ()
    has_clear_best: bool = False  # whether the first of them is clearly ahead of the second
    beats_yule_simon: bool | None = None  # None for Yule–Simon itself


def misfit_of(test: KsTest, *, are_too_few: bool, has_outliers: bool) -> Misfit:
    """``has_outliers`` says that the model cannot explain the largest counts."""
    if are_too_few or test.ks is None:
        return "too few to tell"
    if test.p_value is None:
        return "untested"
    if test.p_value > SIGNIFICANCE:
        return "none"
    if test.p_value > CONVINCING:
        return "some sign"
    if test.ks >= LARGE_DISTANCE:
        return "large"
    if has_outliers:  # the distance does not see them, so it would understate the misfit
        return "real"
    if test.ks < SLIGHT_DISTANCE:
        return "slight"
    return "moderate"


def could_hide_a_misfit(test: KsTest) -> bool:
    return test.ks_by_chance is not None and test.ks_by_chance > WEAK_TEST_DISTANCE


def p_is_a_bound(test: KsTest) -> bool:
    """Whether no replicate was as far off as the counts, so that p may be far smaller."""
    return test.p_value is not None and test.p_value <= 1 / (test.replicates + 1)


def holds_in_the_tail(misfit: Misfit, *, has_outliers: bool, stops_short: bool) -> bool:
    return misfit == "none" and not has_outliers and not stops_short


def tail_support(rho: float, scan: TailScan | None, *, is_of_words: bool) -> TailSupport:
    """Whether the tail by itself has the exponent ρ + 1."""
    if not scan or scan.cuts[-1].min_count < TAIL_BEGINS:
        return "too short"
    lower, upper = scan.zeta.interval
    if lower <= rho + 1 <= upper:
        return "agrees"
    # That interval runs low even where the model is true, so the highest cut may speak in its
    # place. For words it may not: it is too lenient to notice what a text's length does to ρ.
    highest = scan.cuts[-1]
    if not is_of_words and abs(rho - highest.rho) <= 1.96 * highest.se:
        return "agrees"
    return "disagrees"


def gives_tail_exponent(
    support: TailSupport, *, holds_in_the_tail: bool, may_lack_power_tail: bool
) -> bool:
    """Whether ρ + 1 may be called the exponent of the tail."""
    return support == "agrees" and holds_in_the_tail and not may_lack_power_tail


def rivalry_of(name: str, models: Sequence[FittedModel]) -> Rivalry:
    """For the model of that ``name``. The first of ``models``, if any, is Yule–Simon."""
    if not models:
        return Rivalry()
    chosen = next(model for model in models if model.name == name)
    if chosen is not models[0]:
        # Each rival was tested against Yule–Simon alone, so here only the AIC can tell.
        ahead = [model for model in models if model.aic < chosen.aic - CHOSEN_MODEL_MARGIN]
        return Rivalry(better=tuple(ahead), beats_yule_simon=chosen.outcome == "better")

    better = [model for model in models if model.outcome == "better"]
    better.sort(key=lambda model: model.aic)
    has_clear_best = len(better) > 1 and better[1].aic - better[0].aic > BEST_RIVAL_MARGIN
    return Rivalry(better=tuple(better), has_clear_best=has_clear_best)


def is_rough(tokens: int) -> bool:
    """Whether windows of this length are too short to place a text among the novels."""
    return tokens < SURE_TOKENS


def could_be_usual(their_rho: Sequence[float], interval: tuple[float, float], tokens: int) -> bool:
    """Whether chance could have moved a text from the middle of the novels to where it stands."""
    lower, upper = interval
    return lower < median(their_rho) < upper or is_rough(tokens)


def place_among(novels: int, above: Collection[int], *, is_unsure: bool) -> Place:
    """``above`` says, for each measure, how many of the novels have a lower figure."""
    if max(above) - min(above) > WIDEST_AGREEMENT * novels:
        return "mixed"
    if mean(above) > (1 - OUTER_SHARE) * novels:
        return "perhaps rich" if is_unsure else "rich"
    if mean(above) < OUTER_SHARE * novels:
        return "perhaps plain" if is_unsure else "plain"
    return "usual"


def is_short_text(origin: str, tokens: int) -> bool:
    """If so, a measure of richness can be missing only for want of tokens."""
    return origin == "text" and tokens < SHORT_TEXT_TOKENS


def prior_pulls(exact: Posterior, mle: Mle) -> bool:
    """Whether the posterior's median lies a standard error or more from the MLE, in log ρ."""
    if not mle.rho or not mle.se:
        return False
    return abs(math.log(exact.median / mle.rho)) >= mle.se / mle.rho


def sampler_strays(summary: ChainSummary, exact: Posterior) -> bool:
    """Whether its mean or its interval is further from the exact one than chance allows."""
    mean_error = abs(summary.mean - exact.mean) / summary.mcse
    tail_gaps = exact.probability_below(summary.interval) - [0.025, 0.975]
    # The bulk's effective size flatters the tails, hence the doubled allowance for them.
    tail_allowance = 2 * math.sqrt(0.025 * 0.975 / summary.ess)
    tail_error = abs(tail_gaps).max() / tail_allowance
    return bool(max(mean_error, tail_error) > DISAGREEMENT)
