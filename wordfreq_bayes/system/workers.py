"""Worker processes that print no traceback at Ctrl-C and do not outlive their parent."""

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
from typing import TYPE_CHECKING, TypeVar

from ..errors import WordfreqError
from .files import STOPPING, interrupts_held

if TYPE_CHECKING:
    from concurrent.futures import Executor

Task = TypeVar("Task")
Result = TypeVar("Result")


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
