"""A fit as ArviZ wants it: the draws, and the log-likelihood of each row at each."""

from typing import Any

import numpy as np

from ... import limits
from ...counts import Floats
from ...errors import WordfreqError
from .fit import Fitted
from .part import Part

MOST_DRAWS = 4000
FEWEST_DRAWS = 400
# Rows times draws. The draws are thinned to stay near this.
CELLS = 50_000_000


def inference_data(fitted: Fitted) -> Any:
    arviz = _arviz()
    rows = fitted.all_rows
    repeats = rows.weights.astype(int)
    if repeats.sum() > limits.ARVIZ_ROWS:
        raise WordfreqError(
            f"ArviZ needs a figure for every row at every draw, so there may be at most "
            f"{limits.ARVIZ_ROWS:,} rows. To compare fits of more, use their method compare."
        )
    wanted = int(np.clip(CELLS // repeats.sum(), FEWEST_DRAWS, MOST_DRAWS))
    parts = [part for part in (fitted.counts, fitted.hurdle) if part]
    chains = len(fitted.counts.sampled.draws)
    kept = min(wanted // chains, *(part.posterior.log_shape.shape[1] for part in parts))

    posterior, logliks = _draws_of(fitted.counts, kept)
    if fitted.hurdle:
        # A hurdle's two parts share no parameter, so any draw of one goes with any of the other.
        of_hurdle, both = _draws_of(fitted.hurdle, kept)
        both[..., rows.counts > 0] += logliks
        logliks = both
        posterior |= {f"hurdle: {name}": draws for name, draws in of_hurdle.items()}

    groups = {
        "posterior": posterior,
        "log_likelihood": {"count": np.repeat(logliks, repeats, axis=-1)},
        "observed_data": {"count": np.repeat(rows.counts, repeats)},
    }
    dims = {"count": ["row"]}
    if arviz.__version__.startswith("0."):
        return arviz.from_dict(**groups, dims=dims)
    return arviz.from_dict(groups, dims=dims)


def _draws_of(part: Part, kept: int) -> tuple[dict[str, Floats], Floats]:
    """So many draws of each chain, and the log-likelihoods as (chains, draws, rows)."""
    chosen = np.linspace(0, part.posterior.log_shape.shape[1] - 1, kept).astype(int)
    thinning = part.sampled.intercepts.thinning if part.sampled.intercepts else 1
    draws = {name: each[:, thinning * chosen] for name, each in part.draws_by_name().items()}
    blocks = part.posterior.only(chosen).logliks(part.rows.counts, part.columns_of_merged())
    logliks = np.concatenate([block for _, block in blocks])[part.rows.position]
    return draws, np.moveaxis(logliks, 0, -1)


def _arviz() -> Any:
    try:
        import arviz
    except ImportError as error:
        raise WordfreqError("This needs ArviZ. Install it with: pip install arviz") from error
    return arviz
