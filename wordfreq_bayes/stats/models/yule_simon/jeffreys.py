"""Jeffreys' prior for ρ, which is proportional to the root of Fisher's information."""

import numpy as np

from ....counts import Floats

LEVELS = 2000


def log_weight(log_rho: Floats, min_count: int = 1) -> Floats:
    """The log of its density in log ρ. The information there is Σ_j P(K ≥ j) ρ j / (ρ + j)²."""
    rho, levels = np.exp(log_rho), np.arange(min_count, min_count + LEVELS, dtype=float)
    staying = levels / (levels + rho[..., None])
    beyond = np.cumprod(staying, axis=-1)
    # The levels past the last are summed as an integral.
    edge = levels[-1] + 0.5
    rest = beyond[..., -1] * (rho * (edge + 1) + edge) / ((rho + 1) * (rho + edge))
    return np.log((beyond * rho[..., None] / (levels + rho[..., None])).sum(axis=-1) + rest) / 2
