"""Worker processes that print no traceback at Ctrl-C and do not outlive their parent."""

import importlib
import mmap
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from .. import limits
from ..errors import WordfreqError
from .files import STOPPING, interrupts_held

if TYPE_CHECKING:
    from concurrent.futures import Executor

Task = TypeVar("Task")
Result = TypeVar("Result")

# The command owns its process. A user's program may have threads that a fork would break.
is_command, command_jobs = False, 2
LARGEST_FORK_BYTES = 300 * limits.MB  # a fork comes to copy every object that it looks at
_inherited: list[Callable[[], Any]] = []


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def within_limit(jobs: int) -> int:
    """Windows can wait on no more processes at once."""
    return min(jobs, 60) if sys.platform == "win32" else jobs


def start_worker(on_interrupt: signal.Handlers = signal.SIG_IGN) -> None:
    def leave_with(parent_id: int) -> None:
        # The process above this one may be a fork server, and on Windows its id outlives it.
        parent = multiprocessing.parent_process()
        if parent and parent.sentinel is not None:
            parent.join()
        else:  # joblib's workers on POSIX, which are the command's own children
            while os.getppid() == parent_id:
                time.sleep(0.5)
        os._exit(1)

    for number in STOPPING:
        if callable(signal.getsignal(number)):  # inherited, and for the parent's own tidying
            signal.signal(number, signal.SIG_DFL)
    signal.signal(signal.SIGINT, on_interrupt)
    threading.Thread(target=leave_with, args=(os.getppid(),), daemon=True).start()


@contextmanager
def worker_pool(jobs: int, start: str | None = None) -> Iterator["Executor"]:
    """The standard library's pool, not joblib's: where it can fork, it starts at once."""
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    # This pool cannot stop a task, so at Ctrl-C its workers end themselves, without a word.
    context = multiprocessing.get_context(start)
    pool = ProcessPoolExecutor(within_limit(jobs), context, start_worker, (signal.SIG_DFL,))
    try:
        with interrupts_held():  # one in the midst of a fork would leave the pool half made
            pool.submit(int)
        yield pool
    except BrokenProcessPool as error:
        raise WordfreqError(
            "A worker process died, perhaps for lack of memory. Try again with --jobs 1."
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def aside(work: Callable[[], Result]) -> Iterator[Callable[[], Result]]:
    """Yield a function for the result of ``work``, which a fork does meanwhile if one may."""
    if not _may_fork():
        yield work
        return
    _inherited[:] = [work]
    with worker_pool(1, "fork") as pool:
        yield pool.submit(_do_inherited).result


@contextmanager
def loading_aside(
    module: str, work: Callable[[Task], Result]
) -> Iterator[Callable[[Task], Result]]:
    """Yield ``work``, done if it may be by a fork that starts on its slow import now."""
    if not _may_fork():
        yield work
        return
    others = multiprocessing.active_children()
    with worker_pool(1, "fork") as pool:
        loading = pool.submit(_load, module)
        try:
            yield lambda task: pool.submit(work, task).result()
        finally:
            for worker in multiprocessing.active_children():
                if worker not in others and not loading.done():  # an error need not wait for it
                    worker.terminate()


def _may_fork() -> bool:
    if sys.platform != "linux" or not is_command or multiprocessing.parent_process():
        return False
    try:
        resident = int(Path("/proc/self/statm").read_text().split()[1]) * mmap.PAGESIZE
    except OSError:
        return False
    return resident < LARGEST_FORK_BYTES and min(command_jobs, available_cores()) > 1


def _do_inherited() -> Any:
    return _inherited.pop()()


def _load(module: str) -> None:
    importlib.import_module(module)


def map_in_order(
    work: Callable[[Task], Result], tasks: Sequence[Task], jobs: int
) -> Iterator[Result]:
    """Like ``map``, on ``jobs`` processes, with few results waiting in memory at a time."""
    if jobs == 1:
        yield from map(work, tasks)
        return
    waiting = iter(tasks)
    with worker_pool(min(jobs, len(tasks))) as pool:
        running = deque(pool.submit(work, task) for task in islice(waiting, 2 * jobs))
        while running:
            result = running.popleft().result()
            running.extend(pool.submit(work, task) for task in islice(waiting, 1))
            yield result
