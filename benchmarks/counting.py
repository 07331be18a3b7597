"""Counting 100 MB and 1 GB of the novels, repeated. Every time includes the start of Python."""

import sys
import tempfile
from pathlib import Path

from harness import (
    WORDFREQ,
    corpora_folder,
    missed,
    one_core,
    report,
    stories,
    time_command,
    watch_command,
)

from wordfreq_bayes.sources.words.tokenize import PATTERNS

# NLTK stops a call after five seconds, so the idiom is fed a megabyte at a time.
IDIOM = f"""
import sys
from nltk import FreqDist
from nltk.tokenize import RegexpTokenizer
tokenizer, counts = RegexpTokenizer({PATTERNS["words"]!r}), FreqDist()
with open(sys.argv[1], encoding="utf-8") as file:
    while lines := file.readlines(1_000_000):
        counts.update(tokenizer.tokenize("".join(lines).lower()))
"""
SHELL = """export LC_ALL=C; tr -cs "A-Za-z'" '\\n' < "$0" | tr A-Z a-z | sort | uniq -c"""


def write(path: Path, text: bytes, size: int) -> Path:
    with path.open("wb") as file:
        for _ in range(size // len(text)):
            file.write(text)
        file.write(text[: text.rfind(b" ", 0, size % len(text))])
    return path


def counting(path: Path, jobs: int) -> list[object]:
    return [*WORDFREQ, "count", path, "--jobs", jobs]


text = stories(corpora_folder(__doc__))
with tempfile.TemporaryDirectory() as folder:
    small = write(Path(folder, "small.txt"), text, 10**8)
    with one_core():
        idiom = time_command([sys.executable, "-c", IDIOM, small], 2)
        shell = time_command(["sh", "-c", SHELL, small], 1)
        one = time_command(counting(small, 1), 7)
    two = time_command(counting(small, 2), 7)
    detail = f"{one:.2f} s, {idiom:.1f} s; tr | sort | uniq -c, ASCII only: {shell:.1f} s"
    report("100 MB on one core against the NLTK idiom", idiom / one, detail, 5)
    report("two cores against one", one / two, f"{two:.2f} s, {one:.2f} s")

    for name, content in (
        ("1 GB", text),
        ("1 GB on one line", text.translate(None, b"\r").replace(b"\n", b" ")),
    ):
        run = watch_command(counting(write(Path(folder, "large.txt"), content, 10**9), 2))
        report(
            f"time for {name} against 100 MB", run.seconds / two, f"{run.seconds:.1f} s", most=11
        )
        report(f"memory in MB for {name}", run.megabytes, "all processes", most=500)
    one, two = (time_command(counting(Path(folder, "large.txt"), jobs), 2) for jobs in (1, 2))
    report("two cores against one, at 1 GB", one / two, f"{two:.1f} s, {one:.1f} s")
sys.exit(bool(missed))
