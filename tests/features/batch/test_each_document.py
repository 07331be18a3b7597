"""A batch with a row for each document."""

import zipfile

import pandas as pd
import pytest

import wordfreq_bayes as wb
from tests.support import invented_text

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
