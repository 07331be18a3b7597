"""Progress: for whoever follows the work, or on a terminal once the work has taken a while."""

import multiprocessing
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass

BAR_DELAY = 0.7
TICKING_DELAY = 1.5


def _is_watched() -> bool:
    in_worker = multiprocessing.parent_process() is not None
    return not in_worker and bool(sys.stderr and sys.stderr.isatty())


class _Ticker(threading.Thread):
    """Counts the seconds on the terminal while no bar is in sight."""

    def __init__(self) -> None:
        super().__init__(daemon=True)
        self.bars_in_sight: set[int] = set()
        self._done = threading.Event()

    def run(self) -> None:
        start = time.monotonic()
        line = b""
        with suppress(OSError):
            while not self._done.wait(0.25):
                seconds = time.monotonic() - start
                if seconds > TICKING_DELAY and not self.bars_in_sight:
                    line = b"\rWorking, %d s " % seconds
                    os.write(2, line)
            if line:
                os.write(2, b"\r" + b" " * len(line) + b"\r")

    def stop(self) -> None:
        self._done.set()
        self.join()


_ticker: ContextVar[_Ticker | None] = ContextVar("ticker", default=None)


class Cancelled(BaseException):
    """No `Exception`, so that nothing that carries on after a fault carries on after this."""


@dataclass
class Follower:
    """It learns how far some work has come, and can stop that at its next step."""

    label: str = ""
    done: float = 0
    total: float | None = None
    is_cancelled: bool = False

    def advance(self, units: int) -> None:
        if self.is_cancelled:
            raise Cancelled
        self.done += units

    @contextmanager
    def stage(self, label: str, total: float | None) -> Iterator[Callable[[int], object]]:
        """Of stages within one another, only the outermost is told."""
        self.advance(0)
        if self.label:
            yield lambda _: self.advance(0)
            return
        self.label = label
        self.done = 0
        self.total = total
        try:
            yield self.advance
        finally:
            self.label = ""


follower: ContextVar[Follower | None] = ContextVar("follower", default=None)


@contextmanager
def progress(label: str, total: float | None, unit: str = "") -> Iterator[Callable[[int], object]]:
    """Yield a function that advances the bar by so many units."""
    if following := follower.get():
        with following.stage(label, total) as step:
            yield step
        return
    if not _is_watched():
        yield lambda _: None
        return
    from tqdm import tqdm

    ticker = _ticker.get()
    bars_in_sight = ticker.bars_in_sight if ticker else set()
    bar = tqdm(
        desc=label, total=total, unit=unit, unit_scale=unit == "B", delay=BAR_DELAY, leave=False
    )

    def advance(units: int) -> None:
        was_drawn = bar.update(units)
        if was_drawn:
            bars_in_sight.add(id(bar))

    try:
        yield advance
    finally:
        bar.close()
        bars_in_sight.discard(id(bar))


@contextmanager
def ticking() -> Iterator[None]:
    """Count the seconds wherever no bar is in sight, until `stop_ticking` or the block's end."""
    if not _is_watched():
        yield
        return
    ticker = _Ticker()
    ticker.start()
    token = _ticker.set(ticker)
    try:
        yield
    finally:
        ticker.stop()
        _ticker.reset(token)


def stop_ticking() -> None:
    if ticker := _ticker.get():
        ticker.stop()
