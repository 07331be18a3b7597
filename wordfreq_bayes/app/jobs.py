"""Work that goes on while pages are served. It can be followed and cancelled, and is kept."""

import os
import threading
import time
import traceback
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from ..errors import WordfreqError, explained
from ..system.progress import Cancelled, Follower, follower

Result = TypeVar("Result")


class Job(Generic[Result]):
    """It starts at once. Unless it is cancelled, it ends with a ``result`` or an ``error``."""

    def __init__(self, work: Callable[[], Result]) -> None:
        self.follower = Follower()
        self.result: Result | None = None
        self.error: str | None = None
        self.was_shown = False
        self._started = time.monotonic()
        self._thread = threading.Thread(target=self._run, args=[work], daemon=True)
        self._thread.start()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def ends_within(self, seconds: float) -> bool:
        self._thread.join(seconds)
        return not self._thread.is_alive()

    def awaited(self) -> Result | None:
        self._thread.join()
        return self.result

    def cancel(self) -> None:
        self.follower.is_cancelled = True

    def _run(self, work: Callable[[], Result]) -> None:
        follower.set(self.follower)
        try:
            self.result = work()
        except Cancelled:
            pass
        except Exception as error:
            if os.environ.get("WORDFREQ_DEBUG") and not isinstance(error, WordfreqError):
                traceback.print_exc()
            self.error = explained(error)


class Jobs(Generic[Result]):
    """A job for each question. Of those that have ended, the ``kept`` that were last used stay."""

    def __init__(self, kept: int) -> None:
        self._kept = kept
        self._jobs: dict[Hashable, Job[Result]] = {}
        self._lock = threading.Lock()

    def job_for(self, question: Hashable, work: Callable[[], Result]) -> Job[Result]:
        with self._lock:
            job = self._jobs.pop(question, None)
            if job and job.error and job.was_shown:  # its cause may have been mended since
                job = None
            ended = [old for old, its in self._jobs.items() if its.ends_within(0)]
            for old in ended[: max(len(ended) + 1 - self._kept, 0)]:
                del self._jobs[old]
            self._jobs[question] = job or Job(work)
            return self._jobs[question]

    def running(self, question: Hashable) -> Job[Result] | None:
        job = self._jobs.get(question)
        return job if job and not job.ends_within(0) else None

    def cancel(self, question: Hashable) -> None:
        with self._lock:
            if job := self.running(question):
                job.cancel()
                del self._jobs[question]

    def cancel_all(self, patience: float) -> None:
        """Each gets so many seconds to remove its temporary files."""
        with self._lock:
            for job in self._jobs.values():
                job.cancel()
            for job in self._jobs.values():
                job.ends_within(patience)
