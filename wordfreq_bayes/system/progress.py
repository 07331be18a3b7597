"""Progress: on standard error, only on a terminal, and only once work has taken a while."""

import multiprocessing
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

BAR_DELAY, TICKING_DELAY = 0.7, 1.5

_bars: list[float] = []  # when each open one was last drawn
_stop_tickers: list[Callable[[], None]] = []


def _is_watched() -> bool:
    in_worker = multiprocessing.parent_process() is not None
    return not in_worker and bool(sys.stderr and sys.stderr.isatty())


@contextmanager
def progress(label: str, total: float | None, unit: str = "") -> Iterator[Callable[[int], object]]:
    """Yield a function that advances the bar by so many units."""
    if not _is_watched():
        yield lambda _: None
        return

    from tqdm import tqdm

    def advance(units: int) -> None:
        if bar.update(units):
            _bars[-1] = time.monotonic()

    _bars.append(0)
    try:
        with tqdm(
            desc=label, total=total, unit=unit, unit_scale=unit == "B", delay=BAR_DELAY, leave=False
        ) as bar:
            yield advance
    finally:
        _bars.pop()


@contextmanager
def ticking() -> Iterator[None]:
    """Count the seconds wherever no bar is in sight, until `stop_ticking` or the block's end."""
    done, start = threading.Event(), time.monotonic()

    def tick() -> None:
        # Not through sys.stderr, whose lock a worker could inherit while it is held.
        line = b""
        with suppress(OSError):
            while not done.wait(0.25):
                if (seconds := time.monotonic() - start) > TICKING_DELAY and not any(_bars):
                    os.write(2, line := b"\rWorking, %d s " % seconds)
            os.write(2, (b"\r" + b" " * len(line) + b"\r") * bool(line))

    if _is_watched():
        (ticker := threading.Thread(target=tick, daemon=True)).start()
        _stop_tickers.extend([ticker.join, done.set])
    try:
        yield
    finally:
        stop_ticking()


def stop_ticking() -> None:
    while _stop_tickers:
        _stop_tickers.pop()()
