"""A corpus's documents, its table of documents × words, and its subsets."""

import json
import pickle
from collections import Counter
from dataclasses import replace
from unittest.mock import patch

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wordfreq_bayes as wb
from tests.support import invented_text
from wordfreq_bayes.sources.formats import annotation
from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.sources.read import read_documents
from wordfreq_bayes.sources.resolve import resolve

WORDS = st.sampled_from(["elm", "ash", "oak", "yew", "the", "élan"])
TEXTS = st.lists(st.lists(WORDS, max_size=12), min_size=2, max_size=8).filter(any)


def documents_of(data=None, text=None, **options):
    return read_documents(resolve(data, text), ReadOptions(**options))


def words_in(corpus):
    vocabulary = corpus.order.words
    return [[vocabulary[n] for n in corpus.tokens_of(entry)] for entry in corpus.documents]


def rows_of(corpus):
    rows = corpus.table().toarray()
    return [+Counter(dict(zip(corpus.order.words, row, strict=True))) for row in rows]


@given(TEXTS)
def test_each_document_keeps_its_own_words_and_the_table_counts_them(texts):
    corpus = documents_of(text=[", ".join(words).upper() for words in texts])
    assert words_in(corpus) == texts
    assert rows_of(corpus) == list(map(Counter, texts))
    assert dict(corpus.counts) == sum(map(Counter, texts), Counter())


@given(TEXTS, st.integers(1, 20))
def test_the_table_is_the_same_however_many_rows_are_counted_at_a_time(texts, tokens):
    corpus = documents_of(text=[" ".join(words) for words in texts])
    with patch("wordfreq_bayes.corpus.TOKENS_A_SORT", tokens):
        assert rows_of(corpus) == list(map(Counter, texts))
        assert corpus.table().has_canonical_format


def test_a_table_may_have_more_cells_than_32_bits_can_number():
    size = 2**16 + 1
    corpus = read_documents(resolve(None, None, [f"w{n}" for n in range(size)]), ReadOptions())
    whole = corpus.documents[0]
    table = replace(corpus, documents=[replace(whole, stop=0)] * size + [whole]).table()
    assert table.nnz == size
    assert table[[size]].toarray().tolist() == [[1] * size]


@given(TEXTS, st.data())
def test_a_subset_is_what_reading_those_documents_alone_gives(texts, data):
    places = data.draw(st.lists(st.sampled_from(range(len(texts))), min_size=1, unique=True))
    chosen = [texts[place] for place in places]
    corpus = documents_of(text=[" ".join(words) for words in texts])
    if not any(chosen):
        with pytest.raises(wb.WordfreqError, match="holds no words"):
            corpus.subset(places)
        return
    subset = corpus.subset(places)
    assert words_in(subset) == chosen
    assert subset.counts == wb.count(tokens=[word for words in chosen for word in words])
    assert sorted(subset.order.words) == sorted(subset.counts)
    assert [entry.name for entry in subset.documents] == [f"text {n + 1}" for n in places]


def test_files_rows_and_novels_make_one_vocabulary_with_their_metadata(write):
    rows = [{"year": "1850", "text": "The elm and the ash."}, {"year": "1900", "text": "An oak."}]
    sources = [write("a.txt", "Oak, elm."), write("b.jsonl", "\n".join(map(json.dumps, rows)))]
    corpus = documents_of([*sources, "moby-dick"], text_column=None, stopwords=["the", "an"])
    assert words_in(corpus)[:3] == [["oak", "elm"], ["elm", "and", "ash"], ["oak"]]
    assert [entry.metadata.get("year") for entry in corpus.documents] == [
        None,
        "1850",
        "1900",
        None,
    ]
    assert corpus.table().shape == (4, len(corpus.counts))
    assert rows_of(corpus)[3] == wb.count("moby-dick", stopwords=["the", "an"])


def test_no_run_of_words_crosses_from_one_document_to_the_next():
    corpus = documents_of(text=["elm ash oak", "yew", "fir box"], ngram=2)
    assert words_in(corpus) == [["elm ash", "ash oak"], [], ["fir box"]]


def test_a_document_that_comes_in_pieces_is_one(write, monkeypatch):
    monkeypatch.setattr(annotation, "LONGEST_PART", 1000)
    long = "elm\tNN\n" * 400_000
    path = write("a.vrt", f'<text id="a">\n{long}</text>\n<text id="b">\nash\tNN\n</text>\n')
    assert rows_of(documents_of(path)) == [{"elm": 400_000}, {"ash": 1}]


def test_a_corpus_travels_between_processes():
    corpus = documents_of(text=["elm ash elm", "oak"])
    copy = pickle.loads(pickle.dumps(corpus))
    assert (words_in(copy), copy.counts) == (words_in(corpus), corpus.counts)


def test_a_row_of_a_table_gets_its_own_warnings():
    markup = "\\section{Elm} \\textbf{ash} \\emph{oak} " * 40
    texts = [*(invented_text(200, seed) for seed in range(9)), markup]
    result = wb.compare(pd.DataFrame({"text": texts}), text_column="text", tokens=100)
    assert ["LaTeX" in " ".join(text.warnings) for text in result.texts] == [False] * 9 + [True]
