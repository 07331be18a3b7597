"""The three regressions as a user of PyMC would write them."""

from typing import Any


def add_counts(pm: Any, model: str, k: Any, linear: Any, log_shape: Any) -> None:
    """Yule–Simon does not use ``log_shape``."""
    from pytensor.tensor import gammaln

    scale = pm.math.exp(linear)
    shape = pm.math.exp(log_shape)
    if model == "negative-binomial":
        pm.NegativeBinomial("k", mu=scale, alpha=shape, observed=k)
    elif model == "waring":
        of_shape = gammaln(shape + k - 1) - gammaln(shape)
        of_both = gammaln(scale + shape) - gammaln(scale + shape + k)
        pm.Potential("k", (linear + of_shape + of_both).sum())
    else:
        pm.Potential("k", (linear + gammaln(scale + 1) - gammaln(k + scale + 1)).sum())
