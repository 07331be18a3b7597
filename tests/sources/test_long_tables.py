"""A long table is read in blocks, most of them in bulk. Neither may change what it says."""

from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import corpus_of
from wordfreq_bayes import WordCounts, WordfreqError, limits, regress
from wordfreq_bayes.report.exports import counts_csv
from wordfreq_bayes.report.table import to_csv
from wordfreq_bayes.sources.tables import delimited

ODD_ROWS = [
    "", "|", " a b | 3 ", '"|4', '"q"|5', '"x|y"|6', '"two\nlines"|7', '"""|8', "w3|9", "|2", "z|0",
    "z|", "z|2.5", "z|-1", "z|1|2", "z", "z|1e3", "z|٣", "'=1|2", "e\u0301|2", "# of|3", "z|2\r",
    "z|" + "9" * 20, "a\0|1", 'a"b|2', '"z"|"12"', "z|1.000",
]  # fmt: skip


def outcome(path, block_lines):
    with patch.object(delimited, "BLOCK_LINES", block_lines):
        try:
            corpus = corpus_of(path, format="table")
        except WordfreqError as error:
            return error.message
    return dict(corpus.counts), corpus.warnings, corpus.read_as


@settings(max_examples=300)
@given(
    st.sampled_from([",", "\t", ";", " "]),
    st.sampled_from(["w{}|{}", '"w{}"|{}', "w{}|{}\r"]),
    st.sampled_from(ODD_ROWS),
    st.integers(40, 130),
)
def test_blocks_give_what_the_whole_gives(write, delimiter, shape, odd, place):
    rows = ["word|count", *(shape.format(n, n % 7 + 1) for n in range(130))]
    rows.insert(place, odd)
    path = write("list.csv", "\n".join(rows).replace("|", delimiter) + "\n")
    assert outcome(path, 40) == outcome(path, 10_000)


def test_checks_that_span_the_whole_table(write):
    rows = [f"w{n},2,{n % 3}" for n in range(70_000)]
    path = write("list.csv", "\n".join(["word,count,x", *rows, "w5,2,1", "Total,140002,"]))
    corpus = corpus_of(path)
    assert (len(corpus.counts), corpus.counts["w5"]) == (70_000, 4)
    assert "row 70003 is the total" in corpus.warnings[0] and "twice" in corpus.warnings[1]
    assert regress(path, "count ~ x", iterations=100).rows == 70_001
    with patch.object(limits, "NAMED_ITEMS", 50_000):
        with pytest.raises(WordfreqError, match="over 50,000 items"):
            corpus_of(path)
        assert corpus_of(path, word_column="none").spectrum.types == 70_001


@given(st.dictionaries(st.text("a ,\"'=+-@\n\r\0", max_size=3), st.integers(1, 3), min_size=1))
def test_counts_are_written_as_the_csv_module_writes_them(counts):
    words = WordCounts(counts)
    assert counts_csv(words) == to_csv([("word", "count"), *words.most_common()])
