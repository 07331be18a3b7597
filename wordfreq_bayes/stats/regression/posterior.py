"""Sampling the coefficients: the fast method where it mixes, and gradients where it does not."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field

import numpy as np

from ...counts import Floats
from ...settings import RunLength
from ..diagnostics import FEWEST_EFFECTIVE_DRAWS, RHAT_LIMIT, ChainSummary, summarise
from . import hamiltonian, independence, within_gibbs
from .mode import find_mode
from .target import Rows, Target

Progress = Callable[[str, int], AbstractContextManager[Callable[[int], object]]]

_METHODS: dict[str, Callable[..., Floats | None]] = {
    "independence": independence.sample,
    "hamiltonian": hamiltonian.sample,
    "paper": within_gibbs.sample,
}


@dataclass(frozen=True)
class Sampled:
    method: str
    run: RunLength
    mode: Floats
    summaries: tuple[ChainSummary, ...]
    draws: Floats = field(repr=False)  # (chains, draws, coefficients)


def sample_posterior(
    rows: Rows,
    prior_sd: float,
    sampler: str,
    run: RunLength,
    rng: np.random.Generator,
    may_extend: bool = False,
    progress: Progress = lambda label, total: nullcontext(lambda _: None),
) -> Sampled:
    """With ``may_extend``, a run that has not converged is followed by a stronger one."""
    target = Target.of(rows, prior_sd)
    laplace = find_mode(target)
    for method, length in _plan(sampler, run, may_extend):
        with progress(f"Sampling ({method})", length.chains * length.iterations) as advance:
            theta = _METHODS[method](target, laplace, length, rng, advance)
        if theta is None:
            continue
        draws = theta @ target.to_beta.T
        summaries = tuple(summarise(coefficient) for coefficient in np.moveaxis(draws, -1, 0))
        sampled = Sampled(method, length, target.to_beta @ laplace.mode, summaries, draws)
        converged = all(s.rhat < RHAT_LIMIT and s.ess >= FEWEST_EFFECTIVE_DRAWS for s in summaries)
        if converged or not may_extend:
            break
    return sampled


def _plan(sampler: str, run: RunLength, may_extend: bool) -> list[tuple[str, RunLength]]:
    if sampler == "paper":
        return [("paper", run)]
    warm_up = max(run.burn_in, hamiltonian.WARM_UP)
    # A gradient-based draw costs more and is worth more, so fewer are tried first.
    lengths = [min(run.kept, 2000), 4 * min(run.kept, 2000)] if may_extend else [run.kept]
    fallbacks = [("hamiltonian", RunLength(run.chains, warm_up + n, warm_up)) for n in lengths]
    return [("independence", run), *fallbacks]
