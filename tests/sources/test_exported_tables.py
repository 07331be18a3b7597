"""Tables and JSON as other programs export them."""

import json
import re
from collections import Counter

import pandas as pd
import pytest

from tests.support import corpus_of, counts_of, invented_text
from wordfreq_bayes import WordfreqError
from wordfreq_bayes.sources.formats import json as json_format
from wordfreq_bayes.sources.formats.registry import open_documents
from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.sources.raw.blob import open_file
from wordfreq_bayes.sources.tables.sniff import SNIFFED_BYTES

SENTENCES = [
    "The tide rose over the flats, and the gulls left.",
    "We hauled the boat up and waited for the wind.",
    "By noon the harbour was empty.",
    "Nobody spoke of the storm until the lamps were lit.",
    "She mended the sail and we waited.",
]
TOKENS = re.findall("[a-z]+", " ".join(SENTENCES).lower())
COUNTS = dict(Counter(TOKENS))
TEXTS = pd.DataFrame({"id": list("abcde"), "year": range(2000, 2005), "text": SENTENCES})
WORD_LIST = pd.DataFrame({"word": list(COUNTS), "count": list(COUNTS.values())})
TOKEN_ROWS = pd.DataFrame({"chapter": [1 + at // 9 for at in range(len(TOKENS))], "word": TOKENS})
ORIENTS = ["columns", "index", "records", "split", "table", "values"]


def read_quietly(path, **options):
    corpus = corpus_of(path, **options)
    assert not corpus.warnings
    return dict(corpus.counts)


def json_lines(records):
    return "".join(json.dumps(record) + "\n" for record in records)


@pytest.mark.parametrize("orient", ORIENTS)
@pytest.mark.parametrize(
    "frame",
    [TEXTS, TEXTS.set_index("id"), TEXTS.rename(columns={"text": "Q1"}), WORD_LIST],
    ids=["texts", "indexed", "unusual name", "counts"],
)
def test_every_layout_of_pandas(write, frame, orient):
    assert read_quietly(write("frame.json", frame.to_json(orient=orient))) == COUNTS


@pytest.mark.parametrize(
    "record",
    [
        lambda text: {"text": [text[:6], {"type": "bold", "text": text[6:9]}, text[9:]]},
        lambda text: {"messages": [{"content": [{"type": "text", "text": text}]}]},
        lambda text: {"text": text, "messages": [{"content": "This is only an answer to it."}]},
        lambda text: {"text": text, "quoted": {"text": "Somebody else once said this."}},
    ],
    ids=["runs", "blocks", "beside messages", "beside a quotation"],
)
def test_a_records_own_text_is_read_whole(write, record):
    assert read_quietly(write("posts.jsonl", json_lines(map(record, SENTENCES)))) == COUNTS


def test_a_nested_text_never_wins_over_a_records_own(write):
    posts = [{"body": text, "quoted": {"text": SENTENCES[0]}} for text in SENTENCES]
    with pytest.raises(WordfreqError, match=r"\(body, quoted.text\).*--text-column"):
        corpus_of(write("posts.jsonl", json_lines(posts)))


def test_json_that_is_not_understood_never_gives_another_field_in_silence(write):
    pages = {"pageCount": 2, "pages": [{"tokens": COUNTS}] * 9}
    volume = {"metadata": {"title": "Some pages on the sea", "year": 1901}, "features": pages}
    with pytest.raises(WordfreqError, match="JSON of a layout that is not understood"):
        corpus_of(write("volume.json", json.dumps(volume)))
    noted = {"description": SENTENCES[0], "features": pages}
    (warning,) = corpus_of(write("noted.json", json.dumps(noted))).warnings
    assert "only 'description' was counted" in warning


def test_counts_in_json_are_read_to_the_last_block(write, monkeypatch):
    monkeypatch.setattr(json_format, "BLOCK_RECORDS", 7)
    assert read_quietly(write("words.json", WORD_LIST.to_json(orient="records"))) == COUNTS


@pytest.mark.parametrize("top", ["", "The sitting\n\n", "utt\tsaid\n"])
@pytest.mark.parametrize("name", ["turns.txt", "turns.tsv"])
def test_an_id_before_each_line_is_not_a_word(write, name, top):
    lines = [f"sitting.u{number}\t{text}\n" for number, text in enumerate(SENTENCES)]
    assert read_quietly(write(name, top + "".join(lines))) == COUNTS


def test_a_title_above_documents_is_not_counted(write):
    content = "Letters from the coast,,\n\n" + TEXTS.to_csv(index=False)
    assert read_quietly(write("letters.csv", content)) == COUNTS


@pytest.mark.parametrize(
    ("name", "content"),
    [("a.csv", TEXTS.to_csv(index=False)), ("a.json", TEXTS.to_json(orient="columns"))],
    ids=["csv", "json"],
)
def test_a_row_has_its_other_cells_as_metadata(write, name, content):
    with open_file(write(name, content)) as blob, open_documents(blob, ReadOptions()) as opened:
        first = next(iter(opened.documents))
    assert (first.content, first.metadata) == (SENTENCES[0], {"id": "a", "year": "2000"})


@pytest.mark.parametrize("second_row", ["Id,Year,What did you do?", ",,Open-Ended Response"])
def test_a_surveys_second_header_is_pointed_out(write, second_row):
    rows = TEXTS.assign(id=range(71, 76)).to_csv(index=False, header=False)
    path = write("survey.csv", f"id,year,Q1\n{second_row}\n{rows}")
    (warning,) = corpus_of(path, text_column="Q1").warnings
    assert "row 2 was counted, but may be part of the header" in warning


@pytest.mark.parametrize("layout", [{}, {"sep": "\t"}, {"header": False}], ids=str)
def test_a_whole_novel_in_each_row(write, layout):
    novel = invented_text(SNIFFED_BYTES // 3).replace(" ab ", ', "ab" ')
    assert len(novel) > SNIFFED_BYTES
    novels = pd.DataFrame({"year": [1851, 1922], "novel": [novel, novel]})
    counts = counts_of(write("novels.csv", novels.to_csv(index=False, **layout)))
    assert counts == Counter(re.findall("[a-z]+", novel) * 2)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("plain.csv", TOKEN_ROWS.to_csv(index=False)),
        ("indexed.csv", TOKEN_ROWS.to_csv()),
        ("titled.csv", "My tokens\n\n" + TOKEN_ROWS.to_csv(index=False, sep=";")),
        ("german.csv", TOKEN_ROWS.to_csv(index=False, header=["Kapitel", "Wort"])),
        ("bare.tsv", TOKEN_ROWS.to_csv(index=False, header=False, sep="\t")),
        ("column.csv", TOKEN_ROWS["word"].to_csv(index=False)),
        ("rows.json", TOKEN_ROWS.to_json(orient="records")),
    ],
    ids=lambda value: value[:12],
)
def test_a_row_for_each_token_is_read_with_the_flag_that_the_error_names(write, name, content):
    with pytest.raises(WordfreqError, match="--count-column none"):
        corpus_of(write(name, content))
    assert read_quietly(write(name, content), count_column="none") == COUNTS


def test_sightings(write):
    path = write("birds.csv", "observer,bird,plot\nAnn,Grey heron,2\nBo,Rook,1\nBo,Grey heron,7\n")
    with pytest.raises(WordfreqError, match="--count-column none"):
        corpus_of(path)
    with pytest.raises(WordfreqError, match=r"\(observer, bird\).*--word-column"):
        corpus_of(path, count_column="none")
    counts = read_quietly(path, count_column="none", word_column="bird")
    assert counts == {"Grey heron": 2, "Rook": 1}


@pytest.mark.parametrize(
    ("content", "phrase"),
    [
        ("species,plot\nrook,1\n,2\n", "left out 1 of the rows"),
        ("species,plot\nrook,1\nNA,2\n", "'NA' was counted as an item"),
        ("species,plot\nRook,1\nROOK,2\n", "were kept apart"),
        ("species,plot\nrook,1\nrook.,2\n", "were kept apart"),
        ("species,plot\nrook,1\nTotal,\n", "If it is a total, remove it"),
        ("bird\nrook\nrook\n", "row 1 was counted, but may be a title or header"),
    ],
)
def test_doubtful_sightings_get_a_warning(write, content, phrase):
    (warning,) = corpus_of(write("birds.csv", content), count_column="none").warnings
    assert phrase in warning


def test_a_column_may_be_called_none(write):
    path = write("votes.csv", "word,some,none\nelm,4,3\nash,9,1\n")
    assert read_quietly(path, count_column="none") == {"elm": 3, "ash": 1}


@pytest.mark.parametrize("last_word", ["oak", "count", "n", "word"])
def test_no_column_of_a_matrix_is_taken_for_the_counts(write, last_word):
    words = [*list(COUNTS)[:11], last_word]
    rows = [[(row * column) % 4 for column in range(1, 13)] for row in range(1, 4)]
    matrix = pd.DataFrame(rows, columns=words, index=["one", "two", "three"])
    with pytest.raises(WordfreqError, match="--format matrix"):
        corpus_of(write("matrix.csv", matrix.to_csv()))


@pytest.mark.parametrize(
    ("content", "row"), [("word,count\nelm,2\nyew,\nash,1\n", 3), ("yew,\nelm,2\nash,1\n", 1)]
)
def test_a_blank_count_is_left_out_with_a_warning(write, content, row):
    corpus = corpus_of(write("counts.csv", content))
    assert dict(corpus.counts) == {"elm": 2, "ash": 1}
    assert f"left out 1 with a blank count, the first in row {row}." in corpus.warnings[0]


def test_the_first_rows_may_have_blank_counts(write):
    path = write("papers.csv", "Title,Journal,Cited by\na,x,\nb,y,\nc,x,2\nd,z,1\n")
    corpus = corpus_of(path)
    assert dict(corpus.counts) == {"c": 2, "d": 1}
    assert "column 'Cited by'" in corpus.warnings[0]
    assert "left out 2 with a blank count, the first in row 2." in corpus.warnings[1]
    with pytest.raises(WordfreqError, match="row 2: the count is missing"):
        corpus_of(write("papers.csv", "Title,Cited by\na,NaN\nb,\nc,2\nd,1\n"))


def test_a_column_of_json_may_lack_a_row(write):
    columns = TEXTS.set_index("id").to_dict()
    del columns["year"]["a"]
    assert read_quietly(write("frame.json", json.dumps(columns))) == COUNTS
