"""A table with thousands of short texts: `compare` and `batch --each document`."""

import lzma
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from harness import WORDFREQ, best_of, missed, report, shared_folder, time_command, watch_command

WORDS_A_ROW = 75
SOME = 5_000
MANY = 100_000

novels = sorted((shared_folder(__doc__) / "eltec/eng").iterdir())
rng = np.random.default_rng(1)


def table_of(rows: int) -> pd.DataFrame:
    """Passages of the novels, each with its book, and a label that means nothing."""
    records = []
    for path in novels:
        words = lzma.decompress(path.read_bytes()).decode().split()
        for start in rng.integers(len(words) - WORDS_A_ROW, size=rows // len(novels) + 1):
            records.append((path.name, " ".join(words[start : start + WORDS_A_ROW])))
    table = pd.DataFrame(records[:rows], columns=["book", "text"])
    return table.assign(label=rng.choice([*"abc"], rows)).rename_axis("id")


with tempfile.TemporaryDirectory() as scratch:

    def afresh(*command: object) -> list[object]:
        return [*WORDFREQ, *command, "--out", tempfile.mkdtemp(dir=scratch)]

    def seconds_for(*command: object) -> float:
        return best_of(3, lambda: time_command(afresh(*command), 1))[0]

    some = Path(scratch, "some.csv")
    many = Path(scratch, "many.csv")
    table_of(SOME).to_csv(some)
    table_of(MANY).to_csv(many)

    analyze = seconds_for("analyze", some)
    for command, *flags in (("compare", "--by", "label"), ("batch", "--each", "document")):
        ours = seconds_for(command, some, *flags)
        detail = f"{ours:.1f} s, {analyze:.1f} s"
        report(f"{command} of {SOME:,} rows against analyze", ours / analyze, detail, most=3)
        run = watch_command(afresh(command, many, *flags))
        report(f"{MANY:,} rows against those", run.seconds / ours, f"{run.seconds:.1f} s", most=25)
        report("their memory in MB", run.megabytes, "peak", most=1000)
sys.exit(bool(missed))
