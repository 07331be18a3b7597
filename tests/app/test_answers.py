"""An answer of the app is that of the command which it names."""

import io
import json
import shlex
import shutil
import zipfile
from collections import Counter
from pathlib import Path

import pytest

from tests.features.words.corpus import coast_and_hills
from wordfreq_bayes.app import held
from wordfreq_bayes.app.views import VIEWS

pytestmark = pytest.mark.usefixtures("unrendered")

ROWS = coast_and_hills(12)
FILES = {f"{row.place}_{row.year}.txt": row.text for row in ROWS.itertuples()}
PATTERN = {"names": "{place}_{year}"}
ABOUT = ROWS.assign(id=list(FILES)).drop(columns="text").to_csv(index=False)


def listed(text):
    return "word,count\n" + "".join(f"{w},{n}\n" for w, n in Counter(text.split()).most_common())


BROUGHT = {
    "table": ({"rows.csv": ROWS.to_csv(index=False)}, {}),
    "tables": ({"a.csv": ROWS[:6].to_csv(index=False), "b.csv": ROWS[6:].to_csv(index=False)}, {}),
    "folder": ({f"tales/{name}": text for name, text in FILES.items()}, PATTERN),
    "files": (FILES, PATTERN),
    "pair": (dict(list(FILES.items())[:2]), {}),
    "folders": ({name.replace("_", "/"): text for name, text in FILES.items()}, {}),
    "twins": ({"a.txt": ROWS.text[0], "a.md": ROWS.text[1], "b.txt": ROWS.text[2]}, {}),
    "lists": ({f"lists/{name}.csv": listed(text) for name, text in FILES.items()}, PATTERN),
    "reference": ({"a.txt": ROWS.text[0], "ref.csv": listed(" ".join(ROWS.text))}, {}),
    "described": (FILES | {"about.csv": ABOUT}, {"metadata": 0}),
}
LATE = {"column": "year", "sign": ">=", "value": "1904"}
SHORT = {"iterations": 1100}
# They say how the files were read, and so differ between a whole and its parts.
PROVENANCE = {"source", "sources", "name_column", "next_command", "query"}


def figures(document):
    if isinstance(document, dict):
        return {name: figures(part) for name, part in document.items() if name not in PROVENANCE}
    if isinstance(document, list):
        return list(map(figures, document))
    # Texts that are measured together share one grid for their quadrature.
    return pytest.approx(document, rel=1e-5) if isinstance(document, float) else document


def zipped(visitor, page):
    return zipfile.ZipFile(io.BytesIO(visitor.download(page.link("Report"))))


@pytest.mark.parametrize(
    ("brought", "view", "fields"),
    [
        ("table", "words", LATE),
        ("table", "find", {"query": "tide|heath*", "by": "place", "sort": "left", **LATE}),
        ("table", "keywords", {"by": "place", "min_count": 5, "ngram": 2}),
        ("table", "compare", {"by": "place", "measure": "mtld", **LATE}),
        ("table", "growth", {"next": 2000, **LATE}),
        ("table", "fit", SHORT | LATE),
        ("tables", "compare", {"by": "place", "measure": ""}),
        ("folder", "find", {"query": "wireless", "by": "year"}),
        ("folder", "keywords", {"by": "place", "target": "hills", "min_count": "", **LATE}),
        ("folder", "compare", {"by": "place", "measure": ""}),
        ("folder", "growth", {}),
        ("folder", "fit", SHORT),
        ("files", "compare", {"measure": "", **LATE}),
        ("pair", "keywords", {"min_count": ""}),
        ("pair", "compare", {"measure": ""}),
        ("folders", "keywords", {"min_count": ""}),
        ("folders", "compare", {"measure": ""}),
        ("twins", "compare", {"measure": ""}),
        ("twins", "find", {"query": "-tide"}),
        ("lists", "compare", {"measure": ""}),
        ("lists", "compare", {"measure": "", "by": "place"}),
        ("reference", "keywords", {"min_count": ""}),
        ("reference", "compare", {"measure": ""}),
        ("described", "keywords", {"min_count": ""}),
    ],
)
def test_the_command_gives_the_same_result(start, write, wordfreq, brought, view, fields):
    files, reading = BROUGHT[brought]
    visitor = start()
    visitor.bring(files)
    if reading:
        visitor.read_again(**reading)
    page = visitor.get(view, **fields)
    assert not page.text(".error")
    report = zipped(visitor, page)

    for name, content in files.items():
        write(name, content)
    with zipfile.ZipFile("texts.zip", "w") as archive:
        for name in files:
            archive.write(name)
    _, *arguments = shlex.split(page.text("#command + .command"))
    theirs = wordfreq(*arguments, "--json", "--no-report", "--jobs", 1).json
    ours = json.loads(report.read("result.json"))
    assert ("texts.zip" in arguments) == (brought == "tables")
    if brought == "tables":  # the archive's name is in those of its rows
        assert ours["groups"] == figures(theirs["groups"])
    else:
        assert figures(theirs) == figures(ours)
    assert visitor.download(page.link("Table")) == report.read(VIEWS[view].table)
    assert visitor.download(page.link("Methods")) == report.read("methods.txt")


def test_the_texts_are_read_once_for_all_questions(start, write, monkeypatch):
    for name, text in FILES.items():
        write(f"tales/{name}", text)
    visitor = start("tales", **PATTERN)
    assert "12 texts" in visitor.get().text(".headline")
    shutil.rmtree("tales")
    monkeypatch.delattr(held, "read_documents")
    asked = {"query": "tide", "by": "place", "min_count": "", "measure": "", **SHORT, **LATE}
    for view in VIEWS:
        assert visitor.get(view, **asked).text(".headline"), view


def test_a_word_leads_to_its_lines_among_the_same_texts_and_groups(start):
    visitor = start()
    visitor.bring(BROUGHT["table"][0])
    keywords = visitor.get("keywords", by="place", min_count="", **LATE)
    lines = visitor.follow(keywords.link("heather"))
    assert lines.text("#command + .command") == (
        "wordfreq find heather rows.csv --by place --where 'year>=1904'"
    )
    assert set(lines.all("table.lines b")) == {"heather"}


@pytest.mark.parametrize(
    "value", ["Eliot, George", ">50", 'say "when"', "'Tis", "a=b", "Le\xa0Monde"]
)
def test_any_value_of_any_column_can_be_picked(start, value):
    rows = ROWS[:4].assign(**{"who<b=c!": [value, "Eliot", "George", "50"]})
    visitor = start()
    visitor.bring({"rows.csv": rows.to_csv(index=False)})
    page = visitor.get("words", column="who<b=c!", sign="=", value=value)
    assert "(1 of 4)" in page.text(".quotable, .error")


def test_columns_that_only_signs_tell_apart_are_not_confused(start):
    rows = ROWS[:4].assign(**{"age<b": list("ynnn"), "age>b": list("nyyy")})
    visitor = start()
    visitor.bring({"rows.csv": rows.to_csv(index=False)})
    assert "Rename it" in visitor.get("words", column="age>b", sign="=", value="y").text(".error")


def test_a_listed_stem_leads_to_its_lines(start):
    visitor = start()
    visitor.post("/new", pasted="They agreed early on the university.")
    visitor.read_again(stem="english")
    assert visitor.get("find", query="agre").all(".lines b") == ["agreed"]
    assert visitor.get("find", query="agrees").all(".lines b") == ["agreed"]


def test_a_reference_list_is_not_counted_with_the_texts(start):
    visitor = start()
    page = visitor.bring(BROUGHT["reference"][0])
    assert "ref cannot be counted with that" in page.text(".warning")
    lines = visitor.follow(visitor.get("keywords", min_count="").link("ahab"))
    assert "200 times" in lines.text(".headline")
    assert lines.text(".command") == "wordfreq find ahab a.txt"


def test_the_groups_and_the_subset_stay_through_every_view(start):
    visitor = start()
    visitor.bring(BROUGHT["table"][0])
    page = visitor.get("keywords", by="place", author="coin", **LATE)
    for label in ("Word list", "Texts", "Growth", "Find"):
        page = visitor.follow(page.link(label))
    assert {"place", "coin", "year", "1904"} <= set(page.all("option[selected]"))


def test_two_values_of_one_column_keep_both(start):
    visitor = start()
    visitor.bring(BROUGHT["table"][0])
    page = visitor.get("words", column=["year"] * 2, sign=["="] * 2, value=["1901", "1907"])
    assert "year=1901,1907 (2 of 12)" in page.text(".quotable")


def test_folders_are_groups(start):
    visitor = start()
    visitor.bring(BROUGHT["folders"][0])
    assert "coast" in visitor.get("find", query="tide", by="folder").text(".finding")


def test_a_stray_file_can_be_left_out(start):
    visitor = start()
    files = {
        "f/a.txt": "one two",
        "f/b.txt": "three",
        "f/list.csv": listed("x x y"),
        "f/README": "hi",
    }
    page = visitor.bring(files)
    assert "both texts and tables" in page.text(".error")
    place = page.all("#left_out option")[1:].index("f/list.csv")
    assert "3 tokens" in visitor.read_again(left_out=place).text(".headline")
    assert visitor.get("words").text(".command") == "wordfreq count f/a.txt f/b.txt"


def test_a_failure_is_tried_again_on_reload(start, write):
    visitor = start(write("a.txt", ""))
    assert "empty" in visitor.get().text(".error")
    write("a.txt", "one two")
    assert "2 tokens" in visitor.get().text(".headline")


def test_two_novels_keep_their_titles_and_translators(start):
    visitor = start()
    visitor.post("/new", novel=["moby-dick", "war-and-peace", "../etc"])
    page = visitor.get("keywords", min_count="")
    assert page.text("h1") == "moby-dick against war-and-peace"
    assert "War and Peace (" in page.text(".finding")


def test_no_page_shows_a_folder_of_this_machine(start, write, tmp_path):
    for name, text in FILES.items():
        write(f"my texts/tales/{name}", text)
    write("my texts/tales/empty.txt", "")
    write("my texts/meta.csv", "file,shelf\ncoast_1900,top\nnone,low\n")
    visitor = start(tmp_path / "my texts/tales", metadata=tmp_path / "my texts/meta.csv")
    assert "empty.txt" in visitor.get().text(".warning")
    asked = {"query": "tide", "min_count": "", "measure": "", **SHORT}
    for view in ["", *VIEWS]:
        assert str(tmp_path) not in visitor.get(view, **asked).html.html, view
    assert Path(shlex.split(visitor.get("words").text(".command"))[2]).is_dir()
