"""A paragraph of methods, ready to paste into a paper."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ... import __version__
from .fit import full_prior_sd
from .wording import METHODS, rows_fitted

if TYPE_CHECKING:
    from .result import Regression, Sampling


def paragraph(result: Regression) -> str:
    source = result.source
    settings = result.settings
    run = settings.run
    sentences = [
        f"We analysed {source.get('title', source['name'])} ({rows_fitted(result)}) with "
        f"wordfreq-bayes {__version__}, which read it as {source['read_as']}.",
        f"We fitted the Yule–Simon regression {result.formula}, in which log ρ is a sum of the "
        "terms, after Leisen, Rossini and Villa (2016).",
    ]
    if result.hurdle:
        sentences.append(
            "Whether a count is above 0 was fitted by a logistic regression on the same terms."
        )
    sentences.append(_prior(settings))
    if result.spread:
        sentences.append(
            f"Each {result.spread.name} had a normal random intercept, whose SD had a half-normal "
            "prior of the same scale."
        )
    sentences.append(
        f"The posterior was sampled by {METHODS[settings.method]} ({run.chains} × "
        f"{run.iterations:,} iterations, burn-in {run.burn_in:,}, seed {settings.seed}), and "
        "intervals are central 95% credible intervals."
    )
    sentences.append("The fit was checked against counts simulated from the posterior.")
    if result.comparison:
        sentences.append(
            f"The formula was compared with {result.comparison.models[1].formula} by "
            "Pareto-smoothed leave-one-out cross-validation."
        )
    return " ".join(sentences)


def _prior(settings: Sampling) -> str:
    prior = f"N(0, {full_prior_sd(settings.prior, settings.prior_sd):g}²)"
    if settings.prior == "scaled":
        return f"Each coefficient of the centred, standardised columns had the prior {prior}."
    return f"Each coefficient had the prior {prior}."
