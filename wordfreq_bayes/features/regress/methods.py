"""How a regression was fitted: in a line, and in a paragraph to paste into a paper."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ... import __version__
from ...stats.regression.likelihoods import MODELS
from .fit import full_prior_sd, shape_prior_sd
from .options import NEGATIVE_BINOMIAL, WARING, YULE_SIMON

if TYPE_CHECKING:
    from .result import Regression, Sampling

METHODS = {
    "independence": "independence Metropolis–Hastings",
    "hamiltonian": "Hamiltonian Monte Carlo",
    "levels": "Metropolis–Hastings, level by level",
    "paper": "the paper's Metropolis within Gibbs",
}
TITLES = {
    YULE_SIMON: "Yule–Simon regression",
    WARING: "Waring regression",
    NEGATIVE_BINOMIAL: "Negative binomial regression",
}
MODELS_IN_FULL = {
    YULE_SIMON: "the Yule–Simon regression {}, in which log ρ is a sum of the terms, after Leisen, "
    "Rossini and Villa (2016)",
    WARING: "the Waring regression {}, in which log ρ is a sum of the terms and c is the same for "
    "all rows",
    NEGATIVE_BINOMIAL: "the negative binomial regression {}, in which log μ is a sum of the terms, "
    "and before any cut the mean is μ and the variance μ + μ² / size",
}


def rows_fitted(result: Regression) -> str:
    settings = result.settings
    rows = f"{result.rows:,} rows"
    if settings.cut == "min-count":
        rows += f" with a count of {settings.min_count:,} or more"
    if result.hurdle:
        rows += f" with a count above 0, of {result.hurdle.rows:,}"
    clauses = [rows]
    if result.rows_left_out:
        clauses.append(f"{result.rows_left_out:,} left out")
    if settings.weights:
        clauses.append(f"weighted by {settings.weights}")
    if settings.zeros == "shift":
        clauses.append("fitted as the count plus 1")
    if result.model == NEGATIVE_BINOMIAL:
        clauses.append(_cut(settings))
    return "; ".join(clauses)


def _cut(settings: Sampling) -> str:
    if settings.cut is None:
        return "not cut at zero"
    cut = f"cut below {settings.min_count:,}"
    if settings.cut == "words":
        return f"{cut}, as every word occurs"
    if settings.cut == "no-zeros":
        return f"{cut}, as no count is 0"
    return cut


def method(settings: Sampling) -> str:
    run = settings.run
    clauses = [f"{run.chains} × {run.iterations:,} iterations", f"burn-in {run.burn_in:,}"]
    if settings.divergences is not None:
        clauses.append(f"{settings.divergences:,} divergences")
    prior = f"prior N(0, {full_prior_sd(settings.prior, settings.prior_sd):g}²)"
    if settings.prior == "scaled":
        prior += " on standardised columns"
    return f"Sampled by {METHODS[settings.method]}: {', '.join(clauses)}, {prior}."


def paragraph(result: Regression) -> str:
    source = result.source
    settings = result.settings
    run = settings.run
    sentences = [
        f"We analysed {source.get('title', source['name'])} ({rows_fitted(result)}) with "
        f"wordfreq-bayes {__version__}, which read it as {source['read_as']}.",
        f"We fitted {MODELS_IN_FULL[result.model].format(result.formula)}.",
    ]
    if result.hurdle:
        sentences.append(
            "Whether a count is above 0 was fitted by a logistic regression on the same terms."
        )
    sentences.append(_prior(settings))
    if shape := MODELS[result.model].shape_name:
        sd = shape_prior_sd(result.model, settings.prior_sd)
        sentences.append(f"The log of {shape} had the prior N(0, {sd:g}²).")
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
    if result.rejected:
        sentences.append("The checks rejected the model.")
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
