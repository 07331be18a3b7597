"""One harness for every sampler, including a wrong one that must fail it."""

import numpy as np
import pytest
from scipy import stats

from tests.support import SIGMAS
from wordfreq_bayes import Spectrum, YuleSimon
from wordfreq_bayes.features.analyze.cautions import sampler_warnings
from wordfreq_bayes.settings import Prior
from wordfreq_bayes.stats.diagnostics import summarise
from wordfreq_bayes.stats.models.yule_simon import gibbs
from wordfreq_bayes.stats.models.yule_simon.fit import exact_posterior

CASES = [(rho, n, 1) for rho in (0.1, 1, 10) for n in (8, 1000)] + [(0.7, 300, 5)]


def off_by_one(spectrum, prior, min_count, rho, rng):
    """Beta(ρ + 2, k) where the paper has Beta(ρ + 1, k)."""
    k = np.repeat(spectrum.counts, spectrum.sizes.astype(int)) - min_count + 1
    while True:
        total = -np.log(rng.beta(rho[:, None] + min_count + 1, k)).sum(axis=1)
        rho = rng.gamma(prior.shape + len(k), 1 / (prior.rate + total))
        yield rho[None]


def run(sampler, rho, n, least):
    rng = np.random.default_rng(n)
    spectrum = Spectrum.from_counts(YuleSimon(rho, least).sample(n, rng))
    draws = gibbs.run_chains(
        sampler, spectrum, Prior(), rng, chains=4, iterations=4000, min_count=least
    )
    return draws[:, 300:], exact_posterior(spectrum, Prior(), least)


def worst_error(draws, exact):
    """In Monte Carlo standard errors, over the mean, the variance and three quantiles."""
    pairs = [(draws, exact.mean), ((draws - exact.mean) ** 2, exact.sd**2)]
    pairs += [(1.0 * (draws < exact.quantile(p)), p) for p in (0.05, 0.5, 0.95)]
    summaries = [(summarise(values), truth) for values, truth in pairs if np.ptp(values)]
    return max(abs(summary.mean - truth) / summary.mcse for summary, truth in summaries)


@pytest.mark.parametrize(("rho", "n", "least"), CASES)
@pytest.mark.parametrize("sampler", [gibbs.grouped, gibbs.literal])
def test_a_sampler_has_the_exact_posterior(sampler, rho, n, least):
    assert worst_error(*run(sampler, rho, n, least)) < SIGMAS


@pytest.mark.parametrize(("rho", "n", "least"), [(1, 8, 1), (0.1, 1000, 1), (10, 1000, 1)])
def test_a_wrong_sampler_fails_and_users_would_be_told(rho, n, least):
    draws, exact = run(off_by_one, rho, n, least)
    assert worst_error(draws, exact) > SIGMAS
    assert any("disagree by more" in w for w in sampler_warnings(summarise(draws), exact))


def test_the_grouped_form_is_right_for_a_hundred_thousand_words():
    assert worst_error(*run(gibbs.grouped, 0.9, 100_000, 1)) < SIGMAS


def test_both_forms_take_the_same_step(monkeypatch):
    """The same chain, not just the same posterior: one step from far away has one law."""
    monkeypatch.setattr(gibbs, "MOST_BLOCK_ITERATIONS", 1)
    spectrum = Spectrum.from_counts(YuleSimon(0.6).sample(200, 1))
    start = np.full(100, 7.0)
    steps = [
        np.concatenate(
            [
                next(form(spectrum, Prior(), 1, start, np.random.default_rng(seed)))[0]
                for seed in seeds
            ]
        )
        for form, seeds in ((gibbs.grouped, range(30)), (gibbs.literal, range(30, 60)))
    ]
    assert stats.ks_2samp(*steps).pvalue > 1e-4


@pytest.mark.parametrize("sampler", [gibbs.grouped, gibbs.literal])
def test_a_samplers_ranks_are_uniform_on_data_from_the_prior(monkeypatch, sampler):
    monkeypatch.setattr(gibbs, "MOST_BLOCK_ITERATIONS", 20)  # draw little that is never used
    rng = np.random.default_rng(2)
    prior = Prior(3, 2)
    ranks = []
    for rho in rng.gamma(prior.shape, 1 / prior.rate, 300):
        spectrum = Spectrum.from_counts(YuleSimon(rho).sample(20, rng))
        ends = gibbs.run_chains(sampler, spectrum, prior, rng, chains=9, iterations=60)[:, -1]
        ranks.append(np.sum(ends < rho))
    assert stats.chisquare(np.bincount(ranks, minlength=10)).pvalue > 1e-4
