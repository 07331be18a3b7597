"""Each regression's likelihood against mpmath and SciPy, and its posterior against quadrature."""

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from tests.support import SIGMAS
from wordfreq_bayes.settings import RunLength
from wordfreq_bayes.stats.diagnostics import summarise
from wordfreq_bayes.stats.regression import along, hamiltonian, independence
from wordfreq_bayes.stats.regression.likelihoods import NegativeBinomial, Waring, YuleSimon
from wordfreq_bayes.stats.regression.marginal import marginal_loglik
from wordfreq_bayes.stats.regression.mode import maximum_likelihood
from wordfreq_bayes.stats.regression.posterior import sample_posterior
from wordfreq_bayes.stats.regression.rows import Rows
from wordfreq_bayes.stats.regression.target import Target

with_a_shape = pytest.mark.parametrize("model", [Waring, NegativeBinomial])
at_each_cut = pytest.mark.parametrize("least", [0, 1, 4])


def uncut(model, least, linear, log_shape):
    """SciPy's distribution, before it is cut."""
    scale = np.exp(linear)
    shape = np.exp(log_shape)
    if model is NegativeBinomial:
        return stats.nbinom(shape, shape / (shape + scale))
    return stats.betanbinom(1, scale, shape, loc=min(least, 1))


def reaching(distribution, least):
    return 1 - sum(distribution.pmf(k) for k in range(least))


def exact_logpmf(model, least, k, linear, log_shape):
    scale = mpmath.exp(linear)
    shape = mpmath.exp(log_shape)

    def chance(k):
        if model is NegativeBinomial:
            q = scale / (scale + shape)
            return mpmath.binomial(k + shape - 1, k) * q**k * (1 - q) ** shape
        failures = k - min(least, 1)
        return mpmath.beta(scale + 1, shape + failures) / mpmath.beta(scale, shape)

    lowest = 0 if model is NegativeBinomial else min(least, 1)
    return mpmath.log(chance(k) / (1 - sum(chance(below) for below in range(lowest, least))))


@with_a_shape
@given(
    least=st.sampled_from([0, 1, 4]),
    above=st.integers(0, 15) | st.integers(0, 10**6),
    linear=st.floats(-5, 8),
    log_shape=st.floats(-4, 6),
)
def test_the_likelihood_and_its_derivatives_match_mpmath(model, least, above, linear, log_shape):
    k = least + above
    rows = Rows.merge(np.array([float(k)]), np.ones((1, 1)), likelihood=model(least))
    target = Target.of(rows)
    theta = np.linalg.solve(target.to_beta, [linear, log_shape])
    to_theta = np.linalg.inv(target.to_beta)

    def exact(a, b):
        return exact_logpmf(model, least, k, a, b)

    with mpmath.workdps(60):
        at = (linear, log_shape)
        value = float(exact(*at))
        rise = float(exact(*at) - exact(0, 0))
        slopes = [float(mpmath.diff(exact, at, order)) for order in ((1, 0), (0, 1))]
        bends = [-float(mpmath.diff(exact, at, order)) for order in ((2, 0), (1, 1), (0, 2))]
    size = 1 + abs(value) + above / 1000
    assert rows.logpmf(np.array([[linear]]), log_shape) == pytest.approx(value, abs=1e-8 * size)
    heights = target.log_density(np.array([[0, 0], theta]))
    assert np.diff(heights) == pytest.approx(rise, abs=1e-8 * size)
    assert target.gradient(theta[None])[0] @ to_theta == pytest.approx(slopes, abs=1e-5 * size)
    precision = to_theta.T @ target.precision(theta) @ to_theta
    assert precision[np.triu_indices(2)] == pytest.approx(bends, abs=1e-4 * size)


@with_a_shape
@at_each_cut
def test_survival_mean_and_draws_match_scipy(model, least):
    likelihood = model(least)
    linear = np.array([1.3])
    theirs = uncut(model, least, 1.3, 0.7)
    k = np.arange(least, 200_000.0)
    chances = theirs.pmf(k) / reaching(theirs, least)
    survival = 1 - np.cumsum(chances[:12])
    assert likelihood.sf(k[:12], linear, 0.7) == pytest.approx(survival, abs=1e-10)
    assert likelihood.sf(least - 1, linear, 0.7) == 1
    assert likelihood.mean(linear, 0.7) == pytest.approx(chances @ k, rel=1e-6)

    draws = likelihood.sample(np.full(50_000, 1.3), 0.7, np.random.default_rng(0))
    observed = np.bincount(np.minimum(draws - least, 12).astype(int))
    assert stats.chisquare(observed, 50_000 * np.append(chances[:12], survival[-1])).pvalue > 1e-4


@at_each_cut
def test_waring_at_c_equal_to_1_is_yule_simon(least):
    k = np.array([[900.0], [14], [5], [least]])
    linear = np.array([[-1.0, 0.5, 3]]).repeat(4, axis=0)
    shift = int(least == 0)
    model = stats.yulesimon(np.exp(linear))
    expected = model.logpmf(k + shift) - model.logsf(least + shift - 1)
    assert Waring(least).logpmf(k, linear, 0.0) == pytest.approx(expected)
    assert YuleSimon(least).logpmf(k, linear, 0.0) == pytest.approx(expected)


@with_a_shape
@pytest.mark.parametrize("least", [0, 1])
@pytest.mark.parametrize("by_gradients", [False, True])
def test_each_sampler_has_the_quadrature_posterior(model, least, by_gradients, monkeypatch):
    monkeypatch.setattr(hamiltonian, "WARM_UP", 400)
    if by_gradients:
        monkeypatch.setattr(independence, "sample", lambda *_: None)
    rng = np.random.default_rng(0)
    k = model(least).sample(np.full(40, 1.0), 0.5, rng)
    rows = Rows.merge(k, np.ones((40, 1)), likelihood=model(least))
    sampled = sample_posterior(rows, 2, "auto", RunLength(4, 1200, 100), rng, shape_sd=1.5)

    grid = np.meshgrid(np.linspace(-6, 8, 141), np.linspace(-6, 8, 141))
    theirs = uncut(model, least, *grid)
    heights = theirs.logpmf(k[:, None, None]).sum(axis=0) - 40 * np.log(reaching(theirs, least))
    heights += stats.norm.logpdf(grid[0], 0, 2) + stats.norm.logpdf(grid[1], 0, 1.5)
    weights = np.exp(heights - heights.max())
    for draws, values in zip(np.moveaxis(sampled.draws, -1, 0), grid, strict=True):
        for power in (1, 2):
            summary = summarise(draws**power)
            expected = np.average(values**power, weights=weights)
            assert summary.mean == pytest.approx(expected, abs=SIGMAS * summary.mcse)


@with_a_shape
def test_the_posterior_is_calibrated_on_data_from_the_prior(model):
    rng = np.random.default_rng(0)
    ranks = []
    for truth in rng.standard_normal((120, 3)):
        design = np.column_stack([np.ones(40), rng.random(40)])
        k = model(0).sample(design @ truth[:2], truth[2], rng)
        rows = Rows.merge(k, design, likelihood=model(0))
        draws = sample_posterior(rows, 1, "auto", RunLength(2, 400, 100), rng, shape_sd=1).draws
        ranks.append((draws < truth).mean(axis=(0, 1)))
    for own in np.transpose(ranks):
        assert stats.kstest(own, "uniform").pvalue > 1e-4


@pytest.mark.parametrize(("model", "log_shape"), [(YuleSimon, 0), (NegativeBinomial, -1)])
def test_skewed_scores_in_small_bins_are_not_taken_for_a_trend(model, log_shape):
    rng = np.random.default_rng(0)
    weights = np.ones(300)
    alarms = []
    for _ in range(200):
        x = rng.standard_normal(300)
        k = model(0).sample(1 + x / 2, log_shape, rng)
        rows = Rows.merge(k, np.column_stack([weights, x]), likelihood=model(0))
        mle = maximum_likelihood(rows).coefficients
        at_fit = along.AtFit.of(rows, rows.design @ mle[:2], mle[-1] * rows.has_shape)
        alarms.append(max(along.steps_p_values(rows, at_fit, along.bins_of(x, weights), weights)))
    assert np.mean(np.less(alarms, 0.05)) < 0.05 + SIGMAS * np.sqrt(0.0475 / 200)


@with_a_shape
def test_the_marginal_likelihood_matches_quadrature(model):
    rng = np.random.default_rng(0)
    groups = np.repeat([0, 1, 2], [1, 6, 60])
    x = rng.random(67)
    k = model(0).sample(1 + x + np.array([-1, 0, 1.5])[groups], 0.5, rng)
    design = np.column_stack([np.ones(67), x])
    rows = Rows.merge(k, design, likelihood=model(0), groups=groups + 1.0)

    u = np.linspace(-8, 8, 1601)
    logliks = uncut(model, 0, 1 + x[:, None] + u, 0.5).logpmf(k[:, None])
    integrands = [np.exp(logliks[groups == g].sum(axis=0)) for g in range(3)]
    expected = np.log(integrate.trapezoid(integrands * stats.norm.pdf(u, 0, 0.9), u)).sum()
    assert marginal_loglik(rows, np.array([1, 1, 0.5]), 0.9) == pytest.approx(expected, abs=1e-4)
