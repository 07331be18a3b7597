"""Documents that are read together have the tokens and warnings that each has alone."""

import csv
import io
import json
import math
from itertools import pairwise
from unittest.mock import patch

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from tests.support import SHARED, counts_of
from wordfreq_bayes.corpus import Order, Passage
from wordfreq_bayes.sources.choice.labels import Labels
from wordfreq_bayes.sources.collector import Collector
from wordfreq_bayes.sources.formats.format import Annotated, Document
from wordfreq_bayes.sources.formats.registry import Opened, format_named
from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.sources.raw.spans import BLOCK
from wordfreq_bayes.sources.read import read, read_documents
from wordfreq_bayes.sources.resolve import resolve
from wordfreq_bayes.sources.words import stream
from wordfreq_bayes.sources.words.tokenize import Tokenizer

WORDS = ["the", "The", "elms", "running", "l'arbre", "don't", "ΟΔΟΣ", "Iİ", "צה", "ל", "e", "42"]
BROKEN_WORDS = ["-", "\xad", "¬", "-¬\xad", "har-\nbour", "a-\nb-\nc-\nd-\ne"]
MARKUP = ["<a href=", "<b", ">", "&amp", ";", "&#10;", "http://", "www.a.", "@", "\\emph{a} " * 3]
SIGNS = [*" \n\r\t\0\x01\x1e\x85\u2028\ufeff\uffff\u0301\ud800.'\"", "\n\n\n"]
FRAGMENTS = st.sampled_from([*WORDS, *BROKEN_WORDS, *MARKUP, *SIGNS]) | st.characters()
PROSE = st.lists(FRAGMENTS | st.sampled_from(WORDS).map(" {} ".format), max_size=12).map("".join)
TOKENS = st.lists(st.sampled_from([*WORDS, "", ",", "-LRB-"]), min_size=1, max_size=8)
PIECES = st.lists(PROSE | TOKENS.map(Annotated), min_size=1, max_size=3)


@st.composite
def reading_options(draw):
    """Any that go together."""
    tokenizer = draw(st.sampled_from(["words", "paper", "treebank"]))
    keep_case = tokenizer != "paper" and draw(st.booleans())
    return ReadOptions(
        tokenizer=tokenizer,
        keep_case=keep_case,
        stem=None if keep_case else draw(st.sampled_from([None, "english"])),
        word_rules=draw(st.sampled_from([None, "fr", "tr"])) if tokenizer == "words" else None,
        stopwords=draw(st.sampled_from([None, ["the", "e"]])),
        ngram=draw(st.sampled_from([1, 1, 1, 2, 3])),
        join_hyphens=draw(st.booleans()),
    )


def in_pieces(pieces):
    return [
        Document("row", piece, is_part=True, continues=place > 0)
        for place, piece in enumerate(pieces)
    ]


ROWS = PIECES.map(in_pieces) | PROSE.map(lambda text: in_pieces([text]))
FILES = (PROSE.map("oak {}".format) | TOKENS.map(lambda tokens: ["oak", *tokens])).map(
    lambda content: [Document("file", content)]
)


def add(collector, pieces):
    collector.add_opened("file", Opened(format_named("text"), pieces))


def words_between(order, start, stop):
    return [order.words[number] for number in order.between(start, stop)]


def read_together(documents, options):
    collector = Collector(options, Labels(), math.inf, keeps_documents=True)
    add(collector, [piece for pieces in documents for piece in pieces])
    entries = collector.documents()
    words = [words_between(collector.order, entry.start, entry.stop) for entry in entries]
    return words, [entry.warnings for entry in entries]


def words_alone(pieces, options):
    """By the reading that keeps no documents, and with each piece counted at once."""
    collector = Collector(options, Labels(), math.inf, keeps_documents=False)
    for piece in pieces:
        add(collector, [piece])
        collector.stream.flush()
    return words_between(collector.order, 0, collector.order.tokens)


def rows_of(*texts):
    return [in_pieces([text]) for text in texts]


@given(
    st.lists(ROWS | FILES, min_size=2, max_size=8),
    reading_options(),
    st.sampled_from([8, 40, BLOCK]),
)
@example(rows_of("har-¬\xad", "bour"), ReadOptions(join_hyphens=True), BLOCK)
@example(rows_of("elm <a href=", "ash> oak"), ReadOptions(), BLOCK)
@example(rows_of("", "the", "", "elm the"), ReadOptions(stopwords=["the"]), BLOCK)
def test_documents_read_together_equal_each_read_alone(documents, options, most_waiting):
    with patch.multiple(
        stream, BLOCK=most_waiting, SHORT_CHARACTERS=most_waiting // 2, WAITING_TOKENS=most_waiting
    ):
        words, warnings = read_together(documents, options)
    assert words == [words_alone(pieces, options) for pieces in documents]
    assert warnings == [read_together([pieces], options)[1][0] for pieces in documents]


@pytest.mark.parametrize("repeats", [stream.SHORT_CHARACTERS // 10, BLOCK // 8, BLOCK // 2])
def test_a_long_row_among_short_ones_keeps_its_words(repeats):
    texts = ["elm ash", "δρῦς " * repeats, "", "yew"]
    words, _ = read_together(rows_of(*texts), ReadOptions())
    assert words == [text.split() for text in texts]


def words_of_each(path, options):
    corpus = read_documents(resolve(path), options)
    return [words_between(corpus.order, entry.start, entry.stop) for entry in corpus.documents]


def words_of_all(path, options):
    order = read(resolve(path), options, math.inf).order
    return words_between(order, 0, order.tokens)


def as_csv(texts):
    table = io.StringIO()
    csv.writer(table).writerows([("id", "text"), *enumerate(texts)])
    return table.getvalue()


def as_json_lines(texts):
    return "".join(json.dumps({"text": text}) + "\n" for text in texts)


@pytest.mark.parametrize(("name", "written"), [("a.csv", as_csv), ("a.jsonl", as_json_lines)])
@pytest.mark.parametrize(
    "choices",
    [{}, {"join_hyphens": True}, {"ngram": 2}, {"tokenizer": "treebank"}, {"stopwords": ["the"]}],
)
def test_the_rows_of_a_file_equal_files_of_one_row(write, name, written, choices):
    texts = ["The old har-", "bour wall, the har-\nbour.", "See www.elm.org or Mr.", "Ash can't."]
    options = ReadOptions(text_column="text", **choices)
    alone = [words_of_all(write(name, written([text])), options) for text in texts]
    assert words_of_each(write(name, written(texts)), options) == alone


@pytest.mark.parametrize("choices", [{}, {"unit": "lemma"}, {"unit": "lemma", "pos": ["NOUN"]}])
def test_the_documents_of_a_treebank_equal_files_of_one_document(write, choices):
    treebank = (SHARED / "annotated" / "ewt-weblogs.conllu").read_text("utf-8")
    texts = [f"# newdoc{text}" for text in treebank.split("# newdoc")[1:5]]
    options = ReadOptions(**choices)
    alone = [words_of_all(write("a.conllu", text), options) for text in texts]
    assert len(alone) == 4
    assert words_of_each(write("a.conllu", "".join(texts)), options) == alone


@pytest.mark.parametrize("choices", [{"lines": (2, 2)}, {"start": "oak", "end": "yew"}])
def test_short_files_are_each_cut_to_the_part_that_is_named(write, choices):
    paths = [write(f"{tree}.txt", f"elm\noak {tree} yew\nash\n") for tree in ("fir", "box")]
    options = ReadOptions(**choices)
    assert words_of_each(paths, options) == [words_of_all(path, options) for path in paths]


def test_short_rows_share_a_call_of_the_tokeniser(write):
    rows = [json.dumps({"text": "The elm and the ash."})] * 500
    path = write("rows.jsonl", "\n".join(rows))
    with patch.object(Tokenizer, "tokenize", autospec=True, side_effect=Tokenizer.tokenize) as spy:
        corpus = read_documents(resolve(path), ReadOptions())
    assert [(entry.start, entry.stop) for entry in corpus.documents] == list(
        pairwise(range(0, 2501, 5))
    )
    assert spy.call_count == 1


def test_an_order_tells_where_the_places_of_a_passage_lie_in_it():
    order = Order(limit=4, counted_as=lambda word: None if word == "the" else word)
    assert order.add(Passage.of(["the", "elm", "", "ash"]), [0, 1, 2, 3, 4]) == [0, 0, 1, 1, 2]
    assert order.add(Passage.of(["oak", "yew", "fir"]), [1, 3]) == [3, 4]
    assert order.add(Passage.of(["box"]), [1]) == [4]


def test_a_header_may_hold_a_question_but_a_first_row_may_hold_the_word_text(write):
    essay = "The elm and the ash stood by the oak for years on end."
    asked = write("asked.csv", "text,How old are you?\n" + f"{essay},31\n" * 3)
    bare = write("bare.csv", f"text,{essay}\n" * 3)
    assert counts_of(asked) == counts_of(bare)
    assert counts_of(asked)["elm"] == 3
