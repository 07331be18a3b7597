"""Workers, whatever folder, script, start method or thread they are started from."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from tests.support import invented_text, wait_until
from wordfreq_bayes.system import workers
from wordfreq_bayes.system.workers import Pool, WorkerDiedError, map_in_order

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and all start methods")


@posix
@pytest.mark.parametrize("method", ["fork", "forkserver", "spawn"])
def test_a_script_without_a_guard_runs_once_and_imports_nothing_from_the_folder(write, method):
    for seed in (1, 2):
        write(f"texts/{seed}.txt", invented_text(500, seed))
    for name in ("tokenize", "signal", "json", "numpy"):
        write(f"{name}.py", "open('imported', 'w').close()")
    script = write(
        "elsewhere/script.py",
        f"import multiprocessing; multiprocessing.set_start_method({method!r})\n"
        "import wordfreq_bayes as wb\n"
        "print('started')\n"
        "print(wb.batch('texts', jobs=2).ok)\n",
    )
    ran = subprocess.run([sys.executable, "-W", "error", script], capture_output=True, text=True)
    assert (ran.stdout, ran.stderr) == ("started\n2\n", "")
    assert not Path("imported").exists()


def test_pools_start_in_several_threads_and_leave_the_environment_alone():
    def squares(numbers):
        return list(map_in_order(lambda number: number**2, numbers, 2))

    before = dict(os.environ)
    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(squares, [range(9), [5]])) == [[n**2 for n in range(9)], [25]]
    assert dict(os.environ) == before


def test_a_pool_whose_worker_died_says_so_and_serves_again():
    with Pool(1) as pool:
        with pytest.raises(WorkerDiedError, match="--jobs 1"):
            list(pool.map(os._exit, [1]))
        assert list(pool.map(abs, [-1])) == [1]


@posix
def test_workers_do_not_outlive_a_killed_command():
    script = (
        "import time; from wordfreq_bayes.system.workers import map_in_order\n"
        "for _ in map_in_order(time.sleep, [0, 99, 99], 2): print(flush=True)"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as command:
        command.stdout.readline()
        family = psutil.Process(command.pid).children(recursive=True)
        command.kill()

    def is_gone(process):
        with suppress(psutil.NoSuchProcess):
            return process.status() == psutil.STATUS_ZOMBIE
        return True

    assert len(family) >= 2
    wait_until(lambda: all(map(is_gone, family)), 20)


def test_windows_gets_no_more_workers_than_it_allows(monkeypatch):
    assert Pool(128).jobs == 128 or sys.platform == "win32"
    monkeypatch.setattr(workers, "sys", type("sys", (), {"platform": "win32"}))
    assert Pool(128).jobs == 60


def test_a_long_task_keeps_no_other_waiting(tmp_path):
    def work(place):
        """The first ends only once the last has begun."""
        (tmp_path / str(place)).touch()
        if place == 0:
            wait_until((tmp_path / "11").exists, 60)
        return -place

    with Pool(2) as pool:
        assert dict(pool.as_finished(work, range(12))) == {place: -place for place in range(12)}
