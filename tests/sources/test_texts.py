import bz2
import gzip
import io
import lzma
import os
import sys
import tarfile
import zipfile

import docx
import pytest
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from tests.support import END, START, book, corpus_of, counts_of, invented_text
from wordfreq_bayes import WordfreqError, limits
from wordfreq_bayes.sources.raw import text as decoding

ELM = {"elm": 2, "ash": 1}
WIDE = ["utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"]
RUSSIAN = (
    "Вечером на старой пристани собрались рыбаки и долго говорили о погоде, о сетях и о море. "
)
ENGLISH = (
    "“It’s a naïve café,” she said — and paid £5. The waiter didn’t answer. He looked out at the "
    "harbour, where the boats were coming in, and said at last, “You’ll want to see the sea.”"
)
FRENCH = (
    "Où est l'élève? Ça, c'est la fenêtre à côté du café. Le soir, les pêcheurs se réunissaient "
    "près du vieux port et parlaient très longtemps de la tempête de l'été dernier."
)
DANISH = (
    "På øen så vi ærlige børn. Om aftenen mødtes fiskerne på den gamle kaj, og de talte længe om "
    "vejret, om bådene og om søen, før de gik hjem for at få noget at spise."
)
POLISH = (
    "Litwo! Ojczyzno moja! ty jesteś jak zdrowie. Ile cię trzeba cenić, ten tylko się dowie, kto "
    "cię stracił. Dziś piękność twą w całej ozdobie widzę i opisuję, bo tęsknię po tobie."
)
CZECH = (
    "Příliš žluťoučký kůň úpěl ďábelské ódy. Večer se rybáři sešli na starém nábřeží a dlouho "
    "mluvili o počasí, o sítích a o moři, než šli domů, protože už byla tma."
)


def zipped(members, **options):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, **options) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def pdf(*pages):
    content = io.BytesIO()
    with PdfPages(content) as document:
        for lines in pages:
            figure = Figure()
            for at, line in enumerate(lines):
                figure.text(0.1, 0.9 - at / 10, line)
            document.savefig(figure)
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (b"\xef\xbb\xbfOak oak", {"oak": 2}),
        (b"ni\xf1o ni\xf1o caf\xe9", {"niño": 2, "café": 1}),
        (b"don\x92t don't \x93\x9cuvre\x94", {"don't": 2, "œuvre": 1}),
        *(("elm ash elm".encode(name), ELM) for name in WIDE),
        *(("\ufeffelm ash elm".encode(name), ELM) for name in ("utf-16-be", "utf-32-be")),
        ("дом дом сад".encode("utf-16-le"), {"дом": 2, "сад": 1}),
        (f"Character set encoding: ISO-8859-1\n{START}\nété été\n{END}", {"été": 2}),
        ("don't don’t ‘don't’", {"don't": 3}),
        ("rain—rain--rain…rain", {"rain": 4}),
        ("“It sank.” It sank", {"it": 2, "sank": 2}),
        ("an _old_ boat, an old oar", {"an": 2, "old": 2, "boat": 1, "oar": 1}),
        ("किताब पानी किताब", {"किताब": 2, "पानी": 1}),
        ("caf\u00e9 cafe\u0301", {"café": 2}),
        ("har\u00adbour harbour", {"harbour": 2}),
        ("\ufb01sh fish", {"fish": 2}),
        ("Maße Masse ΟΔΟΣ οδος", {"maße": 1, "masse": 1, "οδος": 2}),
        ("می\u200cروم می\u200cروم \u200celm\u200d", {"می\u200cروم": 2, "elm": 1}),
        ("elm\u00a0ash\u2028elm\x00" + " " * 30, ELM),
        ("elm\rash\relm", ELM),
        ("In 1815, 3 men sailed.\nIn 1816, 2 men sailed.", {"in": 2, "men": 2, "sailed": 2}),
        (
            "we sailed on the ship, 1815\nwe sailed on the ship, 1820",
            dict.fromkeys(["we", "sailed", "on", "the", "ship"], 2),
        ),
        ("".join(f"{n}\telm ash\n" for n in range(1, 9)), {"elm": 8, "ash": 8}),
        ("Chapter 1\nelm ash\nelm\n", ELM | {"chapter": 1}),
    ],
)
def test_the_words_of_a_text(write, content, expected):
    corpus = corpus_of(write("text.txt", content))
    assert (dict(corpus.counts), corpus.origin) == (expected, "text")


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", ENGLISH),
        ("cp1252", FRENCH),
        ("cp1252", DANISH),
        ("mac-roman", FRENCH),
        ("cp1250", POLISH),
        ("cp1250", CZECH),
        ("iso8859-2", POLISH),
        ("cp1254", "Yağmur yağıyor, çocuklar dışarıda koşuyor."),
        ("cp1251", RUSSIAN),
        ("koi8-r", RUSSIAN),
        ("cp866", RUSSIAN),
        ("iso8859-5", RUSSIAN),
        (
            "cp1253",
            "Το βράδυ οι ψαράδες μαζεύτηκαν στο παλιό λιμάνι και μίλησαν για τον καιρό. " * 5,
        ),
        ("shift_jis", "夕方 に 漁師 たち は 古い 港 に 集まり 天気 の 話 を した 。" * 5),
        ("gb18030", "晚上 渔民 们 聚集 在 老 码头 上 ， 谈论 天气 和 大海 。" * 5),
    ],
)
def test_a_legacy_encoding_is_guessed_and_reported(write, encoding, text):
    corpus = corpus_of(write("old.txt", text.encode(encoding)))
    assert corpus.counts == corpus_of(write("new.txt", text)).counts
    assert corpus.details["encoding"] in corpus.read_as
    assert "--encoding" in corpus.warnings[0]


def test_the_encoding_can_be_named_and_is_then_held_to(write):
    path = write("text.txt", "дом".encode("koi8-r"))
    assert counts_of(path, encoding="koi8-r") == {"дом": 1}
    with pytest.raises(WordfreqError, match="not valid utf-8"):
        counts_of(path, encoding="utf-8")
    with pytest.raises(WordfreqError, match="not a known encoding"):
        counts_of(path, encoding="rot13")


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        (b"elm ash elm", "utf-8"),
        (b"<html><meta charset=iso-8859-2>elm ash +AGE-", "utf-8"),
        ("café".encode(), "utf-8"),
        ("café".encode("utf-8-sig"), "utf-8"),
        ("café".encode("utf-16"), "utf-16"),
        ("\ufeffcafé".encode("utf-32-be"), "utf-32"),
    ],
)
def test_utf_8_ascii_and_a_byte_order_mark_are_no_guess(write, content, encoding):
    corpus = corpus_of(write("text.txt", content))
    assert (corpus.details["encoding"], corpus.warnings) == (encoding, ())


def test_utf_16_without_a_mark_is_a_guess(write):
    (warning,) = corpus_of(write("text.txt", "elm ash elm".encode("utf-16-le"))).warnings
    assert "utf-16-le was guessed" in warning


@pytest.mark.parametrize("opening", ["elm ", "café "])
@pytest.mark.parametrize("ending", [b"caf\xe9 ash", b"caf\xc3"], ids=["stray byte", "cut short"])
def test_a_bad_byte_beyond_what_was_examined_is_an_error(write, monkeypatch, opening, ending):
    monkeypatch.setattr(decoding, "EXAMINED_BYTES", 1000)
    text = opening.encode() + b"elm\n" * 600_000
    assert counts_of(write("sound.txt", text + "été".encode()))["été"] == 1
    with pytest.raises(WordfreqError, match="not valid utf-8 on line 600,001") as raised:
        corpus_of(write("text.txt", text + ending))
    assert "--encoding" in raised.value.message


@pytest.mark.parametrize(
    "text",
    [
        "我们明天去北京看朋友。他很高兴。",
        "今日は天気がいいので散歩に行きます。",
        "วันนี้อากาศดีมากเราจะไปเดินเล่น",
    ],
)
def test_a_script_without_spaces_gets_a_warning(write, text):
    (warning,) = corpus_of(write("text.txt", text)).warnings
    assert "not words" in warning
    assert "Segment it first, or bring a table" in warning


def test_segmented_chinese_needs_no_warning(write):
    assert corpus_of(write("text.txt", "我们 明天 去 北京 看 朋友")).warnings == ()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (" \n\n", "is empty"),
        ("?! … --", "only punctuation"),
        (b"\xff\xd8\xff\xe0\x00\x10JFIF", "JPEG"),
        (bytes(range(256)) * 9, "binary file"),
        (b"\x1b[31melm\x1b[0m ash", "terminal colours"),
        (b"SQLite format 3\0", "sqlite"),
        (b"{\\rtf1 elm}", "RTF"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "old Word file"),
        (pdf([], []), "scans"),
        (b"%PDF-1.4 and no more", "cannot be read as PDF"),
        (gzip.compress(b"elm " * 9999)[:-20], "damaged archive"),
        (zipped({"a.txt": "elm"})[:-9], "damaged archive"),
        (zipped({"mimetype": "x", "content.xml": "<a>elm</a>"}), "office document"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"elm")))), "packed more than 3"),
        ("a" * (limits.TOKEN_CHARACTERS + 1), "more than 10,000 characters"),
        ("é" * 2_000_000, "more than 10,000 characters"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_a_file_without_words_says_what_it_is(write, content, message):
    with pytest.raises(WordfreqError, match=message):
        corpus_of(write("file.txt", content))


@pytest.mark.parametrize(
    "pack", [gzip.compress, bz2.compress, lzma.compress, lambda c: zipped({"../a.txt": c})]
)
def test_an_archive_is_opened_within_its_limit(write, monkeypatch, pack):
    assert counts_of(write("any-name", pack(b"elm ash elm"))) == ELM
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MB)
    with pytest.raises(WordfreqError, match="unpacks to more than 1 MB"):
        corpus_of(write("bomb", pack(b"a " * limits.MB)))


def test_a_folder_zip_or_tar_is_one_corpus(write, tmp_path):
    files = {
        "a.txt": "elm",
        "in/b.txt.gz": gzip.compress(b"ash elm"),
        ".hidden": "oak",
        "c.jpg": b"\xff\xd8\xff",
    }
    for name, content in files.items():
        write(f"texts/{name}", content)
    (tmp_path / "texts/in/loop").symlink_to(tmp_path / "texts")
    with tarfile.open(tmp_path / "texts.tar.gz", "w:gz") as archive:
        archive.add(tmp_path / "texts", "texts")
    for source in ("texts", "texts.tar.gz", write("texts.zip", zipped(files))):
        corpus = corpus_of(source)
        assert dict(corpus.counts) == ELM
        assert "c.jpg is a JPEG" in corpus.warnings[0]
    write("texts/counts.csv", "word,count\nelm,3\n")
    with pytest.raises(WordfreqError, match="both texts and tables"):
        corpus_of("texts")


def test_standard_input_and_a_pipe(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"elm ash elm"))))
    assert counts_of("-") == ELM
    if os.path.exists("/dev/fd"):  # noqa: PTH110
        out, into = os.pipe()
        os.write(into, b"elm ash elm")
        os.close(into)
        assert counts_of(f"/dev/fd/{out}") == ELM
        os.close(out)


def test_html_is_read_as_a_browser_shows_it(write):
    page = (
        "<!DOCTYPE html><html><head><meta charset=windows-1251><title>no</title>"
        "<style>p{}</style></head>"
        "<body><script src=x /><script>no()</script><!-- no --><p><b>e</b>lm<br>дом</p>"
        "<table><tr><td>ash</td><td>&eacute;t&#233;</td></tr></table>elm"
    )
    assert counts_of(write("page", page.encode("cp1251"))) == ELM | {"дом": 1, "été": 1}


def test_a_page_that_declares_latin_1_may_hold_the_characters_of_windows(write):
    page = b"<html><meta charset=iso-8859-1>o\x92er \x9cuf"
    assert counts_of(write("page.html", page)) == {"o'er": 1, "œuf": 1}


def test_an_epub_is_read_in_the_order_of_its_spine(write):
    package = (
        '<package xmlns="http://www.idpf.org/2007/opf"><manifest><item id="a" href="a%20b.xhtml"/>'
        '<item id="z" href="z.xhtml"/><item id="n" href="n.xhtml" properties="nav"/></manifest>'
        '<spine><itemref idref="n"/><itemref idref="z"/><itemref idref="a"/></spine></package>'
    )
    members = {
        "META-INF/container.xml": '<container><rootfile full-path="book/p.opf"/></container>',
        "book/p.opf": package,
        "book/a b.xhtml": '<?xml version="1.0" encoding="utf-8"?><html><p>ash elm</p></html>',
        "book/z.xhtml": "<html><body><p>preface elm</p></body></html>",
        "book/n.xhtml": "<html><body>contents</body></html>",
    }
    assert counts_of(write("book.epub", zipped(members)), start="elm") == ELM


def test_a_docx_is_read_with_its_tables(tmp_path):
    document = docx.Document()
    document.add_paragraph("e").add_run("lm").bold = True
    cells = document.add_table(1, 2).rows[0].cells
    cells[0].text = "ash"
    cells[1].text = "elm"
    document.save(tmp_path / "essay.docx")
    assert counts_of("essay.docx") == ELM


def test_a_pdf_has_its_broken_words_joined(write):
    content = pdf(["the har-", "bour, Anglo-", "Saxon har-", "7"], ["bour"])
    assert counts_of(write("paper.pdf", content)) == {
        "harbour": 2,
        "the": 1,
        "anglo": 1,
        "saxon": 1,
    }


def test_each_choice_is_applied_and_recorded(write):
    path = write("text.txt", "The ships sailed; the ship’s sail. Don’t")
    stop = write("stop", "# few\nTHE\ndon't")
    assert counts_of(path, keep_case=True, stopwords=["ships", "the"]) == dict.fromkeys(
        ["sailed", "ship's", "sail", "Don't"], 1
    )
    corpus = corpus_of(path, stopwords=stop, stem="english")
    assert dict(corpus.counts) == {"ship": 2, "sail": 2}
    assert corpus.provenance().items() >= {"stem": "english", "stopwords": ["THE", "don't"]}.items()


def test_the_other_tokenisers(write):
    path = write("text.txt", "“He can’t sail.” 'Tis Mr. Café's _old_ boat—so. He sank.\n\nSo")
    assert counts_of(path, tokenizer="paper").keys() >= {"can", "t", "'tis", "caf", "'s"}
    assert counts_of(path, tokenizer="treebank") == {"he": 2, "so": 2} | dict.fromkeys(
        ["ca", "sail", "tis", "mr", "café", "old", "boat", "sank"], 1
    )


def test_a_part_of_a_text_can_be_named(write):
    path = write("book.txt", book("preface\nIt’s an\nelm ash\nthe end, and notes"))
    assert counts_of(path, start="It's an elm", end="the end") == dict.fromkeys(
        ["it's", "an", "elm", "ash", "the", "end"], 1
    )
    assert counts_of(path, lines=(7, 7)) == {"elm": 1, "ash": 1}
    assert counts_of(path, keep_boilerplate=True)["gutenberg"] == 2
    assert "occurs 2 times" in corpus_of(path, start="an").warnings[0]
    with pytest.raises(WordfreqError, match="does not hold the --start phrase 'yew'"):
        corpus_of(path, start="yew")
    with pytest.raises(WordfreqError, match="no line 99"):
        corpus_of(path, lines=(99, None))


def test_a_long_text_with_commas_and_numbers_is_not_a_table(write):
    text = "".join(
        f"{line}, {n * 7 % 100}, and so on\n"
        for n, line in enumerate(invented_text(600).splitlines())
    )
    assert corpus_of(write("text.txt", text)).origin == "text"


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ("<html><body>" + "<p><font size=2>elm\n" * 3000, {"elm": 3000}),
        ("<html><body>ash</body></html><html><body>elm elm</body></html>", ELM),
        ("<!doctype html><title>no</title><main><p>elm ash</p></main>elm", ELM),
        (
            "<?xml version='1.0'?><TEI><teiHeader>no</teiHeader><p>elm &amp; a<hi>sh</hi></p>elm",
            ELM,
        ),
    ],
    ids=["unclosed", "joined", "no body", "TEI"],
)
def test_untidy_markup_is_read_whole(write, page, expected):
    assert counts_of(write("page.txt", page)) == expected


def test_numbered_verses_are_prose(write):
    verses = "".join(f"{n // 20 + 1}\t{n % 20 + 1}\telm and ash and oak\n" for n in range(100))
    assert counts_of(write("verses.txt", verses))["elm"] == 100


@pytest.mark.parametrize("lines", [3000, 30_000])
def test_a_long_text_in_an_encoding_of_two_bytes(write, lines):
    text = "晚上 渔民 们 聚集 在 老 码头 上 谈论 天气。\n" * lines
    assert counts_of(write("long.txt", text.encode("gbk")))["天气"] == lines


def test_text_that_was_encoded_twice_gets_a_warning(write):
    assert "wrong encoding" in corpus_of(write("a.txt", "donâ€™t cafÃ©")).warnings[0]


@pytest.mark.parametrize("opening", ["BMI", "MZ", "ID3", "OTTO"])
def test_a_text_may_open_with_the_letters_that_mark_a_binary_file(write, opening):
    text = f"{opening} a présenté à Genève une voiture électrique, très légère et déjà célèbre.\n"
    for encoding in ("utf-8", "cp1252"):
        assert counts_of(write("a.txt", (text * 5).encode(encoding)))["présenté"] == 5
    with pytest.raises(WordfreqError, match=r"picture|binary file"):
        counts_of(write("b.txt", opening.encode() + b"\x03" + bytes(60) + b"\xff\x90elm ash"))


def test_an_old_encoding_may_show_only_far_into_a_file(write):
    late = "Elle a présenté à Genève une voiture électrique, très légère et déjà célèbre.\n" * 20
    path = write("a.txt", ("elm ash oak\n" * 500_000 + late).encode("cp1252"))
    assert counts_of(path)["présenté"] == 20


@pytest.mark.parametrize(
    ("encoding", "word"), [("cp852", "erdő"), ("iso-8859-16", "și"), ("cp857", "ağaç")]
)
def test_a_page_may_declare_a_rare_encoding(write, encoding, word):
    page = f'<html><meta charset="{encoding}"><p>{word} elm {word}</p></html>'
    assert counts_of(write("a.html", page.encode(encoding))) == {word: 2, "elm": 1}
