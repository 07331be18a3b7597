import contextlib
import csv
import json
import os
import sqlite3
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import pytest

from tests.support import COMMAND, NOVELS, SHORT_RUN, book, free_port, invented_text, wait_until
from wordfreq_bayes import analyze, batch, compare
from wordfreq_bayes.features.batch.rows import Fitting
from wordfreq_bayes.features.common.many import job, runners, state
from wordfreq_bayes.features.common.many.items import Item
from wordfreq_bayes.features.common.many.job import Outcome, Row
from wordfreq_bayes.settings import Settings
from wordfreq_bayes.system.workers import Pool

pytestmark = pytest.mark.usefixtures("unrendered")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")
MANY = 400


def summary(folder="reports/batch"):
    with Path(folder, "summary.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def rows_kept(folder):
    with (
        contextlib.suppress(sqlite3.Error),
        contextlib.closing(
            sqlite3.connect(f"file:{folder}/{state.FILE}?mode=rw", uri=True)
        ) as database,
    ):
        return database.execute("SELECT count(*) FROM rows").fetchone()[0]
    return 0


@pytest.fixture
def few(write):
    return [
        write(f"texts/{name}.txt", invented_text(400 * size, size))
        for size, name in enumerate("abc", 1)
    ]


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    """A folder of many texts, one of them bad, and the table of an undisturbed run on one core."""
    folder, out = tmp_path_factory.mktemp("library"), tmp_path_factory.mktemp("undisturbed")
    text = invented_text(100_000)
    for number in range(MANY):
        (folder / f"{number}.txt").write_text(text[200 * number :][: 9000 + 10 * number])
    (folder / "0.txt").write_text("")
    assert (
        subprocess.run(
            [*COMMAND, "batch", folder, "--jobs", "1", "--out", out], check=False
        ).returncode
        == 3
    )
    return folder, summary(out)


def test_the_five_novels_get_pages_and_an_equal_length_column(wordfreq, tmp_path):
    printed = wordfreq("batch", "--no-checks", "--jobs", 1, *SHORT_RUN)
    rows = summary()
    assert (printed.code, [row["name"] for row in rows]) == (0, NOVELS)
    assert list(rows[0])[:8] == [
        "name",
        "status",
        "tokens",
        "types",
        "mean",
        "lower",
        "upper",
        "mle",
    ]
    assert [round(float(rows[1][key]), 2) for key in ("mean", "equal_mean")] == [0.67, 0.76]
    assert "partly rank them by length" in " ".join(printed.out.split())
    folder = tmp_path / "reports/batch"
    for row in rows:
        assert f'href="{row["page"]}"' in (folder / "index.html").read_text("utf-8")
        assert (folder / row["page"]).is_file()
    assert all((folder / name).is_file() for name in ("summary.md", "summary.tex", "intervals.png"))


def test_one_bad_file_does_not_stop_the_rest(wordfreq, few, write):
    write("texts/bad.jpg", b"\xff\xd8\xff")
    printed = wordfreq("batch", "texts", "missing.txt", "--parquet", "--json", "--jobs", 1)
    rows = summary()
    assert (printed.code, printed.json["failed"]) == (3, 2)
    assert [row["status"] for row in rows] == ["ok", "ok", "failed", "ok", "failed"]
    assert "JPEG" in rows[2]["reason"]
    assert (rows[0]["tokens"], float(rows[0]["mean"])) == (
        "400",
        pytest.approx(analyze(few[0]).exact.mean),
    )
    assert pd.read_parquet("reports/batch/summary.parquet")["tokens"].sum() == 2400
    assert not Path("reports/batch/a").exists()


def test_patterns_lists_and_names_that_clash(wordfreq, few, write):
    write("other/a.txt", "elm ash elm")
    write("other/list", "# mine\r\na.txt\r\n\r\ntexts/c.txt\r\n")
    assert wordfreq("batch", "**/[ab].txt", few[1], "--list", "other/list", "--jobs", 1).code == 0
    assert [row["name"] for row in summary()] == ["other/a.txt", "texts/a.txt", "b", "c"]


def test_only_what_has_changed_is_run_again(wordfreq, few):
    def reused(*arguments):
        return wordfreq("batch", "texts", "--json", "--jobs", 1, *arguments).json["reused"]

    assert [reused(), reused()] == [0, 3]
    before, status = summary(), few[0].stat()
    few[0].write_text(few[0].read_text().replace("e", "a"))
    os.utime(few[0], ns=(status.st_atime_ns, status.st_mtime_ns))
    assert reused() == 2
    assert summary()[0]["types"] != before[0]["types"]
    assert [reused("--min-count", 2), reused("--stem", "english"), reused("--prior-rate", 1)] == [
        0,
        0,
        0,
    ]


@pytest.mark.parametrize("task", [batch, compare])
@pytest.mark.parametrize("tokens", [None, 300])
@pytest.mark.parametrize("tables", [0, 3], ids=["windows", "thinning"])
def test_no_text_is_read_twice(few, write, monkeypatch, task, tokens, tables):
    for number in range(tables):
        write(f"texts/list{number}.csv", "word,count\nelm,500\nash,2\noak,1\nyew,1\n")
    monkeypatch.setattr("wordfreq_bayes.limits.LISTED_ITEMS", 2000)  # and so few subsamples
    reads = []
    read = job.read
    monkeypatch.setattr(job, "read", lambda *given: reads.append(given[0][0].name) or read(*given))
    result = task("texts", tokens=tokens).to_dict()
    assert sorted(reads) == sorted(path.stem for path in Path("texts").iterdir())
    assert result.get("equal_method", result.get("method")) == ("thinning" if tables else "windows")
    assert result.get("equal_tokens", result.get("tokens")) == (tokens or 400)


def test_a_row_is_the_same_whether_or_not_the_whole_order_was_read(few, monkeypatch):
    monkeypatch.setattr("wordfreq_bayes.features.batch.rows.ORDER_TOKENS", 500)
    alone = batch(few[2]).rows[0]
    among_others = batch(few).rows[2]
    assert among_others["equal_mean"] and alone.items() <= among_others.items()
    assert alone["mattr"] is None


def test_with_no_room_for_the_second_pass_the_texts_are_read_again(few, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    expected = batch(few).rows
    monkeypatch.setattr(Path, "write_bytes", full)
    assert batch(few).rows == expected


def test_a_state_of_format_1_opens_and_a_later_one_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(state, "METHOD", 1)
    row = {
        "source": "a",
        "status": "ok",
        "tokens": 3,
        "types": 2,
        "mean": 1.5,
        "warnings": [],
        "spectrum": [],
    }
    with contextlib.closing(sqlite3.connect(state.FILE)) as database:
        database.executescript(
            "CREATE TABLE rows (source BLOB PRIMARY KEY, fingerprint TEXT, row TEXT); PRAGMA "
            "user_version = 1"
        )
        with database:
            database.execute("INSERT INTO rows VALUES (?, 'mark', ?)", (b"a", json.dumps(row)))
        with state.open_state(tmp_path) as opened:
            assert opened.finished("rows", {"a": "mark"}) == {
                "a": Row(row.pop("source"), row, version="0.1.0", method=1)
            }
        database.execute("PRAGMA user_version = 3")
    with pytest.raises(Exception, match="newer wordfreq"), state.open_state(tmp_path):
        pass


def test_books_are_fetched_at_the_mirrors_pace_until_it_refuses(wordfreq, mirror, monkeypatch):
    monkeypatch.setenv("WORDFREQ_MIRROR_WAIT", "0.3")
    for number, reply in enumerate(
        [book("elm elm ash"), "<html>", book("oak oak"), (403, {}, "")], 1
    ):
        mirror.serve(f"/cache/epub/{number}/pg{number}.txt", reply)
    assert wordfreq("batch", "pg:1-5", "--jobs", 2).code == 3
    assert [row["status"] for row in summary()] == ["ok", "failed", "ok", "failed", "failed"]
    assert "Not tried" in summary()[4]["reason"]
    assert len(mirror.paths) == 4
    assert np.diff(mirror.times).sum() > 0.8


def test_a_selection_from_the_catalogue(wordfreq, mirror):
    rows = "1,Text,Oak,Woods,en\n2,Text,Eiche,Woods,de\n3,Text,Sea,Waters,en\n"
    mirror.serve("/cache/epub/feeds/pg_catalog.csv", f"Text#,Type,Title,Authors,Language\n{rows}")
    mirror.serve("/cache/epub/1/pg1.txt", book("elm elm ash"))
    assert wordfreq("batch", "--author", "woods", "--language", "en").code == 0
    assert [(row["source"], row["title"]) for row in summary()] == [("pg:1", "Oak")]


@posix_only
def test_a_batch_that_is_killed_twice_resumes_to_the_same_table(library, wordfreq):
    folder, expected = library
    for least in (1, MANY // 3):
        command = psutil.Popen(
            [*COMMAND, "batch", folder, "--jobs", "2", "--out", "out"], stderr=subprocess.DEVNULL
        )
        wait_until(lambda least=least: rows_kept("out") >= least)
        workers = command.children()
        command.kill()
        command.wait()
        wait_until(lambda workers=workers: not any(map(is_alive, workers)))
    kept = rows_kept("out")
    assert kept < MANY - 1
    assert wordfreq("batch", folder, "--jobs", 3, "--out", "out", "--json").json["reused"] == kept
    assert summary("out") == expected


def is_alive(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


@posix_only
def test_a_full_disk_is_an_error_that_loses_nothing(library, wordfreq):
    import resource

    folder, expected = library
    wordfreq("batch", folder / "1.txt", "--out", "out")
    before = summary("out")
    ended = subprocess.run(
        [*COMMAND, "batch", folder, "--jobs", "2", "--out", "out"],
        capture_output=True,
        text=True,
        check=False,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)),
    )
    assert (ended.returncode, ended.stderr.count("\n")) == (1, 1), ended.stderr
    assert "make room" in ended.stderr
    assert summary("out") == before
    assert wordfreq("batch", folder, "--jobs", 1, "--out", "out", "--json").json["reused"] > 1
    assert summary("out") == expected


def test_two_batches_do_not_share_a_folder(wordfreq, few, tmp_path):
    with state.open_state(tmp_path / "out"):
        assert wordfreq("batch", "texts", "--out", "out").failed_with(1, "Another batch is running")


def test_a_file_that_kills_its_worker_fails_alone():
    def work(tasks):
        if "3" in [task.key for task in tasks]:
            os._exit(1)
        return [Outcome("rows", Row(task.key, {"tokens": 1})) for task in tasks]

    waiting = [
        (Item(None, str(number), ""), [Fitting(Settings(), None, 100)]) for number in range(12)
    ]
    chunks = [waiting[start : start + 2] for start in range(0, 12, 2)]
    with Pool(2) as pool:
        rows = [row for outcomes in runners.on_cores(work, chunks, pool) for _, row in outcomes]
    assert sorted((int(row.source), bool(row.found)) for row in rows) == [
        (n, n != 3) for n in range(12)
    ]


@posix_only
def test_a_dask_cluster_that_loses_a_worker_gives_the_same_table(library):
    from distributed import Client

    folder, expected = library
    port = free_port()
    address = f"tcp://127.0.0.1:{port}"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with contextlib.ExitStack() as stack:

        def start(*arguments):
            process = stack.enter_context(subprocess.Popen(arguments, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        dask = sys.executable, "-m", "dask"
        start(*dask, "scheduler", "--port", str(port), *local)
        workers = [
            start(*dask, "worker", address, "--nthreads", "1", "--no-nanny", *local)
            for _ in range(2)
        ]
        with Client(address, timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
        command = start(*COMMAND, "batch", folder, "--scheduler", address, "--out", "out")
        wait_until(lambda: rows_kept("out") > 0)
        workers[0].kill()
        assert rows_kept("out") < MANY - 1
        assert command.wait(timeout=180) == 3
        some = [folder / f"{number}.txt" for number in (1, 2, 3)]
        assert (
            compare(some, scheduler=address, tokens=100)
            .to_frame()
            .equals(compare(some, tokens=100).to_frame())
        )
    assert summary("out") == expected


def test_a_scheduler_that_is_not_there(wordfreq, few, monkeypatch):
    monkeypatch.setattr(runners, "CLUSTER_WAIT", 1)
    printed = wordfreq("batch", "texts", "--scheduler", f"tcp://127.0.0.1:{free_port()}")
    assert printed.failed_with(1, "No Dask scheduler answers")


@pytest.mark.usefixtures("few")
def test_a_row_keeps_its_version_until_its_method_changes(wordfreq, monkeypatch):
    def run():
        result = wordfreq("batch", "texts", "--json", "--jobs", 1).json
        return result["reused"], {row["version"] for row in result["rows"]}

    monkeypatch.setattr(job, "__version__", "1.0")
    assert run() == (0, {"1.0"})
    monkeypatch.setattr(job, "__version__", "2.0")
    assert run() == (3, {"1.0"})
    for module in (job, state):
        monkeypatch.setattr(module, "METHOD", module.METHOD + 1)
    assert run() == (0, {"2.0"})
    assert list(summary()[0])[-1] == "version"
