"""What an export leaves in a text gets one warning, and prose that resembles it gets none."""

import json

import pytest

from tests.support import corpus_of, invented_text

LINES = invented_text(360).splitlines()
GARBLED = "The café’s door—shut.".encode()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", GARBLED.decode("cp1252")),
        ("a.txt", "привет мир".encode().decode("latin-1")),
        ("a.jsonl", json.dumps({"text": GARBLED.decode("latin-1")})),
    ],
)
def test_text_that_was_encoded_twice(write, name, content):
    (warning,) = corpus_of(write(name, content)).warnings
    assert "wrong encoding" in warning


@pytest.mark.parametrize("escape", [r"\n", r"\r\n", r"\xe2\x80\x99", r"\u2019"])
def test_escapes_that_are_written_out(write, escape):
    (warning,) = corpus_of(write("a.txt", escape.join(LINES))).warnings
    assert "escapes" in warning


def test_fields_that_repeat_around_each_article(write):
    article = (
        "{0} of 30 DOCUMENTS\n\nSection: News\nLength: {0}0 words\n\n{1}\n\nLanguage: English\n\n"
    )
    path = write("a.txt", "".join(article.format(*each) for each in enumerate(LINES, 1)))
    assert any("repeat all through" in warning for warning in corpus_of(path).warnings)
    assert not corpus_of(path, format="text").warnings


@pytest.mark.parametrize(
    "content",
    [
        "O IRMÃO e a MAÇÃ, no château.",
        "".join(f"{line}\nHey ho\nThe wind\nAnd the rain\n\n" for line in LINES),
        "".join(
            f"{m} {day}\n{LINES[day]}\n\n" for m in ("May", "June", "July") for day in range(9)
        ),
    ],
    ids=["capitals with accents", "a refrain", "a diary"],
)
def test_prose_that_only_looks_so(write, content):
    assert not corpus_of(write("a.txt", content)).warnings
