"""One reader serves every delimited table. A quotation mark never costs a row in silence."""

import csv
import io
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import corpus_of, counts_of
from wordfreq_bayes import WordfreqError
from wordfreq_bayes.sources.raw.blob import Blob
from wordfreq_bayes.sources.tables.delimited import Dialect, Reader, stream_rows
from wordfreq_bayes.sources.tables.grid import ONE_COLUMN, SPACES, UNIQ
from wordfreq_bayes.sources.tables.sniff import Holding, find_dialect


def saved(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("mark", ",;\t")
def test_a_quoted_cell_may_hold_a_line_that_looks_like_a_row(write, mark):
    content = 'word,count,note\ntide,4,"first\nsee,9,""x""\nlast"\ngull,2,x\nnet,1,y\noar,1,z\n'
    path = write("notes.csv", content.replace(",", mark))
    assert counts_of(path) == {"tide": 4, "gull": 2, "net": 1, "oar": 1}


@pytest.mark.parametrize("rows_between", [0, 3, 1200])
@pytest.mark.parametrize("row", ["{0},{1}", "{1},{0}", "{0}\t{1}", "{0} {1}"])
def test_two_stray_marks_do_not_make_a_cell_of_the_rows_between(write, row, rows_between):
    between = {f"w{number}": number % 7 + 1 for number in range(rows_between)}
    counts = {"the": 20, '"': 9, **between, 'said"': 3, "elm": 1}
    lines = [row.format(*pair) for pair in [("word", "count"), *counts.items()]]
    assert counts_of(write("list.csv", "\n".join(lines))) == counts


def test_a_stray_mark_may_stand_among_quoted_cells(write):
    path = write("list.csv", 'word,count\n"a,b",3\n",9\n"elm" , "2" \n"Al" Smith,1\n')
    assert counts_of(path) == {"a,b": 3, '"': 9, "elm": 2, '"Al" Smith': 1}


def test_a_mark_that_never_closes_does_not_make_the_reader_hold_the_rest():
    parts = iter(['word,count\n",9\n', *["elm,1\n" * 100] * 100])
    first = next(Reader("list.csv", parts, Dialect(",")).blocks())
    assert first.rows[1] == ['"', "9"]
    assert len(list(parts)) > 90


def test_stray_marks_among_documents(write):
    content = 'id,text\n1,"elm ash\n2,oak yew\n3,fir box"\n'
    with pytest.raises(WordfreqError, match="row 2: its quotation marks"):
        corpus_of(write("a.csv", content))
    with_tabs = Blob.of("a.tsv", content.replace(",", "\t").encode())
    rows = stream_rows(with_tabs, Dialect("\t", quotes=False, of_texts=True))
    assert [line for line, _ in rows] == [1, 2, 3, 4]
    named = 'id\ttext\nfirst\t"elm ash\nsecond\toak yew"\n'
    assert counts_of(write("b.tsv", named)) == {"elm": 1, "ash": 1, "oak": 1, "yew": 1}


@pytest.mark.parametrize("mark", ",\t")
@pytest.mark.parametrize("text", ["Elm and\n10,000 ash", "Elm\n\tand\n\tash", "Elm\n```and\nash"])
def test_a_text_of_several_lines_is_one_document(write, mark, text):
    path = write("a.csv", saved([("id", "text"), (1, text), (2, "Elm and ash")], mark))
    assert counts_of(path) == {"elm": 2, "and": 2, "ash": 2}


@pytest.mark.parametrize("mark", ",;\t")
def test_a_cell_may_be_as_large_as_a_novel(write, mark):
    novel = 'Elm, ash; "oak".\n' * 80_000
    texts = write("a.csv", saved([("id", "story"), (1, novel), (2, "Elm fell.")], mark))
    assert counts_of(texts, jobs=1) == {"elm": 80_001, "ash": 80_000, "oak": 80_000, "fell": 1}
    notes = write("b.csv", saved([("word", "count", "note"), ("elm", 2, novel)], mark))
    assert counts_of(notes) == {"elm": 2}


def test_documents_stream_in_bounded_memory(write):
    path = write("a.csv", saved([(1, "elm, ash " * 500 + "\noak")]) * 5000)
    text = Blob("a.csv", path, path.stat().st_size)
    tracemalloc.start()
    try:
        rows = sum(1 for _ in stream_rows(text, Dialect(",", of_texts=True)))
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert rows == 5000
    assert peak < text.size / 2


cells = st.text('ab ,;\t"\n', min_size=1, max_size=6).filter(lambda cell: cell == cell.strip())


@given(st.lists(st.tuples(cells, cells), min_size=1, max_size=6), st.sampled_from(",;"))
def test_what_the_csv_module_writes_reads_back(rows, mark):
    blocks = Reader("a.csv", [saved(rows, mark)], Dialect(mark)).blocks()
    assert [tuple(row) for block in blocks for row in block.rows] == rows


@pytest.mark.parametrize(
    ("content", "holding", "delimiter"),
    [
        ("elm\t1,200\nash\t3,400\n", Holding.COUNTS, "\t"),
        ("elm 12\nash 3\n", Holding.COUNTS, SPACES),
        ("     12 elm\n      3 ash\n", Holding.COUNTS, UNIQ),
        ("12\n3\n1,200\n", Holding.COUNTS, ONE_COLUMN),
        ("1,200\n2,100\n", Holding.SPECTRUM, ","),
        ("body\nElm, ash.\nOak, yew.\n", Holding.TEXTS, ONE_COLUMN),
        ("id;story\n1;Elm, ash.\n2;Oak, yew.\n", Holding.TEXTS, ";"),
        ("A survey\nid,text\n1,Elm and ash.\n2,Oak and yew.\n", Holding.TEXTS, ","),
        ('1,"Elm; ash.\nOak."\n2,"Yew; fir."\n', Holding.TEXTS, ","),
        ("file,authors\na,Eliot; Hardy\nb,Gaskell; Shelley\n", Holding.ANYTHING, ","),
        ("file\tauthor\na\tEliot, George\nb\tHardy, Thomas\n", Holding.ANYTHING, "\t"),
    ],
)
def test_the_delimiter(content, holding, delimiter):
    assert find_dialect(Blob.of("a.csv", content.encode()), holding).delimiter == delimiter


@pytest.mark.parametrize("lines", [3, 300])
def test_a_quoted_text_whose_lines_look_like_rows_is_one_cell(write, lines):
    dated = "\n".join(f"{1851 + 7 * line}, and again in print" for line in range(lines))
    rows = [("id", "text"), *((n, "The elm stood by the ash.") for n in range(4)), (4, dated)]
    with write("a.csv", "").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    corpus = corpus_of("a.csv")
    assert (corpus.details["documents"], corpus.counts["print"]) == (5, lines)
