import numpy as np
import pytest
from scipy import signal, stats

from wordfreq_bayes.stats.diagnostics import (
    geweke,
    leave_one_out,
    progressive_means,
    shrink_factors,
    summarise,
)

# Park and Miller's generator, which R can repeat exactly.
UNIFORMS = np.array([pow(16807, i, 2**31 - 1) for i in range(1, 2001)]) / (2**31 - 1)
SERIES = signal.lfilter([1], [1, -0.7], UNIFORMS - 0.5)


def test_geweke_matches_coda():
    chains = [SERIES, SERIES[:777], SERIES[:150], SERIES + np.arange(1, 2001) / 2000]
    # From geweke.diag, coda 0.19.
    from_r = [-0.250693453489, 0.882516445604, -1.06601654223, -8.26945367474]
    assert [geweke(chain) for chain in chains] == pytest.approx(from_r, rel=1e-8)


def test_leave_one_out_matches_r():
    loglik = stats.norm.logpdf([[0], [1], [2.5]], stats.norm.ppf(UNIFORMS) / 2)
    density, pareto_k = leave_one_out(loglik.reshape(3, 2, 1000))
    # From loo 2.5, which also finds the last row's estimate unreliable.
    assert density[:2] == pytest.approx([-1.07443763735, -1.76616659397], abs=1e-3)
    assert (pareto_k > 0.7).tolist() == [False, False, True]


def test_the_effective_size_of_an_autoregression_is_as_theory_says():
    draws = signal.lfilter([1], [1, -0.7], np.random.default_rng(0).standard_normal((4, 20_000)))
    summary = summarise(draws)
    assert summary.ess == pytest.approx(80_000 * 0.3 / 1.7, rel=0.1)
    assert summary.mcse == pytest.approx(1 / 0.3 / np.sqrt(80_000), rel=0.1)
    assert summary.faults() == []


def test_each_kind_of_poor_convergence_is_named():
    noise = np.random.default_rng(0).standard_normal((3, 1000))
    apart = noise + np.array([[0], [0], [1]])
    assert "chains disagree" in summarise(apart).faults()[0]
    assert shrink_factors(apart)[1][-1] == pytest.approx(np.sqrt(1 + 1 / 3), abs=0.05)
    assert "worth only" in summarise(noise[:, :100]).faults()[-1]
    assert "drifting" in summarise(noise + (np.arange(1000) < 100)).faults()[-1]


def test_progressive_means():
    assert progressive_means(np.array([[1.0, 3, 8]])).tolist() == [[1, 2, 4]]
