import tracemalloc
import unicodedata
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk import FreqDist
from nltk.tokenize import RegexpTokenizer

from tests.support import book, corpus_of, counts_of, invented_text
from wordfreq_bayes.sources import collector
from wordfreq_bayes.sources.raw.blob import Blob
from wordfreq_bayes.sources.raw.spans import Span, blocks
from wordfreq_bayes.sources.words import pieces, stream, tally
from wordfreq_bayes.sources.words.tokenize import PATTERNS, Tokenizer

AWKWARD = [
    *"aAbéΣσİßकि्日  \n\t\r.,:'’—_-1=^\0\xa0\xad\u0301\u0338\u200c\u200d\ufb01\u1100\u1161",
    "\n\n",
    "harbour",
    "internationalisation",
    "Donaudampfschifffahrtsgesellschaftskapitän",
]
texts = st.lists(st.sampled_from(AWKWARD), max_size=80).map("".join) | st.text(max_size=60)


def plain_nltk(text, name):
    if name == "words":
        for written, read in {"’": "'", "\xad": "", "\ufb01": "fi"}.items():
            text = text.replace(written, read)
        text = unicodedata.normalize("NFC", text)
        text = text.replace("İ", "I")
    return FreqDist(RegexpTokenizer(PATTERNS[name]).tokenize(text.lower()))


@given(texts, st.integers(1, 40), st.sampled_from(["words", "paper"]), st.integers(1, 3))
def test_streamed_counts_equal_plain_nltk_wherever_the_text_is_cut(text, size, name, workers):
    blob, total = Blob.of("text", text.encode()), tally.Tally(Tokenizer(name))
    cut = list(blocks(blob, Span(0, blob.size), size))
    for worker in range(workers):
        total.merge(
            tally.tally_blocks(lambda span: blob.read(*span), Tokenizer(name), cut[worker::workers])
        )
    assert total.words() == plain_nltk(text, name)


@given(st.lists(st.lists(st.text("ab", min_size=1, max_size=40), max_size=20), max_size=5))
def test_pieces_are_counted_right_even_if_every_hash_clashes(monkeypatch, lines):
    monkeypatch.setattr(pieces, "_MIXING", pieces._MIXING * 0)
    counter, found = pieces.Pieces(), Counter()
    for line in lines:
        counter.add(" ".join(line).encode())
    for piece, count in counter.items():
        found[piece.decode()] += count
    assert found == Counter(word for line in lines for word in line)


def test_turning_pieces_into_words_on_the_way_changes_nothing(write, monkeypatch):
    text = invented_text(300_000)
    monkeypatch.setattr(tally, "MOST_PIECE_BYTES", 0)
    monkeypatch.setattr(tally, "BYTES_A_CALL", 1000)
    monkeypatch.setattr(pieces, "WAITING_ROWS", 10)
    assert counts_of(write("text.txt", text)) == Counter(text.split())


@pytest.mark.parametrize("between", [" ", ","])
def test_one_long_line_is_counted_in_little_memory(write, between):
    path = write("line.txt", f"elm{between}ash{between}".encode() * 5_000_000)
    counts_of(write("first.txt", "so that NLTK is loaded"))
    tracemalloc.start()
    counts = counts_of(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert counts == {"elm": 5_000_000, "ash": 5_000_000}
    assert peak < 30_000_000


@pytest.mark.parametrize("between", ["。", "—", "."])
def test_a_long_text_without_spaces_is_cut_at_other_signs(write, between):
    assert counts_of(write("line.txt", f"elm{between}" * 400_000)) == {"elm": 400_000}


def test_several_cores_give_what_one_gives(write, monkeypatch):
    for module in (collector, stream):
        monkeypatch.setattr(module, "PARALLEL_BYTES", 100_000)
    large = write("texts/large.txt", book(invented_text(400_000)))
    for seed in range(9):
        write(f"texts/{seed}.txt", invented_text(2000, seed).encode("utf-16"))
    for source in (large, "texts"):
        one, two = corpus_of(source), corpus_of(source, jobs=2)
        assert (two.counts, two.provenance()) == (one.counts, one.provenance())
