import json
import re
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from arviz_stats.base import array_stats

import wordfreq_bayes as wb
from tests.support import invented_text, scipy_sample

COUNTS = {"the": 9, "of": 4, "elm": 2, "ash": 1, "oak": 1, "yew": 1}
SHORT = {"iterations": 1000, "burn_in": 100}


@pytest.mark.parametrize(
    "data",
    [
        Counter(COUNTS),
        pd.Series(COUNTS),
        pd.Series(list(COUNTS.values()), dtype="Int64"),
        np.array(list(COUNTS.values()), dtype=float),
        COUNTS.values(),
        wb.WordCounts(COUNTS),
        wb.Spectrum([9, 1, 4, 2, 1, 30], [1, 2, 1, 1, 1, 0]),
    ],
)
def test_counts_in_any_container_give_one_result(data):
    expected = wb.analyze(list(COUNTS.values()), **SHORT)
    assert wb.analyze(data, **SHORT).to_frame().equals(expected.to_frame())


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([], "no counts above zero"),
        ([1, -2], "position 1 is '-2'"),
        ([1, 2.5], "position 1 is '2.5'"),
        (pd.Series([1, None], dtype="Int64"), "position 1"),
        ({"elm": 1, "ash": None}, "count of 'ash'"),
        (["elm", 2], "position 0 is 'elm'"),
        (["elm", "ash"], "its words as tokens="),
        ([True, True], "position 0"),
        ([[1, 2], [3, 4]], "flat list"),
        ([10**400], "whole number from 0 to"),
        (np.ma.array([1, 2], mask=[0, 1]), "masked"),
        (pd.DataFrame({"count": [1]}), "column of counts"),
        (7, "type int"),
        ("a text\nand not its name", "not the text itself"),
    ],
)
def test_bad_counts_are_named(data, message):
    with pytest.raises(wb.WordfreqError, match=message):
        wb.analyze(data)


def test_a_mistyped_keyword_is_not_ignored():
    with pytest.raises(wb.WordfreqError, match="Did you mean 'tokenizer'"):
        wb.analyze("ulysses", tokeniser="paper")


def test_doubtful_counts_get_a_warning():
    assert "Left out 2" in wb.analyze([0, 0, 1, 2], **SHORT).warnings[0]
    assert "Spectrum(" in wb.analyze({1: 50, 2: 1}, **SHORT).warnings[0]
    assert "--min-count 2" in wb.analyze([2, 2, 3, 9], **SHORT).warnings[0]
    assert "--min-count 2" in wb.analyze(wb.Spectrum([1, 2, 3], [10, 90, 40]), **SHORT).warnings[0]
    assert "no maximum-likelihood" in wb.analyze([1, 1], **SHORT).warnings[0]
    assert "not converged" in wb.analyze([1, 1, 2], iterations=60, burn_in=0).warnings[0]


def test_a_result_prints_and_gives_draws_for_arviz():
    result = wb.analyze({"<b>": 5, "elm": 1}, items="<i>")
    assert f"{result.exact.mean:.1f}" in repr(result)
    assert "Gibbs sampler" in result._repr_html_()
    assert "<i>" not in result._repr_html_()
    assert result.draws["rho"].shape == (3, 9000)
    assert array_stats.ess(result.draws["rho"]) == result.gibbs.ess
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["format"] == 1


def test_the_seed_fixes_everything_and_checks_move_nothing():
    counts = scipy_sample(1, 300, 0)
    first = wb.analyze(counts, **SHORT)
    assert wb.analyze(counts, **SHORT).to_dict() == first.to_dict()
    assert wb.analyze(counts, checks=False, **SHORT).gibbs == first.gibbs
    assert wb.analyze(counts, seed=2, **SHORT).gibbs != first.gibbs
    assert wb.check_fit(counts).p_value == first.fit.p_value


@pytest.mark.parametrize(
    "counts",
    [
        [5] * 100,
        [1] * 999 + [2],
        list(range(1000, 1100)),
        wb.YuleSimon(0.05).sample(300, seed=0),
        [10**199] * 30,
    ],
)
def test_odd_counts_give_a_result_and_a_report(counts, tmp_path):
    result = wb.analyze(counts, **SHORT)
    assert result.exact.interval[0] < result.mle.rho
    assert not re.search(r"\b(nan|inf)\b", repr(result))
    assert wb.write_report(result, tmp_path).stat().st_size > 10_000


def test_a_text_compared_with_itself_shows_no_difference(write):
    path = write("text.txt", invented_text(5000))
    for tokens in (None, 2000):
        (difference,) = wb.compare([path, path], tokens=tokens).differences
        assert (difference.a, difference.b, difference.mean) == ("text (1)", "text (2)", 0)
        assert difference.interval[0] < 0 < difference.interval[1]


def test_an_interval_at_equal_length_is_wider_than_one_subsamples():
    counts, rng = scipy_sample(0.9, 3000, 0), np.random.default_rng(0)
    (text, _) = wb.compare({"a": counts, "b": counts}, tokens=3000).texts
    singles = [
        wb.analyze(
            rng.multivariate_hypergeometric(counts, 3000), checks=False, iterations=50, burn_in=0
        ).exact
        for _ in range(100)
    ]
    within, between = np.mean([s.sd**2 for s in singles]), np.var([s.mean for s in singles])
    assert np.diff(text.interval)[0] / 3.92 == pytest.approx(np.sqrt(within + between), rel=0.05)
    assert np.diff(text.interval)[0] / 3.92 > 1.05 * np.sqrt(within)


def test_stability_needs_running_text_and_sees_a_change_of_style(write):
    with pytest.raises(wb.WordfreqError, match="running text"):
        wb.measure_stability([1, 2, 3])
    assert wb.measure_stability(write("short.txt", invented_text(200))) is None
    changing = invented_text(10_000) + invented_text(500, 1) * 20
    assert wb.measure_stability(write("changing.txt", changing)).varies


def test_a_prior_at_odds_with_the_data_is_named():
    result = wb.analyze(scipy_sample(1, 100, 0), prior_shape=1000, prior_rate=100, **SHORT)
    assert "--prior-shape" in result.warnings[0]


def test_a_check_by_itself_warns_of_a_cut_list_and_sees_a_clear_winner():
    with pytest.warns(UserWarning, match="min_count=2"):
        assert wb.fit_rivals([2] * 100)[-1].outcome == "better"
