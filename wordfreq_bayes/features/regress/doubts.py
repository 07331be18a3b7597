"""Where a regression's figures come from the prior or the sampler, and not from the data."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...counts import Floats
from ...report.numbers import listed, significant, some_of
from ...stats.regression.mode import RegressionMle
from ...stats.regression.posterior import Sampled
from .options import RegressOptions
from .records import Coefficient

# The prior is said to pull when it moves the mode this many standard errors from the MLE.
PULL = 1.0
# It is said to set a width when it gives over half of the precision.
NARROWED = 0.5**0.5


def no_mle(unbounded: list[str], singled_out: str, others_have_one: bool) -> str:
    return (
        f"No maximum-likelihood estimate exists: {some_of(unbounded)} can single out rows "
        f"{singled_out}, so the likelihood rises without end. The posterior exists, but there "
        f"it depends on --prior-sd.{' Any other coefficient keeps its MLE.' * others_have_one}"
    )


def of_the_prior(
    coefficients: Sequence[Coefficient], mode: Floats, mle: RegressionMle,
    settings: RegressOptions,
) -> Iterator[str]:  # fmt: skip
    pulled, narrowed = [], []
    for c, peak, best, se in zip(coefficients, mode, mle.coefficients, mle.se, strict=True):
        # The mode, not the mean: a skewed posterior is no sign of the prior.
        if abs(peak - best) > PULL * se:
            pulled.append(f"{c.name} from {significant(best)} to {significant(c.mean)}")
        if c.sd < NARROWED * se < np.inf:
            narrowed.append(f"{c.name} (SD {significant(c.sd, 2)}, against {significant(se, 2)})")
    said = [f"The prior pulls {some_of(pulled)}, well away from what the data say."] * bool(pulled)
    if narrowed:
        said.append(f"The prior, not the data, makes these intervals narrow: {some_of(narrowed)}.")
    if said:
        scale = "use --prior scaled, or " * (settings.prior == "paper")
        yield f"{' '.join(said)} Unless you mean that, {scale}raise --prior-sd."


def of_the_sampler(coefficients: Sequence[Coefficient], sampled: Sampled) -> Iterator[str]:
    if poor := [c for c in coefficients if c.faults(len(coefficients))]:
        worst = min(poor, key=lambda coefficient: coefficient.ess)
        others = f" and {len(poor) - 1} more" if poor[1:] else ""
        yield (
            f"The sampler has not converged for {worst.name}{others}: "
            f"{listed(worst.faults(len(coefficients)))}. Raise --iterations and --burn-in."
        )
    if sampled.divergences:
        yield (
            f"{sampled.divergences:,} of the sampler's {sampled.run.chains * sampled.run.kept:,} "
            "paths diverged, so it may have missed a steep edge of the posterior. A smaller "
            "--prior-sd makes that edge gentler."
        )
