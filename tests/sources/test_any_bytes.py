"""Whatever the bytes, a reader gives a result or our own error."""

import contextlib
import gzip
import lzma

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.sources.samples import SAMPLES
from tests.sources.test_tables import CLEAN, workbook
from tests.sources.test_texts import zipped
from tests.support import END, START, corpus_of
from wordfreq_bayes import WordfreqError
from wordfreq_bayes.features.common.design import build
from wordfreq_bayes.features.common.formula import Formula
from wordfreq_bayes.features.regress.data import load
from wordfreq_bayes.sources.formats.registry import FORMATS, format_names
from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.sources.resolve import resolve_one

FRAGMENTS = [
    *"\n\n\n\r\t,,;|\"' .-#0112",
    "word",
    "count",
    "m",
    "Vm",
    "k",
    "x",
    "NA",
    "é",
    "²",
    "٣",
    "1e999",
    "9" * 30,
    "k,x\n",
    "1,2\n",
    "Total",
    "#Word Types: 2\n",
    "     12 ",
    *"<>/{}[]:&_",
    "<html>",
    "<p>",
    "\ufeff",
    "\0",
    START,
    END,
    "sep=;",
    "Character set encoding: ",
    "hex",
    "idna",
    "Type\tPOS\tHeadword\tRank\tFreq\n",
]


SOUND = [
    *(
        content if isinstance(content, bytes) else content.encode()
        for _, content in SAMPLES.values()
    ),
    CLEAN.encode("utf-16"),
    gzip.compress(b"elm ash"),
    lzma.compress(CLEAN.encode()),
    zipped({"a.txt": "elm", "b.txt": "ash"}),
    workbook(data=[["word", "count"], ["elm", 2]]),
]
OPTIONS = [{}, {"unit": "lemma"}, {"pos": "NOUN"}, {"ngram": 2}, {"text_column": 2}]


@st.composite
def damaged(draw, sound=SOUND):
    content = draw(st.sampled_from(sound))
    at = draw(st.integers(0, len(content)))
    return (
        content[:at]
        + draw(st.binary(max_size=4) | st.sampled_from(FRAGMENTS).map(str.encode))
        + content[at + draw(st.sampled_from([0, 1, 4, 10**6])) :]
    )


table_like = st.lists(st.sampled_from(FRAGMENTS), max_size=40).map("".join)
contents = (
    st.binary(max_size=200)
    | damaged()
    | table_like.map(str.encode)
    | table_like.map(lambda text: text.encode("cp1252", "ignore"))
)


@given(contents, st.sampled_from(["a.txt", "a.csv", "a.html"]), st.sampled_from(format_names()))
def test_counts_from_any_bytes(write, content, name, format):
    with contextlib.suppress(WordfreqError):
        spectrum = corpus_of(write(name, content), format=format).spectrum
        assert 1 <= spectrum.types <= spectrum.tokens


@pytest.mark.parametrize("format", FORMATS, ids=lambda format: format.name)
@given(data=st.data(), options=st.sampled_from(OPTIONS), is_named=st.booleans())
def test_each_format_from_its_damaged_sample_or_any_bytes(write, format, data, options, is_named):
    name, sound = SAMPLES[format.name]
    content = data.draw(damaged([sound if format.binary else sound.encode()]) | contents)
    with contextlib.suppress(WordfreqError):
        corpus = corpus_of(
            write(name, content), format=format.name if is_named else "auto", **options
        )
        assert 1 <= corpus.spectrum.types <= corpus.spectrum.tokens


@given(contents | table_like.map(lambda text: f"k,x\n1,2\n3,5\n{text}".encode()))
def test_a_regression_table_from_any_bytes(write, content):
    formula = Formula("k ~ x")
    with contextlib.suppress(WordfreqError):
        design = build(
            load([resolve_one(write("a.csv", content))], [formula], ReadOptions()).columns, formula
        )
        assert design.counts.min() >= 1
        assert len(design.counts) == len(design.matrix)
