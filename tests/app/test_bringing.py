"""Texts come in, are read as the command reads them, and can do no harm."""

import io
import threading
from pathlib import Path

import pandas as pd
import pytest

from tests.app.conftest import KEY
from tests.features.words.corpus import coast_and_hills
from tests.support import invented_text
from wordfreq_bayes.app.controls import LABELS, in_controls
from wordfreq_bayes.app.jobs import Jobs
from wordfreq_bayes.app.uploads import UploadRequest
from wordfreq_bayes.features.common.library import declared_by
from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.system.progress import progress

TWO_TEXTS = pd.DataFrame(
    {
        "question": [f"{invented_text(30, seed)}." for seed in range(5)],
        "answer": [f"{invented_text(40, seed)}." for seed in range(5)],
    }
)


def workbook():
    content = io.BytesIO()
    with pd.ExcelWriter(content) as book:
        TWO_TEXTS.to_excel(book, sheet_name="spring", index=False)
        TWO_TEXTS[:2].to_excel(book, sheet_name="autumn", index=False)
    return content.getvalue()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", TWO_TEXTS.to_csv(index=False)),
        ("a.txt.csv", TWO_TEXTS.to_csv(index=False, sep=";").encode("utf-16")),
        ("a.jsonl", TWO_TEXTS.to_json(orient="records", lines=True)),
    ],
)
def test_a_choice_of_columns_is_offered_as_a_list(start, name, content):
    visitor = start()
    page = visitor.bring({name: content})
    assert page.text(".error").endswith("Name one with “Text column”.")
    assert page.all("#text_column option") == ["–", "question", "answer"]
    page = visitor.read_again(text_column="answer")
    assert "200 tokens, in 5 texts" in page.text(".headline")
    assert page.all("#text_column option[selected]") == ["answer"]


def test_a_sheet_and_then_its_column_are_chosen(start):
    visitor = start()
    assert visitor.bring({"a.xlsx": workbook()}).all("#sheet option") == ["–", "spring", "autumn"]
    assert "answer" in visitor.read_again(sheet="autumn").all("#text_column option")
    assert "80 tokens" in visitor.read_again(sheet="autumn", text_column="answer").text(".headline")


def test_prose_is_offered_no_columns(start):
    page = start().bring({"a.txt": "Well, then, so it goes, and on.\n" * 30})
    assert page.text(".headline") and not page.all("#text_column")


def test_metadata_comes_with_the_texts_or_after_them(start):
    texts = {f"tales/{name}.txt": invented_text(300, seed) for seed, name in enumerate("abc")}
    table = "file,shelf\na,top\nb,low\nc,top\n"
    visitor = start()
    page = visitor.bring(texts | {"tales/shelves.csv": table, "tales/.DS_Store": b"\0"})
    assert page.all("#metadata option") == ["–", "shelves.csv"]
    assert "shelf" in visitor.read_again(metadata=0).all("#texts th")
    assert "--metadata tales/shelves.csv" in visitor.get("words").text(".command")

    visitor.bring(texts)
    assert "shelf" in visitor.read_again(table=("m.csv", table)).all("#texts th")
    page = visitor.bring({"d.txt": invented_text(100)}, f"{visitor.texts}more")
    assert "in 4 texts" in page.text(".headline") and "shelf" in page.all("#texts th")


def test_an_error_keeps_what_was_entered(start):
    visitor = start()
    page = visitor.post("/new", pasted="?! …")
    assert "holds no words" in page.text(".error") and page.text("#pasted") == "?! …"
    visitor.post("/new", pasted=invented_text(500))
    page = visitor.read_again(names="{a}{b}", keep_case="on")
    assert "“From file names: {author}_{year}”" in page.text(".error")
    assert page.html.css_first("#names").attrs["value"] == "{a}{b}"
    assert page.all("#keep_case[checked]")
    visitor.read_again()
    page = visitor.get("growth", at=20)
    assert page.text(".error").startswith("“Total length” is a total length")
    assert page.html.css_first("#at").attrs["value"] == "20"
    assert "whole number, not 'many'" in visitor.get("growth", at="many").text(".error")


def test_a_message_names_controls_but_leaves_the_users_text():
    message = "No column '--format'. Say --format text, or use --where."
    worded = "No column '--format'. Say “Format: text”, or use “Only some texts”."
    assert in_controls(message, declared_by(ReadOptions)) == worded


def test_nothing_or_the_same_twice_is_refused(start):
    visitor = start()
    assert "Nothing came" in visitor.post("/new", pasted=" ").text(".error")
    visitor.bring({"a.txt": "one two"})
    assert "twice" in visitor.bring({"a.txt": "three"}, "/1/more").text(".error")


def test_too_many_files_are_refused(start, monkeypatch):
    monkeypatch.setattr(UploadRequest, "max_form_parts", 3)
    page = start().bring({f"{number}.txt": "word" for number in range(5)})
    assert page.status == 413 and "20,000 files" in page.text(".error")


@pytest.mark.parametrize("name", ["../../out.txt", "/tmp/x/out.txt", "C:\\out.txt", "-", "pg:11"])
def test_a_files_name_is_never_a_path_or_a_source(start, name, tmp_path):
    visitor = start()
    assert "2 tokens" in visitor.bring({name: "one two"}).text(".headline")
    (kept,) = (path for path in tmp_path.rglob("*") if path.is_file())
    assert kept.parent.name == ".uploads" and kept.name.isalnum()
    assert ".uploads" not in visitor.get("words").html.html


def test_the_browser_can_name_no_path_and_no_formula(start, write):
    assert not {"stopwords", "metadata", "corpora", "formula", "out", "scheduler"} & set(LABELS)
    secret = write("secret.csv", "file,hidden\na,one\n")
    visitor = start()
    visitor.bring({"a.csv": coast_and_hills(8).to_csv(index=False)})
    assert "hidden" not in visitor.read_again(metadata=secret.name, stopwords=secret.name).all("th")
    visitor.get("compare", measure="", formula="~ I(open('ran', 'w'))")
    assert not Path("ran").exists()
    for file in ("..%2F..%2Fsecret.csv", "secret.csv"):
        assert visitor.get(f"words/files/{file}").status == 404


@pytest.mark.usefixtures("unrendered")
@pytest.mark.parametrize(
    "column",
    [
        "place` + I(open('ran', 'w')) + `place",
        "I(open('ran', 'w'))",
        "{open('ran', 'w')}",
        "x\\",
        "a ~ (1 | b)",
    ],
)
def test_a_columns_name_is_never_run(start, column):
    rows = coast_and_hills(8)
    rows[column] = rows.place
    visitor = start()
    visitor.bring({"a.csv": rows.to_csv(index=False)})
    for asked in ({"by": column}, {"by": "coin", "author": column}):
        page = visitor.get("compare", measure="", **asked)
        assert page.text(".headline") or "Unexpected" not in page.text(".error")
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    ("address", "headers"),
    [
        ("/", {}),
        ("/?key=wrong", {}),
        ("/?key=é", {}),
        ("/1/words/files/counts.csv", {}),
        ("/no-such-page", {}),
        (f"/?key={KEY}", {"Host": "rebound.example:8000"}),
        (f"/?key={KEY}", {"Host": "127.0.0.1:8001"}),
        (f"/new?key={KEY}", {"Origin": "http://127.0.0.1:8001"}),
        (f"/new?key={KEY}", {"Origin": "null"}),
    ],
)
def test_a_stranger_is_refused(start, address, headers):
    client = start("moby-dick").client
    for method in ("GET", "POST"):
        reply = client.open(address, method=method, headers=headers)
        assert reply.status_code == 403 and KEY not in reply.text
    assert client.get(f"/?key={KEY}").status_code == 200


def test_cancelled_work_stops_at_its_next_step_and_is_not_kept():
    has_begun = threading.Event()

    def endless():
        with progress("Waiting", None) as advance:
            while True:
                advance(1)
                has_begun.set()

    jobs = Jobs(kept=2)
    job = jobs.job_for("question", endless)
    assert has_begun.wait(60) and job.follower.label == "Waiting"
    jobs.cancel("question")
    assert (job.awaited(), job.error) == (None, None)
    assert jobs.job_for("question", lambda: 7).awaited() == 7


def test_only_the_answers_that_were_last_used_are_kept():
    jobs = Jobs(kept=2)
    for question in "abac":
        jobs.job_for(question, lambda: "first").awaited()
    assert [jobs.job_for(each, lambda: "again").awaited() for each in "ab"] == ["first", "again"]
