import gzip
import hashlib
import os
import subprocess
import time
from dataclasses import replace

import numpy as np
import pytest

from tests.support import COMMAND, NOVELS, START, book, corpus_of, counts_of, free_port
from wordfreq_bayes import WordfreqError, limits
from wordfreq_bayes.sources.remote import download, novels
from wordfreq_bayes.sources.remote.gutenberg import book_number

OAK, ELM = book("elm ash elm"), {"elm": 2, "ash": 1}
ADDRESSES = [
    "/cache/epub/2701/pg2701.txt",
    "/2/7/0/2701/2701-0.txt",
    "/2/7/0/2701/2701-8.txt",
    "/2/7/0/2701/2701.txt",
]
FIRST = ADDRESSES[0]
CATALOGUE = "/cache/epub/feeds/pg_catalog.csv"


@pytest.fixture
def kept(tmp_path):
    """The names of the files in the cache, less its lock and clock."""
    files = (tmp_path / ".corpora").rglob
    return lambda: sorted(
        f.name for f in files("*") if f.is_file() and f.name not in (".lock", ".last-request")
    )


@pytest.mark.parametrize(
    "typed",
    [
        "pg:2701",
        "PG:02701",
        "https://www.gutenberg.org/ebooks/2701",
        "gutenberg.org/ebooks/2701.txt.utf-8",
        "https://www.gutenberg.org/files/2701/2701-h/2701-h.htm",
        "http://gutenberg.org/cache/epub/2701/pg2701.txt",
        "https://www.gutenberg.org/dirs/2/7/0/2701/2701.txt",
    ],
)
def test_ways_to_name_a_book(typed):
    assert book_number(typed) == 2701


@pytest.mark.parametrize("typed", ["pg:", "pg:0", "pg:../x", "https://example.org/ebooks/1"])
def test_other_addresses_are_refused(typed):
    with pytest.raises(WordfreqError, match="not a Gutenberg book"):
        book_number(typed)


@pytest.mark.parametrize("at", range(4))
def test_addresses_are_tried_in_order_and_the_book_then_works_offline(mirror, at):
    for address in ADDRESSES[at:]:
        mirror.serve(address, OAK)
    corpus = corpus_of("pg:2701")
    assert (corpus.title, corpus.details["url"]) == ("Oak", mirror.url + ADDRESSES[at])
    assert corpus.details["sha256"] == hashlib.sha256(OAK.encode()).hexdigest()
    assert counts_of("pg:2701", offline=True) == counts_of("pg:2701") == ELM
    assert mirror.paths == ADDRESSES[: at + 1]


def test_a_book_of_one_digit_and_a_redirect(mirror):
    mirror.serve("/0/7/7-8.txt", (302, {"Location": "/moved"}, "Found"))
    mirror.serve(
        "/moved", (200, {"Content-Encoding": "gzip"}, gzip.compress(book("café").encode("latin-1")))
    )
    assert counts_of("pg:7") == {"café": 1}


@pytest.mark.parametrize(
    ("reply", "message", "requests"),
    [
        ((404, {}, ""), "no plain text", 4),
        ("<!DOCTYPE html><html>Prove that you are human. Project Gutenberg</html>", "captcha", 1),
        ("Moved Permanently. Redirecting to /x", "not a book", 1),
        ("", "not a book", 1),
        ((301, {}, "<a href=x>Moved</a>"), "301 instead of the file", 1),
        ((302, {"Location": FIRST}, ""), "redirects without end", 31),
        ((403, {}, ""), "403", 1),
        ((429, {}, ""), "429", 4),
        ((429, {"Retry-After": 3600}, ""), "wait of 3,600 s", 1),
        ((503, {}, ""), "503", 4),
        ((503, {"Retry-After": "soon"}, ""), "503", 4),
        (lambda: iter([]), "dropped the connection", 4),
        ((206, {}, OAK), "206", 1),
        ((200, {"Content-Length": 9999}, OAK), "cut short", 4),
        ((200, {"Content-Length": None}, f"{START}\nelm"), "cut short", 1),
        ((200, {"Content-Length": 10**10}, ""), "limit for a download", 1),
    ],
)
def test_nothing_bad_reaches_the_cache(mirror, kept, reply, message, requests):
    mirror.serve(FIRST, reply)
    with pytest.raises(WordfreqError, match=message):
        corpus_of("pg:2701")
    assert (len(mirror.paths), kept()) == (requests, [])


def test_a_download_that_does_not_announce_its_size_is_stopped_too(mirror, monkeypatch):
    monkeypatch.setattr(limits, "DOWNLOAD_BYTES", 100_000)
    mirror.serve(FIRST, (200, {"Content-Length": None}, book("elm " * 50_000)))
    with pytest.raises(WordfreqError, match="limit for a download"):
        corpus_of("pg:2701")


def test_a_dead_or_silent_mirror(mirror, monkeypatch):
    with pytest.raises(WordfreqError, match="cannot be reached"):
        corpus_of("pg:2701", mirror=f"http://127.0.0.1:{free_port()}")
    monkeypatch.setattr(download, "READ_SECONDS", 0.1)
    mirror.serve(FIRST, lambda: time.sleep(1) or OAK)
    with pytest.raises(WordfreqError, match="answers too slowly"):
        corpus_of("pg:2701")


def test_passing_faults_are_tried_again_after_the_wait_asked_for(mirror):
    mirror.serve(
        FIRST,
        (429, {"Retry-After": 1}, ""),
        (500, {}, ""),
        (200, {"Content-Length": 999}, "x"),
        OAK,
    )
    assert counts_of("pg:2701") == ELM
    assert mirror.times[1] - mirror.times[0] >= 1


def test_requests_are_two_seconds_apart_unless_the_user_says_otherwise(mirror, monkeypatch):
    monkeypatch.delenv("WORDFREQ_MIRROR_WAIT")
    mirror.serve(ADDRESSES[1], OAK)
    corpus_of("pg:2701")
    assert np.diff(mirror.times)[0] > 1.9


def test_the_pace_is_kept_between_tries(mirror, monkeypatch):
    monkeypatch.setenv("WORDFREQ_MIRROR_WAIT", "0.3")
    mirror.serve(FIRST, (500, {}, ""), (200, {"Content-Length": 999}, "x"), OAK)
    assert counts_of("pg:2701") == ELM
    assert np.diff(mirror.times).min() > 0.25


def test_bad_statuses_and_broken_bodies_share_the_four_tries(mirror):
    mirror.serve(FIRST, (500, {}, ""), (200, {"Content-Length": 999}, "x"), (503, {}, ""))
    with pytest.raises(WordfreqError, match=r"503 \(4 tries\)"):
        corpus_of("pg:2701")
    assert len(mirror.paths) == 4


def test_offline_opens_no_connection(mirror):
    with pytest.raises(WordfreqError, match="offline"):
        corpus_of("pg:2701", offline=True)
    assert mirror.paths == []


def test_a_damaged_copy_is_noticed(mirror, write):
    mirror.serve(FIRST, OAK)
    corpus_of("pg:2701")
    write(".corpora/gutenberg/pg2701.txt", book("yew"))
    with pytest.raises(WordfreqError, match="damaged"):
        corpus_of("pg:2701", offline=True)
    assert "downloaded again" in corpus_of("pg:2701").warnings[0]
    assert counts_of("pg:2701") == ELM


def test_a_cache_of_format_1_opens(write):
    write(".corpora/gutenberg/pg5.txt", OAK)
    digest = hashlib.sha256(OAK.encode()).hexdigest()
    write(".corpora/gutenberg/pg5.json", f'{{"format": 1, "url": "there", "sha256": "{digest}"}}')
    assert corpus_of("pg:5").details["url"] == "there"


def test_two_commands_fetching_one_book_ask_for_it_once(mirror, kept):
    mirror.serve(FIRST, lambda: time.sleep(1.5) or OAK)
    both = [
        subprocess.Popen([*COMMAND, "count", "pg:2701"], stdout=subprocess.PIPE) for _ in range(2)
    ]
    assert [command.communicate()[0].split() for command in both] == [
        [b"word,count", b"elm,2", b"ash,1"]
    ] * 2
    assert (mirror.paths, kept()) == ([FIRST], ["pg2701.json", "pg2701.txt"])


@pytest.mark.parametrize("tokenizer", ["words", "paper", "treebank"])
@pytest.mark.parametrize("name", NOVELS)
def test_the_bundled_counts_are_what_the_command_prints(shared, wordfreq, name, tokenizer):
    printed = wordfreq("count", name, "--tokenizer", tokenizer, "--corpora", shared / "novels")
    assert "bundled" not in printed.err
    assert printed.out == (novels.BUNDLE / f"counts/{name}.{tokenizer}.csv").read_text("utf-8")


@pytest.fixture
def ulysses_on_the_mirror(mirror, monkeypatch):
    moved = replace(novels.editions()["ulysses"], url=f"{mirror.url}/4300.txt")
    monkeypatch.setitem(novels.editions(), "ulysses", moved)


@pytest.mark.usefixtures("ulysses_on_the_mirror")
def test_a_novel_is_the_same_bundled_downloaded_or_kept(shared, mirror, kept):
    mirror.serve("/4300.txt", "another edition", (shared / "novels/4300.txt").read_bytes())
    bundled = corpus_of("ulysses")
    assert (bundled.origin, kept()) == ("bundled-counts", [])
    assert "wrong SHA-256); using its bundled word counts" in bundled.warnings[0]
    downloaded, again = corpus_of("Ulysses"), corpus_of("ulysses")
    assert (downloaded.origin, downloaded.warnings, len(mirror.paths)) == ("text", (), 2)
    assert bundled.counts == downloaded.counts == again.counts


@pytest.mark.usefixtures("ulysses_on_the_mirror")
def test_a_damaged_novel_is_noticed_and_not_lost(shared, mirror, write, tmp_path):
    write(".corpora/4300.txt", "my own notes")
    assert "damaged" in corpus_of("ulysses", offline=True).warnings[0]
    mirror.serve("/4300.txt", (shared / "novels/4300.txt").read_bytes())
    assert "set aside" in corpus_of("ulysses").warnings[0]
    assert next(tmp_path.glob(".corpora/4300.txt.*")).read_text() == "my own notes"


@pytest.mark.usefixtures("mirror")
def test_without_a_network_a_novel_falls_back_in_one_line(monkeypatch):
    dead = replace(novels.editions()["ulysses"], url=f"http://127.0.0.1:{free_port()}/4300.txt")
    monkeypatch.setitem(novels.editions(), "ulysses", dead)
    (warning,) = corpus_of("ulysses").warnings
    assert "cannot be reached); using its bundled word counts" in warning


def test_novels_go_by_their_titles_and_bundled_counts_refuse_what_needs_the_text():
    assert [corpus_of(title).name for title in ("War and Peace", "Les Misérables")] == NOVELS[3:]
    assert "the" not in counts_of("moby-dick", stopwords=["the"])
    with pytest.raises(WordfreqError, match="need its text"):
        corpus_of("moby-dick", keep_case=True)


def test_search_in_the_real_catalogue(shared, mirror, wordfreq):
    mirror.serve(CATALOGUE, (shared / "gutenberg/pg_catalog.csv").read_bytes())

    def found(*arguments):
        return [entry["source"] for entry in wordfreq("search", *arguments, "--json").json["books"]]

    assert "pg:2" in found("bill of RIGHTS", "amendments")
    assert "pg:11" in found("--author", "Lewis Carroll", "--language", "en")
    assert "pg:135" in found("--title", "miserables", "--offline")
    assert found("--author", "Carroll", "--language", "xx") == []
    assert mirror.paths == [CATALOGUE]


def test_the_catalogue_is_checked_and_renewed_weekly(mirror, wordfreq, kept, tmp_path):
    header = "Text#,Type,Issued,Title,Language,Authors\n"
    rows = '1,Text,2000,"None\nAt All",de; en,\n2,Sound,2000,None,en,\n'
    mirror.serve(CATALOGUE, "<html>captcha</html>", header + rows, (403, {}, ""))
    assert wordfreq("search", "none").failed_with(1, "not the catalogue")
    assert kept() == []
    assert wordfreq("search", "none", "--language", "en").out.splitlines()[1:] == [
        "pg:1    None At All          de, en"
    ]
    os.utime(tmp_path / ".corpora/gutenberg/pg_catalog.csv", (0, 0))
    assert "An older copy was used" in wordfreq("search", "none").err
