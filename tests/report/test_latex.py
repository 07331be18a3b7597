"""Every table compiles with pdflatex, and stays on the page of a plain article."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import wordfreq_bayes as wb
from tests.support import NOVELS, ROOT
from wordfreq_bayes.report.table import Table


def faults_of(tables):
    if not shutil.which("pdflatex"):
        if os.environ.get("CI"):
            pytest.fail("CI must have pdflatex.")
        pytest.skip("pdflatex is not on the PATH")
    body = "".join(
        f"\\typeout{{TABLE {at}}}{table}\n\\newpage\n" for at, table in enumerate(tables)
    )
    preamble = r"\documentclass{article}\usepackage{booktabs,longtable}\begin{document}"
    Path("all.tex").write_text(f"{preamble}\n{body}\\end{{document}}\n", "utf-8")
    ran = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "all.tex"], capture_output=True, check=False
    )
    parts = ran.stdout.decode(errors="replace").split("TABLE ")[1:]
    assert len(parts) == len(tables)
    faults = [re.findall(r"(?m)^(?:!|Overfull|Missing character).*", part) for part in parts]
    return [(table[:400], found) for table, found in zip(tables, faults, strict=True) if found]


def test_the_tables_of_real_reports(shared):
    novels, metadata = shared / "eltec/eng", shared / "eltec/eng-metadata.tsv"
    wb.batch(out="out/five", iterations=1100)
    wb.compare(NOVELS, out="out/five-compared")
    wb.batch(novels, tokens=10_000, out="out/99", jobs=2)
    wb.compare(novels, metadata=metadata, by="time-slot", out="out/99-compared", jobs=2)
    wb.write_report(wb.growth("ulysses"), "out/growth")
    wb.write_report(wb.regress("moby-dick", "count ~ length + I(length**2)"), "out/regression")
    paper = (
        path
        for part in ("table1", "table2", "table3", "figures")
        for path in ROOT.glob(f"reports/paper/{part}/*.tex")
    )
    tables = [path.read_text("utf-8") for path in (*Path("out").rglob("*.tex"), *paper)]
    assert len(tables) > 25 and not faults_of(tables)
    assert not any("LuaLaTeX" in table for table in tables)


def test_long_and_hostile_names_and_many_rows():
    names = ["W" * 60, r"\input{x} $a_b$ 50% & #1 ~^ [x] <y>", "a\x01b\nc", "word " * 40]
    rows = [[name, "1,234,567", "−0.123 to 0.456"] for name in names]
    tables = [Table(["Name", "A long heading of words", "95% interval"], rows * n) for n in (1, 40)]
    assert not faults_of([table.to_latex() for table in tables])
    assert faults_of([r"\mbox{" + "W" * 60 + "}"])
    assert "LuaLaTeX" in Table(["Name"], [["Война и мир"]]).to_latex()
