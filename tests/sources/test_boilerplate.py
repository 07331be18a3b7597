import csv
import re
from collections import Counter
from unicodedata import normalize

import pytest
import regex

from tests.support import END, START, book, corpus_of, counts_of, invented_text

FILES = """
    alice30.txt 4688-8.txt 18155.txt 22367-8.txt 52323-0.txt 11-0.txt 43-0-resaved.txt pg68283.txt
    72899-0.txt 11-0-numeric.txt pg996.txt pg2701.txt
""".split()
TITLE = "The Project Gutenberg Etext of Oak"
PRINT_START = "***START**THE SMALL PRINT!**FOR PUBLIC DOMAIN ETEXTS**START***"
PRINT_END = "*END*THE SMALL PRINT! FOR PUBLIC DOMAIN ETEXTS*Ver.04.29.93*END*"
NOTICE = "<<THIS ELECTRONIC VERSION OF THE COMPLETE WORKS IS COPYRIGHT\nPROJECT GUTENBERG.>>"


def body_of(shared, name):
    """The manifest's lines (model-labelled), and their words less picture stubs."""
    with (shared / "gutenberg/manifest.tsv").open(encoding="utf-8") as file:
        rows = {
            row["file"]: row for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        }
    first = int(rows[name]["first_line"])
    last = int(rows[name]["last_line"])
    lines = (
        (shared / "gutenberg" / name)
        .read_text(rows[name]["encoding"])
        .split("\n")[first - 1 : last]
    )
    text = re.sub(r"(?m)\[Illustration|^\S+\.jpg.*|^Full Size$", "", "\n".join(lines))
    return (first, last), Counter(
        regex.findall(r"\p{L}+(?:'\p{L}+)*", normalize("NFC", text).lower().replace("’", "'"))
    )


@pytest.mark.parametrize("name", FILES)
def test_a_real_file_gives_the_words_of_its_body(shared, name):
    lines, expected = body_of(shared, name)
    corpus = corpus_of(shared / "gutenberg" / name)
    found = Counter(dict(corpus.counts))
    assert ((found - expected) + (expected - found)).total() <= 0.005 * expected.total()
    assert corpus.details["lines"] == [lines]
    assert f"lines {lines[0]:,}–{lines[1]:,}" in corpus.read_as
    others = [warning for warning in corpus.warnings if "was guessed" not in warning]
    notes = {"52323-0.txt": ["Chinese"], "4688-8.txt": ["French"]}.get(name, [])
    assert all(note in warning for note, warning in zip(notes, others, strict=True))


def test_books_of_every_era_joined_in_one_file(shared, write):
    names = [
        "11-0.txt",
        "alice30.txt",
        "pg68283.txt",
        "18155.txt",
        "alice30.txt",
        "alice30.txt",
        "72899-0.txt",
    ]
    paths = [shared / "gutenberg" / name for name in names]
    joined = write("all.txt", b"\n".join(path.read_bytes() for path in paths))
    assert counts_of(joined) == sum((Counter(counts_of(path)) for path in paths), Counter())


@pytest.mark.parametrize(
    "text",
    [
        book("elm ash"),
        f"{START}\nelm ash\n{END}",
        "***START OF THIS PROJECT GUTENBERG EBOOK A LONG\nTITLE***\nelm ash\n   ***END OF THIS "
        "PROJECT GUTENBERG EBOOK A\nTITLE***",
        "*** start of the project gutenberg ebook 11 ***\nelm ash\n*** end of the project "
        "gutenberg ebook 11 ***",
        book(
            "Produced by Some Volunteers and\nothers\n\nelm ash\n\nEnd of Project Gutenberg’s "
            "Oak, by\nNobody"
        ),
        book("[Illustration]\n\np003.jpg (307K)\n\n  Full Size\n\n[Illustration: elm] ash"),
        book(f"elm\n\n{NOTICE}\n\nash"),
        book(f"elm\n\n{PRINT_START}\nlawyers\n{PRINT_END}\n\nash"),
        book("elm\n\nEnd of the Project Gutenberg EBook of Oak, volume one\n\nash"),
        book("elm") + book("ash"),
        book("Produced by Volunteers\nelm\n[Pg 12] [Picture: ash]\ncover.gif (12K)"),
        f"{TITLE}\nnews\n{PRINT_START}\nlawyers\n{PRINT_END}\n\nelm ash\n\nEnd of {TITLE}\n",
        f"{TITLE}\n{PRINT_END}\nTitle: Oak\n{START}\nelm ash\n{END}",
        f"elm ash\n\nEnd of {TITLE}\n\n{PRINT_START}\nlawyers\n{PRINT_END}\n",
        f"elm ash\n{END}\nThe licence.",
    ],
)
def test_boilerplate_is_not_counted(write, text):
    assert counts_of(write("book.txt", text)) == {"elm": 1, "ash": 1}


@pytest.mark.parametrize(
    "text",
    [
        "Murtagh Gutenberg, Patricio",
        "Produced by Gutenberg\n\n[Illustration]\nFull Size",
        "Project Gutenberg's founder typed it in.",
    ],
)
def test_other_text_is_left_whole(write, text):
    assert counts_of(write("text.txt", text)) == counts_of("text.txt", keep_boilerplate=True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{TITLE}\n\nelm ash", "where the book begins"),
        (f"{START}\nelm ash", "where the book ends"),
        ("elm ash\n\nunder the Project Gutenberg License", "begins and ends"),
        (book("elm") + invented_text(30_000), "lie between its Gutenberg markers"),
    ],
    ids=["no start", "no end", "no marks", "next to nothing"],
)
def test_boilerplate_that_is_not_understood_gets_a_warning(write, text, message):
    corpus = corpus_of(write("book.txt", text))
    assert "elm" in corpus.counts
    assert message in corpus.warnings[0]


def test_text_around_a_book_is_never_lost_in_silence(write):
    prose = invented_text(30_000)
    line = "The end of Project Gutenberg was never in sight.\n"
    assert corpus_of(write("a.txt", prose + line + prose)).spectrum.tokens == 60_009
    assert (
        corpus_of(write("b.txt", f"{invented_text(2400)}{START}\nelm\n{END}")).spectrum.tokens
        == 2401
    )
    assert "was not counted" in corpus_of(write("c.txt", book(prose) + prose)).warnings[0]
