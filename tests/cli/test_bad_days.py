"""Full disks, closed streams, signals, slow mirrors, damaged files and Windows' ways."""

import json
import os
import re
import shlex
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path

import pytest

import wordfreq_bayes as wb
from tests.support import COMMAND, ROOT, book, invented_text, wait_until
from wordfreq_bayes.sources.remote import download
from wordfreq_bayes.system import files

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, pipes or a terminal")
WORD_LIST = "word,count\n" + "".join(f"w{n},{1 + 100 // n}\n" for n in range(1, 20_000))


def in_shell(line):
    command = line.replace("wordfreq", shlex.join(COMMAND))
    return subprocess.run(command, shell=True, capture_output=True, text=True, timeout=90)


def on_a_terminal(*command):
    import pty
    import termios

    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    shown = b""
    with subprocess.Popen(command, stdout=theirs, stderr=theirs), suppress(OSError):
        os.close(theirs)
        while chunk := os.read(ours, 65_536):
            shown += chunk
    os.close(ours)
    return shown.decode()


@posix
@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize(
    "call", ["count list.csv", "analyze list.csv --json --no-report --no-checks"]
)
def test_output_that_is_cut_short_is_an_error(write, unbuffered, call):
    write("list.csv", WORD_LIST)
    ran = in_shell(f"ulimit -f 1; PYTHONUNBUFFERED={unbuffered} wordfreq {call} > out")
    assert ran.returncode == 1
    assert ran.stderr.splitlines()[-1].startswith("Error: Cannot write to standard output")


@posix
def test_closed_streams(write):
    write("a.txt", "elm elm ash")
    assert in_shell("wordfreq count a.txt >&-").stderr.startswith(
        "Error: Standard output is closed"
    )
    assert in_shell("wordfreq count - <&-").stderr.startswith("Error: Standard input is closed")
    quiet = in_shell("wordfreq count a.txt 2>&-")
    assert (quiet.returncode, quiet.stdout) == (0, "word,count\nelm,2\nash,1\n")


@posix
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_leaves_no_spool_behind(tmp_path, name):
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    number, environment = getattr(signal, name), os.environ | {"TMPDIR": str(tmp_path)}
    usual = signal.signal(number, signal.SIG_DFL)  # nohup would have the command ignore it
    with subprocess.Popen([*COMMAND, "count", "-"], env=environment, **pipes) as command:
        signal.signal(number, usual)
        command.stdin.write(b"elm ash " * 3_000_000)
        wait_until(lambda: list(tmp_path.glob("wordfreq-*/spool")))
        command.send_signal(number)
        assert command.wait(30) == 128 + number
    assert not list(tmp_path.iterdir())


def trickle(opening):
    def reply():
        yield opening
        for _ in range(600):
            time.sleep(0.05)
            yield b"a"

    return reply


@pytest.mark.parametrize(
    "slow",
    [
        lambda: time.sleep(1) or "",
        trickle(b"HTTP/1.1 200 OK\r\nContent-Length: 600\r\n\r\n"),
    ],
    ids=["late", "slow body"],
)
def test_a_slow_reply_is_given_up_and_tried_again(mirror, monkeypatch, slow):
    monkeypatch.setattr(download, "READ_SECONDS", 0.4)
    for number, replies in enumerate([[slow, book("elm elm")], [slow], [book("oak oak")]], 1):
        mirror.serve(f"/cache/epub/{number}/pg{number}.txt", *replies)
    rows = wb.batch("pg:1-3").rows
    assert [row["status"] for row in rows] == ["ok", "failed", "ok"]
    assert "answers too slowly (4 tries)" in rows[1]["reason"]


def test_headers_that_trickle_are_given_up(mirror, monkeypatch):
    monkeypatch.setattr(download, "READ_SECONDS", 0.4)
    monkeypatch.setattr(download, "LONGEST_WAIT", 0)
    mirror.serve("/cache/epub/1/pg1.txt", trickle(b"HTTP/1.1 200 OK\r\nServer: "))
    mirror.serve("/cache/epub/2/pg2.txt", book("oak oak"))
    rows = wb.batch("pg:1-2").rows
    assert [row["status"] for row in rows] == ["failed", "ok"]
    assert "answers too slowly" in rows[0]["reason"]


def test_a_batch_gives_up_on_a_mirror_that_stays_silent(mirror, monkeypatch):
    monkeypatch.setattr(download, "READ_SECONDS", 0.05)
    for number in range(1, 6):
        mirror.serve(f"/cache/epub/{number}/pg{number}.txt", lambda: time.sleep(1) or "")
    reasons = [row["reason"] for row in wb.batch("pg:1-5").rows]
    assert [reason.startswith("Not tried") for reason in reasons] == [False] * 3 + [True] * 2


@posix
def test_a_broken_link_and_a_pipe_in_a_folder_are_named_and_passed_over(write, wordfreq):
    for seed in (1, 2):
        write(f"books/{seed}.txt", invented_text(3000, seed))
    expected = wordfreq("count", "books").out
    Path("books/link.txt").symlink_to("nowhere")
    os.mkfifo("books/pipe.txt")
    ran = in_shell("wordfreq count books")
    assert ran.stdout == expected and "2 of the files" in ran.stderr and "broken link" in ran.stderr
    rows = json.loads(in_shell("wordfreq batch books --json --no-report --jobs 1").stdout)["rows"]
    assert [row["status"] for row in rows] == ["ok", "ok", "failed", "failed"]
    compared = json.loads(in_shell("wordfreq compare books --json --no-report --jobs 1").stdout)
    assert "is a pipe" in compared["left_out"][1]["reason"]


@pytest.mark.parametrize(
    "damage", ["substr(row, 1, 40)", "NULL", "x'ff00'", "'[]'", "replace(row, '0', '9')"]
)
def test_a_damaged_row_of_the_state_is_computed_again(write, damage):
    texts = [write(f"{seed}.txt", invented_text(500, seed)) for seed in (1, 2)]
    first = wb.batch(texts, out="out")
    with closing(sqlite3.connect("out/.batch-state.sqlite")) as state, state:
        state.execute(f"UPDATE rows SET row = {damage} WHERE rowid = 1")
    again = wb.batch(texts, out="out")
    assert (again.reused, again.rows) == (1, first.rows)


def test_a_cut_manifest_is_named_as_the_cause(wordfreq, write):
    assert wordfreq("count", write("a.txt", "elm"), "--out", "out").code == 0
    write("out/.wordfreq-files.json", '{"format": 1, "fil')
    for call in (["a.txt", "--out", "out"], ["out"]):
        assert wordfreq("count", *call).failed_with(1, ".wordfreq-files.json is damaged")


def test_a_rerun_keeps_what_the_user_has_edited(wordfreq, write):
    call = ["count", write("a.txt", "elm"), "--out", "out"]
    assert wordfreq(*call).code == wordfreq(*call).code == 0
    edited = write("out/counts.csv", "word,count,note\nelm,1,a tree\n")
    assert wordfreq(*call).failed_with(1, "counts.csv has changed since")
    assert "a tree" in edited.read_text()


def test_a_run_that_died_between_renames_is_not_taken_for_an_edit(tmp_path, monkeypatch):
    files.write_folder(tmp_path, {"a": "old", "b": "old"})
    rename = Path.replace
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(Path, "replace", lambda a, b: 1 / 0 if b.name == "b" else rename(a, b))
        files.write_folder(tmp_path, {"a": "new", "b": "new"})
    files.write_folder(tmp_path, {"a": "newer", "b": "newer"})
    assert (tmp_path / "b").read_text() == "newer"


@posix
@pytest.mark.parametrize("flags", [[], ["--json"], ["--to", "tfl"]], ids=str)
def test_a_terminal_gets_no_escape_codes_but_a_file_gets_the_word(write, wordfreq, flags):
    word = "\x1b[31mred\x9b2J"
    table = write("list.csv", f"word,count\n{word},3\n" + "elm,1\nash,2\noak,4\n")
    shown = on_a_terminal(*COMMAND, "count", table, *flags)
    assert r"\u001b[31mred\u009b2J" in shown and not re.search("[\x1b\x9b]", shown)
    assert word in wordfreq("count", table).out


@posix
def test_a_control_character_in_a_files_name_reaches_no_table(write):
    wb.batch([write(f"a{sign}b.txt", invented_text(300)) for sign in "\x01\x1b\x7f\x9b"], out="out")
    for name in ("summary.tex", "summary.md"):
        assert not re.search("[\x00-\x09\x0b-\x1f\x7f-\x9f]", Path("out", name).read_text("utf-8"))


@posix
def test_work_without_a_bar_still_shows_that_it_goes_on():
    script = (
        "import time; from wordfreq_bayes.system.progress import ticking\n"
        "with ticking(): time.sleep(2.6)"
    )
    assert re.search(r"\rWorking, 2 s .*\r +\r$", on_a_terminal(sys.executable, "-c", script))
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).stderr == b""


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs git's list of files")
def test_no_default_folder_is_one_that_git_keeps():
    for name in ("table1", "table2", "table3", "figures", "ulysses", "batch", "compare"):
        asked = ["git", "-C", ROOT, "check-ignore", "-q", f"reports/{name}/result.json"]
        assert subprocess.run(asked).returncode == 0, name


def test_wildcards_are_expanded_where_no_shell_has_done_it(write, wordfreq):
    for seed in (1, 2):
        write(f"books/{seed}.txt", invented_text(3000, seed))
    assert wordfreq("count", "books/*.txt").out == wordfreq("count", "books").out
    compared = wordfreq("compare", "books/?.txt", "moby-dick", "--json", "--no-report").json
    assert len(compared["texts"]) == 3
    write("books/[12].txt", "elm")
    assert wordfreq("count", "books/[12].txt").out == "word,count\nelm,1\n"


def test_on_windows_a_copy_that_keeps_its_date_is_noticed(write, monkeypatch):
    path, stat = write("a.txt", "elm elm ash"), Path.stat
    frozen = path.stat()
    monkeypatch.setattr(
        "wordfreq_bayes.features.common.many.run.sys", type("sys", (), {"platform": "win32"})
    )
    monkeypatch.setattr(Path, "stat", lambda p, **k: frozen if p == path else stat(p, **k))
    assert [wb.batch(path, out="out").reused for _ in range(2)] == [0, 1]
    write("a.txt", "elm oak ash")
    assert wb.batch(path, out="out").rows[0]["types"] == 3


def test_a_users_program_gets_the_whole_of_nltk():
    code = (
        "import wordfreq_bayes as wb; wb.count(text='elm'); import nltk;"
        "print(nltk.BigramAssocMeasures.fisher(2, (3, 4), 50))"
    )
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True)
    assert float(printed.stdout) > 0.9


@posix
def test_a_pattern_finds_each_file_once_and_no_pipe(write, wordfreq):
    write("g/a.txt", "elm"), write("g/sub/b.txt", "ash")
    os.mkfifo("g/pipe.txt")
    for pattern in ("g/**", "g/**/*", "g/**/*.txt"):
        ran = wordfreq("count", pattern)
        assert ran.out == "word,count\nash,1\nelm,1\n" and "is a pipe" in ran.err


@posix
def test_a_command_goes_on_ticking_once_its_sources_are_named(write):
    code = (
        "import time; from wordfreq_bayes import cli; from wordfreq_bayes.sources import read;"
        "usual = read.read; read.read = lambda *given: time.sleep(2.5) or usual(*given); cli.main()"
    )
    assert "Working, 2 s" in on_a_terminal(sys.executable, "-c", code, "count", write("a", "elm"))
