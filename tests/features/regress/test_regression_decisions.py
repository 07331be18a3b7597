"""Each decision of a regression, on a case where it must be made and one where it must not."""

import numpy as np
import pytest

from wordfreq_bayes.features.regress import checks, rivals
from wordfreq_bayes.features.regress.effects import direction_of
from wordfreq_bayes.features.regress.left_out import better_formula
from wordfreq_bayes.features.regress.result import BetterRival, Coefficient, Estimate, Rival
from wordfreq_bayes.stats.regression.mode import RegressionMle


def coefficient(name, mean, sd=1.0, rhat=1.0):
    return Coefficient(
        name=name,
        mean=mean,
        median=mean,
        sd=sd,
        interval=(mean - 1.96 * sd, mean + 1.96 * sd),
        mcse=0.01,
        ess=5000,
        rhat=rhat,
        geweke=(0.0,),
        mle=mean,
        se=sd,
    )


def rival(name, gain, **mles):
    estimates = tuple(Estimate(name=term, mle=mle, se=1.0) for term, mle in mles.items())
    shape = Estimate(name="log c", mle=0.0, se=1.0)
    return Rival(name=name, loglik=0.0, aic=0.0, gain=gain, coefficients=estimates, shape=shape)


@pytest.mark.parametrize(
    ("interval", "direction"),
    [
        ((0.01, 2), "smaller"),
        ((-2, -0.01), "larger"),
        ((-0.01, 2), "unclear"),
        ((-2, 0.01), "unclear"),
    ],
)
def test_an_effect_has_a_direction_only_if_its_interval_leaves_out_zero(interval, direction):
    assert direction_of(interval) == direction


@pytest.mark.parametrize(
    ("gap", "sd", "is_gross"),
    [(0.06, 0.01, True), (-0.06, 0.01, True), (0.04, 0.001, False), (0.1, 0.03, False)],
)
def test_a_misfit_is_gross_only_if_it_is_both_large_and_beyond_chance(gap, sd, is_gross):
    predicted = np.array([0.5, 0.3])
    observed = np.array([0.5, 0.3 + gap])
    assert checks.is_gross_misfit(observed, predicted, np.full(2, sd)) is is_gross


@pytest.mark.parametrize(
    ("p_values", "missed"),
    [
        ([0.009], [True]),
        ([0.011], [False]),
        ([0.009, 0.004], [False, True]),
        ([0.009, None], [True, False]),
        ([None], [False]),
    ],
)
def test_the_tested_covariates_share_the_false_alarms(p_values, missed):
    assert checks.missed_trends(p_values) == missed


def test_only_the_best_rival_with_a_clear_gain_is_called_better():
    assert rivals.better_rival([], []) is None
    assert rivals.better_rival([rival("waring", 5.9)], []) is None
    both = [rival("waring", 6.1), rival("negative-binomial", 6.2)]
    assert rivals.better_rival(both, []).name == "negative-binomial"


def test_a_better_rival_names_the_effects_on_which_it_disagrees():
    ours = {"Intercept": 0, "both": 3, "neither": 1.9, "theirs": 1.9, "ours": -2, "no_mle": 3}
    theirs = rival("waring", 9, Intercept=5, both=-3, neither=1.9, theirs=-2, ours=1.9, no_mle=None)
    coefficients = [coefficient(name, mean) for name, mean in ours.items()]
    assert rivals.better_rival([theirs], coefficients) == BetterRival(
        name="waring", gain=9, missed=("theirs",), doubted=("ours",)
    )


@pytest.mark.parametrize(
    ("mode", "sd", "se", "pulls_and_narrows"),
    [
        (0.9, 0.75, 1, []),
        (-1.1, 0.75, 1, [(True, False)]),
        (0.9, 0.7, 1, [(False, True)]),
        (1.1, 0.7, 1, [(True, True)]),
        (50, 0.1, np.inf, []),
    ],
)
def test_whether_the_prior_pulls_or_narrows(mode, sd, se, pulls_and_narrows):
    without_prior = RegressionMle(coefficients=np.zeros(1), se=np.array([se]), loglik=0.0)
    skewed = coefficient("x", mean=5, sd=sd)
    influences = checks.prior_influence([skewed], np.array([mode]), without_prior)
    assert [(each.pulls, each.narrows) for each in influences] == pulls_and_narrows


def test_only_chains_with_a_fault_are_called_unconverged():
    sound = coefficient("x", 0)
    faulty = coefficient("z", 0, rhat=1.02)
    assert checks.unconverged([sound, faulty]) == [faulty]


@pytest.mark.parametrize(
    ("lead", "se", "better"),
    [(4.1, 2, "first"), (-4.1, 2, "second"), (3.9, 0.1, None), (19, 10, None)],
)
def test_a_formula_is_better_only_by_a_lead_that_is_large_and_beyond_chance(lead, se, better):
    assert better_formula("first", "second", lead, se) == better
