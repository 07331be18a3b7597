import gzip
import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import corpus_of, counts_of
from wordfreq_bayes import Spectrum, WordCounts, WordfreqError, count
from wordfreq_bayes.report import exports

COUNTS = {"the": 1234, "café": 12, "elm": 2, "ash": 1, "oak": 1}


def table(header, row, counts=COUNTS):
    lines = [row.format(word=w, count=c, rank=r) for r, (w, c) in enumerate(counts.items(), 1)]
    return "\n".join([header, *lines] if header else lines) + "\n"


CLEAN = table("word,count", "{word},{count}")


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("name", ["counts.csv", "counts.txt"])
@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        table("COUNT;Word", "{count};{word}"),
        table("word\tcount", "{word}\t{count:,}"),
        table("word | count", "{word} | {count}"),
        table("word count", "{word} {count}"),
        table('"word","count"', '"{word}","{count:,}"'),
        table("word,count", "{word},{count}.0"),
        table("word,count", "{word},{count}.000"),
        table("word;count", "{word};{count},0"),
        table("word,count", "{word},{count:.3E}"),
        table("word, count, note", "{word}, {count}"),
        table("word,count,", "{word},{count},") + ",,\n",
        CLEAN.replace("1234", "1\u00a0234"),
        CLEAN.replace("1234", "１２３４"),
        CLEAN.replace("é", "e\u0301"),
        "\ufeffWords of 2024\n\nExported,3\n\n" + CLEAN.replace("\n", "\r\n\r\n"),
        "sep=,\n" + CLEAN.replace("\n", "\r"),
        f"```csv\n{CLEAN}```\n",
        CLEAN + "Total,1250\n",
        CLEAN + "All,1250\n",
        "# a comment\n" * 40 + CLEAN,
        table("| word | count |\n| --- | ---: |", "| {word} | {count} |"),
        workbook(notes=[["Read me"]], data=[["word", "count"], *COUNTS.items()]),
        CLEAN.encode("utf-16"),
        CLEAN.encode("cp1252"),
        gzip.compress(CLEAN.encode()),
        workbook(
            data=[
                [None, "My words"],
                [],
                [None, "Word", "Count"],
                *([None, w, float(c)] for w, c in COUNTS.items()),
            ]
        ),
        table("", "{word}\t{count}"),
        table("", "{word} {count}"),
        table("", "{rank},{word},{count}"),
        table("", "{count:7} {word}") + "     99 \n",
        table("", "{count:4} {word}"),
        table("k\tf\ttype", "{rank}\t{count}\t{word}"),
        table("#Word Types: 5\n#Word Tokens: 1250\n#Search Hits: 0", "{rank}\t{count}\t{word}\t"),
        table(
            "Type\tPOS\tHeadword\tRank\tFreq\tRange\tNormFreq\tNormRange",
            "{word}\t\t\t{rank}\t{count}\t1\t0.5\t1.0",
        ).replace("elm\t", "elm"),
        table(
            "\tTerm\tRawFrequency\tRelativeFrequency\tDistributions",
            "{rank}\t{word}\t{count}\t0.25\t1,2,3",
        ),
        table("Term\tCount\tTrend", "{word}\t{count}\t0.1,0.2"),
        table(
            '"","feature","frequency","rank","docfreq","group"',
            '"{rank}","{word}",{count},{rank},1,"all"',
        ),
        table('"feature" "frequency"', '"{rank}" "{word}" {count}'),
        table(",word,count", "{rank},{word},{count}"),
        table("word,count,frequency", "{word},{count},0.{rank}"),
        table("taxon,individuals", "{word},{count}"),
    ],
    ids=lambda content: ascii(content[:24]) if isinstance(content, str) else "bytes",
)
def test_a_table_however_it_was_saved(write, name, content):
    corpus = corpus_of(write(name, content))
    assert (dict(corpus.counts), corpus.origin) == (COUNTS, "table")


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (table("", "{count}"), {}),
        (table("citations", "{count}"), {}),
        (table("", "{count:,}"), {}),
        (table("", "{count:7}"), {}),
        (table("k\tf", "{rank}\t{count}"), {}),
        (table(",count", "{rank},{count}"), {"format": "table"}),
        (table("id,links", "{rank}0,{count}"), {}),
        (table("", "{rank},{count}"), {"count_column": "2"}),
        ("m\tVm\n1\t2\n2\t1\n3\t0\n12\t1\n1234\t1\n", {}),
        ("frequency,degree\n7,0\n2,1\n1,2\n1,12\n1,1234\n", {}),
        ("1 2\n2 1\n12 1\n1234 1\n", {"format": "spectrum"}),
    ],
)
def test_counts_without_words(write, content, options):
    assert (
        corpus_of(write("counts.txt", content), **options).spectrum == WordCounts(COUNTS).spectrum
    )


def test_a_spectrum_is_never_expanded(write):
    assert (
        corpus_of(write("big.spc", "m\tVm\n1\t900000000000\n5\t3\n")).spectrum.types
        == 900_000_000_003
    )


@pytest.mark.parametrize("header", ["word{0}count\n", ""])
@pytest.mark.parametrize("mark", [",", "\t", ";"])
def test_odd_words_are_ordinary_words(write, mark, header):
    words = {
        "null": 4,
        "nan": 2,
        "None": 1,
        '"': 9,
        "#": 3,
        "007": 5,
        "count": 7,
        "n": 6,
        '"so': 1,
        "NA": 8,
        'it"': 2,
    }
    assert (
        counts_of(
            write("odd.txt", header.format(mark) + table("", f"{{word}}{mark}{{count}}", words))
        )
        == words
    )


def test_quoted_fields_may_hold_anything(write):
    assert counts_of(
        write("a.csv", 'word,count\n"a,b",3\n"say ""so""",2\n"two\nlines",1\nelm,1\n')
    ) == {"a,b": 3, 'say "so"': 2, "two\nlines": 1, "elm": 1}
    assert counts_of(write("a.tsv", 'no\t3\n"no"\t2\n"so\t1\nelm\t1\n')) == {
        "no": 3,
        '"no"': 2,
        '"so': 1,
        "elm": 1,
    }


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "yew,-1\n", "row 7: the count '-1' is negative"),
        (CLEAN + "yew,2.5\n", "row 7: the count '2.5' is fractional"),
        (CLEAN + "yew\n", "row 7: the count is missing"),
        (CLEAN + "yew,#N/A\n", "row 7: the count is missing"),
        (CLEAN + "yew,inf\n", "row 7: the count 'inf' is not a number"),
        (CLEAN + "yew,1e999\n", "row 7: the count is over the limit"),
        (CLEAN + "yew,1,234\n", "row 7: it has 3 cells"),
        (CLEAN + "yew,2.000\n", "row 7: .* decimal='comma'"),
        (CLEAN + CLEAN, "row 7: the count 'count' is not a number"),
        ("NA\n" + table("", "{count}"), "row 1: the count is missing"),
        (table("", "{count}") + "many\n", "row 6: the count 'many'"),
        ("word,count,range\nelm,4,1\nash,2\nyew,1,1\n", "row 3: it has only 2"),
        (
            workbook(data=[["word", "count"], ["elm", 1.234]]),
            "row 2: the count '1.234' is fractional",
        ),
        (workbook(a=[["elm", 1]], b=[["ash", 2]]), "Name one with `sheet`"),
        ("individuals,species\n1,118\n2,74\n3,44\n5,29\n", "format='spectrum'"),
        ("frequency,types,example\n1,118,elm\n2,74,ash\n3,44,oak\n", "format='spectrum'"),
        ("k,f\n1,118\n2,74\n3,44\n7,2\n", "format='spectrum'"),
        ('word,count\n",10\n,,8\nof,5\nsaid",3\nelm,1\nash,1\n', "row 3: it has 3 cells"),
        ("word,count\n", "no rows of counts"),
        ("word,count\nelm,0\n", "no count above zero"),
        ("1,500\n2,200\n3,100\n", "format='spectrum'"),
        ("count,frequency\n1,500\n2,200\n", "format='spectrum'"),
        ("size,frequency\n1,500\n2,200\n", "format='spectrum'"),
        ("word,1850,1900\nelm,5,7\nash,9,2\n", "`count_column`"),
        ("word,early,late\nelm,5,7\nash,9,2\n", r"\(early, late\)"),
        ("group,k\n" + "a,1\nb,4\n" * 9, "word_column='none'"),
        ("#Keyword Types: 2\n#Keyword Tokens: 9\n1\t5\t+\t9.1\telm\n", "keyword list"),
        (
            "Type\tRank\tFreq_Tar\tFreq_Ref\tKeyness (Likelihood)\nelm\t1\t5\t2\t9.1\n",
            "keyword list",
        ),
    ],
    ids=lambda value: value[-24:] if isinstance(value, str) else "bytes",
)
@pytest.mark.parametrize("name", ["counts.csv", "counts.txt"])
def test_a_bad_or_ambiguous_table_is_explained(write, name, content, message):
    with pytest.raises(WordfreqError, match=message):
        count(write(name, content))


def test_flags_settle_what_the_guess_cannot(write):
    path = write("a.csv", "word;early;late\nelm;5;1.200\nash;9;2\n")
    assert counts_of(path, count_column="late", decimal="comma") == {"elm": 1200, "ash": 2}
    assert counts_of(path, format="text")["elm"] == 1
    assert counts_of(write("b.xlsx", workbook(a=[["elm", 1]], b=[["ash", 2]])), sheet="b") == {
        "ash": 2
    }
    assert corpus_of(
        write("c.csv", "group,k\n" + "a,1\nb,4\n" * 9), word_column="none"
    ).spectrum == Spectrum([1, 4], [9, 9])


def test_zeros_and_repeats_are_mended_with_a_warning(write):
    corpus = corpus_of(write("a.csv", CLEAN + "yew,0\nfir,0\nelm,3\n"))
    assert dict(corpus.counts) == COUNTS | {"elm": 5}
    assert "left out 2 with a count of zero" in corpus.warnings[0]
    assert "'elm'. Their counts were summed" in corpus.warnings[1]


def test_only_words_are_called_words(write):
    assert corpus_of(write("a.csv", CLEAN)).items == "words"
    assert corpus_of(write("b.csv", CLEAN.replace("word", "species"))).items == "items"
    assert corpus_of("b.csv", items="species").items == "species"


words = st.text("aé1.,;'\"=-+@# <>$", min_size=1, max_size=5).filter(
    lambda word: word == word.strip()
)


@given(st.dictionaries(words, st.integers(1, 10**15), min_size=1, max_size=8))
def test_our_own_output_reads_back(write, counts):
    original = WordCounts(counts)
    assert corpus_of(write("out.txt", exports.counts_csv(original))).counts == original
    assert corpus_of(write("out.txt", exports.type_frequency_list(original))).counts == original
    assert (
        corpus_of(write("out.txt", exports.spectrum_file(original.spectrum))).spectrum
        == original.spectrum
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("count", "length"), "column 'length', were taken as the counts"),
        (CLEAN.replace("count", "2020"), "row 1 was counted"),
        (CLEAN.replace("word,count", "Alice,1865\n"), "row 1 was counted"),
        (CLEAN + ",1250\n", "row 7 equals the sum"),
        *(
            (table("", row), "full of numbers")
            for row in ("{word} {count} times over", "{word}:{count}", "{word} ({count})")
        ),
    ],
)
def test_a_reading_on_thin_evidence_gets_a_warning(write, content, message):
    assert message in corpus_of(write("counts.txt", content)).warnings[0]


def test_row_numbers_are_never_the_counts(write):
    rows = [["id", "text"], *([n, f"elm ash {n}"] for n in range(1, 9))]
    assert counts_of(write("posts.xlsx", workbook(data=rows))) == {"elm": 8, "ash": 8}
    with pytest.raises(WordfreqError, match="no column of counts"):
        corpus_of("posts.xlsx", format="table")
    assert counts_of("posts.xlsx", format="text")["elm"] == 8
    with pytest.raises(WordfreqError, match="swap the columns"):
        corpus_of(write("a.csv", "100,1\n30,2\n10,3\n1,7\n"), format="spectrum")
