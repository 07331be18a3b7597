"""Captions give each line that is said once, and with it who says it."""

import pytest

from tests.sources.turns import turns_of
from tests.support import corpus_of, counts_of

ONCE = {"elm": 1, "ash": 1, "oak": 1, "fir": 1}
SUBSTATION = "[Script Info]\n[V4+ Styles]\nFormat: Name, Fontname\n[Events]\n"


def captions(*cues, times="00:00:01.000 --> 00:00:02.000", blank=""):
    return "WEBVTT\n\n" + "".join(f"cue-id\n{times}\n{cue}\n{blank}\n" for cue in cues)


@pytest.mark.parametrize(
    "cues",
    [
        ["elm", "elm\nash", "ash\noak", "oak\nfir"],
        ["elm\xa0ash", "elm  ash\noak", "oak\nfir"],
        ["elm", "elm\nash", "elm\nash\noak", "ash\noak\nfir"],
        ["elm", "elm\nash", "ash", "ash\noak", "oak", "oak\nfir"],
        [" \nelm<00:00:01.500><c> ash</c>", "elm ash\n ", "elm ash\noak fir"],
        ["elm", "elm ash", "elm ash oak", "elm ash oak\nfir"],
    ],
)
def test_captions_that_roll_or_grow_are_counted_once(write, cues):
    assert counts_of(write("a.vtt", captions(*cues))) == ONCE


def test_what_is_really_said_again_is_counted_again(write):
    path = write("a.vtt", captions("no", "no", "no\nelm", "no ash", "oak\nfir", "no"))
    assert counts_of(path) == ONCE | {"no": 5}


@pytest.mark.parametrize("blank", ["", " "])
@pytest.mark.parametrize(
    "times",
    ["0:0:0.0 --> 0:0:1.5", "00:01.000\t-->\t00:02.000\talign:start", "100:00:01-->100:00:02"],
)
def test_times_and_ids_are_no_words(write, times, blank):
    corpus = corpus_of(write("a.vtt", captions(*ONCE, times=times, blank=blank)))
    assert (dict(corpus.counts), corpus.warnings) == (ONCE, ())


def test_times_that_cannot_be_read_get_a_warning(write):
    path = write("a.vtt", captions("elm") + "1 --> 2\nash\n")
    assert "times of 1 of the cues" in corpus_of(path).warnings[0]


def test_only_markup_is_dropped(write):
    path = write("a.vtt", captions("<ruby>elm<rt>no</rt></ruby><br>ash < oak > <i>f</i>ir"))
    assert counts_of(path) == ONCE


def test_each_voice_is_a_turn(write):
    cues = ["<v Ann Lee>elm [laughs]", "<v.loud Ann Lee>ash</v> <v Bo &amp; Cy>oak", "fir"]
    path = write("a.vtt", captions(*cues))
    assert turns_of(path) == [("Ann Lee", "elm ash"), ("Bo & Cy", "oak"), ("", "fir")]
    assert counts_of(path) == ONCE | {"laughs": 1}


@pytest.mark.parametrize(
    ("declared", "fields"),
    [
        ("", "0,0:00:01.00,0:00:02.00,Main,{},0,0,0,"),
        ("Format: Start, Actor, Text\n", "0:00:01,{}"),
    ],
)
def test_substation_names_its_speakers_in_a_field(write, declared, fields):
    said = {"Ann": r"{\i1}elm\Nash, oak", "Bo": "fir"}
    lines = "".join(f"Dialogue: {fields.format(name)},{text}\n" for name, text in said.items())
    path = write("a.ass", SUBSTATION + declared + lines)
    assert turns_of(path) == [("Ann", "elm ash, oak"), ("Bo", "fir")]
    assert counts_of(path) == ONCE
