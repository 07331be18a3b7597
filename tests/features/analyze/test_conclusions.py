"""Each sentence that draws a conclusion, where it must be said and where it must not."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import wordfreq_bayes as wb
from tests.features.analyze.reading import page_text, said, said_in_full
from tests.support import invented_text, scipy_sample
from wordfreq_bayes.features.analyze import decisions, fit_wording
from wordfreq_bayes.stats.checks import rivals, stability, tail
from wordfreq_bayes.stats.checks.goodness import KsTest
from wordfreq_bayes.stats.models.model import Mle
from wordfreq_bayes.stats.models.waring import Waring, WaringModel
from wordfreq_bayes.stats.models.yule_simon.model import YuleSimonModel

SHORT = {"iterations": 1000, "burn_in": 100}
JUDGEMENTS = {
    "too few to tell": "too few to tell",
    "untested": "there is no p-value",
    "none": "finds no misfit",
    "some sign": "some sign of a misfit",
    "slight": "real but slight",
    "moderate": "a useful summary",
    "large": "real and large",
}


@pytest.fixture(scope="module")
def sound():
    """Counts that follow the model, with their check and their rivals, for tests to vary."""
    counts = exactly_as_expected(1, 500)
    model = YuleSimonModel(wb.Spectrum.from_counts(counts))
    return SimpleNamespace(model=model, fit=wb.check_fit(counts), rivals=wb.fit_rivals(counts))


def judgements(verdict):
    return [judgement for judgement in JUDGEMENTS.values() if judgement in verdict]


def exactly_as_expected(rho, types):
    """A sample with no noise: the model's own quantiles."""
    return wb.YuleSimon(rho).quantile((np.arange(types) + 0.5) / types)


@pytest.mark.parametrize(
    ("data", "judgement"),
    [
        ([1, 1, 2, 7], "too few to tell"),
        (exactly_as_expected(1, 5000), "finds no misfit"),
        (np.append(exactly_as_expected(1, 400_000), [2] * 4000), "real but slight"),
        ("moby-dick", "a useful summary"),
        ([1] * 100 + [5] * 300 + [6] * 300, "real and large"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*top of a list")
def test_the_verdict_follows_the_size_of_the_misfit(data, judgement):
    fit = wb.check_fit(data)
    assert judgements(fit.verdict) == [judgement]
    assert judgements(fit_wording.in_one_sentence(fit)) == [judgement]
    assert JUDGEMENTS[fit.misfit] == judgement


@pytest.mark.parametrize(
    ("p_value", "ks", "judgement"),
    [
        (None, 0.05, "there is no p-value"),
        (0.051, 0.2, "finds no misfit"),
        (0.049, 0.2, "some sign of a misfit"),
        (0.011, 0.2, "some sign of a misfit"),
        (0.009, 0.009, "real but slight"),
        (0.009, 0.011, "a useful summary"),
        (0.009, 0.099, "a useful summary"),
        (0.009, 0.101, "real and large"),
    ],
)
def test_the_verdict_on_each_side_of_each_threshold(sound, p_value, ks, judgement):
    test = KsTest(ks, p_value, 999, 0.02, 1, 0.4, 0.5)
    misfit = decisions.misfit_of(test, are_too_few=False, has_outliers=False)
    fit = replace(sound.fit, **vars(test), misfit=misfit)
    verdict = fit_wording.verdict(fit, sound.model, "words")
    assert judgements(verdict) == [judgement]
    assert "40.0% of the distinct words occur only once, where it expects 50.0%" in verdict


@pytest.mark.parametrize(
    ("flaw", "phrase"),
    [
        ({"unexplained": (10**6,)}, "cannot explain the top count"),
        ({"stops_short": True}, "expects a far higher top count"),
    ],
)
def test_the_one_sentence_does_not_hide_a_flaw_in_the_top_count(sound, flaw, phrase):
    flawed = fit_wording.in_one_sentence(replace(sound.fit, **flaw))
    assert phrase in flawed and "no misfit among the common counts" in flawed
    assert "count" not in fit_wording.in_one_sentence(sound.fit)


@pytest.mark.parametrize(("types", "is_weak"), [(40, True), (5000, False)])
def test_a_small_sample_is_said_to_be_able_to_hide_a_misfit(types, is_weak):
    assert ("could hide one" in wb.check_fit(exactly_as_expected(1, types)).verdict) == is_weak


def test_no_rival_is_better_on_the_models_own_counts():
    counts = exactly_as_expected(1, 5000)
    assert wb.check_fit(counts).verdict.endswith("None of four rival models does clearly better.")
    assert {model.name: model.outcome for model in wb.fit_rivals(counts)}["zeta"] == "worse"


def test_the_rivals_named_for_a_novel_are_those_that_gain():
    ours, *rivals = wb.fit_rivals("war-and-peace")
    named = wb.check_fit("war-and-peace").verdict.rpartition(". The ")[2]
    for rival in rivals:
        assert (rival.distribution.label in named) == (rival.aic < ours.aic), rival
    assert "Waring" in named and "zeta" not in named


@pytest.mark.parametrize(
    ("aics", "sentence"),
    [
        ({"waring": 10}, "The Waring distribution fits better."),
        ({"waring": 10, "zeta": 11}, "The Waring and zeta distributions fit better."),
        ({"waring": 15, "zeta": 11}, "The zeta and Waring distributions fit better, zeta best."),
    ],
)
def test_a_rival_is_called_best_only_by_a_margin(sound, aics, sentence):
    models = [
        replace(m, aic=aics.get(m.name, 0), outcome="better" if m.name in aics else "worse")
        for m in sound.rivals
    ]
    fit = replace(sound.fit, rivalry=decisions.rivalry_of("yule-simon", models))
    assert sentence in fit_wording.verdict(fit, sound.model, "words")


@pytest.mark.parametrize(("lead", "is_named"), [(9, False), (11, True)])
def test_a_rival_beats_a_chosen_model_only_by_a_wide_margin(sound, lead, is_named):
    models = [replace(m, aic=-lead if m.name == "lognormal" else 0) for m in sound.rivals]
    fit = replace(sound.fit, rivalry=decisions.rivalry_of("waring", models))
    verdict = fit_wording.verdict(fit, WaringModel(sound.model.spectrum), "words")
    assert "no better than Yule–Simon, which has c = 1." in verdict
    assert ("By AIC, lognormal would fit better still." in verdict) == is_named


@pytest.mark.parametrize(
    ("statistic", "p_value", "outcome"),
    [(2, 0.049, "better"), (-2, 0.049, "worse"), (2, 0.051, "tie")],
)
def test_a_rivals_outcome(statistic, p_value, outcome):
    assert rivals.outcome_of(statistic, p_value) == outcome


def test_only_runaway_parameters_are_a_limiting_form():
    assert rivals.is_limiting_form(Waring(min_count=1, rho=9_000, c=11_000))
    assert not rivals.is_limiting_form(Waring(min_count=1, rho=9_000, c=9_000))


@pytest.mark.parametrize(("ks", "misfit"), [(0.005, "real"), (0.05, "real"), (0.2, "large")])
def test_a_misfit_with_outliers_is_never_called_small(ks, misfit):
    test = KsTest(ks=ks, p_value=0.001)
    assert decisions.misfit_of(test, are_too_few=False, has_outliers=True) == misfit


def test_a_p_value_is_a_bound_only_if_no_replicate_was_as_far_off():
    assert decisions.p_is_a_bound(KsTest(p_value=1 / 200, replicates=199))
    assert not decisions.p_is_a_bound(KsTest(p_value=2 / 200, replicates=199))


def test_any_doubt_keeps_rho_plus_one_from_being_the_tail_exponent():
    assert decisions.holds_in_the_tail("none", has_outliers=False, stops_short=False)
    assert not decisions.holds_in_the_tail("none", has_outliers=True, stops_short=False)
    assert not decisions.holds_in_the_tail("none", has_outliers=False, stops_short=True)
    for misfit in ("too few to tell", "untested", "some sign", "slight"):
        assert not decisions.holds_in_the_tail(misfit, has_outliers=False, stops_short=False)
    gives = decisions.gives_tail_exponent
    assert gives("agrees", holds_in_the_tail=True, may_lack_power_tail=False)
    assert not gives("agrees", holds_in_the_tail=True, may_lack_power_tail=True)
    assert not gives("agrees", holds_in_the_tail=False, may_lack_power_tail=False)
    for support in ("too short", "disagrees"):
        assert not gives(support, holds_in_the_tail=True, may_lack_power_tail=False)


@pytest.mark.parametrize(
    ("rho", "highest_cut", "is_of_words", "support"),
    [
        (1.09, 9, True, "too short"),
        (1.09, 10, True, "agrees"),
        (1.11, 10, True, "disagrees"),
        (0.89, 10, True, "disagrees"),
        (1.39, 10, False, "agrees"),
        (1.40, 10, False, "disagrees"),
    ],
)
def test_the_tails_support_on_each_side_of_each_threshold(rho, highest_cut, is_of_words, support):
    highest = tail.Cut(min_count=highest_cut, types=50, rho=1, se=0.2, ks=0.1)
    scan = SimpleNamespace(cuts=[highest], zeta=SimpleNamespace(interval=(1.9, 2.1)))
    assert decisions.tail_support(rho, scan, is_of_words=is_of_words) == support


@pytest.mark.parametrize(
    ("p_value", "largest", "outcome"),
    [(0.1, 1000, "fails"), (0.101, 69, "too short"), (0.101, 70, "fits")],
)
def test_a_tail_fits_only_if_it_passes_and_is_long(p_value, largest, outcome):
    assert tail.tail_fit(p_value, cut=7, largest_count=largest) == outcome


@pytest.mark.parametrize(("median", "pulls"), [(1.09, False), (1.12, True), (0.89, True)])
def test_the_prior_pulls_only_by_a_standard_error_or_more(median, pulls):
    assert decisions.prior_pulls(SimpleNamespace(median=median), Mle(rho=1, se=0.1)) == pulls


def test_a_missing_measure_is_put_down_to_length_only_in_a_short_text():
    assert decisions.is_short_text("text", 50)
    assert not decisions.is_short_text("text", 5_000_000)
    assert not decisions.is_short_text("table", 50)


def test_a_text_varies_at_the_five_percent_level():
    assert stability.varies(0.049)
    assert not stability.varies(0.051)


def test_a_text_is_said_to_vary_only_if_it_does():
    steady = wb.analyze(text=invented_text(2000) * 5, **SHORT)
    changing = wb.analyze(text=invented_text(10_000) + invented_text(500, 1) * 20, **SHORT)
    for result, varies in ((steady, False), (changing, True)):
        page = page_text(result)
        assert result.stability.varies == varies
        assert ("varies more than chance would" in page) == varies
        assert ("varies no more than chance" in page) != varies


def test_ulysses_varies_and_its_shuffled_words_do_not(shared):
    options = {"corpora": shared / "novels", **SHORT}
    novel = wb.analyze("ulysses", **options)
    shuffled = np.random.default_rng(0).permutation(
        np.repeat(*zip(*novel.counts.items(), strict=True))
    )
    assert "So the text varies" in page_text(novel)
    assert "So the text varies" not in page_text(wb.analyze(tokens=shuffled, **SHORT))


def test_the_texts_own_spread_is_given_only_where_there_is_a_text():
    novel, counts = (wb.analyze(data, **SHORT) for data in ("ulysses", wb.count("ulysses")))
    assert "given the model. By the text's own variation it is 1.01" in said(novel)
    assert novel.own_spread.se > 3 * novel.exact.sd
    assert "holds given the model" in said(counts) and "own variation" not in said(counts)


def test_a_run_is_called_converged_only_if_it_is():
    counts = exactly_as_expected(1, 500)
    sound, short = (wb.analyze(counts, iterations=n, burn_in=10) for n in (3000, 40))
    assert "Converged:" in said_in_full(sound) and "not converged" not in said(sound)
    assert "Poor convergence:" in said_in_full(short) and "has not converged" in said(short)


def regression(slope, formula="k ~ x", **options):
    x = np.tile([0.0, 2.0], 500)
    k = np.column_stack([exactly_as_expected(np.exp(slope * at), 500) for at in (0, 2)]).ravel()
    return wb.regress({"k": k, "x": x}, formula, iterations=600, **options)


@pytest.mark.parametrize(
    ("slope", "direction"),
    [(0.4, "smaller counts"), (-0.4, "larger counts"), (0, "no clear effect")],
)
def test_the_direction_of_an_effect(slope, direction):
    assert f"): {direction}." in said(regression(slope))


def test_a_formula_is_called_better_only_if_it_is():
    better = "'k ~ x' predicts left-out rows better than 'k ~ 1'"
    for result in (regression(0.4, versus="k ~ 1"), regression(0.4, "k ~ 1", versus="k ~ x")):
        assert better in said(result) and result.comparison.better == "k ~ x"
    alike = regression(0, versus="k ~ 1")
    assert "Neither predicts" in said(alike) and alike.comparison.better is None


def test_a_regression_is_said_to_fit_poorly_only_if_it_does():
    assert "0 lie outside" in said(regression(0.4)) and "poorly" not in said(regression(0.4))
    humped = {"k": np.random.default_rng(0).poisson(6, 500) + 1, "x": scipy_sample(3, 500, 0)}
    assert "The model fits poorly" in said(wb.regress(humped, "k ~ x", iterations=600))
