"""The accept-or-reject step of independence Metropolis–Hastings, once all proposals are scored."""

import numpy as np
from numpy.typing import NDArray

from ..counts import Floats
from ..settings import RunLength


def visited(log_weights: Floats, run: RunLength, rng: np.random.Generator) -> NDArray[np.intp]:
    """Which proposal each chain holds at each iteration. A weight is target over proposal."""
    # Accepting when log u < new − held is accepting when new + Exponential > held.
    bids = (log_weights + rng.standard_exponential(len(log_weights))).tolist()
    heights = log_weights.tolist()
    places = []
    for first in range(0, len(heights), run.iterations):
        held = first
        for proposal in range(first, first + run.iterations):
            if bids[proposal] > heights[held]:
                held = proposal
            places.append(held)
    return np.array(places).reshape(run.chains, -1)
