import numpy as np
import pytest
from scipy import special, stats

from tests.support import SIGMAS, scipy_sample
from wordfreq_bayes import Spectrum, YuleSimon, check_fit, fit_rivals, scan_tail
from wordfreq_bayes.stats.checks.goodness import ks_test, predictive_bands
from wordfreq_bayes.stats.models.distribution import widest_gap
from wordfreq_bayes.stats.models.registry import RIVALS
from wordfreq_bayes.stats.models.yule_simon import replicates
from wordfreq_bayes.stats.models.yule_simon.fit import fixed_point_mle
from wordfreq_bayes.stats.models.yule_simon.model import YuleSimonModel
from wordfreq_bayes.stats.models.zeta import log_hurwitz_zeta
from wordfreq_bayes.stats.text.subsample import subsample


def rejections(samples, least=1):
    rng = np.random.default_rng(0)
    spectra = [Spectrum.from_counts(sample).at_least(least) for sample in samples]
    tests = [ks_test(YuleSimonModel(spectrum, least), rng) for spectrum in spectra]
    return np.mean([test.p_value <= 0.05 for test in tests])


@pytest.mark.parametrize(("rho", "n", "least"), [(0.8, 300, 1), (3, 1000, 1), (1, 600, 3)])
def test_about_one_true_sample_in_twenty_is_rejected(monkeypatch, rho, n, least):
    monkeypatch.setattr(replicates, "REPLICATES", 199)  # the level is 5% with these too
    rate = rejections([scipy_sample(rho, n, seed) for seed in range(500)], least)
    assert rate == pytest.approx(0.05, abs=3 * np.sqrt(0.05 * 0.95 / 500))


def test_nearly_all_geometric_samples_are_rejected():
    assert rejections(np.random.default_rng(1).geometric(0.3, (100, 300))) >= 0.98


@pytest.mark.parametrize(
    ("rho", "n", "least"), [(0.3, 200, 1), (1, 5000, 1), (2, 400, 6), (4, 60, 1)]
)
def test_the_bulk_refit_and_distance_equal_those_made_one_by_one(rho, n, least):
    (block,) = replicates.simulate(n, np.full(25, rho), least, np.random.default_rng(0))
    fitted = block.refit(rho)
    for row, (estimate, distance) in enumerate(
        zip(fitted, block.ks_distances(fitted), strict=True)
    ):
        tail = block.tail[block.owner == row]
        sizes = np.append(-np.diff(block.reaching[row]), np.ones(len(tail)))
        spectrum = Spectrum(np.append(block.levels[:-1], tail), sizes)
        assert spectrum.types == n
        assert estimate == pytest.approx(fixed_point_mle(spectrum, least).rho, rel=1e-6)
        assert distance == pytest.approx(widest_gap(spectrum, YuleSimon(estimate, least).sf)[0])


def test_a_replicate_without_an_mle_fits_perfectly():
    (block,) = replicates.simulate(20, np.full(50, 20.0), 1, np.random.default_rng(0))
    has_only_ones = block.reaching[:, 1] == 0
    distances = block.ks_distances(block.refit(20.0))
    assert 0 < has_only_ones.sum() < 50
    assert distances[has_only_ones] == pytest.approx(0, abs=1e-8)


def test_rounding_error_is_not_taken_for_a_misfit():
    model = YuleSimonModel(Spectrum([1, 2], [10**10, 1]))
    assert ks_test(model, np.random.default_rng(0)).p_value == 1


def test_replicates_have_the_models_tail():
    (block,) = replicates.simulate(1000, np.full(999, 0.7), 1, np.random.default_rng(0))
    counts = np.array([2.0, 10, 100, 10_000])
    share = stats.yulesimon.sf(counts - 1, 0.7)
    errors = block.reaching_at(counts).mean(axis=0) / 1000 - share
    assert (np.abs(errors) < SIGMAS * np.sqrt(share * (1 - share) / 999_000)).all()


def test_the_distance_is_the_widest_gap_at_any_count():
    sample = scipy_sample(1.5, 40, 3)
    k = np.arange(1, sample.max() + 2)
    gaps = np.abs((sample[:, None] <= k).mean(axis=0) - stats.yulesimon.cdf(k, 1.2))
    assert widest_gap(Spectrum.from_counts(sample), YuleSimon(1.2).sf) == pytest.approx(
        (gaps.max(), k[gaps.argmax()])
    )


def test_predictive_bands_hold_most_of_a_true_sample():
    spectrum = Spectrum.from_counts(scipy_sample(1, 5000, 0))
    found = predictive_bands(YuleSimonModel(spectrum), [], np.random.default_rng(0))
    band = found.spectrum
    assert np.mean((band.lower <= band.observed) & (band.observed <= band.upper)) >= 0.8
    assert found.interval[0] < found.predicted_share < found.interval[1]


def own_data(name, size, rng):
    if name == "zeta":
        return rng.zipf(2.2, size)
    if name == "waring":
        return rng.geometric(rng.beta(1.5, 4, size))
    if name == "lognormal":
        rounded = rng.lognormal(1, 1.2, size).round()
        return rounded[rounded > 0]
    weights = (np.arange(1, 100_001) + 6.0) ** -3.2
    return 1 + rng.choice(len(weights), size, p=weights / weights.sum())


@pytest.mark.parametrize("least", [1, 2])
@pytest.mark.parametrize("name", ["zeta", "zipf-mandelbrot", "waring", "lognormal"])
def test_each_rival_wins_or_ties_on_its_own_data(name, least):
    rng = np.random.default_rng(0)
    for _ in range(5):
        models = {m.name: m for m in fit_rivals(own_data(name, 5000, rng), min_count=least)}
        assert models[name].outcome in ("better", "tie")
        # A model with one more parameter gains half a χ² variate by chance.
        assert models[name].loglik > max(m.loglik for m in models.values()) - SIGMAS**2 / 2


def test_rivals_seldom_win_on_yule_simon_data():
    outcomes = [
        [m.outcome for m in fit_rivals(scipy_sample(1, 500, seed))[1:]] for seed in range(100)
    ]
    wins = np.mean(np.array(outcomes) == "better", axis=0)
    assert (wins <= 0.05 + 3 * np.sqrt(0.05 * 0.95 / 100)).all()


@pytest.mark.parametrize("least", [1, 4])
@pytest.mark.parametrize("family", RIVALS)
def test_a_rivals_masses_add_up_to_its_survival(family, least):
    member = family.at(np.array([0.3, 0.9]), least)
    k = np.arange(least, 30_000.0)
    assert np.exp(member.logpmf(k)).sum() + member.sf(k[-1:])[0] == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize("s", [1.001, 2, 9, 60])
def test_the_hurwitz_zeta_matches_scipy(s):
    q = np.array([0.01, 1, 7, 100, 5000])
    assert log_hurwitz_zeta(s, q) == pytest.approx(np.log(special.zeta(s, q)), abs=1e-6)


@pytest.mark.parametrize("counts", [[1], [7], [1] * 500, [1, 1, 1, 2, 5], [10**15, 3]])
def test_tiny_or_degenerate_samples_are_too_few_to_tell(counts):
    assert "too few to tell" in check_fit(counts).verdict
    assert (check_fit(counts).p_value, fit_rivals(counts), scan_tail(counts)) == (None, (), None)


@pytest.mark.parametrize("tokens", [1, 30, 100])
def test_a_subsample_is_multivariate_hypergeometric(tokens):
    counts = np.array([60, 30, 9, 1])
    rng = np.random.default_rng(0)
    draws = np.array([subsample(counts, tokens, rng) for _ in range(5000)])
    assert (draws.sum(axis=1) == tokens).all()
    assert ((draws >= 0) & (draws <= counts)).all()
    law = stats.multivariate_hypergeom(counts, tokens)
    assert (np.abs(draws.mean(axis=0) - law.mean()) <= SIGMAS * np.sqrt(law.var() / 5000)).all()
    squares = (draws - law.mean()) ** 2
    assert (
        np.abs(squares.mean(axis=0) - law.var()) <= SIGMAS * squares.std(axis=0) / np.sqrt(5000)
    ).all()


def test_a_corpus_of_billions_of_tokens_can_be_subsampled():
    counts = np.array([5 * 10**10, 10**9, 3])
    assert subsample(counts, 2 * 10**9, np.random.default_rng(0)).sum() == 2 * 10**9


@pytest.mark.parametrize("family", RIVALS)
def test_a_rivals_draws_follow_its_probabilities(family):
    model = family.at(np.full(len(family.bounds), 0.3), 2)
    classes = np.arange(2.0, 12)
    expected = 20_000 * np.append(np.exp(model.logpmf(classes)), model.sf(classes[-1:]))
    observed = np.bincount(np.minimum(model.sample(20_000, 0), 12).astype(int))[2:]
    assert stats.chisquare(observed, expected).pvalue > 1e-4
