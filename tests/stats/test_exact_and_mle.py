import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from tests.support import SIGMAS
from wordfreq_bayes import Spectrum, YuleSimon, limits
from wordfreq_bayes.settings import Prior
from wordfreq_bayes.stats.models.yule_simon.fit import exact_posterior, fixed_point_mle
from wordfreq_bayes.stats.models.yule_simon.likelihood import log_likelihood, newton_peak

count_lists = st.lists(st.integers(1, 5) | st.integers(1, 10**15), min_size=1, max_size=40)


@pytest.mark.parametrize(
    ("counts", "prior", "least"),
    [
        ([1], Prior(), 1),
        ([1, 1, 1, 2, 5], Prior(), 1),
        ([1] * 30, Prior(), 1),
        ([1, 1, 2], Prior(1, 1e-4), 1),
        ([10**15], Prior(), 1),
        ([3, 3, 4, 9, 200], Prior(2, 3), 3),
    ],
)
def test_quadrature_matches_mpmath(counts, prior, least):
    def density(log_rho):
        rho = mpmath.exp(log_rho)
        scale = mpmath.beta(least, rho)
        terms = [(mpmath.beta(k, rho + 1) / scale) ** counts.count(k) for k in set(counts)]
        gamma = (prior.rate * rho) ** prior.shape * mpmath.exp(-prior.rate * rho)
        return mpmath.fprod(terms) * gamma / mpmath.gamma(prior.shape)

    def integral(power, top=16.0):
        knots = [knot for knot in (-40, -10, -4, -2, 0, 2, 4, 6, 9, 12) if knot < top]
        with mpmath.workdps(35):
            scale = density(mpmath.log(posterior.median))
            area = mpmath.quad(
                lambda u: mpmath.exp(power * u) * density(u) / scale,
                [*knots, top],
                method="gauss-legendre",
                maxdegree=4,
            )
            return float(area * scale)

    posterior = exact_posterior(Spectrum.from_counts(counts), prior, least)
    total = integral(0)
    mean = integral(1) / integral(0)
    assert posterior.log_marginal_likelihood == pytest.approx(np.log(total), abs=1e-7)
    assert posterior.mean == pytest.approx(mean, rel=1e-7)
    assert posterior.sd == pytest.approx(np.sqrt(integral(2) / total - mean**2), rel=1e-6)
    shares = [
        integral(0, np.log(point)) / total for point in (*posterior.interval, posterior.median)
    ]
    assert shares == pytest.approx([0.025, 0.975, 0.5], abs=1e-5)


def test_intervals_are_calibrated_on_data_from_the_prior():
    rng = np.random.default_rng(0)
    prior = Prior()
    ranks = []
    for rho in rng.gamma(prior.shape, 1 / prior.rate, 1500):
        counts = YuleSimon(rho).sample(rng.choice([3, 30, 300]), rng)
        # Leaving out a sample for what it holds, and not for its ρ, keeps calibration intact.
        if counts.max() <= limits.COUNT:
            ranks.append(
                exact_posterior(Spectrum.from_counts(counts), prior).probability_below(rho)
            )
    covered = np.mean(np.abs(np.array(ranks) - 0.5) < 0.475)
    assert covered == pytest.approx(0.95, abs=SIGMAS * np.sqrt(0.95 * 0.05 / len(ranks)))
    assert stats.kstest(ranks, "uniform").pvalue > 1e-4


@given(count_lists, st.floats(1e-3, 1e3), st.floats(1e-6, 1e3))
def test_any_counts_and_prior_give_an_ordered_posterior(counts, shape, rate):
    posterior = exact_posterior(Spectrum.from_counts(counts), Prior(shape, rate))
    assert 0 < posterior.interval[0] < posterior.median < posterior.interval[1] < np.inf
    assert abs(posterior.mean - posterior.median) <= posterior.sd


@given(count_lists)
def test_the_mle_is_the_peak_of_the_likelihood_if_there_is_one(counts):
    spectrum = Spectrum.from_counts(counts)
    mle = fixed_point_mle(spectrum)
    assert (mle.rho is None) == (max(counts) == 1)
    if mle.rho:
        peak = optimize.minimize_scalar(
            lambda u: -log_likelihood(spectrum, np.exp(u)), bounds=(-8, 8)
        )
        assert mle.rho == pytest.approx(np.exp(peak.x), rel=1e-3)


def test_the_standard_error_is_from_the_observed_information():
    counts = [1, 1, 1, 2, 5, 40, 10**12]
    mle = fixed_point_mle(Spectrum.from_counts(counts))
    with mpmath.workdps(50):
        bend = mpmath.diff(
            lambda r: sum(mpmath.log(r * mpmath.beta(k, r + 1)) for k in counts), mle.rho, 2
        )
    assert mle.se == pytest.approx(float((-bend) ** -0.5), rel=1e-8)


@pytest.mark.parametrize("ones", [100, 10**6, 10**11])
def test_the_mle_is_reached_where_the_iteration_crawls(ones):
    # With one count of 2, the likelihood equation is a quadratic.
    n = ones + 1
    expected = ((n - 1) + np.sqrt(float(n - 1) ** 2 + 8 * n)) / 2
    assert fixed_point_mle(Spectrum([1, 2], [ones, 1])).rho == pytest.approx(expected, rel=1e-8)


def test_newtons_method_finds_many_peaks_where_its_plain_steps_would_run_away():
    peaks = np.array([1e-6, 0.5, 1.0, np.e, 1e8])

    def step_at(rho):
        """For −log cosh(3x), whose curvature all but vanishes away from the peak."""
        return -np.sinh(6 * np.log(rho / peaks)) / 6

    assert newton_peak(step_at, start=np.ones(5)) == pytest.approx(peaks, rel=1e-9)
