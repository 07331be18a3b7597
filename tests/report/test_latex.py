"""Every table compiles with pdflatex, and stays on the page of a plain article."""

import lzma
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import wordfreq_bayes as wb
from tests.support import NOVELS, ROOT
from wordfreq_bayes.features.common.result import report_of
from wordfreq_bayes.report.table import Table

OPENING_CHARACTERS = 10_000


def faults_of(tables):
    if not shutil.which("pdflatex"):
        if os.environ.get("CI"):
            pytest.fail("CI must have pdflatex.")
        pytest.skip("pdflatex is not on the PATH")
    body = "".join(
        f"\\typeout{{TABLE {index}}}{table}\n\\newpage\n" for index, table in enumerate(tables)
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


def tables_of(result):
    """The LaTeX of each table that the result's report saves. Its figures are not drawn."""
    sections = [section for section in report_of(result).sections if section]
    blocks = [block for section in sections for block in section.blocks()]
    tables = [block.to_latex() for block in blocks if isinstance(block, Table) and block.name]
    assert tables
    return tables


def shortened_novels(folder, write):
    """The opening of each novel under its own name. The longest is whole, for its wide numbers."""
    longest = max(folder.iterdir(), key=lambda path: path.stat().st_size)
    for path in folder.iterdir():
        with lzma.open(path, "rt", encoding="utf-8") as novel:
            text = novel.read(-1 if path == longest else OPENING_CHARACTERS)
        write(f"novels/{path.stem}", text)
    return "novels"


def test_the_tables_of_real_reports(shared, write):
    novels = shortened_novels(shared / "eltec/eng", write)
    metadata = shared / "eltec/eng-metadata.tsv"
    results = [
        *(wb.analyze(name, iterations=1100) for name in NOVELS),
        wb.batch(iterations=1100),
        wb.compare(NOVELS),
        wb.batch(novels, tokens=1000),
        wb.compare(novels, metadata=metadata, by="time-slot"),
        wb.growth("ulysses"),
        wb.regress("moby-dick", "count ~ length + I(length**2)"),
    ]
    tables = [table for result in results for table in tables_of(result)]
    tables += [path.read_text("utf-8") for path in ROOT.glob("reports/paper/*/*.tex")]
    assert len(tables) > 25
    assert not faults_of(tables)
    assert not any("LuaLaTeX" in table for table in tables)


def test_long_and_hostile_names_and_many_rows():
    names = ["W" * 60, r"\input{x} $a_b$ 50% & #1 ~^ [x] <y>", "a\x01b\nc", "word " * 40]
    rows = [[name, "1,234,567", "−0.123 to 0.456"] for name in names]
    tables = [Table(["Name", "A long heading of words", "95% interval"], rows * n) for n in (1, 40)]
    assert not faults_of([table.to_latex() for table in tables])
    assert faults_of([r"\mbox{" + "W" * 60 + "}"])
    assert "LuaLaTeX" in Table(["Name"], [["Война и мир"]]).to_latex()
