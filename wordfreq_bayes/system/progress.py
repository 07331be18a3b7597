"""Progress bars: on standard error, only on a terminal, and only once work has taken a while."""

import multiprocessing
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress(label: str, total: float | None, unit: str = "") -> Iterator[Callable[[int], object]]:
    """Yield a function that advances the bar by so many units."""
    in_worker = multiprocessing.parent_process() is not None
    if in_worker or not (sys.stderr and sys.stderr.isatty()):
        yield lambda _: None
        return

    from tqdm import tqdm

    with tqdm(
        desc=label, total=total, unit=unit, unit_scale=unit == "B", delay=0.7, leave=False
    ) as bar:
        yield bar.update
