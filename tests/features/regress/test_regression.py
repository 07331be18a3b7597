import numpy as np
import pandas as pd
import pytest
from scipy import stats

from tests.support import SIGMAS
from wordfreq_bayes import WordfreqError, YuleSimon, regress
from wordfreq_bayes.settings import RunLength
from wordfreq_bayes.stats.diagnostics import summarise
from wordfreq_bayes.stats.regression.posterior import sample_posterior
from wordfreq_bayes.stats.regression.rows import Rows

DATA_SETS = ["a_n30.csv", "a_n500.csv", "b_n30.csv", "b_n500.csv", "factor_n2000.csv"]
QUICK = {"iterations": 500}


@pytest.fixture
def frame():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame({"x": rng.random(400), "z": rng.normal(size=400), "g": list("abcd") * 100})
    rho = np.exp(-0.5 + 1.5 * frame.x + 0.5 * (frame.g == "b")).to_numpy()
    return frame.assign(k=stats.yulesimon.rvs(rho, random_state=rng))


@pytest.mark.parametrize("sampler", ["auto", "paper"])
@pytest.mark.parametrize("name", DATA_SETS)
def test_the_reference_fits(shared, reference, name, sampler):
    expected = reference("regression/expected.json")[name]
    fit = regress(
        shared / "reference/regression" / name,
        expected["formula"],
        sampler=sampler,
        iterations=12_000,
    )
    assert [c.mle for c in fit.coefficients] == pytest.approx(expected["vgam"]["coef"], abs=1e-4)
    assert [c.se for c in fit.coefficients] == pytest.approx(expected["mle"]["se"], rel=1e-5)
    assert fit.loglik == pytest.approx(expected["vgam"]["loglik"], abs=1e-4)

    posterior = expected["posterior"]
    # A reference from MCMC has its own error; 40,000 NUTS draws are worth at least 10,000.
    its_error = 0.01 if "NUTS" in posterior["method"] else 0
    for at, draws in enumerate(fit.draws.values()):
        mean = posterior["mean"][at]
        sd = posterior["sd"][at]
        checks = [(draws, mean), ((draws - mean) ** 2, sd**2)]
        checks += [(1.0 * (draws < posterior[f"q{100 * p}"][at]), p) for p in (0.025, 0.975)]
        for values, truth in checks:
            summary = summarise(values)
            error = np.hypot(summary.mcse, its_error * summary.sd)
            assert summary.mean == pytest.approx(truth, abs=SIGMAS * error)
    assert any("prior pulls" in warning for warning in fit.warnings) == (name == "b_n500.csv")


def test_the_default_sampler_is_calibrated_on_data_from_the_prior():
    rng = np.random.default_rng(0)
    ranks = []
    for beta in rng.standard_normal((300, 3)):
        design = np.column_stack([np.ones(30), rng.random((30, 2))])
        rows = Rows.merge(YuleSimon(np.exp(design @ beta)).sample(seed=rng), design)
        draws = sample_posterior(rows, 1, "auto", RunLength(2, 600, 100), rng).draws
        ranks.append((draws < beta).mean(axis=(0, 1)))
    for own in np.array(ranks).T:
        assert stats.kstest(own, "uniform").pvalue > 1e-4
        assert np.mean(np.abs(own - 0.5) < 0.475) == pytest.approx(
            0.95, abs=SIGMAS * np.sqrt(0.0475 / 300)
        )


@pytest.mark.parametrize("prior_sd", [1, 100])
def test_twenty_coefficients_on_sixty_rows_converge(prior_sd):
    rng = np.random.default_rng(0)
    x = rng.standard_normal((60, 19))
    counts = YuleSimon(np.exp(x @ rng.normal(0, 0.3, 19))).sample(seed=rng)
    fit = regress(counts, x, prior_sd=prior_sd)
    assert len(fit.coefficients) == 20
    assert prior_sd == 1 or fit.to_dict()["settings"]["method"] == "hamiltonian"
    assert max(c.rhat for c in fit.coefficients) < 1.01


@pytest.mark.parametrize("prior_sd", [1, 100])
def test_a_level_whose_counts_are_all_one_has_no_mle_but_converges(frame, prior_sd):
    fit = regress(frame.assign(k=frame.k.where(frame.g != "c", 1)), "k ~ x + g", prior_sd=prior_sd)
    assert max(c.rhat for c in fit.coefficients) < 1.01
    rest = regress(frame[frame.g != "c"], "k ~ x + g", **QUICK).to_frame()[["mle", "se"]]
    assert fit.loglik is None
    pd.testing.assert_frame_equal(fit.to_frame()[["mle", "se"]].dropna(), rest, atol=1e-5)
    assert "No maximum-likelihood estimate exists: g[T.c]" in fit.warnings[0]


def test_years_work_uncentred_and_the_prior_is_named(frame):
    frame["year"] = 1900 + 100 * frame.x
    centred, raw = (
        regress(frame, f"k ~ {term}", prior_sd=1000) for term in ("center(year)", "year")
    )
    a = centred.coefficients[1]
    b = raw.coefficients[1]
    assert (b.mle, raw.warnings) == (pytest.approx(a.mle, rel=1e-7), ())
    assert b.mean == pytest.approx(a.mean, abs=SIGMAS * np.hypot(a.mcse, b.mcse))
    assert "--prior-sd" in regress(frame, "k ~ year").warnings[0]


def test_formulas_take_factors_interactions_and_transforms(frame):
    fit = regress(frame.rename(columns={"z": "a z"}), "k ~ np.log(x) * g + I(`a z` ** 2)", **QUICK)
    assert len(fit.coefficients) == 9
    assert fit.coefficients[0].name == "Intercept"
    assert "np.log(x):g[T.b]" in fit.to_frame().index


@pytest.mark.parametrize("name", ["scale", "Sepal.Length", "größe", "log"])
def test_a_column_may_have_any_usual_name(frame, name):
    expected = regress(frame, "k ~ x", **QUICK).loglik
    assert regress(frame.rename(columns={"x": name}), f"k ~ {name}", **QUICK).loglik == expected


def test_arrays_give_what_the_formula_gives(frame):
    by_formula = regress(frame, "k ~ x + z", **QUICK)
    by_arrays = regress(frame.k.to_numpy(), frame[["x", "z"]].to_numpy(), **QUICK)
    assert np.array_equal(by_arrays.to_frame(), by_formula.to_frame())
    assert (
        by_arrays.predict(np.array([[0.5, 0]])).rho[0]
        == by_formula.predict({"x": [0.5], "z": [0]}).rho[0]
    )


def test_predictions_match_scipy_on_the_draws(frame):
    fit = regress(frame, "k ~ x + g", iterations=1000)
    found = fit.predict(
        pd.DataFrame({"x": [0.0, 1.0], "g": ["a", "b"]}), at_least=[5], quantiles=[0.9]
    )
    draws = fit.draws
    rho = np.exp([draws["Intercept"], draws["Intercept"] + draws["x"] + draws["g[T.b]"]]).reshape(
        2, -1
    )
    assert found.rho.tolist() == pytest.approx(np.median(rho, axis=1), rel=1e-5)
    assert found.p_at_least_5.tolist() == pytest.approx(stats.yulesimon.sf(4, rho).mean(axis=1))
    for k, own in zip(found.q90, rho, strict=True):
        assert stats.yulesimon.cdf(k - 1, own).mean() < 0.9 <= stats.yulesimon.cdf(k, own).mean()
    assert (found.p_at_least_5_lower < found.p_at_least_5).all()
    assert found.rho[0] < 1 < found.rho_lower[1]
    assert np.isnan(found["mean"][0])
    assert found["mean"][1] == pytest.approx(stats.yulesimon.mean(found.rho[1]))


def test_leave_one_out_prefers_the_true_formula_and_agrees_with_aic(frame):
    true, wrong, padded = (regress(frame, f, prior_sd=10) for f in ("k ~ x", "k ~ z", "k ~ x + z"))
    comparison = true.compare(wrong)
    assert comparison.better == "k ~ x"
    assert comparison.models[0].elpd == pytest.approx(true.loglik - 2, abs=0.5)
    assert true.compare(padded).better is None
    with pytest.raises(WordfreqError, match="same counts"):
        true.compare(regress(frame[1:], "k ~ x", **QUICK))


def test_longer_words_are_rarer_in_ulysses():
    assert regress("ulysses", "count ~ length", **QUICK).coefficients[1].interval[0] > 0


@pytest.mark.filterwarnings("ignore:.*far beyond")
def test_a_word_list_gets_a_length_and_new_words_can_be_predicted(write):
    path = write("list.csv", "word,count\nnull,40\nof,9\nlonger,1\nwords,2\nthe,70\nrarest,1\n")
    fit = regress(path, "count ~ length", **QUICK)
    assert fit.to_dict()["rows"] == 6
    assert fit.predict({"word": ["elm"]}).rho[0] == fit.predict({"length": [3]}).rho[0]


TABLE = "k,x,g\n1,0.5,a\n3,1.5,b\n2,1200.25,a\n9,0.75,b\n1,2.5,a\n4,3,b\n"


@pytest.mark.parametrize(
    "saved",
    [
        "\ufeff" + TABLE.replace("\n", "\r\n"),
        TABLE.replace(",", ";").replace(".", ","),
        TABLE.replace(",", "\t").replace("1200", "1,200"),
        TABLE.replace(",", " "),
        TABLE.replace("k,x,g", "K , X , G"),
        "Survey of 2024\n\nRows,6\n" + TABLE + ",,\n",
        TABLE + "20,,Total\n",
        TABLE.encode("utf-16"),
    ],
)
def test_a_table_saved_another_way_gives_the_same_fit(write, saved):
    expected = regress(write("clean.csv", TABLE), "k ~ x + g", **QUICK).to_frame()
    assert regress(write("saved.txt", saved), "k ~ x + g", **QUICK).to_frame().equals(expected)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("0,1,a", "row 8: the count is 0"),
        ("-2,1,a", "row 8: the count '-2' is negative"),
        ("2.5,1,a", "row 8: the count '2.5' is fractional"),
        (",1,a", "row 8: the count is missing"),
        ("2,,a", "row 8: 'x' is missing"),
        ("2,NaN,a", "row 8: 'x' is missing"),
        ("2,inf,a", "row 8: 'x' comes to inf"),
        ("2,about 1,a", "row 8: 'x' is 'about 1'"),
        ("2,1,", "row 8: 'g' is missing"),
        ("2,1,NA", "row 8: 'g' is missing"),
        ("2,1,5,a", "row 8: it has 4 cells"),
    ],
)
def test_a_bad_row_of_a_file_is_named(write, row, message):
    with pytest.raises(WordfreqError, match=message):
        regress(write("bad.csv", f"{TABLE}{row}\n"), "k ~ x + g")


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        ("k", 0, "count is 0"),
        ("k", 1.5, "count is 1.5"),
        ("k", None, "'k' is missing"),
        ("g", None, "'g' is missing"),
        ("x", "?", "'x' is missing"),
    ],
)
def test_a_bad_row_of_a_frame_is_named_by_its_label(frame, column, value, message):
    frame = frame.astype(object).set_axis(frame.index + 1000)
    frame.loc[1007, column] = value
    with pytest.raises(WordfreqError, match=f"row 1007: .*{message}"):
        regress(frame, "k ~ x + g")


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("k ~ xx", "no column 'xx'. Did you mean 'x'"),
        ("k ~ x + z + I(x - 2 * z)", "is collinear with 'x' and 'z'"),
        ("k ~ np.log(z)", r"row \d+: 'np.log\(z\)' comes to nan"),
        ("k ~ x +* z", "cannot be used"),
        ("k ~ nothing(x)", "cannot be used"),
        ("k ~ x | g", "no random slopes"),
        ("k ~ (x | g)", "no random slopes"),
        ("k ~ x + (1 | gg)", "no column 'gg'"),
        ("k ~ x + offset(np.log(x))", "not proportional to exposure"),
        ("k ~ x + k", "both sides"),
        ("k x", "left of one ~"),
        ("g ~ x", "one column of counts"),
        ("k + x ~ z", "one column of counts"),
    ],
)
def test_a_bad_formula_is_explained(frame, formula, message):
    with pytest.raises(WordfreqError, match=message):
        regress(frame, formula)


def test_levels_that_may_be_one_are_merged_or_named(frame):
    fit = regress(frame.assign(g=["é", "e\u0301", "north", "North."] * 100), "k ~ g", **QUICK)
    assert len(fit.coefficients) == 3
    assert "'North.' and 'north', which were kept apart" in fit.warnings[0]


def test_new_rows_are_checked_too(frame, write):
    fit = regress(frame.assign(n=[2, 10] * 200, g=list("aabb") * 100), "k ~ x + g + C(n)", **QUICK)
    assert len(fit.predict(write("new.csv", "x,g,n\n0.5,a,10\n"))) == 1
    with pytest.raises(WordfreqError, match="row 3: 'g' is 'e', a level that the fit has not seen"):
        fit.predict(write("new.csv", "x,g,n\n0.5,a,2\n0.5,e,2\n"))
    with pytest.raises(WordfreqError, match="quantiles"):
        fit.predict({"x": [1], "g": ["a"], "n": [2]}, quantiles=[1])
    with pytest.raises(WordfreqError, match="no column 'g'"):
        fit.predict({"x": [1], "n": [2]})
    with pytest.raises(WordfreqError, match="row 2: 'x' is 'high'"):
        fit.predict(write("new.csv", "x,g,n\nhigh,a,2\n"))


def test_a_prediction_never_depends_on_the_other_new_rows(frame):
    fit = regress(frame, "k ~ center(x) + bs(z, df=4)", **QUICK)
    assert fit.predict(frame[:1]).rho[0] == pytest.approx(fit.predict(frame[:40]).rho[0])
    with pytest.raises(WordfreqError, match="depends on the other rows"):
        regress(frame, "k ~ I(x - x.mean())", **QUICK).predict(frame[:1])
    assert len(regress(frame, "k ~ 1", **QUICK).predict(frame[:3], at_least=5)) == 3


@pytest.mark.filterwarnings("ignore:.*far beyond")
def test_new_words_are_read_as_the_text_was(write):
    path = write("text.txt", "unfit fit fit undo do do do undo it")
    found = regress(path, "count ~ word.str.startswith('un')", **QUICK).predict(
        {"word": ["Unhappy", "unhappy", "happy"]}
    )
    assert found.rho[0] == found.rho[1] != found.rho[2]


def test_the_prior_is_named_even_where_no_mle_exists(frame):
    frame = frame.assign(year=1900 + 100 * frame.x, k=frame.k.where(frame.g != "c", 1))
    assert "The prior pulls Intercept" in regress(frame, "k ~ year + g", **QUICK).warnings[1]


def test_a_gross_misfit_gets_a_warning(frame):
    fit = regress(frame[frame.k > 1], "k ~ x", **QUICK)
    assert fit.fit.gross_misfit
    assert "a list that was cut" in fit.warnings[-1]


@pytest.mark.parametrize(
    ("formula", "sentence"),
    [
        ("k ~ x", "One more unit of x multiplies"),
        ("k ~ g", "g = b, against a,"),
        ("k ~ C(g, contr.treatment('b'))", "g = a, against b,"),
        ("k ~ I(x > 0.5)", "Where I(x > 0.5) holds"),
        ("k ~ z + I(z ** 2)", "The effect of z is spread"),
        ("k ~ x * g", "The effect of g and x is spread"),
        ("k ~ bs(x, df=4)", "The effect of x is spread"),
    ],
)
def test_a_coefficient_gets_a_sentence_only_if_it_means_something_alone(frame, formula, sentence):
    assert f"\n{sentence}" in repr(regress(frame, formula, **QUICK))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("k;x\n1;1.234\n2;2.500\n3;987\n", "decimal='comma'"),
        ("k;x;other\n1;1,500;1.2\n2;2,250;1.3\n", "decimal='comma'"),
        ("k,x\n1,5%\n2,10%\n", "a number with a unit"),
        ("k,x\n1,2024-01-05\n2,2024-02-01\n", "a date"),
    ],
)
def test_numbers_in_disguise_are_not_guessed_at(write, table, message):
    with pytest.raises(WordfreqError, match=message):
        regress(write("data.csv", table), "k ~ x")


@pytest.mark.parametrize(
    "term",
    [
        "w.map(len)",
        "w.apply(lambda word: len(word))",
        "np.array([len(letters) for letters in w])",
        "I(w.map(len).clip(1, 9))",
    ],
)
def test_functions_and_local_names_in_a_term_are_not_columns(frame, term, write):
    frame["w"] = ["elm", "birch", "willow", "box"] * 100
    expected = regress(frame, "k ~ w.str.len()", **QUICK).coefficients[1].mle
    for data in (frame, write("rows.csv", frame.to_csv(index=False))):
        fit = regress(data, f"k ~ {term}", **QUICK)
        assert fit.coefficients[1].mle == pytest.approx(expected)
        assert "One more unit of" in repr(fit)


@pytest.mark.parametrize("name", ["a|b", "a~b", "a:b", "x^2", "f(x)", "a + b", "len", "scale", "."])
def test_a_column_of_any_name_fits_prints_predicts_and_draws(frame, name):
    expected = regress(frame, "k ~ x", **QUICK).coefficients[1].mle
    terms = [f"I(`{name}` + 0)"]
    if name != ".":
        terms.append(f"`{name}`")
    for term in terms:
        fit = regress(frame.rename(columns={"x": name}), f"k ~ {term}", **QUICK)
        assert fit.coefficients[1].mle == pytest.approx(expected)
        assert "One more unit of" in repr(fit)
        assert len(fit.predict({name: [0.5]})) == 1
        assert fit.plot().axes[0].get_xlabel() == name


def test_a_caret_is_not_taken_for_a_power_in_silence(frame):
    with pytest.raises(WordfreqError, match=r"Write I\(x\*\*2\)"):
        regress(frame, "k ~ I(x^2)")
    assert "write I(x**2)" in regress(frame, "k ~ x + x^2", **QUICK).warnings[0]
    for sound in ("k ~ (x + z)^2", "k ~ I((x > 0.5) ^ (z > 0))"):
        assert not any("**" in warning for warning in regress(frame, sound, **QUICK).warnings)


def test_a_file_and_a_frame_of_strings_are_typed_alike(frame, write):
    cells = frame.assign(x=[f"{x:.3f}".replace(".", ",") for x in frame.x], n=["10", "2"] * 200)
    path = write("rows.csv", cells.to_csv(index=False, sep=";", columns=["k", "x", "n"]))
    from_file, from_frame = (regress(data, "k ~ x + C(n)", **QUICK) for data in (path, cells))
    assert from_file.to_frame().index.tolist() == ["Intercept", "x", "C(n)[T.10]"]
    assert from_file.to_frame().equals(from_frame.to_frame())
    assert (
        regress(frame.assign(g=["NA", "EU"] * 200), "k ~ g", **QUICK).coefficients[1].name
        == "g[T.NA]"
    )


def test_a_chain_of_calls_is_told_to_go_inside_i(frame):
    with pytest.raises(WordfreqError, match=r"Put all in I\( \)"):
        regress(frame, "k ~ g.str.upper().str.len()")
