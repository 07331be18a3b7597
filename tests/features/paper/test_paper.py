"""The paper's tables and figures, against values that were computed apart from this project."""

from pathlib import Path

import numpy as np
import pytest

from tests.support import ROOT, SIGMAS
from wordfreq_bayes.features.paper import published, studies
from wordfreq_bayes.settings import DEFAULT_SEED, RunLength

EFFORT = studies.Effort(RunLength(2, 200, 100), table1_samples=600, table2_samples=120)
# Computed apart from this project, by quadrature. Table 1 over 2,000 samples a cell:
# the average posterior mean, its MSE, the coverage, and the MSE of the MLE.
TABLE_1 = {
    (0.8, 30): (0.873, 0.048, 0.95, 0.041),
    (0.8, 500): (0.804, 0.0018, 0.95, 0.0018),
    (5, 30): (7.19, 22.3, 0.96, 21.2),
    (5, 500): (5.10, 0.287, 0.95, 0.272),
}
# Table 2's slope over 200 samples a cell: the average, the interval's width and the coverage.
TABLE_2 = {
    (-1, 30): (-0.11, 2.78, 0.90),
    (-1, 500): (-0.89, 1.02, 0.95),
    (5, 30): (1.59, 3.02, 0),
    (5, 500): (4.24, 1.52, 0.48),
}


def assert_near(ours, theirs, our_error, our_samples, their_samples):
    error_of_difference = our_error * np.sqrt(1 + our_samples / their_samples)
    assert ours == pytest.approx(theirs, abs=SIGMAS * error_of_difference)


def assert_bayes(bayes, average, coverage, their_samples):
    assert_near(bayes.average, average, bayes.bias_se, bayes.samples, their_samples)
    error = np.sqrt(max(coverage * (1 - coverage), 1 / their_samples) / bayes.samples)
    assert_near(bayes.coverage, coverage, error, bayes.samples, their_samples)


@pytest.mark.parametrize(("rho", "n"), TABLE_1)
def test_table_1_over_fresh_samples(rho, n):
    index = [(row.rho, row.n) for row in published.TABLE_1].index((rho, n))
    (cell,) = studies.table1_row(EFFORT, DEFAULT_SEED, index)
    assert (cell.truth, cell.n) == (rho, n)
    average, mse, coverage, mle_mse = TABLE_1[rho, n]
    assert_bayes(cell.bayes, average, coverage, 2000)
    assert_near(cell.bayes.mse, mse, cell.bayes.mse_se, cell.bayes.samples, 2000)
    assert_near(cell.mle.mse, mle_mse, cell.mle.mse_se, cell.mle.samples, 2000)


@pytest.mark.parametrize(("slope", "n"), TABLE_2)
def test_table_2_over_fresh_samples(slope, n):
    index = [(row.beta[1], row.n) for row in published.TABLE_2].index((slope, n))
    _, cell = studies.table2_row(EFFORT, DEFAULT_SEED, index)
    assert (cell.truth, cell.n) == (slope, n)
    average, width, coverage = TABLE_2[slope, n]
    assert_bayes(cell.bayes, average, coverage, 200)
    # Widths vary by less than a tenth from sample to sample.
    width_error = 0.1 * width / np.sqrt(cell.bayes.samples)
    assert_near(cell.bayes.width, width, width_error, cell.bayes.samples, 200)


def test_table_3_is_reproduced_but_for_one_limit(shared, wordfreq):
    result = wordfreq("reproduce", "table3", "--corpora", shared / "novels", "--json").json
    rows = []
    for row in result["rows"]:
        estimates = [row["exact"]["mean"], *row["exact"]["interval"]]
        rows.append((row["types"], *(round(estimate, 3) for estimate in estimates)))
    assert rows == [
        (29_837, 1.093, 1.078, 1.109),
        (15_181, 0.682, 0.669, 0.694),
        (17_220, 0.876, 0.860, 0.892),
        (18_237, 0.628, 0.618, 0.638),
        (23_213, 0.694, 0.684, 0.704),
    ]
    (difference,) = result["differences"]
    assert (difference["novel"], difference["figure"]) == ("Don Quixote", "upper limit")
    stored = ROOT / "reports/paper/table3/table3.csv"
    assert Path("reports/table3/table3.csv").read_bytes() == stored.read_bytes()


def test_all_parts_are_written(wordfreq, tmp_path, monkeypatch):
    least_effort = studies.Effort(RunLength(2, 300, 100), table1_samples=15, table2_samples=8)
    monkeypatch.setattr(studies, "QUICK", least_effort)
    result = wordfreq("reproduce", "all", "--quick", "--json", "--jobs", 2).json
    assert set(result) == {"format", "table1", "table2", "table3", "figures"}
    assert len(list(tmp_path.glob("reports/*/README.md"))) == 4
    assert len(list(tmp_path.glob("reports/figures/figure?.png"))) == 4
    readme = (tmp_path / "reports/table1/README.md").read_text("utf-8")
    assert "| published | 0.80 | 0.78 | 0.00002 |" in readme
    for part, fact in [
        ("table1", "over 15 fresh samples"),
        ("table2", "over 8 fresh samples"),
        ("table3", "the tokeniser 'paper'"),
        ("figures", "300 iterations, burn-in 100"),
    ]:
        assert fact in (tmp_path / "reports" / part / "methods.txt").read_text("utf-8")
