"""Input that is too much is refused before it has used the memory, or ended a batch."""

import os
import subprocess
import sys

import openpyxl
import pandas as pd
import pytest

from tests.support import COMMAND, invented_text
from wordfreq_bayes import limits

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's cap on memory")


def with_little_memory(*arguments):
    import resource

    cap = 500 * limits.MB
    return subprocess.run(
        [*COMMAND, *arguments],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (cap, cap)),
    )


@linux
def test_one_line_of_json_over_the_limit(write):
    path = write("line.json", '{"text": "' + "oak elm " * limits.MB)
    os.truncate(path, 535 * limits.MB)  # the rest is a hole, which takes no room on the disk
    ran = with_little_memory("count", path)
    assert ran.returncode == 1
    assert "has a line of over 512 MB" in ran.stderr


@linux
@pytest.mark.parametrize("formula", ["k ~ a * b", "k ~ C(a + b)", "k ~ a:bs(x, df=150)"])
def test_a_formula_with_too_many_coefficients(write, formula):
    rows = [f"{1 + row % 7},a{row % 149},b{row % 151},{row}\n" for row in range(20_000)]
    path = write("rows.csv", "k,a,b,x\n" + "".join(rows))
    ran = with_little_memory("regress", path, "--formula", formula)
    assert ran.returncode == 2
    assert "1 to 500 are allowed" in ran.stderr


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_workbook_that_makes_calamine_panic_fails_alone(wordfreq, write, jobs):
    write("texts/b.txt", invented_text(400))
    book = openpyxl.Workbook()
    book.active.append(["word", "count", "seen"])
    book.active.append(["elm", 3, -1e12])
    book.active["C2"].number_format = "yyyy-mm-dd"
    book.save("texts/a.xlsx")
    assert wordfreq("batch", "texts", "--jobs", jobs).code == 3
    summary = pd.read_csv("reports/batch/summary.csv")
    assert list(summary["status"]) == ["failed", "ok"]
    assert "a date far below zero" in summary["reason"][0]
