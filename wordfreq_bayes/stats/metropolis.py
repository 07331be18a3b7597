"""The accept-or-reject step of independence Metropolis–Hastings, once all proposals are scored."""

import numpy as np
from numpy.typing import NDArray

from ..counts import Floats
from ..settings import RunLength


def visited(log_weights: Floats, run: RunLength, rng: np.random.Generator) -> NDArray[np.intp]:
    """Which proposal each chain holds at each iteration. A weight is target over proposal."""
    # Accepting when log u < new − held is accepting when new + Exponential > held.
    bids = (log_weights + rng.standard_exponential(len(log_weights))).tolist()
    heights, places = log_weights.tolist(), []
    for first in range(0, len(heights), run.iterations):
        held = first
        for at in range(first, first + run.iterations):
            if bids[at] > heights[held]:
                held = at
            places.append(held)
    return np.array(places).reshape(run.chains, -1)
