"""Texts that are not independent evidence: those of one author, and duplicates."""

import numpy as np
import pandas as pd
import pytest

import wordfreq_bayes as wb
from tests.features.compare.samples import compared, corpus, prose, said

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
