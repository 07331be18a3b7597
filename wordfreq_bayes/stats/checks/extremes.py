"""The largest counts against the posterior predictive. The KS distance hardly sees them."""

from collections.abc import Sequence

import numpy as np

from ...counts import Spectrum
from ..models.model import Model

RARE, MOST_NAMED = 0.002, 20


def _chance_of_less(drawn: Sequence[Model], count: float, types: int) -> float:
    """That the largest of so many counts is at most ``count``."""
    above = np.array([model.sf(np.array(count)) for model in drawn])
    return float(np.mean(np.exp(types * np.log1p(-above.clip(0, 1 - 1e-16)))))


def unexplained(spectrum: Spectrum, drawn: Sequence[Model]) -> tuple[int, ...]:
    """From the top down, each count that would be far too large as the largest of those left."""
    top, found = slice(-MOST_NAMED, None), []
    largest = np.repeat(spectrum.counts[top], spectrum.sizes[top].clip(0, MOST_NAMED).astype(int))
    for place, count in enumerate(largest[::-1][:MOST_NAMED].tolist()):
        if 1 - _chance_of_less(drawn, count - 1, spectrum.types - place) > RARE:
            break
        found.append(int(count))
    return tuple(found)


def stops_short(spectrum: Spectrum, drawn: Sequence[Model]) -> bool:
    return _chance_of_less(drawn, spectrum.counts[-1], spectrum.types) < RARE
