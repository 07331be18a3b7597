"""Windows and many fits at once, each against a plain computation."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from wordfreq_bayes import Spectrum
from wordfreq_bayes.settings import Prior, Settings
from wordfreq_bayes.stats.checks.stability import along
from wordfreq_bayes.stats.models.yule_simon.fit import fit
from wordfreq_bayes.stats.models.yule_simon.together import Spectra
from wordfreq_bayes.stats.text import windows
from wordfreq_bayes.stats.text.windows import AtLength, welch_interval


class Numbers:
    def __init__(self, tokens):
        self.numbers = np.unique(tokens, return_inverse=True)[1]
        self.tokens = len(tokens)

    def between(self, start, stop):
        return self.numbers[start:stop]

    def counts(self, start, stop):
        return np.bincount(self.numbers[start:stop], minlength=self.numbers.max() + 1)


@given(
    st.lists(st.lists(st.integers(2, 10**6), min_size=1, max_size=40), min_size=1, max_size=4),
    st.sampled_from([Prior(), Prior(1000, 10), Prior(1e-3, 1e-3)]),
    st.integers(1, 2),
    st.sampled_from([1, 3, 10**6]),
)
def test_spectra_fitted_together_get_what_each_gets_alone(samples, prior, least, ceiling):
    samples = [np.minimum(sample, max(ceiling, least)) for sample in samples]
    together = Spectra.of(samples, least)
    alone = [fit(Spectrum.from_counts(sample), prior, least) for sample in samples]
    assert together.posterior_means(prior) == pytest.approx([f.exact.mean for f in alone], rel=1e-4)
    mles = [each.mle.rho or np.nan for each in alone]
    assert together.mles() == pytest.approx(mles, rel=1e-6, nan_ok=True)


@given(st.integers(1, 5000), st.integers(0, 20_000))
def test_windows_run_from_end_to_end_and_overlap_by_half(tokens, more):
    _, starts = windows.spread_over(np.array([tokens + more]), tokens)
    assert (starts[0], starts[-1]) == (0, more)
    assert len(starts) == windows.MOST_WINDOWS or np.all(np.diff(starts) <= tokens / 2 + 1)


def test_the_figure_and_its_error_are_those_of_the_recipe():
    tokens = np.random.default_rng(0).zipf(1.3, 5000)

    def average(text, size):
        count = round(2 * (len(text) - size) / size) + 1
        pieces = (text[at : at + size] for at in np.arange(count) * size // 2)
        spectra = (Spectrum.from_counts(np.unique(p, return_counts=True)[1]) for p in pieces)
        return np.mean([fit(spectrum, Prior()).exact.mean for spectrum in spectra])

    rest = [average(np.delete(tokens, slice(at, at + 1000)), 800) for at in range(0, 5000, 1000)]
    se = np.sqrt(4 / 5 * np.sum((rest - np.mean(rest)) ** 2))
    found = windows.at_length(Numbers(tokens), 1000, Settings())
    assert (found.mean, found.se) == pytest.approx((average(tokens, 1000), se), rel=1e-6)
    assert found.interval == pytest.approx(stats.t.interval(0.95, 4, found.mean, se))


def test_the_error_of_the_vocabulary_is_a_jackknife_scaled_to_the_full_window():
    tokens = np.random.default_rng(0).zipf(1.3, 5000)

    def average(text, size):
        starts = range(0, len(text) - size + 1, size // 2)
        return np.mean([len(set(text[start : start + size])) for start in starts])

    rest = [average(np.delete(tokens, slice(at, at + 1000)), 800) for at in range(0, 5000, 1000)]
    relative_error = np.sqrt(4 / 5 * np.sum((rest / np.mean(rest) - 1) ** 2))
    found = windows.at_length(Numbers(tokens), 1000, Settings(), "types")
    assert found.mean == pytest.approx(average(tokens, 1000))
    assert found.se == pytest.approx(relative_error * found.mean)


def test_the_error_of_the_vocabulary_is_its_spread_over_independent_texts():
    texts = np.random.default_rng(0).zipf(1.3, (200, 2000))
    found = [windows.at_length(Numbers(text), 400, Settings(), "types") for text in texts]
    spread = np.std([estimate.mean for estimate in found], ddof=1)
    claimed = np.sqrt(np.mean([estimate.se**2 for estimate in found]))
    # The two are known to about 5%, and a jackknife errs on the large side.
    assert 0.8 < claimed / spread < 1.35


def test_the_interval_of_a_difference_is_welchs():
    a = np.array([1.0, 1.2, 0.9, 1.4, 1.1])
    b = np.array([0.5, 0.52, 0.58, 0.49, 0.51])
    first, second = (AtLength(1, 1, x.mean(), (0, 0), stats.sem(x), None, 5) for x in (a, b))
    expected = stats.ttest_ind(a, b, equal_var=False).confidence_interval()
    assert welch_interval(first, second, 4) == pytest.approx(tuple(expected))


def test_shuffled_texts_fail_the_stability_test_one_time_in_twenty():
    rng = np.random.default_rng(0)
    trials = 200
    tokens = rng.zipf(1.3, 2500)
    p_values = [along(Numbers(rng.permutation(tokens)), 500, 1, rng).p_value for _ in range(trials)]
    assert stats.kstest(p_values, "uniform").pvalue > 0.001
