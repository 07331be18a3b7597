"""Plays, nested elements and very large files in XML; and tags that stray into Markdown."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pypdfium2
import pytest

from tests.sources.samples import SAMPLES, TEI, WORDS
from tests.sources.turns import turns_of
from tests.support import corpus_of, counts_of
from wordfreq_bayes import WordfreqError
from wordfreq_bayes.sources.formats import xml_tree

ELM_ASH = {"elm": 1, "ash": 1}
INCLUDE = '<include xmlns="http://www.w3.org/2001/XInclude" href="b.xml"/>'
PLAY = """<head>{one}</head>
<sp who="#ann"><speaker>{ann}</speaker><l>{elm} <stage>{exit}</stage></l></sp>
<sp><speaker>{bo}.</speaker><l>{ash}</l></sp>
<u who="#ann #bo">{oak}</u>"""
PLAY_WORDS = ["one", "ann", "elm", "exit", "bo", "ash", "oak"]
OTHER_PLAY = """<PLAY><TITLE>one</TITLE>
<SPEECH><SPEAKER>ann</SPEAKER><LINE>elm <STAGEDIR>exit</STAGEDIR></LINE></SPEECH>
<SPEECH><SPEAKER>bo.</SPEAKER><LINE>ash</LINE></SPEECH>
<SPEECH><SPEAKER>ann</SPEAKER> <SPEAKER>bo</SPEAKER><LINE>oak</LINE></SPEECH></PLAY>"""
# The cap is set once the libraries are loaded, so that it measures the reading alone.
COUNT_UNDER_A_CAP = """
import resource, sys
import wordfreq_bayes as wb

small, large, allowed = sys.argv[1:]
wb.count(small, jobs=1)
with open("/proc/self/statm") as sizes:
    cap = int(sizes.read().split()[0]) * resource.getpagesize() + int(allowed)
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
print(dict(wb.count(large, jobs=1)))
"""


def tei(body):
    return TEI.format("", body)


PLAYS = {
    "TEI": tei(PLAY.format(**{word: word for word in PLAY_WORDS})),
    "TEI with <w>": tei(PLAY.format(**{word: f"<w>{word}</w>" for word in PLAY_WORDS})),
    "other XML": OTHER_PLAY,
}


@pytest.mark.parametrize("kind", PLAYS)
def test_a_play_by_speaker_has_only_what_is_said(write, kind):
    path = write("a.xml", PLAYS[kind])
    assert turns_of(path) == [("ann", "elm"), ("bo", "ash"), ("ann bo", "oak")]


@pytest.mark.parametrize("kind", PLAYS)
def test_a_whole_play_has_no_labels_and_warns_of_stage_directions(write, kind):
    path = write("a.xml", PLAYS[kind])
    corpus = corpus_of(path)
    assert set(corpus.counts) == {"one", "elm", "exit", "ash", "oak"}
    (warning,) = corpus.warnings
    advised = corpus_of(path, exclude=warning.partition("--exclude ")[2].split()[0])
    assert (set(advised.counts), advised.warnings) == ({"one", "elm", "ash", "oak"}, ())


@pytest.mark.parametrize(
    "content",
    [
        tei("<p>elm ash</p>"),
        "<talk><head><speaker>Ann</speaker>elm</head><p>ash</p></talk>",
        "<talk><speaker>Ann</speaker>elm<speaker>Bo</speaker>ash</talk>",
        '<debate><speaker name="Ann">elm</speaker><speaker><p>ash</p></speaker></debate>',
    ],
)
def test_text_is_given_to_no_speaker_by_guess(write, content):
    assert turns_of(write("a.xml", content)) == [(None, "elm ash")]


def test_a_damaged_play_cannot_be_split_and_still_has_no_labels(write):
    path = write("a.xml", tei("<sp><speaker>Ann</speaker><l>elm & ash</l></sp>"))
    assert counts_of(path) == ELM_ASH
    with pytest.raises(WordfreqError, match="cannot be read as XML"):
        turns_of(path)


@pytest.mark.parametrize(
    "content",
    [
        tei("<p>elm</p>").replace("</TEI>", tei("<p>ash</p>") + "</TEI>"),
        tei("<p>elm <restore><del>ash <del>no</del></del></restore> <del>no</del></p>"),
        tei("<p>elm <restore><subst><del>ash</del><add>no</add></subst></restore></p>"),
        tei("<s><w><w>elm</w> <w>ash</w></w></s>"),
        tei('<s><w>elm</w><w>ash<w lemma="a"/><w lemma="sh"/></w></s>'),
    ],
)
def test_nested_elements_give_each_word_once(write, content):
    assert counts_of(write("a.xml", content)) == ELM_ASH


def test_a_contraction_counts_as_the_lemmas_of_its_parts(write):
    words = '<w>del<w lemma="de" msd="UPosTag=ADP"/><w lemma="el" msd="UPosTag=DET|Case=Nom"/></w>'
    path = write("a.xml", tei(words))
    assert counts_of(path, unit="lemma") == {"de": 1, "el": 1}
    assert counts_of(path, unit="lemma", pos="DET,N*") == {"el": 1}


@pytest.mark.parametrize("around", [tei("{}"), "<book>{}</book>"])
def test_files_that_are_included_are_said_to_be_missing(write, around):
    assert "XInclude" in corpus_of(write("a.xml", around.format("elm" + INCLUDE))).warnings[0]
    with pytest.raises(WordfreqError, match="XInclude"):
        corpus_of(write("b.xml", around.format(INCLUDE)))


@pytest.mark.parametrize("size", [1, 7, 50])
def test_xml_reads_alike_wherever_it_is_cut(shared, write, monkeypatch, size):
    paths = sorted((shared / "cases").glob("tei-*.xml"))
    paths += [write(f"{place}.xml", play) for place, play in enumerate(PLAYS.values())]
    whole = [turns_of(path) for path in paths] + [counts_of(path) for path in paths]
    monkeypatch.setattr(xml_tree, "CHUNK", size)
    assert [turns_of(path) for path in paths] + [counts_of(path) for path in paths] == whole


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize(
    ("around", "piece", "times"),
    [
        (tei("<p>{}</p>"), "elm ash ", 1_500_000),
        ("<book>{}</book>", "elm ash ", 1_500_000),
        (tei("{}"), '<s><w pos="N" lemma="elm">elm</w> <w pos="N" lemma="ash">ash</w></s>', 80_000),
    ],
    ids=["one text of 12 MB in TEI", "one text of 12 MB in other XML", "TEI with <w>"],
)
def test_large_xml_takes_at_most_ten_times_its_size(write, around, piece, times):
    small = write("small.xml", around.format(piece))
    large = write("large.xml", around.format(piece * times))
    allowed = 10 * large.stat().st_size
    command = [sys.executable, "-c", COUNT_UNDER_A_CAP, small, large, str(allowed)]
    ran = subprocess.run(command, capture_output=True, text=True)
    assert (ran.stderr, ran.stdout.count(f": {times}")) == ("", 2)


def test_only_one_thread_at_a_time_is_in_pdfium(write, monkeypatch):
    open_documents = set()
    overlap = Event()

    class Watched(pypdfium2.PdfDocument):
        def __init__(self, content):
            open_documents.add(id(self))
            if len(open_documents) > 1:
                overlap.set()
            overlap.wait(0.1)  # which gives the other threads their chance
            super().__init__(content)

        def close(self):
            super().close()
            open_documents.discard(id(self))

    monkeypatch.setattr(pypdfium2, "PdfDocument", Watched)
    path = write(*SAMPLES["pdf"])
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(counts_of, [path] * 4)) == [WORDS] * 4
    assert not overlap.is_set() and not open_documents


@pytest.mark.parametrize(
    "between",
    [
        " <title> ",
        " <textarea> ",
        " <code> ",
        "\n\n<!--\n\n",
        "\n\n<script>\n\n`no` ",
        "\n\n<?\n\n",
    ],
)
def test_a_bare_tag_in_markdown_hides_nothing(write, between):
    assert counts_of(write("a.md", f"elm{between}ash\n\n<code>no</code>\n")) == ELM_ASH


def test_deep_lists_in_markdown_are_read_or_refused(write):
    def nested(depth):
        return "".join(f"{'  ' * level}- elm\n" for level in range(depth)) + "\nash\n"

    assert counts_of(write("a.md", nested(40))) == {"elm": 40, "ash": 1}
    with pytest.raises(WordfreqError, match="nested too deep"):
        counts_of(write("b.md", nested(60)))
