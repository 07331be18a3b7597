"""The one pool of worker processes.

Its workers are loky's: fresh interpreters, whatever start method the program has chosen, which do
not run the user's script again. They print no traceback at Ctrl-C and do not outlive their parent.
"""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import TYPE_CHECKING, Any, Self, TypeVar

from ..errors import WordfreqError
from .files import interrupts_held

if TYPE_CHECKING:
    from concurrent.futures import Future

Task = TypeVar("Task")
Result = TypeVar("Result")

MOST_ON_WINDOWS = 60  # it can wait on no more processes at once
TASKS_AHEAD = 2  # for each worker
# A new Python would look in the current folder first, and run any tokenize.py that lies there.
_SAFE_PATH = "PYTHONSAFEPATH"
_ENVIRONMENT = {_SAFE_PATH: "1", "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
_starting = threading.Lock()


class WorkerDiedError(WordfreqError):
    """The tasks that were under way are lost. The pool can be used again."""


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Pool:
    """Up to ``jobs`` workers, which start with the first task and end with the block."""

    def __init__(self, jobs: int) -> None:
        self.jobs = min(jobs, MOST_ON_WINDOWS) if sys.platform == "win32" else jobs
        self._executor: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error_type: type | None, *_: object) -> None:
        self._stop(at_once=error_type is not None)

    def map(self, work: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[Result]:
        """Like ``map``. The first tasks start at once, and few results wait in memory."""
        waiting = iter(tasks)
        with self._watching():
            first = islice(waiting, TASKS_AHEAD * self.jobs)
            running = deque(self._submit(work, task) for task in first)

        def results() -> Iterator[Result]:
            with self._watching():
                while running:
                    result = running.popleft().result()
                    running.extend(self._submit(work, task) for task in islice(waiting, 1))
                    yield result

        return results()

    def as_finished(
        self, work: Callable[[Task], Result], tasks: Iterable[Task]
    ) -> Iterator[tuple[int, Result]]:
        """Each result with its task's place. A long task keeps no other waiting."""
        from concurrent.futures import FIRST_COMPLETED, wait

        waiting = enumerate(tasks)
        running: dict[Future[Result], int] = {}
        with self._watching():
            while True:
                for place, task in islice(waiting, TASKS_AHEAD * self.jobs - len(running)):
                    running[self._submit(work, task)] = place
                if not running:
                    return
                finished, _ = wait(running, return_when=FIRST_COMPLETED)
                for future in finished:
                    yield running.pop(future), future.result()

    def _submit(self, work: Callable[[Task], Result], task: Task) -> "Future[Result]":
        if self._executor is None:
            from loky import ProcessPoolExecutor

            with interrupts_held(), _safe_path():
                self._executor = ProcessPoolExecutor(
                    self.jobs, initializer=_start_worker, initargs=[os.getpid()], env=_ENVIRONMENT
                )
                return self._executor.submit(work, task)
        return self._executor.submit(work, task)

    @contextmanager
    def _watching(self) -> Iterator[None]:
        from concurrent.futures import BrokenExecutor

        try:
            yield
        except BrokenExecutor as error:
            self._stop(at_once=True)
            raise WorkerDiedError(
                "A worker process died, perhaps for lack of memory. Try again with --jobs 1."
            ) from error

    def _stop(self, at_once: bool) -> None:
        if self._executor:
            self._executor.shutdown(kill_workers=at_once)
            self._executor = None


def map_in_order(
    work: Callable[[Task], Result], tasks: Iterable[Task], jobs: int
) -> Iterator[Result]:
    """Like ``map``, on a pool of its own; for one job, in this process."""
    if jobs == 1:
        yield from map(work, tasks)
        return
    with Pool(jobs) as pool:
        yield from pool.map(work, tasks)


@contextmanager
def _safe_path() -> Iterator[None]:
    """For the processes that track the pool's locks. Only the environment can reach those."""
    with _starting:
        if os.environ.get(_SAFE_PATH):
            yield
            return
        os.environ[_SAFE_PATH] = "1"
        try:
            yield
        finally:
            del os.environ[_SAFE_PATH]


def _start_worker(parent_id: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_leave_with_parent, args=[parent_id], daemon=True).start()


def _leave_with_parent(parent_id: int) -> None:
    parent = multiprocessing.parent_process()
    if parent and parent.sentinel is not None:  # on Windows, where a parent's id outlives it
        parent.join()
    else:
        while os.getppid() == parent_id:
            time.sleep(0.5)
    os._exit(1)
