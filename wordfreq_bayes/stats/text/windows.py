"""A running text at a shorter length: the average over its continuous windows.

The error is a jackknife over the text's fifths, and so comes from the text's own variation.
"""

import math
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from ...settings import Settings
from ..models.yule_simon.together import Spectra
from .estimate import AtLength, t_interval

PARTS = 5
FREEDOM = PARTS - 1
# Past this many, windows no longer overlap by half.
MOST_WINDOWS = 400
# In a shorter window so few words repeat that the fifths say little of the error.
FEWEST_TOKENS = 50


class RunningText(Protocol):
    tokens: int

    def counts(self, start: int, stop: int) -> NDArray[np.int64]:
        """How often each word occurs in that stretch."""


def starts(length: int, tokens: int) -> list[int]:
    """Of windows that run evenly from end to end of a text, and overlap by at least half."""
    count = min(math.ceil(2 * (length - tokens) / tokens) + 1, MOST_WINDOWS)
    return np.linspace(0, length - tokens, count).round().astype(int).tolist()


def windows(text: RunningText, tokens: int, gap: range = range(0)) -> Iterator[NDArray[np.int64]]:
    """The counts of each window, in the text that is left when ``gap`` is cut out."""
    for start in starts(text.tokens - len(gap), tokens):
        stop = start + tokens
        before = text.counts(min(start, gap.start), min(stop, gap.start))
        yield before + text.counts(
            max(start, gap.start) + len(gap), max(stop, gap.start) + len(gap)
        )


def at_length(text: RunningText, tokens: int, settings: Settings) -> AtLength | None:
    """None where a window is so short that no word reaches the least count."""
    edges = [text.tokens * part // PARTS for part in range(PARTS + 1)]
    shorter = max(tokens * FREEDOM // PARTS, 1)
    designs = [(tokens, range(0)), *((shorter, range(*ends)) for ends in pairwise(edges))]
    designs = [(size, gap if len(gap) < text.tokens else range(0)) for size, gap in designs]
    spectra = Spectra.of(chain(*(windows(text, *design) for design in designs)), settings.min_count)
    ends = np.cumsum([len(starts(text.tokens - len(gap), size)) for size, gap in designs])
    whole = Spectra(spectra.counts, spectra.sizes[: ends[0]], settings.min_count)
    if not whole.types.all():
        return None
    means = np.split(spectra.posterior_means(settings.prior), ends[:-1])
    mean, *without_a_part = (float(each.mean()) for each in means)
    se, mle = math.sqrt(FREEDOM * np.var(without_a_part)), float(whole.mles().mean())
    lower, upper = t_interval(mean, se, FREEDOM)
    return AtLength(
        tokens=tokens,
        types=float(whole.types.mean()),
        mean=mean,
        interval=(max(lower, 0.0), upper),
        se=se,
        mle=None if math.isnan(mle) else mle,
        subsamples=len(whole.sizes),
        draws=mean + se * stdtrit(FREEDOM, (np.arange(200) + 0.5) / 200),
    )
