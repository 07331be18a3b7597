"""A batch with a row for each document."""

import zipfile

import pandas as pd
import pytest

import wordfreq_bayes as wb
from tests.features.compare.samples import said
from tests.support import invented_text
from wordfreq_bayes.features.common.result import report_of

pytestmark = pytest.mark.usefixtures("unrendered")
TEXTS = [invented_text(length, seed) for seed, length in enumerate([30, 75, 400, 3000])]
FIGURES = ["tokens", "types", "mean", "lower", "upper", "mle", "se", "equal_mean", "equal_upper"]
FIGURES += ["ttr", "hapax_share", "mattr", "mtld", "hdd", "yule_k"]


@pytest.fixture
def essays():
    columns = {"essay_id": [*"wxyz"], "score": [-3, 0, 2, 5], "source": "=exam", "text": TEXTS}
    pd.DataFrame(columns).to_csv("essays.csv", index=False)
    return "essays.csv"


@pytest.mark.parametrize("asked", [{}, {"window": 50}, {"min_count": 2}])
def test_a_row_gets_the_figures_of_a_file(essays, write, asked):
    files = [write(f"{name}.txt", text) for name, text in zip("wxyz", TEXTS, strict=True)]
    by_file = wb.batch(files, tokens=75, **asked).to_frame()
    for source in (essays, files):
        by_row = wb.batch(source, each="document", tokens=75, **asked).to_frame()
        assert by_row["name"].tolist() == [*"wxyz"]
        found = by_row[FIGURES].astype(float).to_numpy()
        assert found == pytest.approx(by_file[FIGURES].astype(float).to_numpy(), 1e-3, nan_ok=True)
    assert by_file["mattr"].count() == (3 if "window" in asked else 2)


def test_the_table_has_each_rows_own_metadata(essays, wordfreq):
    ran = wordfreq("batch", essays, "--each", "document", "--out", "out", "--jobs", 1)
    assert ran.code == 0, ran.err
    table = pd.read_csv("out/summary.csv")
    assert table.columns[:5].tolist() == ["name", "essay_id", "score", "source_metadata", "status"]
    assert table["score"].tolist() == [-3, 0, 2, 5]
    assert set(table["source_metadata"]) == {"'=exam"}


def test_a_bad_row_or_file_fails_alone(essays, write):
    write("posts.csv", "id,text\nw,An elm and an ash and an oak.\nq,1 2 3 4\n")
    result = wb.batch([essays, "posts.csv", "missing.csv"], each="document")
    rows = {row["name"]: row for row in result.rows}
    assert list(rows) == ["essays/w", "x", "y", "z", "posts/w", "q", "missing"]
    assert (result.ok, result.failed) == (5, 2) and "holds no words" in rows["q"]["reason"]
    assert (rows["posts/w"]["score"], rows["posts/w"]["tokens"]) == (None, 8)


def test_the_files_of_an_archive_are_documents():
    with zipfile.ZipFile("tales.zip", "w") as archive:
        for name, text in zip("wxyz", TEXTS, strict=True):
            archive.writestr(f"{name}.txt", text)
    rows = wb.batch("tales.zip", each="document").rows
    assert [(row["name"], row["tokens"]) for row in rows[:2]] == [("w", 30), ("x", 75)]


def test_it_resumes_but_not_from_a_batch_by_file(essays):
    assert len(wb.batch(essays, out="out").rows) == 1
    first = wb.batch(essays, each="document", out="out")
    again = wb.batch(essays, each="document", out="out")
    assert (first.reused, again.reused, again.rows) == (0, 1, first.rows)
    assert wb.batch(essays, each="document", out="out", window=20).reused == 0


def test_rows_are_named_by_the_column_that_is_asked_for(essays):
    rows = wb.batch(essays, each="document", name_column="Score").rows
    assert [row["name"] for row in rows] == ["-3", "0", "2", "5"]
    (row,) = wb.batch(essays, each="document", name_column="scor").rows
    assert "Did you mean 'score'" in row["reason"]


@pytest.mark.parametrize("flags", ["--each document --pages", "--name-column id"])
def test_options_that_do_not_go_together_are_refused(essays, wordfreq, flags):
    assert wordfreq("batch", essays, *flags.split()).failed_with(2, "--each")


@pytest.mark.parametrize("each", ["document", "file"])
def test_the_length_that_is_advised_is_the_one_that_compare_takes(write, each):
    files = [write(f"{name}.txt", text) for name, text in zip("wxyz", TEXTS, strict=True)]
    chosen = wb.compare(pd.DataFrame({"text": TEXTS}), text_column="text").tokens
    too_long = wb.batch(files, each=each, tokens=10_000)
    (warning,) = too_long.warnings
    assert "No text reaches a length of 10,000" in warning and f"--tokens {chosen}." in warning
    assert f"use --tokens {chosen}." in said(too_long)
    assert not wb.batch(files, each=each, tokens=3000).warnings


def test_rows_without_a_repeat_are_named_and_their_mtld_called_a_lower_bound(essays, write):
    rows = [f"{name},An elm or {name}" for name in "pqrst"]
    posts = write("posts.csv", "\n".join(["id,text", "o,An elm or an oak", *rows, "u,Elm"]))
    printed = said(wb.batch(posts, each="document", text_column="text", tokens=2))
    assert printed.count("lower bound") == 1 and "repeated in p, q, r and 3 more" in printed
    assert "p: every count is 1" in printed and "for q, r, s and 2 more" in printed
    assert "It has only 1 token," in printed
    assert "lower bound" not in said(wb.batch(essays, each="document"))


def test_rows_show_mtld_and_mattr_and_the_file_that_has_the_rest(essays):
    result = wb.batch(essays, each="document", tokens=75)
    table = report_of(result).brief()[-1]
    assert table.header[-3:] == ["MTLD", "MATTR", "ρ at 75 tokens"]
    last = result.rows[-1]
    assert table.rows[-1][-3:-1] == [f"{last['mtld']:.1f}", f"{last['mattr']:.3f}"]
    assert table.extras[-1]["keys"][-3:-1] == pytest.approx([last["mtld"], last["mattr"]])
    assert "summary.csv" in said(result) and "summary.csv" not in said(wb.batch(essays))
