"""Whether the words of a collection change from its first texts to its last."""

import numpy as np
from numpy.typing import NDArray

MANY_DOCUMENTS = 16  # one a stretch; with fewer, near stretches are alike because a text spans them
LEAST_T = 2.5


def drifts(is_in_stretch: NDArray[np.bool_], documents: int) -> bool:
    """Whether stretches share clearly fewer words, the further apart they are.

    ``is_in_stretch`` has a row for each stretch and a column for each word.
    """
    if documents < MANY_DOCUMENTS:
        return False
    # Neighbours are left out, since a text often lies across their border.
    first, second = np.triu_indices(len(is_in_stretch), 2)
    pairs = zip(first, second, strict=True)
    shared = np.log1p([np.count_nonzero(is_in_stretch[i] & is_in_stretch[j]) for i, j in pairs])
    if np.ptp(shared) == 0:
        return False

    # Each stretch has a term of its own, since one with many words shares more with all.
    each_stretch = np.eye(len(is_in_stretch))
    design = np.column_stack([second - first, each_stretch[first] + each_stretch[second]])
    terms, (squares,), *_ = np.linalg.lstsq(design, shared, rcond=None)
    variance = squares / (len(shared) - len(terms)) * np.linalg.inv(design.T @ design)[0, 0]
    return bool(-terms[0] > LEAST_T * np.sqrt(variance))
