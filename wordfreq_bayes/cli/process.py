"""What the command sets up for its whole process: its streams and its signals."""

import gc
import io
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from ..system.files import STOPPING


class Stopped(KeyboardInterrupt):
    """A signal, raised so that temporary files and workers are removed on the way out."""


@contextmanager
def whole_process() -> Iterator[None]:
    # Our matrices are small and the cores go to workers, so threads in BLAS would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    _prepare_streams()
    for number in STOPPING:
        if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, _stop)
    yield
    for number in STOPPING:
        if signal.getsignal(number) is _stop:  # the work is done, and only tidying is left
            signal.signal(number, signal.SIG_IGN)
    gc.freeze()  # or Python would sweep all of SciPy and NLTK for garbage on its way out
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:  # it has been reported, but Python would try again and complain
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _prepare_streams() -> None:
    if sys.stderr is None:
        sys.stderr = open(os.devnull, "w")  # noqa: PTH123, SIM115
    if sys.stdout and isinstance(sys.stdout.buffer, io.RawIOBase):
        # Unbuffered, Python takes a write that a full disk cut short for a whole one.
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(sys.stdout.buffer))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")


def _stop(number: int, _: FrameType | None) -> None:
    signal.signal(number, signal.SIG_DFL)
    raise Stopped(128 + number)
