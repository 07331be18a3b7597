"""Which of the paper's claims hold."""

from dataclasses import replace

import pytest

from wordfreq_bayes.features.paper import claims
from wordfreq_bayes.features.paper.result import Cell, Performance


def cell(parameter, truth, n, coverage=0.95, bias=0.0, mse=1.0, mle_mse=2.0):
    bayes = Performance(100, truth + bias, bias, 0.1, mse, 0.1, 1.0, coverage)
    published = {"mse_mean": "0.5", "lower": "1", "upper": "2"}
    return Cell(
        parameter, truth, n, published, None, bayes, replace(bayes, mse=mle_mse), bayes, bayes
    )


@pytest.mark.parametrize(("coverage", "verdict"), [(0.95, "holds"), (0.8, "does not hold")])
def test_whether_the_posterior_recovers_rho(coverage, verdict):
    cells = [cell("ρ", 0.8, 30), cell("ρ", 5, 30, coverage)]
    assert f"in line with these {verdict}:" in claims.of_sweep(cells)
    assert f"recovers ρ {verdict}:" in claims.of_table1(cells)[1]


@pytest.mark.parametrize(("bias", "verdict"), [(0.1, "holds"), (-3, "does not hold")])
def test_whether_the_slopes_lie_close_to_the_truth(bias, verdict):
    cells = [cell("β₁", -1, 30), cell("β₁", 5, 30, bias=bias)]
    assert f"close to the truth {verdict}." in claims.of_table2(cells)[1]


@pytest.mark.parametrize(("mle_mse", "wins"), [(2.0, 2), (0.5, 0)])
def test_whether_bayes_beats_the_mle(mle_mse, wins):
    cells = [cell("β₁", truth, n, mle_mse=mle_mse) for truth in (-1, 5) for n in (30, 500)]
    assert f"holds in {wins} of the 2 cells" in claims.of_table1(cells)[1]
    assert f"in {wins} for the median" in claims.of_table1(cells)[1]
    assert f"by MSE, for {wins} of the 2" in claims.of_table2(cells)[2]
    assert f"n = 500 it holds for {wins} of 2" in claims.of_table2(cells)[2]


def test_table_3_names_only_the_figures_that_differ():
    differing = {"figure": "mean", "novel": "Oak", "here": 1.0, "published": "1.10"}
    assert claims.of_table3([], 25, 0).startswith(
        "25 of the 25 estimates round to the published ones."
    )
    assert "24 of the 25" in claims.of_table3([differing], 25, 0)
    assert "the mean of Oak (1.000 against 1.10)" in claims.of_table3([differing], 25, 0)
