"""`keywords`, on corpora whose answer is known."""

import csv
import shlex
from collections import Counter

import pandas as pd
import pytest

import wordfreq_bayes as wb
from tests.features.words.corpus import coast_and_hills, said, text_with


@pytest.fixture(scope="module")
def frame():
    return coast_and_hills()


def keywords(frame, **options):
    return wb.keywords(frame, text_column="text", **options)


def clear_in(result):
    return {word.word: word.group for word in result.words if word.clear}


def test_the_words_of_a_group_are_clear_and_the_hero_of_one_text_is_not(frame):
    result = keywords(frame, by="place")
    assert clear_in(result) == {"tide": "coast", "heather": "hills"}
    assert max(result.words, key=lambda word: word.g2).word == "ahab"
    assert "clearly differ between coast and hills" in said(result)
    assert "Commoner in coast: tide." in said(result)
    assert "Each of the 24 texts counts as one witness" in said(result)
    assert "It finds more because it takes every token for independent" in said(result)


def test_with_no_clear_word_it_says_so_and_still_shows_the_leading_ones(frame):
    result = keywords(frame, by="coin")
    assert result.clear == 0 and "Commoner in heads:" not in said(result)
    assert "clearly differs between heads and tails" in said(result)
    assert "None of the" in said(result)
    assert "chance alone could give such a list" in said(result)
    assert result.words[0].word in said(result)


def test_the_json_has_the_agreed_keys(wordfreq, frame):
    frame.to_csv("texts.csv", index=False)
    found = wordfreq("keywords", "texts.csv", "--by", "place", "--json", "--no-report").json
    assert (found["format"], found["unit"], found["tested"]) == (1, "text", len(found["words"]))
    assert [(each["name"], each["texts"], each["units"]) for each in found["groups"]] == [
        ("coast", 12, 12),
        ("hills", 12, 12),
    ]
    tide = next(word for word in found["words"] if word["word"] == "tide")
    keys = ["word", "group", "counts", "rates", "ratio", "interval", "p_value", "clear", "g2"]
    assert list(tide) == keys and tide["counts"] == [14 * 12, 12]
    assert tide["interval"][0] < tide["ratio"] < tide["interval"][1]


def test_a_target_is_set_against_the_rest_or_against_one_other(frame):
    three = frame.assign(place=frame["place"].where(frame.index % 4 != 1, "moor"))
    hills = keywords(three, by="place", target="hills", against="coast")
    assert [(each.name, each.texts) for each in hills.groups] == [("hills", 6), ("coast", 12)]
    assert hills.to_frame().loc["heather", "ratio"] > 5
    rest = keywords(three, by="place", target="Coast")
    assert [(each.name, each.texts) for each in rest.groups] == [("coast", 12), ("the rest", 12)]
    in_turn = keywords(three, by="place")
    assert clear_in(in_turn)["tide"] == "coast" and len(in_turn.groups) == 3


@pytest.fixture(scope="module")
def over_the_years():
    return coast_and_hills(60)


def test_a_number_gives_the_words_that_rise_and_fall(over_the_years):
    frame = over_the_years
    result = keywords(frame, by="year")
    assert clear_in(result) == {"wireless": "rising"} and "Rising: wireless." in said(result)
    backwards = keywords(frame.assign(year=-frame["year"]), by="year")
    assert clear_in(backwards) == {"wireless": "falling"}


def test_dates_are_a_trend_too(over_the_years):
    dates = pd.date_range("2020-01-01", periods=len(over_the_years), freq="20D")
    dated = over_the_years.assign(year=dates.astype(str))
    assert clear_in(keywords(dated, by="year")) == {"wireless": "rising"}


def test_an_authors_habit_is_no_keyword_of_the_group_once_the_author_is_named():
    rows = []
    for number in range(48):
        author = number % 6
        habit = {"verily": 25 if author == 0 else 0, "a": 60 * author, "e": 300 - 50 * author}
        rows.append((text_with(number, **habit), "ab"[author % 2], f"pen {author}"))
    frame = pd.DataFrame(rows, columns=["text", "side", "pen"])
    ignored = keywords(frame, by="side", min_count=100)
    named = keywords(frame, by="side", min_count=100, author="pen")
    assert "verily" in clear_in(ignored) and ignored.likely_author.column == "pen"
    assert "With each pen counted once, the number is 0." in said(ignored)
    assert "at most 1 in 20" not in said(ignored)
    assert (named.unit, named.clear, named.likely_author) == ("author", 0, None)
    assert "The texts of one pen count as one witness" in said(named)


def test_two_texts_are_cut_into_stretches_and_speak_for_themselves_alone(write):
    write("sea.txt", text_with(1, 8000, tide=80))
    write("land.txt", text_with(2, 8000))
    result = wb.keywords("sea.txt", "land.txt")
    assert (result.unit, clear_in(result)) == ("stretch", {"tide": "sea"})
    assert "as written, and not about an author or a genre" in said(result)


def test_word_lists_are_ranked_and_nothing_is_called_clear(write):
    write("sea.csv", "word,count\nthe,900\ntide,300\nhill,2\n")
    write("land.csv", "word,count\nthe,900\nhill,200\n")
    result = wb.keywords("sea.csv", "land.csv")
    assert (result.unit, result.clear) == (None, None)
    assert [word.word for word in result.words] == ["tide", "hill", "the"]
    assert {(word.clear, word.interval) for word in result.words} == {(None, None)}
    assert "none can be called clear" in said(result)
    assert "give the texts themselves" in said(result)


def test_a_word_list_meets_a_text_whatever_its_case(write):
    write("sea.txt", "The tide don’t wait. " * 20)
    result = wb.keywords(["sea.txt", Counter({"THE": 50, "Don’t": 7})])
    counts = {word.word: word.counts for word in result.words}
    assert (counts["the"], counts["don't"]) == ((20, 50), (20, 7))
    assert result.clear is None


def test_runs_of_words_are_those_that_count_gives(frame):
    result = keywords(frame, by="place", ngram=2)
    frame.to_csv("texts.csv", index=False)
    counted = wb.count("texts.csv", ngram=2)
    expected = {run: count for run, count in counted.items() if count >= 10}
    assert {word.word: sum(word.counts) for word in result.words} == expected
    assert "runs of 2 words" in said(result)


def test_a_subset_and_stop_words_are_heeded(frame):
    result = keywords(frame, by="place", where="year<1912", stopwords=["tide"])
    assert [group.texts for group in result.groups] == [6, 6]
    assert "tide" not in result.to_frame().index


def test_guessed_lemmas_join_the_forms_and_the_lines_keep_them(write):
    write("sea.txt", text_with(1, 8000, whale=40, Whales=40))
    write("land.txt", text_with(2, 8000))
    result = wb.keywords("sea.txt", "land.txt", unit="lemma", language="en")
    assert result.words[0].counts == (80, 0) and "lemmas guessed by simplemma" in said(result)
    assert {line.match for line in result.examples[0].lines} <= {"whale", "Whales"}


def test_speakers_are_the_groups_of_a_transcript(write):
    write("talk.txt", "ANN: Well the tide is out.\nBOB: Indeed the heather is out.\n" * 60)
    result = wb.keywords("talk.txt", split="speaker")
    expected = {"well": "ANN", "tide": "ANN", "indeed": "BOB", "heather": "BOB"}
    assert clear_in(result) == expected


def test_the_lines_of_a_leading_word_come_from_its_own_group(frame):
    result = keywords(frame, by="place")
    tide = next(example for example in result.examples if example.word == "tide")
    texts = frame.set_index("id")
    assert len(tide.lines) == 3
    for line in tide.lines:
        assert texts.loc[line.text, "place"] == "coast"
        assert line.left + line.match + line.right in texts.loc[line.text, "text"]


@pytest.mark.usefixtures("unrendered")
def test_the_report_has_its_tables_and_keeps_text_as_text(frame, tmp_path):
    marked = frame.assign(place=frame["place"].replace({"coast": "<b>=coast_$"}))
    result = keywords(marked, by="place")
    page = wb.write_report(result, "out").read_text()
    assert "<b>=coast" not in page and "&lt;b&gt;=coast" in page
    with (tmp_path / "out/keywords.csv").open(encoding="utf-8-sig") as file:
        assert len(list(csv.DictReader(file))) == result.tested
    assert r"coast\_\$" in (tmp_path / "out/leading-words.tex").read_text()
    assert "Benjamini and Hochberg" in (tmp_path / "out/methods.txt").read_text()
    assert (tmp_path / "out/lines.csv").exists()


@pytest.mark.parametrize(
    ("flags", "code", "phrase"),
    [
        (["--by", "plaice"], 1, "Did you mean 'place'?"),
        (["--by", "place", "--target", "cost"], 2, "The groups are 'coast'"),
        (["--by", "place", "--against", "coast"], 2, "Add --target"),
        (["--by", "place", "--target", "coast", "--against", "coast"], 2, "the same group"),
        (["--by", "place", "--where", "place=coast"], 1, "nothing to set it against"),
        (["--by", "place", "--min-count", "1000000"], 1, "Lower --min-count"),
        (["--by", "year", "--author", "coin"], 1, "three or more authors"),
        (["--by", "place", "--unit", "lemma"], 1, "--language en"),
        (["--by", "place", "--unit", "lemma", "--language", "xx"], 2, "no lemmas for the language"),
    ],
)
def test_a_question_that_cannot_be_answered_names_the_way_out(wordfreq, frame, flags, code, phrase):
    frame.to_csv("texts.csv", index=False)
    assert wordfreq("keywords", "texts.csv", *flags).failed_with(code, phrase)


def test_one_text_or_too_many_are_refused(wordfreq, write):
    write("one.txt", "elm ash")
    assert wordfreq("keywords", "one.txt").failed_with(2, "two texts or more")
    many = pd.DataFrame({"text": "elm ash", "shelf": [f"s{number}" for number in range(60)]})
    with pytest.raises(wb.WordfreqError, match="60 groups, which is more than the 50"):
        keywords(many, by="shelf")


def test_compare_names_a_command_that_asks_about_the_same_groups(wordfreq, frame):
    frame.to_csv("my texts.csv", index=False)
    flags = ["--by", "place", "--where", "year<1912", "--no-report"]
    last_line = wordfreq("compare", "my texts.csv", *flags).out.strip().splitlines()[-1]
    program, *arguments = shlex.split(last_line)
    found = wordfreq(*arguments, "--json", "--no-report").json
    assert (program, found["by"], found["groups"][0]["texts"]) == ("wordfreq", "place", 6)


def test_two_word_lists_meet_whatever_their_case_and_a_ratio_sides_with_its_group():
    big = Counter({"The": 1_000_000, "sea": 30})
    words = wb.keywords({"big": big, "small": Counter({"the": 10_000})}).to_frame()
    assert words.loc["the", ["count", "other_count"]].tolist() == [1_000_000, 10_000]
    assert words.loc["sea", "group"] == "big" and words.loc["sea", "ratio"] > 1


def test_the_halves_of_a_trend_within_one_year_are_told_apart(frame):
    months = pd.date_range("2020-01-01", periods=len(frame), freq="15D").astype(str)
    shown = said(keywords(frame.assign(year=months), by="year"))
    assert "Rate 2020–2020.45 Rate 2020.49–2020.94" in shown


def test_the_halves_of_a_trend_span_the_years_of_their_texts():
    rows = coast_and_hills().assign(who=lambda rows: (rows.year // 4).astype(str))
    result = wb.keywords(rows, text_column="text", by="year", author="who")
    assert [group.span for group in result.groups] == [(1912, 1923), (1900, 1911)]
