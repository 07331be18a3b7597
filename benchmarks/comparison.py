"""Comparisons on the novels of ELTeC: how long they take."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

import pandas as pd
from harness import WORDFREQ, best_of, missed, report, time_command, watch_command

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("eltec", type=Path, help="the folder with eng/ and its metadata")
eltec = parser.parse_args().eltec
metadata = eltec / "eng-metadata.tsv"
FORMULA = "~ `time-slot` + (1 | `author-name`)"

with tempfile.TemporaryDirectory() as scratch:

    def afresh(*command: object) -> list[object]:
        return [*WORDFREQ, *command, "--out", tempfile.mkdtemp(dir=scratch)]

    asked = ["--by", "time-slot", "--formula", FORMULA]
    batch, _ = best_of(3, lambda: time_command(afresh("batch", eltec / "eng"), 1))
    command = "compare", eltec / "eng", "--metadata", metadata, *asked
    ours, _ = best_of(3, lambda: time_command(afresh(*command), 1))
    report(
        "99 novels in groups against batch", ours / batch, f"{ours:.1f} s, {batch:.1f} s", most=2
    )
    report("its memory in MB", watch_command(afresh(*command)).megabytes, "peak", most=1000)

    rows = pd.read_csv(metadata, sep="\t")
    copies = [rows.assign(filename=f"{copy}/" + rows["filename"]) for copy in range(10)]
    pd.concat(copies).to_csv(Path(scratch, "ten.csv"), index=False)
    for copy in range(10):
        shutil.copytree(
            eltec / "eng", Path(scratch, "ten", str(copy)), copy_function=shutil.copyfile
        )
    run = watch_command(
        afresh("compare", Path(scratch, "ten"), "--metadata", Path(scratch, "ten.csv"), *asked)
    )
    detail = f"{run.seconds:.1f} s, {run.megabytes:.0f} MB"
    report("ten times as many", run.seconds / ours, detail, most=11)
sys.exit(bool(missed))
