import numpy as np
import pytest

from tests.support import SIGMAS
from wordfreq_bayes.features.paper import studies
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
    assert ours == pytest.approx(
        theirs, abs=SIGMAS * our_error * np.sqrt(1 + our_samples / their_samples)
    )


def assert_bayes(bayes, average, coverage, their_samples):
    assert_near(bayes.average, average, bayes.bias_se, bayes.samples, their_samples)
    error = np.sqrt(max(coverage * (1 - coverage), 1 / their_samples) / bayes.samples)
    assert_near(bayes.coverage, coverage, error, bayes.samples, their_samples)


def test_table_1_over_fresh_samples():
    cells = {(cell.truth, cell.n): cell for cell in studies.table1(EFFORT, DEFAULT_SEED)}
    for place, (average, mse, coverage, mle_mse) in TABLE_1.items():
        bayes, mle = cells[place].bayes, cells[place].mle
        assert_bayes(bayes, average, coverage, 2000)
        assert_near(bayes.mse, mse, bayes.mse_se, bayes.samples, 2000)
        assert_near(mle.mse, mle_mse, mle.mse_se, mle.samples, 2000)


def test_table_2_over_fresh_samples():
    cells = {(cell.truth, cell.n): cell for cell in studies.table2(EFFORT, DEFAULT_SEED)}
    for place, (average, width, coverage) in TABLE_2.items():
        bayes = cells[place].bayes
        assert_bayes(bayes, average, coverage, 200)
        # Widths vary by less than a tenth from sample to sample.
        assert_near(bayes.width, width, 0.1 * width / np.sqrt(bayes.samples), bayes.samples, 200)


def test_table_3_is_reproduced_but_for_one_limit(shared, wordfreq):
    found = wordfreq("reproduce", "table3", "--corpora", shared / "novels", "--json").json
    rows = [
        (r["types"], *(round(v, 3) for v in (r["exact"]["mean"], *r["exact"]["interval"])))
        for r in found["rows"]
    ]
    assert rows == [
        (29_837, 1.093, 1.078, 1.109),
        (15_181, 0.682, 0.669, 0.694),
        (17_220, 0.876, 0.860, 0.892),
        (18_237, 0.628, 0.618, 0.638),
        (23_213, 0.694, 0.684, 0.704),
    ]
    assert [(d["novel"], d["figure"]) for d in found["differences"]] == [
        ("Don Quixote", "upper limit")
    ]


def test_all_parts_are_written(wordfreq, tmp_path):
    found = wordfreq("reproduce", "all", "--quick", "--json", "--jobs", 2).json
    assert set(found) == {"format", "table1", "table2", "table3", "figures"}
    assert len(list(tmp_path.glob("reports/*/README.md"))) == 4
    assert len(list(tmp_path.glob("reports/figures/figure?.png"))) == 4
    assert "| published | 0.80 | 0.78 | 0.00002 |" in (
        tmp_path / "reports/table1/README.md"
    ).read_text("utf-8")
