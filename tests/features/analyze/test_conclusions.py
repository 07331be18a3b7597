"""Each sentence that draws a conclusion, where it must be said and where it must not."""

from dataclasses import replace

import numpy as np
import pytest

import wordfreq_bayes as wb
from tests.support import invented_text, scipy_sample
from wordfreq_bayes.features.analyze import wording as words
from wordfreq_bayes.features.analyze.result import FitCheck

SHORT = {"iterations": 1000, "burn_in": 100}
JUDGEMENTS = [
    "too few to tell", "there is no p-value", "finds no misfit", "some sign of a misfit",
    "real but slight", "a useful summary", "real and large",
]  # fmt: skip


def said(result):
    return " ".join(repr(result).split())


def judgements(verdict):
    return [judgement for judgement in JUDGEMENTS if judgement in verdict]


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
    assert judgements(wb.check_fit(data).verdict) == [judgement]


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
def test_the_verdict_on_each_side_of_each_threshold(p_value, ks, judgement):
    counts = exactly_as_expected(1, 500)
    test = FitCheck(ks, p_value, 999, 0.02, 1, 0.4, 0.5)
    verdict = words.verdict(
        wb.Spectrum.from_counts(counts), test, wb.fit_rivals(counts), "words", 1
    )
    assert judgements(verdict) == [judgement]
    assert "40.0% of the distinct words occur only once, where it expects 50.0%" in verdict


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
def test_a_rival_is_called_best_only_by_a_margin(aics, sentence):
    counts = exactly_as_expected(1, 500)
    models = [
        replace(m, aic=aics.get(m.name, 0), outcome="better" if m.name in aics else "worse")
        for m in wb.fit_rivals(counts)
    ]
    test = FitCheck(0.05, 0.5, 999, 0.02, 1, 0.4, 0.5)
    assert sentence in words.verdict(wb.Spectrum.from_counts(counts), test, models, "words", 1)


def test_a_text_is_said_to_vary_only_if_it_does():
    steady = wb.analyze(text=invented_text(2000) * 5, **SHORT)
    changing = wb.analyze(text=invented_text(10_000) + invented_text(500, 1) * 20, **SHORT)
    for result, varies in ((steady, False), (changing, True)):
        page = wb.write_report(result, f"report-{varies}").read_text("utf-8")
        assert result.stability.varies == varies
        assert ("varies more than chance would" in page) == varies
        assert ("varies no more than chance" in page) != varies
        assert ("So the text varies" in said(result)) == varies


def test_ulysses_varies_and_its_shuffled_words_do_not(shared):
    options = {"corpora": shared / "novels", **SHORT}
    novel = wb.analyze("ulysses", **options)
    shuffled = np.random.default_rng(0).permutation(
        np.repeat(*zip(*novel.counts.items(), strict=True))
    )
    assert "So the text varies" in said(novel)
    assert "So the text varies" not in said(wb.analyze(tokens=shuffled, **SHORT))


def test_the_texts_own_spread_is_given_only_where_there_is_a_text():
    novel, counts = (wb.analyze(data, **SHORT) for data in ("ulysses", wb.count("ulysses")))
    assert "given the model. By the text's own variation it is 1.01" in said(novel)
    assert novel.own_spread.se > 3 * novel.exact.sd
    assert "holds given the model" in said(counts) and "own variation" not in said(counts)


def test_a_run_is_called_converged_only_if_it_is():
    counts = exactly_as_expected(1, 500)
    sound, short = (said(wb.analyze(counts, iterations=n, burn_in=10)) for n in (3000, 40))
    assert "Converged:" in sound and "not converged" not in sound
    assert "Poor convergence:" in short and "has not converged" in short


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
    assert "Neither formula" in said(alike) and alike.comparison.better is None


def test_a_regression_is_said_to_fit_poorly_only_if_it_does():
    assert "0 lie outside" in said(regression(0.4)) and "poorly" not in said(regression(0.4))
    humped = {"k": np.random.default_rng(0).poisson(6, 500) + 1, "x": scipy_sample(3, 500, 0)}
    assert "The model fits poorly" in said(wb.regress(humped, "k ~ x", iterations=600))
