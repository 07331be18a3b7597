"""Which of the paper's claims hold, and that the wording says so."""

from dataclasses import replace

import pytest

from wordfreq_bayes.features.paper import claims, wording
from wordfreq_bayes.features.paper.published import Table3Row
from wordfreq_bayes.features.paper.result import Cell, Performance


def cell(parameter, truth, n, coverage=0.95, bias=0.0, mle_mse=2.0):
    bayes = Performance(
        samples=100,
        average=truth + bias,
        bias=bias,
        bias_se=0.1,
        mse=1.0,
        mse_se=0.1,
        width=1.0,
        coverage=coverage,
    )
    return Cell(
        parameter=parameter,
        truth=truth,
        n=n,
        published={"mse_mean": "0.5", "lower": "1", "upper": "2"},
        protocol=None,
        bayes=bayes,
        mle=replace(bayes, mse=mle_mse),
        bayes_where_mle_exists=bayes,
        median=bayes,
    )


def novel(title, mean=1.104, types=1000):
    row = Table3Row(1000, "1.10", "1.10", "1.00", "1.20", "1.10")
    estimates = {"mean": mean, "median": 1.096, "lower limit": 1, "upper limit": 1.2, "MLE": 1.1}
    return claims.Novel(title=title, types=types, estimates=estimates, published=row)


@pytest.mark.parametrize(
    ("coverage", "holds", "verdict"), [(0.95, True, "holds"), (0.8, False, "does not hold")]
)
def test_whether_the_posterior_recovers_rho(coverage, holds, verdict):
    cells = [cell("ρ", 0.8, 30), cell("ρ", 5, 30, coverage)]
    of_rho = claims.of_rho(cells)
    assert of_rho.recovers_rho is holds
    assert f"in line with these {verdict}:" in wording.sweep(cells, of_rho)
    assert f"recovers ρ {verdict}:" in wording.table1(cells, of_rho)[1]


@pytest.mark.parametrize(
    ("bias", "holds", "verdict"), [(0.1, True, "holds"), (-3, False, "does not hold")]
)
def test_whether_the_slopes_lie_close_to_the_truth(bias, holds, verdict):
    cells = [cell("β₁", -1, 30), cell("β₁", 5, 30, bias=bias)]
    of_regression = claims.of_regression(cells)
    assert of_regression.close_to_truth is holds
    assert f"close to the truth {verdict}." in wording.table2(cells, of_regression)[1]


@pytest.mark.parametrize(("mle_mse", "wins"), [(2.0, 2), (0.5, 0)])
def test_whether_bayes_beats_the_mle(mle_mse, wins):
    cells = [cell("β₁", truth, n, mle_mse=mle_mse) for truth in (-1, 5) for n in (30, 500)]

    of_rho = claims.of_rho(cells)
    assert of_rho.mean_wins == of_rho.median_wins == wins
    sentence = wording.table1(cells, of_rho)[1]
    assert f"holds in {wins} of the 2 cells" in sentence
    assert f"in {wins} for the median" in sentence

    of_regression = claims.of_regression(cells)
    assert of_regression.small_wins == of_regression.large_wins == wins
    sentence = wording.table2(cells, of_regression)[2]
    assert f"by MSE, for {wins} of the 2" in sentence
    assert f"n = 500 it holds for {wins} of 2" in sentence


def test_table_3_names_only_the_figures_that_differ():
    agreeing = [novel(title) for title in ("Ash", "Elm", "Fir", "Yew")]

    agreement = claims.of_novels([*agreeing, novel("Oak")])
    assert agreement == claims.Agreement(estimates=25, differences=[], widest_gap=0)
    sentence = wording.table3(agreement)
    assert sentence.startswith("25 of the 25 estimates round to the published ones.")

    agreement = claims.of_novels([*agreeing, novel("Oak", mean=1.0, types=993)])
    assert agreement.differences == [claims.Difference("Oak", "mean", "1.10", 1.0)]
    assert agreement.widest_gap == 7
    sentence = wording.table3(agreement)
    assert "24 of the 25" in sentence
    assert "the mean of Oak (1.000 against 1.10)" in sentence
