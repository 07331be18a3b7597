"""A paragraph of methods for each part of the reproduction, ready to paste into a paper."""

from collections.abc import Sequence

from ... import __version__
from ...settings import Prior, RunLength
from ..analyze.task import Analysis
from ..common.facts import prior_in_words
from .result import Study

_RHO_PRIOR = prior_in_words(Prior())
_BETA_PRIOR = "β ~ N(0, I)"


def table1(study: Study) -> str:
    return (
        f"{_opening('Table 1')} Samples were drawn from the Yule–Simon distribution, and fitted "
        f"under the prior {_RHO_PRIOR}. {_two_ways(study, 'Gibbs sampler')} On those, the "
        "posterior was computed by quadrature, and the MLE by fixed-point iteration."
    )


def table2(study: Study) -> str:
    return (
        f"{_opening('Table 2')} Counts were drawn from the Yule–Simon distribution with "
        "ρ = exp(β₀ + β₁x) and x uniform on (0, 1), and fitted under the prior "
        f"{_BETA_PRIOR}. {_two_ways(study, 'Metropolis within Gibbs')} On those, the posterior was "
        "sampled by independence Metropolis–Hastings, or else by Hamiltonian Monte Carlo."
    )


def table3(analyses: Sequence[Analysis]) -> str:
    first = analyses[0]
    run = first.settings.run
    return (
        f"{_opening('Table 3')} The story of each novel, in a pinned Project Gutenberg edition, "
        f"was counted with the tokeniser '{first.source['tokenizer']}'. The Yule–Simon "
        f"distribution was fitted under the prior {_RHO_PRIOR}. The posterior was computed by "
        f"quadrature, and checked against {run.chains} × {run.iterations:,} iterations of the "
        f"Gibbs sampler (burn-in {run.burn_in:,}, seed {first.settings.seed}). The MLE was found "
        "by fixed-point iteration."
    )


def figures(run: RunLength, seed: int) -> str:
    novels = RunLength()
    return (
        f"{_opening('Figures 1 to 4')} Each sample of Figures 1 to 3 was simulated afresh (seed "
        f"{seed}), and fitted by one chain of the paper's sampler ({run.iterations:,} iterations, "
        f"burn-in {run.burn_in:,}). The novels of Figure 4 were fitted by {novels.chains} × "
        f"{novels.iterations:,} iterations of the Gibbs sampler (burn-in {novels.burn_in:,}). The "
        f"priors were {_RHO_PRIOR} and, for the regressions, {_BETA_PRIOR}."
    )


def _opening(part: str) -> str:
    return (
        f"We recomputed {part} of Leisen, Rossini and Villa (2016) with wordfreq-bayes "
        f"{__version__}."
    )


def _two_ways(study: Study, sampler: str) -> str:
    run = study.run
    return (
        f"In each cell, the paper's {sampler} was run {run.chains} times on one sample "
        f"({run.iterations:,} iterations, burn-in {run.burn_in:,}, seed {study.seed}). Bias, mean "
        f"squared error and coverage were measured over {study.cells[0].bayes.samples:,} fresh "
        "samples."
    )
