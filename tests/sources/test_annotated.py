"""Speakers, boundaries and columns of tags in vertical text and CoNLL-U."""

import pytest

from tests.sources.turns import turns_of
from tests.support import counts_of


def vertical(*lines):
    return "".join(f"{line}\n" if line[0] == "<" else f"{line}\tNN\t{line}\n" for line in lines)


def sentence(*words):
    return "".join(
        f"{place}\t{word}\t{word}\tX\t_\t_\t0\troot\t_\t_\n" for place, word in enumerate(words, 1)
    )


def test_the_turns_of_vertical_text(write):
    first = ['<sp who="#ann">', "<speaker>", "ann", "</speaker>", "elm", "</sp>"]
    second = ["<u who='bo'>", "ash", "<stage>", "exit", "</stage>", "oak", "</u>"]
    path = write("a.vrt", vertical('<text id="a">', "one", *first, *second, "</text>"))
    assert turns_of(path) == [("ann", "elm"), ("bo", "ash"), ("bo", "oak")]
    assert set(counts_of(path)) == {"one", "elm", "ash", "exit", "oak"}


def test_a_speaker_element_around_a_whole_speech_is_counted(write):
    path = write("a.vrt", vertical('<speaker name="Ann">', "elm", "ash", "</speaker>"))
    assert counts_of(path) == {"elm": 1, "ash": 1}


def test_the_turns_of_conllu(write):
    sentences = ["# speaker = Ann\n" + sentence("elm"), sentence("ash")]
    sentences.append("# sent_id = 3\n# speaker_id = Bo\n" + sentence("oak"))
    path = write("a.conllu", "\n".join(sentences))
    assert turns_of(path) == [("Ann", "elm"), ("", "ash"), ("Bo", "oak")]


@pytest.mark.parametrize("attribute", ['title="x > y"', "title='<b>'", "n=1"])
def test_any_attribute_leaves_a_boundary_a_boundary(write, attribute):
    path = write("a.vrt", vertical(*[f"<text {attribute}>", "elm", "ash"] * 2))
    assert counts_of(path, ngram=2) == {"elm ash": 2}


@pytest.mark.parametrize("blank", [" ", "\t", " \r"])
def test_a_blank_line_with_a_space_ends_a_sentence(write, blank):
    path = write("a.conllu", f"{sentence('elm', 'ash')}{blank}\n" * 2)
    assert counts_of(path, ngram=2) == {"elm ash": 2}


def test_pos_looks_at_no_relation_and_no_feature(write):
    rows = (
        "dogs\tNNS\tdog\tnsubj\t_\nran\tVBD\trun\troot\tNumber=Plur\nhome\tRB\thome\tnpadvmod\t_\n"
    )
    assert counts_of(write("a.vrt", rows * 3), pos="N*") == {"dogs": 3}
