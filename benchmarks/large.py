"""Long word lists against pandas; a workbook and many tiny files against plain Python."""

import shutil
import sys
import tempfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np
import openpyxl
from harness import WORDFREQ, missed, report, time_command, watch_command

from wordfreq_bayes import limits

rng = np.random.default_rng(1)
LETTERS = str.maketrans("0123456789", "aebidokulm")
READ_EXCEL = "import sys, pandas; pandas.read_excel(sys.argv[1], engine='openpyxl')"
COUNT_FILES = """
import pathlib, sys, nltk
tokenizer, counts = nltk.RegexpTokenizer(r"\\w+"), nltk.FreqDist()
for path in pathlib.Path(sys.argv[1]).iterdir():
    counts.update(tokenizer.tokenize(path.read_text().lower()))
"""


def word(number: int) -> str:
    return str(number * 7919 % 999_999_937).translate(LETTERS)


def rows(size: int) -> Iterator[tuple[str, int]]:
    return ((word(rank), size // rank) for rank in range(1, size + 1))


def save(path: Path, size: int, most_bytes: int = limits.PARSED_BYTES) -> Path:
    lines = (f"{name},{count}\n" for name, count in rows(size))
    with path.open("w") as file:
        file.write("word,count\n")
        while (some := "".join(islice(lines, 10_000))) and file.tell() + len(some) < most_bytes:
            file.write(some)
    return path


def python(code: str) -> list[str]:
    return [sys.executable, "-c", code]


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    table = save(folder / "list.csv", 2_000_000)
    ours = python(f"import wordfreq_bayes as wb; wb.count('{table}').spectrum")
    frame = f"import pandas as pd; d = pd.read_csv('{table}', keep_default_na=False)"
    theirs = python(f"{frame}; dict(zip(d['word'].tolist(), d['count'].tolist()))")
    a, b, c = (time_command(each, 5) for each in (ours, theirs, python(frame)))
    detail = f"{a:.1f} s, {b:.1f} s; to a DataFrame alone, {c:.1f} s"
    report("2 million rows to a mapping, against pandas: time", a / b, detail, most=1.5)
    a, b, c = (watch_command(each).megabytes for each in (ours, theirs, python(frame)))
    report("and memory", a / b, f"{a:.0f} MB, {b:.0f} MB; {c:.0f} MB", most=1.5)

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in (("word", "count"), *rows(300_000)):
        sheet.append(row)
    book.save(folder / "list.xlsx")
    (folder / "tiny").mkdir()
    for number in range(50_000):
        text = " ".join(map(word, rng.zipf(1.3, 30).tolist()))
        (folder / f"tiny/{number}.txt").write_text(f"{text}.\n")
    for what, path, baseline in (
        ("300,000 rows of xlsx against pandas with openpyxl", "list.xlsx", READ_EXCEL),
        ("50,000 files against NLTK's FreqDist", "tiny", COUNT_FILES),
    ):
        a = time_command([*WORDFREQ, "count", folder / path], 2)
        b = time_command([*python(baseline), folder / path], 2)
        report(what, b / a, f"{a:.1f} s, {b:.1f} s")
    shutil.rmtree(folder / "tiny")

    for size, most in ((171, 3000), (limits.PARSED_BYTES // limits.MB, 8000)):
        table = save(table, limits.NAMED_ITEMS, size * limits.MB)
        run = watch_command([*WORDFREQ, "analyze", table, "--out", folder / "report"])
        detail = f"{run.seconds:.0f} s to the report"
        report(
            f"memory in MB for {table.stat().st_size / limits.MB:.0f} MB",
            run.megabytes,
            detail,
            most=most,
        )
sys.exit(bool(missed))
