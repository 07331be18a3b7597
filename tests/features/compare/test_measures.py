"""ρ, types and MTLD together: when they are said to agree, and when a vocabulary is richer."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import wordfreq_bayes as wb
from tests.features.compare.samples import compared, corpus, prose, said
from wordfreq_bayes.features.compare.agreement import agreement_of
from wordfreq_bayes.features.compare.answers import Difference
from wordfreq_bayes.features.compare.richness_wording import together

pytestmark = pytest.mark.usefixtures("unrendered")
GAPS = {"+": (1, True), "-": (-1, True), "0": (0.1, False), "?": (1, None)}


def contrasts(*signs_by_pair):
    """Each string has a sign for ρ, for types and perhaps for MTLD."""
    names = ("rho", "types", "mtld")[: len(signs_by_pair[0])]
    return {
        name: [
            Difference(f"a{pair}", f"b{pair}", GAPS[signs[at]][0], (0, 0), GAPS[signs[at]][1])
            for pair, signs in enumerate(signs_by_pair)
        ]
        for at, name in enumerate(names)
    }


@pytest.mark.parametrize(
    ("signs", "verdict", "richer"),
    [
        ("+++", "agree", "a0"),
        ("---", "agree", "b0"),
        ("++", "agree", None),
        ("++0", "partly", None),
        ("00-", "partly", None),
        ("-++", "disagree", None),
        ("0+-", "disagree", None),
        ("000", "none", None),
    ],
)
def test_only_three_measures_that_agree_make_a_vocabulary_richer(signs, verdict, richer):
    agreement = agreement_of(contrasts(signs))
    assert (agreement.verdict, agreement.richer) == (verdict, richer)


@pytest.mark.parametrize("signs", ["+", "???"])
def test_one_measure_or_an_unfair_method_gives_no_verdict(signs):
    assert agreement_of(contrasts(signs)) is None


def test_the_verdict_is_about_a_clear_pair_and_counts_the_opposed_ones():
    agreement = agreement_of(contrasts("000", "+++", "0+-"))
    assert (agreement.verdict, agreement.a, agreement.opposed_pairs) == ("agree", "a1", 1)


def test_the_addresses_are_not_called_richer_or_plainer(shared, wordfreq):
    addresses = shared / "genres/addresses.jsonl.xz"
    ran = wordfreq("compare", addresses, "--by", "year", "--tokens", 1000, "--no-report")
    opening = " ".join(ran.out.splitlines()[:5])
    assert "ρ clearly falls with year, while vocabulary size and MTLD clearly rise" in opening
    assert "president" in opening and "--author 'president'" in ran.err
    assert "MTLD is" in ran.out and "grows" not in ran.out


def test_advanced_news_is_richer_than_elementary_by_every_measure(shared):
    result = wb.compare(shared / "genres/graded-news.csv.xz", by="level", author="article")
    assert "richer in advanced than in elementary" in said(result)
    assert "disagree" not in said(result)
    measures = result.to_dict()["measures"]
    assert [(each["name"], each["groups_differ"]) for each in measures] == [
        ("rho", True),
        ("types", True),
        ("mtld", True),
    ]
    assert measures[0]["effects"] == result.to_dict()["effects"]


@pytest.mark.parametrize(("step", "finding"), [(-0.015, "grows richer"), (0.015, "grows plainer")])
def test_a_trend_by_all_three_is_one_of_richness(step, finding):
    result = compared(corpus(1.3 + step * np.arange(12), year=1900 + np.arange(12)), by="year")
    assert f"the vocabulary {finding} with year" in said(result)


def test_groups_that_are_alike_are_not_called_richer():
    result = compared(corpus([1.3] * 20, shelf=[*"xy"] * 10), by="shelf")
    assert "None of ρ, vocabulary size and MTLD shows a clear difference" in said(result)
    assert "richer" not in said(result)


def test_a_difference_in_the_order_alone_is_not_one_of_richness():
    """Sorting a text puts its repeats side by side, and leaves its counts as they were."""
    texts = [prose(600, seed) for seed in range(10)]
    in_order = [" ".join(sorted(text.split())) for text in texts]
    frame = pd.DataFrame({"text": texts + in_order, "kind": ["mixed"] * 10 + ["sorted"] * 10})
    result = compared(frame, by="kind")
    assert (result.agreement.verdict, result.agreement.higher) == ("partly", ("mtld",))
    assert "MTLD is clearly higher in mixed than in sorted, while ρ and" in said(result)
    assert "is richer" not in said(result)


def test_two_texts_are_set_side_by_side_by_all_three():
    result = compared(corpus([1.5, 1.15]), tokens=300)
    assert "the vocabulary is richer in row 1 than in row 0" in said(result)


def test_bundled_counts_have_no_mtld_and_so_nothing_is_richer():
    result = wb.compare(["ulysses", "don-quixote"], tokens=20_000)
    assert [answer.name for answer in result.measures] == ["rho", "types"]
    assert "MTLD was not measured" in said(result) and "is richer" not in said(result)


@pytest.mark.parametrize("measure", ["types", "mtld"])
def test_a_measure_gives_the_same_beside_rho_as_by_itself(measure):
    frame = corpus([1.2, 1.3] * 5, shelf=[*"xy"] * 5)
    beside = compared(frame, by="shelf", tokens=200)
    alone = compared(frame, by="shelf", tokens=200, measure=measure)
    assert [text.measures[measure] for text in beside.texts] == [text.mean for text in alone.texts]
    assert [each.effects for each in beside.measures if each.name == measure] == [alone.effects]


def test_no_text_is_left_out_for_its_high_mtld():
    never_repeats = " ".join(a + b for a in "bdfgklmnpr" for b in "aeiou")
    frame = pd.DataFrame({"text": [never_repeats, prose(50, 0, 1.02), prose(50, 1, 1.8)]})
    result = compared(frame, measure="mtld")
    assert not result.left_out and result.texts[1].mean > 50 > result.texts[2].mean
    assert "too short" not in said(result)


def test_mattr_takes_the_window_that_is_asked_for():
    frame = corpus([1.2, 1.3])
    words = frame["text"][0].split()
    ratios = [len(set(words[start : start + 30])) / 30 for start in range(971)]
    result = compared(frame, measure="mattr", window=30)
    assert result.texts[0].mean == pytest.approx(np.mean(ratios))
    assert "30 running tokens" in said(result) and not result.warnings
    assert "ignored" in compared(frame, window=30).warnings[0]
    assert not compared(frame, measure="mattr", tokens=100).left_out
    with pytest.raises(wb.WordfreqError, match="Lower `window`"):
        compared(frame, measure="mattr", tokens=80)


@pytest.mark.parametrize(
    ("signs", "sentence"),
    [
        (
            "+--",
            "ρ is clearly higher in a0 than in b0, while vocabulary size and MTLD are clearly l",
        ),
        (
            "-++",
            "ρ is clearly higher in b0 than in a0, while vocabulary size and MTLD are clearly l",
        ),
        ("0+-", "vocabulary size is clearly higher in a0 than in b0, while MTLD is clearly lower"),
        ("0--", "are clearly higher in b0 than in a0, while ρ shows no clear difference"),
        ("--0", "in part: vocabulary size points the same way, but MTLD shows no clear difference"),
        ("+00", "in part: vocabulary size and MTLD show no clear difference"),
        ("---", "richer in b0 than in a0"),
    ],
)
def test_the_sentence_points_the_way_that_the_measures_do(signs, sentence):
    result = SimpleNamespace(
        agreement=agreement_of(contrasts(signs)), groups=["a0", "b0"], by="kind", measure="rho"
    )
    assert sentence in together(result)


@pytest.mark.parametrize(
    ("signs", "widest"),
    [(["000", "0++", "000"], True), (["0++"], False), (["000", "000", "000"], False)],
)
def test_a_pair_that_was_picked_from_many_is_said_to_be(signs, widest):
    agreement = agreement_of(contrasts(*signs))
    sentence = together(SimpleNamespace(agreement=agreement, groups=["a"], by="k", measure="rho"))
    assert ("Of all 3 pairs, that one has the widest clear gap in vocab" in sentence) is widest
    assert ("widest" in sentence) is widest


def test_each_measure_is_drawn_only_where_they_tell_different_stories():
    texts = [prose(600, seed) for seed in range(10)]
    texts += [" ".join(sorted(text.split())) for text in texts]
    frame = pd.DataFrame({"text": texts, "kind": np.repeat([*"ab"], 10), "year": range(20)})
    by_kind = compared(frame, by="kind")
    dots = by_kind.plot("groups-mtld").axes[0].lines[0].get_xdata()
    assert list(dots) == [text.measures["mtld"] for text in by_kind.texts]
    assert compared(frame, by="year").plot("trend-1-year-mtld").axes[0].get_ylabel() == "MTLD"
    with pytest.raises(wb.WordfreqError, match=r"Choose from groups, intervals\."):
        compared(corpus([1.2, 1.4] * 6, kind=[*"ab"] * 6), by="kind").plot("groups-mtld")


def test_an_mtld_without_a_repeat_is_called_a_lower_bound():
    never_repeats = " ".join(a + b for a in "bdfgklmnpr" for b in "aeiou")
    frame = pd.DataFrame({"text": [prose(50, 0), prose(50, 1), never_repeats]})
    assert "No word is repeated in row 2. The MTLD" in said(compared(frame))
    assert "row 2: every count is 1" in said(compared(frame))
    assert "lower bound" not in said(compared(frame[:2]))
