"""Corpora as linguists hold them: annotated, marked up, or a document to a row."""

import gzip
import json
from collections import Counter

import pandas as pd
import pytest

import wordfreq_bayes as wb
from tests.sources.samples import FIRST, SAMPLES, SECOND, TEI, WORDS, annotated
from tests.sources.test_texts import zipped
from tests.support import corpus_of, counts_of, invented_text
from wordfreq_bayes import WordfreqError
from wordfreq_bayes.sources.formats import annotation
from wordfreq_bayes.sources.formats.registry import FORMATS

SAVED = {
    "as it is": str.encode,
    "with a BOM and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "on an old Mac": lambda text: text.replace("\n", "\r").encode(),
    "in UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "in Windows-1252": lambda text: text.encode("cp1252"),
    "with no last line end": lambda text: text.rstrip().encode(),
    "with blank lines after": lambda text: f"{text}\n\n".encode(),
    "compressed": lambda text: gzip.compress(text.encode()),
}
ANNOTATED = [
    *(SAMPLES[name] for name in ("conllu", "vertical", "tagged", "tei")),
    ("treetagger.txt", annotated("{rows}\n", "{1}\t{3}\t{2}\n")),
    ("lemma-first.txt", annotated("<doc>\n{rows}</doc>\n", "{1}\t{2}\t{3}\n")),
    ("conll-x.txt", annotated("{rows}\n", "{}\t{}\t{}\t{}\t_\t_\t0\troot\t_\t_\n")),
    (
        "pasted.conllu",
        annotated("# sent_id = {n}\n{rows}\n", "{}  {}  {}  {}  _  _  0  root  _  _\n"),
    ),
    ("headed.tsv", "token\tlemma\tpos\n" + annotated("{rows}\n", "{1}\t{2}\t{3}\n")),
    (
        "bnc.xml",
        "<bncDoc>" + annotated("<s>{rows}</s>", '<w hw="{2}" pos="{3}">{1} </w>') + "</bncDoc>",
    ),
]
DOCUMENTS = pd.DataFrame(
    {"id": [7, 8], "year": [1900, 1950], "body": [FIRST, SECOND.replace(" and", ',\n"and"')]}
)


def tei(body, header=""):
    return TEI.format(header, body)


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("format", FORMATS, ids=lambda format: format.name)
def test_each_format_however_it_was_saved(write, format, saved):
    name, content = SAMPLES[format.name]
    path = write(name, content if format.binary else SAVED[saved](content))
    corpus = corpus_of(path, format="matrix" if format.name == "matrix" else "auto")
    assert (corpus.details["kind"], dict(corpus.counts)) == (format.name, WORDS)
    is_guessed = saved == "in Windows-1252" and not format.binary
    assert len(corpus.warnings) == (1 if is_guessed else 0)


@pytest.mark.parametrize("format", FORMATS, ids=lambda format: format.name)
def test_a_format_is_known_without_its_ending_or_can_be_named(write, format):
    path = write("file", SAMPLES[format.name][1])
    assert counts_of(path, format=format.name) == WORDS
    assert format.name in ("markdown", "matrix") or counts_of(path) == WORDS


@pytest.mark.parametrize(("name", "content"), ANNOTATED, ids=[name for name, _ in ANNOTATED])
def test_annotated_corpora_by_lemma_tag_and_ngram(write, name, content):
    path = write(name, content)
    assert counts_of(path) == WORDS
    assert counts_of(path, unit="lemma", pos="v*") == {"shut": 1, "rise": 1, "fall": 1}
    assert counts_of(path, pos=["DET", "ADJ"], keep_case=True) == {"The": 2, "old": 1}
    runs = ["old café", "café shut", "tide rose", "rose fell"]
    assert counts_of(path, ngram=2, stopwords=["the", "and"]) == dict.fromkeys(runs, 1)
    with pytest.raises(WordfreqError, match=r"tags include .*NOUN"):
        counts_of(path, pos="NN")


@pytest.mark.parametrize("name", ["ewt-weblogs.conllu", "alice-level2.xml.xz"])
def test_real_annotated_corpora(shared, reference, name, monkeypatch):
    monkeypatch.setattr(annotation, "LONGEST_PART", 100)
    monkeypatch.setattr("wordfreq_bayes.sources.raw.blob.CHUNK", 5000)
    expected = reference("annotated.json")[name]
    for asked in ("word", "lemma", "lemma NOUN"):
        unit, *pos = asked.split()
        corpus = corpus_of(shared / "annotated" / name, unit=unit, pos=pos)
        assert {"types": corpus.spectrum.types, "tokens": corpus.spectrum.tokens} == expected[asked]
        assert corpus.details["documents"] == expected.get("documents", 1) and not corpus.warnings
        assert f"by {unit}" in corpus.read_as


def test_the_documents_of_a_corpus_reach_compare(shared, write):
    weblogs = wb.compare(shared / "annotated/ewt-weblogs.conllu", unit="lemma")
    assert len(weblogs.texts) + len(weblogs.left_out) == 14
    assert weblogs.texts[0].name.startswith("weblog-")
    tales = [(f"t{n}", "ab"[n % 2], invented_text(200, n)) for n in range(4)]
    vertical = "".join(
        f'<text id="{i}" author="{a}">\n' + "\n".join(t.split()) + "\n</text>\n"
        for i, a, t in tales
    )
    header = "<fileDesc><titleStmt><title>{}</title><author>{}</author></titleStmt></fileDesc>"
    for name, author, text in tales:
        write(f"tei/{name}.xml", tei(text, header.format(name, author)))
    joined = (
        "<teiCorpus>" + "".join(tei(t, header.format(i, a)) for i, a, t in tales) + "</teiCorpus>"
    )
    for source in (write("all.vrt", vertical), write("all.xml", joined), "tei"):
        result = wb.compare(source, by="author")
        assert [(t.name, t.metadata["author"]) for t in result.texts] == [t[:2] for t in tales]


@pytest.mark.parametrize(
    ("name", "content", "options", "message"),
    [
        ("a.txt", "elm ash", {"unit": "lemma"}, "no lemmas.*--language en"),
        ("a.csv", "word,count\nelm,2\n", {"ngram": 2}, "is a table"),
        ("a.txt", "elm", {"ngram": 2}, "no run of 2 words"),
        ("a.txt", "The/at old/jj mill/nn", {"unit": "lemma"}, "has no lemmas"),
        (
            "a.conllu",
            SAMPLES["conllu"][1].replace("\told\told", "\told"),
            {},
            "line 4 is not a row",
        ),
        ("a.jsonl", '{"text": "elm ash"}\n{"text": "elm\n', {}, "line 2 is not valid JSON"),
        ("a.json", "[" * 100_000, {}, "not valid JSON"),
        ("a.csv", 'id,text\n1,"elm ash oak\n2,elm ash\n', {}, "row 2: its quotation marks"),
        ("a.csv", "id,text\n" + "1,elm ash\n" * 5 + "2,elm, ash\n", {}, "row 7: it has 3 cells"),
        ("a.csv", "review,body\nelm and ash,oak and yew\n", {}, "several columns of text"),
        ("a.tsv", "elm and ash and oak\t3\nthe yew on the hill there\t5\n", {}, "--text-column"),
        ("a.csv", "title,year\nElm,1900\nAsh,1950\n", {}, "no column of counts"),
        ("a.csv", '"","Var1","Freq"\n"1","1",30\n"2","2",9\n"3","4",2\n', {}, "--format spectrum"),
        ("a.json", '{"1": 30, "2": 9, "4": 2}', {}, "--format spectrum"),
    ],
)
def test_what_cannot_be_read_rightly_is_refused(write, name, content, options, message):
    with pytest.raises(WordfreqError, match=message):
        corpus_of(write(name, content), **options)


@pytest.mark.parametrize(
    "save",
    [
        lambda: ("a.csv", DOCUMENTS.to_csv()),
        lambda: ("a.csv", "sep=;\n" + DOCUMENTS.to_csv(sep=";", index=False)),
        lambda: ("a.csv", "Exported reviews,,\nSource:,a shop\n\n" + DOCUMENTS.to_csv(index=False)),
        lambda: ("a.txt", DOCUMENTS.to_csv(sep="\t", index=False)),
        lambda: ("a.csv", DOCUMENTS[["body"]].to_csv(index=False)),
        lambda: ("a.csv", DOCUMENTS.to_csv(index=False, header=False)),
        lambda: ("a.tsv", f'stars\ttext\n1\t"{FIRST}\n2\t"The tide" rose and fell.\n'),
        lambda: ("a.csv", f"text,n\n{FIRST},4\n{SECOND},5\n"),
        lambda: ("a.json", json.dumps([FIRST, SECOND])),
        lambda: ("a.json", json.dumps({"one": FIRST, "two": SECOND}, indent=2)),
        lambda: ("a.json", json.dumps({"text": f"{FIRST} {SECOND}", "id": 1})),
        lambda: ("a.jsonl", "\n".join(json.dumps({"post": {"text": t}}) for t in (FIRST, SECOND))),
        *(
            lambda orient=orient: ("a.json", DOCUMENTS.to_json(orient=orient))
            for orient in ("records", "columns", "index", "split", "table")
        ),
    ],
)
def test_tables_of_documents(write, save):
    corpus = corpus_of(write(*save()))
    assert (dict(corpus.counts), corpus.warnings) == (WORDS, ())
    assert f"text column '{corpus.details['text_column']}'" in corpus.read_as


def test_ngrams_cross_blocks_but_not_documents(write):
    words = invented_text(200_000).split()
    expected = Counter(map(" ".join, zip(words, words[1:], words[2:], strict=False)))
    assert counts_of(write("long.txt", " ".join(words)), ngram=3, jobs=2) == expected
    assert wb.count(text=["elm ash", "oak yew"], ngram=2) == {"elm ash": 1, "oak yew": 1}
    assert wb.count([write("a", "elm ash"), write("b", "oak")], ngram=2) == {"elm ash": 1}


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.json", '[["the", 12], ["of the same", 5]]'),
        ("a.json", '[{"word": "the", "n": 12}, {"word": "of the same", "n": 5}]'),
        ("a.json", '{"count": {"the": 12, "of the same": 5}}'),
        ("a.json", '{"the": 10, "of the same": 5, "the": 2}'),
        ("a.csv", ",0\nthe,12\nof the same,5\n"),
        ("a.csv", ",0,1\n0,the,12\n1,of the same,5\n"),
        ("a.csv", "text,count\nthe,12\nof the same,5\n"),
        ("a.csv", "word,year,uses\nthe,1900,12\nof the same,1950,5\n"),
    ],
)
def test_count_tables_stay_count_tables(write, name, content):
    assert counts_of(write(name, content)) == {"the": 12, "of the same": 5}


def test_titles_and_long_ngrams_are_the_names_of_items(write):
    papers = "title,citations\nOn the growth of elms,12\nA note on the ash in winter,5\n"
    assert corpus_of(write("a.csv", papers)).spectrum.tokens == 17
    assert (
        corpus_of(write("b.tsv", "at the end of it\t12\non the top of it\t5\n")).spectrum.tokens
        == 17
    )


def test_our_own_json_reads_back(write, wordfreq):
    printed = wordfreq("count", write("a.txt", f"{FIRST} {SECOND}"), "--json").out
    assert counts_of(write("counts.json", printed)) == WORDS


def test_a_tally_of_values_is_a_spectrum_or_is_asked_about(shared):
    path = shared / "tables/butterflies.csv"
    frame = pd.read_csv(path)
    values = frame["nTokens"].repeat(frame["Freq"])
    for tally in (path, values.value_counts(), Counter(values)):
        with pytest.raises(WordfreqError, match="format='spectrum'"):
            wb.check_fit(tally)
        result = wb.analyze(tally, format="spectrum", checks=False, iterations=1100)
        assert (result.types, round(result.mle.rho, 3)) == (501, 0.632)
    assert corpus_of(values.value_counts(), format="table").spectrum.types == 24
    assert corpus_of(frame["Freq"]).spectrum.types == 24


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ('won-\n  <lb break="no"/>\n  der<pb/>ful', "wonder ful"),
        ('har<g ref="char:EOLunhyphen"/>\n<pb break="no"/><fw>HEAD</fw>\nbour', "harbour"),
        (
            "<choice>\n <abbr>Dr</abbr>\n <expan>D<am>.</am><ex>octo</ex>r</expan>\n</choice>s",
            "doctors",
        ),
        (
            "<app><rdg>grey</rdg><rdg>gray</rdg></app> s<subst>\n<del>u</del>\n"
            "<add>e</add></subst>a",
            "grey sea",
        ),
        (
            "<forename>Ann</forename><surname>Lee</surname>'s <l>elm</l><l>ash</l>",
            "ann lee's elm ash",
        ),
        (
            "elm<note>no <note>no</note></note>ash<!-- no --> "
            "<figure><figDesc>no</figDesc></figure>",
            "elm ash",
        ),
        (
            "caf&eacute; &#233;t&#xE9; <![CDATA[oak]]> <w>one</w> marked word",
            "café été oak one marked word",
        ),
    ],
)
def test_tei_by_its_guidelines(write, body, words):
    corpus = corpus_of(write("a.xml", tei(body)))
    assert (dict(corpus.counts), corpus.warnings) == (Counter(words.split()), ())


def test_xml_loads_nothing_and_entities_cannot_run_away(write):
    secret = write("secret.txt", "hidden")
    doubling = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    for entities, used in (
        (f'<!ENTITY x SYSTEM "{secret.as_uri()}">', "&x;"),
        (f'<!ENTITY e0 "ha ">{doubling}', "&e12;"),
        (f'<!ENTITY big "{"ha " * 20_000}">', "&big;" * 20_000),
    ):
        with pytest.raises(WordfreqError, match="cannot be read as XML"):
            corpus_of(write("a.xml", f"<!DOCTYPE TEI [{entities}]>{tei(used)}"))
    dtd = write("outer.dtd", '<!ENTITY x "hidden">')
    assert counts_of(write("b.xml", f'<!DOCTYPE TEI SYSTEM "{dtd.as_uri()}">{tei("elm")}')) == {
        "elm": 1
    }
    with pytest.raises(WordfreqError, match="Entity 'x' not defined"):
        corpus_of(write("b.xml", f'<!DOCTYPE TEI SYSTEM "{dtd}">{tei("elm &x;")}'))
    assert "not well-formed" in corpus_of(write("c.xml", tei("<p>elm & ash"))).warnings[0]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.html", '<p hidden>no</p><p>elm<span epub:type="pagebreak">ii</span> <nav>no</nav>ash'),
        (
            "a.vtt",
            "WEBVTT\n\nNOTE no\n\nintro\n00:01.000 --> 00:02.000 align:start\n<v Ann>elm ash\n",
        ),
        (
            "a.vtt",
            "WEBVTT\n\n00:01.000 --> 00:02.000\nelm<00:01.500><c> ash</c>\n\n00:02.000 --> "
            "00:03.000\nelm ash\n",
        ),
        (
            "a.ass",
            "[Script Info]\n[Events]\n"
            "Dialogue: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,{\\i1}elm\\Nash\n",
        ),
        ("a.md", "elm[^1] <https://example.org>\n\n    no\n\n[^1]: ash\n\n[no]: no.html\n"),
        (
            "a.txt",
            "elm ann.lee@example.org www.example.org/a_b?c=d ash&nbsp;&amp;amp;",
        ),
        ("a.txt", "“elm https://example.org/é”ash"),
    ],
)
def test_only_the_prose_counts(write, name, content):
    assert counts_of(write(name, content), exclude="nav") == {"elm": 1, "ash": 1}


def test_what_is_about_a_corpus_is_left_out_by_name(write):
    files = {"a.txt": "elm", "README.md": "no", "LICENSE": "no", "metadata.csv": "file,year\na,1\n"}
    for name, content in files.items():
        write(f"texts/{name}", content)
    for source in ("texts", write("texts.zip", zipped(files))):
        corpus = corpus_of(source)
        assert dict(corpus.counts) == {"elm": 1} and "README.md" in corpus.warnings[0]
    assert counts_of("texts/README.md") == {"no": 1}


def test_the_word_na_is_said_not_to_load_in_zipfr(write, wordfreq):
    path = write("a.txt", "NA elm")
    assert "zipfR will not" in wordfreq("count", path, "--to", "tfl", "--keep-case").err
    assert "zipfR" not in wordfreq("count", path, "--to", "tfl").err


def test_real_prose_sets_off_no_warning(shared):
    for language, expected in (("eng", 0), ("hun", 0), ("fra", 1)):
        for path in (shared / "eltec" / language).iterdir():
            corpus = corpus_of(path)
            assert corpus.details["kind"] == "text", path
            if path.name.startswith("ENG19070_Machen"):  # its dashes really are written â€”
                assert ["wrong encoding" in w for w in corpus.warnings] == [True]
                continue
            assert ["--word-rules fr" in w for w in corpus.warnings] == [True] * expected, path


def test_common_html_in_a_row_is_no_word():
    assert wb.count(text=["elm<br /><a href='x'>a</a>sh", "1 < 2"]) == {"elm": 1, "ash": 1}


def test_html_that_never_closes_is_warned_of_or_refused(write):
    assert "ends inside a tag" in corpus_of(write("a.html", "<p>elm" + " a<b" * 100)).warnings[0]
    assert not corpus_of(write("b.html", "<p>elm" + " a < b" * 100)).warnings
    with pytest.raises(WordfreqError, match="never closed"):
        corpus_of(write("c.html", "<div>elm" * 100_000))


SENTENCE = [
    ("The", "the", "DT"),
    ("dogs", "dog", "NNS"),
    ("ran", "run", "VBD"),
    (".", ".", "."),
] * 3


def rows(form):
    return "".join(form.format(at, *row) for at, row in enumerate(SENTENCE))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("coca.txt", rows("1001\t{}\t{}\t{}\t{}\n")),
        ("ontonotes.conll", "#begin document\n" + rows("bc/cctv/00 0 {0} {1} {3} {2}\n")),
        ("spacy.tsv", "text\tlemma\tpos\n" + rows("{1}\t{2}\t{3}\n")),
        ("sketch.vert", "<doc>\n" + rows("{1}\t{3}\t{2}-n\n") + "-LRB-\t(\t-LRB-\n"),
        ("parlamint.xml", tei(rows('<w lemma="{2}" msd="UPosTag={3}|A=B">{1}<w norm="x"/></w>'))),
    ],
)
def test_the_columns_of_other_corpora(write, name, content):
    assert counts_of(write(name, content)) == {"the": 3, "dogs": 3, "ran": 3}
    assert counts_of(name, unit="lemma", pos="NNS") == {"dog": 3}


@pytest.mark.parametrize(
    ("name", "content", "kind", "tokens"),
    [
        ("a.txt", "50\tthe\tDT\n9\tdog\tNN\n1\tcat\tNN\n1\t.\tSENT\n", "table", 61),
        ("a.csv", "species,comment,birds\ntit,seen at dawn,50\nowl,heard at dusk,2\n", "table", 52),
        ("a.txt", "go/went\nsee/saw\neat/ate\nrun/ran\n", "text", 8),
        ("a.txt", "Austin TX\nBoston MA\nReno NV\n" * 3, "text", 18),
        ("a.txt", "[1, 2] show that elms grow.", "text", 4),
        ("a.txt", "12:30.5, 12:45.1 were the times.", "text", 3),
        ("a.txt", "迈向/v 希望/n 的/u 世纪/n", "tagged", 4),
        (
            "a.csv",
            "id,story,word_count\n1,It was a dark night.,5\n2,The end came very soon.,5\n",
            "documents",
            10,
        ),
        (
            "a.csv",
            "publish_date,headline_text\n20030219,elm falls\n20030220,ash too\n",
            "documents",
            4,
        ),
        (
            "a.jsonl",
            '{"data": [{"text": "elm ash"}], "meta": {"result_count": 1}}\n' * 2,
            "json",
            4,
        ),
        (
            "a.srt",
            "1\n00:00:01,000 --> 00:00:02,000\n\nelm\n\n2\n00:00:03,000 --> 00:00:04,000 ash",
            "subtitles",
            2,
        ),
        ("a.xml", tei("Men¬<lb/>\n schen"), "tei", 1),
        ("a.txt", 'https://example.org/x\xa0elm ש"הבית', "text", 3),
    ],
)
def test_near_neighbours_are_told_apart(write, name, content, kind, tokens):
    corpus = corpus_of(write(name, content))
    assert (corpus.details["kind"], corpus.spectrum.tokens) == (kind, tokens)


def test_annotation_that_is_not_read_is_pointed_out(write):
    assert (
        "in brackets" in corpus_of(write("a.mrg", "(S (NP (DT The) (NNS dogs)))\n" * 5)).warnings[0]
    )
    stanford = "<?xml version='1.0'?><root><word>dogs</word><lemma>dog</lemma></root>"
    assert "<lemma>" in corpus_of(write("a.xml", stanford)).warnings[0]
    with pytest.raises(WordfreqError, match="a token in each row"):
        corpus_of(write("a.csv", "Sentence #,Word,POS\nSentence: 1,Thousands,NNS\n,of,IN\n"))
