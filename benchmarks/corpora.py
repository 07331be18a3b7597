"""100 MB each of CoNLL-U, JSON Lines and a CSV of documents, and a tenth of that."""

import argparse
import csv
import io
import json
import lzma
import sys
import tempfile
from collections import Counter
from pathlib import Path

import conllu
from harness import WORDFREQ, best_of, missed, report, time_command, watch_command

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("treebank", type=Path, help="a CoNLL-U file")
parser.add_argument("novels", type=Path, help="a folder of texts, compressed with xz")
given = parser.parse_args()

novels = (lzma.decompress(path.read_bytes()).decode() for path in sorted(given.novels.iterdir()))
rows = [
    {"id": at, "year": 1900, "text": novel[at : at + 500]}
    for novel in novels
    for at in range(0, len(novel), 500)
]
table = io.StringIO()
csv.writer(table).writerows(row.values() for row in rows)
# Each kind's first line, and what is repeated up to the size.
KINDS = {
    "corpus.conllu": ("", given.treebank.read_text("utf-8")),
    "documents.jsonl": ("", "".join(json.dumps(row) + "\n" for row in rows)),
    "documents.csv": ("id,year,text\n", table.getvalue()),
}


def by_the_package(path: Path) -> Counter:
    with path.open(encoding="utf-8") as file:
        tokens = (token for sentence in conllu.parse_incr(file) for token in sentence)
        return Counter(token["form"].lower() for token in tokens if isinstance(token["id"], int))


with tempfile.TemporaryDirectory() as scratch:
    for name, (header, unit) in KINDS.items():
        path = Path(scratch, name)
        seconds = {}
        for size in (10**7, 10**8):
            text = unit * (size // len(unit) + 1)
            end = text.index("\r\n" if name.endswith("csv") else "\n", size)
            path.write_text(header + text[:end] + "\n", "utf-8", newline="")
            seconds[size] = time_command([*WORDFREQ, "count", path])
        detail = f"{seconds[10**8]:.1f} s, {seconds[10**7]:.1f} s"
        report(f"{name}: 100 MB against 10 MB", seconds[10**8] / seconds[10**7], detail, most=11)
        report(
            "its memory in MB",
            watch_command([*WORDFREQ, "count", path]).megabytes,
            "peak",
            most=600,
        )
        if name.endswith("conllu"):
            theirs, _ = best_of(1, lambda path=path: by_the_package(path))
            detail = f"{seconds[10**8]:.1f} s, {theirs:.1f} s"
            report("against the conllu package", theirs / seconds[10**8], detail, 15)
sys.exit(bool(missed))
