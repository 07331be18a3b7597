"""The model for groups, against quadrature, the t tests and trials whose answer is known."""

import numpy as np
import pytest
from scipy import stats

from tests.support import SIGMAS
from wordfreq_bayes.stats.text import groups


def gap_between(first, second, rng):
    """Draws of the second group's mean less the first's."""
    classes = np.repeat([0, 1], [len(first), len(second)])
    design = np.column_stack([np.ones(len(classes)), classes])
    return groups.posterior(np.concatenate([first, second]), design, None, classes, rng).beta[:, 1]


def is_clear(draws):
    return not 0.025 < np.mean(draws > 0) < 0.975


def by_quadrature(y, design, authors, classes):
    """For two classes, with whole covariance matrices: the means of β₁, β₁², log τ₀, log τ₁, σ."""
    scale = y.std(ddof=1)
    taus = scale * np.geomspace(0.003, 12, 36)
    sigmas = scale * (np.arange(24) + 0.5) / 6
    common = scale * np.geomspace(1e-4, 6, 200)[:, None]
    sizes = np.bincount(classes)
    prior_of_logs = 0
    for nu in groups.BORROWED_TEXTS:
        borrowed = np.where(sizes < 10, np.maximum(nu, 5 - sizes), 0.25)
        first, second = (
            stats.invgamma.pdf(taus**2, half, scale=half * common**2) * taus**2
            for half in borrowed / 2
        )
        prior_of_logs += (first * common * stats.halfnorm.pdf(common, scale=scale)).T @ second
    prior = np.multiply.outer(prior_of_logs, stats.halfnorm.pdf(sigmas, scale=scale)).ravel()

    grid = np.stack(np.meshgrid(taus, taus, sigmas, indexing="ij"), axis=-1).reshape(-1, 3)
    own = grid[:, classes, None] ** 2 * np.eye(len(y))
    inverse = np.linalg.inv(own + grid[:, 2, None, None] ** 2 * (authors[:, None] == authors))
    covariance = np.linalg.inv(design.T @ inverse @ design)
    beta = covariance @ design.T @ inverse @ y
    residuals = y - beta @ design.T
    misfit = np.einsum("gi,gij,gj->g", residuals, inverse, residuals)
    likelihood = np.sqrt(np.linalg.det(inverse) * np.linalg.det(covariance)) * np.exp(-misfit / 2)
    values = [beta[:, 1], beta[:, 1] ** 2 + covariance[:, 1, 1], *np.log(grid.T[:2]), grid[:, 2]]
    return np.average(values, axis=1, weights=prior * likelihood)


@pytest.mark.parametrize("in_first_class", [2, 6])
def test_the_posterior_is_that_of_quadrature(in_first_class):
    rng = np.random.default_rng(0)
    authors = np.arange(12) % 5
    classes = (np.arange(12) >= in_first_class).astype(int)
    design = np.column_stack([np.ones(12), 1900 + np.arange(12) // 6])
    y = 1 + rng.normal(0, 0.1, 5)[authors] + rng.normal(0, np.array([0.2, 0.05])[classes])

    runs = []
    for _ in range(12):
        draws = groups.posterior(y, design, authors, classes, rng)
        slope = draws.beta[:, 1]
        runs.append(np.mean([slope, slope**2, *np.log(draws.tau.T), draws.sigma], axis=1))
    misses = np.mean(runs, axis=0) - by_quadrature(y, design, authors, classes)
    assert np.all(np.abs(misses) < SIGMAS * stats.sem(runs))


def test_a_small_noisy_group_gets_welchs_interval():
    rng = np.random.default_rng(0)
    steady = rng.normal(1, 0.1, 100)
    noisy = rng.normal(1, 0.5, 15)
    welch = stats.ttest_ind(noisy, steady, equal_var=False).confidence_interval()
    found = np.quantile(gap_between(steady, noisy, rng), [0.025, 0.975])
    # The pooled interval is less than half as wide.
    assert found == pytest.approx(tuple(welch), abs=0.04 * np.ptp(welch))


def test_without_classes_the_interval_is_students():
    rng = np.random.default_rng(0)
    y = rng.normal(1, 0.1, (2, 30))
    draws = groups.posterior(y.ravel(), np.repeat(np.eye(2), 30, axis=0), None, None, rng)
    student = stats.ttest_ind(*y).confidence_interval()
    found = np.quantile(draws.beta @ [1, -1], [0.025, 0.975])
    assert found == pytest.approx(tuple(student), abs=0.03 * np.ptp(student))
    assert draws.tau.shape == (len(draws.beta), 1)
    assert not draws.sigma.any()


@pytest.mark.parametrize(("sizes", "spreads"), [((3, 3), (1, 1)), ((15, 100), (5, 1))])
def test_groups_are_seldom_told_apart_by_chance(sizes, spreads):
    rng = np.random.default_rng(0)
    trials = 80
    clear = [
        is_clear(gap_between(*map(rng.normal, (0, 0), spreads, sizes), rng)) for _ in range(trials)
    ]
    assert np.mean(clear) < 0.05 + SIGMAS * np.sqrt(0.05 * 0.95 / trials)


def test_a_noisy_group_does_not_hide_a_small_steady_one():
    rng = np.random.default_rng(0)
    noisy = stats.zscore(rng.normal(size=100))
    steady = 0.35 + 0.1 * stats.zscore(rng.normal(size=15))
    assert stats.ttest_ind(noisy, steady).pvalue > 0.05
    assert is_clear(gap_between(noisy, steady, rng))


def test_groups_of_one_or_two_texts_borrow_the_spread_of_the_rest():
    rng = np.random.default_rng(0)
    classes = np.repeat(np.arange(50), [1, 2] + [6] * 48)
    y = rng.normal(size=len(classes))
    y[2] = y[1]  # which alone would say that their group does not vary
    draws = groups.posterior(y, np.eye(50)[classes], None, classes, rng)
    assert draws.beta.std(axis=0)[:2] == pytest.approx([1, 0.5**0.5], rel=0.2)
    assert groups.chance_of_no_difference(draws.beta) > 0.05


@pytest.mark.parametrize("authors", [None, np.array([0, 0, 1, 1, 2, 2])])
def test_figures_that_are_all_alike_show_no_difference(authors):
    classes = np.array([0, 0, 0, 1, 1, 1])
    rng = np.random.default_rng(0)
    draws = groups.posterior(np.full(6, 700.0), np.eye(2)[classes], authors, classes, rng)
    assert draws.beta == pytest.approx(700)
    assert not is_clear(draws.beta @ [1, -1])
