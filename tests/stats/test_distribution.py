import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.support import SIGMAS
from wordfreq_bayes import WordfreqError, YuleSimon

RHOS = [0.05, 0.1, 0.8, 1, 5, 37.5, 1000]
COUNTS = [1, 2, 7, 170, 10**4, 10**6, 10**8, 10**9, 10**12, 10**15]


@pytest.mark.parametrize("rho", RHOS)
def test_pmf_and_survival_match_mpmath(rho):
    with mpmath.workdps(60):
        betas = [mpmath.beta(k, mpmath.mpf(rho) + 1) for k in COUNTS]
        logpmf = [float(mpmath.log(rho * beta)) for beta in betas]
        logsf = [float(mpmath.log(k * beta)) for k, beta in zip(COUNTS, betas, strict=True)]
    assert YuleSimon(rho).logpmf(COUNTS) == pytest.approx(logpmf, rel=1e-9, abs=1e-11)
    assert YuleSimon(rho).logsf(COUNTS) == pytest.approx(logsf, rel=1e-9)


def test_nothing_lies_outside_the_whole_numbers_from_the_least_count():
    assert YuleSimon(1, min_count=3).pmf([-1, 0, 2, 3.5]).tolist() == [0, 0, 0, 0]
    assert YuleSimon(1, min_count=3).sf([-1, 2, 2.5]).tolist() == [1, 1, 1]


@given(st.floats(0.3, 30), st.integers(1, 50))
def test_a_cut_distribution_is_the_whole_one_conditioned(rho, least):
    k = np.arange(least, least + 20)
    expected = stats.yulesimon.pmf(k, rho) / stats.yulesimon.sf(least - 1, rho)
    assert YuleSimon(rho, least).pmf(k) == pytest.approx(expected, rel=1e-8)


@given(st.floats(0.05, 1000), st.floats(0.001, 0.999))
def test_a_quantile_is_the_least_count_that_reaches_it(rho, p):
    model = YuleSimon(rho)
    k = model.quantile(p)
    assert model.sf(k) <= (1 - p) * (1 + 1e-9)
    assert model.sf(k - 1) > (1 - p) * (1 - 1e-9)


@pytest.mark.parametrize("rho", [0.7, 1, 2.5])
def test_the_methods_that_are_spelt_as_in_scipy(rho):
    ours = YuleSimon(rho)
    theirs = stats.yulesimon(rho)
    assert ours.ppf([0.3, 0.6, 0.95]).tolist() == theirs.ppf([0.3, 0.6, 0.95]).tolist()
    with np.errstate(all="ignore"):  # SciPy works out every moment
        assert ours.mean() == pytest.approx(theirs.mean())
    assert ours.rvs(size=(2, 3), random_state=4).tolist() == ours.sample((2, 3), seed=4).tolist()
    old_style = [ours.rvs(9, random_state=np.random.RandomState(0)).tolist() for _ in range(2)]
    assert old_style[0] == old_style[1]


def test_quantiles_at_exact_ties_and_at_the_ends():
    assert YuleSimon(1).quantile([0, 0.5, 0.75, 0.9, 0.99, 1]).tolist() == [1, 1, 3, 9, 99, np.inf]


@pytest.mark.parametrize("least", [1, 40])
@pytest.mark.parametrize("rho", RHOS)
def test_draws_have_the_right_tail(rho, least):
    model = YuleSimon(rho, least)
    size = 200_000
    draws = model.sample(size, seed=1)
    assert draws.min() >= least
    assert (draws == np.floor(draws)).all()
    for k in (least, least + 3, 1000, 1e9, 1e15, 1e30):
        low, high = stats.binom.interval(1 - 2 * stats.norm.sf(SIGMAS), size, model.sf(k))
        assert low <= np.sum(draws > k) <= high


@pytest.mark.parametrize("rho", [0, -1, np.nan, np.inf])
def test_a_bad_rho_is_refused(rho):
    with pytest.raises(WordfreqError, match="above 0"):
        YuleSimon(rho)
