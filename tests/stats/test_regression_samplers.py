import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.support import SIGMAS
from wordfreq_bayes import YuleSimon
from wordfreq_bayes.settings import RunLength
from wordfreq_bayes.stats.diagnostics import summarise
from wordfreq_bayes.stats.regression import hamiltonian, independence, within_gibbs
from wordfreq_bayes.stats.regression.mode import find_mode, unbounded_coefficients
from wordfreq_bayes.stats.regression.rows import Rows
from wordfreq_bayes.stats.regression.target import Target


def simulated(beta, n, rng):
    design = np.column_stack([np.ones(n), rng.random((n, len(beta) - 1))])
    return YuleSimon(np.exp(design @ beta)).sample(seed=rng), design


def grid_posterior(counts, design, prior_sd, axes):
    """Two coefficients by quadrature, on SciPy's pmf."""
    beta = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    # SciPy's pmf is good up to here, and past it a count of 1 is certain.
    rho = np.exp(np.clip(beta @ design.T, -700, 25))
    height = (
        stats.yulesimon.logpmf(counts, rho).sum(axis=1) - (beta**2).sum(axis=1) / 2 / prior_sd**2
    )
    weights = np.exp(height - height.max())
    mean = np.average(beta, axis=0, weights=weights)
    return mean, np.average((beta - mean) ** 2, axis=0, weights=weights)


def draws_of(method, target, run, rng):
    theta = method.sample(target, find_mode(target), run, rng)
    if method is hamiltonian:
        theta, _divergences = theta
    return theta @ target.to_beta.T


def assert_moments(draws, mean, variance):
    for values, centre, spread in zip(np.moveaxis(draws, -1, 0), mean, variance, strict=True):
        for summary, truth in (
            (summarise(values), centre),
            (summarise((values - centre) ** 2), spread),
        ):
            assert summary.mean == pytest.approx(truth, abs=SIGMAS * summary.mcse)


@given(st.integers(1, 15) | st.integers(1, 10**15), st.floats(-8, 12), st.floats(-8, 12))
def test_the_fast_likelihood_and_its_derivatives_match_mpmath(k, a, b):
    def loglik(log_rho):
        return log_rho + mpmath.log(mpmath.beta(k, mpmath.exp(log_rho) + 1))

    target = Target.of(Rows.merge(np.array([float(k)]), np.ones((1, 1))))
    theta = np.array([[a], [b]]) / target.to_beta
    with mpmath.workdps(50):
        change = loglik(a) - loglik(b)
        slope = mpmath.diff(loglik, a, 1)
        bend = mpmath.diff(loglik, a, 2)
    assert -np.diff(target.log_density(theta))[0] == pytest.approx(
        float(change), rel=1e-9, abs=1e-8
    )
    assert target.gradient(theta)[0, 0] * target.to_beta[0, 0] == pytest.approx(
        float(slope), rel=1e-7, abs=1e-8
    )
    assert target.precision(theta[0])[0, 0] == pytest.approx(float(-bend), rel=1e-6, abs=1e-7)


def test_merging_rows_loses_none():
    rng = np.random.default_rng(0)
    counts = rng.integers(1, 4, 500).astype(float)
    design = rng.integers(0, 3, (500, 2)).astype(float)
    rows = Rows.merge(counts, design)
    assert (len(rows.counts), rows.weights.sum()) == (27, 500)
    assert (rows.counts[rows.position] == counts).all()
    assert (rows.design[rows.position] == design).all()


@pytest.mark.parametrize(
    ("method", "run"),
    [
        (independence, RunLength(4, 5000, 100)),
        (hamiltonian, RunLength(4, 3000, 500)),
        (within_gibbs, RunLength(8, 8000, 1000)),
    ],
)
def test_each_method_has_the_quadrature_posterior(method, run):
    rng = np.random.default_rng(0)
    counts, design = simulated([-0.5, 2], 25, rng)
    target = Target.of(Rows.merge(counts, design), 1.5)
    draws = draws_of(method, target, run, rng)
    assert_moments(draws, *grid_posterior(counts, design, 1.5, [np.linspace(-8, 10, 200)] * 2))


@pytest.mark.parametrize("method", [independence, hamiltonian])
def test_a_posterior_with_a_wall_on_one_side(method):
    counts = np.array([1, 2, 1, 5, 3, 1, 1, 14, 2, 1] + [1] * 10, dtype=float)
    design = np.column_stack([np.ones(20), np.arange(20) >= 10])
    target = Target.of(Rows.merge(counts, design), 100)
    rng = np.random.default_rng(0)
    draws = draws_of(method, target, RunLength(8, 2500, 1000), rng)
    axes = np.linspace(-3, 3, 61), np.arange(-6, 600, 0.25)
    assert_moments(draws, *grid_posterior(counts, design, 100, axes))


@pytest.mark.parametrize(
    ("counts", "x", "unbounded"),
    [
        ([1, 2, 1, 1], [0, 0, 1, 1], [1]),
        ([1, 1, 1, 1], [0, 1, 2, 3], [0, 1]),
        ([2, 1, 1, 1], [5, 6, 7, 8], [0, 1]),
        ([1, 2, 1, 1], [5, 6, 7, 8], []),
        ([3, 2, 1, 1], [5, 6, 7, 8], []),
    ],
)
def test_whether_an_mle_exists(counts, x, unbounded):
    rows = Rows.merge(np.array(counts, dtype=float), np.column_stack([np.ones(4), x]))
    assert unbounded_coefficients(rows) == unbounded
