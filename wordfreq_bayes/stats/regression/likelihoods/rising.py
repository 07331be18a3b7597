"""The rising product x (x + 1) ⋯ (x + terms − 1), of which all three likelihoods are made.

``terms`` is a column in falling order, and ``x`` has a row for each of them.
"""

import numpy as np

from ....counts import Floats

# So many terms are multiplied out. Past them Stirling's series is good to 1e-11.
SHORT = 12
# Past this log x the product would overflow.
LARGEST_LOG = 50


def rows_with_more_than(terms: Floats) -> list[int]:
    """Entry j is the number of rows, all at the top, that have more than j terms."""
    return np.searchsorted(-terms[:, 0], -np.arange(SHORT + 1)).tolist()


def log_rising(x: Floats, terms: Floats) -> Floats:
    """Less a part without x, which would drown the rest. It is far faster than two gammaln."""
    tops = rows_with_more_than(terms)
    products = x.copy()
    products[tops[0] :] = 1
    for j, top in enumerate(tops[1:SHORT], 1):
        if top == 0:
            break
        products[:top] *= x[:top] + j
    logs = np.log(products, out=products)
    if top := tops[SHORT]:
        logs[:top] += _by_stirling(x[:top] + SHORT, terms[:top] - SHORT)
    return logs


def _by_stirling(x: Floats, terms: Floats) -> Floats:
    ratio = x / terms
    return (
        (x - 0.5) * np.log1p(1 / ratio)
        + terms * np.log1p(ratio)
        + _stirling_correction(x + terms)
        - _stirling_correction(x)
    )


def _stirling_correction(z: Floats) -> Floats:
    inverse = 1 / z
    square = inverse * inverse
    return inverse * (1 / 12 - square * (1 / 360 - square / 1260))
