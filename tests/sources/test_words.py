"""Scripts and languages, and the warnings for what is not prose."""

import base64
from collections import Counter

import pytest

import wordfreq_bayes as wb
from tests.support import END, START, corpus_of, counts_of

PROSE = "It was late, and the tide had turned before the boats came in over the bar. "


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("don´t donʼt ´elm´", {}, "don't don't elm"),
        ("İzmir i\u0307zmir", {}, "izmir izmir"),
        ("coŀlegi COL·LEGI a·b", {}, "col·legi col·legi a b"),
        ("צה\"ל ג'ונגל", {}, "צה״ל ג׳ונגל"),
        ("ﻻ لا", {}, "لا لا"),
        ("Ինչո՞ւ ինչու", {}, "ինչու ինչու"),
        ("Müh¬\r\n  le a ¬\nb", {}, "mühle a b"),
        (
            "Jusqu’à quelqu'un, qu'aujourd'hui",
            {"word_rules": "fr"},
            "jusqu' à quelqu'un qu' aujourd'hui",
        ),
        ("Dell'acqua un'ora po'", {"word_rules": "it"}, "dell' acqua un' ora po"),
        ("L'home d'ahir", {"word_rules": "ca", "keep_case": True}, "L' home d' ahir"),
        ("QIZ qız", {"word_rules": "az"}, "qız qız"),
        (
            "har-\r\n bour Anglo-\nSaxon HAR-\nBOUR",
            {"join_hyphens": True},
            "harbour anglo saxon harbour",
        ),
        ("I cannot", {"tokenizer": "treebank"}, "i can not"),
    ],
)
def test_one_word_is_one_type(text, options, words):
    assert wb.count(text=text, **options) == Counter(words.split())


def test_a_broken_word_is_joined_wherever_a_block_ends(write):
    path = write("a.txt", "the old har-\nbour\n" * 100_000)
    assert counts_of(path, join_hyphens=True) == dict.fromkeys(["the", "old", "harbour"], 100_000)
    assert "--join-hyphens" in corpus_of(path).warnings[0]
    assert not corpus_of(path, join_hyphens=True).warnings


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("terminal colours", "\x1b[31mThe tide\x1b[0m rose — and fell all day long\n"),
        ("CHAT", "*MOT:\tyou want some more of it ?\n%com:\tlaughs\n"),
        ("LaTeX", "\\section{Tides} The \\emph{tide} rose, see \\cite{moon}.\n"),
        ("tags", "The <sp who=ann>tide</sp> rose and fell.\n"),
        ("wiki markup", "The [[tide]] rose {{citation needed}} and fell.\n"),
        ("JSON", 'INFO {"level": "high", "tide": 3}\n'),
        ("program code", "def tide(moon):\n    height = moon.pull()\n    return height\n"),
        ("encoded data", base64.encodebytes(PROSE.encode() * 3).decode()),
        ("garbled", "".join(chr(ord(c) + 3) if "a" <= c <= "w" else c for c in PROSE)),
        ("garbled", "\ue001\ue002\ue003 (cid:12)(cid:7) elm "),
    ],
)
def test_what_is_not_prose_gets_a_warning_with_a_sample(write, kind, text):
    path = write("a.txt", text * 20)
    (warning,) = (w for w in corpus_of(path).warnings if "Much of" in w)
    assert f"{kind}" in warning and ", as in " in warning
    assert not corpus_of(path, format="text").warnings
    assert not corpus_of(write("b.txt", PROSE * 60 + text[:40] + PROSE * 10)).warnings


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("fr", "Je ne sais pas si l'arbre est dans une cour, et vous non plus."),
        ("it", "Non so che cosa dell'acqua è anche più fredda di questa."),
        ("ca", "Els homes van amb l'avi, però això és molt lluny."),
        ("tr", "Bu bir kedi ve çok güzel, ama daha küçük değil."),
    ],
)
def test_a_language_with_rules_of_its_own_gets_a_note(write, code, text):
    assert f"--word-rules {code}" in corpus_of(write("a.txt", text)).warnings[0]
    assert not corpus_of("a.txt", word_rules=code).warnings
    assert not corpus_of(write("b.txt", PROSE * 50 + text)).warnings


def test_treebank_says_how_many_tokens_it_lost(write):
    corpus = corpus_of(write("a.txt", "A well-known house, 1900."), tokenizer="treebank")
    assert "left out 1 tokens of" in corpus.warnings[0] and "(33.3%)" in corpus.warnings[0]
    assert not corpus_of(write("b.txt", "A house."), tokenizer="treebank").warnings


@pytest.mark.parametrize(
    "closing",
    [
        "Fin de ce Project Gutenberg Etext de X",
        "Fin del Proyecto Gutenberg",
        "Einde van dit Project Gutenberg eBoek",
    ],
)
def test_closing_lines_in_other_languages(write, closing):
    assert counts_of(write("a.txt", f"{START}\n\nelm\n\n{closing}\n\n{END}\n")) == {"elm": 1}
