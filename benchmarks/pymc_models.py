"""The three regressions as a user of PyMC would write them."""

from typing import Any

import numpy as np

# Beyond this count the tail is a power law, and gammaln would drown the likelihood in rounding.
FAR = 1e7


def add_counts(pm: Any, model: str, k: Any, linear: Any, log_shape: Any) -> None:
    """Yule–Simon does not use ``log_shape``."""
    from pytensor.tensor import gammaln

    scale = pm.math.exp(linear)
    shape = pm.math.exp(log_shape)
    if model == "negative-binomial":
        pm.NegativeBinomial("k", mu=scale, alpha=shape, observed=k)
        return
    near = np.minimum(k, FAR)
    of_tail = -(scale + 1) * np.log(k / near)
    if model == "waring":
        of_shape = gammaln(shape + near - 1) - gammaln(shape)
        of_both = gammaln(scale + shape) - gammaln(scale + shape + near)
        pm.Potential("k", (linear + of_shape + of_both + of_tail).sum())
    else:
        pm.Potential("k", (linear + gammaln(scale + 1) - gammaln(near + scale + 1) + of_tail).sum())
