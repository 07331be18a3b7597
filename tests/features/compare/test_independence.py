"""Texts that are not independent evidence: those of one author, and duplicates."""

import numpy as np
import pandas as pd
import pytest

import wordfreq_bayes as wb
from tests.features.compare.samples import compared, corpus, prose, said
from wordfreq_bayes.features.common.result import report_of
from wordfreq_bayes.report.table import Table

pytestmark = pytest.mark.usefixtures("unrendered")


@pytest.fixture(scope="module")
def by_six_pens():
    """The sides differ far less than the pens do, but each pen has twelve texts."""
    exponents = np.repeat([1.2, 1.3, 1.4, 1.27, 1.37, 1.47], 12)
    return corpus(exponents, pen=np.repeat([*"uvwxyz"], 12), side=np.repeat([*"ab"], 36))


def test_a_difference_that_rests_on_few_authors_is_not_the_headline(by_six_pens):
    result = compared(by_six_pens, by="side")
    assert result.groups_differ and result.likely_author.changes_finding
    assert result.to_dict()["likely_author"] == {"column": "pen", "changes_finding": True}
    headline = " ".join(repr(result).split("\n\n")[1].split())
    assert "no clear difference in ρ by side" in headline and "share their pen" in headline
    assert "author='pen'" in said(result).split("Warning")[1]


def test_the_author_option_is_the_formulas_term(by_six_pens):
    named = compared(by_six_pens, by="side", author="pen")
    written = compared(by_six_pens, by="side", formula="~ `side` + (1 | pen)")
    assert (named.effects, named.formula) == (written.effects, written.formula)
    assert named.groups_differ is False and named.likely_author is None and not named.warnings


def test_a_column_that_only_repeats_is_not_taken_for_the_author(by_six_pens):
    shuffled = np.random.default_rng(0).permutation(by_six_pens["pen"])
    result = compared(by_six_pens.assign(pen=shuffled), by="side")
    assert result.likely_author is None and "pen" not in said(result).replace("independent", "")


def test_a_real_difference_stands_when_authors_are_allowed_for(by_six_pens):
    richer = corpus(np.repeat([1.1, 1.12, 1.14, 1.5, 1.55, 1.6], 12))
    result = compared(by_six_pens.assign(text=richer["text"]), by="side")
    assert (result.likely_author.column, result.likely_author.changes_finding) == ("pen", False)
    assert "share their pen does not change this" in said(result)


def test_among_few_texts_a_columns_name_decides():
    frame = corpus([1.3] * 8, period=[*"aabb"] * 2, author=[*"ppqqrrss"], author_sex=[*"mf"] * 4)
    assert "--author 'author'" in compared(frame, by="period").warnings[0]
    assert not compared(frame.assign(author=[*"stuvwxyz"]), by="period").warnings
    assert not compared(frame, by="author").warnings


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"author": "pen"}, "Add `by`"),
        ({"by": "side", "author": "pan"}, "Did you mean 'pen'"),
        ({"by": "side", "author": "side"}, "cannot be the author too"),
        ({"formula": "~ 1 + (1 | side)", "author": "pen"}, "only one such term"),
    ],
)
def test_a_wrong_author_is_explained(by_six_pens, asked, message):
    with pytest.raises(wb.WordfreqError, match=message):
        compared(by_six_pens, **asked)


def test_duplicates_are_pointed_out_in_rows_and_in_files(write):
    texts = [prose(300, 0), prose(300, 1), prose(300, 0).upper() + "!"]
    rows = compared(pd.DataFrame({"text": texts}))
    assert rows.duplicates == (("row 0", "row 2"),)
    assert "row 2 seems to be a duplicate of row 0" in rows.warnings[0]
    for number, text in enumerate(texts):
        write(f"tales/t{number}.txt", text)
    assert wb.compare("tales").to_dict()["duplicates"] == [["t0", "t2"]]
    assert not compared(pd.DataFrame({"text": texts[:2]})).warnings


def test_the_report_rests_on_the_model_behind_its_headline(by_six_pens):
    found = compared(by_six_pens, by="side")
    named = compared(by_six_pens, by="side", author="pen")
    assert "+ (1 | pen) to each measure" in report_of(found).methods
    measures, groups = (part for part in report_of(found).brief() if isinstance(part, Table))
    its_measures, its_groups = (p for p in report_of(named).brief() if isinstance(p, Table))
    assert groups == its_groups and [row[:-1] for row in measures.rows] == its_measures.rows
    assert (measures.header[-1], measures.rows[0][-1]) == ("Ignoring pen", "clear difference")

    richer = corpus(np.repeat([1.1, 1.12, 1.14, 1.5, 1.55, 1.6], 12))
    unchanged = compared(by_six_pens.assign(text=richer["text"]), by="side")
    assert "(1 | pen)" not in report_of(unchanged).methods and "Ignoring" not in said(unchanged)


@pytest.mark.parametrize("sides", [[*"ab"], [0, 1]])
def test_groups_of_one_author_each_cannot_be_told_from_their_authors(sides):
    frame = corpus([1.2, 1.4] * 6, side=sides * 6, pen=[*"uv"] * 6)
    named = compared(frame, by="side", author="pen")
    assert {answer.finding("side") for answer in named.measures} == {"cannot tell"}
    assert named.to_dict()["confounded_with"] == "pen" and "from the prior" in named.warnings[0]
    assert "by side cannot be told from one by pen" in said(named)
    assert "still possible" not in said(named)

    (warning,) = compared(frame, by="side").warnings
    assert "single value in 'pen'. If that stands for an author" in warning
    by_name = compared(frame.rename(columns={"pen": "author"}), by="side")
    assert "cannot be told from one by author" in said(by_name)


@pytest.mark.parametrize("pens", ["uvwx", "uuvv", "uvuw", "uuuu"])
def test_other_groups_are_not_said_to_have_one_author_each(pens):
    frame = corpus([1.2, 1.4] * 6, side=[*"ab"] * 6, pen=[*pens] * 3)
    assert compared(frame, by="side", author="pen").groups_differ is not None
    assert "single value" not in said(compared(frame, by="side"))


def test_a_trend_over_many_authors_can_be_told():
    frame = corpus([1.3] * 12, born=[1900, 1910, 1930, 1960] * 3, pen=[*"uvwx"] * 3)
    assert compared(frame, by="born", author="pen").confounded_with is None
