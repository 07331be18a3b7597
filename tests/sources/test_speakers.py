"""--split speaker: labels are not words, and what one speaker says is one document."""

from collections import Counter

import pandas as pd
import pytest

import wordfreq_bayes as wb
from tests.support import corpus_of, counts_of, invented_text

pytestmark = pytest.mark.usefixtures("unrendered")
TURNS = [
    ("Anna", "The tide rose over the flats today."),
    ("Ben", "We hauled the boat up and waited."),
    ("Anna", "By noon the harbour was empty again."),
    ("Ben", "Nobody spoke of the storm that night."),
    ("Anna", "She mended the sail by the fire."),
    ("Ben", "Then the rain came in from the sea."),
]
STYLES = {
    "interview": "{who}: {said}\n",
    "wrapped": "{who}: {first}\n{rest}\n\n",
    "timed": "[00:01:{n:02}] {who}: {said} [laughs]\r\n",
    "time after": "{who} (00:{n:02}): {said}\n",
    "meeting": "{who}  0:{n:02}\n{said}\n\n",
    "android chat": "3/5/21, 9:{n:02} PM - {who}: {said}\n3/5/21, 9:{n:02} PM - Someone left\n",
    "iphone chat": "[05.03.21, 21:{n:02}:10] {who}: {said} <Media omitted>\n",
    "french spacing": "{who}\u00a0: {said}\n",
    "full-width colon": "{who}：{said}\n",
    "pasted chat": "3/5/21,\u00a0 9:{n:02}\u00a0 -\u00a0 {who}:\u00a0 {said}\n",
    "not a contact": "[3/5/21, 9:{n:02}] ~\u202f{who}: {said}\n",
    "play": "{WHO}.\n{said}\n\n[_Aside._]\n\n",
}


def transcript(style, turns=TURNS):
    lines = []
    for n, (who, said) in enumerate(turns):
        first, rest = said.split(" ", 1)
        lines.append(style.format(n=n, who=who, WHO=who.upper(), said=said, first=first, rest=rest))
    return "".join(lines)


def words_of(speaker):
    return dict(wb.count(text=[said for who, said in TURNS if who == speaker]))


def scene(seed):
    turns = [(who, invented_text(60, seed + n)) for n, who in enumerate(["Mrs. Lee", "Ben"] * 3)]
    return transcript(STYLES["interview"], turns)


@pytest.mark.parametrize("style", STYLES.values(), ids=STYLES)
def test_each_style_of_label_gives_the_same_words(write, style):
    file = write("talk.txt", transcript(style))
    assert counts_of(file, split="speaker", where="speaker=anna") == words_of("Anna")
    assert counts_of(file, split="speaker") == Counter(words_of("Anna")) + Counter(words_of("Ben"))
    assert "--split speaker" in " ".join(corpus_of(file).warnings)


@pytest.mark.parametrize(
    ("style", "name"),
    [
        ("interview", "Liv"),
        ("interview", "IV"),
        ("interview", "Female speaker"),
        ("interview", "Lee, Anna"),
        ("interview", "Mrs.\u00a0 Lee"),
        ("android chat", "Book Club Ann"),
        ("play", "Lili"),
        ("play", "Michał"),
        ("play", "Ирина"),
    ],
)
def test_no_name_loses_its_words_or_gives_them_to_another(write, style, name):
    turns = [(name if who == "Anna" else who, said) for who, said in TURNS]
    file = write("talk.txt", transcript(STYLES[style], turns))
    assert counts_of(file, split="speaker", where="speaker=Ben") == words_of("Ben")
    assert counts_of(file, split="speaker", where="speaker!=Ben") == words_of("Anna")


def test_an_iphones_notices_are_not_said(write):
    chat = transcript(STYLES["iphone chat"]) + "[05.03.21, 22:00:10] Ben: \u200eimage omitted\n"
    assert counts_of(write("a.txt", chat), split="speaker", where="speaker=Ben") == words_of("Ben")


def test_what_only_looks_like_a_label_or_a_placeholder_is_said(write):
    talk = transcript(STYLES["interview"]) + "Yes, Ann: elm <3 ash > oak\n" + "She said:\nno\n" * 3
    counts = counts_of(write("talk.txt", talk), split="speaker", where="speaker=Ben")
    assert (counts["yes"], counts["ash"], counts["said"]) == (1, 1, 3)


def test_rows_are_joined_by_their_speaker_or_by_any_column(write):
    frame = pd.DataFrame(TURNS, columns=["from", "text"]).assign(day=[1, 1, 1, 2, 2, 2])
    file = write("chat.csv", frame.to_csv(index=False))
    assert counts_of(file, split="speaker", where="speaker=Ben") == words_of("Ben")
    rows = wb.batch(file, each="document", split="day").rows
    assert [(row["name"], row["tokens"]) for row in rows] == [("1", 21), ("2", 22)]


def test_prose_has_no_speakers(shared, wordfreq):
    novel = shared / "gutenberg/11-0.txt"
    assert not any("--split" in warning for warning in corpus_of(novel).warnings)
    assert wordfreq("count", novel, "--split", "speaker").failed_with(1, "No speakers")


def test_a_long_preface_is_said_to_be_left_out(write):
    talk = transcript(STYLES["interview"], TURNS * 3)
    (warning,) = corpus_of(write("a.txt", invented_text(90) + talk), split="speaker").warnings
    assert "90 words before its first speaker" in warning
    assert not corpus_of(write("b.txt", f"A talk\n\n{talk}"), split="speaker").warnings


def test_no_run_of_words_spans_two_turns(write):
    pairs = counts_of(write("t.txt", transcript(STYLES["interview"])), split="speaker", ngram=2)
    assert "flats today" in pairs and "today by" not in pairs and "today we" not in pairs


def test_the_speakers_of_a_file_are_compared(write):
    result = wb.compare(write("one.txt", scene(0)), split="speaker")
    assert [(text.title, text.whole["tokens"]) for text in result.texts] == [
        ("Mrs. Lee", 180),
        ("Ben", 180),
    ]


def test_speakers_of_many_files_keep_their_file_and_take_a_table_of_their_own(write):
    for seed, name in enumerate(["one", "two"]):
        write(f"scenes/{name}.txt", scene(10 * seed))
    write("scenes/plain.txt", "Nobody speaks in this file.")
    table = pd.DataFrame({"person": ["Ben", "Mrs. Lee"], "role": ["guest", "host"]})
    result = wb.compare("scenes", split="speaker", metadata=table, names="{title}", by="role")
    assert {text.title: text.metadata["role"] for text in result.texts} == {
        "one/Mrs. Lee": "host",
        "one/Ben": "guest",
        "two/Mrs. Lee": "host",
        "two/Ben": "guest",
    }
    assert "No speakers were found" in " ".join(result.warnings)

    guests = wb.batch("scenes", split="speaker", metadata=table, where="role=guest")
    assert [row["tokens"] for row in guests.rows] == [180, 180]
