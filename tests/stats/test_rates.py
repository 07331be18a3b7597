"""Rates, their ratios and their trends, against plain formulas and SciPy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import stats
from scipy.sparse import csr_array

from tests.support import SIGMAS
from wordfreq_bayes.stats.text import rates
from wordfreq_bayes.stats.text.rates import Units

WORDS = 4


def units_of(counts, tokens):
    return Units(csr_array(np.array(counts, float)), np.array(tokens, float))


@st.composite
def groups(draw):
    size = draw(st.integers(2, 8))
    counts = draw(arrays(int, (size, WORDS), elements=st.integers(0, 40)))
    others = draw(arrays(int, size, elements=st.integers(1, 100_000)))
    return units_of(counts, counts.sum(axis=1) + others)


def bursty(rng, size, words, rate=0.002):
    """Each unit has its own rate of each word, and its own length."""
    tokens = rng.integers(2000, 40_000, size)
    own_rates = rate * rng.gamma(2, 1 / 2, (size, words))
    return units_of(rng.poisson(own_rates * tokens[:, None]), tokens)


def clear_among(p_values, counts):
    weighted = rates.weighted_p_values(p_values, counts)
    return weighted <= rates.discovery_limit(weighted)


@given(groups(), groups())
def test_swapping_the_groups_turns_the_ratio_over(a, b):
    there = rates.ratios(a, b)
    back = rates.ratios(b, a)
    assert there.ratio == pytest.approx(1 / back.ratio, rel=1e-6)
    assert np.all((there.low <= there.ratio) & (there.ratio <= there.high))
    assert np.all((there.p_value > 0) & (there.p_value <= 1))
    differs = ~np.isclose(*there.rates, rtol=1e-9, atol=0)
    assert there.p_value[differs] == pytest.approx(back.p_value[differs], rel=1e-6)


@given(groups())
def test_a_group_does_not_differ_from_itself(group):
    found = rates.ratios(group, group)
    assert found.ratio == pytest.approx(1) and found.p_value == pytest.approx(1)
    assert rates.log_likelihood(group, group) == pytest.approx(0, abs=1e-6)


@given(groups())
def test_a_rate_lies_in_its_interval_and_among_those_of_its_units(group):
    found = rates.rates(group)
    own = group.rates.toarray()
    assert np.all((found.low <= found.rate) & (found.rate <= found.high))
    assert np.all((own.min(axis=0) <= found.rate + 1e-12) & (found.rate <= own.max(axis=0) + 1e-12))


@given(groups())
def test_dispersion_is_that_of_the_textbook(group):
    counts = group.counts.toarray()
    for word in np.flatnonzero(group.totals):
        gaps = counts[:, word] / counts[:, word].sum() - group.tokens / group.tokens.sum()
        assert rates.dispersion(group)[word] == pytest.approx(np.abs(gaps).sum() / 2, abs=1e-12)


@given(arrays(float, st.integers(1, 30), elements=st.floats(0, 0.2)))
def test_the_false_discovery_rule_is_scipys(p_values):
    adjusted = stats.false_discovery_control(p_values)
    is_settled = ~np.isclose(adjusted, 0.05)
    if is_settled.all():
        assert np.array_equal(p_values <= rates.discovery_limit(p_values), adjusted <= 0.05)


def test_log_likelihood_is_scipys():
    a = units_of([[30, 0], [12, 0]], [1000, 700])
    b = units_of([[5, 9]], [2500])
    for word, found in enumerate(rates.log_likelihood(a, b)):
        table = [[side.totals[word], side.tokens.sum() - side.totals[word]] for side in (a, b)]
        expected = stats.chi2_contingency(table, correction=False, lambda_="log-likelihood")
        assert found == pytest.approx(expected.statistic)


def test_a_word_that_one_book_repeats_is_no_keyword_though_log_likelihood_passes_it():
    tokens = [50_000] * 10
    one_hero = units_of([[900]] + [[0]] * 9, tokens)
    everyone = units_of([[90]] * 10, tokens)
    nobody = units_of([[0]] * 10, tokens)
    assert rates.ratios(one_hero, nobody).p_value > 0.05
    assert rates.ratios(everyone, nobody).p_value < 1e-6
    assert rates.log_likelihood(one_hero, nobody) == rates.log_likelihood(everyone, nobody)


def test_a_small_group_that_lacks_a_rare_word_is_not_said_to_favour_it():
    small = units_of([[0]] * 3, [20] * 3)
    large = units_of([[1]] * 400, [100_000] * 400)
    assert rates.ratios(small, large).p_value > 0.5


@pytest.mark.parametrize("sizes", [(20, 20), (4, 60)])
def test_groups_that_do_not_differ_seldom_have_a_keyword(sizes):
    rng = np.random.default_rng(0)
    trials = 150
    false = 0
    for _ in range(trials):
        a, b = (bursty(rng, size, 200) for size in sizes)
        false += clear_among(rates.ratios(a, b).p_value, a.totals + b.totals).any()
    assert false <= 0.05 * trials + SIGMAS * np.sqrt(trials * 0.05 * 0.95)


def test_the_intervals_cover_a_true_ratio_and_a_true_rate():
    rng = np.random.default_rng(0)
    a = bursty(rng, 40, 2000, rate=0.004)
    found = rates.ratios(a, bursty(rng, 40, 2000))
    own = rates.rates(a)
    error = SIGMAS * np.sqrt(0.05 * 0.95 / 2000)
    assert np.mean((found.low < 2) & (found.high > 2)) == pytest.approx(0.95, abs=error)
    assert np.mean((own.low < 0.004) & (own.high > 0.004)) == pytest.approx(0.95, abs=error)


def test_a_trend_is_found_where_there_is_one_and_has_its_sign():
    rng = np.random.default_rng(0)
    along = np.linspace(0, 1, 40)
    means = 50 * np.column_stack([np.exp(along), np.exp(-along), np.ones(40)])
    units = units_of(rng.poisson(means), [10_000] * 40)
    found = rates.trends(units, along)
    assert found.z[0] > 0 > found.z[1]
    assert (found.p_value < 0.01).tolist() == [True, True, False]
    assert rates.trends(units, 1800 + 200 * along).z == pytest.approx(found.z)
