"""The page's script, run in Chromium."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pandas as pd
import pytest
from playwright.sync_api import expect

import wordfreq_bayes as wb
from tests.features.words.corpus import coast_and_hills
from tests.support import invented_text

TEXTS = 60


@pytest.fixture
def visit(browser):
    """Open a report. A test fails if its page throws an error or asks for anything outside."""
    faults = []

    def on_dialog(dialog):
        faults.append(dialog.message)
        dialog.dismiss()

    def on_request(request):
        if not request.url.startswith(("file:", "data:")):
            faults.append(request.url)

    page = browser.new_page()
    page.set_default_timeout(10_000)
    page.on("pageerror", faults.append)
    page.on("dialog", on_dialog)
    page.on("request", on_request)

    def visit(folder):
        page.goto((folder / "index.html").as_uri())
        return page

    yield visit
    page.close()
    assert not faults


def column(page, number):
    return page.locator(f"#texts tbody td:nth-child({number})").all_inner_texts()


def test_the_table_of_a_batch_pages_sorts_and_searches(visit, write, tmp_path):
    for number in range(1, TEXTS):
        write(f"texts/tale {number}.txt", invented_text(90 * number, number))
    write("texts/<img src=x onerror=alert(1)> Émile.txt", invented_text(50).encode() + b"\xe9")
    wb.batch("texts", out="out")
    page = visit(tmp_path / "out")

    assert (page.inner_text("#position"), len(column(page, 1))) == ("1–25 of 60", 25)
    assert page.is_disabled("#previous")
    page.click("#next", click_count=2)
    assert (page.inner_text("#position"), len(column(page, 1))) == ("51–60 of 60", 10)
    assert page.is_disabled("#next")

    page.get_by_role("button", name="Tokens").click()
    assert column(page, 2)[:3] == ["51", "90", "180"]
    page.get_by_role("button", name="Tokens").click()
    assert column(page, 2)[:2] == ["5,310", "5,220"]
    page.get_by_role("button", name="Text").click()
    assert column(page, 1)[1:4] == ["tale 1", "tale 2", "tale 3"]

    page.fill("#search", "EMILE")
    assert column(page, 1) == ["<img src=x onerror=alert(1)> Émile ⚠"]
    page.fill("#search", "no such tale")
    assert (page.inner_text("#position"), column(page, 1)) == ("No match", [])


def test_a_row_leads_to_its_texts_own_page(visit, write, tmp_path):
    write("elm é.txt", invented_text(3000))
    wb.batch("elm é.txt", out="out", pages=True, iterations=500, burn_in=50)
    page = visit(tmp_path / "out")
    assert page.is_hidden("#controls")
    page.get_by_role("link", name="elm é").click()
    page.wait_for_url("**/elm-*/index.html")
    assert page.inner_text(".headline").startswith("Over all 3,000 tokens, ρ = ")
    assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)")


def test_a_comparison_sorts_by_group_and_fits_a_phone(visit, tmp_path):
    texts = [invented_text(600, seed) for seed in range(12)]
    frame = pd.DataFrame({"text": texts, "<b>shelf</b>": ["top", "low", "<i>mid"] * 4})
    wb.compare(frame, text_column="text", by="<b>shelf</b>", out="out")
    page = visit(tmp_path / "out")
    page.get_by_role("button", name="<b>shelf</b>").click()
    assert column(page, 2) == ["<i>mid"] * 4 + ["low"] * 4 + ["top"] * 4
    page.fill("#search", "top")
    assert len(column(page, 1)) == 4
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_the_words_of_an_analysis_can_be_searched_and_all_is_printed(visit, tmp_path):
    wb.write_report(wb.analyze("moby-dick", iterations=1100), "out")
    page = visit(tmp_path / "out")
    page.fill("#search", "whale")
    assert column(page, 1)[0] == "whale"
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    folded = page.locator("details img").first
    assert not folded.evaluate("(image) => image.checkVisibility()")
    page.emulate_media(media="print")
    assert folded.evaluate("(image) => image.checkVisibility()") and page.is_hidden("#controls")


def test_the_search_finds_every_word_of_a_novel_and_agrees_with_its_box_after_back(visit, tmp_path):
    wb.write_report(wb.analyze("moby-dick", iterations=1100, checks=False), "out")
    rarest, _ = wb.count("moby-dick").most_common()[-1]
    page = visit(tmp_path / "out")
    for typed, first in ((rarest, rarest), ("Don’t", "don't"), ("ale", "ale")):
        page.fill("#search", typed)
        assert column(page, 1)[0] == first
    page.goto((tmp_path / "out/methods.txt").as_uri())
    page.go_back()
    page.wait_for_timeout(100)
    assert column(page, 1)[0] == (page.input_value("#search") or "the")


def test_the_search_respects_the_marks_of_other_scripts(visit, tmp_path):
    text = invented_text(900) + "काम काम कम été ete"
    wb.write_report(wb.analyze(text=text, iterations=1100, checks=False), "out")
    page = visit(tmp_path / "out")
    for typed, found in (("काम", ["काम"]), ("कम", ["कम"]), ("été", ["été", "ete"])):
        page.fill("#search", typed)
        assert column(page, 1) == found


def test_keywords_can_be_searched_and_lines_are_aligned_on_their_word(visit, tmp_path):
    frame = coast_and_hills()
    wb.write_report(wb.keywords(frame, text_column="text", by="place"), "keywords")
    page = visit(tmp_path / "keywords")
    page.fill("#search", "heather")
    assert (column(page, 1), column(page, 2)) == (["heather"], ["hills"])

    wb.write_report(wb.find("tide", frame, text_column="text", by="year"), "find")
    page = visit(tmp_path / "find")
    edges = "(cells) => cells.map((cell) => cell.getBoundingClientRect().left)"
    starts = page.locator("table.lines tbody td:nth-child(3)").evaluate_all(edges)
    assert len(starts) > 20 and len(set(starts)) == 1
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360


@pytest.fixture
def essays():
    """The last is too short for an MLE, and has no author."""
    return pd.DataFrame(
        {
            "id": [f"e{number}" for number in range(40)],
            "text": [*(invented_text(400, seed) + " tide" for seed in range(39)), "tide a b"],
            "shelf": ["top", "low"] * 20,
            "author": [*(f"Writer {number // 2}" for number in range(39)), ""],
        }
    )


@pytest.mark.usefixtures("unrendered")
@pytest.mark.parametrize("command", ["compare --by shelf", "batch --each document", "find tide"])
def test_a_table_of_texts_shows_and_searches_their_authors(
    visit, wordfreq, essays, command, tmp_path
):
    essays.to_csv("essays.csv", index=False)
    assert wordfreq(*command.split(), "essays.csv", "--out", "out").code == 0
    page = visit(tmp_path / "out")
    if command.startswith("find"):
        page.click(".contents >> text=The texts that have it")
    page.fill("#search", "writer 17")
    assert sorted(column(page, 1)) == ["e34", "e35"]
    assert "Writer 17" in page.inner_text("#texts")


@pytest.fixture
def batch_page(visit, essays, unrendered, tmp_path):
    essays.to_csv("essays.csv", index=False)
    wb.batch("essays.csv", each="document", out="out")
    return visit(tmp_path / "out")


def test_every_row_is_printed(batch_page):
    batch_page.evaluate("addEventListener('beforeprint', () => window.rows = texts.rows.length)")
    batch_page.pdf()
    assert batch_page.evaluate("window.rows") == 41
    assert len(column(batch_page, 1)) == 25


def test_a_long_word_list_says_how_much_of_it_is_printed(visit, unrendered, tmp_path):
    wb.write_report(wb.analyze("moby-dick", iterations=1100, checks=False), "out")
    page = visit(tmp_path / "out")
    page.emulate_media(media="print")
    expect(page.locator("#left-out")).to_have_text("These are 1,000 of 17,088 rows.")
    assert page.is_visible("#left-out")


@pytest.mark.parametrize("heading", ["MLE", "author"])
def test_what_is_missing_sorts_last_either_way(batch_page, heading):
    for _ in range(2):
        batch_page.get_by_role("button", name=heading).click()
        batch_page.click("#next")
        assert column(batch_page, 1)[-1].startswith("e39")


def test_on_a_phone_a_wide_table_says_so_and_keeps_its_names_and_warnings(batch_page):
    batch_page.set_viewport_size({"width": 390, "height": 700})
    batch_page.fill("#search", "e39")
    frame = batch_page.locator(".scroll.wide:has(#texts)")
    assert "Scroll" in frame.evaluate("(frame) => getComputedStyle(frame, '::before').content")
    name = batch_page.locator("#texts td").first
    left = name.bounding_box()["x"]
    frame.evaluate("(frame) => frame.scrollLeft = 200")
    assert name.bounding_box()["x"] == left
    assert "every count" not in name.inner_text()
    name.locator("summary").press("Enter")
    assert "every count" in name.inner_text()


def test_each_figure_and_table_of_a_served_report_downloads_its_own_files(browser, tmp_path):
    result = wb.analyze(text=invented_text(3000) + " été", iterations=1100, checks=False)
    wb.write_report(result, "out", figures=["pdf"])
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path / "out")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server, browser.new_page() as page:
        Thread(target=server.serve_forever, daemon=True).start()
        page.goto(f"http://127.0.0.1:{server.server_port}/")
        assert "Trace and histogram" in page.inner_text(".contents")
        assert page.locator(".files").count() == page.locator("figure, table").count()
        for name in ("trace.pdf", "estimates.md", "counts.csv"):
            with page.expect_download() as download:
                page.click(f".files a[href='{name}']")
            assert download.value.path().read_bytes() == (tmp_path / "out" / name).read_bytes()
        server.shutdown()


def test_a_star_searches_the_words_and_a_line_can_be_read_in_full(visit, unrendered, tmp_path):
    text = f"{invented_text(300)} kindness (ness) nest {invented_text(300)}"
    wb.write_report(wb.analyze(text=text, iterations=1100, checks=False), "words")
    page = visit(tmp_path / "words")
    page.fill("#search", "*ness")
    assert sorted(column(page, 1)) == ["kindness", "ness"]

    wb.write_report(wb.find("nest", text=text, context=60), "lines")
    page = visit(tmp_path / "lines")
    right = page.locator(".lines td").last
    assert right.evaluate("(cell) => cell.scrollWidth > cell.clientWidth")
    page.get_by_label("in full").check()
    box = right.bounding_box()
    assert box["height"] > 30 and box["x"] + box["width"] < page.viewport_size["width"]
