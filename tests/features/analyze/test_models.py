"""Waring's model, Jeffreys' prior, and the verdicts that must not flatter a fit."""

import numpy as np
import pytest
from scipy import stats

import wordfreq_bayes as wb
from tests.features.analyze.reading import page_text, said
from tests.support import NOVELS, SHORT_RUN, SIGMAS, scipy_sample
from wordfreq_bayes.settings import Prior
from wordfreq_bayes.stats.checks import tail
from wordfreq_bayes.stats.models import waring
from wordfreq_bayes.stats.models.waring import WaringModel
from wordfreq_bayes.stats.models.yule_simon.likelihood import jeffreys_log_density

SHORT = {"iterations": 1500, "burn_in": 100}


@pytest.fixture
def few_replicates(monkeypatch):
    """For tests that need Waring's p-value only roughly. Each replicate takes a search."""
    monkeypatch.setattr(waring, "SEARCHED_REPLICATES", 19)


def waring_sample(rho, c, size, rng):
    return 1.0 + stats.betanbinom.rvs(1, rho, c, size=size, random_state=rng)


@pytest.mark.parametrize("novel", NOVELS)
def test_warings_posterior_of_the_novels(reference, novel):
    expected = reference("models.json")["waring"][novel]
    result = wb.analyze(novel, model="waring", checks=False, **SHORT)
    for name, found in result.to_dict()["parameters"].items():
        wanted = expected[name]
        assert [found["mean"], found["sd"], *found["interval"]] == pytest.approx(
            [wanted["mean"], wanted["sd"], *wanted["interval"]], rel=0.002
        )
        assert result.draws[name].mean() == pytest.approx(
            wanted["mean"], abs=SIGMAS * wanted["sd"] / 30
        )
    assert result.mle.rho == pytest.approx(expected["mle"]["rho"], rel=1e-4)
    assert result.mle.se == pytest.approx(expected["rho"]["sd"], rel=0.01)


def test_warings_intervals_are_calibrated_on_data_from_its_prior():
    rng = np.random.default_rng(0)
    ranks = []
    for _ in range(120):
        truth = {"rho": rng.gamma(6, 1 / 3), "c": rng.lognormal(0, 1.5)}
        spectrum = wb.Spectrum.from_counts(waring_sample(*truth.values(), 30, rng))
        found = WaringModel(spectrum, prior=Prior(6, 3)).marginals
        ranks.append([found[name].probability_below(value) for name, value in truth.items()])
    assert all(stats.kstest(each, "uniform").pvalue > 0.001 for each in np.transpose(ranks))


def test_waring_gets_the_checks(few_replicates):
    fitting = wb.analyze("ulysses", model="waring", **SHORT)
    assert fitting.fit.ks == pytest.approx(
        0.0019, abs=1e-4
    ) and "clearly better than Yule" in page_text(fitting)
    assert "no better than Yule" in page_text(
        wb.analyze(scipy_sample(1, 500, 0), model="waring", **SHORT)
    )
    assert "--model waring" in wb.check_fit("ulysses").verdict
    assert "--model waring" not in wb.check_fit(scipy_sample(1, 500, 0)).verdict


def test_waring_gets_the_report(wordfreq, tmp_path, monkeypatch):
    monkeypatch.setattr(waring, "SEARCHED_REPLICATES", 100)  # the fewest that allow p < 0.01
    ran = wordfreq("analyze", "war-and-peace", "--model", "waring", "--json", *SHORT_RUN)
    assert ran.json["fit"]["p_value"] < 0.01 and ran.json["exact"] == ran.json["parameters"]["rho"]
    assert (tmp_path / "reports/war-and-peace/posterior-c.png").is_file()


@pytest.mark.parametrize(
    "counts", [[1] * 30, [1, 2], [3] * 40, [1, 1, 10**9]], ids=["ones", "two", "threes", "huge"]
)
def test_waring_on_awkward_counts(few_replicates, counts):
    result = wb.analyze(counts, model="waring", **SHORT)
    assert wb.write_report(result, "out").is_file()
    assert not any("disagree by" in warning for warning in result.warnings)


def test_jeffreys_information():
    rho = np.array([1.0, 2, 5])
    assert np.exp(2 * jeffreys_log_density(np.log(rho))) / rho**2 == pytest.approx(
        [0.644934, 0.105066, 0.00771184], rel=1e-5
    )
    k = np.arange(3.0, 10**6)
    model = [wb.YuleSimon(rho, 3) for rho in 1.5 * np.exp([-1e-4, 0, 1e-4])]
    scores = (model[2].logpmf(k) - model[0].logpmf(k)) / 2e-4
    assert np.exp(2 * jeffreys_log_density(np.log([1.5]), 3)) == pytest.approx(
        model[1].pmf(k) @ scores**2, rel=1e-4
    )


@pytest.mark.parametrize("sampler", ["grouped", "literal"])
def test_jeffreys_posterior(reference, sampler):
    for case in reference("models.json")["jeffreys"]:
        result = wb.analyze(
            wb.Spectrum(case["counts"], case["sizes"]), prior="jeffreys", sampler=sampler
        )
        exact = result.exact
        expected = [case["mean"], case["median"], *case["interval"]]
        assert [exact.mean, exact.median, *exact.interval] == pytest.approx(expected, rel=0.002)
        assert abs(result.gibbs.mean - exact.mean) < SIGMAS * result.gibbs.mcse
    with pytest.raises(wb.WordfreqError, match="infinite"):
        wb.analyze([1] * 30, prior="jeffreys")


def test_rho_plus_one_is_the_tail_exponent_only_where_the_model_holds():
    rng = np.random.default_rng(0)
    humped = np.append(rng.integers(20, 300, 3000), np.floor(300 * (1 + rng.pareto(0.8, 1000))))
    rejected, kept = (wb.analyze(counts, **SHORT) for counts in (humped, scipy_sample(1, 2000, 0)))
    assert "tail exponent ρ + 1" in said(kept) and "need not be" not in page_text(kept)
    assert "tail exponent ρ + 1" not in said(rejected) and "need not be" in page_text(rejected)
    assert rejected.tail.zeta.interval[0] < 1.8 < rejected.tail.zeta.interval[1]
    assert "tail exponent" not in said(wb.analyze(humped, checks=False, **SHORT))


def test_counts_that_the_model_cannot_explain_are_named():
    sample = scipy_sample(3, 2000, 0).tolist()
    named = {f"paper {n}": count for n, count in enumerate([50_000, 200_000, 1_000_000, *sample])}
    fit = wb.check_fit(named)
    assert fit.unexplained == (1_000_000, 200_000, 50_000) and "50,000 (paper 0)" in fit.verdict
    assert "useful summary" not in fit.verdict and "slight" not in fit.verdict
    assert "largest" not in wb.check_fit(sample).verdict
    assert "far above the largest" in wb.check_fit("war-and-peace").verdict


def test_a_tail_is_said_to_fit_only_after_the_test(shared, monkeypatch):
    monkeypatch.setattr(tail, "SEARCHED_REPLICATES", 79)
    moby = shared / "tables/moby-counts.txt"
    assert "There it fits" not in page_text(wb.analyze(moby, **SHORT))
    tested = wb.analyze(moby, tail_test=True, **SHORT)
    zeta = tested.tail.zeta
    assert (zeta.min_count, zeta.types, round(zeta.exponent, 2)) == (7, 2958, 1.95)
    assert zeta.p_value > 0.1 and said(tested).count("There it fits") == 2 and tested.tail.models


def test_light_tails_are_not_said_to_fit(monkeypatch):
    monkeypatch.setattr(tail, "SEARCHED_REPLICATES", 39)
    for seed in range(5):
        geometric = np.random.default_rng(seed).geometric(0.2, 2000)
        assert "There it fits" not in said(wb.analyze(geometric, tail_test=True, **SHORT))
    flat = np.repeat(np.arange(1, 31), 200)
    assert "Even there it does not fit" in said(wb.analyze(flat, tail_test=True, **SHORT))


def test_with_every_count_1_the_whole_interval_is_the_priors():
    assert "the whole interval comes from the prior" in wb.analyze([1] * 30, **SHORT).warnings[0]


@pytest.mark.parametrize("is_heavy", [True, False])
def test_waring_names_no_tail_exponent_for_geometric_counts(monkeypatch, is_heavy):
    monkeypatch.setattr(waring, "SEARCHED_REPLICATES", 59)
    rng = np.random.default_rng(0)
    counts = waring_sample(2, 3, 3000, rng) if is_heavy else rng.geometric(0.4, 3000)
    result = wb.analyze(counts, model="waring")
    assert ("tail exponent ρ + 1" in said(result)) == is_heavy
    assert any("may have no power tail" in warning for warning in result.warnings) != is_heavy


def test_no_request_is_dropped_in_silence(write, wordfreq):
    assert "--tail-test was not run" in wb.analyze([1, 1, 2, 5, 9], tail_test=True).warnings[0]
    with pytest.raises(wb.WordfreqError, match="sampler of its own"):
        wb.analyze([1, 2], model="waring", sampler="literal")
    lists = [write(f"{n}.txt", "\n".join(map(str, scipy_sample(1, 500, n)))) for n in (1, 2)]
    for command in ("batch", "compare"):
        for least in (1, 2):
            out = wordfreq(command, *lists, "--min-count", least, "--jobs", 1, "--no-report").out
            assert ("Only counts of" in out) == (least > 1)
