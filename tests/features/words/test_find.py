"""`find`: its queries, its lines and what it concludes."""

import re

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wordfreq_bayes as wb
from tests.features.words.corpus import coast_and_hills, said

SEA = "“Whale!”—he cried.  The WHITE\n whale’s back; the white   Whales, and a whaler (white)."


@pytest.fixture(scope="module")
def frame():
    return coast_and_hills()


def matches(query, text=SEA, **options):
    return [line.match for line in wb.find(query, text=text, **options).lines]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("whale", ["Whale"]),
        ("WHALE", ["Whale"]),
        ("whale's", ["whale’s"]),
        ("whale*", ["Whale", "whale’s", "Whales", "whaler"]),
        ("*er|back", ["back", "whaler"]),
        ("white whale*", ["WHITE whale’s", "white Whales"]),
        ("the * whales", ["the white Whales"]),
        ("white|white whales", ["WHITE", "white Whales", "white"]),
        ("whale, he", ["Whale!”—he"]),
    ],
)
def test_a_query_finds_the_text_as_it_was_written(query, expected):
    assert matches(query) == expected


@pytest.mark.parametrize("query", ["wh[a]le", "(whale)+", r"\w+", "^whale$", "wha.e", "w*l?"])
def test_a_query_is_never_a_regular_expression(query):
    assert matches(query) == []


def test_a_lemma_is_found_by_itself_or_by_any_of_its_forms():
    for query in ("haus", "Haus", "Häuser"):
        found = matches(query, "Das Haus, die Häuser.", unit="lemma", language="de")
        assert found == ["Haus", "Häuser"]


def test_many_stars_take_no_time():
    assert matches("*a" * 40 + "*b", "a" * 5000) == []


def test_a_line_has_so_many_words_on_each_side_and_its_place():
    (line,) = wb.find("back", text=SEA, context=2).lines
    assert (line.left, line.match, line.right) == ("WHITE whale’s ", "back", "; the white")
    assert line.position == 7


@given(st.lists(st.sampled_from([*"aBé’-.“ \n—\u00a0", "elm", " Elm ", "काम"]), max_size=40))
def test_every_match_is_counted_once_and_its_line_is_a_piece_of_the_text(pieces):
    text = "".join(pieces) + " end"
    found = wb.find("*", text=text, context=2)
    assert found.count == len(found.lines) == wb.count(text=text).spectrum.tokens
    for line in found.lines:
        assert line.match and line.left + line.match + line.right in re.sub(r"\s+", " ", text)


def test_neither_a_phrase_nor_a_line_runs_from_one_text_into_the_next():
    texts = pd.DataFrame({"text": ["the old elm", "tree of life"]})
    assert wb.find("elm tree", texts, text_column="text").count == 0
    (line,) = wb.find("elm", texts, text_column="text").lines
    assert (line.left, line.right) == ("the old ", "")


def test_lines_sort_by_their_neighbours():
    text = "c x b. a x c. B x a."
    for side, expected in (("left", ["a", "B", "c"]), ("right", ["B", "c", "a"])):
        lines = wb.find("x", text=text, context=1, sort=side).lines
        assert [line.left.strip() for line in lines] == expected


def test_lines_past_the_limit_are_spread_evenly_and_that_is_said():
    found = wb.find("elm", text="elm " * 100, limit=4)
    assert [line.position for line in found.lines] == [13, 38, 63, 88]
    assert "only 4 of the 100 matches" in found.warnings[-1]
    assert not wb.find("elm", text="the elm", limit=1).warnings


def test_bundled_counts_give_the_count_and_no_lines():
    found = wb.find("whale", "moby-dick")
    assert (found.count, found.lines) == (1030, ())
    assert "bundled counts have no lines to show" in said(found)
    with pytest.raises(wb.WordfreqError, match="no order, which a phrase needs"):
        wb.find("white whale", "moby-dick")


def test_a_word_list_gives_the_count_and_no_interval(write):
    write("birds.csv", "species,count\nGrey Heron,30\nRobin,70\n")
    found = wb.find("grey heron", "birds.csv")
    assert (found.count, found.rate, found.interval, found.dp) == (30, 300_000, None, None)
    assert "There is no interval" in said(found) and "no lines to show" in said(found)


def test_a_word_that_is_absent_is_said_to_be_with_a_likely_spelling():
    assert "does not occur in 14 tokens. Did you mean 'white'?" in said(wb.find("whiet", text=SEA))


@pytest.mark.parametrize(
    ("query", "by", "sentence"),
    [
        ("tide", "place", "It is clearly commoner in coast than in hills."),
        ("heather", "place", "It is clearly commoner in hills than in coast."),
        ("tide", "coin", "There is no clear difference between heads and tails."),
        ("ahab", "place", "There is no clear difference between coast and hills."),
        ("wireless", "year", "It clearly rises with year"),
        ("tide", "year", "It shows no clear rise or fall with year"),
        ("tide", "id", "No difference was tested"),
    ],
)
def test_what_is_concluded_of_the_groups(frame, query, by, sentence):
    assert sentence in said(wb.find(query, frame, text_column="text", by=by))


def test_a_word_of_one_text_has_a_wide_interval_and_is_badly_spread(frame):
    bursty = wb.find("ahab", frame, text_column="text")
    even = wb.find("tide|heather", frame, text_column="text")
    assert (bursty.texts_with, even.texts_with) == (1, 24)
    assert bursty.dp > 0.9 > 0.1 > even.dp
    assert bursty.interval[1] > 3 * bursty.rate and even.interval[1] < 1.2 * even.rate


def test_the_command_prints_the_agreed_keys_and_writes_its_report(wordfreq, frame, tmp_path):
    frame.to_csv("texts.csv", index=False)
    found = wordfreq("find", "tide", "texts.csv", "--by", "place", "--json", "--out", "out").json
    assert found.keys() >= {"format", "query", "rate", "interval", "texts_with", "dp", "warnings"}
    assert found["forms"] == [{"form": "tide", "count": 180}]
    assert [(each["name"], each["count"]) for each in found["groups"]] == [
        ("coast", 168),
        ("hills", 12),
    ]
    assert list(found["texts"][0]) == ["name", "count", "tokens"]
    assert list(found["lines"][0]) == ["text", "position", "left", "match", "right"]
    written = {path.name for path in (tmp_path / "out").iterdir()}
    assert written >= {"index.html", "lines.csv", "lines.tex", "methods.txt"}


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [
        ([" | "], "nothing to look for"),
        (["!?"], "has no letters"),
        (["elm", "--ngram", "2"], "Leave out --ngram"),
        (["elm", "--by", "year"], "--by needs --metadata"),
        (["elm " * 21], "up to 20 words"),
    ],
)
def test_a_query_that_cannot_be_answered_names_the_way_out(wordfreq, write, arguments, phrase):
    query, *flags = arguments
    assert wordfreq("find", query, write("a.txt", "the elm"), *flags).failed_with(2, phrase)


def test_a_match_within_another_is_counted_once():
    assert matches("white whale's|whale's|the") == ["The", "WHITE whale’s", "the"]


def test_a_hyphen_parts_a_query_as_it_parts_the_text():
    assert matches("well-kn*", "A well-known elm.") == ["well-known"]


def test_given_tokens_are_found_in_any_case():
    assert wb.find("Ahab", tokens=["Ahab", "sea", "ahab"]).count == 2


def test_a_stop_word_is_never_dropped_from_a_phrase_in_silence():
    with pytest.raises(wb.WordfreqError, match="'the' is a stop word"):
        matches("the white", stopwords=["the"])


def test_a_difference_between_single_texts_or_authors_is_said_to_be_about_them(frame):
    about_the_texts = "as written, and not about an author or a genre"
    assert about_the_texts in said(wb.find("tide", frame[:2], text_column="text", by="place"))
    assert about_the_texts not in said(wb.find("tide", frame, text_column="text", by="place"))
    for pens, is_said in ((frame["place"], True), (frame["coin"], False)):
        found = wb.find(
            "tide", frame.assign(pen=pens), text_column="text", by="place", author="pen"
        )
        assert ("only one pen in coast and hills" in said(found)) is is_said


@pytest.mark.parametrize("mark", [*"“«—…\u00a0😀"])
def test_the_sign_before_an_address_stays_whole(mark):
    assert matches("*", f"wrote {mark}zoë.b@example.com there") == ["wrote", "there"]
