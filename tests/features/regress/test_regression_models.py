"""Waring's regression and the negative binomial, and a headline that follows the evidence."""

import shlex
import sys
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from tests.support import SIGMAS
from wordfreq_bayes import WordfreqError, regress
from wordfreq_bayes.features.common.result import report_of

QUICK = {"iterations": 500}
BINOMIAL = {"model": "negative-binomial", **QUICK}
TRIPS = "trips ~ quality + ski + income + userfee + costC + costS + costH"
TICKS = "TICKS ~ C(YEAR) + cHEIGHT + (1 | BROOD)"
ARTICLES = "art ~ fem + mar + kid5 + phd + ment"


def binomial(mean, size):
    return stats.nbinom(size, size / (size + mean))


def sample(n=500, intercept=1, size=2):
    rng = np.random.default_rng(0)
    x = rng.uniform(-1, 1, n).round(2)
    hours = rng.integers(1, 30, n)
    mean = np.exp(intercept + 0.7 * x)
    k = binomial(mean, size).rvs(random_state=rng)
    calls = binomial(hours * mean, size).rvs(random_state=rng)
    return pd.DataFrame({"x": x, "k": k, "hours": hours, "calls": calls})


def said(fit):
    return " ".join(repr(fit).split())


def warns(fit, phrase):
    return any(phrase in warning for warning in fit.warnings)


def bold(fit):
    blocks = report_of(fit).sections[0].blocks()
    return "\n".join(block.text for block in blocks if getattr(block, "style", "") == "strong")


@pytest.mark.parametrize("name", ["boat-trips.csv", "grouse-ticks.csv"])
def test_the_mles_are_those_of_the_reference(shared, reference, wordfreq, name):
    expected = reference("regression/negative-binomial.json")[name]
    flags = ["--formula", expected["formula"], "--model", "negative-binomial", "--iterations", 500]
    found = wordfreq("regress", shared / "tables" / name, *flags, "--json").json
    shape = found["shape"]
    mles = {c["name"]: c["mle"] for c in found["coefficients"]} | {"alpha": 1 / shape["mle"]}
    errors = {c["name"]: c["se"] for c in found["coefficients"]}
    errors["alpha"] = shape["se"] / shape["mle"] ** 2
    assert mles == pytest.approx(expected["mle"], abs=1e-4)
    assert errors == pytest.approx(expected["se"], abs=1e-4)
    assert found["loglik"] == pytest.approx(expected["loglik"], abs=1e-3)
    assert (found["model"], found["settings"]["prior"]) == ("negative-binomial", "scaled")
    assert shape.keys() == found["coefficients"][0].keys()


@pytest.mark.parametrize("least", [None, 3])
def test_each_model_is_the_rival_that_the_others_fit(least):
    rng = np.random.default_rng(0)
    x = rng.uniform(-1, 1, 800)
    rows = {"x": x, "k": 1 + stats.betanbinom.rvs(1, np.exp(1 + x / 2), 6, random_state=rng)}
    models = ("yule-simon", "waring", "negative-binomial")
    fits = {m: regress(rows, "k ~ x", model=m, min_count=least or 1, **QUICK) for m in models}
    for fit in fits.values():
        assert {rival.name for rival in fit.rivals} == set(models) - {fit.model}
        for rival in fit.rivals:
            assert rival.loglik == pytest.approx(fits[rival.name].loglik, abs=1e-4)
    waring = fits["waring"]
    assert not waring.rejected and fits["yule-simon"].shape is None
    assert waring.shape.interval[0] < 6 < waring.shape.interval[1]


def test_an_offset_is_added_to_the_log_of_the_mean():
    rows = sample()
    fit = regress(rows, "calls ~ x + offset(np.log(hours))", **BINOMIAL)

    def loss(p):
        mean = rows.hours * np.exp(p[0] + p[1] * rows.x)
        return -binomial(mean, np.exp(p[2])).logpmf(rows.calls).sum()

    best = optimize.minimize(loss, [1, 1, 1])
    assert [c.mle for c in fit.coefficients] == pytest.approx(best.x[:2], abs=1e-4)
    assert (fit.loglik, fit.warnings) == (pytest.approx(-best.fun), ())
    assert [effect.regressor for effect in fit.effects] == ["x"]
    short, long = fit.predict({"x": [0, 0], "hours": [2, 20]})["mean"]
    assert (short, long) == pytest.approx((2 * np.e, 10 * short), rel=0.1)
    assert long == pytest.approx(10 * short)
    assert fit.compare(regress(rows, "calls ~ x", **BINOMIAL)).better == fit.formula
    assert fit.plot("effect-2-hours").axes[0].get_ylabel().startswith("The mean")


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ("x + offset(hours * 10)", "must be the log of the exposure"),
        ("x + offset(np.log(hours - 1))", "comes to -inf"),
        ("x:offset(hours)", "can only be added"),
        ("x - offset(hours)", "can only be added"),
        ("x * (x + offset(hours))", "can only be added"),
        ("I(2 * offset(hours))", "can only be added"),
        ("x + offset(np.log(hours / hours.mean()))", "depends on the other rows"),
    ],
)
def test_an_offset_that_would_mislead_is_refused(terms, message):
    with pytest.raises(WordfreqError, match=message):
        regress(sample(), f"calls ~ {terms}", predict={"x": [0], "hours": [9]}, **BINOMIAL)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"model": "waring"}, "model='negative-binomial', which takes zeros"),
        ({"model": "waring", "min_count": 0}, "starts at 1"),
        ({"model": "negative-binomial", "sampler": "paper"}, "Yule–Simon alone"),
    ],
)
def test_options_that_do_not_go_with_a_model(options, message):
    with pytest.raises(WordfreqError, match=message):
        regress(sample(), "k ~ x", **options)


@pytest.mark.parametrize(
    ("rows", "options", "cut", "phrase"),
    [
        (sample(), {}, None, "not cut at zero"),
        (sample(), {"zeros": "shift"}, None, "zeros='shift' was not used"),
        (sample(intercept=6), {}, None, "not cut at zero"),
        (sample().query("k > 0"), {}, "no-zeros", "cut below 1, as no count is 0"),
        (sample().query("k > 0"), {"min_count": 0}, None, "not cut at zero"),
        (sample(), {"min_count": 1}, "min-count", "left out; cut below 1"),
        (sample(), {"zeros": "hurdle"}, "hurdle", "of 500; cut below 1"),
    ],
)
def test_the_negative_binomial_is_cut_only_for_a_reason(rows, options, cut, phrase):
    fit = regress(rows, "k ~ x", versus="k ~ 1", **options, **BINOMIAL)
    assert fit.settings.cut == cut
    assert phrase in said(fit)
    assert warns(fit, "--min-count 0") == (cut == "no-zeros")
    if "min_count" not in options:
        slope = fit.coefficients[1]
        assert slope.mean == pytest.approx(0.7, abs=SIGMAS * slope.sd)


def test_the_words_of_a_text_have_no_zeros_by_design():
    fit = regress("moby-dick", "count ~ length", **BINOMIAL)
    assert "cut below 1, as every word occurs" in said(fit)


def test_large_counts_are_checked_in_classes_that_hold_them():
    sound = regress(sample(intercept=6), "k ~ x", **BINOMIAL)
    assert sound.fit.observed.max() < 0.15 and not sound.warnings
    assert 0.1 < sound.fit.along[0].observed.mean() < 0.9
    two_kinds = sample(intercept=6, size=50).assign(k=lambda rows: rows.k * ([1, 20] * 250))
    assert regress(two_kinds, "k ~ x", **BINOMIAL).fit.gross_misfit


def test_predictions_match_scipy_on_the_draws():
    fit = regress(sample(), "k ~ x", **BINOMIAL)
    (row,) = fit.predict({"x": [0.5]}, at_least=[5], quantiles=[0.9]).itertuples()
    mean = np.exp(fit.draws["Intercept"] + 0.5 * fit.draws["x"]).ravel()
    model = binomial(mean, fit.draws["shape(size)"].ravel())
    assert row.p_at_least_5 == pytest.approx(model.sf(4).mean())
    assert row.p_at_least_5_upper == pytest.approx(np.quantile(model.sf(4), 0.975), rel=1e-3)
    assert model.cdf(row.q90 - 1).mean() < 0.9 <= model.cdf(row.q90).mean()
    assert row.mean == pytest.approx(np.median(mean), rel=1e-3)


@pytest.mark.parametrize("model", ["waring", "negative-binomial"])
def test_a_weight_stands_for_so_many_rows(model):
    rows = sample().assign(x=lambda frame: frame.x.round(1), k=lambda frame: frame.k + 1)
    merged = rows[["k", "x"]].value_counts().rename("n").reset_index()
    whole = regress(rows, "k ~ x", model=model, **QUICK)
    short = regress(merged, "k ~ x", model=model, weights="n", **QUICK)
    pd.testing.assert_frame_equal(short.to_frame(), whole.to_frame(), atol=1e-3)
    assert short.fit.predicted == pytest.approx(whole.fit.predicted, abs=0.02)


def test_a_shape_that_runs_off_has_no_mle():
    even = sample().assign(k=np.random.default_rng(0).binomial(8, 0.4, 500))
    fit = regress(even, "k ~ x", **BINOMIAL)
    assert fit.shape.mle is None and warns(fit, "No maximum-likelihood estimate exists for size: ")
    assert fit.coefficients[0].mle == pytest.approx(np.log(3.2), abs=0.1)
    assert not warns(regress(sample(), "k ~ x", **BINOMIAL), "No maximum-likelihood")


def test_a_column_may_be_called_as_the_shape_is():
    fit = regress(sample().rename(columns={"x": "size"}), "k ~ size", **BINOMIAL)
    assert list(fit.draws) == ["Intercept", "size", "shape(size)"]


def test_the_boat_trips_lead_with_the_rejection_and_a_command_that_works(shared, wordfreq):
    flags = ["--formula", TRIPS, "--zeros", "shift", "--iterations", 1000, "--no-report"]
    ran = wordfreq("regress", shared / "tables/boat-trips.csv", *flags)
    lines = ran.out.splitlines()
    assert lines[3].startswith("Yule–Simon is rejected")
    text = " ".join(ran.out.split())
    assert text.count(" multiplies ") == text.count("in this rejected model") == 7
    assert "no clear effect in this rejected model, but larger counts in the better one" in text

    command = next(line.strip() for line in lines if line.startswith("  wordfreq"))
    assert command in ran.err
    better = wordfreq(*shlex.split(command)[1:], "--json", "--no-report").json
    assert (better["model"], better["rejected"]) == ("negative-binomial", False)
    assert better["loglik"] == pytest.approx(-825.5576, abs=1e-3)


def test_a_model_that_fits_is_not_qualified():
    fit = regress(sample(), "k ~ x", **BINOMIAL)
    assert "rejected" not in said(fit) + report_of(fit).methods
    assert bold(fit).endswith(": larger counts.")


@pytest.mark.parametrize(
    ("rows", "options", "keywords"),
    [
        (sample(), {"zeros": "shift"}, "model='negative-binomial', zeros=None"),
        (sample(size=20).query("k > 0"), {}, "model='negative-binomial', min_count=1"),
        (sample(size=20), {"zeros": "hurdle"}, "model='negative-binomial'"),
        (
            pd.DataFrame({"k": stats.yulesimon.rvs(0.9, size=500, random_state=0) - 1}),
            {"model": "negative-binomial"},
            "model='waring', zeros='shift'",
        ),
    ],
)
def test_python_is_told_the_keywords_of_the_better_model(rows, options, keywords):
    fit = regress(rows, "k ~ 1", **options, **QUICK)
    assert f"regress(…, {keywords})" in said(fit)
    better = regress(rows, "k ~ 1", **options | eval(f"dict({keywords})"), **QUICK)
    assert better.loglik == pytest.approx(fit.loglik + fit.better_rival.gain, abs=1e-3)


def test_a_hurdle_states_the_effects_of_both_parts(shared):
    table = shared / "tables/biochemists.csv"
    rejected = regress(table, ARTICLES, zeros="hurdle", **QUICK)
    assert "kid5 multiplies the odds of a count above 0" in bold(rejected)
    assert "multiplies ρ" not in bold(rejected)
    assert said(rejected).count("yet more zeros") == 1
    sound = bold(regress(table, ARTICLES, zeros="hurdle", **BINOMIAL)).splitlines()
    of_counts, of_zeros = (line for line in sound if "ment" in line)
    assert of_counts.endswith("larger counts among those above 0.")
    assert of_zeros.endswith("fewer zeros.")


def test_the_spread_between_broods_is_given_only_by_a_model_that_fits(shared):
    table = shared / "tables/grouse-ticks.csv"
    collapsed = regress(table, TICKS, zeros="shift", **QUICK)
    assert collapsed.better_rival.name == "negative-binomial"
    assert warns(collapsed, "the SD from one BROOD to another means little")
    sound = regress(table, TICKS, **BINOMIAL)
    assert 0.8 < sound.spread.median < 1.1
    assert not sound.rejected and "means little" not in said(sound)


def test_a_prediction_far_beyond_the_data_gets_a_warning():
    rows = sample()
    new = {"x": [0.9]}
    wild = regress(rows, "k ~ x", zeros="shift", predict=new, **QUICK)
    assert wild.predictions.beyond_data.all() and warns(wild, "far beyond the largest count")
    with pytest.warns(UserWarning, match="far beyond the largest count") as caught:
        wild.predict(new)
    assert caught[0].filename == __file__
    tame = regress(rows, "k ~ x", predict=new, **BINOMIAL)
    assert not tame.warnings and "beyond_data" not in said(tame)
    with pytest.warns(UserWarning, match="For 1 of the 2 rows"):
        assert tame.predict({"x": [0, 9]}).beyond_data.tolist() == [False, True]


@pytest.fixture
def arviz():
    with warnings.catch_warnings(action="ignore"):
        yield pytest.importorskip("arviz")


def elpd(loo):
    return loo.elpd if hasattr(loo, "elpd") else loo.elpd_loo


@pytest.mark.parametrize(
    ("formula", "options"),
    [
        ("k ~ x", {"zeros": "hurdle"}),
        ("k ~ x + (1 | hours)", {}),
        ("calls ~ x + offset(np.log(hours))", {}),
    ],
)
def test_arviz_finds_the_same_leave_one_out(arviz, formula, options):
    fit = regress(sample(200), formula, **options, **BINOMIAL)
    data = fit.to_inference_data()
    assert set(fit.draws) <= set(data.posterior.data_vars)
    assert elpd(arviz.loo(data)) == pytest.approx(fit.compare(fit).models[0].elpd, abs=0.3)


def test_arviz_compares_models_and_gets_each_weighted_row(arviz):
    rows = sample(200).assign(n=[1, 3] * 100)
    ours = regress(rows, "k ~ x", weights="n", **BINOMIAL)
    theirs = regress(rows, "k ~ x", weights="n", zeros="shift", **QUICK)
    assert ours.compare(theirs).better == "k ~ x (negative-binomial)"
    data = {"binomial": ours.to_inference_data(), "yule": theirs.to_inference_data()}
    assert arviz.compare(data).index[0] == "binomial"

    draw = data["binomial"].posterior.isel(chain=1, draw=7)
    each = rows.loc[rows.index.repeat(rows.n)]
    mean = np.exp(float(draw["Intercept"]) + float(draw["x"]) * each.x)
    expected = binomial(mean, float(draw["shape(size)"])).logpmf(each.k)
    assert data["binomial"].log_likelihood["count"][1, 7].to_numpy() == pytest.approx(expected)


@pytest.mark.usefixtures("arviz")
def test_what_arviz_cannot_be_given_is_refused(monkeypatch):
    fit = regress(sample(50).assign(n=10**6), "k ~ x", weights="n", **BINOMIAL)
    with pytest.raises(WordfreqError, match="at most 250,000 rows"):
        fit.to_inference_data()
    monkeypatch.setitem(sys.modules, "arviz", None)
    with pytest.raises(WordfreqError, match="pip install arviz"):
        fit.to_inference_data()


@pytest.mark.parametrize(
    ("values", "term"),
    [
        (np.arange(6), "C(x)"),
        (np.arange(40) / 8, "bs(x, df=4)"),
        (np.r_[np.zeros(50), np.arange(40) / 8], "bs(x, df=3)"),
    ],
)
def test_the_term_that_is_advised_for_a_missed_trend_can_be_fitted(values, term):
    rng = np.random.default_rng(0)
    x = rng.choice(values, 1500)
    rows = {"x": x, "k": rng.negative_binomial(3, 3 / (3 + np.exp(2 - (x - 2.5) ** 2 / 3)))}
    options = {"model": "negative-binomial", "iterations": 600}
    assert f"Try the term {term} " in " ".join(regress(rows, "k ~ x", **options).warnings)
    assert not regress(rows, f"k ~ {term}", **options).fit.along[0].missed_trend


def with_groups(rng, means):
    groups = np.repeat(np.arange(40), 8)
    means = means[groups]
    return {"g": groups, "x": rng.random(320), "k": rng.negative_binomial(20, 20 / (20 + means))}


def test_a_new_group_is_predicted_as_an_average_over_groups():
    rng = np.random.default_rng(0)
    fit = regress(
        with_groups(rng, 5 * rng.lognormal(size=40)), "k ~ x + (1 | g)", model="negative-binomial"
    )
    drawn = rng.integers(fit.draws["x"].size, size=1_000_000)
    intercept, size, sd = (
        fit.draws[n].ravel()[drawn] for n in ("Intercept", "shape(size)", "sd(g)")
    )
    counts = rng.negative_binomial(size, size / (size + np.exp(rng.normal(intercept, sd))))
    for rows in (1, 250):
        found = fit.predict({"x": [0] * rows}, at_least=[40], quantiles=[0.99]).iloc[0]
        # Some 2,000 draws leave a few per cent of error; a typical group's mean is 35% lower.
        assert found["mean"] == pytest.approx(counts.mean(), rel=0.05)
        assert found.p_at_least_40 == pytest.approx(np.mean(counts >= 40), rel=0.2)


def test_groups_that_differ_do_not_pass_for_missing_zeros():
    rows = with_groups(np.random.default_rng(3), np.geomspace(15, 20_000, 40))
    assert rows["k"].min() > 0
    fit = regress(rows, "k ~ x + (1 | g)", model="negative-binomial", iterations=400)
    assert fit.settings.cut is None


def test_a_shift_changes_nothing_in_the_negative_binomial():
    rows = {"k": 1 + np.random.default_rng(0).geometric(0.6, 300) // 2}
    plain, shifted = (
        regress(rows, "k ~ 1", model="negative-binomial", iterations=400, zeros=zeros)
        for zeros in (None, "shift")
    )
    assert (shifted.settings.cut, shifted.loglik) == ("no-zeros", plain.loglik)


def test_a_hurdle_is_advised_for_too_many_zeros_and_states_the_effect_of_an_exposure():
    rng = np.random.default_rng(0)
    days = rng.uniform(2, 6, 800)
    rows = {"days": days, "k": rng.poisson(2 * days) * (rng.random(800) < days / 7)}
    options = {"model": "negative-binomial", "iterations": 600}
    formula = "k ~ offset(np.log(days)) + np.log(days)"
    plain = regress(rows, formula, **options)
    assert "try --zeros hurdle" in plain.warnings[-1]
    hurdle = regress(rows, formula, zeros="hurdle", **options)
    assert [effect.direction for effect in hurdle.hurdle.effects] == ["larger"]
    assert "offset" not in " ".join(hurdle.warnings) and "try --" not in " ".join(hurdle.warnings)
    assert plain.compare(hurdle).better.endswith("(negative-binomial, with a hurdle)")


def test_a_size_without_a_peak_is_said_to_go_the_way_of_the_likelihood():
    fit = regress({"k": [0] * 9 + [1]}, "k ~ 1", model="negative-binomial", iterations=600)
    assert "size grows without end" in " ".join(fit.warnings)


def test_nothing_is_said_of_an_effect_that_the_better_model_leaves_in_doubt(shared):
    formula = "trips ~ quality + ski + income + userfee + costC + costS + costH"
    fit = regress(shared / "tables/boat-trips.csv", formula, zeros="shift", iterations=600)
    in_better = {effect.regressor: effect.in_better_model for effect in fit.effects}
    assert (in_better["userfee"], in_better["costC"]) == (None, "larger")
