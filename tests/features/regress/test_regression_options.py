"""Regression for data as they come: zeros, cuts, weights, groups, rivals and the scaled prior."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special, stats

from tests.support import SIGMAS
from wordfreq_bayes import WordfreqError, YuleSimon, regress
from wordfreq_bayes.features.common.result import report_of
from wordfreq_bayes.settings import RunLength
from wordfreq_bayes.stats.regression import hamiltonian, independence, posterior
from wordfreq_bayes.stats.regression.posterior import sample_posterior
from wordfreq_bayes.stats.regression.rows import Rows

QUICK = {"iterations": 500}
# For tests that look at names and messages, and not at the draws.
BRIEFEST = {"iterations": 50, "chains": 1}
ARTICLES = "art ~ fem + mar + kid5 + phd + ment"


def sample(n=600, seed=0, shape=lambda x: 0.8 * x):
    rng = np.random.default_rng(seed)
    x = rng.uniform(-1, 1, n).round(2)
    return pd.DataFrame({"x": x, "k": stats.yulesimon.rvs(np.exp(shape(x)), random_state=rng)})


def mles(part):
    return [c.mle for c in part.coefficients]


def warns(fit, phrase):
    return any(phrase in warning for warning in fit.warnings)


@pytest.fixture
def without_rivals(monkeypatch):
    """Fitting the rivals is slow where there are many coefficients or many fits."""
    monkeypatch.setattr("wordfreq_bayes.features.regress.rivals.fit_rivals", lambda part: ())


def force_hamiltonian(monkeypatch, warm_up):
    monkeypatch.setattr(posterior, "MANY_LEVELS", 100)
    monkeypatch.setattr(independence, "sample", lambda *_: None)
    monkeypatch.setattr(hamiltonian, "WARM_UP", warm_up)


def test_the_biochemists(shared, reference, wordfreq):
    table = shared / "tables/biochemists.csv"
    expected = reference("regression/biochemists.json")
    refused = wordfreq("regress", table, "--formula", ARTICLES)
    assert refused.failed_with(1, "275 of the 915", "--zeros shift", "--zeros hurdle")
    shift, hurdle = (regress(table, ARTICLES, zeros=way, **QUICK) for way in ("shift", "hurdle"))
    binomial = hurdle.rivals[1]
    found = {"shift": shift, "hurdle_positive": hurdle, "hurdle_any": hurdle.hurdle}
    for name, part in (found | {"positive_negative_binomial": binomial}).items():
        coefficients = expected[name]["coef"]
        if part is binomial:
            size = coefficients.pop("(Intercept):2")
            assert binomial.shape.mle == pytest.approx(size, abs=1e-3)
        assert mles(part) == pytest.approx(list(coefficients.values()), abs=1e-3)
        assert part.loglik == pytest.approx(expected[name]["loglik"], abs=1e-3)
    assert warns(hurdle, "negative binomial fits clearly better, by 102.0")
    assert warns(hurdle, "Yule–Simon misses: fem[T.Women] and kid5.")
    assert hurdle.better_rival.missed == ("fem[T.Women]", "kid5")
    sound = regress(sample(), "k ~ x", **QUICK)
    assert not warns(sound, "fits clearly better") and sound.better_rival is None
    assert shift.fit.classes[:2] == ("0", "1")
    assert "Zero or not" in [section.title for section in report_of(hurdle).sections if section]


@pytest.mark.parametrize("least", [1, 3])
def test_the_cut_model_and_its_rivals_against_scipy(least):
    rng = np.random.default_rng(0)
    x = rng.uniform(-1, 1, 1500)
    k = 1 + stats.betanbinom.rvs(1, np.exp(1 + x / 2), 6, random_state=rng)
    fit = regress({"k": k, "x": x}, "k ~ x", min_count=least, **QUICK)
    assert fit.rows_left_out == np.sum(k < least)
    x = x[k >= least]
    k = k[k >= least]
    families = [
        lambda scale: stats.yulesimon(scale),
        lambda scale, c: stats.betanbinom(1, scale, c, loc=1),
        lambda scale, size: stats.nbinom(size, size / (size + scale)),
    ]
    for ours, family in zip((fit, *fit.rivals), families, strict=True):

        def loss(p, family=family):
            model = family(np.exp(p[0] + p[1] * x), *np.exp(p[2:]))
            below = model.pmf(np.arange(least)[:, None]).sum(axis=0)
            return np.sum(np.log1p(-below) - model.logpmf(k))

        point = mles(ours)
        if ours is not fit:
            point.append(ours.shape.mle)
        assert -loss(np.array(point)) == pytest.approx(ours.loglik, abs=1e-6)
        assert -optimize.minimize(loss, point).fun == pytest.approx(ours.loglik, abs=0.01)


def test_both_samplers_and_the_predictions_know_the_cut():
    rows = sample(3000)
    fast, paper = (
        regress(rows, "k ~ x", min_count=5, sampler=sampler, iterations=4000)
        for sampler in ("auto", "paper")
    )
    for a, b in zip(fast.coefficients, paper.coefficients, strict=True):
        assert a.mean == pytest.approx(b.mean, abs=SIGMAS * np.hypot(a.mcse, b.mcse))
    assert fast.coefficients[1].mean == pytest.approx(0.8, abs=SIGMAS * a.sd)
    assert not fast.warnings and fast.fit.classes[0] == "5–9"
    (row,) = fast.predict({"x": [1.0]}, at_least=[5]).itertuples()
    k = np.arange(5.0, 10**6)
    assert (row.p_at_least_5, row.mean) == pytest.approx(
        (1, YuleSimon(row.rho, 5).pmf(k) @ k), 1e-3
    )


def test_a_weight_stands_for_so_many_rows(write):
    rows = sample().assign(x=lambda frame: frame.x.round(1), g=list("ab") * 300)
    merged = rows.value_counts().rename("n").reset_index()
    path = write("merged.csv", merged.to_csv(index=False) + "0.5,7,unused,0\n")
    asked = {"versus": "k ~ g", "prior": "scaled"}
    whole = regress(rows, "k ~ .", **asked)
    short = regress(path, "k ~ .", weights="n", **asked)
    pd.testing.assert_frame_equal(short.to_frame(), whole.to_frame(), atol=1e-6)
    assert short.comparison.se == pytest.approx(whole.comparison.se)
    assert short.fit.along[0].p_value == pytest.approx(whole.fit.along[0].p_value)
    assert short.fit.upper == pytest.approx(whole.fit.upper, abs=0.02)
    with pytest.raises(WordfreqError, match=r"row 0: the weight is 0\.5"):
        regress(rows.assign(n=0.5), "k ~ x", weights="n")


def test_predictions_are_on_the_scale_of_the_users_counts():
    rows = sample()
    new = {"x": [0.9]}
    plain = regress(rows, "k ~ x", **QUICK).predict(new, at_least=[3])
    less = rows.assign(k=rows.k - 1)
    shifted = regress(less, "k ~ x", zeros="shift", **QUICK).predict(new, at_least=[2])
    assert shifted.p_at_least_2[0] == plain.p_at_least_3[0]
    assert (shifted.q90[0], shifted["mean"][0]) == (plain.q90[0] - 1, plain["mean"][0] - 1)
    hurdle = regress(less, "k ~ x", zeros="hurdle", versus="k ~ 1", predict=new, **QUICK)
    found = hurdle.predictions
    assert found.p_positive_lower[0] < special.expit(-0.8 * 0.9) < found.p_positive_upper[0]
    assert "q90_if_positive_upper" in found and "median" not in found
    both = hurdle.loglik + hurdle.hurdle.loglik
    assert hurdle.comparison.models[0].elpd == pytest.approx(both - 4, abs=1.5)


def test_a_prior_that_makes_up_precision_is_named(shared):
    years = shared / "reference/regression/years_n300.csv"
    paper, scaled = (regress(years, "k ~ x", prior=prior) for prior in ("paper", "scaled"))
    assert warns(paper, "makes these intervals narrow") and warns(paper, "--prior scaled")
    assert any(influence.narrows for influence in paper.prior_influence)
    slope = scaled.coefficients[1]
    assert slope.sd == pytest.approx(slope.se, rel=0.05) and not scaled.warnings


def test_the_scaled_prior_covers_a_slope_on_raw_years():
    rng = np.random.default_rng(0)
    years = np.tile(np.arange(2000.0, 2020), 15)
    covered = []
    design = np.column_stack([np.ones(300), years])
    scaling = np.array([[1, years.mean()], [0, years.std()]])
    for _ in range(300):
        rows = Rows.merge(YuleSimon(np.exp(0.04 * (years - 2005))).sample(seed=rng), design)
        draws = sample_posterior(
            rows, 2.5, "auto", RunLength(2, 500, 50), rng, standardiser=scaling
        ).draws
        covered.append(abs(np.mean(draws[..., 1] < 0.04) - 0.5) < 0.475)
    assert np.mean(covered) == pytest.approx(0.95, abs=SIGMAS * np.sqrt(0.0475 / 300))


@pytest.mark.usefixtures("without_rivals")
def test_a_curve_fitted_as_a_line_is_caught_and_a_wrong_distribution_is_not_called_one():
    curved = sample(shape=lambda x: 2 * x**2 - 0.5)
    line = regress(curved, "k ~ x", **QUICK)
    assert warns(line, "along x") and line.fit.along[0].missed_trend
    assert not warns(regress(curved, "k ~ bs(x, df=4)", **QUICK), "along x")
    rng = np.random.default_rng(0)
    x = np.linspace(0, 1, 400)
    for draw in (lambda: YuleSimon(np.exp(x)).sample(seed=rng), lambda: rng.geometric(0.3, 400)):
        fits = (regress(draw(), x, iterations=40, chains=1) for _ in range(20))
        assert stats.kstest([f.fit.along[0].p_value for f in fits], "uniform").pvalue > 1e-3


def test_divergences_are_reported(monkeypatch):
    force_hamiltonian(monkeypatch, warm_up=200)
    rows = sample(200).assign(k=lambda frame: frame.k.where(frame.x < 0.5, 1))
    walled = regress(rows, "k ~ I(x >= 0.5)", prior_sd=10_000, iterations=100)
    assert walled.settings.divergences and warns(walled, "paths diverged")
    smooth = regress(rows, "k ~ 1", iterations=300)
    assert smooth.settings.divergences == 0 and not warns(smooth, "diverged")


def grouped(groups, size, sd, rng):
    g = np.repeat(np.arange(groups), size)
    x = rng.standard_normal(groups * size)
    k = YuleSimon(np.exp(0.3 + 0.4 * x + rng.normal(0, sd, groups)[g])).sample(seed=rng)
    return pd.DataFrame({"k": k, "x": x, "g": g})


@pytest.mark.parametrize("prior", ["paper", "scaled"])
@pytest.mark.usefixtures("without_rivals")
def test_many_levels_have_the_posterior_that_gradients_find(prior, monkeypatch):
    rows = grouped(26, 25, 0.5, np.random.default_rng(0))
    asked = {"prior": prior, "prior_sd": 0.05 if prior == "scaled" else 1, "iterations": 1500}
    ours = regress(rows, "k ~ C(g) + x", **asked)
    force_hamiltonian(monkeypatch, warm_up=300)
    theirs = regress(rows, "k ~ C(g) + x", **asked)
    assert (ours.settings.method, theirs.settings.method) == ("levels", "hamiltonian")
    for a, b in zip(ours.coefficients, theirs.coefficients, strict=True):
        assert a.mean == pytest.approx(b.mean, abs=SIGMAS * np.hypot(a.mcse, b.mcse))
        assert a.sd == pytest.approx(b.sd, rel=SIGMAS / np.sqrt(min(a.ess, b.ess)))


@pytest.mark.usefixtures("without_rivals")
def test_two_hundred_levels_converge(shared):
    fit = regress(shared / "reference/regression/levels200_n5000.csv", "k ~ x + g")
    table = fit.to_frame()
    assert fit.settings.method == "levels" and table.rhat.max() < 1.01 and table.ess.min() > 400


@pytest.mark.parametrize("logistic", [False, True])
def test_a_random_intercept_has_the_quadrature_posterior(logistic):
    rows = grouped(12, 6, 1, np.random.default_rng(1))
    if logistic:
        fit = regress(rows.assign(k=rows.k - 1), "k ~ (1 | g)", zeros="hurdle").hurdle
    else:
        fit = regress(rows, "k ~ (1 | g)")
    levels = np.linspace(-14, 14, 1401)
    k = rows.k.to_numpy()[:, None]
    if logistic:
        by_row = special.expit(np.where(k > 1, levels, -levels))
    else:
        by_row = stats.yulesimon.pmf(k, np.exp(levels))
    mean, sd = np.meshgrid(np.linspace(-3, 3, 61), np.arange(0.025, 4.5, 0.05))
    kernel = stats.norm.pdf(levels, mean[..., None], sd[..., None])
    weights = (kernel @ by_row.reshape(12, 6, -1).prod(axis=1).T).prod(axis=-1)
    weights *= stats.norm.pdf(mean) * stats.norm.pdf(sd)
    for found, values in ((fit.coefficients[0], mean), (fit.spread, sd)):
        expected = np.average(values, weights=weights)
        spread = np.average((values - expected) ** 2, weights=weights) ** 0.5
        assert found.mean == pytest.approx(expected, abs=SIGMAS * found.mcse)
        assert found.sd == pytest.approx(spread, rel=SIGMAS / np.sqrt(found.ess))


def test_a_random_intercept_predicts_for_known_and_new_groups(write, wordfreq, tmp_path):
    rows = grouped(15, 40, 1, np.random.default_rng(0))
    table = write("rows.csv", rows.to_csv(index=False))
    new = write("new.csv", "x,g\n0,3\n0,99\n")
    formulas = ["--formula", "k ~ x + (1 | g)", "--versus", "k ~ x", "--iterations", 600]
    found = wordfreq("regress", table, *formulas, "--predict", new, "--out", "out", "--json").json
    assert found["comparison"]["better"] == "k ~ x + (1 | g)" and found["spread"]["name"] == "g"
    known, unseen = (row["rho_upper"] / row["rho_lower"] for row in found["predictions"])
    assert unseen > 5 * known
    assert len(pd.read_csv(tmp_path / "out/groups.csv")) == 15
    assert warns(regress(rows.assign(x=rows.x + 2000), "k ~ x + (1 | g)", **QUICK), "The prior")


def test_groups_are_known_however_their_numbers_are_padded(write):
    rows = grouped(8, 40, 1, np.random.default_rng(0))
    table = write("rows.csv", rows.assign(g=rows.g.map("{:03}".format)).to_csv(index=False))
    new = write("new.csv", "x,g\n0,001\n0,1\n0,\n0,x\n")
    fit = regress(table, "k ~ x + (1 | g)", predict=new, **BRIEFEST)
    assert fit.predictions.new_group.tolist() == [False, False, True, True]
    assert fit.predictions.rho.iloc[0] == fit.predictions.rho.iloc[1] != fit.predictions.rho.iloc[2]
    assert warns(fit, "2 of the 4 rows to predict for")


def test_a_random_intercept_is_only_ever_added():
    rows = grouped(8, 40, 0.5, np.random.default_rng(0))
    for formula in ("k ~ x - (1|g)", "k ~ x:(1|g)", "k ~ (1|g) * x", "k ~ x:(x + (1|g) + x)"):
        with pytest.raises(WordfreqError, match="can only be added"):
            regress(rows, formula)
    for formula, names in (("k ~ 0 + x + (1|g)", ["x"]), ("k ~ (1|g) + x", ["Intercept", "x"])):
        assert [c.name for c in regress(rows, formula, **BRIEFEST).coefficients] == names


def test_separation_is_noticed_beside_a_random_intercept():
    rows = grouped(8, 40, 0.5, np.random.default_rng(0)).assign(f=[*"abcd"] * 80)
    assert not warns(regress(rows, "k ~ f + (1 | g)", **BRIEFEST), "can single out")
    rows.loc[rows.f == "c", "k"] = 1
    assert warns(regress(rows, "k ~ f + (1 | g)", **BRIEFEST), "f[T.c] can single out")


def test_a_level_with_only_zeros_is_named():
    rows = sample().assign(f=[*"abc"] * 200)
    rows.loc[:50, "k"] = 0
    assert not warns(regress(rows, "k ~ f", zeros="hurdle", **BRIEFEST), "left out")
    rows.loc[rows.f == "a", "k"] = 0
    fit = regress(rows, "k ~ f", zeros="hurdle", **BRIEFEST)
    assert warns(fit, "1 or more: a. They were left out, and the first that is left is 'b'")
    with pytest.raises(WordfreqError, match="in which no row has a count of 1 or more"):
        fit.predict({"f": ["a"]})


def test_scaling_is_said_to_ignore_the_weights():
    rows = sample().assign(n=2)
    assert warns(regress(rows, "k ~ scale(x)", weights="n", **BRIEFEST), "does not weigh them")
    assert not warns(regress(rows, "k ~ x", weights="n", **BRIEFEST), "does not weigh them")


@pytest.mark.parametrize(
    ("formula", "options", "phrase"),
    [
        ("k ~ x", {"prior": "scaled"}, "standardised columns had the prior N(0, 2.5²)"),
        ("k ~ x", {"sampler": "paper"}, "Metropolis within Gibbs"),
        ("k ~ x", {"versus": "k ~ 1"}, "compared with k ~ 1"),
        ("fewer ~ x", {"zeros": "hurdle"}, "logistic regression"),
        ("k ~ x + (1 | author)", {}, "Each author had a normal random intercept"),
    ],
)
def test_the_methods_paragraph_says_what_was_done_and_no_more(formula, options, phrase):
    data = sample(100)
    data["fewer"] = data["k"] - 1
    data["author"] = list("abcde") * 20
    usual = report_of(regress(data, "k ~ x", **BRIEFEST)).methods
    assert "100 rows" in usual
    assert phrase not in usual
    assert phrase in report_of(regress(data, formula, **options, **BRIEFEST)).methods
