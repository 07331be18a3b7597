"""`count` by parts, with dispersion, and against a word list; and coverage in `analyze`."""

import numpy as np
import pytest

import wordfreq_bayes as wb
from tests.features.words.corpus import said
from tests.support import invented_text

TEXTS = "id,shelf,text\na,top,the elm the ash\nb,top,the oak the oak\nc,low,the elm\n"


@pytest.fixture
def table(write):
    return write("texts.csv", TEXTS)


def test_dispersion_adds_the_rate_the_texts_and_dp(wordfreq, table):
    assert wordfreq("count", table, "--dispersion").out.splitlines() == [
        "word,count,rate,texts,dp",
        "the,5,500000.0,3,0.0",
        "elm,2,200000.0,2,0.4",
        "oak,2,200000.0,1,0.6",
        "ash,1,100000.0,1,0.6",
    ]


def test_groups_and_documents_give_a_long_table(wordfreq, table):
    by_shelf = wordfreq("count", table, "--by", "shelf").out.splitlines()
    assert by_shelf[:4] == ["group,word,count", "low,elm,1", "low,the,1", "top,the,4"]
    each = wb.count(table, each="document")
    assert list(each) == ["text", "word", "count"]
    assert each.groupby("word")["count"].sum().to_dict() == dict(wb.count(table))
    assert wordfreq("count", table, "--each", "document", "--json").json["rows"][0] == {
        "text": "a",
        "word": "the",
        "count": 2,
    }


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("list.txt", "the\nELM\nyew\n"),
        ("list.txt", "\ufeffThe\r\nelm\r\n\r\nyew"),
        ("list.txt", "the, elm, yew"),
        ("list.txt", "the elm yew\n"),
        ("list.txt", "# Trees, and an article\nthe 0\n\telm 0\nyew 0\n"),
        ("list.txt", "#Word Types: 3\n1\t90\tthe\n2\t3\telm\n3\t1\tyew\n"),
        ("list.csv", "the,elm,yew\n"),
        ("list.csv", "the\nelm\nyew\n"),
        ("list.csv", "word\nthe\nelm\nyew\n"),
        ("list.csv", "Level;Headword\nA1;the\nB2;elm\nC1;yew\n"),
        ("list.csv", "word,count\nThe,90\nelm,3\nyew,1\n"),
    ],
)
def test_coverage_is_the_same_however_the_list_was_saved(wordfreq, write, table, name, content):
    found = wordfreq("count", table, "--coverage", write(name, content), "--json").json["coverage"]
    assert (found["listed"], found["tokens"], found["types"]) == (3, 0.7, 0.5)
    assert found["lacking"] == [{"word": "oak", "count": 2}, {"word": "ash", "count": 1}]


def test_coverage_is_told_for_each_group(wordfreq, write, table):
    out = wordfreq("count", table, "--coverage", write("list.txt", "the\nelm"), "--by", "shelf").out
    assert "cover 70.0% of the tokens and 50.0% of the types" in out
    assert "low 100.0% 100.0% top 62.5% 50.0%" in " ".join(out.split())


def test_a_list_of_lemmas_covers_their_forms():
    text = "The geese were flying."
    listed = ["the", "goose", "be", "fly"]
    assert wb.count(text=text, coverage=listed)["tokens"] == 0.25
    assert wb.count(text=text, coverage=listed, unit="lemma", language="en")["tokens"] == 1


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("en", "Mice ran; a mouse runs.", {"mouse": 2, "run": 2, "a": 1}),
        ("de", "Häuser Haus", {"haus": 2}),
        ("fr", "l’arbre, les arbres", {"le": 2, "arbre": 2}),
        ("fr", "Il il", {"il": 2}),
    ],
)
def test_lemmas_of_plain_text(language, text, expected):
    assert dict(wb.count(text=text, unit="lemma", language=language)) == expected


@pytest.mark.parametrize(
    "flags",
    [
        ["--by", "shelf", "--each", "document"],
        ["--dispersion", "--each", "document"],
        ["--dispersion", "--coverage", "list.txt"],
        ["--dispersion", "--to", "spc"],
    ],
)
def test_flags_that_exclude_each_other_are_refused(wordfreq, table, flags):
    assert wordfreq("count", table, *flags).failed_with(2, "Leave out")


def test_an_analysis_says_how_many_words_cover_most_of_the_text():
    text = invented_text(5000)
    result = wb.analyze(text=text, checks=False, iterations=1100)
    reached = np.cumsum([count for _, count in wb.count(text=text).most_common()]) / 5000
    expected = [int(np.argmax(reached >= share)) + 1 for share in (0.8, 0.95, 0.98)]
    assert [each["types"] for each in result.to_dict()["coverage"]] == expected
    assert f"{expected[0]:,}" in said(result)


def test_a_line_of_the_list_may_be_one_item_of_a_table(write):
    birds = write("birds.csv", "species,count\nGrey Heron,3\nBlue Tit,5\nGrey Tit,2\n")
    for listed in (["grey heron", "blue tit"], write("list.txt", "Grey heron\r\nblue tit\r\n")):
        assert wb.count(birds, coverage=listed)["tokens"] == 0.8


def test_an_entry_of_several_words_covers_none_of_them_and_that_is_said():
    with pytest.warns(UserWarning, match="several words covers no single word.*'new york'"):
        found = wb.count(text="A new e-mail", coverage=["new york", "e-mail"])
    assert (found["listed"], found["tokens"]) == (2, 0.5)


@pytest.mark.parametrize("name", ["antconc3.txt", "antconc4-top.txt"])
def test_a_real_word_list_covers_itself(shared, wordfreq, name):
    listed = shared / "tables" / name
    found = wordfreq("count", listed, "--coverage", listed, "--json").json["coverage"]
    assert found["tokens"] == 1
