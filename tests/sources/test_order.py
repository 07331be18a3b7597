"""The order of a corpus, and several sources as one."""

import math
import tracemalloc
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import wordfreq_bayes as wb
from tests.support import SHORT_RUN, book, corpus_of, invented_text
from wordfreq_bayes import corpus as order_module
from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.sources.read import read
from wordfreq_bayes.sources.resolve import resolve
from wordfreq_bayes.sources.words.tokenize import Tokenizer


def in_order(data=None, text=None, tokens=None, limit=math.inf, **options):
    return read(resolve(data, text, tokens), ReadOptions(**options), limit)


def tokens_of(order):
    words = order.words
    return [words[number] for number in order.between(0, order.tokens)]


@given(
    st.text("elmashΣ ’'é,.1\n\xa0\x01", min_size=1), st.sampled_from(["words", "paper", "treebank"])
)
def test_the_order_holds_exactly_the_words_that_were_counted(text, tokenizer):
    options = {"tokenizer": tokenizer, "stopwords": ["a"]}
    corpus = in_order(text=f"oak {text}", **options)
    assert Counter(tokens_of(corpus.order)) == dict(corpus.counts)
    assert corpus.counts == in_order(text=f"oak {text}", limit=0, **options).counts
    split = Tokenizer(tokenizer).tokenize(f"oak {text}")
    assert tokens_of(corpus.order) == [token for token in split if token not in ("a", " ")]


def test_sources_keep_the_order_given(write):
    write(".corpora/gutenberg/pg7.txt", book("Oak"))
    sources = [write("z.txt", "Yew yew"), "pg:7", write("in/a.html", "<p>Ash").parent]
    corpus = in_order(sources)
    assert tokens_of(corpus.order) == ["yew", "yew", "oak", "ash"]
    assert [file["kind"] for file in corpus.details["files"]] == ["text", "text", "html"]
    assert (corpus.name, corpus.warnings) == ("z + pg7 + in", ())


def test_stretches_are_those_of_the_tokens(monkeypatch):
    monkeypatch.setattr(order_module, "TOKENS_AT_A_TIME", 70)
    words = invented_text(1000).split()
    order = in_order(tokens=words).order
    counts = dict(zip(order.words, order.counts(150, 450), strict=True))
    assert +Counter(counts) == Counter(words[150:450])


def test_the_order_of_a_long_text_is_whole_and_takes_little_memory(write, monkeypatch):
    monkeypatch.setattr(order_module, "IN_MEMORY", 100_000)
    monkeypatch.setattr("wordfreq_bayes.sources.raw.blob.IN_MEMORY", 100_000)
    monkeypatch.setattr("wordfreq_bayes.sources.raw.text.EXAMINED_BYTES", 100_000)
    monkeypatch.setattr("wordfreq_bayes.sources.words.stream.WAITING_BYTES", 100_000)
    in_order(text="so that NLTK is loaded")
    peaks = []
    for lines in (200_000, 1_000_000):
        path = write("long.txt", "elm ash oak\n" * lines + "the end")
        tracemalloc.start()
        order = in_order(path).order
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert order.tokens == 3 * lines + 2
        assert order.words[order.between(order.tokens - 1, order.tokens)[0]] == "end"
    # Held in memory, the further 2.4 million numbers alone would take 9.6 MB.
    assert peaks[1] - peaks[0] < 2_000_000


def test_no_more_order_is_kept_than_was_asked_for(write):
    path = write("long.txt", "elm ash oak\n" * 300_000)
    corpus = in_order(path, limit=1000)
    assert 1000 <= corpus.order.tokens < corpus.spectrum.tokens == 900_000
    assert in_order(path, limit=0).order is None


def test_stability_reaches_the_end_of_a_long_text(write):
    path = write("long.txt", invented_text(100_000) * 24)
    assert path.stat().st_size > 7_000_000
    assert len(wb.measure_stability(path, stretch_tokens=600_000).rho) == 4


def test_several_sources_on_the_command_line(write, wordfreq):
    a, b = write("a.txt", invented_text(3000)), write("b.txt", invented_text(2000, 1))
    joined = write("joined.txt", a.read_text() + b.read_text())
    assert wordfreq("count", a, b).out == wordfreq("count", joined).out
    both, one = (wordfreq("analyze", *s, "--json", *SHORT_RUN).json for s in ([a, b], [joined]))
    assert all(both[key] == one[key] for key in ("exact", "gibbs", "stability"))
    assert (a.parent / "reports/a-b/index.html").is_file()
    assert wordfreq("count", a, "missing.txt").failed_with(1, "missing.txt")


def test_bundled_counts_add_to_a_text(write):
    corpus = in_order(["moby-dick", write("a.txt", "whale zzz")])
    assert corpus.counts == corpus_of("moby-dick").counts + {"whale": 1, "zzz": 1}
    assert (corpus.order.grain, tokens_of(corpus.order)[-2:]) == (500, ["whale", "zzz"])


def test_what_cannot_make_one_corpus_is_refused_or_warned_of(write):
    text, table = write("in/a.txt", "elm ash"), write("b.csv", "word,count\nelm,2\n")
    with pytest.raises(wb.WordfreqError, match="both texts and tables"):
        corpus_of([text, table])
    with pytest.raises(wb.WordfreqError, match="does not name its items"):
        corpus_of([table, write("c.spc", "m\tVm\n1\t5\n")])
    assert corpus_of([table, {"elm": 1}]).counts == {"elm": 3}
    for twice in ([text, "in"], ["ulysses", "Ulysses"]):
        assert "named 2 times" in corpus_of(twice).warnings[0]
    assert "is empty" in corpus_of([text, write("empty.txt", "")]).warnings[0]


@pytest.mark.parametrize(
    ("source", "option", "applies"),
    [
        ("moby-dick", {"count_column": "f"}, False),
        ("moby-dick", {"sheet": "one"}, False),
        ("moby-dick", {"format": "table"}, False),
        ("moby-dick", {"encoding": "cp1252"}, False),
        ("moby-dick", {"stem": "english"}, True),
        ("pg:7", {"word_column": "w"}, False),
        ("a.txt", {"decimal": "comma"}, True),  # to its metadata
        ("a.txt", {"encoding": "cp1252"}, True),
        ("a.csv", {"tokenizer": "paper"}, False),
        ("a.csv", {"sheet": "one"}, False),
        ("a.csv", {"decimal": "comma"}, True),
        ({"elm": 1}, {"keep_case": True}, False),
    ],
)
def test_an_option_is_recorded_only_where_it_applies(write, source, option, applies):
    write("a.txt", "elm"), write("a.csv", "word,count\nelm,2\n")
    write(".corpora/gutenberg/pg7.txt", book("Oak"))
    corpus = corpus_of(source, **option)
    assert (option.items() <= corpus.provenance().items()) == applies
    assert any("was ignored" in warning for warning in corpus.warnings) != applies
