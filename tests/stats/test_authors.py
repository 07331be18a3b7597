"""Finding the author's column by its structure."""

import numpy as np
import pytest
from scipy import stats

from tests.support import SIGMAS
from wordfreq_bayes.stats.text.authors import FALSE_ALARMS, likely_column

TEXTS = 120
AUTHOR = np.arange(TEXTS) // 4
GROUP = AUTHOR % 2
DESIGN = np.column_stack([np.ones(TEXTS), GROUP])


def figures_of(authors, rng, spread=1.0):
    return rng.normal(0, spread, (authors.max() + 1, 3))[authors] + rng.normal(size=(TEXTS, 3))


def test_the_column_whose_texts_are_alike_is_found():
    rng = np.random.default_rng(0)
    columns = {"id": np.arange(TEXTS), "shelf": rng.permutation(AUTHOR), "pen": AUTHOR}
    assert likely_column(figures_of(AUTHOR, rng), DESIGN, columns) == "pen"


def test_gaps_a_missing_measure_and_a_wild_text_do_not_hide_it():
    figures = figures_of(AUTHOR, np.random.default_rng(0))
    figures[:, 2] = np.nan
    figures[7, :2] = 1e4
    with_gaps = np.where(np.arange(TEXTS) % 5, AUTHOR, -1)
    assert likely_column(figures, DESIGN, {"pen": with_gaps}) == "pen"


def test_the_author_is_preferred_to_a_coarser_column():
    rng = np.random.default_rng(0)
    party = AUTHOR // 5
    figures = figures_of(AUTHOR, rng, spread=2) + rng.normal(0, 0.5, (6, 3))[party]
    years = np.column_stack([np.ones(TEXTS), 1800 + np.arange(TEXTS)])
    assert likely_column(figures, years, {"party": party}) == "party"
    assert likely_column(figures, years, {"party": party, "president": AUTHOR}) == "president"


def test_a_column_that_follows_the_groups_is_preferred_to_one_that_crosses_them():
    rng = np.random.default_rng(0)
    topic = np.arange(TEXTS) % 4
    figures = figures_of(AUTHOR, rng, spread=2) + 2 * topic[:, None]
    assert likely_column(figures, DESIGN, {"topic": topic}) == "topic"
    assert likely_column(figures, DESIGN, {"topic": topic, "pen": AUTHOR}) == "pen"


def test_likeness_that_the_design_explains_does_not_count():
    figures = np.random.default_rng(0).normal(size=(TEXTS, 3)) + 5 * GROUP[:, None]
    assert likely_column(figures, DESIGN[:, :1], {"pen": AUTHOR}) == "pen"
    assert likely_column(figures, DESIGN, {"pen": AUTHOR}) is None


def test_columns_that_cannot_be_the_authors_are_passed_over():
    figures = figures_of(AUTHOR, np.random.default_rng(0), spread=5)
    columns = {
        "id": np.arange(TEXTS),
        "language": np.zeros(TEXTS, int),
        "empty": np.full(TEXTS, -1),
        "gender": (figures[:, 0] > 0).astype(int),
    }
    assert likely_column(figures, DESIGN, columns) is None
    assert likely_column(figures, np.eye(30)[AUTHOR], {"party": AUTHOR // 5}) is None
    assert likely_column(figures, DESIGN, {}) is None


@pytest.mark.parametrize("figure", [np.nan, 0, 700])
def test_figures_that_say_nothing_find_nothing(figure):
    assert likely_column(np.full((TEXTS, 3), figure), DESIGN, {"pen": AUTHOR}) is None


def test_the_verdict_is_that_of_a_plain_analysis_of_variance():
    rng = np.random.default_rng(0)
    design = np.column_stack([DESIGN, rng.normal(size=TEXTS)])
    with_authors = np.column_stack([np.eye(30)[AUTHOR], design[:, 2]])

    def unexplained(y, columns):
        return y - columns @ np.linalg.lstsq(columns, y, rcond=None)[0]

    verdicts = []
    for _ in range(100):
        y = figures_of(AUTHOR, rng, spread=0.4)[:, 0]
        scores = stats.norm.ppf((stats.rankdata(unexplained(y, design)) - 0.5) / TEXTS)
        before, after = (np.sum(unexplained(scores, x) ** 2) for x in (design, with_authors))
        p_value = stats.f.sf((before - after) / 28 / (after / 89), 28, 89)
        verdicts.append(likely_column(y[:, None], design, {"pen": AUTHOR}) == "pen")
        assert verdicts[-1] == (p_value < FALSE_ALARMS)
    assert 0 < np.mean(verdicts) < 1


def test_shuffled_columns_seldom_raise_an_alarm():
    rng = np.random.default_rng(0)
    figures = np.exp(figures_of(AUTHOR, rng))
    trials = 300
    alarms = [
        likely_column(figures, DESIGN, {name: rng.permutation(AUTHOR) for name in "abc"})
        for _ in range(trials)
    ]
    rate = np.mean([alarm is not None for alarm in alarms])
    assert rate < FALSE_ALARMS + SIGMAS * np.sqrt(FALSE_ALARMS * (1 - FALSE_ALARMS) / trials)
