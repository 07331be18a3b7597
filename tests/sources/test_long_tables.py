"""A long table is read in blocks, most of them in bulk. Neither may change what it says."""

import math
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import corpus_of, invented_text
from wordfreq_bayes import WordCounts, WordfreqError, limits, regress
from wordfreq_bayes.report.exports import counts_csv
from wordfreq_bayes.report.table import to_csv
from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.sources.read import read
from wordfreq_bayes.sources.resolve import resolve
from wordfreq_bayes.sources.tables import delimited

ODD_ROWS = [
    "",
    "|",
    " a b | 3 ",
    '"|4',
    '"q"|5',
    '"x|y"|6',
    '"two\nlines"|7',
    '"""|8',
    "w3|9",
    "|2",
    "z|0",
    "z|",
    "z|2.5",
    "z|-1",
    "z|1|2",
    "z",
    "z|1e3",
    "z|٣",
    "'=1|2",
    "e\u0301|2",
    "# of|3",
    "z|2\r",
    "z|" + "9" * 20,
    "a\0|1",
    'a"b|2',
    '"z"|"12"',
    "z|1.000",
]


def outcome(path, block_lines):
    with patch.multiple(delimited, BLOCK_LINES=block_lines, FIRST_BLOCK_ROWS=block_lines):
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


@pytest.mark.parametrize("options", [{}, {"tokenizer": "treebank"}, {"stopwords": ["e"]}])
def test_workers_keep_the_order_of_tiny_files(write, options):
    lines = invented_text(24_000).splitlines()
    for number, line in enumerate(lines):
        write(f"tiny/{number:04}.txt", line)  # with no line end, to join no two words
    chosen = ReadOptions(**{"jobs": 2, **options})
    order = read(resolve("tiny"), chosen, math.inf).order
    expected = [w for w in " ".join(lines).split() if w not in options.get("stopwords", ())]
    assert np.array(order.words)[order.between(0, order.tokens)].tolist() == expected


def test_the_decimal_mark_is_that_of_the_whole_table(write):
    def table(first, last):
        middle = "".join(f"w{n};{first}\n" for n in range(20_500))
        return write("list.csv", f"word;count\n{middle}last;{last}\n")

    with pytest.raises(WordfreqError, match="point marks thousands"):
        corpus_of(table("1.000", "12"))
    assert corpus_of(table("1.000", "1.234.567")).counts["w7"] == 1000
    assert corpus_of(table("2,000", "2,0")).counts["w7"] == 2


@pytest.mark.parametrize("mark", ",\t")
def test_a_long_note_at_the_top_of_a_later_block(write, mark):
    note = '"' + "a line\n" * 150 + '"'
    notes = {20_010: note, 20_300: note}  # the second runs over the end of its block
    rows = (mark.join([f"w{n}", "2", notes.get(n, "none")]) for n in range(25_000))
    table = write("list.csv", "\n".join([mark.join(["word", "count", "note"]), *rows]))
    assert corpus_of(table).spectrum.tokens == 50_000
