"""A paragraph of methods, ready to paste into a paper."""

from ... import __version__
from ...report.numbers import decimals_for, listed, number, span
from ..common.facts import prior_in_words
from ..common.wording import size
from . import standing_wording
from .fit_wording import p_relation
from .result import AnalysisRecord, model_of

NOVELS = "the European Literary Text Collection (COST Action CA16204)"


def paragraph(result: AnalysisRecord) -> str:
    source = result.source
    settings = result.settings
    run = settings.run
    exact = result.exact
    places = decimals_for(exact.sd)
    priors = prior_in_words(settings.prior) + model_of(result).phrases.other_priors
    sentences = [
        f"We analysed {source['title']} "
        f"({size(result.spectrum, source['items'], settings.min_count)}) with wordfreq-bayes "
        f"{__version__}, which read it as {source['read_as']}.",
        f"We fitted the {result.distribution.label} distribution, after Leisen, Rossini and Villa "
        f"(2016), under the prior {priors}.",
        f"The posterior was computed by quadrature, and checked against {run.chains} × "
        f"{run.iterations:,} iterations of MCMC (burn-in {run.burn_in:,}, seed {settings.seed}).",
        f"Given the model, the posterior mean of ρ was {number(exact.mean, places)} (95% credible "
        f"interval {span(exact.interval, places)}).",
    ]
    fit = result.fit
    if fit and fit.p_value is not None:
        sentences.append(
            f"The Kolmogorov–Smirnov distance from the fitted model was {number(fit.ks)}, with "
            f"p {p_relation(fit)} {fit.p_value:.3f} from "
            f"{fit.replicates} refitted simulations."
        )
    if standing := result.standing:
        places_among = [
            f"{rank.above} by {standing_wording.label(measure, standing)}"
            for measure, rank in standing.measures.items()
        ]
        sentences.append(
            f"Of {standing.novels} English novels of {NOVELS}, the text ranked above "
            f"{listed(places_among)}. Figures at a length are averages over continuous windows."
        )
    return " ".join(sentences)
