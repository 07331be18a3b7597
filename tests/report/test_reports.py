"""The page and the files beside it, and how a report's folder is written."""

import csv
import errno
import io
import json
import os
import signal
from pathlib import Path

import lxml.html
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wordfreq_bayes as wb
from tests.support import SHORT_RUN, book, invented_text, scipy_sample
from wordfreq_bayes.report.table import Table, shortened
from wordfreq_bayes.system.files import safe_name, write_folder

HOSTILE = ["<script>alert(1)</script>", "=1+1", "$x_1$", "../x", r"$\frac{$", "_a|b&c%"]
FIGURES = [
    "trace",
    "posterior",
    "progressive-means",
    "gelman-rubin",
    "counts",
    "survival",
    "spectrum",
    "tail",
    "stability",
    "rank-frequency",
    "growth",
]


def page(folder):
    return lxml.html.fromstring(Path(folder, "index.html").read_text("utf-8"))


def snapshot(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_page_is_self_contained_and_opens_with_the_finding(write, wordfreq, tmp_path):
    tale = write("tale.txt", invented_text(20_000))
    printed = wordfreq("analyze", tale, "--json", "--figures", "pdf", "--figures", "svg")
    folder = tmp_path / "reports/tale"
    assert json.loads((folder / "result.json").read_text("utf-8")) == printed.json
    images = {f"{name}.{kind}" for name in FIGURES for kind in ("png", "pdf", "svg")}
    assert images <= set(snapshot(folder))
    document = page(folder)
    sources = document.xpath("//@src")
    assert len(sources) == len(FIGURES)
    assert all(source.startswith("data:image/png;") for source in sources)
    anchors = {f"#{name}" for name in document.xpath("//@id")}
    assert all(link in anchors or (folder / link).is_file() for link in document.xpath("//@href"))
    finding = document.find_class("finding")[0].text_content()
    assert f"{printed.json['exact']['mean']:.2f}" in finding
    assert printed.json["source"]["sha256"] in document.text_content()
    draws = list(csv.DictReader(io.StringIO((folder / "draws.csv").read_text())))
    mean = sum(float(row["rho"]) for row in draws) / 27_000
    assert mean == pytest.approx(printed.json["gibbs"]["mean"])
    assert wb.analyze(folder / "counts.csv").to_dict()["gibbs"] == printed.json["gibbs"]


def test_counts_of_other_things_are_not_called_words(write, wordfreq):
    rows = "".join(f"s{n},{count}\n" for n, count in enumerate(scipy_sample(1, 300, 0)))
    printed = wordfreq(
        "analyze", write("birds.csv", f"species,count\n{rows}"), "--items", "species", *SHORT_RUN
    )
    shown = (
        " ".join(page("reports/birds").xpath("//body//text()[not(parent::script)]")) + printed.out
    )
    assert "300 species" in shown
    assert not {"word", "words", "vocabulary", "tokens"} & set(shown.lower().split())


def test_users_text_stays_text_everywhere(write, wordfreq, tmp_path):
    rows = "".join(f"{word},{count}\n" for count, word in enumerate(HOSTILE, 1))
    odd = write("odd.csv", f"word,count\n{rows}")
    assert wordfreq("analyze", odd, "--items", HOSTILE[4], *SHORT_RUN).code == 0
    assert set(HOSTILE) <= set(page("reports/odd").xpath("//td/text()"))
    assert "\n'=1+1,2\n" in (tmp_path / "reports/odd/counts.csv").read_text()

    for number, title in enumerate(HOSTILE, 1):
        write(f".corpora/gutenberg/pg{number}.txt", book(invented_text(300, number), title))
    assert wordfreq("batch", f"pg:1-{len(HOSTILE)}", "--figures", "svg", "--jobs", 1).code == 0
    folder = tmp_path / "reports/batch"
    index = page(folder)
    assert set(HOSTILE) <= set(index.xpath("//td/text()"))
    assert len(index.xpath("//script")) == 2
    assert ",'=1+1," in (folder / "summary.csv").read_text()
    assert r"\$x\_1\$ &" in (folder / "summary.tex").read_text()
    assert "<!-- $x_1$ -->" in (folder / "intervals.svg").read_text("utf-8")
    assert len(page("reports/odd").xpath("//script")) == 2


def test_hostile_names_in_a_comparison_and_a_regression(tmp_path):
    samples = {name: scipy_sample(1, 99, seed) for seed, name in enumerate(HOSTILE)}
    wb.write_report(wb.compare(samples), "comparison")
    fit = wb.regress(
        {"k": scipy_sample(1, 60, 0), "../$g$": HOSTILE * 10}, "k ~ `../$g$`", iterations=300
    )
    wb.write_report(fit, "regression")
    # Each page has its own script, and the comparison's has the rows of its table too.
    for folder, scripts in {"comparison": 2, "regression": 1}.items():
        assert HOSTILE[2] in page(folder).text_content()
        assert len(page(folder).xpath("//script")) == scripts
    assert sorted(path.name for path in tmp_path.iterdir()) == ["comparison", "regression"]


def test_a_table_in_each_form():
    table = Table(["Name", "ρ"], [["[a]_<b>|\\", "−1.5"]])
    assert (
        r"{[}a{]}\_\textless{}b\textgreater{}\textbar{}\textbackslash{} & $-$1.5 \tabularnewline"
        in table.to_latex()
    )
    assert table.to_markdown().splitlines()[2] == r"| \[a\]\_&lt;b&gt;\|\\ | −1.5 |"
    assert table.to_csv().splitlines()[1] == "[a]_<b>|\\,-1.5"


@given(st.text())
def test_any_name_becomes_one_harmless_file_name(name):
    safe = safe_name(name)
    assert Path(safe).parts == (safe,)
    assert safe[0] not in ".-"
    assert len(safe.encode()) < 200


def test_a_new_report_replaces_ours_and_leaves_the_users_files(tmp_path):
    write_folder(tmp_path, {"index.html": "old", "gone.png": "old", "edited.md": "old"})
    (tmp_path / "notes.txt").write_text("mine")
    (tmp_path / "edited.md").write_text("mine")
    write_folder(tmp_path, {"index.html": "new"})
    files = {name: content for name, content in snapshot(tmp_path).items() if name[0] != "."}
    assert files == {"index.html": b"new", "notes.txt": b"mine", "edited.md": b"mine"}
    with pytest.raises(wb.WordfreqError, match="was not written by wordfreq"):
        write_folder(tmp_path, {"notes.txt": "ours"})


@pytest.mark.parametrize(
    ("fault", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left"), wb.WordfreqError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failed_write_leaves_things_as_they_were(tmp_path, monkeypatch, fault, raised):
    write_folder(tmp_path, {"a": "old", "b": "old"})
    before = snapshot(tmp_path)
    calls = []

    def fail_on_the_third(_):
        calls.append(1)
        if len(calls) % 3 == 0:
            raise fault

    monkeypatch.setattr(os, "fsync", fail_on_the_third)
    for folder in (tmp_path, tmp_path / "new/deeper"):
        with pytest.raises(raised):
            write_folder(folder, {"a": "new", "b": "new"})
        assert snapshot(tmp_path) == before


def test_ctrl_c_waits_for_the_last_rename(tmp_path, monkeypatch):
    rename = Path.replace

    def interrupted_rename(path, target):
        signal.raise_signal(signal.SIGINT)
        return rename(path, target)

    monkeypatch.setattr(Path, "replace", interrupted_rename)
    with pytest.raises(KeyboardInterrupt):
        write_folder(tmp_path, {"a": "new", "b": "new"})
    assert (tmp_path / "a").read_text() == (tmp_path / "b").read_text() == "new"


def test_long_names_are_cut_in_the_middle():
    assert shortened("weblog-juancole-20041120", 12) == "weblog…41120"
    assert shortened("twelve signs", 12) == "twelve signs"
