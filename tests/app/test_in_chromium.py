"""The real command, driven in Chromium from upload to download."""

import os
import signal
import socket
import subprocess
import zipfile
from contextlib import contextmanager
from urllib.parse import urlsplit

import pandas as pd
import psutil
import pytest
import requests
from playwright.sync_api import expect

from tests.features.words.corpus import coast_and_hills
from tests.support import COMMAND, ROOT, invented_text, wait_until
from wordfreq_bayes import limits

expect.set_options(timeout=90_000)


@contextmanager
def running(folder, *arguments, **environment):
    (folder / "temporary").mkdir()
    environment |= {
        "TMPDIR": str(folder / "temporary"),
        "WORDFREQ_OFFLINE": "1",
        "WORDFREQ_CORPORA": str(folder / "corpora"),
        "PYTHONPATH": str(ROOT),
    }
    with psutil.Popen(
        [*COMMAND, "app", *arguments],
        cwd=folder,
        env=os.environ | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            yield process, process.stdout.readline().split()[-1]
        finally:
            if process.poll() is None:
                process.terminate()


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with running(tmp_path_factory.mktemp("app"), "--no-browser") as (_, address):
        yield address


@pytest.fixture
def page(browser, address):
    """A test fails if its page throws an error, breaks its policy or asks for anything outside."""
    faults = []
    inside = (address.partition("?")[0], "data:")
    with browser.new_page() as page:
        page.set_default_timeout(90_000)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: faults.append(dialog.dismiss()))
        page.on("console", lambda line: "Policy" in line.text and faults.append(line.text))
        page.on("request", lambda sent: sent.url.startswith(inside) or faults.append(sent.url))
        page.goto(address)
        yield page
    assert not faults


def headline(page):
    return expect(page.locator(".headline"))


def tab(page, name):
    page.get_by_role("navigation", name="Views").get_by_role("link", name=name).click()


def saved(page, name):
    with page.expect_download() as download:
        page.get_by_role("link", name=name).first.click()
    return download.value.path()


def test_from_a_folder_to_keywords_their_lines_and_the_downloads(page, write, tmp_path):
    rows = coast_and_hills()
    for row in rows.itertuples():
        write(f"tales/{row.id}.txt", row.text)
    table = write("about.csv", rows.drop(columns="text").to_csv(index=False))
    page.set_input_files("#folder", tmp_path / "tales")
    headline(page).to_contain_text("in 24 texts")
    page.get_by_label("Metadata table").set_input_files(table)
    page.get_by_role("button", name="Read again").click()
    expect(page.locator("#texts thead")).to_contain_text("place")

    tab(page, "Keywords")
    page.get_by_label("Group by").select_option("place")
    page.get_by_label("Target").select_option("hills")
    page.get_by_text("Only some texts").click()
    page.get_by_label("Column", exact=True).first.select_option("year")
    page.get_by_label("Relation").first.select_option(">=")
    page.get_by_label("Value").first.select_option("1904")
    page.get_by_role("button", name="Show").click()
    expect(page.locator("h1")).to_have_text("hills against coast")
    assert pd.read_csv(saved(page, "Table (CSV)")).word[0] in ("heather", "tide")
    assert "(20 of 24)" in saved(page, "Methods paragraph").read_text("utf-8")
    assert saved(page, "PDF").read_bytes().startswith(b"%PDF")
    assert "index.html" in zipfile.ZipFile(saved(page, "Report (zip)")).namelist()

    page.fill("#search", "heath")
    page.locator("#texts").get_by_role("link", name="heather").click()
    expect(page.locator("table.lines b").first).to_have_text("heather")
    expect(page.locator("#command + p")).to_have_text(
        "wordfreq find heather tales --by place --metadata about.csv --where 'year>=1904'"
    )
    page.reload()
    headline(page).to_contain_text("heather")
    assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)")
    page.go_back()
    expect(page.locator("h1")).to_have_text("hills against coast")
    expect(page.get_by_label("Target")).to_have_value("hills")
    expect(page.locator("#position")).to_have_text("1–1 of 1")

    tab(page, "Compare")
    page.get_by_role("button", name="Show").click()
    expect(page.locator("h1")).to_have_text("20 texts by place")
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_dropped_folder_keeps_its_names(page, write, tmp_path):
    for seed, name in enumerate(["old/a", "old/b", "new/c"]):
        write(f"tales/{name}.txt", invented_text(200, seed))
    session = page.context.new_cdp_session(page)
    data = {"items": [], "files": [str(tmp_path / "tales")], "dragOperationsMask": 1}
    for kind in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": kind, "x": 600, "y": 200, "data": data})
    headline(page).to_contain_text("in 3 texts")
    page.get_by_label("From file names").fill("{age}/{title}")
    page.keyboard.press("Enter")
    expect(page.locator("#texts tbody td:nth-child(2)")).to_have_text(["new", "old", "old"])


def test_an_error_offers_its_choice_and_users_text_stays_text(page):
    evil = "<img src=x onerror=alert(1)></script>"
    rows = (
        coast_and_hills(6)
        .assign(text=lambda rows: rows.text + ".")
        .assign(content=lambda rows: evil + rows.text, place=[evil, "b"] * 3)
    )
    content = (
        rows.rename(columns={"place": evil, "text": "draft", "content": "final"})
        .to_csv(index=False)
        .encode()
    )
    page.set_input_files("#files", {"name": "<b>.csv", "mimeType": "text/csv", "buffer": content})
    expect(page.get_by_role("alert")).to_contain_text("Name one with “Text column”")
    page.get_by_label("Text column").select_option("final")
    page.get_by_role("button", name="Read again").click()
    expect(page.locator("h1")).to_have_text("<b>")
    headline(page).to_contain_text("in 6 texts")
    tab(page, "Keywords")
    page.get_by_label("Group by").select_option(evil)
    page.get_by_label("Against").select_option(evil)
    page.get_by_role("button", name="Show").click()
    expect(page.get_by_role("alert")).to_contain_text("Add “Target”")
    expect(page.get_by_label("Against")).to_have_value(evil)
    page.get_by_label("Target").select_option("b")
    page.get_by_role("button", name="Show").click()
    expect(page.locator("h1")).to_have_text(f"b against {evil}")


def press_until(page, text):
    """Tab, until what has the focus says so."""
    name = "document.activeElement.labels?.[0]?.textContent ?? document.activeElement.textContent"
    for _ in range(60):
        page.keyboard.press("Tab")
        if page.evaluate(name).strip() == text:
            return
    pytest.fail(f"The keyboard does not reach {text}.")


def test_by_keyboard_alone(page):
    press_until(page, "Choose files")
    press_until(page, "Or paste a text")
    page.keyboard.insert_text("The elm and the ash and the oak.")
    press_until(page, "Read")
    page.keyboard.press("Enter")
    headline(page).to_contain_text("8 tokens")
    press_until(page, "Word list")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("The words of pasted")
    press_until(page, "ash")
    page.keyboard.press("Enter")
    expect(page.locator("table.lines b")).to_have_text("ash")


def test_long_work_shows_its_progress_and_can_be_cancelled(page):
    page.get_by_label("Moby Dick").check()
    page.get_by_role("button", name="Read").click()
    headline(page).to_contain_text("17,088 distinct words")
    page.goto(page.url.replace("/?", "/fit?iterations=6000000&"))
    expect(page.locator("#stage")).to_have_text("Sampling")
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_role("status")).to_contain_text("cancelled")
    expect(page.get_by_label("Iterations")).to_have_value("6000000")
    page.get_by_label("Iterations").fill("2000")
    page.keyboard.press("Enter")
    expect(page.locator(".finding")).to_contain_text("ρ = 0.872")
    assert (
        page.get_by_alt_text("Trace of").count() == page.get_by_alt_text("Histogram").count() == 1
    )


def test_too_much_is_refused_before_it_is_sent(page, address, tmp_path):
    with (tmp_path / "huge.txt").open("wb") as file:
        file.truncate(limits.UPLOAD_BYTES + 1)
    page.set_input_files("#files", tmp_path / "huge.txt")
    expect(page.get_by_role("alert")).to_contain_text("up to 500 MB")
    parts = urlsplit(address)
    with socket.create_connection((parts.hostname, parts.port), timeout=60) as connection:
        head = f"POST /new?{parts.query} HTTP/1.1\r\nHost: {parts.netloc}\r\n"
        connection.sendall(f"{head}Content-Length: {2 * limits.UPLOAD_BYTES}\r\n\r\n".encode())
        assert b" 413 " in connection.recv(100)


def test_without_its_key_a_page_is_refused(page, address):
    assert page.goto(address.partition("?")[0]).status == 403
    assert "with its key" in page.inner_text("body")


def test_it_listens_on_loopback_hides_its_key_and_leaves_nothing_after_ctrl_c(write, tmp_path):
    browser = write("browser", '#!/bin/sh\necho "$1" > opening && mv opening opened\n')
    browser.chmod(0o700)
    with running(tmp_path, "moby-dick", BROWSER=str(browser)) as (process, address):
        listening = [each.laddr.ip for each in process.net_connections() if not each.raddr]
        assert listening == ["127.0.0.1"]
        wait_until((tmp_path / "opened").exists)
        opened = (tmp_path / "opened").read_text().strip()
        assert "key" not in opened
        assert address in (tmp_path / opened.removeprefix("file://")).read_text()

        sent = requests.post(address.replace("/?", "/new?"), files={"files": ("a.txt", "a b")})
        assert sent.ok
        assert requests.get(address.replace("/?", "/1/fit?iterations=6000000&")).ok
        (folder,) = (tmp_path / "temporary").iterdir()
        assert folder.stat().st_mode & 0o077 == 0 and len(list(folder.iterdir())) == 2
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.communicate(timeout=60)[1]
    assert not list((tmp_path / "temporary").iterdir())


def test_a_wrong_start_is_refused_at_once(wordfreq):
    assert wordfreq("app", "no-such.txt").failed_with(1, "no-such.txt")
    assert wordfreq("app", "-").failed_with(2, "standard input")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert wordfreq("app", "--port", taken.getsockname()[1]).failed_with(1, "--port")
