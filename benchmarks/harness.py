"""Timing, memory and reporting for the benchmarks. Each target is a ratio within one run."""

import argparse
import contextlib
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import psutil

from wordfreq_bayes.sources.options import Access
from wordfreq_bayes.sources.remote.novels import edition_text, editions
from wordfreq_bayes.stats.diagnostics import ChainSummary, summarise

WORDFREQ = [sys.executable, "-m", "wordfreq_bayes"]
missed: list[str] = []


class Run(NamedTuple):
    seconds: float
    megabytes: float  # the peak, summed over the process and its workers


def corpora_folder(description: str | None) -> Path:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--corpora", help="the folder that holds, or is to hold, the five novels")
    access = Access(corpora=parser.parse_args().corpora)
    for edition in editions().values():
        content, note = edition_text(edition, access)
        if content is None:
            sys.exit(f"{note}. The benchmarks need the texts: name their folder with --corpora.")
    return access.corpora


def stories(folder: Path) -> bytes:
    """The five novels end to end, without boilerplate."""
    parts = []
    for edition in editions().values():
        first, last = edition.story_lines
        parts += (folder / edition.file).read_bytes().splitlines(keepends=True)[first - 1 : last]
    return b"".join(parts)


def best_of(repeats: int, work: Callable[[], Any]) -> tuple[float, Any]:
    """The shortest time, which noise disturbs least, and the last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def time_command(command: Sequence[Any], repeats: int = 3) -> float:
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    return best_of(repeats, lambda: subprocess.run([*map(str, command)], check=True, **quiet))[0]


def watch_command(command: Sequence[Any]) -> Run:
    """Run once and sample the memory, which takes a little time of its own."""
    start = time.perf_counter()
    peak = 0
    process = psutil.Popen(
        [*map(str, command)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.03)
    if process.returncode:
        sys.exit(f"{command} failed.")
    return Run(time.perf_counter() - start, peak / 1e6)


@contextlib.contextmanager
def one_core() -> Iterator[None]:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def shared_folder(description: str | None) -> Path:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--shared", type=Path, default="../shared", help="the real files")
    return parser.parse_args().shared


def nutpie_run(build: Callable[[Any], object], **sampling: int) -> tuple[float, Any] | None:
    """Nutpie's seconds, compile time apart, and its posterior; None if it is not installed."""
    if not find_spec("nutpie"):
        print("nutpie is not installed, so its comparison is skipped.")
        return None
    import nutpie
    import pymc

    with pymc.Model() as model:
        build(pymc)
    compiled = nutpie.compile_pymc_model(model)
    nutpie.sample(compiled, draws=2, tune=2, chains=1, progress_bar=False)
    seconds, trace = best_of(
        2 if sampling["draws"] > 1000 else 1,
        lambda: nutpie.sample(compiled, seed=1, progress_bar=False, **sampling),
    )
    return seconds, trace.posterior


def summaries(draws: Any) -> list[ChainSummary]:
    return [summarise(each) for each in np.moveaxis(np.atleast_3d(draws.to_numpy()), -1, 0)]


def nutpie_rate(build: Callable[[Any], object], name: str, **sampling: int) -> float | None:
    """Effective draws a second."""
    run = nutpie_run(build, **sampling)
    if run is None:
        return None
    seconds, posterior = run
    return min(summary.ess for summary in summaries(posterior[name])) / seconds


def report(what: str, value: float, detail: str, least: float = 0, most: float = 0) -> None:
    met = (not least or value >= least) and (not most or value <= most)
    limits = {"at least": least, "at most": most}
    target = ", ".join(f"{word} {limit:g}" for word, limit in limits.items() if limit)
    target = target or "no target"
    print(f"{'met   ' if met else 'MISSED'} {what}: {value:,.2f} ({target}); {detail}", flush=True)
    if not met:
        missed.append(what)
